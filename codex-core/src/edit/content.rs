//! Adding things to the body.

use super::{Editor, ElementId, Position, ids::Seal};
use crate::Result;
use crate::xml::{Markup, NodeId, Spot};

/// Something that can be added to a document: a [`NewParagraph`](super::NewParagraph) or a `&str`,
/// a [`NewList`](super::NewList), a [`NewTable`](super::NewTable), a
/// [`NewSection`](super::NewSection), a [`NewImage`](super::NewImage), a
/// [`NewPage`](super::NewPage) or a [`Copied`](super::Copied) element.
pub trait Content {
    /// The handle on it, once it is in the document.
    type Id: Copy + Into<ElementId>;

    #[doc(hidden)]
    fn add(self, editor: &mut Editor, position: Position, seal: Seal) -> Result<Self::Id>;
}

impl Editor {
    /// Adds `content` at the end of the document.
    ///
    /// # Errors
    /// As [`insert`](Self::insert).
    #[doc(alias("appendParagraph", "appendHeading"))]
    pub fn append<C: Content>(&mut self, content: C) -> Result<C::Id> {
        self.insert(Position::end(), content)
    }

    /// Adds `content` at `position`.
    ///
    /// # Errors
    /// If it cannot stand there, names a style that is not defined, takes a name that is in use,
    /// or has a carriage return or a character that XML cannot hold.
    #[doc(alias("insertParagraph", "insertHeading"))]
    pub fn insert<C: Content>(&mut self, position: Position, content: C) -> Result<C::Id> {
        match position.element() {
            Some(element) => content.add(self.of_mut(element), position, Seal),
            None => content.add(self, position, Seal),
        }
    }

    /// Puts `content` in the place of `element`.
    ///
    /// # Errors
    /// As [`insert`](Self::insert).
    #[doc(alias = "replaceElement")]
    pub fn replace<C: Content>(
        &mut self,
        element: impl Into<ElementId>,
        content: C,
    ) -> Result<C::Id> {
        let element = element.into();
        let added = self.insert(Position::after(element), content)?;
        self.remove(element)?;
        Ok(added)
    }

    /// Inserts markup that has been checked.
    pub(super) fn add_markup(&mut self, markup: &Markup, spot: Spot) -> NodeId {
        let node = self.content.insert(markup, spot);
        self.note_added(node);
        node
    }
}
