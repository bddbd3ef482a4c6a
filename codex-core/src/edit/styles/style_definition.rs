//! What a style says, apart from any document.

use std::collections::BTreeMap;

use crate::edit::{Color, Length};
use crate::xml::{Markup, Ns, check_text};
use crate::{Error, Result};

/// What a style applies to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Paragraphs and headings.
    Paragraph,
    /// Spans of text.
    Text,
    /// Images and other frames.
    Graphic,
    /// Sections.
    Section,
    /// Tables and sheets.
    Table,
    /// The columns of a table.
    TableColumn,
    /// The rows of a table.
    TableRow,
    /// The cells of a table.
    TableCell,
    /// Slides, and the pages of a drawing.
    DrawingPage,
}

/// A group of a style's properties: [`Area::Text`] is the element `style:text-properties`.
// The order is the one that the schema wants within a style.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Area {
    /// Columns and background of a section.
    Section,
    /// Width, alignment and margins of a table.
    Table,
    /// Width of a column.
    TableColumn,
    /// Height of a row.
    TableRow,
    /// Border, padding and background of a cell.
    TableCell,
    /// Background and transition of a slide.
    DrawingPage,
    /// Wrapping, position and border of a frame.
    Graphic,
    /// Alignment, margins and breaks.
    Paragraph,
    /// Font, size, weight and colour.
    Text,
}

/// Each family with the area that is its own, and the name of both.
const NAMES: [(Family, Area, &str); 9] = [
    (Family::Section, Area::Section, "section"),
    (Family::Table, Area::Table, "table"),
    (Family::TableColumn, Area::TableColumn, "table-column"),
    (Family::TableRow, Area::TableRow, "table-row"),
    (Family::TableCell, Area::TableCell, "table-cell"),
    (Family::DrawingPage, Area::DrawingPage, "drawing-page"),
    (Family::Graphic, Area::Graphic, "graphic"),
    (Family::Paragraph, Area::Paragraph, "paragraph"),
    (Family::Text, Area::Text, "text"),
];

impl Family {
    pub(in crate::edit) fn name(self) -> &'static str {
        NAMES.iter().find(|known| known.0 == self).map_or("", |known| known.2)
    }

    /// The area that is its own.
    pub(in crate::edit) fn area(self) -> Area {
        NAMES.iter().find(|known| known.0 == self).map_or(Area::Text, |known| known.1)
    }

    pub(in crate::edit) fn has(self, area: Area) -> bool {
        let holds_text = matches!(self, Self::Paragraph | Self::Graphic | Self::TableCell);
        (holds_text && area >= Area::Paragraph)
            || NAMES.iter().any(|known| (known.0, known.1) == (self, area))
    }
}

impl Area {
    pub(in crate::edit) fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|known| known.1)
    }

    pub(in crate::edit) fn element(self) -> String {
        format!(
            "style:{}-properties",
            NAMES.iter().find(|known| known.1 == self).map_or("", |known| known.2)
        )
    }
}

/// A named or an automatic style. Properties have the names and values that OpenDocument gives
/// them, such as `fo:color` and `#336699`.
///
/// ```
/// use codex_core::edit::{Area, Editor, Family, Kind, StyleDefinition};
///
/// let mut editor = Editor::new(Kind::Text)?;
/// let note = StyleDefinition::new(Family::Paragraph, "Side Note").with_parent("Text body");
/// editor.define_style(&note.with_property(Area::Text, "fo:color", "#336699"))?;
///
/// let note = editor.style_definition(Family::Paragraph, "Side Note")?;
/// assert_eq!(note.property(Area::Text, "fo:color"), Some("#336699"));
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StyleDefinition {
    family: Family,
    name: String,
    parent: Option<String>,
    is_automatic: bool,
    /// `None` takes a property out.
    pub(in crate::edit) properties: BTreeMap<(Area, String), Option<String>>,
    /// The properties that are elements, such as tab stops.
    pub(in crate::edit) parts: Vec<(Area, Markup)>,
    /// The family of each declared font that it names.
    pub(in crate::edit) fonts: BTreeMap<String, String>,
}

impl StyleDefinition {
    /// A named style with no parent and no properties.
    pub fn new(family: Family, name: impl Into<String>) -> Self {
        Self {
            family,
            name: name.into(),
            parent: None,
            is_automatic: false,
            properties: BTreeMap::new(),
            parts: Vec::new(),
            fonts: BTreeMap::new(),
        }
    }

    /// A paragraph style for running text: 11 points, set flush left, with space below.
    pub fn for_text(name: impl Into<String>) -> Self {
        Self::new(Family::Paragraph, name)
            .with_font_size(Length::points(11.0))
            .with_property(Area::Paragraph, "fo:text-align", "start")
            .with_property(Area::Paragraph, "fo:margin-bottom", "0.25cm")
    }

    /// A graphic style for an image: centred at the top of its paragraph, with no text beside it.
    #[doc(alias = "createImageStyle")]
    pub fn for_image(name: impl Into<String>) -> Self {
        let properties = [
            ("style:wrap", "none"),
            ("style:horizontal-pos", "center"),
            ("style:horizontal-rel", "paragraph"),
            ("style:vertical-pos", "top"),
            ("style:vertical-rel", "paragraph"),
            ("fo:margin-bottom", "0.25cm"),
            ("fo:border", "none"),
        ];
        let add = |style: Self, (name, value)| style.with_property(Area::Graphic, name, value);
        properties.into_iter().fold(Self::new(Family::Graphic, name), add)
    }

