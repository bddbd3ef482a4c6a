//! Reads the font table, the theme's fonts and the styles.

use super::properties::{Properties, theme_key};
use super::{is_on, parts::Relationships, value};
use crate::Result;
use crate::format::reading::{Conventions, Definition, Family, Styles};
use crate::package::Archive;
use crate::xml::{Deferred, Fragment, Handler, Ns, Step, Stream, Tag};

const CONVENTIONS: Conventions = Conventions {
    default_paragraph: "Normal",
    name_of_undefined: str::to_owned,
    hiding_word: "vanish",
    read_rest,
};

pub(super) fn read(archive: &Archive, related: &Relationships) -> Result<Styles> {
    let mut styles = Styles::new(CONVENTIONS);
    if let Some(stream) = related.stream(archive, "fontTable")? {
        read_font_table(stream, &mut styles)?;
    }
    if let Some(stream) = related.stream(archive, "theme")? {
        read_theme(stream, &mut styles)?;
    }
    let mut reader = StyleReader { styles, current: None };
    if let Some(stream) = related.stream(archive, "styles")? {
        stream
            .deferring(&[Deferred::ContentOf(2, "latentStyles"), Deferred::SiblingsOf(3, "name")])
            .run(&mut reader)?;
    }
    reader.flush();
    Ok(reader.styles)
}

fn read_rest(style: &mut Definition, rest: Fragment, styles: &mut Styles) -> Result<()> {
    rest.each_tag("a style", |tag| read_child(tag, style, styles))
}

fn read_child(tag: &Tag, style: &mut Definition, styles: &mut Styles) -> Step {
    match (tag.depth, tag.name) {
        (_, "rPrDefault" | "pPrDefault" | "pPr" | "rPr") => return Step::Enter,
        (3, "name") => style.name = value(tag).unwrap_or_default(),
        (3, "basedOn") => style.parent = value(tag),
        (4.., _) => {
            let mut properties =
                Properties { look: std::mem::take(&mut style.look), ..Properties::default() };
            let step = properties.read(tag, styles);
            style.look = properties.look;
            return step;
        }
        _ => {}
    }
    Step::Skip
}

fn read_font_table(stream: Stream, styles: &mut Styles) -> Result<()> {
    let mut name = String::new();
    stream.each_tag(|tag| {
        match (tag.depth, tag.name) {
            (1, _) => {}
            (2, "font") => name = tag.string(Ns::Word, "name").unwrap_or_default(),
            (3, "pitch") if tag.has(Ns::Word, "val", "fixed") => {
                styles.declare_font(&name, &name, true);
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
                    styles.declare_font(key, &name, styles.font(id).is_fixed_pitch());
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
}

impl Handler for StyleReader {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        if tag.depth == 2 {
            self.flush();
        }
        Ok(match (tag.depth, tag.name, &mut self.current) {
            (1, ..) => Step::Enter,
            (2, "docDefaults", current) => {
                *current = Some((Family::Paragraph, Definition::default()));
                Step::Enter
            }
            (2, "style", _) => self.begin_style(tag),
            (3.., _, Some((_, style))) => read_child(tag, style, &mut self.styles),
            _ => Step::Skip,
        })
    }

    fn deferred(&mut self, rest: Fragment) -> Result<()> {
        if let Some((_, style)) = &mut self.current {
            style.rest = Some(rest);
        }
        Ok(())
    }
}

impl StyleReader {
    fn begin_style(&mut self, tag: &Tag) -> Step {
        let family = match tag.attribute(Ns::Word, "type").as_deref() {
            Some("paragraph") | None => Family::Paragraph,
            Some("character") => Family::Character,
            Some("table") => Family::Table,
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
        match self.current.take() {
            Some((_, defaults)) if defaults.stored_name.is_empty() => {
                self.styles.defaults = defaults.look
            }
            Some((family, definition)) => {
                self.styles.reserve_name(family, &definition.name);
                self.styles.define(family, definition);
            }
            None => {}
        }
    }
}
