//! Images in frames.

use std::borrow::Cow;

use base64::{Engine, engine::general_purpose::STANDARD};
use percent_encoding::percent_decode_str;

use super::content::{Content, Seal};
use super::media::{image_extension, media_type_of_name};
use super::{Editor, Family, ImageId, Kind, Length, Position, position::misplaced};
use crate::xml::{Markup, NodeId, Spot, Tree, element, is_space};
use crate::{Error, ErrorKind, Result, digest::digest};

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
            .try_for_each(|name| editor.check_new_name("image", &["draw:frame"], name))?;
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
        let frame = element("draw:frame")
            .with_some("draw:style-name", style.transpose()?)
            .with_some("draw:name", self.name.as_ref())
            .with_some("text:anchor-type", Some(anchor).filter(|_| editor.kind == Kind::Text))
            .with_some("svg:x", offset(0)?)
            .with_some("svg:y", offset(1)?)
            .with("svg:width", self.size[0].check_positive()?)
            .with("svg:height", self.size[1].check_positive()?)
            .child(element("draw:image"))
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
        let image = ImageId(editor.handle(frame));
        editor.set_image_bytes(image, &self.bytes).map(|()| image)
    }
}

fn pictures(tree: &Tree, frame: NodeId) -> impl Iterator<Item = NodeId> {
    tree.children(frame).filter(|&node| tree.is(node, "draw:image"))
}

/// The member that an element's link would mean.
fn linked_member(tree: &Tree, node: NodeId) -> Option<String> {
    let link = tree.attribute(node, "xlink:href")?;
    let decoded = percent_decode_str(link.trim_start_matches("./")).decode_utf8();
    Some(decoded.map_or_else(|_| link.to_string(), Cow::into_owned))
}

/// # Images
impl Editor {
    /// The images of the body, in order. Previews of embedded objects are not among them.
    pub fn images(&self) -> Vec<ImageId> {
        let frames = self.live_elements("draw:frame").filter(|&frame| self.is_image(frame));
        frames.map(|frame| ImageId(self.handle(frame))).collect()
    }

    /// The image called `name`.
    ///
    /// # Errors
    /// If there is none.
    pub fn image(&self, name: &str) -> Result<ImageId> {
        let frame = self.find_named(&["draw:frame"], name).filter(|&frame| self.is_image(frame));
        Ok(ImageId(
            self.handle(frame.ok_or_else(|| super::not_found("image", name, "see `images`"))?),
        ))
    }

    fn is_image(&self, frame: NodeId) -> bool {
        self.content
            .elements(frame)
            .next()
            .is_some_and(|first| self.content.is(first, "draw:image"))
    }

