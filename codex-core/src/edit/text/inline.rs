//! A paragraph's text, and the nodes that each part of it comes from.

use std::ops::Range;

use crate::edit::{Editor, index::is_paragraph};
use crate::format::odf::{
    collapse, inline_markup, is_silent, is_wrapper, rewrite_run, white_space,
};
use crate::xml::{Markup, NodeId, Spot, Tree};
use crate::{Error, ErrorKind, Result, format::odf::Rewrite};

#[derive(Default)]
pub(in crate::edit) struct Inline {
    pub text: String,
    pub pieces: Vec<Piece>,
}

/// A text node, a white-space element or a field.
pub(in crate::edit) struct Piece {
    pub node: NodeId,
    pub range: Range<usize>,
    pub is_field: bool,
}

/// Whether the text in this element is simply part of its paragraph's.
pub(in crate::edit) fn is_transparent(tree: &Tree, node: NodeId) -> bool {
    match tree.name(node).split_once(':') {
        Some(("text", name)) => is_wrapper(name),
        Some((prefix, _)) => !matches!(prefix, "draw" | "office"),
        None => false,
    }
}

impl Inline {
    pub fn check_range(&self, range: &Range<usize>) -> Result<()> {
        self.text.get(range.clone()).map(drop).ok_or_else(|| {
            let message =
                format!("{range:?} is no range of the paragraph's {} bytes", self.text.len());
            Error::invalid(message, "give offsets that lie between characters of its text")
        })
    }

    /// Whether `range` takes in any of a field's text, or lies within it.
    pub fn touches_field(&self, range: &Range<usize>) -> bool {
        let first = self.pieces.partition_point(|piece| piece.range.end <= range.start);
        let mut touched =
            self.pieces[first..].iter().take_while(|piece| piece.range.start < range.end);
        touched.any(|piece| piece.is_field)
    }

    pub fn check_editable(&self, range: &Range<usize>) -> Result<()> {
        self.check_range(range)?;
        if self.touches_field(range) {
            let message = format!("{range:?} is in a field, whose text is computed");
            return Err(Error::new(ErrorKind::Refused, message, "edit the text around the field"));
        }
        Ok(())
    }

    /// Each piece that is no field, as it is.
    fn unchanged<'i>(&'i self, pieces: &[Piece]) -> Vec<Rewrite<'i>> {
        let rewrite = |piece: &Piece| {
            let old = &self.text[piece.range.clone()];
            Rewrite { node: piece.node, old, new: old.to_owned() }
        };
        pieces.iter().filter(|piece| !piece.is_field).map(rewrite).collect()
    }
}

impl Editor {
    pub(in crate::edit) fn inline(&self, paragraph: NodeId) -> Result<Inline> {
        read(&self.content, paragraph, self.limits)
    }

    /// Call after an edit to the text of `paragraph`.
    pub(in crate::edit) fn note_edited(&mut self, paragraph: NodeId) {
        match (self.sheet_cell_around(paragraph), self.content.parent(paragraph)) {
            (Some(cell), _) => self.note_cell_text(cell),
            // A cell's own copy of its text would hide the edit.
            (None, Some(parent)) => self.content.remove_attribute(parent, "office:string-value"),
            (None, None) => {}
        }
        self.note_text(paragraph);
    }

    /// Makes `edits`, which are in order and apart, not empty and clear of fields. New text takes
    /// the formatting of the first character that it replaces.
    pub(in crate::edit) fn splice(&mut self, paragraph: NodeId, inline: &Inline, edits: &[Edit]) {
        let mut rewrites = inline.unchanged(&inline.pieces);
        let pieces = inline.pieces.iter().filter(|piece| !piece.is_field);
        for (rewrite, Piece { range, .. }) in rewrites.iter_mut().zip(pieces) {
            let first = edits.partition_point(|(edit, _)| edit.end <= range.start);
            let mut done = range.start;
            rewrite.new.clear();
            for (edit, text) in edits[first..].iter().take_while(|(edit, _)| edit.start < range.end)
            {
                if edit.start >= range.start {
                    rewrite.new.extend([&inline.text[done..edit.start], text]);
                }
                done = edit.end.min(range.end);
            }
            rewrite.new.push_str(&inline.text[done..range.end]);
        }
        rewrite_run(&mut self.content, &rewrites, false);
        self.note_edited(paragraph);
    }

