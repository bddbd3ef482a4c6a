//! Finds styles in a tree, and makes automatic ones so that a change reaches one paragraph only.

use crate::digest::digest;
use crate::xml::{NodeId, Tree, element};

/// The children of a document's root, in the order that the schema wants.
const ORDER: [&str; 8] = [
    "office:meta",
    "office:settings",
    "office:scripts",
    "office:font-face-decls",
    "office:styles",
    "office:automatic-styles",
    "office:master-styles",
    "office:body",
];

/// The child of the root that is called `name`, added if there is none.
pub(crate) fn office_child(tree: &mut Tree, name: &str) -> NodeId {
    let earlier = ORDER.split(|known| *known == name).next().unwrap_or_default();
    let spot = tree.spot_after(tree.root(), earlier);
    tree.child_or_insert(tree.root(), name, spot)
}

/// The `style:style` of this family and stored name in the child `container` of the root.
pub(crate) fn find_style(tree: &Tree, container: &str, family: &str, name: &str) -> Option<NodeId> {
    tree.named(name).find(|&node| {
        tree.is(node, "style:style")
            && tree.has(node, "style:family", family)
            && tree.parent(node).is_some_and(|parent| tree.is(parent, container))
    })
}

/// The name of an automatic style that is like `current` but for `change`. Equal results share one.
pub(crate) fn derive_automatic(
    tree: &mut Tree,
    family: &str,
    current: Option<&str>,
    change: impl FnOnce(&mut Tree, NodeId),
) -> String {
    let style =
        match current.and_then(|name| find_style(tree, "office:automatic-styles", family, name)) {
            Some(automatic) => tree.copy(automatic),
            None => tree.build(
                &element("style:style")
                    .with("style:family", family)
                    .with_some("style:parent-style-name", current),
            ),
        };
    change(tree, style);
    let wanted = fingerprint(tree, style);
    let mut name = format!("cx{}", &wanted[..8]);
    while let Some(taken) = find_style(tree, "office:automatic-styles", family, &name) {
        if fingerprint(tree, taken) == wanted {
            return name;
        }
        name.push('x');
    }
    tree.set_attribute(style, "style:name", &name);
    let container = office_child(tree, "office:automatic-styles");
    tree.place(style, crate::xml::Spot::LastIn(container));
    name
}

/// A digest of all that a style says, but for its name.
pub(crate) fn fingerprint(tree: &Tree, style: NodeId) -> String {
    let mut own: Vec<_> =
        tree.attributes(style).into_iter().filter(|(name, _)| name != "style:name").collect();
    own.sort();
    let own = own.iter().flat_map(|(name, value)| [name.as_str(), value]);
    digest(own.chain(tree.descendants(style).skip(1).map(|node| tree.source(node))))
}
