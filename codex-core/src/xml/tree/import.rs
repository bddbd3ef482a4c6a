//! Takes nodes over from another [`Tree`], as they are spelled there.

use std::collections::BTreeMap;

use quick_xml::XmlVersion;

use crate::xml::namespace::declared_prefix;
use crate::xml::{Markup, NodeId, Ns, Tree};

impl Tree {
    /// What each prefix means at `node`.
    pub fn namespaces_at(&self, node: NodeId) -> BTreeMap<String, String> {
        let mut bound = BTreeMap::new();
        for attribute in std::iter::once(node)
            .chain(self.ancestors(node))
            .flat_map(|node| self.raw_attributes(node))
        {
            if let (Some(prefix), Ok(uri)) = (
                declared_prefix(attribute.key.0),
                attribute.normalized_value(XmlVersion::Implicit1_0),
            ) {
                bound.entry(prefix.to_owned()).or_insert_with(|| uri.into_owned());
            }
        }
        bound
    }

    pub fn knows_prefix(&self, prefix: &str) -> bool {
        self.prefixes.contains_key(prefix)
    }

    /// Binds a prefix at the root, unless it is bound there.
    pub fn declare(&mut self, prefix: &str, uri: &str) {
        if !self
            .raw_attributes(self.root)
            .any(|attribute| declared_prefix(attribute.key.0) == Some(prefix))
        {
            self.bind(self.root, prefix, uri);
        }
    }

    fn bind(&mut self, node: NodeId, prefix: &str, uri: &str) {
        let name = if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") };
        self.set_spelled_attribute(node, &name, Some(uri));
        self.note_prefix(prefix, uri);
    }

    fn note_prefix(&mut self, prefix: &str, uri: &str) {
        let ns = Some(Ns::of_uri(uri));
        let known = self.prefixes.entry(prefix.to_owned()).or_insert(ns);
        if *known != ns {
            *known = None;
            self.written_prefixes.retain(|_, written| written != prefix);
        }
    }

    /// A detached copy of `top` and all below it, which means the same within `parent`.
    pub fn import(&mut self, other: &Self, top: NodeId, parent: NodeId) -> NodeId {
        let mut copies = foldhash::HashMap::default();
        for node in other.descendants(top) {
            let (original, charset) = (other.node(node), self.charset);
            let name =
                if other.is_element(node) { self.intern(other.name(node)) } else { original.name };
            let [open, close] = [&original.open, &original.close].map(|bytes| {
                let source = &other.text[bytes.clone()];
                // A reference means nothing within CDATA.
                let has_cdata = other.is_text(node) && source.contains("<![CDATA[");
                self.store(&charset.with_references(if has_cdata {
                    crate::xml::escape(&other.text(node), false)
                } else {
                    source.to_owned()
                }))
            });
            let copy = self.push(name, open, close);
            self.index(copy);
            if let Some(&parent) = original.parent.and_then(|parent| copies.get(&parent)) {
                self.link(copy, parent, None);
            }
            copies.insert(node, copy);
            for attribute in other.raw_attributes(node) {
                declared_prefix(attribute.key.0)
                    .into_iter()
                    .for_each(|prefix| self.note_prefix(prefix, &attribute.value));
            }
        }
        let (copy, here) = (copies[&top], self.namespaces_at(parent));
        let tags = || other.descendants(top).filter(|&node| other.is_element(node));
        for (prefix, uri) in other
            .namespaces_at(top)
            .into_iter()
            .filter(|(prefix, uri)| here.get(prefix) != Some(uri))
        {
            let used = format!("{prefix}:");
            let is_used = |node| {
                if prefix.is_empty() {
                    !other.spelled_name(node).contains(':')
                } else {
                    other.source(node).contains(&used)
                }
            };
            if tags().any(is_used) {
                self.bind(
                    if here.contains_key(&prefix) || prefix.is_empty() { copy } else { self.root },
                    &prefix,
                    &uri,
                );
            }
        }
        copy
    }

    /// The node without what is in unknown namespaces.
    pub fn markup(&self, node: NodeId) -> Markup {
        if !self.is_element(node) {
            return Markup::Text(self.text(node));
        }
        let known = self.children(node).filter(|&child| !self.name(child).starts_with('?'));
        Markup::Element {
            name: self.name(node).to_owned(),
            attributes: self.attributes(node),
            children: known.map(|child| self.markup(child)).collect(),
        }
    }
}
