//! The edits that write-back asks of a format.

use super::{Storage, docx, odf};
use crate::xml::{NodeId, Tree};
use crate::{Document, Error, ErrorKind, Format, Style};

/// One end of a paragraph.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Start,
    End,
}

/// A node that gave text to a paragraph, and the text that it is to give instead.
pub(crate) struct Rewrite<'t> {
    pub node: NodeId,
    pub old: &'t str,
    pub new: String,
}

/// How one format spells each edit. A `like` node gave text whose formatting new text is to have.
pub(crate) trait Dialect {
    /// Which of a paragraph's elements carries its style. `first_text` gave its first character.
    fn styled_element(
        &self,
        tree: &Tree,
        elements: &[NodeId],
        first_text: Option<NodeId>,
    ) -> Option<NodeId>;

    /// Changes a paragraph's text. `is_prefixed` says that text has been added at its start.
    fn rewrite(&self, tree: &mut Tree, nodes: &[Rewrite], is_prefixed: bool);

    fn add_text(
        &self,
        tree: &mut Tree,
        paragraph: NodeId,
        side: Side,
        text: &str,
        like: Option<NodeId>,
    );

    /// Adds an empty paragraph that is formatted like `template`, on one side of `neighbour`.
    fn add_paragraph(
        &self,
        tree: &mut Tree,
        template: NodeId,
        neighbour: NodeId,
        side: Side,
    ) -> NodeId;

    /// Removes a paragraph whose text is gone. What else it holds moves to one side of `heir`.
    /// The error says what would be lost.
    fn remove_paragraph(
        &self,
        tree: &mut Tree,
        paragraph: NodeId,
        heir: NodeId,
        side: Side,
    ) -> Result<(), &'static str>;

    fn restyle(&self, tree: &mut Tree, paragraph: NodeId, style: &Style);

    /// Moves a comment or a hidden field to the end of `paragraph`.
    fn move_anchor(&self, tree: &mut Tree, anchor: NodeId, paragraph: NodeId);

    /// Called once for each edited block, with one of its paragraphs.
    fn finish_block(&self, _tree: &mut Tree, _paragraph: NodeId) {}
}

/// Detaches `node` and its ancestors, for as long as `is_husk` finds them left with nothing in them.
pub(crate) fn prune(tree: &mut Tree, node: NodeId, is_husk: impl Fn(&Tree, NodeId) -> bool) {
    let mut next = Some(node);
    while let Some(node) = next.filter(|&node| is_husk(tree, node)) {
        next = tree.parent(node);
        tree.detach(node);
    }
}

pub(crate) fn dialect_of(document: &Document) -> crate::Result<&'static dyn Dialect> {
    if document.format() == Format::OpenOffice1 {
        return Err(Error::new(
            ErrorKind::Unsupported,
            "code cannot be written into an OpenOffice.org 1 file",
            "save it as .odt",
        ));
    }
    if document.storage.is_signed() {
        let hint = "remove the signature in the word processor, and sign again afterwards";
        return Err(Error::new(
            ErrorKind::Refused,
            "the document is signed, and an edit would break the signature",
            hint,
        ));
    }
    Ok(match document.storage {
        Storage::Word(_) => &docx::WordDialect,
        Storage::Odf(_) => &odf::OdfDialect,
    })
}