    /// Puts `markup` at `offset` in the paragraph's text, which reads as before around it.
    pub(in crate::edit) fn insert_inline(
        &mut self,
        paragraph: NodeId,
        offset: usize,
        markup: &[Markup],
    ) -> Result<()> {
        let inline = self.inline(paragraph)?;
        inline.check_editable(&(offset..offset))?;
        markup.iter().try_for_each(Markup::check)?;
        let tree = &mut self.content;
        let index = inline.pieces.partition_point(|piece| piece.range.end <= offset);
        match inline.pieces.get(index) {
            None => drop(tree.insert_all(markup, Spot::LastIn(paragraph))),
            Some(piece) => {
                let (before, after) = (piece.range.start..offset, offset..piece.range.end);
                let spot =
                    tree.insert_all(&inline_markup(&inline.text[before]), Spot::Before(piece.node));
                tree.insert_all(markup, spot);
                if !piece.is_field {
                    let mut rewrites = inline.unchanged(&inline.pieces[index..]);
                    inline.text[after].clone_into(&mut rewrites[0].new);
                    rewrite_run(tree, &rewrites, true);
                }
            }
        }
        self.note_edited(paragraph);
        Ok(())
    }

    /// Takes an element that has no text out of its paragraph, which reads as before.
    pub(in crate::edit) fn remove_inline(&mut self, paragraph: NodeId, node: NodeId) -> Result<()> {
        let before = self.inline(paragraph)?;
        self.content.detach(node);
        // Two literal spaces that the element kept apart would now be one.
        let after = self.inline(paragraph)?;
        let lost =
            before.pieces.iter().zip(&after.pieces).position(|(old, new)| old.range != new.range);
        if let Some(index) = lost {
            rewrite_run(&mut self.content, &before.unchanged(&before.pieces[index..]), true);
        }
        Ok(())
    }
}

/// Fails if `text` would not read back from a paragraph.
pub(in crate::edit) fn check_paragraph_text(text: &str) -> Result<()> {
    if text.contains('\r') {
        let message =
            "a paragraph cannot hold a carriage return, which OpenDocument reads as a space";
        return Err(Error::invalid(message, "end lines with \\n alone"));
    }
    crate::xml::check_text(text)
}

/// A range of a paragraph's text, and what takes its place.
pub(in crate::edit) type Edit = (Range<usize>, String);

pub(in crate::edit) fn read(
    tree: &Tree,
    paragraph: NodeId,
    limits: crate::Limits,
) -> Result<Inline> {
    let (mut inline, mut after_space) = (Inline::default(), true);
    // Calc writes and reads the white space in a cell literally.
    let is_literal =
        tree.parent(paragraph).is_some_and(|parent| tree.is(parent, "table:table-cell"))
            && tree.ancestors(paragraph).any(|node| tree.is(node, "office:spreadsheet"));
    for node in tree.walk(paragraph, |node| node == paragraph || is_transparent(tree, node)).skip(1)
    {
        let (start, mut is_field) = (inline.text.len(), false);
        match tree.name(node).strip_prefix("text:") {
            _ if tree.is_text(node) && is_literal => inline.text += &tree.characters(node),
            _ if tree.is_text(node) => {
                inline.text += &collapse(&tree.characters(node), &mut after_space)
            }
            _ if !tree.is_element(node) || is_transparent(tree, node) => continue,
            Some(name) if is_silent(name) || name.starts_with("change-") => continue,
            None | Some("note" | "script" | "hidden-text" | "hidden-paragraph") => {
                after_space = false;
                continue;
            }
            Some(_) if tree.descendants(node).any(|node| is_paragraph(tree, node)) => {
                after_space = false;
                continue;
            }
            Some(name) => {
                let space = white_space(name, tree.attribute(node, "text:c").as_deref(), limits)?;
                (is_field, after_space) = (space.is_none(), false);
                inline.text += &space.unwrap_or_else(|| tree.text(node));
            }
        }
        limits.charge_text(&mut 0, inline.text.len())?;
        inline.pieces.push(Piece { node, range: start..inline.text.len(), is_field });
    }
    Ok(inline)
}
