//! A start tag, as a handler sees it.

use std::cell::{Cell, RefCell};
use std::{borrow::Cow, ops::Range, str::FromStr};

use quick_xml::{XmlVersion, events::attributes::Attribute, name::QName};

use super::attributes::AttributeCache;
use crate::xml::namespace::{Bindings, Ns};

/// A start tag with its namespace resolved. Attributes are parsed once, when one is first asked for.
pub(crate) struct Tag<'a> {
    pub ns: Ns,
    pub name: &'a str,
    /// The root is at depth 1.
    pub depth: usize,
    /// Where the tag stands in the decoded part.
    pub range: Range<usize>,
    pub(in crate::xml) attributes: &'a str,
    pub(super) bindings: &'a Bindings,
    pub(super) cache: &'a RefCell<AttributeCache>,
    pub(super) state: Cell<State>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Unparsed,
    /// With their range in the cache.
    Parsed(usize, usize),
    /// An attribute is broken, which the stream then reports.
    Malformed,
}

impl<'a> Tag<'a> {
    pub fn is(&self, ns: Ns, name: &str) -> bool {
        self.ns == ns && self.name == name
    }

    /// False only if it surely has no attribute with `part` in its name. Nothing is parsed for this.
    #[inline]
    pub fn may_have(&self, part: &str) -> bool {
        self.attributes.contains(part)
    }

    pub fn attribute(&self, ns: Ns, name: &str) -> Option<Cow<'a, str>> {
        if self.attributes.is_empty() {
            return None;
        }
        let mut cache = self.cache.borrow_mut();
        if self.state.get() == State::Unparsed {
            let range = cache.parse(self.attributes, self.bindings);
            self.state
                .set(range.map_or(State::Malformed, |range| State::Parsed(range.start, range.end)));
        }
        let State::Parsed(start, end) = self.state.get() else { return None };
        let bytes = self.attributes.as_bytes();
        let found = cache.parsed[start..end]
            .iter()
            .find(|found| found.ns == ns && bytes[found.name.clone()] == *name.as_bytes())?;
        let value = Cow::Borrowed(&self.attributes[found.value.clone()]);
        if found.is_plain {
            return Some(value);
        }
        let normalized =
            Attribute { key: QName(""), value }.normalized_value(XmlVersion::Implicit1_0);
        normalized.inspect_err(|_| self.state.set(State::Malformed)).ok()
    }

    #[inline]
    pub fn string(&self, ns: Ns, name: &str) -> Option<String> {
        self.attribute(ns, name).map(Cow::into_owned)
    }

    #[inline]
    pub fn number<T: FromStr>(&self, ns: Ns, name: &str) -> Option<T> {
        self.attribute(ns, name)?.trim().parse().ok()
    }

    #[inline]
    pub fn has(&self, ns: Ns, name: &str, value: &str) -> bool {
        self.attribute(ns, name).is_some_and(|found| found == value)
    }
}
