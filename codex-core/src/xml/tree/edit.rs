//! Changes a [`Tree`]. New text must have passed [`check_text`](crate::xml::check_text).

use super::{Bytes, TEXT};
use crate::xml::namespace::declared_prefix;
use crate::xml::{Markup, NodeId, Ns, Tree, escape, is_space};

/// A place for a node.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Spot {
    Before(NodeId),
    After(NodeId),
    FirstIn(NodeId),
    LastIn(NodeId),
}

impl Tree {
    pub(super) fn store(&mut self, text: &str) -> Bytes {
        self.text.push_str(text);
        self.text.len() - text.len()..self.text.len()
    }

    fn escape(&self, text: &str, in_attribute: bool) -> String {
        self.charset.with_references(escape(text, in_attribute))
    }

    /// Makes the detached `node` a child of `parent`, before `next` or last.
    pub(super) fn link(&mut self, node: NodeId, parent: NodeId, next: Option<NodeId>) {
        let previous = match next {
            Some(next) => self.nodes[next.index()].previous.replace(node),
            None => self.nodes[parent.index()].last.replace(node),
        };
        match previous {
            Some(previous) => self.nodes[previous.index()].next = Some(node),
            None => self.nodes[parent.index()].first = Some(node),
        }
        let linked = &mut self.nodes[node.index()];
        (linked.parent, linked.previous, linked.next) = (Some(parent), previous, next);
        self.changed = true;
    }

    pub fn detach(&mut self, node: NodeId) {
        let detached = &mut self.nodes[node.index()];
        let Some(parent) = detached.parent.take() else { return };
        let (previous, next) = (detached.previous.take(), detached.next.take());
        match previous {
            Some(previous) => self.nodes[previous.index()].next = next,
            None => self.nodes[parent.index()].first = next,
        }
        match next {
            Some(next) => self.nodes[next.index()].previous = previous,
            None => self.nodes[parent.index()].last = previous,
        }
        self.changed = true;
    }

    /// Moves `node` to `spot`. A spot beside a node that has no parent leaves it detached.
    pub fn place(&mut self, node: NodeId, spot: Spot) {
        self.detach(node);
        let (parent, next) = match spot {
            Spot::Before(sibling) => (self.parent(sibling), Some(sibling)),
            Spot::After(sibling) => (self.parent(sibling), self.node(sibling).next),
            Spot::FirstIn(parent) => (Some(parent), self.node(parent).first),
            Spot::LastIn(parent) => (Some(parent), None),
        };
        if let Some(parent) = parent {
            self.make_room_in(parent);
            self.link(node, parent, next);
        }
    }

    /// Moves `nodes` to `spot`, in order, and returns the spot after them.
    pub fn place_all(&mut self, nodes: impl IntoIterator<Item = NodeId>, spot: Spot) -> Spot {
        nodes.into_iter().fold(spot, |spot, node| {
            self.place(node, spot);
            Spot::After(node)
        })
    }

    /// Turns `<a/>` into `<a></a>`.
    fn make_room_in(&mut self, node: NodeId) {
        if let Some(start) = self.text[self.node(node).open.clone()].strip_suffix("/>") {
            let (open, close) = (format!("{start}>"), format!("</{}>", self.spelled_name(node)));
            self.nodes[node.index()].open = self.store(&open);
            self.nodes[node.index()].close = self.store(&close);
        }
    }

    pub fn insert(&mut self, markup: &Markup, spot: Spot) -> NodeId {
        let node = self.build(markup);
        self.place(node, spot);
        node
    }

    /// Inserts `markup` in order, and returns the spot after it.
    pub fn insert_all(&mut self, markup: &[Markup], spot: Spot) -> Spot {
        markup.iter().fold(spot, |spot, markup| Spot::After(self.insert(markup, spot)))
    }

    /// Gives a text node other characters.
    pub fn set_characters(&mut self, node: NodeId, text: &str) {
        self.nodes[node.index()].open = self.store(&self.escape(text, false));
        self.changed = true;
    }

    /// Makes a detached node.
    pub fn build(&mut self, markup: &Markup) -> NodeId {
        let (name, attributes, children) = match markup {
            Markup::Element { name, attributes, children } => (name, attributes, children),
            Markup::Text(text) => {
                let text = self.store(&self.escape(text, false));
                return self.push(TEXT, text, 0..0);
            }
        };
        let (written, name) = self.element_names(name);
        let mut tag = format!("<{}", self.spell(written));
        for (attribute, value) in attributes {
            let value = self.escape(self.attribute_value(attribute, value), true);
            tag.extend([
                " ",
                &self.spell(self.attribute_name(name, attribute)),
                "=\"",
                &value,
                "\"",
            ]);
        }
        let (name, open) = (self.intern(name), self.store(&(tag + "/>")));
        let node = self.push(name, open, 0..0);
        self.index(node);
        self.insert_all(children, Spot::LastIn(node));
        node
    }

    /// A detached copy of `node`, without its content.
    pub fn copy_shell(&mut self, node: NodeId) -> NodeId {
        let original = self.node(node).clone();
        let copy = self.push(original.name, original.open, original.close);
        self.index(copy);
        copy
    }

