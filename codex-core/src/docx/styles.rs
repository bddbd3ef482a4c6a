//! Reads the font table, the theme's fonts and the styles.

use super::properties::{Properties, theme_key};
use super::{is_on, parts::Relationships, value};
use crate::package::Archive;
use crate::reading::{Definition, Family, Styles};
use crate::xml::{Ns, Step, Stream, Tag};
use crate::{Font, Result};

pub(super) fn read(archive: &Archive, related: &Relationships) -> Result<Styles> {
    let mut styles = Styles::new("Normal", str::to_owned);
    if let Some(stream) = related.stream(archive, "fontTable")? {
        read_font_table(stream, &mut styles)?;
    }
    if let Some(stream) = related.stream(archive, "theme")? {
        read_theme(stream, &mut styles)?;
    }
    let mut reader = StyleReader { styles, current: None, properties: Properties::default() };
    if let Some(stream) = related.stream(archive, "styles")? {
        stream.each_tag(|tag| reader.start(tag))?;
    }
    reader.flush();
    Ok(reader.styles)
}

fn read_font_table(stream: Stream, styles: &mut Styles) -> Result<()> {
    let mut name = String::new();
    stream.each_tag(|tag| {
        match (tag.depth, tag.name) {
            (1, _) => {}
            (2, "font") => name = tag.string(Ns::Word, "name").unwrap_or_default(),
            (3, "pitch") if tag.has(Ns::Word, "val", "fixed") => {
                styles.declare_font(&name, Font::declared(&name, true));
            }
            _ => return Step::Skip,
        }
        Step::Enter
    })
}

fn read_theme(stream: Stream, styles: &mut Styles) -> Result<()> {
    let mut key = None;
    stream.each_tag(|tag| {
        match (tag.ns, tag.name) {
            (Ns::DrawingMl, "majorFont" | "minorFont") => key = Some(theme_key(tag.name)),
            (Ns::DrawingMl, "latin") => {
                if let (Some(key), Some(name)) = (key.take(), tag.attribute(Ns::None, "typeface")) {
                    let id = styles.font_id(&name);
                    styles.declare_font(key, styles.font(id).clone());
                }
            }
            (Ns::DrawingMl, "fmtScheme") => return Step::Stop,
            _ => {}
        }
        Step::Enter
    })
}

struct StyleReader {
    styles: Styles,
    /// The style being read; it has no name if it is the document's defaults.
    current: Option<(Family, Definition)>,
    properties: Properties,
}

impl StyleReader {
    fn start(&mut self, tag: &Tag) -> Step {
        if tag.depth == 2 {
            self.flush();
        }
        match (tag.depth, tag.name, &mut self.current) {
            (1, ..) => {}
            (2, "docDefaults", current) => {
                *current = Some((Family::Paragraph, Definition::default()))
            }
            (2, "style", _) => return self.begin_style(tag),
            (_, "rPrDefault" | "pPrDefault" | "pPr" | "rPr", Some(_)) => {}
            (3, "name", Some((_, definition))) => definition.name = value(tag).unwrap_or_default(),
            (3, "basedOn", Some((_, definition))) => definition.parent = value(tag),
            (4.., _, Some(_)) => return self.properties.read(tag, &mut self.styles),
            _ => return Step::Skip,
        }
        Step::Enter
    }

    fn begin_style(&mut self, tag: &Tag) -> Step {
        let family = match tag.attribute(Ns::Word, "type").as_deref() {
            Some("paragraph") | None => Family::Paragraph,
            Some("character") => Family::Character,
            _ => return Step::Skip,
        };
        let Some(id) = tag.string(Ns::Word, "styleId").filter(|id| !id.is_empty()) else {
            return Step::Skip;
        };
        if family == Family::Paragraph
            && tag.attribute(Ns::Word, "default").is_some_and(|value| is_on(&value))
        {
            self.styles.default_paragraph.clone_from(&id);
        }
        self.current = Some((
            family,
            Definition { name: id.clone(), stored_name: id, ..Definition::default() },
        ));
        Step::Enter
    }

    fn flush(&mut self) {
        let look = std::mem::take(&mut self.properties).look;
        match self.current.take() {
            Some((_, defaults)) if defaults.stored_name.is_empty() => self.styles.defaults = look,
            Some((family, definition)) => {
                self.styles.define(family, Definition { look, ..definition })
            }
            None => {}
        }
    }
}