    /// The width and height that an image is shown at, if the document states them.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn image_size(&self, image: ImageId) -> Result<Option<(Length, Length)>> {
        let frame = self.node(image)?;
        let length = |name| Length::parse(&self.content.attribute(frame, name)?);
        Ok(length("svg:width").zip(length("svg:height")))
    }

    /// Sets the width and height that an image is shown at.
    ///
    /// # Errors
    /// If the handle is not valid, or a length is not more than 0.
    pub fn set_image_size(&mut self, image: ImageId, width: Length, height: Length) -> Result<()> {
        let frame = self.node(image)?;
        for (side, length) in
            [("width", width.check_positive()?), ("height", height.check_positive()?)]
        {
            self.content.set_attribute(frame, &format!("svg:{side}"), &length.to_string());
            self.content.remove_attribute(frame, &format!("style:rel-{side}"));
        }
        Ok(())
    }

    /// Where an image's file is: a member of the package, or a URL. In a flat file it has none.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn image_link(&self, image: ImageId) -> Result<Option<String>> {
        let picture = pictures(&self.content, self.node(image)?).next();
        Ok(picture.and_then(|picture| self.content.string(picture, "xlink:href")))
    }

    /// An image's file.
    ///
    /// # Errors
    /// If the handle is not valid, or the image is only linked or is damaged.
    pub fn image_bytes(&self, image: ImageId) -> Result<Vec<u8>> {
        let tree = &self.content;
        let picture = pictures(tree, self.node(image)?).next();
        if let Some(data) = picture.and_then(|picture| tree.child(picture, "office:binary-data")) {
            let decoded = STANDARD.decode(tree.text(data).replace(is_space, ""));
            return decoded
                .map_err(|error| Error::damaged(format_args!("the image is damaged: {error}")));
        }
        let link = picture.and_then(|picture| linked_member(tree, picture)).unwrap_or_default();
        match self.parts.as_ref().filter(|parts| parts.package.contains(&link)) {
            Some(parts) => parts.package.read(&link),
            None => {
                let message = format!("the image \"{link}\" is not stored in the document");
                Err(Error::new(
                    ErrorKind::NotFound,
                    message,
                    "read it from where `image_link` points",
                ))
            }
        }
    }

    /// Replaces an image's file. Its size, place and style stay, and so do other images that
    /// showed the same file.
    ///
    /// # Errors
    /// If the handle is not valid, or the format of `bytes` is not known.
    pub fn set_image_bytes(&mut self, image: ImageId, bytes: impl AsRef<[u8]>) -> Result<()> {
        let (frame, bytes) = (self.node(image)?, bytes.as_ref());
        let name = format!("Pictures/{}{}", digest([bytes]), image_extension(bytes)?);
        if let Some(parts) = &mut self.parts {
            parts.package.write(&name, bytes)?;
        }
        self.release_images(frame);
        let tree = &mut self.content;
        let picture = tree.child_or_insert(frame, "draw:image", Spot::FirstIn(frame));
        // The others are the old file in other formats.
        tree.remove_children(frame, |tree, node| node != picture && tree.is(node, "draw:image"));
        tree.remove_children(picture, |tree, node| tree.is(node, "office:binary-data"));
        for attribute in ["draw:mime-type", "loext:mime-type"] {
            if tree.attribute(picture, attribute).is_some() {
                tree.set_attribute(picture, attribute, media_type_of_name(&name));
            }
        }
        let link = [
            ("xlink:href", name.as_str()),
            ("xlink:type", "simple"),
            ("xlink:show", "embed"),
            ("xlink:actuate", "onLoad"),
        ];
        if self.parts.is_some() {
            link.into_iter().for_each(|(name, value)| tree.set_attribute(picture, name, value));
        } else {
            link.into_iter().for_each(|(name, _)| tree.remove_attribute(picture, name));
            tree.insert(
                &element("office:binary-data").text(&STANDARD.encode(bytes)),
                Spot::FirstIn(picture),
            );
        }
        Ok(())
    }

    fn check_storable(&self) -> Result<()> {
        self.parts.as_ref().map_or(Ok(()), |parts| parts.package.check_changeable())
    }

    fn spot_for_image(&mut self, position: Position) -> Result<Spot> {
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

    /// Notes that the images in `top` no longer need their members.
    pub(super) fn release_images(&mut self, top: NodeId) {
        let tree = &self.content;
        let images = tree.descendants(top).filter(|&node| tree.is(node, "draw:image"));
        self.released.extend(images.filter_map(|image| linked_member(tree, image)));
    }

    /// The released members that nothing links to.
    pub(super) fn unused_members(&self) -> Vec<String> {
        let Some(parts) = self.parts.as_ref().filter(|_| !self.released.is_empty()) else {
            return Vec::new();
        };
        let mut unused = self.released.clone();
        for tree in [&self.content, self.styles_tree()] {
            for member in tree.descendants(tree.root()).filter_map(|node| linked_member(tree, node))
            {
                unused.remove(&member);
            }
        }
        // A link can name any member, but only a picture is the image's to take along.
        let is_picture = |name: &String| {
            name.starts_with("Pictures/") || media_type_of_name(name).starts_with("image/")
        };
        unused.into_iter().filter(|name| is_picture(name) && parts.package.contains(name)).collect()
    }
}
