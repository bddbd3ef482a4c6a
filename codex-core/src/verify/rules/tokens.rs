//! The slips that the tokens show, with or without a compiler.

use super::readings::is_sentence;
use super::slip::{Case, Sign, Slip};
use crate::code::{
    Code, Kind, Pairing, Repair, curly_closed, dots_in, sign_for, typed_sign, undo_autocorrection,
};
use crate::pattern::Pattern;
use crate::verify::diagnostic::{Diagnostic, Fault};

fn is_in_tag(code: &Code, index: usize) -> bool {
    let before = &code.text[..code.tokens[index].start];
    before.rfind('<') > before.rfind('>')
}

/// Whether a dash stands between a term and its explanation, on a line where nothing asks for a value.
fn is_dash_of_prose(code: &Code, index: usize) -> bool {
    let line = code.on_line(code.tokens[index].line);
    let asks_for_value = |at: usize| {
        matches!(code.at(at), "=" | "(" | "<" | ">" | "," | "+" | "*" | "return" | "print")
            || code.at(at).eq_ignore_ascii_case("select")
    };
    matches!(code.at(index), "–" | "—")
        && index > line.start
        && !code.touches(index)
        && !code.touches(index + 1)
        && code.is(index + 1, Kind::Word)
        && !matches!(code.before(line.end), ";" | "," | ")")
        && !(line.start..index).any(asks_for_value)
}

/// The first quote, dash or arrow that the word processor has made of what was typed. PHP, Ruby and
/// the shell take it for part of a word, so it counts even if they do not complain.
fn autocorrected(case: &Case, code: &Code) -> Option<usize> {
    let is_shell = code.profile.is_commands;
    let is_code = |index: usize| match code.tokens[index].kind {
        // Quotes around a whole command are those of the text that cites it.
        Kind::Curly if is_shell => code.at(index).chars().count() > 1 && !code.starts_line(index),
        Kind::Curly if code.profile.has_bare_text => {
            code.before(index) == "="
                && (code.touches(index) || is_in_tag(code, index))
                && code.profile.line_comments.is_empty()
        }
        Kind::Curly => true,
        Kind::Sign if is_shell => !code.touches(index) && code.touches(index + 1),
        Kind::Sign if code.profile.unicode_signs.contains(code.at(index)) => false,
        Kind::Sign => {
            !code.profile.has_bare_text && !case.parses() && !is_dash_of_prose(code, index)
        }
        _ => false,
    };
    let is_directive = |index: usize| {
        code.at(code.on_line(code.tokens[index].line).start) == "#"
            && code.before(index) != "include"
            && code.at(code.on_line(code.tokens[index].line).start + 1) != "define"
    };
    let mut suspects = (0..code.tokens.len())
        .filter(|&index| !code.at(index).is_ascii() && is_code(index) && !is_directive(index));
    suspects.find(|&index| {
        let is_among_words = !is_shell
            && case.draft.has_gap_on(code.tokens[index].line)
            && !matches!(code.before(index), "(" | "=" | "[" | "," | "+");
        code.at(index).starts_with(|first| first != '…' && typed_sign(first).is_some())
            && !is_among_words
            && (is_shell || !is_sentence(code, code.tokens[index].line))
    })
}

/// Gives a slip the sure fix that undoes all autocorrection in its piece, if nothing is in doubt.
pub(super) fn with_typed_characters(case: &Case, mut slip: Slip) -> Slip {
    let next_broken = |code: &Code| {
        let open = (0..code.tokens.len()).filter(|&index| code.is(index, Kind::OpenString));
        let open = open
            .filter(|_| !code.profile.has_bare_text)
            .find_map(|index| curly_closed(code, index));
        autocorrected(case, code).into_iter().chain(open).min()
    };
    if let Some(repairs) = undo_autocorrection(case.code(), next_broken) {
        slip = slip.with_repairs(case.code(), &repairs);
        slip.error.fix.iter_mut().for_each(|fix| fix.is_sure = true);
    }
    slip
}

/// Says what was typed for the token's first character.
pub(super) fn typographic_error(code: &Code, index: usize) -> Option<Diagnostic> {
    let character = code.at(index).chars().next()?;
    let message = format!(
        "{character} is a typographic character, where code needs {}",
        sign_for(code, index).or(typed_sign(character))?
    );
    Some(
        Diagnostic::new(Fault::Syntax, message)
            .with_detail("a word processor's autocorrection puts these in"),
    )
}

