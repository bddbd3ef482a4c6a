//! A start tag, as a handler sees it.

use std::cell::{Cell, RefCell};
use std::{borrow::Cow, ops::Range, str::FromStr};

use quick_xml::events::attributes::{Attribute, Attributes};
use quick_xml::{XmlVersion, name::QName};

use super::namespace::{Bindings, Ns};

/// A start tag with its namespace resolved. Attributes are parsed once, when one is first asked for.
pub(crate) struct Tag<'a> {
    pub ns: Ns,
    pub name: &'a str,
    /// The root is at depth 1.
    pub depth: usize,
    /// Where the tag stands in the decoded part.
    pub range: Range<usize>,
    pub(super) attributes: &'a str,
    pub(super) bindings: &'a Bindings,
    /// Memory that all tags of a part take turns with.
    pub(super) parsed: &'a RefCell<Vec<Parsed>>,
    pub(super) state: Cell<State>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Unparsed,
    Parsed,
    /// An attribute is broken, which the stream then reports.
    Malformed,
}

/// Where an attribute's local name and its value are among the tag's attributes.
pub(super) struct Parsed {
    ns: Ns,
    name: Range<usize>,
    value: Range<usize>,
}

impl<'a> Tag<'a> {
    pub fn is(&self, ns: Ns, name: &str) -> bool {
        self.ns == ns && self.name == name
    }

    #[inline]
    pub fn attribute(&self, ns: Ns, name: &str) -> Option<Cow<'a, str>> {
        if self.attributes.is_empty() {
            return None;
        }
        if self.state.get() == State::Unparsed {
            self.parse();
        }
        let (parsed, bytes) = (self.parsed.borrow(), self.attributes.as_bytes());
        let found = parsed
            .iter()
            .find(|found| found.ns == ns && bytes[found.name.clone()] == *name.as_bytes());
        self.normalize(&self.attributes[found?.value.clone()])
    }

    fn parse(&self) {
        let mut parsed = self.parsed.borrow_mut();
        parsed.clear();
        self.state.set(State::Parsed);
        let range = |inner: &str| {
            let start = inner.as_ptr().addr() - self.attributes.as_ptr().addr();
            start..start + inner.len()
        };
        for attribute in Attributes::new(self.attributes, 0).with_checks(false) {
            let Ok(Attribute { key, value }) = attribute else {
                return self.state.set(State::Malformed);
            };
            if let Some((ns, name)) = self.bindings.resolve_name(key.0) {
                // The default namespace does not reach attributes.
                let ns = if name.len() == key.0.len() { Ns::None } else { ns };
                parsed.push(Parsed { ns, name: range(name), value: range(&value) });
            }
        }
    }

    fn normalize(&self, value: &'a str) -> Option<Cow<'a, str>> {
        if value.bytes().all(|byte| byte >= b' ' && byte != b'&') {
            return Some(Cow::Borrowed(value));
        }
        let attribute = Attribute { key: QName(""), value: Cow::Borrowed(value) };
        let normalized = attribute.normalized_value(XmlVersion::Implicit1_0);
        normalized.inspect_err(|_| self.state.set(State::Malformed)).ok()
    }

    /// False only if there is surely no attribute with `part` in its name. It parses nothing.
    pub fn may_have(&self, part: &str) -> bool {
        self.attributes.contains(part)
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
