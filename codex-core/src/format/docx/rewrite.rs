//! Write-back's edits in Word.

use crate::Style;
use crate::format::rewriting::{Dialect, Rewrite, Side, prune};
use crate::xml::{Markup, NodeId, Spot, Tree, element};

pub(crate) struct WordDialect;

/// The content of a run that reads as `text`.
fn run_content(text: &str) -> Vec<Markup> {
    let mut content = Vec::new();
    for piece in text.split_inclusive(['\t', '\n']) {
        let words = piece.trim_end_matches(['\t', '\n']);
        content.extend(
            (!words.is_empty()).then(|| element("w:t").with("xml:space", "preserve").text(words)),
        );
        content.extend(
            (words.len() < piece.len())
                .then(|| element(if piece.ends_with('\t') { "w:tab" } else { "w:br" })),
        );
    }
    content
}

fn inside(tree: &Tree, paragraph: NodeId, side: Side) -> Spot {
    match side {
        Side::Start => tree.child(paragraph, "w:pPr").map_or(Spot::FirstIn(paragraph), Spot::After),
        Side::End => Spot::LastIn(paragraph),
    }
}

fn is_husk(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.name(node), "w:r" | "w:ins" | "w:hyperlink" | "w:smartTag")
        && tree.elements(node).all(|child| {
            matches!(tree.name(child), "w:rPr" | "w:smartTagPr" | "w:lastRenderedPageBreak")
        })
}

/// A detached copy of `w:pPr` or `w:rPr`, without the tracked changes of the original.
fn copy_properties(tree: &mut Tree, properties: NodeId) -> NodeId {
    let copy = tree.copy(properties);
    let is_revision = |&node: &NodeId| {
        matches!(tree.name(node), "w:ins" | "w:del" | "w:moveFrom" | "w:moveTo")
            || tree.name(node).ends_with("Change")
    };
    for revision in tree.descendants(copy).filter(is_revision).collect::<Vec<_>>() {
        tree.detach(revision);
    }
    copy
}

fn property(tree: &Tree, paragraph: NodeId, name: &str) -> Option<NodeId> {
    tree.child(tree.child(paragraph, "w:pPr")?, name)
}

impl Dialect for WordDialect {
    fn styled_element(&self, _: &Tree, elements: &[NodeId], _: Option<NodeId>) -> Option<NodeId> {
        elements.last().copied()
    }

    fn rewrite(&self, tree: &mut Tree, nodes: &[Rewrite], _: bool) {
        for Rewrite { node, old, new } in nodes.iter().filter(|rewrite| rewrite.old != rewrite.new)
        {
            // A tab, a break or a symbol stays as it is when text is only added beside it.
            if let Some((before, after)) = new.split_once(old).filter(|_| !tree.is(*node, "w:t")) {
                tree.insert_all(&run_content(before), Spot::Before(*node));
                tree.insert_all(&run_content(after), Spot::After(*node));
                continue;
            }
            tree.insert_all(&run_content(new), Spot::After(*node));
            let run = tree.parent(*node);
            tree.detach(*node);
            run.into_iter().for_each(|run| prune(tree, run, is_husk));
        }
    }

    fn add_text(
        &self,
        tree: &mut Tree,
        paragraph: NodeId,
        side: Side,
        text: &str,
        like: Option<NodeId>,
    ) {
        if text.is_empty() {
            return;
        }
        let run =
            tree.insert(&element("w:r").children(run_content(text)), inside(tree, paragraph, side));
        if let Some(properties) = like.and_then(|like| tree.child(tree.parent(like)?, "w:rPr")) {
            let copy = copy_properties(tree, properties);
            tree.place(copy, Spot::FirstIn(run));
        }
    }

