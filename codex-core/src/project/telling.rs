//! Says in a sentence how a block differs from its source.

use std::ops::Range;

use super::fit::Fit;
use super::matching::{Change, Hunk, Text};
use crate::code::typed;
use crate::error::excerpt;

/// What an editor calls a character that autocorrection makes, and the one that was typed.
fn names_of(character: char) -> Option<(&'static str, &'static str)> {
    Some(match typed(character)? {
        "'" => ("a curly apostrophe", "a straight one"),
        "\"" => ("a curly quote", "a straight one"),
        "..." => ("an ellipsis", "three dots"),
        _ => ("a dash", "a hyphen"),
    })
}

/// The names of the first typographic character in `own`, if nothing but those sets it apart from `other`.
fn typography(own: &str, other: &str) -> Option<(&'static str, &'static str)> {
    let plain = |text: &str| {
        text.chars()
            .map(|sign| typed(sign).map_or_else(|| sign.into(), str::to_owned))
            .collect::<String>()
            .replace("--", "-")
    };
    own.chars().find_map(names_of).filter(|_| plain(own) == plain(other))
}

/// The point parts a number into several tokens, and a reader wants to see all of it.
fn with_whole_numbers(text: &str, bytes: Range<usize>) -> &str {
    let is_of_number = |sign: char| sign.is_ascii_digit() || sign == '.';
    if !text[bytes.clone()].starts_with(|first: char| first.is_ascii_digit()) {
        return &text[bytes];
    }
    let start = text[..bytes.start].trim_end_matches(is_of_number).len();
    &text[start..text.len() - text[bytes.end..].trim_start_matches(is_of_number).len()]
}

fn sentence(fit: &Fit, hunk: &Hunk) -> String {
    let (own, other) = (
        &fit.book.text[fit.book.bytes(&hunk.book)],
        &fit.source.text[fit.source.bytes(&hunk.source)],
    );
    let shown = |text: &Text, tokens| match text.lines(tokens).len() {
        1 if text.is_whole_lines(tokens) && (own.is_empty() || other.is_empty()) => {
            "a line".to_owned()
        }
        0 | 1 => format!("\"{}\"", excerpt(with_whole_numbers(&text.text, text.bytes(tokens)))),
        count => format!("{count} lines"),
    };
    let (book, program) = (shown(&fit.book, &hunk.book), shown(&fit.source, &hunk.source));
    match (hunk.change, typography(own, other), typography(other, own)) {
        (Change::Nesting, ..) => "the indentation differs".to_owned(),
        (Change::Space, ..) => "the spaces or the line breaks differ".to_owned(),
        (_, Some((made, typed)), _) => format!("the book has {made}, the program {typed}"),
        (_, _, Some((made, typed))) => format!("the program has {made}, the book {typed}"),
        _ if own.is_empty() => format!("the program has {program} that the book lacks"),
        _ if other.is_empty() => format!("the book has {book} that the program lacks"),
        _ if book == program => format!("{book} differ"),
        _ => format!("the book has {book}, the program {program}"),
    }
}

/// The first difference in words, and how many more there are.
pub(super) fn told(fit: &Fit, drift: &[Hunk]) -> String {
    let Some(first) = drift.iter().find(|hunk| !hunk.is_left_out()).or(drift.first()) else {
        return String::new();
    };
    match drift.len() {
        1 => sentence(fit, first),
        2 => format!("{}, and 1 more place differs", sentence(fit, first)),
        count => format!("{}, and {} more places differ", sentence(fit, first), count - 1),
    }
}
