//! Why what looks like a slip is none.

use super::slip::{Case, Sign, Slip};
use crate::code::{Code, Pairing, is_error_output, words};
use crate::pattern::Pattern;
use crate::verify::diagnostic::Fault;

const ERROR: Pattern = Pattern(concat!(
    r"(?i)(error|exception)\b|\b(wrong|invalid|illegal|incorrect|(wh)?oops|bad|bug|fails?|mistake|cannot|can.t|(n.t|not) (allowed|ok|valid|work))\b",
    r"|(n.t|not|never) (\w+ )?(compile|work|build)|fehler|erreur|erro\b|ошибк|错误|[✗❌⚠]",
));

/// Prose that plainly says that the code is wrong.
const PLAIN: Pattern = Pattern(concat!(
    r"(?i)syntax ?error|(n.t|not|never|fails? to|longer) (\w+ )?(compile|parse)\b|\b(spot|find|fix|identify) (the|an?|all|any) (\w+ )?(errors?|mistakes?|bugs?)\b",
    r"|what.s wrong|what is wrong|syntaxfehler|erreur de syntaxe|синтаксическ\w+ ошибк|语法错误",
));
/// Prose that speaks of what a compiler refuses.
const OF_MEANING: Pattern = Pattern(concat!(
    r"(?i)compil\w+([ -]\w+){0,3} (errors?|complain|reject|refuse|fail|tell)|\b(rejected|prevents?|accepts?) (this|it|by)\b|\b(an|this|following|type|same) errors?\b( *[:.,]|\z| (like|such|message|because|if|when|since|that|as)\b)",
    r"|\b(illegal|not (be )?(allowed|legal|valid)|ill-formed)\b|(n.t|not) (work|build)\b|\w+Error\b|compilerfehler|ошибк\w+ компиляции|编译错误",
));

const CONTINUED: &str = "it goes on in another block";

pub(super) fn excuse(case: &Case, slip: &Slip) -> Option<&'static str> {
    [
        announced_by_a_comment,
        announced_by_the_text,
        announced_by_the_prose,
        announced_as_pseudo_code,
        among_words,
        indented_by_margins,
        continued_in_another_block,
        continued_at_the_same_depth,
        part_of_a_class,
        cut_out_of_the_project,
    ]
    .iter()
    .find_map(|rule| rule(case, slip))
}

/// Whether a compiler's complaint may be meant although nothing beside it says so. A book that teaches by
/// errors does not announce each one in the same words.
pub(super) fn may_be_meant(case: &Case) -> bool {
    let (code, (before, after)) = (case.code(), case.subject.prose_around());
    let comments = code.comments.iter().map(|comment| code.text_of(*comment));
    let beside = before
        .iter()
        .rev()
        .take(3)
        .chain(after.iter().take(3))
        .map(|passage| passage.text.as_str());
    comments
        .chain(beside)
        .any(|text| ERROR.matches(text) || Pattern(r"(?i)compil|reject|problem").matches(text))
}

/// Whether the partner of a brace would stand beyond an end of a part of a program, and that end is only a guess.
pub(super) fn may_be_cut(case: &Case) -> bool {
    let draft = case.draft;
    case.subject.block().body().is_by_look
        && !draft.is_whole
        && draft.pairing.stray.is_none()
        && draft.unpaired.is_some_and(|index| !matches!(case.code().at(index), "(" | ")"))
}

/// Whether it is a note in no code style, whose lines stand among words or under a label such as "Eg:".
pub(super) fn may_be_lined_up_by_eye(case: &Case) -> bool {
    let code = case.code();
    let has_label = code.at(0).starts_with(char::is_uppercase) && code.at(1) == ":";
    case.subject.block().body().is_by_look && (has_label || case.draft.has_stand_ins())
}

/// A comment on the line, or among the comments right above or below it, speaks of an error.
fn announced_by_a_comment(case: &Case, slip: &Slip) -> Option<&'static str> {
    let (code, line) = (case.code(), slip.error.line?);
    let is_beside = |other: usize| {
        let mut between = (other.min(line)..=other.max(line)).filter(|between| *between != line);
        let is_comment =
            |between| code.on_line(between).is_empty() && !code.line(between).trim().is_empty();
        other == line
            || (slip.sign == Sign::Meaning && other.abs_diff(line) <= 6 && between.all(is_comment))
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
    // A message about something else explains no misspelt name and no lost bracket.
    let explains = |text: &str| {
        match slip.sign {
        Sign::Name if !slip.error.name.is_empty() => words(text).any(|word| word == slip.error.name),
        Sign::Bracket => Pattern(r"(?i)syntax|pars[ei]|delimiter|closed|terminat|expected\W+[(){}\[\];,]|unexpected|missing|EOF").matches(text),
        _ => true,
    }
    };
    let is_printed = block
        .output()
        .into_iter()
        .chain(next)
        .any(|text| COMPLAINT.matches(text) && explains(text));
    let is_captioned = block.as_listing().is_some_and(|listing| CAPTION.matches(listing.caption()));
    (slip.sign != Sign::Character && (is_printed || (is_captioned && slip.sign == Sign::Meaning)))
        .then_some("the text announces its error")
}

