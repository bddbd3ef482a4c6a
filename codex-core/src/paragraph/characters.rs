//! What single characters mean on a page.

/// What a reader of the page would type for `character`.
pub(crate) fn plain(character: char) -> Option<char> {
    match character {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => Some(' '),
        '\u{2011}' => Some('-'),
        _ if is_zero_width(character) => None,
        _ => Some(character),
    }
}

/// Whether `text` leaves no ink on the page.
pub(crate) fn is_blank(text: &str) -> bool {
    let text = text.trim_ascii();
    text.chars().all(|character| character.is_whitespace() || is_zero_width(character))
}

pub(crate) fn is_zero_width(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}
