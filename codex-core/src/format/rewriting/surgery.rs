//! Cuts in a tree that both formats need.

use crate::xml::{NodeId, Spot, Tree};

/// Detaches `node` and its ancestors, for as long as `is_husk` finds them left with nothing in them.
pub(crate) fn prune(tree: &mut Tree, node: NodeId, is_husk: impl Fn(&Tree, NodeId) -> bool) {
    let mut next = Some(node);
    while let Some(node) = next.filter(|&node| is_husk(tree, node)) {
        next = tree.parent(node);
        tree.detach(node);
    }
}

/// Moves all that comes before `node` within its ancestor `top` into a twin, which is put before
/// `top` and returned. `twin_of` makes an element's empty twin, and says which child stays behind.
pub(crate) fn split_before(
    tree: &mut Tree,
    node: NodeId,
    top: NodeId,
    mut twin_of: impl FnMut(&mut Tree, NodeId) -> (NodeId, Option<NodeId>),
) -> NodeId {
    let mut child = node;
    while let Some(parent) = tree.parent(child) {
        let (twin, staying) = twin_of(tree, parent);
        let earlier = tree.children(parent).take_while(|&other| other != child);
        let earlier: Vec<_> = earlier.filter(|&other| Some(other) != staying).collect();
        if parent == top || !earlier.is_empty() {
            tree.place_all(earlier, Spot::LastIn(twin));
            tree.place(twin, Spot::Before(parent));
        }
        if parent == top {
            return twin;
        }
        child = parent;
    }
    top
}

/// The elements that lie wholly after `first` and before `second`, outermost only, in order.
pub(crate) fn between(tree: &Tree, first: NodeId, second: NodeId) -> Vec<NodeId> {
    let holders: Vec<_> = tree.ancestors(second).collect();
    let (mut found, mut next) = (Vec::new(), tree.after(first));
    while let Some(node) = next.filter(|&node| node != second) {
        if holders.contains(&node) {
            next = tree.children(node).next();
        } else {
            found.extend(tree.is_element(node).then_some(node));
            next = tree.after(node);
        }
    }
    found
}
