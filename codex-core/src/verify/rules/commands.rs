//! Commands for a terminal, which are no code of the book's language.

use super::tokens::typographic_error;
use crate::Language;
use crate::code::{Code, Kind, Profile, Repair, typed, undo_autocorrection};
use crate::detect::text_odds;
use crate::finding::{Edit, Fix, Rule};
use crate::pattern::Pattern;
use crate::verify::diagnostic::Diagnostic;
use crate::verify::verdict::Judgement;

/// A well-known program with an argument.
pub(super) const COMMAND: Pattern = Pattern(concat!(
    r"\A\s*(sudo|apt(-get)?|brew|cargo|cd|chmod|composer|conda|curl|docker|dotnet|g\+\+|gcc|gem|git|gradle|java|javac|ls|make|mkdir|mvn|mysql",
    r"|ng|node|npm|npx|php|pip3?|psql|pytest|python[\d.]*|rustc|rustup|wget|yarn|\./\S+) +[\w./~0-]",
));

/// The first dash of an option, or curly quote of an argument, before any explanation of the command.
fn first_broken(code: &Code) -> Option<usize> {
    let is_apart = |index: usize| !code.touches(index) && !code.touches(index + 1);
    let explains = |index: usize| {
        code.starts_remark(index)
            || (matches!(code.at(index), ":" | "-" | "–" | "—") && is_apart(index))
    };
    let is_broken = |&index: &usize| match code.at(index) {
        "–" | "—" => {
            !code.touches(index)
                && code
                    .at(index + 1)
                    .starts_with(|next: char| next.is_ascii_alphabetic() || next == '-')
        }
        text => code.is(index, Kind::Curly) && text.chars().count() > 1,
    };
    (0..code.tokens.len()).take_while(|&index| !explains(index)).find(is_broken)
}

fn is_command(line: &str) -> bool {
    let typed: String =
        line.chars().map(|sign| typed(sign).map_or(sign.into(), String::from)).collect();
    line.trim_start().starts_with("$ ") || (COMMAND.matches(&typed) && text_odds(&typed) > 0.0)
}

/// An option whose hyphen has become a dash, or an argument in curly quotes. No program takes those,
/// whatever the block's language.
pub(in crate::verify) fn typography_in_command(text: &str) -> Option<Judgement> {
    let (mut end, mut first, mut edits) = (0, None, Some(Vec::new()));
    for line in text.split_inclusive('\n') {
        let start = end;
        end += line.len();
        if line.is_ascii() || !is_command(line) {
            continue;
        }
        let code = Code::new(line, Profile::of_language(Language::SHELL));
        let Some(index) = first_broken(&code) else { continue };
        first = first.or_else(|| {
            Some(typographic_error(&code, index)?.at_offset(text, start + code.tokens[index].start))
        });
        let in_block = |repair: Repair| {
            Edit::of_bytes(text, start + repair.range.start..start + repair.range.end, &repair.new)
        };
        edits = edits.zip(undo_autocorrection(&code, first_broken)).map(|(mut edits, repairs)| {
            edits.extend(repairs.into_iter().map(in_block));
            edits
        });
    }
    let fix = edits.map(|edits| Fix { is_sure: true, ..Fix::likely(edits) });
    Some(Judgement::failed(Rule::TYPOGRAPHIC_CHARACTER, Diagnostic { fix, ..first? }))
}
