//! Turns the events of the main part, and of the notes, into paragraphs.

use std::ops::Range;

use foldhash::HashMap;

use super::{fields::Fields, numbering::Numbering, properties::Properties, styles::UnreadStyles};
use crate::reading::{Assembler, BodyHandler, Family, Format, Look, Origin};
use crate::xml::{Handler, Ns, Step, Stream, Tag, is_space};
use crate::{Error, Paragraph, Result};

/// The element that the reader is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scope {
    Other,
    Paragraph,
    ParagraphProperties,
    MarkProperties,
    Run,
    RunProperties,
    Text {
        offset: usize,
        preserve: bool,
        computed: bool,
    },
    Instruction,
    SimpleField(usize),
    /// A table or a cell.
    Edge,
    ContainerProperties,
    TextBox,
    Note,
    /// Alternatives, with the amount of output that there was before them.
    Alternatives(usize),
}

/// The state of the innermost paragraph element.
#[derive(Default)]
struct Current {
    /// Its offset, until its properties have been read and it has begun.
    pending: Option<usize>,
    properties: Properties,
    mark: Properties,
    /// Its style's look.
    look: Look,
    format: Format,
    /// Its mark is deleted or hidden, so the next paragraph continues it.
    joins_next: bool,
    /// The mark before it is deleted. A paragraph that is joined in any other way keeps its style.
    follows_deleted_mark: bool,
    in_index: bool,
    /// The offset of a page break that ends a line if more text follows.
    page_break: Option<usize>,
}

pub(super) struct Body {
    pub assembler: Assembler,
    unread_styles: UnreadStyles,
    numbering: Numbering,
    fields: Fields,
    /// Read when a wanted paragraph first refers to one.
    comments_part: Option<Stream>,
    comments: HashMap<String, String>,
    /// By whether they are endnotes, and by id.
    notes: HashMap<(bool, String), Vec<Paragraph>>,
    note: (bool, String),
    open: Vec<Scope>,
    /// Nothing counts until the element at this depth ends.
    muted_within: Option<usize>,
    current: Current,
    suspended: Vec<Current>,
    run: Properties,
    text: String,
    preserve_by_default: bool,
    /// Grows with each piece of text and each paragraph.
    output: usize,
    has_body: bool,
}

impl Body {
    pub fn new(
        assembler: Assembler,
        unread_styles: UnreadStyles,
        numbering: Numbering,
        comments_part: Option<Stream>,
    ) -> Self {
        Self {
            assembler,
            unread_styles,
            numbering,
            fields: Fields::default(),
            comments_part,
            comments: HashMap::default(),
            notes: HashMap::default(),
            note: Default::default(),
            open: Vec::new(),
            muted_within: None,
            current: Current::default(),
            suspended: Vec::new(),
            run: Properties::default(),
            text: String::new(),
            preserve_by_default: false,
            output: 0,
            has_body: false,
        }
    }

    #[inline]
    fn begin_if_pending(&mut self) -> Result<()> {
        self.current.pending.take().map_or(Ok(()), |offset| self.begin_paragraph(offset))
    }