    /// A detached copy of `node` and all below it.
    pub fn copy(&mut self, node: NodeId) -> NodeId {
        let top = self.copy_shell(node);
        let mut pending = vec![(node, top)];
        while let Some((original, copy)) = pending.pop() {
            for child in self.children(original).collect::<Vec<_>>() {
                let child_copy = self.copy_shell(child);
                self.link(child_copy, copy, None);
                pending.push((child, child_copy));
            }
        }
        top
    }

    /// Detaches each child of `node` that `unwanted` accepts.
    pub fn remove_children(&mut self, node: NodeId, unwanted: impl Fn(&Self, NodeId) -> bool) {
        for child in self.children(node).filter(|&child| unwanted(self, child)).collect::<Vec<_>>()
        {
            self.detach(child);
        }
    }

    /// The child called `name`, added at `spot` if there is none.
    pub fn child_or_insert(&mut self, node: NodeId, name: &str, spot: Spot) -> NodeId {
        self.child(node, name).unwrap_or_else(|| self.insert(&crate::xml::element(name), spot))
    }

    /// The spot in `node` that follows the last of its leading children named in `earlier`.
    pub fn spot_after(&self, node: NodeId, earlier: &[&str]) -> Spot {
        let leading = self.elements(node).take_while(|&child| {
            let name = self.name(child);
            // Other unknown elements are taken for declarations, but a slide's notes and animations come last.
            earlier.contains(&name)
                || (name.starts_with('?')
                    && !matches!(name, "?:notes" | "?:animations" | "?:par" | "?:seq"))
        });
        leading.last().map_or(Spot::FirstIn(node), Spot::After)
    }

    pub fn set_attribute(&mut self, node: NodeId, name: &str, value: &str) {
        if self.has(node, name, value) {
            return;
        }
        let spelled = match self.raw_attribute(node, name) {
            Some(attribute) => attribute.key.0.to_owned(),
            None => self.spell(self.stored_name(node, name)),
        };
        self.set_spelled_attribute(node, &spelled, Some(self.attribute_value(name, value)));
    }

    pub fn remove_attribute(&mut self, node: NodeId, name: &str) {
        if let Some(spelled) =
            self.raw_attribute(node, name).map(|attribute| attribute.key.0.to_owned())
        {
            self.set_spelled_attribute(node, &spelled, None);
        }
    }

    /// Sets or removes the attribute that the part spells as `name`. A new one follows all others.
    pub fn set_spelled_attribute(&mut self, node: NodeId, name: &str, value: Option<&str>) {
        let written = value
            .map(|value| format!(" {name}=\"{}\"", self.escape(value, true)))
            .unwrap_or_default();
        let tag = &self.text[self.node(node).open.clone()];
        let offset = |inner: &str| inner.as_ptr().addr() - tag.as_ptr().addr();
        let range = match self.raw_attributes(node).find(|attribute| attribute.key.0 == name) {
            Some(old) => {
                let start = tag[..offset(old.key.0)].trim_end_matches(is_space).len();
                start..offset(&old.value) + old.value.len() + 1
            }
            None => {
                let end = tag.len() - if tag.ends_with("/>") { 2 } else { 1 };
                end..end
            }
        };
        let tag = [&tag[..range.start], &written, &tag[range.end..]].concat();
        self.nodes[node.index()].open = self.store(&tag);
        self.changed = true;
        if name.ends_with("name") {
            self.index(node);
        }
    }

    pub(super) fn index(&mut self, node: NodeId) {
        let name = self.named.get().and_then(|_| self.own_name(node));
        if let (Some(name), Some(index)) = (name, self.named.get_mut()) {
            let nodes = index.entry(name).or_default();
            if !nodes.iter().rev().take(8).any(|&other| other == node) {
                nodes.push(node);
            }
        }
    }

    /// Writes `name` with a prefix that holds throughout the part, declaring one if need be.
    pub fn spell(&mut self, name: &str) -> String {
        let (ns, local) = Ns::split_usual(name);
        if matches!(ns, Ns::None | Ns::Xml) {
            return name.to_owned();
        }
        if let Some(prefix) = self.written_prefixes.get(&ns) {
            return format!("{prefix}:{local}");
        }
        let root = self.root();
        let mut declared =
            self.raw_attributes(root).filter_map(|attribute| declared_prefix(attribute.key.0));
        let found = declared
            .find(|prefix| !prefix.is_empty() && self.prefixes.get(*prefix) == Some(&Some(ns)))
            .map(str::to_owned);
        drop(declared);
        let prefix = found.unwrap_or_else(|| {
            let mut prefix = ns.usual_prefix().to_owned();
            while self.prefixes.get(&prefix).is_some_and(|meaning| *meaning != Some(ns)) {
                prefix.push('_');
            }
            self.set_spelled_attribute(
                root,
                &format!("xmlns:{prefix}"),
                Some(ns.uri_in(self.is_openoffice1)),
            );
            self.prefixes.insert(prefix.clone(), Some(ns));
            prefix
        });
        let spelled = format!("{prefix}:{local}");
        self.written_prefixes.insert(ns, prefix);
        spelled
    }
}
