//! The paragraphs in order, with their text. Built on first use and then kept up to date, so that
//! a lookup after an edit does not walk the document again.

use std::{borrow::Cow, sync::OnceLock};

use foldhash::HashMap;

use super::Editor;
use crate::xml::{NodeId, Tree};
use crate::{Result, format::odf::is_literal};

#[derive(Default)]
pub(super) struct Index {
    paragraphs: OnceLock<Vec<NodeId>>,
    /// Of those that have no [`sole_text`].
    texts: OnceLock<Result<HashMap<NodeId, String>>>,
}

pub(super) fn is_paragraph(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.name(node), "text:p" | "text:h")
}

/// Whether the paragraphs in `node` run on with those around it.
pub(super) fn is_list_or_section(tree: &Tree, node: NodeId) -> bool {
    tree.name(node).starts_with("text:list") || tree.is(node, "text:section")
}

/// Whether what is in `node` belongs to the body's text. Comments and deleted text do not.
fn holds_text(tree: &Tree, node: NodeId) -> bool {
    !matches!(tree.name(node), "office:annotation" | "text:tracked-changes" | "office:document")
}

fn sole_text_node(tree: &Tree, paragraph: NodeId) -> Option<NodeId> {
    tree.last_child(paragraph).filter(|&last| tree.previous(last).is_none() && tree.is_text(last))
}

/// The text of a paragraph that is one text node, if the part spells it as it reads.
fn sole_text(tree: &Tree, paragraph: NodeId) -> Option<&str> {
    match tree.characters(sole_text_node(tree, paragraph)?) {
        Cow::Borrowed(text) => Some(text).filter(|text| is_literal(text)),
        Cow::Owned(_) => None,
    }
}

impl Editor {
    /// `top` and the nodes below it that belong to the body's text.
    pub(super) fn live_nodes(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        self.content.walk(top, |node| holds_text(&self.content, node))
    }

    pub(super) fn live_elements(&self, name: &str) -> impl Iterator<Item = NodeId> {
        self.live_nodes(self.body).filter(move |&node| self.content.is(node, name))
    }

    pub(super) fn is_live(&self, node: NodeId) -> bool {
        let tree = &self.content;
        tree.ancestors(node)
            .take_while(|&node| holds_text(tree, node))
            .any(|node| node == self.body)
    }

    pub(super) fn paragraphs_below(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        self.live_nodes(top).filter(|&node| is_paragraph(&self.content, node))
    }

    pub(super) fn paragraph_nodes(&self) -> &[NodeId] {
        self.index.paragraphs.get_or_init(|| self.paragraphs_below(self.body).collect())
    }

    /// The paragraphs whose text `accept` takes, in order.
    pub(super) fn paragraph_nodes_where(
        &self,
        accept: impl Fn(&str) -> bool,
    ) -> Result<Vec<NodeId>> {
        let texts = self.index.texts.get_or_init(|| self.composed_texts());
        let texts = texts.as_ref().map_err(Clone::clone)?;
        let mut found = Vec::new();
        for &node in self.paragraph_nodes() {
            let is_accepted = match (texts.get(&node), sole_text_node(&self.content, node)) {
                (Some(text), _) => accept(text),
                (None, Some(only)) => accept(self.content.source(only)),
                // It has gained markup that leaves its text as it was.
                (None, None) => accept(&self.inline(node)?.text),
            };
            found.extend(is_accepted.then_some(node));
        }
        Ok(found)
    }

    fn composed_texts(&self) -> Result<HashMap<NodeId, String>> {
        let (mut texts, mut total) = (HashMap::default(), 0);
        for &node in self.paragraph_nodes() {
            let length = match sole_text(&self.content, node) {
                Some(text) => text.len(),
                None => texts.entry(node).or_insert(self.inline(node)?.text).len(),
            };
            self.limits.charge_text(&mut total, length)?;
        }
        Ok(texts)
    }

    /// Call before this many paragraphs are edited. If that is most of them, the next search reads them.
    pub(super) fn expect_edits(&mut self, paragraphs: usize) {
        if self.index.paragraphs.get().is_some_and(|all| paragraphs > all.len() / 2) {
            self.index.texts.take();
        }
    }

    /// Call after the text of `paragraph` has changed.
    pub(super) fn note_text(&mut self, paragraph: NodeId) {
        if self.index.texts.get().is_none() || !self.is_live(paragraph) {
            return;
        }
        match (self.inline(paragraph), self.index.texts.get_mut()) {
            (Ok(inline), Some(Ok(texts))) => drop(texts.insert(paragraph, inline.text)),
            _ => drop(self.index.texts.take()),
        }
    }

    /// Call after `node` has been put into the body.
    pub(super) fn note_added(&mut self, node: NodeId) {
        if self.index.paragraphs.get().is_none() || !self.is_live(node) {
            return;
        }
        let added: Vec<_> = self.paragraphs_below(node).collect();
        if added.is_empty() {
            return;
        }
        let before = self.paragraph_before(node);
        if let Some(paragraphs) = self.index.paragraphs.get_mut() {
            let index = paragraphs.iter().rposition(|&node| Some(node) == before);
            let index = index.map_or(0, |index| index + 1);
            paragraphs.splice(index..index, added.iter().copied());
        }
        added.into_iter().for_each(|paragraph| self.note_text(paragraph));
    }

    /// Call when `node` leaves the body.
    pub(super) fn note_removed(&mut self, node: NodeId) {
        let removed: Vec<_> = self.paragraphs_below(node).collect();
        if let (Some(paragraphs), Some(first)) = (self.index.paragraphs.get_mut(), removed.first())
            && let Some(index) = paragraphs.iter().position(|node| node == first)
        {
            paragraphs.drain(index..index + removed.len());
        }
    }

    /// The last paragraph that starts before `node` does.
    pub(super) fn paragraph_before(&self, node: NodeId) -> Option<NodeId> {
        let tree = &self.content;
        let last_child = |&node: &NodeId| tree.last_child(node).filter(|_| holds_text(tree, node));
        let step_back = |&node: &NodeId| match tree.previous(node) {
            Some(previous) => std::iter::successors(Some(previous), last_child).last(),
            None => tree.parent(node).filter(|&parent| parent != self.body),
        };
        std::iter::successors(Some(node), step_back).skip(1).find(|&node| is_paragraph(tree, node))
    }
}
