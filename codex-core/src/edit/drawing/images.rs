//! The images that a document has.

use std::borrow::Cow;

use base64::{Engine, engine::general_purpose::STANDARD};
use percent_encoding::percent_decode_str;

use crate::edit::package::media::{image_extension, media_type_of_name};
use crate::edit::{Editor, ImageId, Length};
use crate::xml::{NodeId, Spot, Tree, element, is_space};
use crate::{Error, ErrorKind, Result, digest::digest};

/// In OpenOffice.org 1, an image is its own frame.
fn pictures(tree: &Tree, frame: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::once(frame).chain(tree.children(frame)).filter(|&node| tree.is(node, "draw:image"))
}

/// The member that an element's link would mean.
pub(in crate::edit) fn linked_member(tree: &Tree, node: NodeId) -> Option<String> {
    let link = tree.attribute(node, "xlink:href")?;
    let decoded =
        percent_decode_str(link.trim_start_matches('#').trim_start_matches("./")).decode_utf8();
    Some(decoded.map_or_else(|_| link.to_string(), Cow::into_owned))
}

/// # Images
impl Editor {
    /// The images of the body, in order. Previews of embedded objects are not among them.
    #[doc(alias = "getImageElementList")]
    pub fn images(&self) -> Vec<ImageId> {
        let frames = self.live_elements(self.frame_name()).filter(|&frame| self.is_image(frame));
        frames.map(|frame| ImageId(self.handle(frame))).collect()
    }

    /// The image called `name`.
    ///
    /// # Errors
    /// If there is none.
    #[doc(alias = "getImageElement")]
    pub fn image(&self, name: &str) -> Result<ImageId> {
        let frame = self
            .find_anywhere(&[self.frame_name()], name)
            .filter(|&frame| self.of(frame).is_image(frame.node));
        frame.map(ImageId).ok_or_else(|| crate::edit::not_found("image", name, "see `images`"))
    }

    pub(in crate::edit) fn frame_name(&self) -> &'static str {
        if self.is_openoffice1() { "draw:image" } else { "draw:frame" }
    }

    pub(in crate::edit) fn is_image(&self, frame: NodeId) -> bool {
        let tree = &self.content;
        tree.is(frame, "draw:image")
            || tree.elements(frame).next().is_some_and(|first| tree.is(first, "draw:image"))
    }

    /// The width and height that an image is shown at, if the document states them.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "imageSize")]
    pub fn image_size(&self, image: ImageId) -> Result<Option<(Length, Length)>> {
        let this = self.of(image);
        let frame = this.node(image)?;
        let length = |name| Length::parse(&this.content.attribute(frame, name)?);
        Ok(length("svg:width").zip(length("svg:height")))
    }

    /// Sets the width and height that an image is shown at.
    ///
    /// # Errors
    /// If the handle is not valid, or a length is not more than 0.
    pub fn set_image_size(&mut self, image: ImageId, width: Length, height: Length) -> Result<()> {
        let this = self.of_mut(image);
        let frame = this.node(image)?;
        for (side, length) in
            [("width", width.check_positive()?), ("height", height.check_positive()?)]
        {
            this.content.set_attribute(frame, &format!("svg:{side}"), &length.to_string());
            this.content.remove_attribute(frame, &format!("style:rel-{side}"));
        }
        // Calc would take the size from where the image used to end.
        ["table:end-cell-address", "table:end-x", "table:end-y"]
            .into_iter()
            .for_each(|name| this.content.remove_attribute(frame, name));
        Ok(())
    }

    /// Where an image's file is: a member of the package, or a URL. In a flat file it has none.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "imageLink")]
    pub fn image_link(&self, image: ImageId) -> Result<Option<String>> {
        let this = self.of(image);
        let picture = pictures(&this.content, this.node(image)?).next();
        let link = picture.and_then(|picture| this.content.string(picture, "xlink:href"));
        Ok(link.map(|link| link.trim_start_matches('#').to_owned()))
    }

    /// An image's file.
    ///
    /// # Errors
    /// If the handle is not valid, or the image is only linked or is damaged.
    #[doc(alias = "exportImage")]
    pub fn image_bytes(&self, image: ImageId) -> Result<Vec<u8>> {
        let tree = &self.of(image).content;
        let picture = pictures(tree, self.of(image).node(image)?).next();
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
    #[doc(alias = "importImage")]
    pub fn set_image_bytes(&mut self, image: ImageId, bytes: impl AsRef<[u8]>) -> Result<()> {
        let (frame, bytes) = (self.of(image).node(image)?, bytes.as_ref());
        let name = format!("Pictures/{}{}", digest([bytes]), image_extension(bytes)?);
        if let Some(parts) = &mut self.parts {
            parts.package.write(&name, bytes)?;
        }
        let is_package = self.parts.is_some();
        let editor = self.of_mut(image);
        editor.release_images(frame);
        let tree = &mut editor.content;
        let first = pictures(tree, frame).next();
        let picture =
            first.unwrap_or_else(|| tree.insert(&element("draw:image"), Spot::FirstIn(frame)));
        let address = if tree.is_openoffice1() { format!("#{name}") } else { name.clone() };
        // The others are the old file in other formats.
        tree.remove_children(frame, |tree, node| node != picture && tree.is(node, "draw:image"));
        tree.remove_children(picture, |tree, node| tree.is(node, "office:binary-data"));
        for attribute in ["draw:mime-type", "loext:mime-type"] {
            if tree.attribute(picture, attribute).is_some() {
                tree.set_attribute(picture, attribute, media_type_of_name(&name));
            }
        }
        let link = [
            ("xlink:href", address.as_str()),
            ("xlink:type", "simple"),
            ("xlink:show", "embed"),
            ("xlink:actuate", "onLoad"),
        ];
        if is_package {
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

    /// Notes that the images in `top` no longer need their members.
    pub(in crate::edit) fn release_images(&mut self, top: NodeId) {
        let tree = &self.content;
        let images = tree.descendants(top).filter(|&node| tree.is(node, "draw:image"));
        self.released.extend(images.filter_map(|image| linked_member(tree, image)));
    }

    /// The released members that nothing links to.
    pub(in crate::edit) fn unused_members(&self) -> Vec<String> {
        let mut unused: std::collections::BTreeSet<_> =
            self.released.union(&self.margins().released).cloned().collect();
        let Some(parts) = self.parts.as_ref().filter(|_| !unused.is_empty()) else {
            return Vec::new();
        };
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
