//! The images that a document has.

use std::borrow::Cow;

use base64::{Engine, engine::general_purpose::STANDARD};
use percent_encoding::percent_decode_str;

use crate::edit::package::media::{image_extension, media_type_of_name};
use crate::edit::{Editor, ImageId, Length};
use crate::xml::{NodeId, Spot, Tree, element, is_space};
use crate::{Error, ErrorKind, Result, digest::digest};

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
            self.handle(
                frame.ok_or_else(|| crate::edit::not_found("image", name, "see `images`"))?,
            ),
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

    /// Notes that the images in `top` no longer need their members.
    pub(in crate::edit) fn release_images(&mut self, top: NodeId) {
        let tree = &self.content;
        let images = tree.descendants(top).filter(|&node| tree.is(node, "draw:image"));
        self.released.extend(images.filter_map(|image| linked_member(tree, image)));
    }

    /// The released members that nothing links to.
    pub(in crate::edit) fn unused_members(&self) -> Vec<String> {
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
