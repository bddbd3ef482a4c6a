//! Turns the events of content.xml, or of a flat file, into paragraphs.

mod inline;
mod structure;

use std::ops::Range;

use super::lists::{Lists, OpenList};
use super::{
    changes::Deletions,
    collapse,
    fields::Fields,
    prelude::{CONVENTIONS, Prelude},
};
use crate::format::reading::{Assembler, BodyHandler, Equation, Format, Origin, Reading, Styles};
use crate::xml::{Fragment, Handler, Ns, Step, Tag, is_space};
use crate::{Error, Limits, Result};

/// What the children of the current element are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mode {
    Prelude,
    Blocks,
    Inline,
    /// Within a drawing object, outside its text.
    Drawing,
    /// Within an embedded object of a flat file.
    Object,
    Note,
    Field,
    Comment,
    CommentText,
    TrackedChanges,
    /// Nothing here is on the page, but a deletion may start or end.
    Unseen,
}

/// What is to be done when an element ends.
#[derive(Debug, Clone, Copy)]
enum Closing {
    Nothing,
    Paragraph,
    /// Go back to this format.
    Span(Format),
    Field,
    Comment(usize),
    /// Close this many lists.
    Lists(usize),
    Edge,
    Row,
    Anchored,
    /// An equation that starts at this offset.
    Equation(usize),
    /// The one section that is asked for.
    Section,
}

/// The state of the innermost paragraph.
#[derive(Debug, Clone, Copy, Default)]
struct Inline {
    format: Format,
    after_space: bool,
    has_hidden_text: bool,
    is_hidden: bool,
    breaks_after: bool,
}

pub(super) struct Body {
    pub assembler: Assembler,
    prelude: Prelude,
    lists: Lists,
    fields: Fields,
    deletions: Deletions,
    mode: Mode,
    open: Vec<(Mode, Closing)>,
    inline: Inline,
    /// What each open frame or note has interrupted.
    suspended: Vec<(Inline, Vec<OpenList>)>,
    comment: String,
    limits: Limits,
    is_master: bool,
    has_body: bool,
    equation: Equation,
    /// The package, for its formulas.
    pub archive: Option<std::sync::Arc<crate::package::Archive>>,
    /// The one section that is asked for, until it is found.
    section: Option<String>,
}

type Entered = Option<(Mode, Closing)>;

impl Body {
    pub fn new(reading: Reading, limits: Limits, is_master: bool) -> Self {
        Self {
            assembler: Assembler::new(Styles::new(CONVENTIONS), reading, limits),
            prelude: Prelude::default(),
            lists: Lists::new(),
            fields: Fields::default(),
            deletions: Deletions::default(),
            mode: Mode::Prelude,
            open: Vec::new(),
            inline: Inline::default(),
            suspended: Vec::new(),
            comment: String::new(),
            limits,
            is_master,
            has_body: false,
            equation: Equation::default(),
            archive: None,
            section: None,
        }
    }

    pub fn read_only(&mut self, section: &str) {
        (self.section, self.assembler.is_muted) = (Some(section.to_owned()), true);
    }
}

impl BodyHandler for Body {
    fn assembler(&mut self) -> &mut Assembler {
        &mut self.assembler
    }

    fn finish(&mut self) -> Result<()> {
        if !self.has_body {
            return Err(Error::damaged("content.xml has no OpenDocument body"));
        }
        if let Some(section) = &self.section {
            let message = format!(
                "the master document links to the section \"{}\", which is not in it",
                crate::error::excerpt(section)
            );
            return Err(Error::new(
                crate::ErrorKind::NotFound,
                message,
                "correct the link in Writer, under Format, Sections",
            ));
        }
        if self.deletions.is_open() {
            return Err(Error::damaged("a tracked deletion starts and never ends"));
        }
        self.assembler.edge()
    }
}

