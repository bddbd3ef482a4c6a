//! Write-back's edits in Word.

mod alternatives;
mod controls;
mod links;
mod paragraphs;
mod revisions;
mod runs;

use super::Package;
use crate::Style;
use crate::format::rewriting::{
    Change, Dialect, Formatting, Joined, Refused, Side, Signature, prune,
};
use crate::xml::{NodeId, Spot, Tree, element};
use links::Links;
use revisions::Revisions;

pub(crate) struct WordDialect {
    revisions: Revisions,
    links: Links,
    /// The branches of alternative content that have been edited since the last block ended.
    edited_branches: Vec<NodeId>,
}

impl WordDialect {
    pub fn new(package: &Package, part: &str, tracking: Option<Signature>) -> crate::Result<Self> {
        Ok(Self {
            revisions: Revisions::new(part, tracking),
            links: Links::of(package, part)?,
            edited_branches: Vec::new(),
        })
    }
}

fn paragraph_of(tree: &Tree, node: NodeId) -> Option<NodeId> {
    tree.ancestors(node).find(|&node| tree.is(node, "w:p"))
}

/// The elements between `node` and its paragraph, innermost first.
fn wrappers(tree: &Tree, node: NodeId) -> impl Iterator<Item = NodeId> {
    tree.ancestors(node).take_while(|&node| !tree.is(node, "w:p"))
}

fn is_insertion(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.name(node), "w:ins" | "w:moveTo")
}

/// Whether two of this element, side by side, mean the same as one.
fn is_divisible(tree: &Tree, node: NodeId) -> bool {
    is_insertion(tree, node)
        || matches!(tree.name(node), "w:r" | "w:hyperlink" | "w:smartTag" | "w:dir" | "w:bdo")
}

fn is_husk(tree: &Tree, node: NodeId) -> bool {
    is_divisible(tree, node)
        && tree.elements(node).all(|child| {
            matches!(tree.name(child), "w:rPr" | "w:smartTagPr" | "w:lastRenderedPageBreak")
        })
}

fn inside(tree: &Tree, paragraph: NodeId, side: Side) -> Spot {
    match side {
        Side::Start => tree.child(paragraph, "w:pPr").map_or(Spot::FirstIn(paragraph), Spot::After),
        Side::End => Spot::LastIn(paragraph),
    }
}

impl Dialect for WordDialect {
    fn styled_element(&self, _: &Tree, elements: &[NodeId], _: Option<NodeId>) -> Option<NodeId> {
        elements.last().copied()
    }

    fn check_editable(&self, tree: &Tree, node: NodeId) -> Result<(), Refused> {
        controls::check(tree, node)?;
        let beyond = wrappers(tree, node).skip_while(|&wrapper| is_divisible(tree, wrapper));
        if !tree.is(node, "w:p") && { beyond }.any(|wrapper| is_insertion(tree, wrapper)) {
            return Err("it is in a control or a field that is itself a pending insertion");
        }
        Ok(())
    }

    fn allows_neighbours(&self, tree: &Tree, paragraph: NodeId) -> bool {
        !controls::is_plain_text(tree, paragraph)
    }

    fn allows_line_break(&self, tree: &Tree, node: NodeId) -> bool {
        !controls::is_one_line(tree, node)
    }

    fn formatting_of(&self, tree: &Tree, node: NodeId) -> Formatting {
        let run = wrappers(tree, node).find(|&wrapper| tree.is(wrapper, "w:r"));
        run.and_then(|run| tree.child(run, "w:rPr")).into_iter().collect()
    }

    fn look_of(&self, tree: &Tree, formatting: &Formatting) -> String {
        let properties = formatting.iter().flat_map(|&properties| tree.elements(properties));
        let shown = properties
            .filter(|&own| !["w:lang", "w:noProof", "w:rPrChange"].contains(&tree.name(own)));
        shown.map(|property| tree.outer_xml(property)).collect()
    }

    fn link_of(&self, tree: &Tree, node: NodeId) -> Option<(NodeId, String)> {
        self.links.around(tree, node)
    }

    fn readdress(&mut self, tree: &mut Tree, link: NodeId, address: &str) -> bool {
        self.links.readdress(tree, link, address, &mut self.revisions)
    }

    fn placeholder(&self, tree: &mut Tree, paragraph: NodeId, side: Side) -> NodeId {
        let run = tree.insert(&element("w:r"), inside(tree, paragraph, side));
        tree.insert(&element("w:t"), Spot::LastIn(run))
    }

    fn rewrite(&mut self, tree: &mut Tree, changes: &[Change], _: bool) -> Vec<NodeId> {
        let mut splits = Vec::new();
        for change in changes.iter().filter(|change| !change.segments.is_empty()) {
            alternatives::unwrap_in_run(tree, change.node);
            self.edited_branches.extend(alternatives::branches_around(tree, change.node));
            controls::prepare(tree, change);
            self.change_run(tree, change, &mut splits);
        }
        splits
    }

    fn add_paragraph(
        &mut self,
        tree: &mut Tree,
        template: NodeId,
        neighbour: NodeId,
        side: Side,
    ) -> NodeId {
        paragraphs::add(tree, template, neighbour, side, &mut self.revisions)
    }

    fn split(&mut self, tree: &mut Tree, marker: NodeId) -> Option<NodeId> {
        paragraphs::split(tree, marker, &mut self.revisions)
    }

    fn join(
        &mut self,
        tree: &mut Tree,
        first: NodeId,
        second: NodeId,
        styled: Side,
    ) -> Result<Joined, Refused> {
        paragraphs::join(tree, first, second, styled, &mut self.revisions)
    }

    fn restyle(&mut self, tree: &mut Tree, paragraph: NodeId, style: &Style, _: bool) {
        if let Some(properties) = self.revisions.properties_to_change(tree, paragraph) {
            let reference = tree.child_or_insert(properties, "w:pStyle", Spot::FirstIn(properties));
            tree.set_attribute(reference, "w:val", style.stored_name());
        }
    }

    fn move_anchor(&self, tree: &mut Tree, anchor: NodeId, paragraph: NodeId) {
        let Some(home) = paragraph_of(tree, anchor).filter(|&home| home != paragraph) else {
            return;
        };
        let id = tree.string(anchor, "w:id").unwrap_or_default();
        let is_range = |&node: &NodeId| {
            matches!(tree.name(node), "w:commentRangeStart" | "w:commentRangeEnd")
                && tree.has(node, "w:id", &id)
        };
        // The range may have started between the two paragraphs, or in one that lies between them.
        let around = tree.parent(home).unwrap_or(home);
        let earlier = tree
            .descendants(around)
            .skip_while(|&node| node != paragraph)
            .take_while(|&node| node != anchor);
        let range: Vec<_> = earlier.filter(is_range).collect();
        let spot = tree.place_all(range, inside(tree, paragraph, Side::Start));
        let (old_run, run) = (tree.parent(anchor), tree.insert(&element("w:r"), spot));
        tree.place(anchor, Spot::LastIn(run));
        old_run.into_iter().for_each(|run| prune(tree, run, is_husk));
    }

    fn finish_block(&mut self, tree: &mut Tree, paragraphs: &[NodeId]) {
        let mut branches = std::mem::take(&mut self.edited_branches);
        branches.extend(
            paragraphs.iter().flat_map(|&paragraph| alternatives::branches_around(tree, paragraph)),
        );
        alternatives::mirror(tree, branches, &mut self.revisions);
    }

    fn finish(&mut self, _: &mut Tree) -> Vec<(String, Vec<u8>)> {
        self.links.changed_part().into_iter().collect()
    }
}
