//! Parses the attributes of tags. Most tags repeat an earlier one's, which are not parsed again.

use std::{hash::BuildHasher, ops::Range};

use foldhash::fast::FixedState;
use quick_xml::events::attributes::{Attribute, Attributes};

use crate::xml::namespace::{Bindings, Ns};

const MOST_BYTES: usize = 8 << 10;

/// Where an attribute's local name and its value are among the tag's attributes.
pub(super) struct Parsed {
    pub ns: Ns,
    pub name: Range<usize>,
    pub value: Range<usize>,
    /// The value has no reference or white space to normalize.
    pub is_plain: bool,
}

pub(super) struct AttributeCache {
    /// For each hash, a range of `texts` and the range of `parsed` that it gave.
    slots: Vec<(Range<usize>, Range<usize>)>,
    texts: Vec<u8>,
    pub parsed: Vec<Parsed>,
}

impl AttributeCache {
    /// A small part gets a small cache, which is quick to set up.
    pub fn for_part_of(bytes: u64) -> Self {
        let slots = (bytes / 256).clamp(1, 256).next_power_of_two() as usize;
        let (texts, parsed) = (Vec::with_capacity(32 * slots), Vec::with_capacity(slots + 16));
        Self { slots: vec![Default::default(); slots], texts, parsed }
    }

    /// Call when a prefix changes its meaning.
    pub fn clear(&mut self) {
        if !self.texts.is_empty() {
            self.slots.fill(Default::default());
        }
        self.texts.clear();
        self.parsed.clear();
    }

    /// The range of [`parsed`](Self::parsed) that `text` stands for, unless it is malformed.
    pub fn parse(&mut self, text: &str, bindings: &Bindings) -> Option<Range<usize>> {
        let slot = FixedState::default().hash_one(text) as usize & (self.slots.len() - 1);
        match &self.slots[slot] {
            (known, parsed) if self.texts[known.clone()] == *text.as_bytes() => {
                Some(parsed.clone())
            }
            _ => self.add(slot, text, bindings),
        }
    }

    fn add(&mut self, slot: usize, text: &str, bindings: &Bindings) -> Option<Range<usize>> {
        if self.texts.len() > MOST_BYTES {
            self.clear();
        }
        let (first, start) = (self.parsed.len(), self.texts.len());
        let range = |inner: &str| {
            let start = inner.as_ptr().addr() - text.as_ptr().addr();
            start..start + inner.len()
        };
        let is_plain =
            text.bytes().fold(true, |is_plain, byte| is_plain & (byte >= b' ') & (byte != b'&'));
        for attribute in Attributes::new(text, 0).with_checks(false) {
            let Attribute { key, value } = attribute.ok()?;
            if let Some((ns, name)) = bindings.resolve_name(key.0) {
                // The default namespace does not reach attributes.
                let ns = if name.len() == key.0.len() { Ns::None } else { ns };
                self.parsed.push(Parsed { ns, name: range(name), value: range(&value), is_plain });
            }
        }
        self.texts.extend_from_slice(text.as_bytes());

        self.slots[slot] = (start..self.texts.len(), first..self.parsed.len());
        Some(first..self.parsed.len())
    }
}
