//! ODF's rules for white space, for reading and for writing.

use std::{borrow::Cow, num::IntErrorKind};

use crate::xml::{Markup, NodeId, Spot, Tree, element, is_space};
use crate::{Error, Limits, Result};

/// The characters that literal `text` stands for: each run of white space is one space, or none
/// if `after_space` is set. That flag is updated for the text that follows.
pub(crate) fn collapse<'t>(text: &'t str, after_space: &mut bool) -> Cow<'t, str> {
    // With no branch in it, this loop keeps its speed on text of any shape.
    let (is_plain, ends_in_space) =
        text.bytes().fold((true, *after_space), |(is_plain, was_space), byte| {
            (is_plain & (byte >= b' ' + u8::from(was_space)), byte == b' ')
        });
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

/// Markup that reads back as `text` wherever it stands: only a single space between two other
/// characters is left literal.
pub(crate) fn inline_markup(text: &str) -> Vec<Markup> {
    /// Well within the limit on one `text:s`, which longer runs would trip on being read.
    const MOST_SPACES: usize = 1_000;
    let (mut markup, mut literal, mut rest) = (Vec::new(), String::new(), text);
    while let Some(character) = rest.chars().next() {
        let spaces = rest.bytes().take(MOST_SPACES).take_while(|&byte| byte == b' ').count();
        let between_words =
            spaces == 1 && !literal.is_empty() && rest[1..].starts_with(|next| !is_space(next));
        rest = &rest[spaces.max(character.len_utf8())..];
        let special = match character {
            ' ' if !between_words => {
                element("text:s").with_some("text:c", Some(spaces).filter(|&count| count > 1))
            }
            '\t' => element("text:tab"),
            '\n' => element("text:line-break"),
            _ => {
                literal.push(character);
                continue;
            }
        };
        markup.extend((!literal.is_empty()).then(|| Markup::Text(std::mem::take(&mut literal))));
        markup.push(special);
    }
    markup.extend((!literal.is_empty()).then_some(Markup::Text(literal)));
    markup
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
        // A tab or a line break stays as it is when text is only added after it.
        let kept = new.strip_prefix(old).filter(|_| tree.is_element(node));
        tree.insert_all(&inline_markup(kept.unwrap_or(new)), Spot::After(node));
        if kept.is_none() {
            tree.detach(node);
        }
        // New markup never ends in a literal space, so it matters only if the old text did.
        disturbed = new.is_empty() || old.is_empty() || old.ends_with(' ');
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