    /// Gives it another name, so that it defines a style like the one that it was read from.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Derives it from a named style of its family.
    #[must_use]
    pub fn with_parent(self, parent: impl Into<String>) -> Self {
        Self { parent: Some(parent.into()), ..self }
    }

    /// Sets whether it is automatic: direct formatting, which LibreOffice does not list as a style.
    #[must_use]
    pub fn with_automatic(self, is_automatic: bool) -> Self {
        Self { is_automatic, ..self }
    }

    /// Sets a property.
    #[must_use]
    pub fn with_property(mut self, area: Area, name: &str, value: impl ToString) -> Self {
        self.properties.insert((area, name.to_owned()), Some(value.to_string()));
        self
    }

    /// Has [`Editor::define_style`](crate::edit::Editor::define_style) take a property out. A font's family,
    /// size, weight and style go for every script.
    #[must_use]
    pub fn without_property(mut self, area: Area, name: &str) -> Self {
        self.properties.insert((area, name.to_owned()), None);
        if let Some(local) = name
            .strip_prefix("fo:font-")
            .filter(|local| ["family", "size", "weight", "style"].contains(local))
        {
            self.properties.extend(
                ["asian", "complex"]
                    .map(|script| ((area, format!("style:font-{local}-{script}")), None)),
            );
        }
        self
    }

    /// Sets a property of Latin text, and its twins for Asian and complex scripts.
    fn with_for_all_scripts(self, local: &str, value: &str) -> Self {
        let names = [
            format!("fo:{local}"),
            format!("style:{local}-asian"),
            format!("style:{local}-complex"),
        ];
        names.iter().fold(self, |style, name| style.with_property(Area::Text, name, value))
    }

    /// Sets the font family.
    #[must_use]
    pub fn with_font(self, family: &str) -> Self {
        // The name of a declared font would win over the family.
        let names = ["style:font-name", "style:font-name-asian", "style:font-name-complex"];
        let style = names.iter().fold(self, |style, name| style.without_property(Area::Text, name));
        style.with_for_all_scripts("font-family", &format!("'{family}'"))
    }

    /// Sets the font size.
    #[must_use]
    pub fn with_font_size(self, size: Length) -> Self {
        self.with_for_all_scripts("font-size", &size.to_string())
    }

    /// Sets whether the text is bold.
    #[must_use]
    pub fn with_bold(self, is_bold: bool) -> Self {
        self.with_for_all_scripts("font-weight", if is_bold { "bold" } else { "normal" })
    }

    /// Sets whether the text is italic.
    #[must_use]
    pub fn with_italic(self, is_italic: bool) -> Self {
        self.with_for_all_scripts("font-style", if is_italic { "italic" } else { "normal" })
    }

    /// Sets the colour of the text.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        self.with_property(Area::Text, "style:use-window-font-color", false).with_property(
            Area::Text,
            "fo:color",
            color,
        )
    }

    /// Sets the colour behind the span, the paragraph, the cell or whatever its family is for.
    #[must_use]
    pub fn with_background(self, color: Color) -> Self {
        match self.family.area() {
            Area::DrawingPage => self
                .with_property(Area::DrawingPage, "draw:fill", "solid")
                .with_property(Area::DrawingPage, "draw:fill-color", color),
            area => self.with_property(area, "fo:background-color", color),
        }
    }

    /// What it applies to.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The name that LibreOffice displays.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The style that it derives from.
    pub fn parent(&self) -> Option<&str> {
        self.parent.as_deref()
    }

    /// Whether it is automatic.
    pub fn is_automatic(&self) -> bool {
        self.is_automatic
    }

    /// The value that it gives a property itself. Inherited values are not looked up.
    pub fn property(&self, area: Area, name: &str) -> Option<&str> {
        self.properties.get(&(area, name.to_owned()))?.as_deref()
    }

    /// The area, name and value of each property that it sets.
    pub fn properties(&self) -> impl Iterator<Item = (Area, &str, &str)> {
        self.properties
            .iter()
            .filter_map(|((area, name), value)| Some((*area, name.as_str(), value.as_deref()?)))
    }

    pub(in crate::edit) fn check(&self) -> Result<()> {
        check_style_name(&self.name)?;
        self.properties.iter().try_for_each(|((area, name), value)| {
            if !self.family.has(*area) {
                let message = format!("a {} style has no {}", self.family.name(), area.element());
                return Err(Error::invalid(message, "use another area or another family"));
            }
            check_property(name, value.as_deref().unwrap_or_default())
        })
    }
}

pub(in crate::edit) fn check_style_name(name: &str) -> Result<()> {
    if name.is_empty() {
        return Err(Error::invalid("the name is empty", "give it a name"));
    }
    check_text(name)
}

pub(in crate::edit) fn check_property(name: &str, value: &str) -> Result<()> {
    let (ns, local) = Ns::split_usual(name);
    let is_name = local.starts_with(|first: char| first.is_ascii_alphabetic())
        && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    if !is_name || matches!(ns, Ns::None | Ns::Other) {
        let hint = "write it with its usual prefix, such as fo:color or style:wrap";
        return Err(Error::invalid(format_args!("{name:?} is no property's name"), hint));
    }
    check_text(value)
}
