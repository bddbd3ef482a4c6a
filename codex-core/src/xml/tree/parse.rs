//! Builds a [`Tree`] from a part.

use std::io::Cursor;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use quick_xml::events::attributes::Attributes;

use super::{Bytes, Node, OTHER, TEXT, TOP};
use crate::xml::{
    Handler, NodeId, Ns, Step, Stream, Tag, Tree, encoding::decode_owned,
    namespace::declared_prefix,
};
use crate::{Error, ErrorKind, Limits, Result};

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

/// A part's text, which the stream reads on another thread.
struct Shared(Arc<String>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

impl Tree {
    pub fn parse(bytes: impl Into<Vec<u8>>, part: &str, limits: Limits) -> Result<Self> {
        let (text, charset) = decode_owned(bytes.into()).map_err(|error| error.within(part))?;
        let text = Arc::new(text);
        let reader = Box::new(Cursor::new(Shared(Arc::clone(&text))));
        let stream = Stream::of_text(reader, text.len() as u64, part, limits);
        let mut tree = Self {
            text: String::new(),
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
            is_openoffice1: false,
        };
        let mut builder = Builder { tree: &mut tree, parent: TOP, done: 0, name: String::new() };
        stream.reading_ahead().run(&mut builder)?;
        builder.text_until(text.len());
        tree.text = Arc::unwrap_or_clone(text);
        let root = tree.elements(TOP).next();
        tree.root = root.unwrap_or(TOP);
        tree.offsets = tree.nodes.iter().map(|node| node.open.start).collect();
        tree.changed = false;
        tree.adopt_vocabulary();
        Ok(tree)
    }
}
