//! Adds, splits and joins paragraphs. A paragraph's properties belong to the mark at its end.

use super::revisions::{
    Revisions, copy_unrevised, mark_properties, of_mark, properties_of, spot_before,
};
use super::{inside, is_husk, paragraph_of};
use crate::format::rewriting::{Joined, Refused, Side, between, prune, split_before};
use crate::xml::{NodeId, Spot, Tree, element};

const PAGE_BREAK: &str = "w:pageBreakBefore";

fn property(tree: &Tree, paragraph: NodeId, name: &str) -> Option<NodeId> {
    tree.child(tree.child(paragraph, "w:pPr")?, name)
}

/// A detached, empty paragraph with the formatting of `template`.
fn like(tree: &mut Tree, template: NodeId) -> NodeId {
    let paragraph = tree.build(&element("w:p"));
    if let Some(properties) = tree.child(template, "w:pPr") {
        let copy = copy_unrevised(tree, properties);
        tree.remove_children(copy, |tree, child| {
            matches!(tree.name(child), "w:sectPr" | PAGE_BREAK)
        });
        tree.place(copy, Spot::FirstIn(paragraph));
    }
    paragraph
}

/// Gives `to` what the mark of `from` means for the text after it: its revisions, and the end of a section.
fn pass_mark(tree: &mut Tree, from: NodeId, to: NodeId) {
    of_mark(tree, to).into_iter().for_each(|revision| tree.detach(revision));
    let revisions = of_mark(tree, from);
    if !revisions.is_empty() {
        let properties = mark_properties(tree, to);
        tree.place_all(revisions, Spot::FirstIn(properties));
    }
    if let Some(section) = property(tree, from, "w:sectPr") {
        let properties = properties_of(tree, to);
        tree.place(section, spot_before(tree, properties, &["w:pPrChange"]));
    }
}

/// Gives the `w:pPr` of another paragraph the page break of `from`.
fn copy_page_break(tree: &mut Tree, page_break: NodeId, properties: NodeId) {
    tree.remove_children(properties, |tree, child| tree.is(child, PAGE_BREAK));
    let copy = tree.copy(page_break);
    tree.place(copy, tree.spot_after(properties, &["w:pStyle", "w:keepNext", "w:keepLines"]));
}

/// `first` is new, and stands in front of `second`.
fn precede(tree: &mut Tree, first: NodeId, second: NodeId, revisions: &mut Revisions) {
    revisions.mark_paragraph(tree, "w:ins", first);
    let page_break = property(tree, second, PAGE_BREAK);
    if let Some(page_break) =
        page_break.filter(|_| revisions.properties_to_change(tree, second).is_some())
    {
        let properties = properties_of(tree, first);
        copy_page_break(tree, page_break, properties);
        tree.detach(page_break);
    }
}

pub(super) fn add(
    tree: &mut Tree,
    template: NodeId,
    neighbour: NodeId,
    side: Side,
    revisions: &mut Revisions,
) -> NodeId {
    let paragraph = like(tree, template);
    if side == Side::Start {
        tree.place(paragraph, Spot::Before(neighbour));
        precede(tree, paragraph, neighbour, revisions);
        return paragraph;
    }
    let next = std::iter::successors(tree.next(neighbour), |&node| tree.next(node))
        .find(|&node| tree.is_element(node));
    tree.place(paragraph, Spot::After(neighbour));
    // Rejecting a mark joins its paragraph to the next. Where there is none, the new mark is the earlier one.
    let is_last = revisions.is_tracking() && !next.is_some_and(|next| tree.is(next, "w:p"));
    if is_last || property(tree, neighbour, "w:sectPr").is_some() {
        pass_mark(tree, neighbour, paragraph);
        revisions.mark_paragraph(tree, "w:ins", neighbour);
    } else {
        revisions.mark_paragraph(tree, "w:ins", paragraph);
    }
    paragraph
}

pub(super) fn split(tree: &mut Tree, marker: NodeId, revisions: &mut Revisions) -> Option<NodeId> {
    let second = paragraph_of(tree, marker)?;
    let first = split_before(tree, marker, second, |tree, node| match node == second {
        true => (like(tree, node), tree.child(node, "w:pPr")),
        false => revisions.twin_of(tree, node),
    });
    tree.remove_children(marker, |_, _| true);
    prune(tree, marker, is_husk);
    precede(tree, first, second, revisions);
    Some(first)
}

pub(super) fn join(
    tree: &mut Tree,
    first: NodeId,
    second: NodeId,
    styled: Side,
    revisions: &mut Revisions,
) -> Result<Joined, Refused> {
    if property(tree, first, "w:sectPr").is_some() {
        return Err("it ends a section, whose page setup would go with it");
    }
    let is_own = of_mark(tree, first)
        .iter()
        .any(|&mark| tree.is(mark, "w:ins") && revisions.is_own(tree, mark));
    let is_tracked = revisions.is_tracking() && !is_own;
    // A mark that is deleted or hidden must go on joining the text after it.
    let joins_next =
        of_mark(tree, second).iter().any(|&mark| matches!(tree.name(mark), "w:del" | "w:moveFrom"))
            || property(tree, second, "w:rPr")
                .is_some_and(|properties| tree.child(properties, "w:vanish").is_some());
    let styled = if revisions.is_tracking() || joins_next { Side::End } else { styled };
    let (heir, gone, side) = if styled == Side::Start {
        (first, second, Side::End)
    } else {
        (second, first, Side::Start)
    };
    if let Some(page_break) = property(tree, gone, PAGE_BREAK)
        && let Some(properties) = revisions.properties_to_change(tree, heir)
    {
        copy_page_break(tree, page_break, properties);
    }
    if is_tracked {
        if between(tree, first, second).iter().any(|&node| tree.is(node, "w:p")) {
            return Err("a tracked deletion of the line's end would join it to the frame after it");
        }
        revisions.mark_paragraph(tree, "w:del", first);
        return Ok(Joined { element: second, styled });
    }
    // The ends of ranges must stay in order with those in the paragraphs.
    let mut ranges = between(tree, first, second);
    ranges.retain(|&node| tree.name(node).ends_with("Start") || tree.name(node).ends_with("End"));
    tree.place_all(ranges, Spot::LastIn(first));
    if styled == Side::Start {
        pass_mark(tree, second, first);
    }
    let is_kept = |&child: &NodeId| {
        !matches!(tree.name(child), "w:pPr" | "w:proofErr") && !is_husk(tree, child)
    };
    let kept: Vec<_> = tree.elements(gone).filter(is_kept).collect();
    tree.place_all(kept, inside(tree, heir, side));
    tree.detach(gone);
    Ok(Joined { element: heir, styled })
}
