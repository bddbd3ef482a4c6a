//! Footnotes, endnotes and comments.

use std::ops::Range;

use crate::Result;
use crate::edit::position::misplaced;
use crate::edit::text::inline::check_paragraph_text;
use crate::edit::{
    Editor, Family, Kind, NewParagraph, ParagraphId, TableId, tables::address::Cells,
};
use crate::format::odf::comment;
use crate::xml::{NodeId, element};

/// # Notes and comments
impl Editor {
    /// Adds a footnote at `offset` in a paragraph's text, and returns the note's own paragraph.
    ///
    /// # Errors
    /// If this is not the running text of a text document, or `offset` is not in the text or is
    /// within a field; and as [`insert`](Self::insert).
    #[doc(alias = "setNote")]
    pub fn insert_footnote(
        &mut self,
        paragraph: ParagraphId,
        offset: usize,
        text: impl Into<NewParagraph>,
    ) -> Result<ParagraphId> {
        let this = self.of_mut(paragraph);
        this.insert_note(this.node(paragraph)?, offset, text.into(), ("footnote", "Footnote"))
    }

    /// The same for an endnote.
    ///
    /// # Errors
    /// As [`insert_footnote`](Self::insert_footnote).
    pub fn insert_endnote(
        &mut self,
        paragraph: ParagraphId,
        offset: usize,
        text: impl Into<NewParagraph>,
    ) -> Result<ParagraphId> {
        let this = self.of_mut(paragraph);
        this.insert_note(this.node(paragraph)?, offset, text.into(), ("endnote", "Endnote"))
    }

    fn insert_note(
        &mut self,
        paragraph: NodeId,
        offset: usize,
        text: NewParagraph,
        (class, style): (&str, &str),
    ) -> Result<ParagraphId> {
        let is_aside = self.content.ancestors(paragraph).any(|node| {
            self.content.is(node, "text:note") || self.content.name(node).starts_with("draw:")
        });
        if self.kind != Kind::Text || is_aside || self.region_around(paragraph).is_some() {
            return Err(misplaced("a note", "put it into the running text of a text document"));
        }
        let text = if self.find_style(Family::Paragraph, style).is_some() {
            text.or_style(style)
        } else {
            text
        };
        let name = |part: &str| {
            format!("text:{}{part}", if self.is_openoffice1() { class } else { "note" })
        };
        // The word processor numbers the notes.
        let note = element(&name(""))
            .with_some("text:note-class", Some(class).filter(|_| !self.is_openoffice1()));
        let note = note
            .child(element(&name("-citation")))
            .child(element(&name("-body")).child(text.markup(self)?));
        let newest = self.content.newest();
        self.insert_inline(paragraph, offset, &[note])?;
        let own = self.paragraphs_below(paragraph).find(|&node| node > newest).unwrap_or(paragraph);
        self.note_added(own);
        Ok(self.paragraph_id(own))
    }

    /// Comments on `range` of a paragraph's text. OpenOffice.org 1 keeps only where the range starts.
    ///
    /// # Errors
    /// If this is no text document, an end of the range is not in the text or is within a field,
    /// or the author or the text cannot be stored.
    #[doc(alias = "setAnnotation")]
    pub fn insert_comment(
        &mut self,
        paragraph: ParagraphId,
        range: Range<usize>,
        author: &str,
        text: &str,
    ) -> Result<()> {
        let this = self.of_mut(paragraph);
        let paragraph = this.node(paragraph)?;
        if this.kind != Kind::Text {
            return Err(misplaced("a comment", "in a spreadsheet, use `set_cell_comment`"));
        }
        let mut start = comment(&this.content, author, None, text);
        this.check_ends(paragraph, &range).and(start.check()).and(check_paragraph_text(text))?;
        if !range.is_empty() && !this.is_openoffice1() {
            let name = this.free_name("cxComment");
            this.insert_inline(
                paragraph,
                range.end,
                &[element("office:annotation-end").with("office:name", &name)],
            )?;
            start = start.with("office:name", name);
        }
        this.insert_inline(paragraph, range.start, &[start])
    }

    /// Gives a cell of a sheet a comment, in place of any that it has.
    ///
    /// # Errors
    /// If this is no spreadsheet, `cell` is not one cell, or the author or the text cannot be stored.
    pub fn set_cell_comment(
        &mut self,
        table: TableId,
        cell: impl Cells,
        author: &str,
        text: &str,
    ) -> Result<()> {
        let this = self.of_mut(table);
        let (table, (row, column)) = (this.node(table)?, cell.area()?.single()?);
        if this.kind != Kind::Spreadsheet {
            return Err(misplaced(
                "a cell's comment",
                "in text, use `insert_comment` on one of its paragraphs",
            ));
        }
        let new = comment(&this.content, author, None, text);
        new.check().and(check_paragraph_text(text))?;
        let cell = this.own_cell(table, row, column)?;
        this.content.remove_children(cell, |tree, node| tree.is(node, "office:annotation"));
        this.content.insert(&new, this.content.spot_after(cell, &["table:cell-range-source"]));
        Ok(())
    }

    /// The author and the text of each comment in the body.
    ///
    /// # Errors
    /// If a comment is past the limits.
    pub fn comments(&self) -> Result<Vec<(String, String)>> {
        let tree = &self.content;
        let read = |comment| {
            let author = tree
                .child(comment, "dc:creator")
                .map(|node| tree.text(node))
                .or(tree.string(comment, "office:author"));
            let lines = tree
                .descendants(comment)
                .filter(|&node| tree.is(node, "text:p"))
                .map(|line| Ok(self.inline(line)?.text));
            Ok((author.unwrap_or_default(), lines.collect::<Result<Vec<_>>>()?.join("\n")))
        };
        self.live_elements("office:annotation").map(read).collect()
    }
}
