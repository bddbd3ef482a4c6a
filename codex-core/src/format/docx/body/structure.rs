//! Paragraphs, and what holds them: tables, text boxes, notes and content controls.

use super::{Body, Current, Scope};
use crate::Result;

use crate::format::reading::Family;
use crate::xml::{Handler, Ns, Tag};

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
        if current.look.font == self.assembler.styles.defaults.font {
            current.look.font = self.table_fonts.last().copied().flatten().or(current.look.font);
        }
        current.in_index = self.fields.is_in_index();
        let mark = std::mem::take(&mut current.mark);
        let mark_hidden = self.format_of(&mark)?.hidden;
        self.follow_frame()?;
        let current = &mut self.current;
        current.joins_next = mark.removed || mark_hidden;
        let level = current.look.outline_level.filter(|&level| level > 0);
        // A paragraph's properties are on its mark, so those of the mark that remains count.
        let keeps_label = self.assembler.has_text() && !current.follows_deleted_mark;
        self.assembler.begin(style, level, current.follows_deleted_mark, offset);
        self.assembler
            .lay_out(&current.look, current.look.list.as_ref().is_some_and(|list| &**list != "0"));
        current.heading =
            level.and_then(|level| Some((self.assembler.styles.named(style)?.clone(), level)));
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
        let item = match &current.look.list {
            Some(list) => self.numbering.count(list, list_level, style_id)?,
            None => None,
        };
        if let Some(level) = level {
            self.fields
                .heading(level, item.map(|item| self.numbering.label(&item)).unwrap_or_default());
        }
        if let Some(item) = item.filter(|_| !keeps_label) {
            self.assembler.label(|| self.numbering.label(&item));
        }
        Ok(())
    }

    /// Paragraphs in a row that are set in one frame (17.3.1.11) are a flow of their own.
    fn follow_frame(&mut self) -> Result<()> {
        let wanted = self.current.look.frame.map(|place| (place, self.suspended.len()));
        if wanted != self.frame && self.frame.is_none_or(|(_, depth)| depth == self.suspended.len())
        {
            self.leave_frame()?;
            if wanted.is_some() {
                self.assembler.enter(false);
                self.frame = wanted;
            }
        }
        Ok(())
    }

    pub(super) fn leave_frame(&mut self) -> Result<()> {
        match self.frame.take_if(|(_, depth)| *depth == self.suspended.len()) {
            Some(_) => self.assembler.leave(),
            None => Ok(()),
        }
    }

    pub(super) fn edge(&mut self) -> Result<()> {
        self.leave_frame()?;
        self.assembler.edge()
    }

    pub(super) fn end_paragraph(&mut self) -> Result<()> {
        self.begin_if_pending()?;
        while let Some(start) = self.fields.innermost() {
            if !self.unended.has(&self.assembler.part, start)? {
                break;
            }
            self.end_field(start)?;
        }
        if let Some((style, level)) = self.current.heading.take() {
            self.fields.heading_text(style.name(), level, self.assembler.text());
        }
        // A paragraph that is hidden as a whole is counted, but its number does not show.
        if self.current.joins_next && !self.assembler.has_text() {
            self.assembler.drop_label();
        }
        if self.current.joins_next || self.fields.is_in_instruction() {
            return Ok(());
        }
        // What follows an index in its last paragraph is ordinary text.
        let is_index = self.current.in_index || self.fields.is_in_index();
        self.assembler.end(!is_index || self.assembler.has_text())?;
        if is_index { self.edge() } else { Ok(()) }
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
            // Only a cell makes an edge, so a table whose rows are all deleted splits nothing.
            "tbl" => {
                self.table_fonts.push(None);
                Scope::Table
            }
            "tr" => {
                self.assembler.places.begin_row();
                Scope::Row
            }
            "tc" => {
                self.edge()?;
                self.assembler.places.begin_cell();
                Scope::Cell
            }
            "tblPr" | "trPr" | "tcPr" | "sdtPr" => Scope::ContainerProperties,
            "altChunk" => {
                self.include(tag)?;
                return Ok(None);
            }
            "subDoc" => {
                self.assembler.omit(
                    "this is a master document, and its subdocuments are not read".to_owned(),
                    "name their files too",
                );
                return Ok(None);
            }
            "fldSimple" => {
                self.begin_field(tag.range.start)?;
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
            "del" | "moveFrom" | "rt" | "sectPr" | "tblGrid" | "tblPrEx" | "sdtEndPr" | "pPr"
            | "rPr" => return Ok(None),
            _ => Scope::Other,
        };
        Ok(Some(scope))
    }

    fn include(&mut self, tag: &Tag) -> Result<()> {
        self.leave_frame()?;
        let id = tag.attribute(Ns::Relationships, "id").unwrap_or_default();
        let Some(mut paragraphs) = self.chunks.read(&id)? else {
            let what = "it includes text in another format (w:altChunk), which is not read";
            self.assembler
                .omit(what.to_owned(), "open it in Word and save it, which converts that text");
            return self.assembler.edge();
        };
        self.assembler.include(&mut paragraphs)?;
        paragraphs.omissions().into_iter().for_each(|(what, hint)| self.assembler.omit(what, hint));
        Ok(())
    }

    /// Reads the properties of a table, a row, a cell or a content control, which can take it off the page.
    pub(super) fn start_in_container_properties(&mut self, tag: &Tag) -> Result<Option<Scope>> {
        match tag.name {
            "docPartObj" => return Ok(Some(Scope::ContainerProperties)),
            "del" | "cellDel" => {}
            // The page shows only the first of merged cells.
            "vMerge" | "hMerge" if !tag.has(Ns::Word, "val", "restart") => {}
            "tblStyle" => {
                let styles = &mut self.assembler.styles;
                let style = styles
                    .resolve(Family::Table, &tag.attribute(Ns::Word, "val").unwrap_or_default())?;
                self.table_fonts
                    .last_mut()
                    .into_iter()
                    .for_each(|font| *font = styles.look(style).font);
                return Ok(None);
            }
            "docPartGallery" if tag.has(Ns::Word, "val", "Table of Contents") => self.edge()?,
            _ => return Ok(None),
        }
        self.muted_within =
            self.open.iter().rposition(|scope| *scope != Scope::ContainerProperties);
        Ok(None)
    }

    pub(super) fn start_foreign(&mut self, tag: &Tag, parent: Scope) -> Result<Option<Scope>> {
        Ok(match (tag.ns, tag.name, parent) {
            (Ns::Compatibility, "AlternateContent", _) => Some(Scope::Alternatives(self.output)),
            // The first alternative that yields anything counts, so that a text box is read once.
            (Ns::Compatibility, _, Scope::Alternatives(before)) => {
                let in_run = self.open.iter().rev().nth(1) == Some(&Scope::Run);
                (self.output == before).then_some(if in_run { Scope::Run } else { Scope::Other })
            }
            (Ns::Math, "oMath", _) => {
                self.equation.start(tag)?;
                Some(Scope::Equation(tag.range.start))
            }
            (_, "OLEObject", _) => {
                self.assembler.embedded_object();
                None
            }
            _ => Some(Scope::Other),
        })
    }
}
