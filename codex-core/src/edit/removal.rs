//! Taking things out of the body without leaving half of a range behind.

use foldhash::HashSet;

use super::{Editor, ElementId, index::is_paragraph};
use crate::Result;
use crate::xml::{NodeId, Spot};

/// The elements that mark the two ends of a named range.
const RANGES: [[&str; 2]; 3] = [
    ["text:bookmark-start", "text:bookmark-end"],
    ["text:reference-mark-start", "text:reference-mark-end"],
    ["office:annotation", "office:annotation-end"],
];

impl Editor {
    /// Deletes an element with all that is in it, and a list item or a list that this leaves empty.
    ///
    /// A bookmark that reaches out of it is deleted, a comment keeps its place, and a tracked
    /// change keeps its extent in the rest of the text.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias("removeParagraph", "removeElement"))]
    pub fn remove(&mut self, element: impl Into<ElementId>) -> Result<()> {
        let element = element.into();
        let this = self.of_mut(element);
        let mut node = this.node(element)?;
        let tree = &this.content;
        while let Some(parent) = tree.parent(node).filter(|&parent| {
            matches!(
                tree.name(parent),
                "text:list"
                    | "text:list-item"
                    | "text:list-header"
                    | "text:numbered-paragraph"
                    | "draw:a"
            ) && tree.elements(parent).all(|child| child == node || tree.is(child, "text:number"))
        }) {
            node = parent;
        }
        this.discard(node)
    }

    pub(super) fn discard(&mut self, node: NodeId) -> Result<()> {
        let tree = &self.content;
        let is_inline = |&parent: &NodeId| super::text::inline::is_transparent(tree, parent);
        let paragraph = tree
            .ancestors(node)
            .find(|parent| !is_inline(parent) || tree.name(*parent).starts_with("table:"));
        let paragraph = paragraph.filter(|&parent| is_paragraph(tree, parent));
        // The one step that can fail is tried first.
        paragraph.map(|paragraph| self.inline(paragraph)).transpose()?;
        self.close_ranges(node);
        let cell = self.sheet_cell_around(node).filter(|_| is_paragraph(&self.content, node));
        if self.content.is(node, "table:table") {
            self.outdate_sheet(node);
        }
        let lists: Vec<_> = self
            .content
            .descendants(node)
            .filter(|&list| list == node || self.content.is(list, "text:list"))
            .collect();
        lists
            .into_iter()
            .for_each(|list| crate::format::odf::pass_numbering_on(&mut self.content, list));
        self.release_images(node);
        self.note_removed(node);
        match paragraph {
            Some(paragraph) => self.remove_inline(paragraph, node)?,
            None => self.content.detach(node),
        }
        cell.into_iter().for_each(|cell| self.note_cell_text(cell));
        Ok(())
    }

    /// Deals with each range that has one end in `top`.
    fn close_ranges(&mut self, top: NodeId) {
        let tree = &self.content;
        let is_outside = |node| !tree.ancestors(node).any(|ancestor| ancestor == top);
        let (mut partners, mut marks, mut unpaired) = (Vec::new(), Vec::new(), HashSet::default());
        for node in self.live_nodes(top) {
            let name = tree.name(node);
            if matches!(name, "text:change-start" | "text:change-end") {
                let id = tree.string(node, "text:change-id");
                if !unpaired.remove(&id) {
                    unpaired.insert(id.clone());
                }
                marks.push((node, id));
            } else if let Some(pair) = RANGES.iter().find(|pair| pair.contains(&name))
                && let Some(own) =
                    tree.string(node, "text:name").or(tree.string(node, "office:name"))
            {
                let is_partner =
                    |&other: &NodeId| pair.contains(&tree.name(other)) && is_outside(other);
                partners.extend(tree.named(&own).filter(is_partner));
            }
        }
        let kept = marks.into_iter().filter(|(_, id)| unpaired.contains(id)).map(|(mark, _)| mark);
        let kept: Vec<_> = kept.collect();
        if !kept.is_empty() {
            self.keep_change_marks(kept, top);
        }
        for partner in partners {
            match self.content.name(partner) {
                "office:annotation" => self.content.remove_attribute(partner, "office:name"),
                _ => self.content.detach(partner),
            }
        }
    }

    fn keep_change_marks(&mut self, marks: Vec<NodeId>, top: NodeId) {
        let tree = &self.content;
        let in_list = |node| {
            tree.parent(node).is_some_and(|parent| tree.name(parent).starts_with("text:list"))
        };
        // Between the paragraphs of a list, the schema has no place for them.
        let spot = match in_list(top) {
            false => Spot::Before(top),
            true => match self.paragraph_before(top) {
                Some(paragraph) => Spot::LastIn(paragraph),
                None => {
                    Spot::Before(tree.ancestors(top).find(|&node| !in_list(node)).unwrap_or(top))
                }
            },
        };
        self.content.place_all(marks, spot);
    }
}
