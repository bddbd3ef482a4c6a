//! What is in a run: text, breaks, fields and references.

use super::{Body, Scope};
use crate::Result;
use crate::format::docx::properties::Properties;
use crate::format::reading::{Family, Format, Origin};
use crate::xml::{Ns, Tag, is_space};

impl Body {
    /// The format of a run that has no properties.
    pub(super) fn plain_format(&self) -> Format {
        Format {
            style: None,
            font: self.current.look.font,
            hidden: self.current.look.hidden == Some(true),
        }
    }

    /// Applies the cascade: defaults, paragraph style, character style, direct formatting.
    pub(super) fn format_of(&mut self, run: &Properties) -> Result<Format> {
        let styles = &mut self.assembler.styles;

        let style =
            run.style.as_ref().map(|id| styles.resolve(Family::Character, id)).transpose()?;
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
        self.fields.end().map_or(Ok(()), |text| self.push(&text, Origin::computed(offset)))
    }

    pub(super) fn begin_field(&mut self) -> Result<()> {
        self.fields.begin();
        self.assembler.check_nesting(self.fields.depth(), "fields")
    }

    pub(super) fn start_in_run(&mut self, tag: &Tag) -> Result<Option<Scope>> {
        let offset = tag.range.start;
        let origin = Origin::typed(offset);
        match tag.name {
            "t" => {
                let preserve = tag
                    .attribute(Ns::Xml, "space")
                    .map_or(self.preserve_by_default, |space| space == "preserve");
                return Ok(Some(Scope::Text { offset, preserve, computed: false }));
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
            "commentReference" if self.assembler.may_be_wanted() => self.comment(tag)?,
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
}
