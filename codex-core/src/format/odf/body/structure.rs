//! Paragraphs, and what holds them: lists, tables, sections and indexes.

use super::{Body, Closing, Entered, Inline, Mode};
use crate::format::odf::{is_hidden_section, section_link};
use crate::format::reading::{Format, Places};
use crate::xml::{Ns, Tag};
use crate::{Error, Result};

impl Body {
    pub(super) fn start_block(&mut self, tag: &Tag) -> Result<Entered> {
        let entered = match (tag.ns, tag.name) {
            (Ns::Text, "p" | "h") => {
                self.begin_paragraph(tag)?;
                (Mode::Inline, Closing::Paragraph)
            }
            (Ns::Text, "list" | "ordered-list" | "unordered-list") => {
                self.lists.begin_list(tag);
                (Mode::Blocks, Closing::Lists(1))
            }
            (Ns::Text, "list-item" | "list-header") => {
                self.lists.begin_item(tag);
                (Mode::Blocks, Closing::Nothing)
            }
            (Ns::Text, "numbered-paragraph") => {
                (Mode::Blocks, Closing::Lists(self.lists.begin_numbered_paragraph(tag)))
            }
            (Ns::Table | Ns::LibreOffice, "table" | "sub-table" | "table-cell") => {
                self.edge()?;
                if tag.name == "table-cell" {
                    self.assembler.places.begin_cell();
                }
                (Mode::Blocks, Closing::Edge)
            }
            (Ns::Table, "table-row") => {
                self.assembler.places.begin_row();
                (Mode::Blocks, Closing::Row)
            }
            (Ns::Text, "soft-page-break") => {
                self.assembler.pages().into_iter().for_each(Places::soft_break);
                return Ok(None);
            }
            (Ns::Office, "text") => {
                if tag.has(Ns::Text, "use-soft-page-breaks", "true") {
                    self.assembler.places.expect_soft_breaks();
                }
                (Mode::Blocks, Closing::Nothing)
            }
            (Ns::Text, "section")
                if self.section.take_if(|name| tag.has(Ns::Text, "name", name)).is_some() =>
            {
                self.assembler.is_muted = false;
                (Mode::Blocks, Closing::Section)
            }
            (Ns::Text, "section") if is_hidden_section(tag) => (Mode::Unseen, Closing::Nothing),
            (Ns::Text, "section-source") if self.is_master && section_link(tag).is_some() => {
                // The rest of the section is a stale copy of the chapter.
                self.mode = Mode::Unseen;
                self.edge()?;
                return Ok(None);
            }
            (Ns::Table, "covered-table-cell") => (Mode::Unseen, Closing::Nothing),
            (
                Ns::Text,
                "table-of-content" | "alphabetical-index" | "illustration-index" | "table-index"
                | "object-index" | "user-index" | "bibliography",
            ) => (Mode::Unseen, Closing::Edge),
            (Ns::Text, "tracked-changes") => (Mode::TrackedChanges, Closing::Nothing),
            (Ns::Text, "sequence-decl") => {
                self.fields.declare_sequence(tag);
                return Ok(None);
            }
            (Ns::Office, "spreadsheet" | "presentation" | "drawing") => {
                return Err(Error::not_text(tag.name));
            }
            (Ns::Office, "forms" | "annotation") => return Ok(None),
            (Ns::Draw, _) => return self.start_drawing(tag),
            _ => (Mode::Blocks, Closing::Nothing),
        };
        Ok(Some(entered))
    }

    pub(super) fn edge(&mut self) -> Result<()> {
        // A table that is deleted as a whole separates nothing.
        if self.deletions.is_open() { Ok(()) } else { self.assembler.edge() }
    }

    fn begin_paragraph(&mut self, tag: &Tag) -> Result<()> {
        let style = self
            .assembler
            .styles
            .paragraph_style(tag.attribute(Ns::Text, "style-name").as_deref())?;
        let level = (tag.name == "h").then(|| {
            tag.number(Ns::Text, "outline-level")
                .or_else(|| tag.number(Ns::Text, "level"))
                .unwrap_or(1)
        });
        let continues_text = self.assembler.has_text();
        self.assembler.begin(style, level, false, tag.range.start);
        let look = self.assembler.styles.look(style).clone();
        self.assembler.lay_out(&look, !self.lists.open.is_empty());
        let (format, breaks_after) =
            (look.format_over(Format::default()), look.breaks_after == Some(true));
        self.inline = Inline {
            format,
            after_space: true,
            has_hidden_text: format.hidden,
            is_hidden: false,
            breaks_after,
        };

        // A paragraph that a deletion joins to the one before has no number of its own. If the
        // earlier one is wholly deleted, the number that it took passes to this one.
        if continues_text || self.deletions.is_open() {
            return Ok(());
        }
        let item = match level {
            Some(level) if self.lists.open.is_empty() => self.lists.count_heading(tag, level),
            _ => self.lists.count_item(look.list.as_ref())?,
        };
        if let Some(level) = level {
            self.fields.sequences.heading(level);
        }
        if let Some(item) = item {
            self.assembler.label(|| self.lists.label(&item));
        }
        Ok(())
    }

    pub(super) fn end_paragraph(&mut self) -> Result<()> {
        if self.deletions.is_open() {
            return Ok(());
        }
        if let Some(pages) = self.assembler.pages().filter(|_| self.inline.breaks_after) {
            pages.hard_break();
        }
        // Writer closes the gap of a paragraph whose text is all hidden.
        let all_hidden = self.inline.has_hidden_text && !self.assembler.has_text();
        self.assembler.end(!all_hidden && !self.inline.is_hidden)
    }
}
