//! The marks of tracked changes (ECMA-376 part 1, 17.13.5).

use crate::format::rewriting::{Signature, split_before};
use crate::xml::{NodeId, Spot, Tree, element};

pub(super) struct Revisions {
    tracking: Option<Signature>,
    /// The parts of a document share their ids, so each counts from a million of its own.
    least_id: u32,
    last_id: Option<u32>,
}

fn is_revision(tree: &Tree, node: NodeId) -> bool {
    let name = tree.name(node);
    matches!(name, "w:ins" | "w:del" | "w:moveFrom" | "w:moveTo")
        || (name.starts_with("w:") && name.ends_with("Change"))
}

/// A detached copy of `w:pPr` or `w:rPr`, without the tracked changes of the original.
pub(super) fn copy_unrevised(tree: &mut Tree, properties: NodeId) -> NodeId {
    let copy = tree.copy(properties);
    for revision in
        tree.descendants(copy).filter(|&node| is_revision(tree, node)).collect::<Vec<_>>()
    {
        tree.detach(revision);
    }
    copy
}

/// The revisions of a paragraph's mark that say whether it is there.
pub(super) fn of_mark(tree: &Tree, paragraph: NodeId) -> Vec<NodeId> {
    let properties =
        tree.child(paragraph, "w:pPr").and_then(|properties| tree.child(properties, "w:rPr"));
    let children = properties.into_iter().flat_map(|properties| tree.elements(properties));
    children.filter(|&child| is_revision(tree, child) && !tree.is(child, "w:rPrChange")).collect()
}

pub(super) fn properties_of(tree: &mut Tree, paragraph: NodeId) -> NodeId {
    tree.child_or_insert(paragraph, "w:pPr", Spot::FirstIn(paragraph))
}

/// The spot in `w:pPr` in front of the first of `later`, or else at its end.
pub(super) fn spot_before(tree: &Tree, properties: NodeId, later: &[&str]) -> Spot {
    let first = tree.elements(properties).find(|&child| later.contains(&tree.name(child)));
    first.map_or(Spot::LastIn(properties), Spot::Before)
}

/// The `w:rPr` of a paragraph's mark, added if there is none.
pub(super) fn mark_properties(tree: &mut Tree, paragraph: NodeId) -> NodeId {
    let properties = properties_of(tree, paragraph);
    tree.child_or_insert(
        properties,
        "w:rPr",
        spot_before(tree, properties, &["w:sectPr", "w:pPrChange"]),
    )
}

impl Revisions {
    pub fn new(part: &str, tracking: Option<Signature>) -> Self {
        let million = part.bytes().fold(0, |sum, byte| (sum * 31 + u32::from(byte)) % 997) + 1;
        Self { tracking, least_id: million * 1_000_000, last_id: None }
    }

    pub fn is_tracking(&self) -> bool {
        self.tracking.is_some()
    }

    /// Whether changes are tracked, under the name that `revision` has.
    pub fn is_own(&self, tree: &Tree, revision: NodeId) -> bool {
        self.tracking
            .as_ref()
            .is_some_and(|signature| tree.has(revision, "w:author", &signature.author))
    }

    fn next_id(&mut self, tree: &Tree) -> String {
        let own_million = self.least_id..self.least_id + 1_000_000;
        let last = self.last_id.get_or_insert_with(|| {
            let has_id =
                |&node: &NodeId| is_revision(tree, node) || tree.name(node).ends_with("Start");
            let ids = tree
                .descendants(tree.root())
                .filter(has_id)
                .filter_map(|node| tree.attribute(node, "w:id")?.parse().ok());
            ids.filter(|id| own_million.contains(id)).max().unwrap_or(own_million.start)
        });
        *last += 1;
        last.to_string()
    }

    /// A detached revision of ours, if changes are tracked.
    pub fn new_mark(&mut self, tree: &mut Tree, name: &str) -> Option<NodeId> {
        let Signature { author, time } = self.tracking.clone()?;
        let id = self.next_id(tree);
        Some(
            tree.build(
                &element(name).with("w:id", id).with("w:author", author).with("w:date", time),
            ),
        )
    }

    /// `run` within a `w:ins` or a `w:del` if changes are tracked, or else by itself.
    pub fn wrap(&mut self, tree: &mut Tree, name: &str, run: NodeId) -> NodeId {
        let Some(mark) = self.new_mark(tree, name) else { return run };
        tree.place(run, Spot::LastIn(mark));
        mark
    }

    /// Tracks the insertion or deletion of a paragraph's mark.
    pub fn mark_paragraph(&mut self, tree: &mut Tree, name: &str, paragraph: NodeId) {
        if let Some(mark) = self.new_mark(tree, name) {
            let properties = mark_properties(tree, paragraph);
            tree.place(mark, tree.spot_after(properties, &["w:ins"]));
        }
    }

    /// Gives the revisions in a copy ids of their own.
    pub fn renumber(&mut self, tree: &mut Tree, copy: NodeId) {
        for revision in
            tree.descendants(copy).filter(|&node| is_revision(tree, node)).collect::<Vec<_>>()
        {
            let id = self.next_id(tree);
            tree.set_attribute(revision, "w:id", &id);
        }
    }

    /// An empty copy of a run or of what holds runs, and the properties that the original keeps.
    pub fn twin_of(&mut self, tree: &mut Tree, node: NodeId) -> (NodeId, Option<NodeId>) {
        let twin = tree.copy_shell(node);
        let properties =
            tree.elements(node).next().filter(|&first| tree.name(first).ends_with("Pr"));
        if let Some(properties) = properties {
            let copy = tree.copy(properties);
            tree.place(copy, Spot::FirstIn(twin));
        }
        self.renumber(tree, twin);
        (twin, properties)
    }

    /// Makes `node` the first thing in its ancestor `top`.
    pub fn divide_before(&mut self, tree: &mut Tree, node: NodeId, top: NodeId) {
        let earlier = split_before(tree, node, top, |tree, wrapper| self.twin_of(tree, wrapper));
        // A stored page break in it is worth keeping.
        if tree.elements(earlier).all(|child| tree.name(child).ends_with("Pr")) {
            tree.detach(earlier);
        }
    }

    /// A paragraph's `w:pPr`, with its present state recorded if changes are tracked. `None` says
    /// that a change to it would pass for someone else's.
    pub fn properties_to_change(&mut self, tree: &mut Tree, paragraph: NodeId) -> Option<NodeId> {
        let properties = properties_of(tree, paragraph);
        if let Some(earlier) = tree.child(properties, "w:pPrChange") {
            return (!self.is_tracking() || self.is_own(tree, earlier)).then_some(properties);
        }
        if let Some(change) = self.new_mark(tree, "w:pPrChange") {
            let old = copy_unrevised(tree, properties);
            tree.remove_children(old, |tree, child| {
                matches!(tree.name(child), "w:rPr" | "w:sectPr")
            });
            tree.place(old, Spot::LastIn(change));
            tree.place(change, Spot::LastIn(properties));
        }
        Some(properties)
    }
}