    fn add_paragraph(
        &self,
        tree: &mut Tree,
        template: NodeId,
        neighbour: NodeId,
        side: Side,
    ) -> NodeId {
        let paragraph = tree.insert(
            &element("w:p"),
            if side == Side::Start { Spot::Before(neighbour) } else { Spot::After(neighbour) },
        );
        if let Some(properties) = tree.child(template, "w:pPr") {
            let copy = copy_properties(tree, properties);
            tree.place(copy, Spot::FirstIn(paragraph));
        }
        // A page break stays before the pair, and the end of a section after it.
        let (earlier, later) =
            if side == Side::Start { (paragraph, template) } else { (template, paragraph) };
        for stray in
            [property(tree, earlier, "w:sectPr"), property(tree, later, "w:pageBreakBefore")]
                .into_iter()
                .flatten()
        {
            tree.detach(stray);
        }
        paragraph
    }

    fn remove_paragraph(
        &self,
        tree: &mut Tree,
        paragraph: NodeId,
        heir: NodeId,
        side: Side,
    ) -> Result<(), &'static str> {
        if property(tree, paragraph, "w:sectPr").is_some() {
            return Err("it ends a section, whose page setup would go with it");
        }
        let is_kept = |&child: &NodeId| {
            !matches!(tree.name(child), "w:pPr" | "w:proofErr") && !is_husk(tree, child)
        };
        let kept: Vec<_> = tree.elements(paragraph).filter(is_kept).collect();
        tree.place_all(kept, inside(tree, heir, side));
        tree.detach(paragraph);
        Ok(())
    }

    fn restyle(&self, tree: &mut Tree, paragraph: NodeId, style: &Style) {
        let properties = tree.child_or_insert(paragraph, "w:pPr", Spot::FirstIn(paragraph));
        let reference = tree.child_or_insert(properties, "w:pStyle", Spot::FirstIn(properties));
        tree.set_attribute(reference, "w:val", style.stored_name());
    }

    fn move_anchor(&self, tree: &mut Tree, anchor: NodeId, paragraph: NodeId) {
        let id = tree.string(anchor, "w:id").unwrap_or_default();
        // A range that ends in a later paragraph keeps its end there.
        let is_range = |&node: &NodeId| {
            matches!(tree.name(node), "w:commentRangeStart" | "w:commentRangeEnd")
                && tree.has(node, "w:id", &id)
        };
        let home = tree.ancestors(anchor).find(|&node| tree.is(node, "w:p"));
        let range: Vec<_> =
            home.into_iter().flat_map(|home| tree.descendants(home)).filter(is_range).collect();
        tree.place_all(range, Spot::LastIn(paragraph));
        let (old_run, run) =
            (tree.parent(anchor), tree.insert(&element("w:r"), Spot::LastIn(paragraph)));
        tree.place(anchor, Spot::LastIn(run));
        old_run.into_iter().for_each(|run| prune(tree, run, is_husk));
    }

    /// Word stores a text box twice, for new readers and for old ones. Both must say the same.
    fn finish_block(&self, tree: &mut Tree, paragraph: NodeId) {
        let boxes_in = |tree: &Tree, top| {
            let outermost = tree.walk(top, |node| !tree.is(node, "w:txbxContent"));
            outermost.filter(|&node| tree.is(node, "w:txbxContent")).collect::<Vec<_>>()
        };
        for edited in tree
            .ancestors(paragraph)
            .filter(|&node| tree.is(node, "w:txbxContent"))
            .collect::<Vec<_>>()
        {
            let choice = tree
                .ancestors(edited)
                .take_while(|&node| !tree.is(node, "w:txbxContent"))
                .find(|&node| tree.is(node, "mc:Choice"));
            let Some((choice, alternatives)) =
                choice.and_then(|choice| Some((choice, tree.parent(choice)?)))
            else {
                continue;
            };
            let position = boxes_in(tree, choice).iter().position(|&node| node == edited);
            let others = tree.elements(alternatives).filter(|&other| other != choice);
            for twin in others
                .filter_map(|other| boxes_in(tree, other).get(position?).copied())
                .collect::<Vec<_>>()
            {
                tree.remove_children(twin, |_, _| true);
                for child in tree.children(edited).collect::<Vec<_>>() {
                    let copy = tree.copy(child);
                    tree.place(copy, Spot::LastIn(twin));
                }
            }
        }
    }
}
