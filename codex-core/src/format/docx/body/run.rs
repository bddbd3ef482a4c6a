//! What is in a run: text, breaks, fields and references.

use super::{Body, Scope};
use crate::Result;
use crate::format::docx::{instruction::Shown, properties::Properties};
use crate::format::reading::{Family, Format, Origin, Places};
use crate::xml::{Ns, Tag, is_space};

impl Body {
    /// The format of a run that has no properties.
    pub(super) fn plain_format(&self) -> Format {
        self.current.look.format_over(Format::default())
    }

    /// Applies the cascade: defaults, paragraph style, character style, direct formatting.
    pub(super) fn format_of(&mut self, run: &Properties) -> Result<Format> {
        let styles = &mut self.assembler.styles;

        let style =
            run.style.as_ref().map(|id| styles.resolve(Family::Character, id)).transpose()?;
        let plain = self.current.look.format_over(Format::default());
        let mut styled = Format { style, ..plain };
        if let Some(look) = style.map(|id| styles.look(id)) {
            // ECMA-376 part 1, 17.7.3: in styles, `w:vanish` and `w:caps` toggle.
            let (hidden, caps) = (
                plain.hidden != (look.hidden == Some(true)),
                plain.caps != (look.caps == Some(true)),
            );
            styled = Format { hidden, caps, ..look.format_over(styled) };
        }
        Ok(run.look.format_over(styled))
    }

    pub(super) fn push(&mut self, text: &str, mut origin: Origin) -> Result<()> {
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

    pub(super) fn end_text(&mut self, origin: Origin, preserve: bool) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.text);
        if memchr::memchr2(b'\n', b'\r', buffer.as_bytes()).is_some() {
            buffer = buffer.replace("\r\n", " ").replace(['\n', '\r'], " ");
        }
        self.push(if preserve { &buffer } else { buffer.trim_matches(is_space) }, origin)?;
        buffer.clear();
        self.text = buffer;
        Ok(())
    }

    pub(super) fn end_field(&mut self, offset: usize) -> Result<()> {
        match self.fields.end() {
            Some(Shown::Text(text)) => self.push(&text, Origin::computed(offset)),
            Some(Shown::Symbol(character, font)) => {
                self.push_symbol(character, font.as_deref(), Origin::computed(offset))
            }
            Some(Shown::Unknown(name))
                if !self.fields.is_in_instruction() && !self.current.format.hidden =>
            {
                self.assembler.unread(format!("the field {name}, which has no stored result"));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn end_equation(&mut self, offset: usize) -> Result<()> {
        self.current.format = self.plain_format();
        let text = self.equation.take();
        if text.is_none() {
            self.assembler.unread("a very long equation".to_owned());
        }
        self.push(&text.unwrap_or_default(), Origin::computed(offset))
    }

    pub(super) fn begin_field(&mut self, offset: usize) -> Result<()> {
        self.fields.begin(offset);
        self.assembler.check_nesting(self.fields.depth(), "fields")
    }

    pub(super) fn start_in_run(&mut self, tag: &Tag) -> Result<Option<Scope>> {
        let offset = tag.range.start;
        let origin = Origin::typed(offset);
        match tag.name {
            "t" => {
                let preserve = tag
                    .attribute(Ns::Xml, "space")
                    .map_or(self.spaces.last().is_some_and(|&(_, preserves)| preserves), |space| {
                        space == "preserve"
                    });
                return Ok(Some(Scope::Text { offset, preserve }));
            }

            "instrText" => return Ok(Some(Scope::Instruction)),
            "tab" | "ptab" => self.push("\t", origin)?,
            "br" if matches!(
                tag.attribute(Ns::Word, "type").as_deref(),
                Some("page" | "column")
            ) =>
            {
                if let Some(pages) =
                    self.assembler.pages().filter(|_| tag.has(Ns::Word, "type", "page"))
                {
                    pages.hard_break();
                }
                self.current.page_break = Some(offset).filter(|_| self.assembler.is_mid_line());
            }
            "br" | "cr" => self.push("\n", origin)?,
            "lastRenderedPageBreak" => {
                self.assembler.pages().into_iter().for_each(Places::soft_break)
            }
            "noBreakHyphen" => self.push("\u{2011}", origin)?,
            "softHyphen" => self.push("\u{AD}", origin)?,
            "sym" => self.symbol(tag)?,
            "fldChar" => match tag.attribute(Ns::Word, "fldCharType").as_deref() {
                Some("begin") => {
                    self.begin_field(offset)?;
                    return Ok(Some(Scope::FormData));
                }
                Some("separate") => self.fields.separate(),
                _ => self.end_field(offset)?,
            },
            "commentReference" if self.assembler.may_be_wanted() => self.comment(tag)?,
            "footnoteReference" | "endnoteReference" if !self.current.format.hidden => {
                let key =
                    (tag.name.starts_with("end"), tag.string(Ns::Word, "id").unwrap_or_default());
                self.assembler.attach(self.notes.remove(&key).unwrap_or_default());
            }
            "drawing" | "pict" | "object" | "ruby" if !self.current.format.hidden => {
                if tag.name == "object" {
                    self.assembler.embedded_object();
                }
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
        self.push_symbol(
            character,
            tag.attribute(Ns::Word, "font").as_deref(),
            Origin::typed(tag.range.start),
        )
    }

    fn push_symbol(&mut self, character: char, font: Option<&str>, origin: Origin) -> Result<()> {
        let format = self.current.format;
        self.current.format.font =
            font.map(|name| self.assembler.styles.font_id(name)).or(format.font);
        self.push(character.encode_utf8(&mut [0; 4]), origin)?;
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
}
