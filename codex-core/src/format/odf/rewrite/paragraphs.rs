//! Adds, splits and joins paragraphs, with their list items and page breaks.

use super::{inside, is_husk, is_paragraph, paragraph_of, twin_of};
use crate::format::odf::{derive_automatic, find_style};
use crate::format::rewriting::{Side, between, prune, split_before};
use crate::xml::{NodeId, Spot, Tree, element};

/// The list item that holds `paragraph` and no other. In numbered code each line has its own.
fn own_item(tree: &Tree, paragraph: NodeId) -> Option<NodeId> {
    let item = tree.parent(paragraph)?;
    let is_content = |&child: &NodeId| is_paragraph(tree, child) || tree.is(child, "text:list");
    (matches!(tree.name(item), "text:list-item" | "text:numbered-paragraph")
        && tree.elements(item).filter(is_content).nth(1).is_none())
    .then_some(item)
}

pub(super) fn add(tree: &mut Tree, template: NodeId, neighbour: NodeId, side: Side) -> NodeId {
    let paragraph = tree.build(
        &element("text:p").with_some("text:style-name", tree.string(template, "text:style-name")),
    );
    let (added, beside) = match own_item(tree, neighbour) {
        Some(item) => {
            let added = twin_of(tree, item);
            tree.remove_attribute(
                if side == Side::Start { item } else { added },
                "text:start-value",
            );
            tree.place(paragraph, Spot::LastIn(added));
            (added, item)
        }
        None => (paragraph, neighbour),
    };
    tree.place(added, if side == Side::Start { Spot::Before(beside) } else { Spot::After(beside) });
    let (first, second) =
        if side == Side::Start { (paragraph, neighbour) } else { (neighbour, paragraph) };
    keep_breaks_outside(tree, first, second);
    paragraph
}

/// Returns the new first half of `paragraph`.
pub(super) fn split(tree: &mut Tree, marker: NodeId, paragraph: NodeId) -> Option<NodeId> {
    let item = own_item(tree, paragraph);
    // With this in front of the marker, the first half is made even if it has no text.
    let end = tree.copy(marker);
    tree.place(end, Spot::Before(marker));
    split_before(tree, marker, item.unwrap_or(paragraph), |tree, node| (twin_of(tree, node), None));
    if let Some(item) = item {
        tree.remove_attribute(item, "text:start-value");
    }
    let first = paragraph_of(tree, end)?;
    for node in [end, marker] {
        let parent = tree.parent(node)?;
        tree.detach(node);
        prune(tree, parent, is_husk);
    }
    keep_breaks_outside(tree, first, paragraph);
    Some(first)
}

/// Moves the content of one paragraph into the other, which is the one on the side `kept`, and returns that.
pub(super) fn join(tree: &mut Tree, first: NodeId, second: NodeId, kept: Side) -> NodeId {
    // These must stay in order with the marks in the paragraphs.
    let mut marks = between(tree, first, second);
    marks.retain(|&node| tree.name(node).starts_with("text:change"));
    tree.place_all(marks, Spot::LastIn(first));

    let (heir, gone, side) =
        if kept == Side::Start { (first, second, Side::End) } else { (second, first, Side::Start) };
    let content: Vec<_> = tree.children(gone).collect();
    tree.place_all(content, inside(heir, side));
    inherit_break(tree, heir, gone, side);
    remove(tree, gone);
    heir
}

/// Takes out an empty paragraph, and the items and lists that held nothing else.
fn remove(tree: &mut Tree, paragraph: NodeId) {
    let is_empty = |tree: &Tree, node| {
        matches!(
            tree.name(node),
            "text:list" | "text:list-item" | "text:list-header" | "text:numbered-paragraph"
        ) && tree
            .elements(node)
            .all(|child| matches!(tree.name(child), "text:number" | "text:soft-page-break"))
    };
    let mut next = Some(paragraph);
    while let Some(node) = next {
        let parent = tree.parent(node);
        pass_numbering_on(tree, node);
        tree.detach(node);
        next = parent.filter(|&parent| is_empty(tree, parent));
    }
}

