//! XML with no meaning attached: a streaming reader, and a tree that keeps every byte.

mod encoding;
mod markup;
mod namespace;
mod stream;
mod tree;

pub(crate) use encoding::decode;
pub(crate) use markup::{Markup, check_text, element, escape};
pub(crate) use namespace::Ns;
pub(crate) use stream::{Deferred, Fragment, Handler, Step, Stream, Tag};
pub(crate) use tree::{NodeId, Spot, Tree};

/// White space as XML defines it.
pub(crate) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}
