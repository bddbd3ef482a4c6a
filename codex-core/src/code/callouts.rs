//! The marks by which a book points at a line of its code.

use std::ops::Range;

use crate::pattern::Pattern;

pub(crate) fn is_circled(character: char) -> bool {
    matches!(character, '①'..='⑳' | '⓫'..='⓴' | '❶'..='➓')
}

/// The byte ranges of the callouts in a line, in order: circled numbers and signs of a symbol font
/// anywhere, `#A` and `|1` after a wide gap, and at its end also `<1>` and their like.
pub(crate) fn callouts_in(line: &str) -> Vec<Range<usize>> {
    const LAST: Pattern = Pattern(concat!(
        r"(?:\s|[;{}),])(\(#\d\d?\)|#\|\d\d?|\|?#(?:\d\d?|[A-Z])(?:[, ]+#(?:\d\d?|[A-Z]))*|\|#?\d\d?|(?:(?://|#|--|;;) ?)?(?:<(?:\d\d?|\.)> ?)+|<!--(?:\d\d?|\.)-->|(?://|#) ?\(\d\d?\))\s*\z",
        r"|(?:\s\s|\t|[;{}] )(\| ?#?(?:\d\d?|[A-Z])|# \d\d?)\s*\z|[;{}]\s\s+(\||\$\d)\s*\z",
    ));
    const WITHIN: Pattern = Pattern(r"\S(?:\s\s\s+|\s*\t\s*)(\|?#(?:\d\d?|[A-Z]))(?:\s\s|\t|;)");
    let is_sign =
        |character: char| is_circled(character) || matches!(character, '\u{F000}'..='\u{F0FF}');
    let signs = line.char_indices().filter(|(_, character)| is_sign(*character));
    let mut ranges: Vec<_> = signs.map(|(at, sign)| at..at + sign.len_utf8()).collect();
    let nonblank = line.trim();
    let may_be_last = nonblank.bytes().rev().take(8).any(|byte| b"#|<($".contains(&byte))
        && !nonblank.ends_with([';', '{']);
    let last = may_be_last.then(|| LAST.range(line)).flatten();
    ranges.extend(last.or_else(|| (nonblank.rfind('#') > Some(0)).then(|| WITHIN.range(line))?));
    ranges.sort_by_key(|range| range.start);
    ranges
}

/// Whether text that is known not to be in the program looks like callouts, or like the arrow by
/// which a book continues a line.
pub(crate) fn may_be_callout(text: &str) -> bool {
    const MARKS: Pattern = Pattern(
        r"\A(?:(?:\|? ?# ?(?:\d\d?|[A-Z])|\| ?(?:\d\d?|[A-Z])?|(?://|#|--) ?[<(\[]\d\d?[>)\]]|<\d\d?>|\[CA\]|[➥↩↪↵⏎¬])[,\s]*)+\z",
    );
    MARKS.matches(text)
}
