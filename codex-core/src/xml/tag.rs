//! A start tag, as a handler sees it.

use std::{borrow::Cow, cell::Cell, ops::Range, str::FromStr};

use quick_xml::{XmlVersion, events::attributes::Attributes};

use super::namespace::{Bindings, Ns, split_name};

/// A start tag with its namespace resolved. Attributes are parsed only when asked for.
pub(crate) struct Tag<'a> {
    pub ns: Ns,
    pub name: &'a str,
    /// The root is at depth 1.
    pub depth: usize,
    /// Where the tag stands in the decoded part.
    pub range: Range<usize>,
    pub(super) attributes: &'a str,
    pub(super) bindings: &'a Bindings,
    /// Set on meeting a broken attribute, which the stream then reports.
    pub(super) malformed: Cell<bool>,
}

impl<'a> Tag<'a> {
    pub fn is(&self, ns: Ns, name: &str) -> bool {
        self.ns == ns && self.name == name
    }

    pub fn attribute(&self, ns: Ns, name: &str) -> Option<Cow<'a, str>> {
        for attribute in Attributes::new(self.attributes, 0).with_checks(false) {
            let Ok(attribute) = attribute else { return self.fail() };
            if !attribute.key.0.ends_with(name) {
                continue;
            }
            let (prefix, local) = split_name(attribute.key.0);
            let found =
                if prefix.is_empty() { Some(Ns::None) } else { self.bindings.resolve(prefix) };
            if local == name && found == Some(ns) {
                return attribute
                    .normalized_value(XmlVersion::Implicit1_0)
                    .ok()
                    .or_else(|| self.fail());
            }
        }
        None
    }

    fn fail(&self) -> Option<Cow<'a, str>> {
        self.malformed.set(true);
        None
    }

    pub fn string(&self, ns: Ns, name: &str) -> Option<String> {
        self.attribute(ns, name).map(Cow::into_owned)
    }

    pub fn number<T: FromStr>(&self, ns: Ns, name: &str) -> Option<T> {
        self.attribute(ns, name)?.trim().parse().ok()
    }

    pub fn has(&self, ns: Ns, name: &str, value: &str) -> bool {
        self.attribute(ns, name).is_some_and(|found| found == value)
    }
}
