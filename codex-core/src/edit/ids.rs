//! Handles on the elements of a document.

use super::Editor;
use crate::xml::NodeId;
use crate::{Error, ErrorKind, Result};

mod sealed {
    /// Only this crate can make one, so only it can implement or call [`Content`](crate::edit::Content).
    #[allow(unnameable_types)]
    #[derive(Debug)]
    pub struct Seal;
}
pub(super) use sealed::Seal;

/// Any element of a document. Each typed handle converts into it.
///
/// A handle stays valid through other edits. Using one whose element was removed, or one from
/// another [`Editor`], is an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ElementId {
    editor: u64,
    pub(super) node: NodeId,
}

/// A typed handle, such as [`ParagraphId`].
pub trait Handle: Copy + Into<ElementId> {
    #[doc(hidden)]
    fn of_element(element: ElementId, seal: Seal) -> Self;
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub struct $name(pub(super) ElementId);

        impl Handle for $name {
            fn of_element(element: ElementId, _: Seal) -> Self {
                Self(element)
            }
        }

        impl From<$name> for ElementId {
            fn from(handle: $name) -> Self {
                handle.0
            }
        }
    )*};
}

handles! {
    /// A handle on a paragraph or a heading.
    ParagraphId,
    /// A handle on a list.
    ListId,
    /// A handle on a section.
    SectionId,
    /// A handle on a table or a sheet.
    TableId,
    /// A handle on an image with its frame.
    ImageId,
    /// A handle on a slide, or a page of a drawing.
    PageId,
    /// A handle on a header or a footer.
    RegionId,
}

impl Editor {
    pub(super) fn handle(&self, node: NodeId) -> ElementId {
        ElementId { editor: self.stamp, node }
    }

    fn has_made(&self, element: ElementId) -> bool {
        element.editor == self.stamp
            || self
                .forebears
                .iter()
                .any(|&(stamp, newest)| stamp == element.editor && element.node <= newest)
    }

    /// The editor of the part that `element` is in.
    pub(super) fn of(&self, element: impl Into<ElementId>) -> &Self {
        if self.margins().has_made(element.into()) { self.margins() } else { self }
    }

    pub(super) fn of_mut(&mut self, element: impl Into<ElementId>) -> &mut Self {
        if self.margins().has_made(element.into()) { self.margins_mut() } else { self }
    }

    pub(super) fn node(&self, element: impl Into<ElementId>) -> Result<NodeId> {
        let element = element.into();
        let node = element.node;
        let message = match () {
            () if !self.has_made(element) => "the handle belongs to another editor",
            () if !self.content.is_attached(node) => "the element has been removed",
            () => return Ok(node),
        };
        Err(Error::new(ErrorKind::NotFound, message, "look the element up again"))
    }

    /// The name of a section, a table, an image or a page. Other elements have none.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn name(&self, element: impl Into<ElementId>) -> Result<Option<String>> {
        let element = element.into();
        let this = self.of(element);
        let node = this.node(element)?;
        let names = ["text:name", "table:name", "draw:name"];
        Ok(names.into_iter().find_map(|name| this.content.string(node, name)))
    }

    /// The same as a handle, which can also be on something in a header or a footer.
    pub(super) fn find_anywhere(&self, kinds: &[&str], name: &str) -> Option<ElementId> {
        let (margins, tree) = (self.margins(), self.styles_tree());
        let in_margins = || {
            tree.named(name).find(|&node| {
                kinds.contains(&tree.name(node)) && margins.region_around(node).is_some()
            })
        };
        self.find_named(kinds, name)
            .map(|node| self.handle(node))
            .or_else(|| in_margins().map(|node| margins.handle(node)))
    }

    /// The element of the body that has one of these `kinds` and this `name`.
    pub(super) fn find_named(&self, kinds: &[&str], name: &str) -> Option<NodeId> {
        let tree = &self.content;
        tree.named(name).find(|&node| kinds.contains(&tree.name(node)) && self.is_live(node))
    }

    /// Fails unless `name` can be given to a new `what`.
    pub(super) fn check_new_name(&self, what: &str, kinds: &[&str], name: &str) -> Result<()> {
        crate::xml::check_text(name)?;
        if name.is_empty() || self.find_anywhere(kinds, name).is_some() {
            let message = format!("the {what} name \"{name}\" is empty or already taken");
            return Err(Error::invalid(message, "choose another name"));
        }
        Ok(())
    }
}
