//! The characters that a word processor's autocorrection puts into code.

/// What was typed before autocorrection made `character` of it.
pub(crate) fn typed(character: char) -> Option<&'static str> {
    Some(match character {
        '‘' | '’' | '‚' | '‛' => "'",
        '“' | '”' | '„' | '‟' => "\"",
        '\u{2010}' | '\u{2012}' | '–' | '\u{2212}' => "-",
        '—' | '\u{2015}' => "--",
        '…' => "...",
        _ => return None,
    })
}

/// The same, with the arrows and signs that it makes of operators.
pub(crate) fn typed_sign(character: char) -> Option<&'static str> {
    typed(character).or(match character {
        '→' => Some("->"),
        '←' => Some("<-"),
        '⇒' => Some("=>"),
        '≤' => Some("<="),
        '≥' => Some(">="),
        '≠' => Some("!="),
        '×' => Some("*"),
        '«' => Some("<<"),
        '»' => Some(">>"),
        '（' => Some("("),
        '）' => Some(")"),
        '，' => Some(","),
        '；' => Some(";"),
        _ => None,
    })
}

pub(crate) fn is_curly_quote(character: char) -> bool {
    matches!(typed(character), Some("'" | "\""))
}
