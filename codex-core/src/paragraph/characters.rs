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

/// Whether `text` shows nothing on the page.
pub(crate) fn is_blank(text: &str) -> bool {
    let text = text.trim_ascii_start();
    !text.as_bytes().first().is_some_and(u8::is_ascii_graphic)
        && text.chars().all(|character| character.is_whitespace() || is_zero_width(character))
}

pub(crate) fn is_zero_width(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}')
// Google Docs marks the ends of a code block with these.
|| matches!(character, '\u{EC02}' | '\u{EC03}') || is_direction_control(character)
}

/// Marks and controls of writing direction, which can make text read otherwise than it is.
pub(crate) fn is_direction_control(character: char) -> bool {
    matches!(character, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Han, kana and Hangul, with their punctuation and the full-width forms.
pub(crate) fn is_ideographic(character: char) -> bool {
    matches!(character, '\u{3000}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}' | '\u{FF00}'..='\u{FFEF}')
}
