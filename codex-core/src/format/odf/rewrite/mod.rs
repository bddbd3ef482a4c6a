//! Write-back's edits in ODF.

mod marks;
mod paragraphs;
mod regions;
mod runs;

use super::{Rewrite, collapse, derive_automatic, find_style, rewrite_run};
use crate::Style;
use crate::format::rewriting::{
    Change, Dialect, Formatting, Joined, Refused, Side, Signature, between,
};
use crate::xml::{Markup, NodeId, Spot, Tree, is_space};
use marks::{Kind, Marks};
pub(crate) use paragraphs::pass_numbering_on;

pub(crate) struct OdfDialect {
    marks: Marks,
}

impl OdfDialect {
    pub fn new(tree: &Tree, tracking: Option<Signature>) -> Self {
        Self { marks: Marks::new(tree, tracking) }
    }
}

fn is_paragraph(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.name(node), "text:p" | "text:h")
}

fn paragraph_of(tree: &Tree, node: NodeId) -> Option<NodeId> {
    tree.ancestors(node).find(|&node| is_paragraph(tree, node))
}

/// The elements between `node` and its paragraph, innermost first.
fn wrappers(tree: &Tree, node: NodeId) -> impl Iterator<Item = NodeId> {
    tree.ancestors(node).take_while(|&node| !is_paragraph(tree, node))
}

/// Whether two of this element, side by side, mean the same as one.
fn is_divisible(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.name(node), "text:span" | "text:a")
}

fn is_husk(tree: &Tree, node: NodeId) -> bool {
    is_divisible(tree, node) && tree.children(node).next().is_none()
}

/// An empty copy of an element, without what must be unique.
fn twin_of(tree: &mut Tree, node: NodeId) -> NodeId {
    let twin = tree.copy_shell(node);
    tree.remove_attribute(twin, "xml:id");
    tree.remove_attribute(twin, "text:id");
    twin
}

fn inside(paragraph: NodeId, side: Side) -> Spot {
    if side == Side::Start { Spot::FirstIn(paragraph) } else { Spot::LastIn(paragraph) }
}

impl Dialect for OdfDialect {
    fn styled_element(
        &self,
        tree: &Tree,
        elements: &[NodeId],
        first_text: Option<NodeId>,
    ) -> Option<NodeId> {
        first_text
            .and_then(|text| tree.ancestors(text).find(|node| elements.contains(node)))
            .or(elements.last().copied())
    }

    fn check_editable(&self, tree: &Tree, node: NodeId) -> Result<(), Refused> {
        for holder in tree.ancestors(node) {
            match tree.name(holder) {
                "text:section" if tree.has(holder, "text:protected", "true") => {
                    return Err("it is in a protected section");
                }
                "table:table-cell" if tree.has(holder, "table:protected", "true") => {
                    return Err("it is in a protected cell");
                }
                "loext:content-control"
                    if tree
                        .attribute(holder, "loext:lock")
                        .is_some_and(|lock| lock.to_lowercase().contains("content")) =>
                {
                    return Err("it is in a locked content control");
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn formatting_of(&self, tree: &Tree, node: NodeId) -> Formatting {
        wrappers(tree, node).filter(|&node| tree.is(node, "text:span")).collect()
    }

    fn look_of(&self, tree: &Tree, formatting: &Formatting) -> String {
        let names = formatting.iter().filter_map(|&span| tree.string(span, "text:style-name"));
        names.map(|name| name + " ").collect()
    }

    fn link_of(&self, tree: &Tree, node: NodeId) -> Option<(NodeId, String)> {
        let link = wrappers(tree, node).find(|&node| tree.is(node, "text:a"))?;
        Some((link, tree.string(link, "xlink:href")?))
    }

    fn readdress(&mut self, tree: &mut Tree, link: NodeId, address: &str) -> bool {
        if !self.marks.is_tracking() {
            tree.set_attribute(link, "xlink:href", address);
        }
        !self.marks.is_tracking()
    }

    fn placeholder(&self, tree: &mut Tree, paragraph: NodeId, side: Side) -> NodeId {
        tree.insert(&Markup::Text(String::new()), inside(paragraph, side))
    }

    fn rewrite(&mut self, tree: &mut Tree, changes: &[Change], is_moved: bool) -> Vec<NodeId> {
        runs::rewrite(tree, changes, is_moved, &mut self.marks)
    }

    fn add_paragraph(
        &mut self,
        tree: &mut Tree,
        template: NodeId,
        neighbour: NodeId,
        side: Side,
    ) -> NodeId {
        let paragraph = paragraphs::add(tree, template, neighbour, side);
        let (first, second) =
            if side == Side::Start { (paragraph, neighbour) } else { (neighbour, paragraph) };
        self.marks.around_break(tree, Kind::Insertion, first, second);
        paragraph
    }

    fn split(&mut self, tree: &mut Tree, marker: NodeId) -> Option<NodeId> {
        let second = paragraph_of(tree, marker)?;
        let first = paragraphs::split(tree, marker, second)?;
        self.marks.around_break(tree, Kind::Insertion, first, second);
        Some(first)
    }

    fn join(
        &mut self,
        tree: &mut Tree,
        first: NodeId,
        second: NodeId,
        styled: Side,
    ) -> Result<Joined, Refused> {
        if !self.marks.is_tracking() {
            return Ok(Joined { element: paragraphs::join(tree, first, second, styled), styled });
        }
        let has_text = |&node: &NodeId| tree.descendants(node).any(|node| is_paragraph(tree, node));
        if between(tree, first, second).iter().any(has_text) {
            return Err(
                "a tracked deletion of the line's end would take the hidden text after it along",
            );
        }
        self.marks.around_break(tree, Kind::Deletion, first, second);
        Ok(Joined { element: second, styled })
    }

    fn restyle(&mut self, tree: &mut Tree, paragraph: NodeId, style: &Style, is_tail: bool) {
        // ODF cannot record what a paragraph's style was, so a rejection would not bring it back.
        if self.marks.is_tracking() && !is_tail {
            return;
        }
        let current = tree.string(paragraph, "text:style-name");
        let name = match current
            .filter(|name| find_style(tree, "office:automatic-styles", "paragraph", name).is_some())
        {
            Some(automatic) => {
                derive_automatic(tree, "paragraph", Some(&automatic), |tree, derived| {
                    tree.set_attribute(derived, "style:parent-style-name", style.stored_name());
                })
            }
            None => style.stored_name().to_owned(),
        };
        tree.set_attribute(paragraph, "text:style-name", &name);
    }

    fn move_anchor(&self, tree: &mut Tree, anchor: NodeId, paragraph: NodeId) {
        if paragraph_of(tree, anchor) == Some(paragraph) {
            return;
        }
        // The space after a field would collapse once the field is gone.
        let next = tree
            .next(anchor)
            .filter(|&next| tree.is_text(next) && tree.text(next).starts_with(is_space));
        if let Some(text) = next {
            let shown = collapse(&tree.text(text), &mut false).into_owned();
            rewrite_run(tree, &[Rewrite { node: text, old: &shown, new: shown.clone() }], true);
        }
        tree.place(anchor, Spot::FirstIn(paragraph));
    }

    fn finish(&mut self, tree: &mut Tree) -> Vec<(String, Vec<u8>)> {
        self.marks.settle(tree);
        Vec::new()
    }
}
