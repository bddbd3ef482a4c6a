//! Turns the events of the main part, and of the notes, into paragraphs.

mod run;
mod structure;

use std::ops::Range;

use foldhash::HashMap;

use super::{
    chunks::Chunks, fields::Fields, numbering::Numbering, properties::Properties,
    unended_fields::UnendedFields,
};
use crate::format::reading::{Assembler, BodyHandler, Equation, FontId, Format, Look, Origin};
use crate::xml::{Handler, Ns, Step, Stream, Tag};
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
    },
    Instruction,
    SimpleField(usize),
    Table,
    Row,
    Cell,
    /// The data of a form field.
    FormData,
    /// An equation that starts at this offset.
    Equation(usize),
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
    /// The style and the level of a heading, whose text a field may repeat.
    heading: Option<(crate::Style, u8)>,
    /// The offset of a page break that ends a line if more text follows.
    page_break: Option<usize>,
}

pub(super) struct Body {
    pub assembler: Assembler,
    numbering: Numbering,
    fields: Fields,
    /// Read when a paragraph that may be wanted first refers to one.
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
    /// Each `xml:space` in effect: the depth of its element, and whether it preserves.
    spaces: Vec<(usize, bool)>,
    /// For each open table, the font of its style.
    table_fonts: Vec<Option<FontId>>,
    /// The place of the frame that the last paragraph was set in, and the depth of that paragraph.
    frame: Option<(u32, usize)>,
    equation: Equation,
    unended: UnendedFields,
    chunks: Chunks,
    /// Grows with each piece of text and each paragraph.
    output: usize,
    has_body: bool,
}

impl Body {
    pub fn new(
        assembler: Assembler,
        numbering: Numbering,
        comments_part: Option<Stream>,
        chunks: Chunks,
    ) -> Self {
        Self {
            assembler,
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
            spaces: Vec::new(),
            table_fonts: Vec::new(),
            frame: None,
            equation: Equation::default(),
            unended: UnendedFields::new(&chunks.archive),
            chunks,
            output: 0,
            has_body: false,
        }
    }
}

impl Body {
    /// Call it for an element that is about to be opened.
    #[inline]
    fn note_space(&mut self, tag: &Tag) {
        if let Some(space) =
            tag.may_have("space").then(|| tag.attribute(Ns::Xml, "space")).flatten()
        {
            self.spaces.push((self.open.len(), space == "preserve"));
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
        self.leave_frame()?;
        self.assembler.edge()
    }
}

impl Handler for Body {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        if self.muted_within.is_some() {
            return Ok(Step::Skip);
        }
        if self.equation.is_open() {
            return self.equation.start(tag);
        }
        let Some(&parent) = self.open.last() else {
            if tag.ns != Ns::Word {
                return Err(Error::not_text(if tag.name == "workbook" {
                    "spreadsheet"
                } else {
                    tag.name
                }));
            }
            self.note_space(tag);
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
            Scope::Run if tag.is(Ns::Word, "rPr") => Some(Scope::RunProperties),
            Scope::FormData => {
                self.fields.form_data(tag.name, tag.string(Ns::Word, "val"));
                Some(Scope::FormData)
            }
            Scope::Text { .. } | Scope::Instruction => None,
            _ => {
                self.begin_if_pending()?;
                let scope = match (tag.ns, parent) {
                    (Ns::Word, Scope::Run) => self.start_in_run(tag)?,
                    (Ns::Word, _) => self.start_structure(tag)?,
                    _ => self.start_foreign(tag, parent)?,
                };
                if !matches!(scope, None | Some(Scope::Text { .. })) {
                    self.note_space(tag);
                }
                scope
            }
        };
        self.open.extend(scope);
        Ok(if scope.is_some() { Step::Enter } else { Step::Skip })
    }

    fn end(&mut self, range: Range<usize>) -> Result<()> {
        if self.equation.is_open() {
            self.equation.end(range)?;
            if self.equation.is_open() {
                return Ok(());
            }
        }
        let Some(scope) = self.open.pop() else { return Ok(()) };
        self.spaces.pop_if(|(depth, _)| *depth == self.open.len());
        self.muted_within = self.muted_within.filter(|&depth| depth < self.open.len());
        match scope {
            Scope::Text { offset, preserve } => self.end_text(Origin::typed(offset), preserve)?,
            Scope::RunProperties => {
                let run = std::mem::take(&mut self.run);
                self.current.format = self.format_of(&run)?;
            }
            Scope::Paragraph => self.end_paragraph()?,
            Scope::SimpleField(offset) => self.end_field(offset)?,
            Scope::Equation(offset) => self.end_equation(offset)?,
            Scope::Table => drop(self.table_fonts.pop()),
            Scope::Row => self.assembler.places.end_row(),
            Scope::Cell => self.edge()?,
            Scope::TextBox => {
                self.leave_frame()?;
                self.assembler.leave()?;
                self.current = self.suspended.pop().unwrap_or_default();
            }
            Scope::Note => {
                self.leave_frame()?;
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
            Some(Scope::Equation(_)) => self.equation.text(text, 0)?,
            Some(Scope::Instruction) => self.fields.instruct(text),
            _ => {}
        }
        Ok(())
    }
}