/// The paragraph before or after the block speaks of its error. Prose speaks of errors at run time as
/// often, so it must name the compiler's. For a slip of the finger it must say so plainly, or quote the line.
fn announced_by_the_prose(case: &Case, slip: &Slip) -> Option<&'static str> {
    let (before, after) = case.subject.prose_around();
    let mut beside =
        before.last().into_iter().chain(after.first()).map(|passage| passage.text.as_str());
    let line = slip.error.line.map(|line| case.code().line(line).trim());
    let quotes_line = |text: &str| line.is_some_and(|line| line.len() > 10 && text.contains(line));
    let announces = |text: &str| match slip.sign {
        Sign::Character => false,
        Sign::Meaning | Sign::Doubt => PLAIN.matches(text) || OF_MEANING.matches(text),
        Sign::Name => {
            !slip.error.name.is_empty()
                && words(text).any(|word| word == slip.error.name)
                && ERROR.matches(text)
        }
        Sign::Bracket | Sign::Syntax => {
            PLAIN.matches(text) || (quotes_line(text) && ERROR.matches(text))
        }
    };
    let is_usual = || {
        slip.sign == Sign::Meaning
            && slip.error.fault == Fault::Other
            && may_be_meant(case)
            && case
                .subject
                .teaches_by_errors(|text| PLAIN.matches(text) || OF_MEANING.matches(text))
    };
    (beside.any(announces) || is_usual()).then_some("the text announces its error")
}

/// The paragraph before the block calls it pseudo-code, or is a heading such as "Syntax:".
fn announced_as_pseudo_code(case: &Case, slip: &Slip) -> Option<&'static str> {
    const PSEUDO_CODE: Pattern = Pattern(
        r"(?i)(pseudo[ -]?(code|kod|código)|псевдокод|伪代码)[^.]*[.:：]?\s*\z|\A\s*(\w+ )?(syntaxe?|sintaxis|синтаксис)\s*[:：-]*\s*\z",
    );
    let before = case.subject.prose_around().0.last()?;
    (matches!(slip.sign, Sign::Syntax | Sign::Doubt) && PSEUDO_CODE.matches(&before.text))
        .then_some("the text calls it pseudo-code")
}

/// Notes that are mostly words do not keep to the syntax of the code that they mention.
fn among_words(case: &Case, slip: &Slip) -> Option<&'static str> {
    (matches!(slip.sign, Sign::Syntax | Sign::Doubt) && case.draft.is_mostly_words())
        .then_some("it is mostly words")
}

/// The page shows the right indentation, but by paragraph margins, which are no text.
fn indented_by_margins(case: &Case, slip: &Slip) -> Option<&'static str> {
    let is_about_indentation = slip.error.fault == Fault::Indentation
        || (case.code().profile.is_indented && matches!(slip.sign, Sign::Syntax | Sign::Doubt));
    (is_about_indentation && case.subject.block().has_margin_indents())
        .then_some("it is indented with paragraph margins")
}

/// Prose, a picture or a page break has parted the listing, and the other part has the partner.
fn continued_in_another_block(case: &Case, slip: &Slip) -> Option<&'static str> {
    let (code, index) = (case.code(), bracket_at_a_cut(case, slip)?);
    let is_opening = "([{".contains(code.at(index));
    let has_partner = |text: &str| {
        let other = Code::new(text, code.profile);
        let pairing = Pairing::of(&other);
        let unpaired = if is_opening { pairing.unopened } else { pairing.unclosed };
        unpaired.iter().any(|&partner| other.at(partner) == Pairing::partner(code.at(index)))
    };
    let is_brace = matches!(code.at(index), "{" | "}");
    let blocks = (1..=if is_brace { 4 } else { 1 })
        .filter_map(|distance| {
            case.subject.neighbour(if is_opening { distance } else { -distance })
        })
        .map(crate::Block::code);
    // A line of the listing may have been taken for prose.
    let (before, after) = case.subject.prose_around();
    let near = if is_opening {
        &after[..after.len().min(3)]
    } else {
        &before[before.len().saturating_sub(3)..]
    };
    let lines = near.iter().filter(|_| is_brace).map(|passage| passage.text.as_str());
    blocks.chain(lines).any(has_partner).then_some(CONTINUED)
}

/// A walk through a program may never show the last brace, but its next part is still indented.
fn continued_at_the_same_depth(case: &Case, slip: &Slip) -> Option<&'static str> {
    let code = case.code();
    let brace = bracket_at_a_cut(case, slip).filter(|&index| code.at(index) == "{")?;
    let depth = code.indentation(code.code_lines().last()?);
    let next = Code::new(case.subject.neighbour(1)?.code(), code.profile);
    let next_depth = next.indentation(next.code_lines().next()?);
    (depth > code.indentation(code.tokens[brace].line) && next_depth == depth).then_some(CONTINUED)
}

/// The slip's bracket, if its partner could stand beyond an end of the block.
fn bracket_at_a_cut(case: &Case, slip: &Slip) -> Option<usize> {
    case.draft.unpaired.filter(|_| slip.sign == Sign::Bracket && case.draft.pairing.stray.is_none())
}

/// Notes show a class's first members without its end, and its last ones with the brace that ends it.
fn part_of_a_class(case: &Case, slip: &Slip) -> Option<&'static str> {
    let code = case.code();
    let index = case.draft.unpaired.filter(|_| slip.sign == Sign::Bracket && may_be_cut(case))?;
    let head = code.on_line(code.tokens[index.saturating_sub(1)].line).start..index;
    let is_its_start = code.at(index) == "{" && head.into_iter().any(|at| code.at(at) == "class");
    let is_its_end =
        code.at(index) == "}" && code.before(index) == "}" && index + 1 == code.tokens.len();
    (is_its_start || is_its_end).then_some("it is part of a class")
}

/// The project has the block word for word, and what completes it stands around it there.
fn cut_out_of_the_project(case: &Case, slip: &Slip) -> Option<&'static str> {
    (case.subject.is_cut_out && matches!(slip.sign, Sign::Bracket | Sign::Syntax | Sign::Doubt))
        .then_some("it is an excerpt of a file of the project")
}