    /// Starts the paragraph, now that its properties are known.
    fn begin_paragraph(&mut self, offset: usize) -> Result<()> {
        let current = &mut self.current;
        if let Some(id) = &current.properties.style {
            self.unread_styles.read(id, &mut self.assembler.styles)?;
        }
        let style = self.assembler.styles.paragraph_style(current.properties.style.as_deref());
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

    fn end_paragraph(&mut self) -> Result<()> {
        self.begin_if_pending()?;
        if self.current.joins_next || self.fields.is_in_instruction() {
            return Ok(());
        }
        // What follows an index in its last paragraph is ordinary text.
        let is_index = self.current.in_index || self.fields.is_in_index();
        self.assembler.end(!is_index || self.assembler.has_text())?;
        if is_index { self.assembler.edge() } else { Ok(()) }
    }

    /// Applies the cascade: defaults, paragraph style, character style, direct formatting.
    fn format_of(&mut self, run: &Properties) -> Result<Format> {
        let styles = &mut self.assembler.styles;
        run.style.iter().try_for_each(|id| self.unread_styles.read(id, styles))?;
        let style = run.style.as_ref().map(|id| styles.resolve(Family::Character, id));
        let (font, hidden) =
            style.map_or((None, None), |id| (styles.look(id).font, styles.look(id).hidden));
        // ECMA-376 part 1, 17.7.3: in styles, `w:vanish` toggles.
        let hidden_by_styles = (self.current.look.hidden == Some(true)) != (hidden == Some(true));
        Ok(Format {
            style,
            font: run.look.font.or(font).or(self.current.look.font),
            hidden: run.look.hidden.unwrap_or(hidden_by_styles),
        })
    }

    fn push(&mut self, text: &str, mut origin: Origin) -> Result<()> {
        if self.fields.depth() > 0 {
            if self.fields.is_in_instruction() || self.fields.is_in_index() {
                return Ok(());
            }
            self.fields.note_result(text);
            origin.computed |= self.fields.is_computed();
        }
        if self.current.format.hidden || text.is_empty() {
            return Ok(());
        }
        self.output += 1;
        if let Some(offset) = self.current.page_break.take().filter(|_| text != "\n") {
            self.assembler.push("\n", self.current.format, Origin::typed(offset))?;
        }
        self.assembler.push(text, self.current.format, origin)
    }

    fn end_text(&mut self, origin: Origin, preserve: bool) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.text);
        if memchr::memchr2(b'\n', b'\r', buffer.as_bytes()).is_some() {
            buffer = buffer.replace("\r\n", " ").replace(['\n', '\r'], " ");
        }
        self.push(if preserve { &buffer } else { buffer.trim_matches(is_space) }, origin)?;
        buffer.clear();
        self.text = buffer;
        Ok(())
    }

    fn end_field(&mut self, offset: usize) -> Result<()> {
        self.fields.end().map_or(Ok(()), |text| self.push(&text, Origin::computed(offset)))
    }

    fn begin_field(&mut self) -> Result<()> {
        self.fields.begin();
        self.assembler.check_nesting(self.fields.depth(), "fields")
    }

    fn start_in_run(&mut self, tag: &Tag) -> Result<Option<Scope>> {
        let offset = tag.range.start;
        let origin = Origin::typed(offset);
        match tag.name {
            "t" => {
                let preserve = tag
                    .attribute(Ns::Xml, "space")
                    .map_or(self.preserve_by_default, |space| space == "preserve");
                return Ok(Some(Scope::Text { offset, preserve, computed: false }));
            }
            "rPr" => {
                self.run = Properties::default();
                return Ok(Some(Scope::RunProperties));
            }
            "instrText" => return Ok(Some(Scope::Instruction)),
            "tab" | "ptab" => self.push("\t", origin)?,
            "br" if matches!(
                tag.attribute(Ns::Word, "type").as_deref(),
                Some("page" | "column")
            ) =>
            {
                self.current.page_break = Some(offset).filter(|_| self.assembler.is_mid_line());
            }
            "br" | "cr" => self.push("\n", origin)?,
            "noBreakHyphen" => self.push("\u{2011}", origin)?,
            "softHyphen" => self.push("\u{AD}", origin)?,
            "sym" => self.symbol(tag)?,
            "fldChar" => match tag.attribute(Ns::Word, "fldCharType").as_deref() {
                Some("begin") => self.begin_field()?,
                Some("separate") => self.fields.separate(),
                _ => self.end_field(offset)?,
            },
            "commentReference" if self.assembler.is_wanted() => self.comment(tag)?,
            "footnoteReference" | "endnoteReference" if !self.current.format.hidden => {
                let key =
                    (tag.name.starts_with("end"), tag.string(Ns::Word, "id").unwrap_or_default());
                self.assembler.attach(self.notes.remove(&key).unwrap_or_default());
            }
            "drawing" | "pict" | "object" | "ruby" if !self.current.format.hidden => {
                return Ok(Some(Scope::Other));
            }
            _ => {}
        }
        Ok(None)
    }

    fn symbol(&mut self, tag: &Tag) -> Result<()> {
        let code =
            tag.attribute(Ns::Word, "char").and_then(|code| u32::from_str_radix(&code, 16).ok());
        let Some(character) =
            code.and_then(char::from_u32).filter(|character| !character.is_control())
        else {
            return Ok(());
        };
        let format = self.current.format;
        self.current.format.font =
            tag.attribute(Ns::Word, "font").map(|name| self.assembler.styles.font_id(&name));
        self.push(character.encode_utf8(&mut [0; 4]), Origin::typed(tag.range.start))?;
        self.current.format = format;
        Ok(())
    }

    fn comment(&mut self, tag: &Tag) -> Result<()> {
        if let Some(part) = self.comments_part.take() {
            let id = |tag: &Tag| tag.is(Ns::Word, "comment").then(|| tag.string(Ns::Word, "id"))?;
            self.comments.extend(part.texts(id, |_| false)?);
        }
        if let Some(text) = tag.attribute(Ns::Word, "id").and_then(|id| self.comments.remove(&*id))
        {
            self.assembler.comment(text, tag.range.start);
        }
        Ok(())
    }

    fn start_structure(&mut self, tag: &Tag) -> Result<Option<Scope>> {
        let scope = match tag.name {
            "r" => {
                self.current.format = self.format_of(&Properties::default())?;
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
                self.current.format = self.format_of(&Properties::default())?;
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
    fn start_in_container_properties(&mut self, tag: &Tag) -> Result<Option<Scope>> {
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

    fn start_foreign(&mut self, tag: &Tag, parent: Scope) -> Option<Scope> {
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

impl BodyHandler for Body {
    fn assembler(&mut self) -> &mut Assembler {
        &mut self.assembler
    }

    fn finish(&mut self) -> Result<()> {
        if !self.has_body {
            return Err(Error::damaged(format_args!("{} has no Word body", self.assembler.part)));
        }
        if self.fields.is_in_instruction() || self.fields.is_in_index() {
            return Err(Error::damaged("a field starts and never ends"));
        }
        self.assembler.edge()
    }
}

impl Handler for Body {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        if self.muted_within.is_some() {
            return Ok(Step::Skip);
        }
        let Some(&parent) = self.open.last() else {
            if tag.ns != Ns::Word {
                return Err(Error::not_text(if tag.name == "workbook" {
                    "spreadsheet"
                } else {
                    tag.name
                }));
            }
            self.preserve_by_default = tag.has(Ns::Xml, "space", "preserve");
            self.open.push(Scope::Other);
            return Ok(Step::Enter);
        };
        let needs_format = parent == Scope::RunProperties && self.assembler.needs_format();
        let styles = &mut self.assembler.styles;
        let nested = |step| (step == Step::Enter).then_some(parent);
        let scope = match parent {
            Scope::RunProperties if !needs_format && tag.name != "vanish" => None,
            Scope::RunProperties => nested(self.run.read(tag, styles)),
            Scope::ParagraphProperties if tag.is(Ns::Word, "rPr") => Some(Scope::MarkProperties),
            Scope::ParagraphProperties => nested(self.current.properties.read(tag, styles)),
            Scope::MarkProperties => nested(self.current.mark.read(tag, styles)),
            Scope::ContainerProperties => self.start_in_container_properties(tag)?,
            Scope::Paragraph if tag.is(Ns::Word, "pPr") => Some(Scope::ParagraphProperties),
            Scope::Text { .. } | Scope::Instruction => None,
            _ => {
                self.begin_if_pending()?;
                match (tag.ns, parent) {
                    (Ns::Word, Scope::Run) => self.start_in_run(tag)?,
                    (Ns::Word, _) => self.start_structure(tag)?,
                    _ => self.start_foreign(tag, parent),
                }
            }
        };
        self.open.extend(scope);
        Ok(if scope.is_some() { Step::Enter } else { Step::Skip })
    }

    fn end(&mut self, _: Range<usize>) -> Result<()> {
        let Some(scope) = self.open.pop() else { return Ok(()) };
        self.muted_within = self.muted_within.filter(|&depth| depth < self.open.len());
        match scope {
            Scope::Text { offset, preserve, computed } => {
                self.end_text(Origin { offset, computed }, preserve)?
            }
            Scope::RunProperties => {
                let run = std::mem::take(&mut self.run);
                self.current.format = self.format_of(&run)?;
            }
            Scope::Paragraph => self.end_paragraph()?,
            Scope::SimpleField(offset) => self.end_field(offset)?,
            Scope::Edge => self.assembler.edge()?,
            Scope::TextBox => {
                self.assembler.leave()?;
                self.current = self.suspended.pop().unwrap_or_default();
            }
            Scope::Note => {
                self.assembler.leave()?;
                let paragraphs = std::iter::from_fn(|| self.assembler.pop()).collect();
                self.notes.insert(std::mem::take(&mut self.note), paragraphs);
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str, _: usize) -> Result<()> {
        match self.open.last() {
            Some(Scope::Text { .. }) => {
                self.text.push_str(text);
                self.assembler.check_room(self.text.len())?;
            }
            Some(Scope::Instruction) => self.fields.instruct(text),
            _ => {}
        }
        Ok(())
    }
}