pub(super) fn typographic_character(case: &Case) -> Option<Slip> {
    let (code, index) = (case.code(), autocorrected(case, case.code())?);
    Some(Slip {
        sign: Sign::Character,
        error: typographic_error(code, index)?.at_token(code, index),
    })
}

/// A character that means nothing in the language.
pub(super) fn stray_character(case: &Case) -> Option<Slip> {
    let code = case.code();
    let is_stray = |index: &usize| {
        code.is(*index, Kind::Sign) && code.profile.strays.contains(code.at(*index))
    };
    let index =
        case.plain_tokens().find(is_stray).filter(|_| case.attempt.is_some() && !case.parses())?;
    Some(case.slip_at(index, Sign::Character, format!("a stray {} is in the code", code.at(index))))
}

/// A string whose closing quote has been made a curly one.
pub(super) fn typographic_closing_quote(case: &Case) -> Option<Slip> {
    let index = curly_closed(case.code(), unclosed_string(case)?)?;
    Some(case.slip_at(index, Sign::Bracket, "this string ends with a typographic quote"))
}

pub(super) fn open_string(case: &Case) -> Option<Slip> {
    Some(case.slip_at(unclosed_string(case)?, Sign::Bracket, "this string is not closed"))
}

/// Where a quote is lost, the later ones pair wrongly, and a word ends up wedged between two strings.
pub(super) fn word_between_quotes(case: &Case) -> Option<Slip> {
    let code = case.code();
    let line = case.errors().first().filter(|error| error.is_syntax())?.line?;
    let is_wedged = |index: &usize| {
        code.is(index.wrapping_sub(1), Kind::String)
            && code.is(*index, Kind::Word)
            && code.at(*index).contains(char::is_lowercase)
            && code.at(index + 1).starts_with(['"', '\''])
            && code.touches(*index)
            && code.touches(index + 1)
    };
    let is_value = |index: &usize| matches!(code.before(index - 1), "(" | "[" | "=" | ",");
    let index = code
        .on_line(line)
        .find(is_wedged)
        .filter(is_value)
        .filter(|_| !code.profile.has_bare_text)?;
    Some(case.slip_at(
        index,
        Sign::Bracket,
        "a quote is missing before this word, or one is too many",
    ))
}

/// A string that nothing closes. An excerpt can stop within one that may have several lines.
fn unclosed_string(case: &Case) -> Option<usize> {
    let code = case.code();
    let index = (0..code.tokens.len())
        .find(|&index| code.is(index, Kind::OpenString))
        .filter(|_| !case.parses() && !code.profile.has_bare_text)?;
    let (text, line) = (code.at(index), code.tokens[index].line);
    let is_long =
        text.starts_with("\"\"\"") || text.starts_with("\'\'\'") || text.starts_with("$$");
    const PREFIXES: [&str; 14] =
        ["b", "br", "f", "fr", "r", "rb", "u", "x", "B", "E", "L", "N", "U", "X"];
    let is_apostrophe = text.starts_with('\'')
        && code.touches(index)
        && code.is(index - 1, Kind::Word)
        && (code.before(index).len() > 2
            || (text[1..].starts_with(char::is_alphabetic)
                && !PREFIXES.contains(&code.before(index))));
    let is_cut = !dots_in(text).is_empty() || (is_long && !case.draft.is_whole);
    (!is_apostrophe && !is_cut && !case.draft.has_gap_on(line)).then_some(index)
}

/// A bracket without a partner, which no excerpt explains.
pub(super) fn unpaired_bracket(case: &Case) -> Option<Slip> {
    let (code, index) = (case.code(), case.draft.unpaired?);
    // Each branch of a conditional can open the same bracket.
    let has_branches = Pattern(r"^\s*#\s*(else|elif)").matches(&case.draft.bare);
    let has_open_text = code
        .tokens
        .iter()
        .chain(&code.comments)
        .any(|token| matches!(token.kind, Kind::OpenString | Kind::OpenComment));
    let bracket = code.at(index);
    let message = match "([{".contains(bracket) {
        true => format!("this {bracket} is not closed"),
        false => format!("this {bracket} has no {} before it", Pairing::partner(bracket)),
    };
    (!case.parses() && !has_branches && !has_open_text)
        .then(|| case.slip_at(index, Sign::Bracket, message))
}

