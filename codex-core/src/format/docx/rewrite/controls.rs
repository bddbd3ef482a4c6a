//! Content controls around an edit (ECMA-376 part 1, 17.5.2).

use crate::format::docx::is_on;
use crate::format::rewriting::{Change, Refused};
use crate::xml::{NodeId, Tree};

/// The `w:sdtPr` of each control around `node`, innermost first.
fn around(tree: &Tree, node: NodeId) -> impl Iterator<Item = NodeId> {
    let holders = tree.ancestors(node).take_while(|&holder| !tree.is(holder, "w:txbxContent"));
    holders
        .filter(|&holder| tree.is(holder, "w:sdt"))
        .filter_map(|control| tree.child(control, "w:sdtPr"))
}

pub(super) fn check(tree: &Tree, node: NodeId) -> Result<(), Refused> {
    for property in around(tree, node).flat_map(|properties| tree.elements(properties)) {
        // Word 2013 has a binding of its own, in another namespace.
        if tree.name(property).ends_with(":dataBinding") {
            return Err(
                "it is in a content control that is bound to data, which would replace the edit",
            );
        }
        if tree.is(property, "w:lock")
            && tree.attribute(property, "w:val").is_some_and(|lock| lock.ends_with("ontentLocked"))
        {
            return Err("it is in a locked content control");
        }
    }
    Ok(())
}

/// Such a control holds one paragraph.
pub(super) fn is_plain_text(tree: &Tree, node: NodeId) -> bool {
    around(tree, node).any(|properties| tree.child(properties, "w:text").is_some())
}

/// Without `w:multiLine`, a plain-text control holds no break (17.5.2.44), and nor does a choice.
pub(super) fn is_one_line(tree: &Tree, node: NodeId) -> bool {
    around(tree, node).flat_map(|properties| tree.elements(properties)).any(|kind| {
        match tree.name(kind) {
            "w:text" => !tree.attribute(kind, "w:multiLine").is_some_and(|value| is_on(&value)),
            name => matches!(name, "w:comboBox" | "w:dropDownList" | "w:date"),
        }
    })
}

/// A placeholder that gets text is one no longer.
pub(super) fn prepare(tree: &mut Tree, change: &Change) {
    for properties in around(tree, change.node).collect::<Vec<_>>() {
        let Some((placeholder, control)) =
            tree.child(properties, "w:showingPlcHdr").zip(tree.parent(properties))
        else {
            continue;
        };
        let is_grey = |&node: &NodeId| {
            tree.is(node, "w:rStyle") && tree.has(node, "w:val", "PlaceholderText")
        };
        for node in
            tree.descendants(control).filter(is_grey).chain([placeholder]).collect::<Vec<_>>()
        {
            tree.detach(node);
        }
    }
}
