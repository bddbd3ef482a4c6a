//! Why what looks like a slip is none.

use super::slip::{Case, Sign, Slip};
use crate::code::{Code, Kind, Pairing, is_error_output};
use crate::detect::text_odds;
use crate::pattern::Pattern;
use crate::verify::diagnostic::Fault;

const ERROR: Pattern = Pattern(concat!(
    r"(?i)(error|exception)\b|\b(wrong|invalid|illegal|incorrect|oops|bad|bug|fails?|mistake|not (allowed|ok|valid|work))\b",
    r"|(n.t|not|never) (\w+ )?(compile|work|build)|fehler|erreur|erro\b|ошибк|错误|[✗❌]",
));

pub(super) fn excuse(case: &Case, slip: &Slip) -> Option<&'static str> {
    [
        announced_by_a_comment,
        announced_by_the_text,
        indented_by_margins,
        continued_in_another_block,
        cut_out_of_the_project,
        sentence_among_code,
        output_under_code,
    ]
    .iter()
    .find_map(|rule| rule(case, slip))
}

/// A comment on the line, or alone on the line above or below, speaks of an error.
fn announced_by_a_comment(case: &Case, slip: &Slip) -> Option<&'static str> {
    let (code, line) = (case.code(), slip.error.line?);
    let is_beside = |other: usize| {
        other == line
            || (other.abs_diff(line) == 1
                && code.on_line(other).is_empty()
                && slip.sign == Sign::Meaning)
    };
    let is_on_handling = |text| {
        Pattern(r"(?i)handl|catch|check|\bif\b|\blog|\bon error|\bno error|ignore").matches(text)
    };
    let mut comments = code
        .comments
        .iter()
        .filter(|comment| is_beside(comment.line))
        .map(|comment| code.text_of(*comment));
    (slip.sign != Sign::Character
        && comments.any(|text| ERROR.matches(text) && !is_on_handling(text)))
    .then_some("a comment announces its error")
}

/// A compiler's complaint is printed after the block, or its caption says that it does not work.
fn announced_by_the_text(case: &Case, slip: &Slip) -> Option<&'static str> {
    const COMPLAINT: Pattern = Pattern(
        r"^\s*(error(\[\w+\])?:|\w*Error\b|Uncaught |\S+:\d+(:\d+)?: (fatal )?error|\S+\(\d+,\d+\): error|Traceback \(|(PHP )?Parse error)",
    );
    const CAPTION: Pattern = Pattern(
        r"(?i)(n.t|not) (yet )?(compile|work|build)|\battempt|\btrying to|\b(with|has|have|contains?) (an? |some )?(\w+ )?(errors?|bugs?|mistakes?)\b|\b(erroneous|incorrect|invalid|illegal|broken|buggy)\b",
    );
    let block = case.subject.block();
    let next = case.subject.neighbour(1).map(crate::Block::code).filter(|next| {
        !next.contains(">>>")
            && (is_error_output(next)
                || crate::code::is_transcript(next)
                || next.lines().count() < 8)
    });
    let is_printed = block.output().into_iter().chain(next).any(|text| COMPLAINT.matches(text));
    let is_captioned = block.as_listing().is_some_and(|listing| CAPTION.matches(listing.caption()));
    (slip.sign != Sign::Character && (is_printed || (is_captioned && slip.sign == Sign::Meaning)))
        .then_some("the text announces its error")
}

/// The page shows the right indentation, but by paragraph margins, which are no text.
fn indented_by_margins(case: &Case, slip: &Slip) -> Option<&'static str> {
    let is_about_indentation = slip.error.fault == Fault::Indentation
        || (case.code().profile.is_indented && slip.sign == Sign::Syntax);
    (is_about_indentation && case.subject.block().has_margin_indents())
        .then_some("it is indented with paragraph margins")
}

/// Prose, a picture or a page break has parted the listing, and the other part has the partner.
fn continued_in_another_block(case: &Case, slip: &Slip) -> Option<&'static str> {
    let (code, index) = (
        case.code(),
        case.draft
            .unpaired
            .filter(|_| slip.sign == Sign::Bracket && case.draft.pairing.stray.is_none())?,
    );
    let is_opening = "([{".contains(code.at(index));
    let has_partner = |distance: isize| {
        let other = Code::new(
            case.subject.neighbour(if is_opening { distance } else { -distance })?.code(),
            code.profile,
        );
        let pairing = Pairing::of(&other);
        let unpaired = if is_opening { pairing.unopened } else { pairing.unclosed };
        Some(unpaired.iter().any(|&partner| other.at(partner) == Pairing::partner(code.at(index))))
    };
    let reach = if matches!(code.at(index), "{" | "}") { 4 } else { 1 };
    (1..=reach).filter_map(has_partner).any(|has| has).then_some("it goes on in another block")
}

/// The project has the block word for word, and what completes it stands around it there.
fn cut_out_of_the_project(case: &Case, slip: &Slip) -> Option<&'static str> {
    (case.subject.is_cut_out && matches!(slip.sign, Sign::Bracket | Sign::Syntax))
        .then_some("it is an excerpt of a file of the project")
}

/// A question or a remark has got into the block, and the slip is in that.
fn sentence_among_code(case: &Case, slip: &Slip) -> Option<&'static str> {
    let (code, line) = (case.code(), slip.error.line?);
    let tokens = code.on_line(line);
    let words = tokens.clone().filter(|&index| code.is(index, Kind::Word)).count();
    let is_wordy = words >= 4
        && words * 3 >= tokens.len() * 2
        && !matches!(code.before(tokens.end), ";" | "{" | "(" | ",");
    (is_wordy && slip.sign != Sign::Name && text_odds(code.line(line)) < -1.0)
        .then_some("a sentence stands among the code")
}

/// The last lines have no call, assignment or keyword, and the code above them prints.
fn output_under_code(case: &Case, slip: &Slip) -> Option<&'static str> {
    let (code, line) = (case.code(), slip.error.line?);
    let (start, bare) = (code.on_line(line).start, &case.draft.bare);
    let is_code = |index: usize| {
        matches!(code.at(index), "=" | ";" | "{" | "}")
            || (code.at(index) == "(" && code.touches(index))
            || (code.starts_line(index) && code.profile.is_keyword(code.at(index)))
    };
    let prints =
        Pattern(r"(?i)print|cout|console\.|echo|puts").matches(&bare[..code.line_start(line)]);
    let is_last = code.indentation(line) == 0
        && case.draft.pairing.within.get(start).is_some_and(Option::is_none)
        && !(start..code.tokens.len()).any(is_code);
    let is_headed = code.comments.iter().any(|comment| {
        comment.line < line
            && code.indentation(comment.line) == 0
            && code.on_line(comment.line).is_empty()
            && code
                .text_of(*comment)
                .trim_matches(|sign: char| !sign.is_alphabetic())
                .eq_ignore_ascii_case("output")
    });
    let is_unended = || {
        code.profile.ends_statements
            && (start..code.tokens.len()).all(|index| code.at(index) != ";")
    };
    (slip.sign == Sign::Syntax && prints && (is_last || (is_headed && is_unended())))
        .then_some("its output stands under the code")
}
