//! Keeps the branches of `mc:AlternateContent` saying the same. Each reader takes only one.

use std::cmp::Reverse;

use super::revisions::Revisions;
use crate::xml::{NodeId, Spot, Tree};

fn is_branch(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.name(node), "mc:Choice" | "mc:Fallback")
}

pub(super) fn branches_around(tree: &Tree, node: NodeId) -> Vec<NodeId> {
    tree.ancestors(node).filter(|&holder| is_branch(tree, holder)).collect()
}

/// Replaces alternatives within a run, as Word stores an emoji, by the branch that holds `node`.
pub(super) fn unwrap_in_run(tree: &mut Tree, node: NodeId) {
    let Some(branch) = tree.parent(node).filter(|&parent| is_branch(tree, parent)) else { return };
    if let Some(alternatives) = tree.parent(branch) {
        let content: Vec<_> = tree.children(branch).collect();
        tree.place_all(content, Spot::Before(alternatives));
        tree.detach(alternatives);
    }
}

/// The text boxes in a branch, or the branch itself if it holds its text directly.
fn text_holders(tree: &Tree, branch: NodeId) -> Vec<NodeId> {
    if tree
        .elements(branch)
        .any(|child| tree.is(child, "w:p") || tree.child(child, "w:t").is_some())
    {
        return vec![branch];
    }
    let outermost = tree.walk(branch, |node| !tree.is(node, "w:txbxContent"));
    outermost.filter(|&node| tree.is(node, "w:txbxContent")).collect()
}

/// Copies the text of each edited branch into the others.
pub(super) fn mirror(tree: &mut Tree, mut edited: Vec<NodeId>, revisions: &mut Revisions) {
    edited.sort_by_cached_key(|&branch| (Reverse(tree.ancestors(branch).count()), branch));
    edited.dedup();
    for branch in edited {
        let sources = text_holders(tree, branch);
        let others =
            tree.parent(branch).into_iter().flat_map(|alternatives| tree.elements(alternatives));
        let others = others.filter(|&other| other != branch);
        let twins =
            |other| if sources == [branch] { vec![other] } else { text_holders(tree, other) };
        let pairs: Vec<_> =
            others.flat_map(|other| sources.iter().copied().zip(twins(other))).collect();
        for (source, twin) in pairs {
            tree.remove_children(twin, |_, _| true);
            for child in tree.children(source).collect::<Vec<_>>() {
                let copy = tree.copy(child);
                revisions.renumber(tree, copy);
                tree.place(copy, Spot::LastIn(twin));
            }
        }
    }
}