/// Two signs with nothing between them, as in `x = = 1` or `f(a, , b)`.
pub(super) fn missing_operand(case: &Case) -> Option<Slip> {
    let code = case.code();
    let lacks = |index: &usize| match (code.before(*index), code.at(*index)) {
        ("=", "=") => !code.touches(*index) && code.before(index - 1) != "operator",
        ("(" | ",", ",") => {
            case.draft.pairing.within[*index].is_some_and(|list| code.at(list) == "(")
        }
        (",", ")") => case.recipe.quirks.hides_syntax,
        ("+" | "-", ";") => {
            code.before(index - 1) != code.before(*index) && code.before(index - 1) != "operator"
        }
        ("=" | "/" | "<", ";") => code.before(index - 1) != "operator",
        _ => false,
    };
    let index = case.plain_tokens().find(lacks).filter(|_| {
        case.attempt.is_some()
            && !case.parses()
            && !code.profile.has_bare_text
            && !code.profile.keywords.is_empty()
    })?;
    Some(case.slip_at(
        index,
        Sign::Syntax,
        format!("something is missing before this {}", code.at(index)),
    ))
}

/// A call, an assignment, a declaration or a `return` that the next line does not go on with, among
/// statements that have their `;`. It is for compilers whose own word on that cannot be taken.
pub(super) fn missing_semicolon(case: &Case) -> Option<Slip> {
    const STATEMENT: Pattern = Pattern(
        r"\A\s*(return\b.*[\w)\]]|[a-z_][\w:.>\[\]-]*\s*(\(.*\)|(<<|>>).*[\w)])|[A-Z]\w*\.[\w.]+\(.*\)|[\w:]+ +[a-z_]\w*|[\w:<>,*&. \[\]-]+[^=!<>]= .*[\w)\]])\s*\z",
    );
    const HEAD: Pattern = Pattern(
        r"\A\s*(if|for|foreach|while|switch|catch|else|template|enum|using|lock|#|(static|const|extern|inline|struct|unsigned) +\w+\s*\z)",
    );
    let is_at_end =
        case.errors().first().is_some_and(|error| error.is_added && error.message.contains("';'"))
            && !case.code().profile.has_tail_values;
    if case.parses() || !(case.recipe.quirks.hides_syntax || case.has_dated_tool() || is_at_end) {
        return None;
    }
    let code = case.code();
    let is_unended = |(line, bare): &(usize, &str)| {
        let tokens = code.on_line(*line);
        let Some(&within) =
            case.draft.pairing.within.get(tokens.start).filter(|_| !tokens.is_empty())
        else {
            return false;
        };
        let (before, next) = (code.before(tokens.start), code.at(tokens.end));
        let is_closed =
            case.draft.pairing.within.get(tokens.end).is_none_or(|after| *after == within);
        let is_in_body = within.is_none_or(|opening| {
            code.at(opening) == "{"
                && (before == ";" || matches!(code.before(opening), ")" | "else" | "try"))
        });
        let is_followed = (next == "}" && (before == ";" || bare.contains("return")))
            || (next.is_empty() && before == ";" && bare.contains(" = "))
            || (code.is(tokens.end, Kind::Word)
                && code.before(code.on_line(code.tokens[tokens.end].line).end) == ";");
        let goes_on = tokens.end < code.tokens.len()
            && code.indentation(code.tokens[tokens.end].line) > code.indentation(*line);
        matches!(before, "" | ";" | "{" | "}")
            && is_closed
            && is_in_body
            && is_followed
            && !goes_on
            && !case.draft.has_gap_on(*line)
            && STATEMENT.matches(bare)
            && !HEAD.matches(bare)
    };
    let (line, _) = (1..).zip(case.draft.bare.lines()).find(is_unended)?;
    let last = code.on_line(line).end - 1;
    let slip = case.slip_at(last, Sign::Syntax, "a ; is missing after this");
    Some(slip.with_repairs(code, &[Repair::after_token(code, last, ";")]))
}
