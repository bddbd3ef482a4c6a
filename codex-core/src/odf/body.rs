//! Turns the events of content.xml, or of a flat file, into paragraphs.

use std::ops::Range;

use super::lists::{Lists, OpenList};
use super::{
    changes::Deletions, collapse, decode_name, fields::Fields, is_silent, prelude::Prelude,
    section_link,
};
use crate::reading::{Assembler, BodyHandler, Family, Format, Origin, Reading, Styles};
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
    Anchored,
}

/// The state of the innermost paragraph.
#[derive(Debug, Clone, Copy, Default)]
struct Inline {
    format: Format,
    after_space: bool,
    has_hidden_text: bool,
    is_hidden: bool,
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
}

type Entered = Option<(Mode, Closing)>;

impl Body {
    pub fn new(reading: Reading, limits: Limits, is_master: bool) -> Self {
        Self {
            assembler: Assembler::new(Styles::new("Standard", decode_name), reading, limits),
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
        }
    }

    fn start_block(&mut self, tag: &Tag) -> Result<Entered> {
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
                (Mode::Blocks, Closing::Edge)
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
            (Ns::Draw, _) => return Ok(self.start_drawing(tag)),
            _ => (Mode::Blocks, Closing::Nothing),
        };
        Ok(Some(entered))
    }

    fn edge(&mut self) -> Result<()> {
        // A table that is deleted as a whole separates nothing.
        if self.deletions.is_open() { Ok(()) } else { self.assembler.edge() }
    }

    fn begin_paragraph(&mut self, tag: &Tag) -> Result<()> {
        let style =
            self.assembler.styles.paragraph_style(tag.attribute(Ns::Text, "style-name").as_deref());
        let level = (tag.name == "h").then(|| {
            tag.number(Ns::Text, "outline-level")
                .or_else(|| tag.number(Ns::Text, "level"))
                .unwrap_or(1)
        });
        let continues_text = self.assembler.has_text();
        self.assembler.begin(style, level, false, tag.range.start);
        let look = self.assembler.styles.look(style);
        let format = Format { style: None, font: look.font, hidden: look.hidden == Some(true) };
        self.inline =
            Inline { format, after_space: true, has_hidden_text: format.hidden, is_hidden: false };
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

    fn end_paragraph(&mut self) -> Result<()> {
        if self.deletions.is_open() {
            return Ok(());
        }
        // Writer closes the gap of a paragraph whose text is all hidden.
        let all_hidden = self.inline.has_hidden_text && !self.assembler.has_text();
        self.assembler.end(!all_hidden && !self.inline.is_hidden)
    }

    fn start_inline(&mut self, tag: &Tag) -> Result<Entered> {
        let origin = Origin::typed(tag.range.start);
        match (tag.ns, tag.name) {
            (Ns::Text, "span") => return Ok(Some((Mode::Inline, self.begin_span(tag)))),
            (Ns::Text, "s") => self.spaces(tag)?,
            (Ns::Text, "tab" | "tab-stop") => self.push("\t", origin)?,
            (Ns::Text, "line-break") => self.push("\n", origin)?,
            (Ns::Text, "a" | "meta" | "meta-field" | "ruby" | "ruby-base") => {
                return Ok(Some((Mode::Inline, Closing::Nothing)));
            }
            (Ns::Text, name) if is_silent(name) => return Ok(None),
            _ => {
                let entered = self.start_object(tag)?;
                self.inline.after_space &= matches!(entered, Some((Mode::Inline, _)));
                return Ok(entered);
            }
        }
        self.inline.after_space = false;
        Ok(None)
    }

    /// Starts a field, a note, a comment or a drawing.
    fn start_object(&mut self, tag: &Tag) -> Result<Entered> {
        let is_deleted = self.deletions.is_open();
        Ok(match (tag.ns, tag.name) {
            (Ns::Office, "annotation") if self.assembler.is_wanted() && !is_deleted => {
                Some((Mode::Comment, Closing::Comment(tag.range.start)))
            }
            (Ns::Office, _) | (Ns::Text, "script") => None,
            (Ns::Text | Ns::Draw, _) if is_deleted => Some((Mode::Unseen, Closing::Nothing)),
            (Ns::Text, "hidden-text") => {
                if self.assembler.is_wanted() {
                    self.assembler.hidden_field(
                        tag.string(Ns::Text, "string-value").unwrap_or_default(),
                        tag.range.start,
                    )?;
                }
                None
            }
            (Ns::Text, "hidden-paragraph") => {
                self.inline.is_hidden |= tag.has(Ns::Text, "is-hidden", "true");
                None
            }
            (Ns::Text, "note" | "footnote" | "endnote") | (Ns::Draw, _)
                if self.inline.format.hidden =>
            {
                Some((Mode::Unseen, Closing::Nothing))
            }
            (Ns::Text, "note" | "footnote" | "endnote") => Some((Mode::Note, Closing::Nothing)),
            (Ns::Draw, _) => self.start_drawing(tag),
            (Ns::Text, _) => {
                self.fields.begin(tag, &self.lists);
                Some((Mode::Field, Closing::Field))
            }
            // ODF 1.3 part 3, 3.17: the text of a foreign element in a paragraph counts.
            _ => Some((Mode::Inline, Closing::Nothing)),
        })
    }

    fn begin_span(&mut self, tag: &Tag) -> Closing {
        if !self.assembler.needs_format() {
            return Closing::Nothing;
        }
        let outer = self.inline.format;
        if let Some(name) = tag.attribute(Ns::Text, "style-name") {
            let styles = &mut self.assembler.styles;
            let id = styles.resolve(Family::Character, &name);
            self.inline.format = Format {
                style: styles.named(id).map(|_| id).or(outer.style),
                font: styles.look(id).font.or(outer.font),
                hidden: styles.look(id).hidden.unwrap_or(outer.hidden),
            };
        }
        Closing::Span(outer)
    }

    fn start_drawing(&mut self, tag: &Tag) -> Entered {
        match (tag.ns, tag.name) {
            (Ns::Draw, "frame" | "a" | "g") => Some((Mode::Drawing, Closing::Nothing)),
            (
                Ns::Draw,
                "image" | "object" | "object-ole" | "plugin" | "applet" | "image-map"
                | "enhanced-geometry",
            ) => None,
            (Ns::Draw, _) => Some(self.begin_anchored(false)),
            _ => None,
        }
    }

    fn begin_anchored(&mut self, is_note: bool) -> (Mode, Closing) {
        self.assembler.enter(is_note);
        self.suspended.push((self.inline, std::mem::take(&mut self.lists.open)));
        (Mode::Blocks, Closing::Anchored)
    }

    fn spaces(&mut self, tag: &Tag) -> Result<()> {
        const SPACES: &str = "                                                                ";
        let mut count = super::space_count(tag.attribute(Ns::Text, "c").as_deref(), self.limits)?;
        while count > 0 {
            let spaces = &SPACES[..count.min(SPACES.len())];
            self.push(spaces, Origin::typed(tag.range.start))?;
            count -= spaces.len();
        }
        Ok(())
    }

    fn push(&mut self, text: &str, origin: Origin) -> Result<()> {
        if self.deletions.is_open() {
            return Ok(());
        }
        if self.inline.format.hidden {
            self.inline.has_hidden_text |= !text.is_empty();
            return Ok(());
        }
        self.assembler.push(text, self.inline.format, origin)
    }

    fn start_in_comment(&mut self, tag: &Tag) -> Entered {
        match (tag.ns, tag.name) {
            (Ns::Text, "p" | "line-break") if !self.comment.is_empty() => self.comment.push('\n'),
            (Ns::Text, "s" | "tab") => self.comment.push(' '),
            (Ns::Text, "list" | "list-item") => return Some((Mode::Comment, Closing::Nothing)),
            (Ns::Text, "p" | "span" | "a") => {}
            _ => return None,
        }
        Some((Mode::CommentText, Closing::Nothing))
    }
}

fn is_hidden_section(tag: &Tag) -> bool {
    match tag.attribute(Ns::Text, "display").as_deref() {
        Some("condition") => tag.has(Ns::Text, "is-hidden", "true"),
        display => display == Some("none"),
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
        if self.deletions.is_open() {
            return Err(Error::damaged("a tracked deletion starts and never ends"));
        }
        self.assembler.edge()
    }
}

impl Handler for Body {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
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
            Mode::Drawing => self.start_drawing(tag),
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
            Mode::Unseen => Some(unchanged),
        };
        let Some((mode, closing)) = entered else { return Ok(Step::Skip) };
        self.open.push((std::mem::replace(&mut self.mode, mode), closing));
        Ok(Step::Enter)
    }

    fn end(&mut self, _: Range<usize>) -> Result<()> {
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
            Closing::Anchored => {
                self.assembler.leave()?;
                (self.inline, self.lists.open) = self.suspended.pop().unwrap_or_default();
            }
        }
        Ok(())
    }

    fn deferred(&mut self, content: Fragment) -> Result<()> {
        if self.mode == Mode::Prelude {
            self.lists.defer_levels(content);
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
