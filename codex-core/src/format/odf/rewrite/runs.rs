//! Changes the text within a paragraph.

use super::marks::{Kind, Marks};
use super::{is_divisible, is_husk, twin_of, wrappers};
use crate::format::odf::{Rewrite, inline_markup, rewrite_run};
use crate::format::rewriting::{Change, Like, Segment, prune, split_before};
use crate::xml::{Markup, NodeId, Spot, Tree, element};

/// Returns the markers of the splits.
pub(super) fn rewrite(
    tree: &mut Tree,
    changes: &[Change],
    mut is_disturbed: bool,
    marks: &mut Marks,
) -> Vec<NodeId> {
    let mut splits = Vec::new();
    for change in changes {
        let parent = tree.parent(change.node);
        let is_marked = if change.adds() {
            marks.are_needed()
        } else {
            marks.is_tracking() && !change.segments.is_empty()
        };
        if change.is_uniform() && !is_marked {
            let rewrite = Rewrite { node: change.node, old: change.old, new: change.new_text() };
            is_disturbed = rewrite_run(tree, &[rewrite], is_disturbed);
        } else {
            replace(tree, change, marks, &mut splits);
            is_disturbed = true;
        }
        if let Some(parent) = parent.filter(|_| !change.segments.is_empty()) {
            prune(tree, parent, is_husk);
        }
    }
    splits
}

/// Writes each segment in front of the node, and then takes the node out.
fn replace(tree: &mut Tree, change: &Change, marks: &mut Marks, splits: &mut Vec<NodeId>) {
    let (node, here) = (change.node, Spot::Before(change.node));
    for segment in &change.segments {
        match segment {
            Segment::Kept(text) => drop(tree.insert_all(&inline_markup(text), here)),
            Segment::Removed(text) if marks.is_tracking() => {
                let nodes = build(tree, text);
                marks.place(tree, Kind::Deletion, nodes, here);
            }
            Segment::Removed(_) => {}
            Segment::Added(text, like) => add(tree, node, text, like, marks),
            Segment::Split if wrappers(tree, node).all(|wrapper| is_divisible(tree, wrapper)) => {
                splits.push(tree.insert(&Markup::Text(String::new()), here));
            }
            Segment::Split => add(tree, node, "\n", &Like::Host, marks),
        }
    }
    tree.detach(node);
}

fn build(tree: &mut Tree, text: &str) -> Vec<NodeId> {
    inline_markup(text).iter().map(|markup| tree.build(markup)).collect()
}

fn add(tree: &mut Tree, host: NodeId, text: &str, like: &Like, marks: &mut Marks) {
    let mut nodes = build(tree, text);
    let (Like::Other(spans) | Like::Link(spans)) = like else {
        return marks.place(tree, Kind::Insertion, nodes, Spot::Before(host));
    };
    let mut shells: Vec<_> = spans.iter().map(|&span| twin_of(tree, span)).collect();
    if matches!(like, Like::Link(_)) {
        shells.push(
            tree.build(&element("text:a").with("xlink:type", "simple").with("xlink:href", text)),
        );
    }
    for shell in shells {
        tree.place_all(std::mem::replace(&mut nodes, vec![shell]), Spot::LastIn(shell));
    }
    let spot = outside_spans(tree, host);
    marks.place(tree, Kind::Insertion, nodes, spot);
}

/// The spot in front of `node` that is in none of its spans and links, which are divided for it.
fn outside_spans(tree: &mut Tree, node: NodeId) -> Spot {
    let Some(top) = tree.ancestors(node).take_while(|&wrapper| is_divisible(tree, wrapper)).last()
    else {
        return Spot::Before(node);
    };
    let earlier = split_before(tree, node, top, |tree, wrapper| (twin_of(tree, wrapper), None));
    prune(tree, earlier, is_husk);
    Spot::Before(top)
}