/// Keeps the numbers after an item or a list that is about to go counting as they did.
pub(crate) fn pass_numbering_on(tree: &mut Tree, gone: NodeId) {
    if let Some(start) = tree.string(gone, "text:start-value") {
        let next = std::iter::successors(tree.next(gone), |&node| tree.next(node))
            .find(|&node| tree.is_element(node));
        if let Some(next) = next.filter(|&next| {
            tree.name(next) == tree.name(gone) && tree.attribute(next, "text:start-value").is_none()
        }) {
            tree.set_attribute(next, "text:start-value", &start);
        }
    }
    let Some(id) = tree.string(gone, "xml:id").filter(|_| tree.is(gone, "text:list")) else {
        return;
    };
    let continues =
        |&node: &NodeId| tree.is(node, "text:list") && tree.has(node, "text:continue-list", &id);
    let followers: Vec<_> = tree.descendants(tree.root()).filter(continues).collect();
    let mut head = tree.string(gone, "text:continue-list");
    for follower in followers {
        match &head {
            Some(head) => tree.set_attribute(follower, "text:continue-list", head),
            None => {
                let own = tree.string(follower, "xml:id").unwrap_or_else(|| id.clone());
                tree.remove_attribute(follower, "text:continue-list");
                tree.set_attribute(follower, "xml:id", &own);
                head = Some(own);
            }
        }
    }
}

/// The page break that a paragraph's automatic style has on one side.
#[derive(Default, PartialEq)]
struct PageBreak {
    kind: Option<String>,
    master_page: Option<String>,
}

fn break_attribute(side: Side) -> &'static str {
    if side == Side::Start { "fo:break-before" } else { "fo:break-after" }
}

fn break_of(tree: &Tree, paragraph: NodeId, side: Side) -> PageBreak {
    let name = tree.attribute(paragraph, "text:style-name");
    let Some(style) =
        name.and_then(|name| find_style(tree, "office:automatic-styles", "paragraph", &name))
    else {
        return PageBreak::default();
    };
    PageBreak {
        kind: tree
            .elements(style)
            .find_map(|properties| tree.string(properties, break_attribute(side)))
            .filter(|kind| kind != "auto"),
        master_page: tree
            .string(style, "style:master-page-name")
            .filter(|name| side == Side::Start && !name.is_empty()),
    }
}

fn set_break(tree: &mut Tree, paragraph: NodeId, side: Side, wanted: &PageBreak) {
    if break_of(tree, paragraph, side) == *wanted {
        return;
    }
    let name = tree.string(paragraph, "text:style-name");
    let derived = derive_automatic(tree, "paragraph", name.as_deref(), |tree, style| {
        for properties in tree.elements(style).collect::<Vec<_>>() {
            tree.remove_attribute(properties, break_attribute(side));
        }
        if let Some(kind) = &wanted.kind {
            let properties =
                tree.child_or_insert(style, "style:paragraph-properties", Spot::FirstIn(style));
            tree.set_attribute(properties, break_attribute(side), kind);
        }
        match &wanted.master_page {
            Some(name) => tree.set_attribute(style, "style:master-page-name", name),
            None if side == Side::Start => tree.remove_attribute(style, "style:master-page-name"),
            None => {}
        }
    });
    tree.set_attribute(paragraph, "text:style-name", &derived);
}

/// Two paragraphs with the formatting of one have no page break between them.
fn keep_breaks_outside(tree: &mut Tree, first: NodeId, second: NodeId) {
    set_break(tree, first, Side::End, &PageBreak::default());
    set_break(tree, second, Side::Start, &PageBreak::default());
}

/// A page break outlives its line. `gone` stood on this `side` of `heir`.
fn inherit_break(tree: &mut Tree, heir: NodeId, gone: NodeId, side: Side) {
    let mut found = [Side::Start, Side::End]
        .map(|end| break_of(tree, gone, end))
        .into_iter()
        .filter(|found| *found != PageBreak::default());
    if let Some(found) = found.next() {
        // Only a break before a paragraph can switch the page style.
        let side = if found.master_page.is_some() { Side::Start } else { side };
        set_break(tree, heir, side, &found);
    }
}
