//! Marks each edit where it is made, and at the end turns the marks into tracked changes.
//!
//! Others' changes are ranges that can span paragraphs, so only a walk through the whole text
//! tells which of them an edit lies in.

use foldhash::HashMap;

use super::regions::{Regions, inserter};
use super::{is_divisible, is_husk, is_paragraph, paragraph_of, paragraphs, twin_of, wrappers};
use crate::format::rewriting::{Side, Signature, prune};
use crate::xml::{NodeId, Spot, Tree, element};

const START: &str = "text:change-start";
const END: &str = "text:change-end";
const ID: &str = "text:change-id";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Insertion,
    Deletion,
}

pub(super) struct Marks {
    tracking: Option<Signature>,
    regions: Regions,
    /// Our edits, by their start mark, each with its end mark.
    own: HashMap<NodeId, (Kind, NodeId)>,
}

/// An earlier change that the walk is within.
struct Open {
    /// The id that its end mark has.
    end_id: String,
    id: String,
    region: NodeId,
    start: NodeId,
    flow: Option<NodeId>,
    is_touched: bool,
}

impl Marks {
    pub fn new(tree: &Tree, tracking: Option<Signature>) -> Self {
        Self { tracking, regions: Regions::of(tree), own: HashMap::default() }
    }

    pub fn is_tracking(&self) -> bool {
        self.tracking.is_some()
    }

    /// Plain edits too are marked for a while, to keep them out of others' changes.
    pub fn are_needed(&self) -> bool {
        self.is_tracking() || !self.regions.is_empty()
    }

    fn mark(&mut self, tree: &mut Tree, kind: Kind, start: Spot, end: Spot) {
        if self.are_needed() {
            let start = tree.insert(&element(START), start);
            self.own.insert(start, (kind, tree.insert(&element(END), end)));
        }
    }

    /// Puts `nodes` at `spot`, as one edit.
    pub fn place(&mut self, tree: &mut Tree, kind: Kind, nodes: Vec<NodeId>, spot: Spot) {
        if let Some(&first) = nodes.first() {
            let after = tree.place_all(nodes, spot);
            self.mark(tree, kind, Spot::Before(first), after);
        }
    }

    /// Marks the break between two paragraphs.
    pub fn around_break(&mut self, tree: &mut Tree, kind: Kind, first: NodeId, second: NodeId) {
        self.mark(tree, kind, Spot::LastIn(first), Spot::FirstIn(second));
    }

    pub fn settle(&mut self, tree: &mut Tree) {
        if self.own.is_empty() {
            return;
        }
        let body = tree.walk(tree.root(), |node| !tree.is(node, "text:tracked-changes"));
        let marks: Vec<_> =
            body.filter(|&node| tree.is(node, START) || tree.is(node, END)).collect();
        let mut open = Vec::<Open>::new();
        for mark in marks {
            if let Some((kind, end)) = self.own.remove(&mark) {
                let end = self.with_adjacent(tree, kind, end);
                let flow = flow_of(tree, mark);
                let around = open.iter_mut().filter(|open| open.flow == flow).collect();
                match kind {
                    Kind::Insertion => self.settle_insertion(tree, mark, end, around),
                    Kind::Deletion => self.settle_deletion(tree, mark, end, around),
                }
            } else {
                self.follow(tree, mark, &mut open);
            }
        }
    }

    /// Takes in a mark that was in the document.
    fn follow(&self, tree: &mut Tree, mark: NodeId, open: &mut Vec<Open>) {
        let Some(id) = tree.string(mark, ID) else { return };
        if tree.is(mark, START) {
            let flow = flow_of(tree, mark);
            let region = self.regions.get(&id);
            open.extend(region.map(|region| Open {
                end_id: id.clone(),
                id,
                region,
                start: mark,
                flow,
                is_touched: false,
            }));
        } else if let Some(index) = open.iter().position(|open| open.end_id == id) {
            let ended = open.remove(index);
            if ended.is_touched {
                ended.end_at(tree, mark);
            }
        }
    }

    /// Makes one edit of those that follow `end` at once, and returns its end mark.
    fn with_adjacent(&mut self, tree: &mut Tree, kind: Kind, mut end: NodeId) -> NodeId {
        while let Some(next) = next_content(tree, end)
            .filter(|&next| paragraph_of(tree, next) == paragraph_of(tree, end))
        {
            let Some(&(_, next_end)) = self.own.get(&next).filter(|(other, _)| *other == kind)
            else {
                break;
            };
            self.own.remove(&next);
            remove(tree, end);
            remove(tree, next);
            end = next_end;
        }
        end
    }

    /// Ends `open` at the spot `end`, and lets it go on as a new region at the spot `start`.
    fn interrupt(&mut self, tree: &mut Tree, open: &mut Open, end: Spot, start: Spot) {
        let end = tree.insert(&element(END), end);
        let (id, region) = self.regions.repeat(tree, open.region);
        open.end_at(tree, end);
        open.start = tree.insert(&element(START).with(ID, &id), start);
        (open.id, open.region, open.is_touched) = (id, region, true);
    }

