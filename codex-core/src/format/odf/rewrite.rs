//! Write-back's edits in ODF.

use super::{derive_automatic, find_style, inline_markup, rewrite_run};
use crate::Style;
use crate::format::rewriting::{Dialect, Rewrite, Side, prune};
use crate::xml::{NodeId, Spot, Tree, element};

pub(crate) struct OdfDialect;

fn is_paragraph(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.name(node), "text:p" | "text:h")
}

fn inside(paragraph: NodeId, side: Side) -> Spot {
    if side == Side::Start { Spot::FirstIn(paragraph) } else { Spot::LastIn(paragraph) }
}

fn is_husk(tree: &Tree, node: NodeId) -> bool {
    match tree.name(node) {
        "text:span" | "text:a" => tree.children(node).next().is_none(),
        "text:list" | "text:list-item" | "text:list-header" | "text:numbered-paragraph" => tree
            .elements(node)
            .all(|child| matches!(tree.name(child), "text:number" | "text:soft-page-break")),
        _ => false,
    }
}

/// Takes the page break on one side off a paragraph's automatic style.
fn drop_break(tree: &mut Tree, paragraph: NodeId, side: Side) {
    let name = tree.string(paragraph, "text:style-name");
    let Some(style) = name
        .as_deref()
        .and_then(|name| find_style(tree, "office:automatic-styles", "paragraph", name))
    else {
        return;
    };
    let attribute = if side == Side::Start { "fo:break-before" } else { "fo:break-after" };
    let breaks = tree
        .elements(style)
        .any(|properties| tree.attribute(properties, attribute).is_some_and(|kind| kind != "auto"));
    let switches = side == Side::Start
        && tree.attribute(style, "style:master-page-name").is_some_and(|name| !name.is_empty());
    if breaks || switches {
        let derived = derive_automatic(tree, "paragraph", name.as_deref(), |tree, style| {
            tree.elements(style)
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|properties| tree.remove_attribute(properties, attribute));
            if switches {
                tree.remove_attribute(style, "style:master-page-name");
            }
        });
        tree.set_attribute(paragraph, "text:style-name", &derived);
    }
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

    fn rewrite(&self, tree: &mut Tree, nodes: &[Rewrite], is_prefixed: bool) {
        let emptied =
            nodes.iter().filter(|rewrite| rewrite.new.is_empty() && !rewrite.old.is_empty());
        let parents: Vec<_> = emptied.filter_map(|rewrite| tree.parent(rewrite.node)).collect();
        rewrite_run(tree, nodes, is_prefixed);
        parents.into_iter().for_each(|parent| prune(tree, parent, is_husk));
    }

    fn add_text(
        &self,
        tree: &mut Tree,
        paragraph: NodeId,
        side: Side,
        text: &str,
        like: Option<NodeId>,
    ) {
        let around = like
            .into_iter()
            .flat_map(|like| tree.ancestors(like))
            .take_while(|&node| !is_paragraph(tree, node));
        let styles = around
            .filter(|&node| tree.is(node, "text:span"))
            .filter_map(|span| tree.string(span, "text:style-name"));
        let markup = styles.fold(inline_markup(text), |inner, style| {
            vec![element("text:span").with("text:style-name", style).children(inner)]
        });
        tree.insert_all(&markup, inside(paragraph, side));
    }

    fn add_paragraph(
        &self,
        tree: &mut Tree,
        template: NodeId,
        neighbour: NodeId,
        side: Side,
    ) -> NodeId {
        let paragraph = tree.build(
            &element("text:p")
                .with_some("text:style-name", tree.string(template, "text:style-name")),
        );
        // In numbered code each line is an item of its own.
        let is_own_item = |&item: &NodeId| {
            matches!(tree.name(item), "text:list-item" | "text:numbered-paragraph")
                && tree
                    .elements(item)
                    .filter(|&child| is_paragraph(tree, child) || tree.is(child, "text:list"))
                    .take(2)
                    .count()
                    == 1
        };
        let (added, beside) = match tree.parent(neighbour).filter(is_own_item) {
            Some(item) => {
                let added = tree.copy_shell(item);
                tree.remove_attribute(added, "xml:id");
                tree.remove_attribute(
                    if side == Side::Start { item } else { added },
                    "text:start-value",
                );
                tree.place(paragraph, Spot::LastIn(added));
                (added, item)
            }
            None => (paragraph, neighbour),
        };
        tree.place(
            added,
            if side == Side::Start { Spot::Before(beside) } else { Spot::After(beside) },
        );
        // A page break stays outside the pair.
        let (earlier, later) =
            if side == Side::Start { (paragraph, neighbour) } else { (neighbour, paragraph) };
        drop_break(tree, earlier, Side::End);
        drop_break(tree, later, Side::Start);
        paragraph
    }

    fn remove_paragraph(
        &self,
        tree: &mut Tree,
        paragraph: NodeId,
        heir: NodeId,
        side: Side,
    ) -> Result<(), &'static str> {
        let is_content = |node: NodeId| match tree.name(node) {
            "text:span" | "text:soft-page-break" => false,
            _ => !tree.is_text(node) || !tree.text(node).chars().all(crate::xml::is_space),
        };
        let kept: Vec<_> = tree
            .children(paragraph)
            .filter(|&child| tree.descendants(child).any(is_content))
            .collect();
        tree.place_all(kept, inside(heir, side));
        let parent = tree.parent(paragraph);
        tree.detach(paragraph);
        parent.into_iter().for_each(|parent| prune(tree, parent, is_husk));
        Ok(())
    }

    fn restyle(&self, tree: &mut Tree, paragraph: NodeId, style: &Style) {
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
        // The space after a field would collapse once the field is gone.
        if let Some(text) = tree
            .next(anchor)
            .filter(|&next| tree.is_text(next) && tree.text(next).starts_with(crate::xml::is_space))
        {
            let shown = super::collapse(&tree.text(text), &mut false).into_owned();
            rewrite_run(tree, &[Rewrite { node: text, old: &shown, new: shown.clone() }], true);
        }
        tree.place(anchor, Spot::LastIn(paragraph));
    }
}
