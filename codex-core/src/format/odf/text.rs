//! ODF's rules for white space, for reading and for writing.

use std::{borrow::Cow, num::IntErrorKind};

use crate::xml::{Markup, NodeId, Spot, Tree, element, is_space};
use crate::{Error, Limits, Result};

/// The characters that literal `text` stands for: each run of white space is one space, or none
/// if `after_space` is set. That flag is updated for the text that follows.
pub(crate) fn collapse<'t>(text: &'t str, after_space: &mut bool) -> Cow<'t, str> {
    let (is_plain, ends_in_space) = plainness(text, *after_space);
    if is_plain {
        *after_space = ends_in_space;
        return Cow::Borrowed(text);
    }
    let kept = text.chars().filter_map(|character| {
        let was_space = std::mem::replace(after_space, is_space(character));
        if is_space(character) { (!was_space).then_some(' ') } else { Some(character) }
    });
    Cow::Owned(kept.collect())
}

/// Whether all white space in `text` is single spaces after other characters, and whether it ends in one.
fn plainness(text: &str, after_space: bool) -> (bool, bool) {
    let bytes = text.as_bytes();
    let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) else {
        return (true, after_space);
    };
    let may_follow = |was_space: bool, byte: u8| byte >= b' ' + u8::from(was_space);
    // With no branch in it, this loop takes many bytes at a time.
    let is_plain = bytes
        .iter()
        .zip(&bytes[1..])
        .fold(may_follow(after_space, first), |is_plain, (&before, &byte)| {
            is_plain & may_follow(before == b' ', byte)
        });
    (is_plain, last == b' ')
}

/// Whether a text node with these characters reads as just them, wherever it stands.
pub(crate) fn is_literal(text: &str) -> bool {
    plainness(text, true) == (true, false)
}

/// Markup that reads back as `text` wherever it stands: only a single space between two other
/// characters is left literal.
pub(crate) fn inline_markup(text: &str) -> Vec<Markup> {
    /// Well within the limit on one `text:s`, which longer runs would trip on being read.
    const MOST_SPACES: usize = 1_000;

    if is_literal(text) {
        return vec![Markup::Text(text.to_owned())];
    }
    let (mut markup, mut rest) = (Vec::new(), text);
    loop {
        let literal;
        (literal, rest) = rest.split_at(literal_length(rest.as_bytes()));
        markup.extend((!literal.is_empty()).then(|| Markup::Text(literal.to_owned())));
        let spaces = rest.bytes().take(MOST_SPACES).take_while(|&byte| byte == b' ').count();
        markup.push(match rest.bytes().next() {
            None => return markup,
            Some(b'\t') => element("text:tab"),
            Some(b'\n') => element("text:line-break"),
            Some(_) => {
                element("text:s").with_some("text:c", Some(spaces).filter(|&count| count > 1))
            }
        });
        rest = &rest[spaces.max(1)..];
    }
}

/// How much of the start of `text` needs no element.
fn literal_length(text: &[u8]) -> usize {
    let needs_element = |byte: u8, next: u8| {
        matches!(byte, b'\t' | b'\n') | ((byte == b' ') & is_space(next.into()))
    };
    match text {
        [] | [b' ', ..] => 0,
        [.., last] => {
            let found = text.windows(2).position(|pair| needs_element(pair[0], pair[1]));
            found.unwrap_or(text.len() - usize::from(needs_element(*last, b' ')))
        }
    }
}

/// A node that gave text to a paragraph, and the text that it is to give instead.
pub(crate) struct Rewrite<'t> {
    pub node: NodeId,
    pub old: &'t str,
    pub new: String,
}

/// Makes the text nodes and white-space elements of one paragraph, given in order with their old
/// and their new text, read as the new text. `disturbed` says that a literal space at the start of
/// the first could now be read differently. Returns the same for what follows the last.
pub(crate) fn rewrite_run(tree: &mut Tree, nodes: &[Rewrite], mut disturbed: bool) -> bool {
    for Rewrite { node, old, new } in nodes {
        let (node, old, new) = (*node, *old, new.as_str());
        if old == new && !(disturbed && tree.is_text(node) && tree.text(node).starts_with(is_space))
        {
            disturbed &= old.is_empty() && tree.is_text(node);
            continue;
        }
        // New markup never ends in a literal space, so it matters only if the old text did.
        disturbed = new.is_empty() || old.is_empty() || old.ends_with(' ');
        if tree.is_text(node) && is_literal(new) {
            tree.set_characters(node, new);
            continue;
        }
        // A tab or a line break stays as it is when text is only added after it.
        let kept = new.strip_prefix(old).filter(|_| tree.is_element(node));
        tree.insert_all(&inline_markup(kept.unwrap_or(new)), Spot::After(node));
        if kept.is_none() {
            tree.detach(node);
        }
    }
    disturbed
}

/// The number of spaces that a `text:s` with this `text:c` stands for.
pub(crate) fn space_count(count: Option<&str>, limits: Limits) -> Result<usize> {
    let count = match count.map(|count| count.trim().parse::<usize>()) {
        Some(Ok(count)) => count.max(1),
        Some(Err(error)) if *error.kind() == IntErrorKind::PosOverflow => usize::MAX,
        _ => 1,
    };
    if count > limits.spaces() {
        let most = limits.spaces();
        return Err(Error::limit(format_args!("one text:s is past the limit of {most} spaces")));
    }
    Ok(count)
}

/// What the element of the text namespace with this local name stands for, if it is white space.
pub(crate) fn white_space(
    name: &str,
    count: Option<&str>,
    limits: Limits,
) -> Result<Option<String>> {
    Ok(match name {
        "s" => Some(" ".repeat(space_count(count, limits)?)),
        "tab" => Some("\t".to_owned()),
        "line-break" => Some("\n".to_owned()),
        _ => None,
    })
}

/// Whether the text in this element of the text namespace is simply part of its paragraph's.
pub(crate) fn is_wrapper(name: &str) -> bool {
    matches!(name, "span" | "a" | "meta" | "meta-field" | "ruby" | "ruby-base")
}

/// Whether this element of the text namespace shows nothing and does not separate two spaces.
pub(crate) fn is_silent(name: &str) -> bool {
    matches!(name, "soft-page-break" | "change" | "number" | "ruby-text")
        || ["bookmark", "reference-mark", "alphabetical-index-mark", "toc-mark", "user-index-mark"]
            .iter()
            .any(|mark| matches!(name.strip_prefix(mark), Some("" | "-start" | "-end")))
}
