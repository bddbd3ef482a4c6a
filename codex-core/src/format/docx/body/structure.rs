//! Paragraphs, and what holds them: tables, text boxes, notes and content controls.

use super::{Body, Current, Scope};
use crate::Result;

use crate::xml::{Ns, Tag};

impl Body {
    #[inline]
    pub(super) fn begin_if_pending(&mut self) -> Result<()> {
        self.current.pending.take().map_or(Ok(()), |offset| self.begin_paragraph(offset))
    }

    /// Starts the paragraph, now that its properties are known.
    fn begin_paragraph(&mut self, offset: usize) -> Result<()> {
        let current = &mut self.current;

        let style = self.assembler.styles.paragraph_style(current.properties.style.as_deref())?;
        let own = std::mem::take(&mut current.properties.look);
        current.look = own.over(self.assembler.styles.look(style));
        current.in_index = self.fields.is_in_index();
        let mark = std::mem::take(&mut current.mark);
        let mark_hidden = self.format_of(&mark)?.hidden;
        let current = &mut self.current;
        current.joins_next = mark.removed || mark_hidden;
        let level = current.look.outline_level.filter(|&level| level > 0);
        // A paragraph's properties are on its mark, so those of the mark that remains count.
        self.assembler.begin(style, level, current.follows_deleted_mark, offset);
        current.follows_deleted_mark = mark.removed;
        self.output += 1;
        if current.joins_next {
            self.assembler.want();
        }
        if mark.removed {
            return Ok(());
        }
        let style_id = self.assembler.styles.named(style).map_or("", |style| style.stored_name());
        let list_level = current.look.list_level;
        let item = match current.look.list.as_ref().filter(|_| !mark_hidden) {
            Some(list) => self.numbering.count(list, list_level, style_id)?,
            None => None,
        };
        if let Some(level) = level {
            self.fields
                .heading(level, item.map(|item| self.numbering.label(&item)).unwrap_or_default());
        }
        if let Some(item) = item {
            self.assembler.label(|| self.numbering.label(&item));
        }
        Ok(())
    }

    pub(super) fn end_paragraph(&mut self) -> Result<()> {
        self.begin_if_pending()?;
        if self.current.joins_next || self.fields.is_in_instruction() {
            return Ok(());
        }
        // What follows an index in its last paragraph is ordinary text.
        let is_index = self.current.in_index || self.fields.is_in_index();
        self.assembler.end(!is_index || self.assembler.has_text())?;
        if is_index { self.assembler.edge() } else { Ok(()) }
    }

    pub(super) fn start_structure(&mut self, tag: &Tag) -> Result<Option<Scope>> {
        let scope = match tag.name {
            "r" => {
                self.current.format = self.plain_format();
                Scope::Run
            }
            "p" => {
                let follows_deleted_mark = self.current.follows_deleted_mark;
                self.current = Current {
                    pending: Some(tag.range.start),
                    follows_deleted_mark,
                    ..Current::default()
                };
                Scope::Paragraph
            }
            "tbl" | "tc" => {
                self.assembler.edge()?;
                Scope::Edge
            }
            "trPr" | "tcPr" | "sdtPr" => Scope::ContainerProperties,
            "fldSimple" => {
                self.begin_field()?;
                self.fields.instruct(&tag.attribute(Ns::Word, "instr").unwrap_or_default());
                self.fields.separate();
                self.current.format = self.plain_format();
                Scope::SimpleField(tag.range.start)
            }
            "txbxContent" => {
                self.assembler.enter(false);
                self.suspended.push(std::mem::take(&mut self.current));
                Scope::TextBox
            }
            "footnote" | "endnote" if tag.depth == 2 => {
                self.note = (tag.name == "endnote", tag.string(Ns::Word, "id").unwrap_or_default());
                self.assembler.enter(true);
                Scope::Note
            }
            "body" => {
                self.has_body = true;
                Scope::Other
            }
            "del" | "moveFrom" | "rt" | "sectPr" | "tblPr" | "tblGrid" | "tblPrEx" | "sdtEndPr"
            | "pPr" | "rPr" => return Ok(None),
            _ => Scope::Other,
        };
        Ok(Some(scope))
    }

    /// Reads the properties of a row, a cell or a content control, which can take it off the page.
    pub(super) fn start_in_container_properties(&mut self, tag: &Tag) -> Result<Option<Scope>> {
        match tag.name {
            "docPartObj" => return Ok(Some(Scope::ContainerProperties)),
            "del" | "cellDel" => {}
            "docPartGallery" if tag.has(Ns::Word, "val", "Table of Contents") => {
                self.assembler.edge()?
            }
            _ => return Ok(None),
        }
        self.muted_within =
            self.open.iter().rposition(|scope| *scope != Scope::ContainerProperties);
        Ok(None)
    }

    pub(super) fn start_foreign(&mut self, tag: &Tag, parent: Scope) -> Option<Scope> {
        match (tag.ns, tag.name, parent) {
            (Ns::Compatibility, "AlternateContent", _) => Some(Scope::Alternatives(self.output)),
            // The first alternative that yields anything counts, so that a text box is read once.
            (Ns::Compatibility, _, Scope::Alternatives(before)) => {
                let in_run = self.open.iter().rev().nth(1) == Some(&Scope::Run);
                (self.output == before).then_some(if in_run { Scope::Run } else { Scope::Other })
            }
            (Ns::Math, "t", _) => {
                Some(Scope::Text { offset: tag.range.start, preserve: true, computed: true })
            }
            _ => Some(Scope::Other),
        }
    }
}