    fn settle_insertion(
        &mut self,
        tree: &mut Tree,
        start: NodeId,
        end: NodeId,
        around: Vec<&mut Open>,
    ) {
        for open in around {
            self.interrupt(tree, open, Spot::Before(start), Spot::After(end));
        }
        let Some(signature) = &self.tracking else {
            remove(tree, start);
            return remove(tree, end);
        };
        let (id, _) = self.regions.add(tree, "text:insertion", signature);
        tree.set_attribute(start, ID, &id);
        tree.set_attribute(end, ID, &id);
    }

    fn settle_deletion(
        &mut self,
        tree: &mut Tree,
        start: NodeId,
        end: NodeId,
        around: Vec<&mut Open>,
    ) {
        let Some(signature) = self.tracking.clone() else { return };
        let insertion =
            around.into_iter().find_map(|open| Some((inserter(tree, open.region)?, open)));
        let (id, deletion) = match insertion {
            // As in a word processor, deleting one's own pending insertion leaves no trace.
            Some((author, open)) if author == signature.author => {
                open.is_touched = true;
                cut_out(tree, start, end, None);
                return remove(tree, start);
            }
            // The text stays in place, under both names. Writer needs the insertion to end first.
            Some((_, open)) => {
                self.interrupt(tree, open, Spot::Before(end), Spot::After(end));
                (self.regions.add(tree, "text:deletion", &signature).0, None)
            }
            None => {
                let (id, deletion) = self.regions.add(tree, "text:deletion", &signature);
                (id, is_storable(tree, start, end).then_some(deletion))
            }
        };
        if deletion.is_some() {
            cut_out(tree, start, end, deletion);
            tree.insert(&element("text:change").with(ID, id), Spot::Before(start));
            tree.detach(start);
        } else {
            tree.set_attribute(start, ID, &id);
            tree.set_attribute(end, ID, &id);
        }
    }
}

impl Open {
    /// Makes `end` its end mark. If that leaves nothing in it, it goes.
    fn end_at(&self, tree: &mut Tree, end: NodeId) {
        tree.set_attribute(end, ID, &self.id);
        if next_content(tree, self.start) == Some(end) {
            remove(tree, self.start);
            remove(tree, end);
            tree.detach(self.region);
        }
    }
}

/// A range does not reach into the frames, notes and cells within it.
fn flow_of(tree: &Tree, node: NodeId) -> Option<NodeId> {
    tree.ancestors(node).find(|&node| {
        tree.name(node).starts_with("draw:")
            || matches!(tree.name(node), "text:note-body" | "table:table-cell")
    })
}

fn remove(tree: &mut Tree, node: NodeId) {
    if let Some(parent) = tree.parent(node) {
        tree.detach(node);
        prune(tree, parent, is_husk);
    }
}

/// The next node in document order that is more than formatting.
fn next_content(tree: &Tree, node: NodeId) -> Option<NodeId> {
    let following = std::iter::successors(Some(node), |&node| {
        tree.children(node).next().or_else(|| tree.after(node))
    });
    following.skip(1).find(|&node| !is_divisible(tree, node) && !tree.source(node).is_empty())
}

fn contents(tree: &Tree, start: NodeId, end: NodeId) -> Vec<NodeId> {
    std::iter::successors(next_content(tree, start), |&node| next_content(tree, node))
        .take_while(|&node| node != end)
        .collect()
}

fn is_text(tree: &Tree, node: NodeId) -> bool {
    tree.is_text(node) || matches!(tree.name(node), "text:s" | "text:tab" | "text:line-break")
}

/// Whether the record can hold the deleted text as plain paragraphs. Otherwise it stays in place.
fn is_storable(tree: &Tree, start: NodeId, end: NodeId) -> bool {
    let container = paragraph_of(tree, start).and_then(|paragraph| tree.parent(paragraph));
    contents(tree, start, end).into_iter().all(|node| {
        is_text(tree, node) || (tree.is(node, "text:p") && tree.parent(node) == container)
    })
}

/// Takes out what follows `start`, up to and with `end`. It goes into `deletion`, if there is one.
fn cut_out(tree: &mut Tree, start: NodeId, end: NodeId, deletion: Option<NodeId>) {
    let Some(first) = paragraph_of(tree, start) else { return };
    let store = |tree: &mut Tree, paragraph| {
        let stored = twin_of(tree, paragraph);
        deletion.into_iter().for_each(|deletion| tree.place(stored, Spot::LastIn(deletion)));
        stored
    };
    let (mut current, mut stored, mut later) = (first, store(tree, first), Vec::new());
    for node in contents(tree, start, end) {
        if is_paragraph(tree, node) {
            (current, stored) = (node, store(tree, node));
            later.push(node);
        } else if is_text(tree, node) && paragraph_of(tree, node) == Some(current) {
            let spans: Vec<_> =
                wrappers(tree, node).filter(|&wrapper| is_divisible(tree, wrapper)).collect();
            remove(tree, node);
            let wrapped = spans.into_iter().fold(node, |inner, span| {
                let shell = twin_of(tree, span);
                tree.place(inner, Spot::LastIn(shell));
                shell
            });
            tree.place(wrapped, Spot::LastIn(stored));
        }
    }
    remove(tree, end);
    let has_text = tree.descendants(first).any(|node| is_text(tree, node));
    let kept = if has_text { Side::Start } else { Side::End };
    later.into_iter().fold(first, |first, second| paragraphs::join(tree, first, second, kept));
}
