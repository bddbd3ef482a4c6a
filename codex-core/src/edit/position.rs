//! Where in the body something new goes.

use super::{Editor, ElementId, Kind, ListId};
use crate::xml::{NodeId, Spot, Tree, element};
use crate::{Error, Result};

/// A place for [`Editor::insert`].
///
/// In a presentation or a drawing, [`start`](Self::start) and [`end`](Self::end) are on the first
/// and the last page, and text on a page goes into a text box.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position(Place);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Place {
    /// The first or the last place in an element, or in the body.
    Within {
        element: Option<ElementId>,
        is_last: bool,
    },
    Beside {
        element: ElementId,
        is_after: bool,
    },
    Item(ListId, usize),
}

impl Position {
    /// Before all else.
    pub fn start() -> Self {
        Self(Place::Within { element: None, is_last: false })
    }

    /// After all else.
    pub fn end() -> Self {
        Self(Place::Within { element: None, is_last: true })
    }

    /// Straight before `element`, in the same section, cell or list item.
    pub fn before(element: impl Into<ElementId>) -> Self {
        Self(Place::Beside { element: element.into(), is_after: false })
    }

    /// Straight after `element`, in the same section, cell or list item.
    pub fn after(element: impl Into<ElementId>) -> Self {
        Self(Place::Beside { element: element.into(), is_after: true })
    }

    /// First in a section, a page, a header or a footer, or a list's new first item. An image can also go into a
    /// paragraph or onto a sheet.
    pub fn start_of(element: impl Into<ElementId>) -> Self {
        Self(Place::Within { element: Some(element.into()), is_last: false })
    }

    /// Like [`start_of`](Self::start_of), but last.
    pub fn end_of(element: impl Into<ElementId>) -> Self {
        Self(Place::Within { element: Some(element.into()), is_last: true })
    }

    /// A new item of `list`, before the one at `index`, or last if there is none.
    pub fn item(list: ListId, index: usize) -> Self {
        Self(Place::Item(list, index))
    }

    pub(super) fn element(self) -> Option<ElementId> {
        match self.0 {
            Place::Within { element, .. } => element,
            Place::Beside { element, .. } => Some(element),
            Place::Item(list, _) => Some(list.into()),
        }
    }

    pub(super) fn is_in_body(self) -> Option<bool> {
        match self.0 {
            Place::Within { element: None, is_last } => Some(is_last),
            _ => None,
        }
    }
}

/// Declarations and settings that the schema wants before the content of the body or a section.
const LEADING: [&str; 12] = [
    "office:forms",
    "text:tracked-changes",
    "text:variable-decls",
    "text:sequence-decls",
    "text:user-field-decls",
    "text:dde-connection-decls",
    "text:alphabetical-index-auto-mark-file",
    "table:tracked-changes",
    "table:calculation-settings",
    "table:content-validations",
    "table:label-ranges",
    "text:section-source",
];

/// And those that it wants after it. The names that start with `?` are of other namespaces, such
/// as the notes and the animations of a slide.
const TRAILING: [&str; 10] = [
    "table:named-expressions",
    "table:database-ranges",
    "table:data-pilot-tables",
    "table:consolidation",
    "table:dde-links",
    "office:annotation",
    "?:settings",
    "?:notes",
    "?:animations",
    "?:par",
];

/// The first or the last place for content in `parent`.
pub(super) fn within(tree: &Tree, parent: NodeId, is_last: bool) -> Spot {
    if super::index::is_paragraph(tree, parent) {
        return if is_last { Spot::LastIn(parent) } else { Spot::FirstIn(parent) };
    }
    if !is_last {
        return tree.spot_after(parent, &LEADING);
    }
    let backwards = std::iter::successors(tree.last_child(parent), |&node| tree.previous(node));
    let trailing = backwards.filter(|&node| tree.is_element(node));
    let trailing = trailing.take_while(|&node| TRAILING.contains(&tree.name(node)));
    trailing.last().map_or(Spot::LastIn(parent), Spot::Before)
}

