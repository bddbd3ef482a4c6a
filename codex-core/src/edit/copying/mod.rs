//! Copying elements and styles, within a document and between two.

mod names;
mod styles;

use std::marker::PhantomData;

use super::drawing::images::linked_member;
use super::{Content, ids::Seal};
use super::{Editor, ElementId, Family, ImageId, Kind, Position, ids::Handle, position::misplaced};
use crate::xml::{NodeId, Tree};
use crate::{Error, ErrorKind, Result};
use styles::Bundle;

/// An element with the styles, fonts and images that it uses, for [`Editor::insert`] in any document
/// of the same kind. A reference to it can be inserted many times.
///
/// A named style that the target has already is left as it is. Names that must be unique, such as a
/// table's or a bookmark's, get a number, and tracked changes count as accepted.
///
/// ```
/// use codex_core::edit::{Editor, Kind, NewParagraph};
///
/// let (mut letter, mut other) = (Editor::new(Kind::Text)?, Editor::new(Kind::Text)?);
/// let greeting = letter.append(NewParagraph::new("Dear {name},").with_style("Text body"))?;
/// let copy = other.append(&letter.copy(greeting)?)?;
/// other.replace_text_in(copy, "{name}", "Ann")?;
/// assert_eq!(other.text(copy)?, "Dear Ann,");
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Copied<Id> {
    bundle: Bundle,
    element: NodeId,
    kind: Kind,
    /// The bytes of each stored image, in the order of the images.
    pictures: Vec<Option<Vec<u8>>>,
    fields: Vec<(String, super::Value)>,
    id: PhantomData<Id>,
}

impl<Id> std::fmt::Debug for Copied<Id> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Copied")
            .field("element", &self.bundle.tree.name(self.element))
            .finish_non_exhaustive()
    }
}

fn image_frames(editor: &Editor, top: NodeId) -> Vec<NodeId> {
    editor
        .content
        .descendants(top)
        .filter(|&node| editor.content.is(node, editor.frame_name()) && editor.is_image(node))
        .collect()
}

/// # Copying
impl Editor {
    /// A copy of a paragraph, a list, a section, a table, an image or a page.
    ///
    /// # Errors
    /// If the handle is not valid or is a header's or a footer's, or the element holds an embedded
    /// object such as a chart.
    pub fn copy<Id: Handle>(&self, element: Id) -> Result<Copied<Id>> {
        let (owner, node) = (self.of(element), self.of(element).node(element)?);
        let tree = &owner.content;
        let is_object = |node| {
            tree.name(node).starts_with("draw:object") && linked_member(tree, node).is_some()
        };
        if tree.descendants(node).any(is_object) || super::text::regions::is_region(tree, node) {
            return Err(Error::new(
                ErrorKind::Refused,
                "an embedded object, a header or a footer cannot be copied",
                "copy the paragraphs beside it or in it",
            ));
        }
        let mut bundle = Bundle::new(tree.is_openoffice1())?;
        let element = bundle.take_in(owner, node);
        let pictures = image_frames(owner, node)
            .into_iter()
            .map(|frame| self.image_bytes(ImageId(owner.handle(frame))).ok());
        let shown =
            tree.descendants(node).filter(|&node| tree.name(node).starts_with("text:user-field-"));
        let fields = shown
            .filter_map(|node| tree.string(node, "text:name"))
            .filter_map(|name| Some((name.clone(), self.user_field(&name)?)));
        Ok(Copied {
            bundle,
            element,
            kind: self.kind,
            pictures: pictures.collect(),
            fields: fields.collect(),
            id: PhantomData,
        })
    }

    /// Copies a style from another document, in place of any of that name. The styles that it derives
    /// from or names, and its fonts, are added if this document lacks them.
    ///
    /// # Errors
    /// If `source` has no such named style, or only one of the two is an OpenOffice.org 1 file.
    pub fn copy_style_from(&mut self, source: &Self, family: Family, name: &str) -> Result<()> {
        let found = source.margins().require_style(family, name)?;
        self.check_vocabulary(found.tree)?;
        let mut bundle = Bundle::new(self.is_openoffice1())?;
        bundle.take_style(source.margins(), found.tree, found.node);
        let stored = found.tree.string(found.node, "style:name").unwrap_or_default();
        let tree = self.styles_tree_mut();
        crate::format::odf::find_style(tree, "office:styles", family.name(), &stored)
            .into_iter()
            .for_each(|old| tree.detach(old));
        bundle.put_styles(self.margins_mut());
        Ok(())
    }

    fn check_vocabulary(&self, source: &Tree) -> Result<()> {
        if source.is_openoffice1() == self.is_openoffice1() {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Unsupported,
            "nothing can be copied between OpenDocument and OpenOffice.org 1",
            "save both in one format",
        ))
    }

    fn paste<Id>(&mut self, copied: &Copied<Id>, position: Position) -> Result<ElementId> {
        let source = &copied.bundle.tree;
        self.check_vocabulary(source).and(self.check_storable())?;
        let spot = match source.name(copied.element) {
            "table:table" | "draw:page" if copied.kind != self.kind => {
                return Err(misplaced(
                    "the copy",
                    "put it into a document of the kind that it came from",
                ));
            }
            "table:table" => self.spot_for_table(position)?,
            "draw:page" => self.spot_for_page(position)?,
            "text:section" => self.spot_for_division("a section", position)?,
            "text:h" => self.spot_for_heading(position)?,
            "text:p" | "text:list" => self.spot_for_text(position)?,
            _ => self.spot_for_image(position)?,
        };
        let renamed = copied.bundle.put_styles(self);
        let node = self.content.import(source, copied.element, self.body);
        styles::rename_uses(&mut self.content, node, &renamed);
        self.make_unique(node);
        self.content.place(node, spot);
        self.settle_master_pages(node);
        self.forget();
        let (handle, frames) = (
            self.handle(node),
            image_frames(self, node)
                .into_iter()
                .map(|frame| ImageId(self.handle(frame)))
                .collect::<Vec<_>>(),
        );
        for (image, bytes) in frames.into_iter().zip(&copied.pictures) {
            // One in a format that is not known keeps its link.
            if let Some(bytes) =
                bytes.as_ref().filter(|bytes| self.image_bytes(image).ok().as_ref() != Some(bytes))
            {
                let _ = self.set_image_bytes(image, bytes);
            }
        }
        for (name, value) in copied.fields.iter().filter(|_| copied.kind == Kind::Text) {
            let _ =
                self.set_user_field(name, self.user_field(name).unwrap_or_else(|| value.clone()));
        }
        Ok(handle)
    }

    /// A page whose master is not here gets the first.
    fn settle_master_pages(&mut self, top: NodeId) {
        let is_lost = self
            .content
            .string(top, "draw:master-page-name")
            .is_some_and(|name| self.stored_master_page_name(&name).is_err());
        let first = self
            .master_page_names()
            .first()
            .and_then(|name| self.stored_master_page_name(name).ok());
        if let Some(first) = first.filter(|_| is_lost) {
            self.content.set_attribute(top, "draw:master-page-name", &first);
        }
    }
}

impl<Id: Handle> Content for &Copied<Id> {
    type Id = Id;

    fn add(self, editor: &mut Editor, position: Position, seal: Seal) -> Result<Id> {
        editor.paste(self, position).map(|element| Id::of_element(element, seal))
    }
}
