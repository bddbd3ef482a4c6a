//! Adds a comment.

use crate::format::rewriting::{Remark, Signature};
use crate::xml::{Spot, Tree, element};

pub(crate) fn add_comment(tree: &mut Tree, remark: &Remark, signature: &Signature) {
    let comment = match tree.is_openoffice1() {
        true => element("office:annotation")
            .with("office:author", &signature.author)
            .with("office:create-date", signature.time.get(..10).unwrap_or_default()),
        false => element("office:annotation")
            .child(element("dc:creator").text(&signature.author))
            .child(element("dc:date").text(&signature.time)),
    };
    let spot = remark.before.map_or(Spot::LastIn(tree.node_at(remark.paragraph)), |offset| {
        Spot::Before(tree.node_at(offset))
    });
    tree.insert(&comment.child(element("text:p").text(&remark.text)), spot);
}
