//! The words of a text, in any language and with no regard to strings or comments.

use std::ops::Range;

/// The byte ranges of the words of `text`, and of each other character that is no white space.
pub(crate) fn words_and_signs(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut characters = text.char_indices().peekable();
    std::iter::from_fn(move || {
        let (start, first) =
            characters.find(|(_, character)| !matches!(character, ' ' | '\t' | '\n'))?;
        while characters.next_if(|&(_, next)| is_word(first) && is_word(next)).is_some() {}
        Some(start..characters.peek().map_or(text.len(), |&(end, _)| end))
    })
}

/// The names and keywords in a text.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|sign: char| !sign.is_alphanumeric() && sign != '_').filter(|word| !word.is_empty())
}
