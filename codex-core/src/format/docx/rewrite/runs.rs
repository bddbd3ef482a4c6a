//! Changes the text of a run.

use super::revisions::copy_unrevised;
use super::{WordDialect, is_divisible, is_husk, is_insertion, wrappers};
use crate::format::rewriting::{Change, Like, Segment, prune};
use crate::xml::{Markup, NodeId, Spot, Tree, element};

/// The content of a run that reads as `text`, with its words in elements called `leaf`.
fn run_content(text: &str, leaf: &str) -> Vec<Markup> {
    let mut content = Vec::new();
    for piece in text.split_inclusive(['\t', '\n']) {
        let words = piece.trim_end_matches(['\t', '\n']);
        content.extend(
            (!words.is_empty()).then(|| element(leaf).with("xml:space", "preserve").text(words)),
        );
        content.extend(
            (words.len() < piece.len())
                .then(|| element(if piece.ends_with('\t') { "w:tab" } else { "w:br" })),
        );
    }
    content
}

/// It reads as a line's end only in the middle of a line, and outlives that line.
fn is_page_break(tree: &Tree, node: NodeId) -> bool {
    tree.is(node, "w:br")
        && tree.attribute(node, "w:type").is_some_and(|kind| kind != "textWrapping")
}

/// Puts the new text into the same run.
fn change_in_place(tree: &mut Tree, change: &Change) {
    let node = change.node;
    if tree.is(node, "w:t") {
        tree.insert_all(&run_content(&change.new_text(), "w:t"), Spot::After(node));
        return tree.detach(node);
    }
    // A tab, a break or a symbol stays as it is when text is only added beside it.
    let (mut spot, mut is_removed) = (Spot::Before(node), false);
    for segment in &change.segments {
        is_removed |= matches!(segment, Segment::Removed(_));
        spot = match segment {
            Segment::Added(text, _) => tree.insert_all(&run_content(text, "w:t"), spot),
            _ => Spot::After(node),
        };
    }
    if is_removed && !is_page_break(tree, node) {
        tree.detach(node);
    }
}

impl WordDialect {
    pub(super) fn change_run(
        &mut self,
        tree: &mut Tree,
        change: &Change,
        splits: &mut Vec<NodeId>,
    ) {
        let Some(run) = tree.parent(change.node) else { return };
        let is_revised = wrappers(tree, run).any(|wrapper| is_insertion(tree, wrapper))
            || tree
                .child(run, "w:rPr")
                .is_some_and(|properties| tree.child(properties, "w:rPrChange").is_some());
        if change.is_uniform() && !self.revisions.is_tracking() && !(is_revised && change.adds()) {
            change_in_place(tree, change);
        } else {
            self.revisions.divide_before(tree, change.node, run);
            for segment in &change.segments {
                self.write_segment(tree, segment, change.node, run, splits);
            }
            tree.detach(change.node);
        }
        prune(tree, run, is_husk);
    }

    /// Writes one segment of `node` as a run of its own, in front of `run`.
    fn write_segment(
        &mut self,
        tree: &mut Tree,
        segment: &Segment,
        node: NodeId,
        run: NodeId,
        splits: &mut Vec<NodeId>,
    ) {
        let is_own = wrappers(tree, run)
            .any(|wrapper| tree.is(wrapper, "w:ins") && self.revisions.is_own(tree, wrapper));
        let written = match segment {
            Segment::Kept(text) => self.old_run(tree, node, run, text, "w:t"),
            Segment::Removed(text) if is_page_break(tree, node) => {
                self.old_run(tree, node, run, text, "w:t")
            }
            // As in a word processor, deleting one's own pending insertion leaves no trace.
            Segment::Removed(_) if is_own || !self.revisions.is_tracking() => return,
            Segment::Removed(text) => {
                let deleted = self.old_run(tree, node, run, text, "w:delText");
                self.revisions.wrap(tree, "w:del", deleted)
            }
            Segment::Added(text, like) => return self.add_run(tree, run, text, like),
            Segment::Split if wrappers(tree, run).all(|wrapper| is_divisible(tree, wrapper)) => {
                // With something in it, it is not cleared away as an empty run.
                return splits
                    .push(tree.insert(&element("w:r").child(element("w:t")), Spot::Before(run)));
            }
            Segment::Split => return self.add_run(tree, run, "\n", &Like::Host),
        };
        tree.place(written, Spot::Before(run));
    }

    /// A detached twin of `run` with some of the text of its `node`.
    fn old_run(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        run: NodeId,
        text: &str,
        leaf: &str,
    ) -> NodeId {
        let (twin, _) = self.revisions.twin_of(tree, run);
        if tree.is(node, "w:t") {
            tree.insert_all(&run_content(text, leaf), Spot::LastIn(twin));
        } else {
            let copy = tree.copy(node);
            tree.place(copy, Spot::LastIn(twin));
        }
        twin
    }

    /// Adds text in front of `host`, but outside anyone's pending insertion.
    fn add_run(&mut self, tree: &mut Tree, host: NodeId, text: &str, like: &Like) {
        let run = tree.build(&element("w:r").children(run_content(text, "w:t")));
        let properties = match like {
            Like::Host => tree.child(host, "w:rPr"),
            Like::Other(properties) | Like::Link(properties) => properties.first().copied(),
        };
        if let Some(properties) = properties {
            let copy = copy_unrevised(tree, properties);
            tree.place(copy, Spot::FirstIn(run));
        }
        let mut added = self.revisions.wrap(tree, "w:ins", run);
        if matches!(like, Like::Link(_)) {
            added = self.links.wrap(tree, added, text);
        }
        let must_leave = |&wrapper: &NodeId| {
            is_insertion(tree, wrapper) || (*like != Like::Host && tree.is(wrapper, "w:hyperlink"))
        };
        let top = wrappers(tree, host)
            .take_while(|&wrapper| is_divisible(tree, wrapper))
            .filter(must_leave)
            .last();
        if let Some(top) = top {
            self.revisions.divide_before(tree, host, top);
        }
        tree.place(added, Spot::Before(top.unwrap_or(host)));
    }
}
