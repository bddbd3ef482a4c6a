//! Reads the attributes of a [`Tree`]'s elements, and finds elements by their name.

use std::borrow::Cow;

use foldhash::HashMap;
use quick_xml::XmlVersion;
use quick_xml::events::attributes::{Attribute, Attributes};

use crate::xml::namespace::{declared_prefix, split_name};
use crate::xml::{NodeId, Ns, Tree, is_space};

impl Tree {
    pub(super) fn raw_attributes(&self, node: NodeId) -> impl Iterator<Item = Attribute<'_>> {
        let tag = if self.is_element(node) { &self.text[self.node(node).open.clone()] } else { "" };
        let content = tag.strip_suffix("/>").or(tag.strip_suffix('>')).unwrap_or_default();
        let mut attributes =
            Attributes::new(content, content.find(is_space).unwrap_or(content.len()));
        attributes.with_checks(false);
        attributes.map_while(std::result::Result::ok)
    }

    pub fn namespace_of(&self, node: NodeId, prefix: &str) -> Option<Ns> {
        if prefix.is_empty() {
            return Some(Ns::None);
        }
        self.prefixes.get(prefix)?.or_else(|| {
            let mut in_scope = std::iter::once(node)
                .chain(self.ancestors(node))
                .flat_map(|node| self.raw_attributes(node));
            let declaration =
                in_scope.find(|attribute| declared_prefix(attribute.key.0) == Some(prefix))?;
            Some(Ns::of_uri(&declaration.value))
        })
    }

    pub(super) fn raw_attribute(&self, node: NodeId, name: &str) -> Option<Attribute<'_>> {
        let name = self.stored_name(node, name);
        // Most lookups are for an attribute that the element lacks.
        if !self.source(node).contains(name.rsplit(':').next().unwrap_or(name)) {
            return None;
        }
        let (ns, local) = Ns::split_usual(name);
        self.raw_attributes(node).find(|attribute| {
            let (prefix, found) = split_name(attribute.key.0);
            found == local && self.namespace_of(node, prefix) == Some(ns)
        })
    }

    pub fn attribute(&self, node: NodeId, name: &str) -> Option<Cow<'_, str>> {
        self.raw_attribute(node, name)?.normalized_value(XmlVersion::Implicit1_0).ok()
    }

    pub fn string(&self, node: NodeId, name: &str) -> Option<String> {
        self.attribute(node, name).map(Cow::into_owned)
    }

    pub fn has(&self, node: NodeId, name: &str, value: &str) -> bool {
        self.attribute(node, name).is_some_and(|found| found == self.attribute_value(name, value))
    }

    /// All attributes, with their names as the part spells them.
    pub fn spelled_attributes(&self, node: NodeId) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        self.raw_attributes(node).filter_map(|attribute| {
            Some((attribute.key.0, attribute.normalized_value(XmlVersion::Implicit1_0).ok()?))
        })
    }

    /// The attributes in known namespaces, with their usual prefixes.
    pub fn attributes(&self, node: NodeId) -> Vec<(String, String)> {
        let known = |attribute: Attribute| {
            let (prefix, local) = split_name(attribute.key.0);
            let ns =
                self.namespace_of(node, prefix).filter(|ns| !matches!(ns, Ns::None | Ns::Other))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
            Some((format!("{}:{local}", ns.usual_prefix()), value.into_owned()))
        };
        self.raw_attributes(node).filter_map(known).collect()
    }

    pub(super) fn own_name(&self, node: NodeId) -> Option<String> {
        let attribute =
            self.raw_attributes(node).find(|attribute| split_name(attribute.key.0).1 == "name")?;
        attribute.normalized_value(XmlVersion::Implicit1_0).ok().map(Cow::into_owned)
    }

    /// The elements whose `name` attribute, in any namespace, is `name`. This is not a search.
    pub fn named(&self, name: &str) -> impl Iterator<Item = NodeId> {
        let index = self.named.get_or_init(|| {
            let mut index = HashMap::<_, Vec<_>>::default();
            for node in (0..self.nodes.len()).map(NodeId::of_index) {
                if let Some(name) = self.own_name(node) {
                    index.entry(name).or_default().push(node);
                }
            }
            index
        });
        let current = move |node: &NodeId| {
            self.is_attached(*node) && self.own_name(*node).as_deref() == Some(name)
        };
        index.get(name).into_iter().flatten().copied().filter(current)
    }
}
