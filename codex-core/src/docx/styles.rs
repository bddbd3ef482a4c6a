//! Reads the font table, the theme's fonts and the styles.

use foldhash::HashMap;

use super::properties::{Properties, theme_key};
use super::{is_on, parts::Relationships, value};
use crate::Result;
use crate::package::Archive;
use crate::reading::{Definition, Family, Styles};
use crate::xml::{Fragment, Handler, Ns, Step, Stream, Tag};

/// The styles of which only the name has been read so far, by id.
#[derive(Default)]
pub(super) struct UnreadStyles(HashMap<String, (Family, Definition, Fragment)>);

impl UnreadStyles {
    /// Reads the style `id` and those that it is based on, if that is still to be done.
    pub fn read(&mut self, id: &str, styles: &mut Styles) -> Result<()> {
        let mut next = self.0.remove(id);
        while let Some((family, definition, rest)) = next {
            let mut reader = StyleReader::new(styles);
            reader.current = Some((family, definition));
            rest.each_tag("a style", |tag| reader.define(tag))?;
            next = reader
                .current
                .as_ref()
                .and_then(|(_, style)| self.0.remove(style.parent.as_ref()?));
            reader.flush();
        }
        Ok(())
    }
}

/// With `is_complete`, no style is left unread.
pub(super) fn read(
    archive: &Archive,
    related: &Relationships,
    is_complete: bool,
) -> Result<(Styles, UnreadStyles)> {
    let mut styles = Styles::new("Normal", str::to_owned);
    if let Some(stream) = related.stream(archive, "fontTable")? {
        read_font_table(stream, &mut styles)?;
    }
    if let Some(stream) = related.stream(archive, "theme")? {
        read_theme(stream, &mut styles)?;
    }
    let mut reader = StyleReader::new(&mut styles);
    if let Some(stream) = related.stream(archive, "styles")? {
        if is_complete { stream } else { stream.deferring(3, "name") }.run(&mut reader)?;
    }
    reader.flush();
    let StyleReader { mut unread, mut parents, .. } = reader;
    parents.push(styles.default_paragraph.clone());
    parents.iter().try_for_each(|id| unread.read(id, &mut styles))?;
    Ok((styles, unread))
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

struct StyleReader<'s> {
    styles: &'s mut Styles,
    unread: UnreadStyles,
    /// What the styles that have been read are based on.
    parents: Vec<String>,
    /// The style being read; it has no name if it is the document's defaults.
    current: Option<(Family, Definition)>,
    properties: Properties,
    /// Against the schema, the style has properties before its name.
    properties_seen: bool,
}

impl Handler for StyleReader<'_> {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        Ok(self.define(tag))
    }

    fn deferred(&mut self, rest: Fragment) -> Result<()> {
        // Whether any style hides text must be known from the start, and so must the defaults.
        let is_urgent = rest.may_have("vanish") || self.properties_seen;
        match self.current.take_if(|(_, style)| {
            !is_urgent && style.parent.is_none() && !style.stored_name.is_empty()
        }) {
            Some((family, style)) => {
                self.styles.announce(family, &style.name);
                self.unread.0.insert(style.stored_name.clone(), (family, style, rest));
                Ok(())
            }
            None => rest.each_tag("a style", |tag| self.define(tag)),
        }
    }
}

impl<'s> StyleReader<'s> {
    fn new(styles: &'s mut Styles) -> Self {
        let (unread, properties) = Default::default();
        Self {
            styles,
            unread,
            parents: Vec::new(),
            current: None,
            properties,
            properties_seen: false,
        }
    }

    fn define(&mut self, tag: &Tag) -> Step {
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
            (4.., _, Some(_)) => {
                self.properties_seen = true;
                return self.properties.read(tag, self.styles);
            }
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
        self.properties_seen = false;
        match self.current.take() {
            Some((_, defaults)) if defaults.stored_name.is_empty() => self.styles.defaults = look,
            Some((family, definition)) => {
                self.parents.extend(definition.parent.clone());
                self.styles.define(family, Definition { look, ..definition })
            }
            None => {}
        }
    }
}