/// Whether sections and tables can be children of `parent`, besides paragraphs and lists.
fn takes_divisions(tree: &Tree, parent: NodeId) -> bool {
    matches!(
        tree.name(parent),
        "office:text" | "text:section" | "table:table-cell" | "draw:text-box" | "text:note-body"
    ) || super::text::regions::is_region(tree, parent)
}

/// The body's leading child called `name`, added in its place if there is none.
pub(super) fn leading_child(tree: &mut Tree, body: NodeId, name: &str) -> NodeId {
    let earlier = LEADING.split(|known| *known == name).next().unwrap_or_default();
    tree.child_or_insert(body, name, tree.spot_after(body, earlier))
}

pub(super) fn misplaced(what: &str, hint: &str) -> Error {
    Error::invalid(format_args!("{what} cannot stand at that position"), hint)
}

impl Editor {
    /// The parent that `position` is in, and the spot itself.
    pub(super) fn locate(&self, position: Position) -> Result<(NodeId, Spot)> {
        let tree = &self.content;
        Ok(match position.0 {
            Place::Within { element, is_last } => {
                let parent = match element {
                    Some(element) => self.node(element)?,
                    None => self.outer_page(is_last).unwrap_or(self.body),
                };
                (parent, within(tree, parent, is_last))
            }
            Place::Beside { element, is_after } => {
                let node = self.node(element)?;
                // A numbered paragraph is alone in its wrapper.
                let node = tree
                    .parent(node)
                    .filter(|&parent| tree.is(parent, "text:numbered-paragraph"))
                    .unwrap_or(node);
                let spot = if is_after { Spot::After(node) } else { Spot::Before(node) };
                (tree.parent(node).unwrap_or(self.body), spot)
            }
            Place::Item(list, index) => {
                let list = self.node(list)?;
                let item =
                    tree.children(list).filter(|&node| tree.is(node, "text:list-item")).nth(index);
                (list, item.map_or(Spot::LastIn(list), Spot::Before))
            }
        })
    }

    /// Whether a paragraph can be a child of `parent`.
    fn takes_paragraphs(&self, parent: NodeId) -> bool {
        let tree = &self.content;
        takes_divisions(tree, parent)
            || matches!(tree.name(parent), "text:list-item" | "text:list-header")
            || tree.children(parent).any(|node| super::index::is_paragraph(tree, node))
    }

    /// The spot for a paragraph or a list. A list item or a text box is made for it if need be.
    pub(super) fn spot_for_text(&mut self, position: Position) -> Result<Spot> {
        let (parent, spot) = self.locate(position)?;
        match self.content.name(parent) {
            "text:list" => Ok(Spot::LastIn(self.content.insert(&element("text:list-item"), spot))),
            "draw:page" => Ok(self.text_box_spot(spot)),
            _ if super::text::regions::is_region(&self.content, parent)
                && self
                    .content
                    .elements(parent)
                    .any(|child| self.content.name(child).starts_with("style:region")) =>
            {
                Err(misplaced(
                    "text",
                    "this header or footer has a left, a middle and a right part; put it beside a paragraph of one",
                ))
            }
            _ if self.takes_paragraphs(parent) => Ok(spot),
            _ if self.kind == Kind::Spreadsheet => {
                Err(misplaced("text", "in a spreadsheet, put it into a cell with `set_cell`"))
            }
            _ => {
                Err(misplaced("text", "put it beside a paragraph, or into a section, list or page"))
            }
        }
    }

    /// Like [`spot_for_text`](Self::spot_for_text), but a shape takes no heading.
    pub(super) fn spot_for_heading(&mut self, position: Position) -> Result<Spot> {
        let parent = self.content.name(self.locate(position)?.0);
        if parent.starts_with("draw:") && !matches!(parent, "draw:text-box" | "draw:page") {
            return Err(misplaced("a heading", "in a shape, use a paragraph"));
        }
        self.spot_for_text(position)
    }

    /// The spot for a section, or for a table in a text document.
    pub(super) fn spot_for_division(&self, what: &str, position: Position) -> Result<Spot> {
        let (parent, spot) = self.locate(position)?;
        if !takes_divisions(&self.content, parent) || self.kind != Kind::Text {
            return Err(misplaced(what, "put it into a text document, outside any list"));
        }
        Ok(spot)
    }
}
