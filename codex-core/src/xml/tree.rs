//! A part as a tree whose nodes remember their exact bytes, so that saving changes only what an
//! edit touched. Names are given and compared with their usual prefix, such as `text:p`.

use std::{
    borrow::Cow, io::Cursor, iter::successors, num::NonZeroU32, ops::Range, sync::Arc,
    sync::OnceLock,
};

use foldhash::HashMap;
use quick_xml::events::{Event, attributes::Attribute, attributes::Attributes};
use quick_xml::{Reader, XmlVersion, escape::resolve_xml_entity};

use super::encoding::{Charset, decode};
use super::namespace::{declared_prefix, split_name};
use super::{Handler, Ns, Step, Stream, Tag, is_space};
use crate::{Error, ErrorKind, Limits, Result};

/// A node's number. It stays valid for the life of its tree, even after the node is detached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(NonZeroU32);

impl NodeId {
    fn of_index(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A range of [`Tree::text`].
pub(super) type Bytes = Range<usize>;

#[derive(Clone, Default)]
pub(super) struct Node {
    /// An index into [`Tree::names`].
    pub name: u32,
    /// The start tag, or all of a node that is no element.
    pub open: Bytes,
    /// Empty for an element that is closed by its start tag.
    pub close: Bytes,
    pub parent: Option<NodeId>,
    pub previous: Option<NodeId>,
    pub next: Option<NodeId>,
    pub first: Option<NodeId>,
    pub last: Option<NodeId>,
}

pub(super) const TEXT: u32 = 0;
const OTHER: u32 = 1;
/// Holds the root element and whatever stands around it.
const TOP: NodeId = NodeId(NonZeroU32::MIN);

#[derive(Clone)]
pub(crate) struct Tree {
    /// The part as it was read, followed by everything that edits have added.
    pub(super) text: String,
    pub(super) nodes: Vec<Node>,
    /// Where each parsed node starts in the part. Those nodes come first, in document order.
    offsets: Vec<usize>,
    names: Vec<String>,
    name_ids: HashMap<String, u32>,
    /// What each prefix means, or `None` if that varies within the part.
    pub(super) prefixes: HashMap<String, Option<Ns>>,
    pub(super) written_prefixes: HashMap<Ns, String>,
    /// Elements by the value of their `name` attribute, in any namespace. Entries can be stale.
    pub(super) named: OnceLock<HashMap<String, Vec<NodeId>>>,
    pub(super) changed: bool,
    root: NodeId,
    charset: Charset,
}

impl Tree {
    pub fn parse(bytes: &[u8], part: &str, limits: Limits) -> Result<Self> {
        let (text, charset) = decode(bytes).map_err(|error| error.within(part))?;
        let stream = Stream::new(
            Box::new(Cursor::new(Arc::<[u8]>::from(bytes))),
            bytes.len() as u64,
            part,
            limits,
        )?;
        let mut tree = Self {
            text,
            nodes: vec![Node { name: OTHER, ..Node::default() }],
            offsets: Vec::new(),
            names: vec!["#text".to_owned(), "#other".to_owned()],
            name_ids: HashMap::default(),
            prefixes: [("xml".to_owned(), Some(Ns::Xml))].into_iter().collect(),
            written_prefixes: HashMap::default(),
            named: OnceLock::new(),
            changed: false,
            root: TOP,
            charset,
        };
        let mut builder = Builder { tree: &mut tree, parent: TOP, done: 0, name: String::new() };
        stream.reading_ahead().run(&mut builder)?;
        builder.text_until(builder.tree.text.len());
        let root = tree.elements(TOP).next();
        tree.root = root.unwrap_or(TOP);
        tree.offsets = tree.nodes.iter().map(|node| node.open.start).collect();
        tree.changed = false;
        Ok(tree)
    }

    pub fn is_changed(&self) -> bool {
        self.changed
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut output = String::with_capacity(self.text.len());
        let mut node = TOP;
        loop {
            output.push_str(&self.text[self.node(node).open.clone()]);
            if let Some(child) = self.node(node).first {
                node = child;
                continue;
            }
            node = loop {
                output.push_str(&self.text[self.node(node).close.clone()]);
                match (self.node(node).next, self.node(node).parent) {
                    (Some(next), _) => break next,
                    (None, Some(parent)) => node = parent,
                    (None, None) => return self.charset.encode(output),
                }
            };
        }
    }

    pub(super) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    pub(super) fn push(&mut self, name: u32, open: Bytes, close: Bytes) -> NodeId {
        self.nodes.push(Node { name, open, close, ..Node::default() });
        NodeId::of_index(self.nodes.len() - 1)
    }

    pub(super) fn intern(&mut self, name: &str) -> u32 {
        self.name_ids.get(name).copied().unwrap_or_else(|| {
            let id = self.names.len() as u32;
            self.names.push(name.to_owned());
            self.name_ids.insert(name.to_owned(), id);
            id
        })
    }

    pub fn root(&self) -> NodeId {
        self.root
    }

    /// The parsed node that starts at `offset` in the part, or the text node that covers it.
    pub fn node_at(&self, offset: usize) -> NodeId {
        NodeId::of_index(self.offsets.partition_point(|&start| start <= offset) - 1)
    }

    pub fn name(&self, node: NodeId) -> &str {
        &self.names[self.node(node).name as usize]
    }

    pub fn is(&self, node: NodeId, name: &str) -> bool {
        self.name(node) == name
    }

    pub fn is_element(&self, node: NodeId) -> bool {
        self.node(node).name > OTHER
    }

    pub fn is_text(&self, node: NodeId) -> bool {
        self.node(node).name == TEXT
    }

    pub fn is_attached(&self, node: NodeId) -> bool {
        node.index() < self.nodes.len() && self.ancestors(node).last() == Some(TOP)
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).parent
    }

    pub fn previous(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).previous
    }

