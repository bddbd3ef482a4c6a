//! What is in a paragraph: text, spans, fields, comments and anchored objects.

use std::sync::Arc;

use super::{Body, Closing, Entered, Mode};
use crate::Result;
use crate::format::odf::{CONTENT, is_silent, is_wrapper, space_count};
use crate::format::reading::{Family, Format, Origin, Places};
use crate::package::Archive;
use crate::xml::{Ns, Step, Stream, Tag};

impl Body {
    pub(super) fn start_inline(&mut self, tag: &Tag) -> Result<Entered> {
        let origin = Origin::typed(tag.range.start);
        match (tag.ns, tag.name) {
            (Ns::Text, "span") => return Ok(Some((Mode::Inline, self.begin_span(tag)?))),
            (Ns::Text, "s") => self.spaces(tag)?,
            (Ns::Text, "tab" | "tab-stop") => self.push("\t", origin)?,
            (Ns::Text, "line-break") => self.push("\n", origin)?,
            (Ns::Text, name) if is_wrapper(name) => {
                return Ok(Some((Mode::Inline, Closing::Nothing)));
            }
            (Ns::Text, "soft-page-break") => {
                self.assembler.pages().into_iter().for_each(Places::soft_break);
                return Ok(None);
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
            (Ns::Office, "annotation") if self.assembler.may_be_wanted() && !is_deleted => {
                Some((Mode::Comment, Closing::Comment(tag.range.start)))
            }
            (Ns::Office, _) | (Ns::Text, "script") => None,
            (Ns::Text | Ns::Draw, _) if is_deleted => Some((Mode::Unseen, Closing::Nothing)),
            (Ns::Text, "hidden-text") => {
                if self.assembler.may_be_wanted() {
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
            (Ns::Draw, _) => self.start_drawing(tag)?,
            (Ns::Text, _) => {
                self.fields.begin(tag, &self.lists);
                Some((Mode::Field, Closing::Field))
            }
            // ODF 1.3 part 3, 3.17: the text of a foreign element in a paragraph counts.
            _ => Some((Mode::Inline, Closing::Nothing)),
        })
    }

    fn begin_span(&mut self, tag: &Tag) -> Result<Closing> {
        if !self.assembler.needs_format() {
            return Ok(Closing::Nothing);
        }
        let outer = self.inline.format;
        if let Some(name) = tag.attribute(Ns::Text, "style-name") {
            let styles = &mut self.assembler.styles;
            let id = styles.resolve(Family::Character, &name)?;
            let style = styles.named(id).map(|_| id).or(outer.style);
            self.inline.format = Format { style, ..styles.look(id).format_over(outer) };
        }
        Ok(Closing::Span(outer))
    }

    pub(super) fn start_drawing(&mut self, tag: &Tag) -> Result<Entered> {
        Ok(match (tag.ns, tag.name) {
            (Ns::Draw, "frame" | "a" | "g") => Some((Mode::Drawing, Closing::Nothing)),
            (Ns::Draw, "object") => self.start_embedded(tag)?,
            (Ns::Draw, "object-ole") => {
                self.assembler.embedded_object();
                None
            }
            (Ns::Draw, "image" | "plugin" | "applet" | "image-map" | "enhanced-geometry") => None,
            (Ns::Draw, _) => Some(self.begin_anchored(false)),
            _ => None,
        })
    }

    /// An object is a member of the package, or in a flat file the content of its element.
    fn start_embedded(&mut self, tag: &Tag) -> Result<Entered> {
        let Some(folder) = tag.attribute(Ns::Xlink, "href") else {
            return Ok(Some((Mode::Object, Closing::Nothing)));
        };
        let member = format!(
            "{}/{CONTENT}",
            folder.trim_start_matches(['#', '.', '/']).trim_end_matches('/')
        );
        // A formula is small, and one can be shown many times.
        let is_small = |archive: &&Arc<Archive>| {
            archive.find(&member).is_some_and(|index| archive.size(index) < 256 << 10)
        };
        let archive = self.archive.as_ref().filter(is_small);
        let (mut is_formula, open) =
            (false, |archive: &Arc<Archive>| Stream::of_member(archive, &member).ok().flatten());
        // An object that cannot be read is an object like any other.
        let _ = archive.and_then(open).map(|stream| {
            stream.each_tag(|tag| {
                is_formula = tag.name == "math";
                Step::Stop
            })
        });
        match archive
            .filter(|_| is_formula)
            .and_then(open)
            .map(|stream| stream.run(&mut self.equation))
        {
            Some(Ok(())) => self.end_equation(tag.range.start)?,
            _ => {
                self.equation.take();
                self.assembler.embedded_object();
            }
        }
        Ok(None)
    }

    pub(super) fn end_equation(&mut self, offset: usize) -> Result<()> {
        let text = self.equation.take();
        if text.is_none() {
            self.assembler.unread("a very long equation".to_owned());
        }
        self.push(&text.unwrap_or_default(), Origin::computed(offset))
    }

    pub(super) fn begin_anchored(&mut self, is_note: bool) -> (Mode, Closing) {
        self.assembler.enter(is_note);
        self.suspended.push((self.inline, std::mem::take(&mut self.lists.open)));
        (Mode::Blocks, Closing::Anchored)
    }

    fn spaces(&mut self, tag: &Tag) -> Result<()> {
        const SPACES: &str = "                                                                ";
        let mut count = space_count(tag.attribute(Ns::Text, "c").as_deref(), self.limits)?;
        while count > 0 {
            let spaces = &SPACES[..count.min(SPACES.len())];
            self.push(spaces, Origin::typed(tag.range.start))?;
            count -= spaces.len();
        }
        Ok(())
    }

    pub(super) fn push(&mut self, text: &str, origin: Origin) -> Result<()> {
        if self.deletions.is_open() {
            return Ok(());
        }
        if self.inline.format.hidden {
            self.inline.has_hidden_text |= !text.is_empty();
            return Ok(());
        }
        self.assembler.push(text, self.inline.format, origin)
    }

    pub(super) fn start_in_comment(&mut self, tag: &Tag) -> Entered {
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
