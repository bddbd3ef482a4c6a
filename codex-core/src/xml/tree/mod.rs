//! A part as a tree whose nodes remember their exact bytes, so that saving changes only what an
//! edit touched. Names are given and compared with their usual prefix, such as `text:p`.

mod attributes;
mod edit;
mod import;
mod parse;
mod vocabulary;

use std::{borrow::Cow, iter::successors, num::NonZeroU32, ops::Range, sync::OnceLock};

use foldhash::HashMap;
use quick_xml::{Reader, escape::resolve_xml_entity, events::Event};

pub(crate) use edit::Spot;

use super::{Ns, encoding::Charset, is_space};

/// A node's number. It stays valid for the life of its tree, even after the node is detached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(NonZeroU32);

impl NodeId {
    fn of_index(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A range of [`Tree::text`].
type Bytes = Range<usize>;

#[derive(Clone, Default)]
struct Node {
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

const TEXT: u32 = 0;
const OTHER: u32 = 1;
/// Holds the root element and whatever stands around it.
const TOP: NodeId = NodeId(NonZeroU32::MIN);

#[derive(Clone)]
pub(crate) struct Tree {
    /// The part as it was read, followed by everything that edits have added.
    text: String,
    nodes: Vec<Node>,
    /// Where each parsed node starts in the part. Those nodes come first, in document order.
    offsets: Vec<usize>,
    names: Vec<String>,
    name_ids: HashMap<String, u32>,
    /// What each prefix means, or `None` if that varies within the part.
    prefixes: HashMap<String, Option<Ns>>,
    written_prefixes: HashMap<Ns, String>,
    /// Elements by the value of their `name` attribute, in any namespace. Entries can be stale.
    named: OnceLock<HashMap<String, Vec<NodeId>>>,
    changed: bool,
    root: NodeId,
    charset: Charset,
    is_openoffice1: bool,
}

impl Tree {
    pub fn is_changed(&self) -> bool {
        self.changed
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.charset.encode(self.outer_xml(TOP))
    }

    /// `top` and all below it, as the part spells them.
    pub fn outer_xml(&self, top: NodeId) -> String {
        let mut output = String::with_capacity(if top == TOP { self.text.len() } else { 0 });
        let mut node = top;
        loop {
            output.push_str(&self.text[self.node(node).open.clone()]);
            if let Some(child) = self.node(node).first {
                node = child;
                continue;
            }
            node = loop {
                output.push_str(&self.text[self.node(node).close.clone()]);
                match (self.node(node).next, self.node(node).parent) {
                    _ if node == top => return output,
                    (Some(next), _) => break next,
                    (None, Some(parent)) => node = parent,
                    (None, None) => return output,
                }
            };
        }
    }

    /// Later nodes have greater numbers.
    pub fn newest(&self) -> NodeId {
        NodeId::of_index(self.nodes.len() - 1)
    }

    fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    fn push(&mut self, name: u32, open: Bytes, close: Bytes) -> NodeId {
        self.nodes.push(Node { name, open, close, ..Node::default() });
        NodeId::of_index(self.nodes.len() - 1)
    }

    fn intern(&mut self, name: &str) -> u32 {
        self.name_ids.get(name).copied().unwrap_or_else(|| {
            let id = self.names.len() as u32;
            self.names.push(name.to_owned());
            self.name_ids.insert(name.to_owned(), id);
            id
        })
    }

    /// Whether the root binds a namespace whose URI has `part` in it.
    pub fn declares(&self, part: &str) -> bool {
        self.raw_attributes(self.root())
            .any(|attribute| attribute.key.0.starts_with("xmlns") && attribute.value.contains(part))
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
        let own = self.name(node);
        own == name
            || (self.is_openoffice1
                && own == vocabulary::PROPERTIES
                && vocabulary::is_properties(name))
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

    /// The next node in document order that is not within `node`.
    pub fn after(&self, node: NodeId) -> Option<NodeId> {
        successors(Some(node), |&node| self.parent(node)).find_map(|node| self.next(node))
    }

    pub fn last_child(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).last
    }

    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self.parent(node), |&node| self.parent(node))
    }

    /// The child of `parent` that is `node` or holds it.
    pub fn child_holding(&self, parent: NodeId, node: NodeId) -> Option<NodeId> {
        successors(Some(node), |&node| self.parent(node))
            .find(|&node| self.parent(node) == Some(parent))
    }

    /// The elements in the root's child called `container`.
    pub fn elements_in(&self, container: &str) -> impl Iterator<Item = NodeId> + use<'_> {
        self.child(self.root, container).into_iter().flat_map(|node| self.elements(node))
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
        let nodes = self.descendants(node).filter(|&node| self.is_text(node));
        nodes.map(|node| self.characters(node)).collect()
    }

    /// Those of one text node.
    pub fn characters(&self, node: NodeId) -> Cow<'_, str> {
        let raw = self.source(node);
        if memchr::memchr3(b'&', b'<', b'\r', raw.as_bytes()).is_none() {
            return raw.into();
        }
        // A reader would take U+FEFF at the start for a byte-order mark.
        let rest = raw.trim_start_matches('\u{FEFF}');
        let mut text = raw[..raw.len() - rest.len()].to_owned();
        let mut reader = Reader::from_str(rest);
        loop {
            match reader.read_event() {
                Ok(Event::Text(piece)) => text.push_str(&piece.xml10_content()),
                Ok(Event::CData(piece)) => text.push_str(&piece.xml10_content()),
                Ok(Event::GeneralRef(name)) => {
                    text.push_str(resolve_xml_entity(&name).unwrap_or_default());
                    text.extend(name.resolve_char_ref().ok().flatten());
                }
                _ => return text.into(),
            }
        }
    }

    /// An element's start tag, or all of another node, as the part spells it.
    pub fn source(&self, node: NodeId) -> &str {
        &self.text[self.node(node).open.clone()]
    }

    /// The element's name as the part spells it.
    pub fn spelled_name(&self, node: NodeId) -> &str {
        let tag = self.text[self.node(node).open.clone()].trim_start_matches('<');
        tag.split(|c| is_space(c) || c == '/' || c == '>').next().unwrap_or_default()
    }
}
