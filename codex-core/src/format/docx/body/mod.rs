//! Turns the events of the main part, and of the notes, into paragraphs.

mod run;
mod structure;

use std::ops::Range;

use foldhash::HashMap;

use super::{fields::Fields, numbering::Numbering, properties::Properties};
use crate::format::reading::{Assembler, BodyHandler, Format, Look, Origin};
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
    preserve_by_default: bool,
    /// Grows with each piece of text and each paragraph.
    output: usize,
    has_body: bool,
}

impl Body {
    pub fn new(assembler: Assembler, numbering: Numbering, comments_part: Option<Stream>) -> Self {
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
            preserve_by_default: false,
            output: 0,
            has_body: false,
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
            Scope::Run if tag.is(Ns::Word, "rPr") => Some(Scope::RunProperties),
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
