//! Innocent readings: what looks like a slip may lie in text that is no code, or that ends code
//! which is not shown.
//!
//! A reading takes that text out, and the rest is judged again. So it hides no other slip in the block.

use super::slip::{Case, Sign, Slip};
use crate::Language;
use crate::code::{Code, Kind};
use crate::detect::text_odds;
use crate::pattern::Pattern;
use crate::verify::complete::Piece;

/// The piece without what explains the slip, and the reason in words.
pub(in crate::verify) fn innocent_reading(
    case: &Case,
    slip: &Slip,
    piece: &Piece,
) -> Option<(Piece, &'static str)> {
    type Reading = fn(&Case, usize, &mut Piece) -> Option<()>;
    const READINGS: [(Reading, &str); 6] = [
        (without_callouts, "it has callouts"),
        (without_hiding_marks, "some lines are marked as hidden"),
        (without_output, "its output stands under the code"),
        (without_label, "a label stands before the code"),
        (without_sentence, "a sentence stands among the code"),
        (without_earlier_end, "it starts within something larger"),
    ];
    let line = slip
        .error
        .line
        .filter(|line| slip.sign != Sign::Name && (1..=piece.lines.len()).contains(line))?;
    READINGS.iter().find_map(|(reading, why)| {
        let mut read = piece.clone();
        reading(case, line, &mut read)?;
        (read.lines != piece.lines).then_some((read, *why))
    })
}

/// A number or a letter that stands apart at the end of a line points to a remark below the listing.
fn without_callouts(_: &Case, _: usize, piece: &mut Piece) -> Option<()> {
    const CALLOUT: Pattern = Pattern(r"[^\s=:](\s*\t\s*[|#]?(\d\d?|[A-Z])| +\|(\d\d?|[A-Z]))\s*\z");
    for line in &mut piece.lines {
        line.truncate(
            line.len()
                - CALLOUT
                    .capture(line)
                    .map_or(0, |callout| line.len() - line.rfind(callout).unwrap_or(0)),
        );
    }
    Some(())
}

/// Rust's documentation tools hide the lines that start with `# `.
fn without_hiding_marks(case: &Case, _: usize, piece: &mut Piece) -> Option<()> {
    let is_marked = |line: &&mut String| line.trim() == "#" || line.trim_start().starts_with("# ");
    let marked =
        piece.lines.iter_mut().filter(|_| case.code().profile.has_tail_values).filter(is_marked);
    marked.for_each(|line| *line = line.replacen('#', " ", 1));
    Some(())
}

/// The last lines have no call, assignment or keyword and the code above them prints, or a comment calls them output.
fn without_output(case: &Case, line: usize, piece: &mut Piece) -> Option<()> {
    let (code, bare) = (case.code(), &case.draft.bare);
    let start = code.on_line(line).start;
    let is_code = |index: usize| {
        matches!(code.at(index), "=" | ";" | "{" | "}")
            || (code.at(index) == "(" && code.touches(index))
            || (code.starts_line(index) && code.profile.is_keyword(code.at(index)))
    };
    let prints =
        Pattern(r"(?i)print|cout|console\.|echo|puts").matches(&bare[..code.line_start(line)]);
    let is_outside = code.indentation(line) == 0
        && case.draft.pairing.within.get(start).is_some_and(Option::is_none);
    let is_heading = |above: usize| {
        Pattern(r"(?i)\A(\W+(\w+ ){0,2}(output|prints|result)\b[\w ]{0,20}\W*\z|output:)")
            .matches(code.line(above))
    };
    let is_unended = code.profile.ends_statements
        && (start..code.tokens.len()).all(|index| code.at(index) != ";");
    let is_output = (prints && !(start..code.tokens.len()).any(is_code))
        || (is_unended && (1..=line).any(is_heading));
    (is_outside && is_output).then(|| piece.lines[line - 1..].iter_mut().for_each(String::clear))
}

/// A reference book puts a name and a colon before what it declares, and a quiz numbers its choices.
fn without_label(case: &Case, line: usize, piece: &mut Piece) -> Option<()> {
    const LABEL: Pattern = Pattern(r"\A(\w+(\(\))?:|[IVX]+\.|[A-Za-z]\))(\s|\z)");
    let (code, profile) = (case.code(), case.code().profile);
    let first = code.on_line(line).start;
    let is_outside = case.draft.pairing.within.get(first).is_some_and(Option::is_none);
    let may_be_code = profile.is_indented
        || profile.has_bare_keys
        || profile.is_keyword(code.at(first))
        || may_be_key(case, line);
    let label = LABEL.capture(&piece.lines[line - 1]).filter(|_| is_outside && !may_be_code)?.len();
    piece.shift(line - 1, label);
    Some(())
}

/// In `ports: [80]`, as JSON, the word is either a label or a key that has lost its quotes.
pub(super) fn may_be_key(case: &Case, line: usize) -> bool {
    let (code, tokens) = (case.code(), case.code().on_line(line));
    case.draft.language == Language::JSON
        && tokens.start == 0
        && tokens.len() > 2
        && code.is(0, Kind::Word)
        && code.at(1) == ":"
        && matches!(code.at(2), "[" | "{")
}

/// What follows the end of a function whose start is not shown cannot be built as part of that function.
fn without_earlier_end(case: &Case, line: usize, piece: &mut Piece) -> Option<()> {
    let (code, &last) = (case.code(), case.draft.pairing.unopened.last()?);
    let end = code.tokens[last].line;
    (case.draft.unpaired.is_none() && code.at(last) == "}" && end < line)
        .then(|| piece.lines[..end].iter_mut().for_each(String::clear))
}

/// A question, a remark or an item of a list has got into the block.
fn without_sentence(case: &Case, line: usize, piece: &mut Piece) -> Option<()> {
    is_sentence(case.code(), line).then(|| piece.lines[line - 1].clear())
}

pub(in crate::verify) fn is_sentence(code: &Code, line: usize) -> bool {
    let tokens = code.on_line(line);
    let words = tokens.clone().filter(|&index| code.is(index, Kind::Word)).count();
    let is_wordy = words >= 4
        && words * 3 >= tokens.len() * 2
        && !matches!(code.before(tokens.end), ";" | "{" | "(" | ",");
    let is_list_item = matches!(code.at(tokens.start), "–" | "—" | "•")
        && !code.touches(tokens.start + 1)
        && words >= 1
        && words + 2 >= tokens.len();
    // Chinese and Japanese have no spaces between words, and punctuation of their own.
    let is_unspaced =
        code.line(line).chars().filter(|sign| ('\u{3040}'..='\u{9FFF}').contains(sign)).count()
            >= 8
            && tokens.clone().all(|index| {
                code.is(index, Kind::Word)
                    || (code.is(index, Kind::Sign) && !code.at(index).is_ascii())
            });
    is_list_item || is_unspaced || (is_wordy && text_odds(code.line(line)) < -1.0)
}
