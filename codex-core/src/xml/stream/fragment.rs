//! Content that is kept as text, and tokenized only if it turns out to be needed. Templates define
//! hundreds of styles and lists, of which a chapter uses a few.

use super::{Step, Stream, Tag};
use crate::xml::namespace::Prefixes;
use crate::{Limits, Result};

/// What a stream may defer, by the depth and the local name of an element.
#[derive(Clone, Copy)]
pub(crate) enum Deferred {
    ContentOf(usize, &'static str),
    /// The later siblings of an empty element.
    SiblingsOf(usize, &'static str),
}

/// The rest of an element's content.
pub(crate) struct Fragment {
    /// With a root element around it.
    xml: String,
    prefixes: Prefixes,
    /// Of the element that it is in.
    depth: usize,
    limits: Limits,
}

impl Fragment {
    pub(super) fn new(content: &str, prefixes: Prefixes, depth: usize, limits: Limits) -> Self {
        Self { xml: ["<_>", content, "</_>"].concat(), prefixes, depth, limits }
    }

    /// False only if it surely has no name or value with `part` in it.
    pub fn may_have(&self, part: &str) -> bool {
        self.xml.contains(part)
    }

    /// Calls `visit` with each start tag, as its stream would have. `what` names it in an error.
    pub fn each_tag(self, what: &str, mut visit: impl FnMut(&Tag) -> Step) -> Result<()> {
        Stream::within(self.xml, what, self.prefixes, self.depth - 1, self.limits)
            .each_tag(|tag| if tag.depth == self.depth { Step::Enter } else { visit(tag) })
    }
}

/// How much of `rest` comes before the end tag of the open element `name`, if a search can tell.
/// It cannot where the name comes up earlier, or where a comment or its like could hide a tag.
pub(super) fn content_length(rest: &[u8], name: &str) -> Option<usize> {
    let is_decisive = |&at: &usize| match &rest[at + 1..] {
        [b'!' | b'?', ..] => true,
        [b'/', after @ ..] | after => after.starts_with(name.as_bytes()),
    };
    let found = memchr::memchr_iter(b'<', rest).find(is_decisive)?;
    (rest[found + 1] == b'/' && rest.get(found + 2 + name.len()) == Some(&b'>')).then_some(found)
}
