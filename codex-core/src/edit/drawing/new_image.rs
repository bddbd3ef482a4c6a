//! Adding an image.

use crate::Result;
use crate::edit::{Area, StyleDefinition, styles::put_property};
use crate::edit::{Content, ids::Seal};
use crate::edit::{
    Editor, Family, ImageId, Kind, Length, Position, package::media::image_extension,
    position::misplaced,
};
use crate::format::odf::derive_automatic;
use crate::xml::{Markup, NodeId, Spot, element};

/// What an image in a text document moves with.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Anchor {
    /// It stands in the line, like a letter.
    #[default]
    AsCharacter,
    /// It floats near its place in the text.
    Character,
    /// It floats near its paragraph.
    Paragraph,
    /// It stays on the page that its paragraph is on.
    Page,
}

/// An image for [`Editor::insert`]. Between paragraphs it gets a paragraph of its own.
///
/// ```
/// use codex_core::edit::{Editor, Kind, Length, NewImage, Position};
///
/// let dot = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-1 -1 2 2"><circle r="1"/></svg>"#;
/// let mut editor = Editor::new(Kind::Text)?;
/// let paragraph = editor.append("A dot: ")?;
/// let image = NewImage::new(dot, Length::mm(3.0), Length::mm(3.0)).with_description("A dot");
/// let image = editor.insert(Position::end_of(paragraph), image)?;
/// assert_eq!(editor.image_bytes(image)?, dot.as_bytes());
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[doc(alias = "createImageElement")]
pub struct NewImage {
    bytes: Vec<u8>,
    size: [Length; 2],
    offset: Option<[Length; 2]>,
    anchor: Anchor,
    name: Option<String>,
    style: Option<String>,
    description: Option<String>,
}

impl NewImage {
    /// An image shown at this size. `bytes` are a PNG, JPEG, GIF, SVG, BMP, TIFF, WebP, EMF, WMF or
    /// PDF file.
    pub fn new(bytes: impl Into<Vec<u8>>, width: Length, height: Length) -> Self {
        let (bytes, size, anchor) = (bytes.into(), [width, height], Anchor::default());
        Self { bytes, size, offset: None, anchor, name: None, style: None, description: None }
    }

    /// Sets what it moves with in a text document.
    #[must_use]
    pub fn with_anchor(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    /// Sets how far right of its anchor or its page's corner it is, and how far below.
    #[must_use]
    pub fn with_offset(self, x: Length, y: Length) -> Self {
        Self { offset: Some([x, y]), ..self }
    }

    /// Sets the name by which [`Editor::image`] finds it.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets its style, of [`Family::Graphic`].
    #[must_use]
    pub fn with_style(self, style: impl Into<String>) -> Self {
        Self { style: Some(style.into()), ..self }
    }

    /// Sets the text that stands in for it with those who cannot see it.
    #[must_use]
    pub fn with_description(self, description: impl Into<String>) -> Self {
        Self { description: Some(description.into()), ..self }
    }

    /// The frame, with a `draw:image` that is still empty.
    fn frame(&self, editor: &Editor) -> Result<Markup> {
        image_extension(&self.bytes)?;
        self.name
            .iter()
            .try_for_each(|name| editor.check_new_name("image", &[editor.frame_name()], name))?;
        let style =
            self.style.as_ref().map(|style| editor.stored_style_name(Family::Graphic, style));
        let offset =
            |axis: usize| self.offset.map(|offset| offset[axis].check_finite()).transpose();
        let anchor = match self.anchor {
            Anchor::AsCharacter => "as-char",
            Anchor::Character => "char",
            Anchor::Paragraph => "paragraph",
            Anchor::Page => "page",
        };
        let frame = element(editor.frame_name())
            .with_some("draw:style-name", style.transpose()?)
            .with_some("draw:name", self.name.as_ref())
            .with_some("text:anchor-type", Some(anchor).filter(|_| editor.kind == Kind::Text))
            .with_some("svg:x", offset(0)?)
            .with_some("svg:y", offset(1)?)
            .with("svg:width", self.size[0].check_positive()?)
            .with("svg:height", self.size[1].check_positive()?)
            .children((!editor.is_openoffice1()).then(|| element("draw:image")))
            .children(self.description.as_ref().map(|text| element("svg:desc").text(text)));
        frame.check().map(|()| frame)
    }
}

impl Content for NewImage {
    type Id = ImageId;

    fn add(self, editor: &mut Editor, position: Position, _: Seal) -> Result<ImageId> {
        let frame = self.frame(editor)?;
        editor.check_storable()?;
        let spot = editor.spot_for_image(position)?;
        let frame = editor.content.insert(&frame, spot);
        editor.wrap_graphic_style(frame);
        if self.offset.is_some() && editor.kind == Kind::Text {
            editor.place_by_offset(frame, self.anchor);
        }
        let image = ImageId(editor.handle(frame));
        editor.set_image_bytes(image, &self.bytes).map(|()| image)
    }
}

impl Editor {
    /// `svg:x` and `svg:y` count only if the frame's style says so.
    fn place_by_offset(&mut self, frame: NodeId, anchor: Anchor) {
        let origin = match anchor {
            Anchor::Page => "page",
            Anchor::Character => "char",
            _ => "paragraph",
        };
        let properties: &[_] = match anchor {
            Anchor::AsCharacter => &[("style:vertical-pos", "from-top")],
            _ => &[
                ("style:horizontal-pos", "from-left"),
                ("style:horizontal-rel", origin),
                ("style:vertical-pos", "from-top"),
                ("style:vertical-rel", origin),
            ],
        };
        let current = self.content.string(frame, "draw:style-name").unwrap_or_else(|| {
            // Writer takes a frame for a mere shape unless its style has a parent.
            let _ = self.define_style(&StyleDefinition::new(Family::Graphic, "Graphics"));
            "Graphics".to_owned()
        });
        let style =
            derive_automatic(&mut self.content, "graphic", Some(&current), |tree, style| {
                properties.iter().for_each(|(name, value)| {
                    put_property(tree, style, Area::Graphic, name, Some(value))
                });
            });
        self.content.set_attribute(frame, "draw:style-name", &style);
    }

    pub(in crate::edit) fn check_storable(&self) -> Result<()> {
        self.parts.as_ref().map_or(Ok(()), |parts| parts.package.check_changeable())
    }

    pub(in crate::edit) fn spot_for_image(&mut self, position: Position) -> Result<Spot> {
        let (mut parent, spot) = self.locate(position)?;
        let tree = &mut self.content;
        if tree.is(parent, "office:spreadsheet") {
            let mut sheets = tree.children(parent).filter(|&node| tree.is(node, "table:table"));
            let sheet = position
                .is_in_body()
                .and_then(|is_last| if is_last { sheets.last() } else { sheets.next() });
            parent = sheet.ok_or_else(|| misplaced("an image", "put it at the end of a sheet"))?;
        }
        Ok(match tree.name(parent) {
            "text:p" | "text:h" | "text:span" | "text:a" | "draw:page" | "table:shapes" => spot,
            "table:table" if self.kind == Kind::Spreadsheet => {
                let earlier = [
                    "table:title",
                    "table:desc",
                    "table:table-source",
                    "table:scenario",
                    "office:forms",
                    "loext:table-protection",
                ];
                Spot::LastIn(tree.child_or_insert(
                    parent,
                    "table:shapes",
                    tree.spot_after(parent, &earlier),
                ))
            }
            _ => {
                let spot = self.spot_for_text(position)?;
                Spot::LastIn(self.add_markup(&element("text:p"), spot))
            }
        })
    }
}
