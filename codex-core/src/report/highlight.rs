//! Cuts lines of code into pieces that each have one colour.

use std::ops::Range;

use serde::Serialize;

use crate::code::{Code, Kind, Profile};
use crate::{Language, terminal::is_active};

#[derive(Debug, Serialize)]
pub(super) struct Piece {
    /// A class of the style sheet's, or nothing.
    class: &'static str,
    text: String,
    is_marked: bool,
}

/// What would turn the page's text around, or not show at all, is spelled out.
pub(super) fn shown(text: &str) -> String {
    let spelled = |sign: char| {
        if is_active(sign) && !matches!(sign, '\t' | '\n') {
            sign.escape_unicode().to_string()
        } else {
            sign.to_string()
        }
    };
    if text.contains(is_active) { text.chars().map(spelled).collect() } else { text.to_owned() }
}

/// Each line comes with the byte ranges to mark. An empty one becomes an empty piece.
pub(super) fn highlight(
    lines: &[(&str, &[Range<usize>])],
    language: Option<Language>,
) -> Vec<Vec<Piece>> {
    let code = Code::new(
        lines.iter().flat_map(|(text, _)| [*text, "\n"]).collect::<String>(),
        Profile::of(language),
    );
    let mut classes = vec![""; code.text.len()];
    for token in code.tokens.iter().chain(&code.comments).filter(|_| language.is_some()) {
        classes[token.start..token.end].fill(match token.kind {
            Kind::Word if code.profile.is_keyword(code.text_of(*token)) => "keyword",
            Kind::Number => "number",
            Kind::String => "string",
            Kind::Comment => "comment",
            _ => "",
        });
    }
    let pieces = |(index, &(text, marks)): (usize, &(&str, &[Range<usize>]))| {
        let classes = &classes[code.line_start(index + 1)..][..text.len()];
        let turns = (1..text.len()).filter(|&at| classes[at] != classes[at - 1]);
        let mut cuts: Vec<_> = turns
            .chain(marks.iter().flat_map(|mark| [mark.start, mark.end]))
            .chain([0, text.len()])
            .collect();
        cuts.retain(|&cut| text.is_char_boundary(cut));
        cuts.sort_unstable();
        cuts.dedup();
        let mut pieces = Vec::new();
        for (at, &start) in cuts.iter().enumerate() {
            pieces.extend(marks.contains(&(start..start)).then(|| Piece {
                class: "",
                text: String::new(),
                is_marked: true,
            }));
            let is_marked = marks.iter().any(|mark| mark.contains(&start));
            pieces.extend(cuts.get(at + 1).map(|&end| Piece {
                class: classes[start],
                text: shown(&text[start..end]),
                is_marked,
            }));
        }
        pieces
    };
    lines.iter().enumerate().map(pieces).collect()
}
