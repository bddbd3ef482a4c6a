//! Writes comments.

use super::inline_markup;
use crate::format::rewriting::{Remark, Signature};
use crate::xml::{Markup, Spot, Tree, element};

/// `time` is like `2020-01-31T12:00:00`.
pub(crate) fn comment(tree: &Tree, author: &str, time: Option<&str>, text: &str) -> Markup {
    let comment = element("office:annotation");
    let comment = match tree.is_openoffice1() {
        true => comment
            .with("office:author", author)
            .with_some("office:create-date", time.and_then(|time| time.get(..10))),
        false => comment
            .child(element("dc:creator").text(author))
            .children(time.map(|time| element("dc:date").text(time))),
    };
    comment.children(text.split('\n').map(|line| element("text:p").children(inline_markup(line))))
}

pub(crate) fn add_comment(tree: &mut Tree, remark: &Remark, signature: &Signature) {
    let spot = remark.before.map_or(Spot::LastIn(tree.node_at(remark.paragraph)), |offset| {
        Spot::Before(tree.node_at(offset))
    });
    tree.insert(&comment(tree, &signature.author, Some(&signature.time), &remark.text), spot);
}