impl Handler for Body {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        if self.equation.is_open() {
            return self.equation.start(tag);
        }
        if tag.ns == Ns::Text
            && matches!(tag.name, "change-start" | "change-end")
            && self.mode != Mode::TrackedChanges
        {
            self.deletions.mark(tag);
            return Ok(Step::Skip);
        }
        let unchanged = (self.mode, Closing::Nothing);
        let entered = match self.mode {
            Mode::Inline => self.start_inline(tag)?,
            Mode::Blocks => self.start_block(tag)?,
            Mode::Prelude if tag.depth == 2 && tag.is(Ns::Office, "body") => {
                self.prelude.flush(&mut self.assembler.styles);
                self.has_body = true;
                Some((Mode::Blocks, Closing::Nothing))
            }
            Mode::Prelude => (self.prelude.start(tag, &mut self.assembler.styles, &mut self.lists)
                == Step::Enter)
                .then_some(unchanged),
            Mode::Drawing => self.start_drawing(tag)?,
            Mode::Object if tag.name == "math" => {
                self.equation.start(tag)?;
                Some((Mode::Object, Closing::Equation(tag.range.start)))
            }
            Mode::Object => {
                self.assembler.embedded_object();
                None
            }
            Mode::Note => tag.name.ends_with("note-body").then(|| self.begin_anchored(true)),
            Mode::Comment | Mode::CommentText => self.start_in_comment(tag),
            Mode::TrackedChanges => {
                (self.deletions.declare(tag) == Step::Enter).then_some(unchanged)
            }
            Mode::Field => {
                let space = super::white_space(
                    tag.name,
                    tag.attribute(Ns::Text, "c").as_deref(),
                    self.limits,
                )?;
                self.text(&space.unwrap_or_default(), tag.range.start)?;
                (tag.ns == Ns::Text).then_some(unchanged)
            }
            Mode::Unseen => {
                // An index takes up pages too.
                if let Some(pages) =
                    self.assembler.pages().filter(|_| tag.name == "soft-page-break")
                {
                    pages.soft_break();
                }
                Some(unchanged)
            }
        };
        let Some((mode, closing)) = entered else { return Ok(Step::Skip) };
        self.open.push((std::mem::replace(&mut self.mode, mode), closing));
        Ok(Step::Enter)
    }

    fn end(&mut self, range: Range<usize>) -> Result<()> {
        if self.equation.is_open() {
            self.equation.end(range)?;
            if self.equation.is_open() {
                return Ok(());
            }
        }
        let Some((mode, closing)) = self.open.pop() else { return Ok(()) };
        self.mode = mode;
        match closing {
            Closing::Nothing => {}
            Closing::Span(format) => self.inline.format = format,
            Closing::Paragraph => self.end_paragraph()?,
            Closing::Field => {
                let field = self.fields.end();
                if field.shown {
                    self.push(&field.text, Origin::computed(field.offset))?;
                }
            }
            Closing::Comment(offset) => {
                self.assembler.comment(std::mem::take(&mut self.comment), offset)
            }
            Closing::Lists(count) => {
                self.lists.open.truncate(self.lists.open.len().saturating_sub(count))
            }
            Closing::Edge => self.edge()?,
            Closing::Row => self.assembler.places.end_row(),
            Closing::Equation(offset) => self.end_equation(offset)?,
            Closing::Section => self.assembler.is_muted = true,
            Closing::Anchored => {
                self.assembler.leave()?;
                (self.inline, self.lists.open) = self.suspended.pop().unwrap_or_default();
            }
        }
        Ok(())
    }

    fn deferred(&mut self, content: Fragment) -> Result<()> {
        if self.mode == Mode::Prelude {
            self.prelude.defer(content, &mut self.lists);
        }
        Ok(())
    }

    fn text(&mut self, text: &str, offset: usize) -> Result<()> {
        match self.mode {
            Mode::Inline if self.assembler.is_wanted() || !self.assembler.has_text() => {
                let text = collapse(text, &mut self.inline.after_space);
                self.push(&text, Origin::typed(offset))
            }
            Mode::Inline => {
                self.inline.after_space = text.ends_with(is_space);
                self.push(text, Origin::typed(offset))
            }
            Mode::Object => self.equation.text(text, offset),
            Mode::Field => {
                self.fields.current.text.push_str(text);
                self.assembler.check_room(self.fields.current.text.len())
            }
            Mode::CommentText => {
                self.comment.push_str(text);
                self.assembler.charge(text.len())
            }
            _ => Ok(()),
        }
    }
}