    pub fn next(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).next
    }

    pub fn last_child(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).last
    }

    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self.parent(node), |&node| self.parent(node))
    }

    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self.node(node).first, |&node| self.node(node).next)
    }

    pub fn elements(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.children(node).filter(|&child| self.is_element(child))
    }

    pub fn child(&self, node: NodeId, name: &str) -> Option<NodeId> {
        self.children(node).find(|&child| self.is(child, name))
    }

    /// `top` and all below it in document order, without the content of those that `enter` rejects.
    pub fn walk(
        &self,
        top: NodeId,
        enter: impl Fn(NodeId) -> bool,
    ) -> impl Iterator<Item = NodeId> {
        successors(Some(top), move |&node| {
            self.node(node).first.filter(|_| enter(node)).or_else(|| {
                let upwards = successors(Some(node), |&node| self.parent(node));
                upwards.take_while(|&node| node != top).find_map(|node| self.node(node).next)
            })
        })
    }

    pub fn descendants(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        self.walk(top, |_| true)
    }

    /// The characters of all text nodes in or below `node`.
    pub fn text(&self, node: NodeId) -> String {
        let mut text = String::new();
        for node in self.descendants(node).filter(|&node| self.is_text(node)) {
            let raw = &self.text[self.node(node).open.clone()];
            // A reader would take U+FEFF at the start for a byte-order mark.
            let rest = raw.trim_start_matches('\u{FEFF}');
            text.push_str(&raw[..raw.len() - rest.len()]);
            let mut reader = Reader::from_str(rest);
            loop {
                match reader.read_event() {
                    Ok(Event::Text(piece)) => text.push_str(&piece.xml10_content()),
                    Ok(Event::CData(piece)) => text.push_str(&piece.xml10_content()),
                    Ok(Event::GeneralRef(name)) => {
                        text.push_str(resolve_xml_entity(&name).unwrap_or_default());
                        text.extend(name.resolve_char_ref().ok().flatten());
                    }
                    _ => break,
                }
            }
        }
        text
    }

    /// An element's start tag, or all of another node, as the part spells it.
    pub fn source(&self, node: NodeId) -> &str {
        &self.text[self.node(node).open.clone()]
    }

    /// The element's name as the part spells it.
    pub(super) fn spelled_name(&self, node: NodeId) -> &str {
        let tag = self.text[self.node(node).open.clone()].trim_start_matches('<');
        tag.split(|c| is_space(c) || c == '/' || c == '>').next().unwrap_or_default()
    }

    pub(super) fn raw_attributes(&self, node: NodeId) -> impl Iterator<Item = Attribute<'_>> {
        let tag = if self.is_element(node) { &self.text[self.node(node).open.clone()] } else { "" };
        let content = tag.strip_suffix("/>").or(tag.strip_suffix('>')).unwrap_or_default();
        let mut attributes =
            Attributes::new(content, content.find(is_space).unwrap_or(content.len()));
        attributes.with_checks(false);
        attributes.map_while(std::result::Result::ok)
    }

    fn namespace_of(&self, node: NodeId, prefix: &str) -> Option<Ns> {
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
        self.attribute(node, name).is_some_and(|found| found == value)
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

struct Builder<'t> {
    tree: &'t mut Tree,
    parent: NodeId,
    /// Where the last node ended.
    done: usize,
    name: String,
}

impl Builder<'_> {
    fn add(&mut self, name: u32, range: Bytes) -> NodeId {
        self.done = range.end;
        let node = self.tree.push(name, range, 0..0);
        self.tree.link(node, self.parent, None);
        node
    }

    fn text_until(&mut self, offset: usize) {
        if offset > self.done {
            self.add(TEXT, self.done..offset);
        }
    }
}

impl Handler for Builder<'_> {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        if self.tree.nodes.len() >= u32::MAX as usize / 2 {
            return Err(Error::new(
                ErrorKind::Limit,
                "the part has too many elements to edit",
                "split the document",
            ));
        }
        self.text_until(tag.range.start);
        self.name.clear();
        self.name.extend([tag.ns.usual_prefix(), ":", tag.name]);
        let name = self.tree.intern(&self.name);
        self.parent = self.add(name, tag.range.clone());
        if tag.attributes.contains("xmlns") {
            for attribute in Attributes::new(tag.attributes, 0).with_checks(false).flatten() {
                if let Some(prefix) = declared_prefix(attribute.key.0) {
                    let ns = Some(Ns::of_uri(&attribute.value));
                    let known = self.tree.prefixes.entry(prefix.to_owned()).or_insert(ns);
                    *known = ns.filter(|_| *known == ns);
                }
            }
        }
        Ok(Step::Enter)
    }

    fn end(&mut self, range: Bytes) -> Result<()> {
        self.text_until(range.start);
        self.done = range.end;
        let node = &mut self.tree.nodes[self.parent.index()];
        node.close = range;
        self.parent = node.parent.unwrap_or(TOP);
        Ok(())
    }

    fn other(&mut self, range: Bytes) {
        self.text_until(range.start);
        self.add(OTHER, range);
    }
}
