//! XML with no meaning attached: a streaming reader, and a tree that keeps every byte.

mod ahead;
mod attributes;
mod batch;
mod encoding;
mod fragment;
mod markup;
mod namespace;
mod query;
mod stream;
mod tag;
mod tree;
mod tree_attributes;
mod tree_edit;
mod tree_parse;

pub(crate) use encoding::decode;
pub(crate) use fragment::{Deferred, Fragment};
pub(crate) use markup::{Markup, check_text, element, escape};
pub(crate) use namespace::Ns;
pub(crate) use stream::{Handler, Step, Stream};
pub(crate) use tag::Tag;
pub(crate) use tree::{NodeId, Tree};
pub(crate) use tree_edit::Spot;

/// White space as XML defines it.
pub(crate) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}
