//! What is set like code, but is none, or none of this language.

use super::{commands::COMMAND, slip::Case};
use crate::code::Kind;
use crate::detect::is_output;
use crate::pattern::Pattern;

/// Why a block that does not build is not to be tested at all.
pub(in crate::verify) fn why_no_code(case: &Case) -> Option<String> {
    let language = case.draft.language;
    if case.recipe.quirks.foreign.matches(&case.draft.bare) {
        return Some(format!("not plain {language}"));
    }
    let rules = [
        (is_diagram as fn(&Case) -> bool, "diagram"),
        (is_formula, "formula"),
        (is_grammar, "grammar"),
        (is_glossary, "text"),
        (is_command, "command"),
        (is_printed_output, "output"),
    ];
    rules.iter().find(|(rule, _)| rule(case)).map(|(_, why)| (*why).to_owned())
}

/// Arrows and lines, as in the steps of an evaluation, a tree of files, or a compiler's mark under a line.
fn is_diagram(case: &Case) -> bool {
    let code = case.code();
    let is_drawn = |index: usize| {
        code.is(index, Kind::Sign)
            && code.at(index).starts_with(|sign| matches!(sign, '─'..='◿' | '↑' | '↓' | '⇓' | '⬇'))
    };
    // Where the language has an arrow of its own, one that stands apart was typed as that.
    let has_arrows = code.profile.has_arrows || code.text.contains("def ");
    let points_at_result = |index: usize| {
        code.at(index) == "→" && !code.touches(index) && !code.touches(index + 1) && !has_arrows
    };
    (0..code.tokens.len()).any(|index| is_drawn(index) || points_at_result(index))
        || Pattern(r"^\s*(\+[-=]{3,}|\|[-_]{2,}|\^[\^~]*\s*$)").matches(&case.draft.bare)
}

/// Mathematics, with signs that no keyboard has.
fn is_formula(case: &Case) -> bool {
    case.draft.bare.contains(|sign| matches!(sign, '∀'..='∑' | '√'..='∫' | '≈' | '⋯' | '±' | '²' | '³' | '⌈'..='⌋' | '⁰'..='₉'))
}

/// A production, or a pattern of syntax with its choices and options.
fn is_grammar(case: &Case) -> bool {
    Pattern(r"::=|^\s*[\w-]+ +: *:?= .*\|").matches(&case.draft.bare)
}

/// A list of functions, each with a dash and words that say what it does. A lone name after the
/// dash is a subtraction.
fn is_glossary(case: &Case) -> bool {
    const ENTRY: Pattern =
        Pattern(r"\A[^=;(]*\w\([^;]*\)\s+[-–—]\s+\p{L}+(,? +\p{L}[^=(]*|\.\s*)\z");
    let lines = || case.draft.bare.lines().filter(|line| !line.trim().is_empty());
    lines().count() > 1 && lines().all(|line| ENTRY.matches(line))
}

/// What is typed at a terminal, among blocks of another language.
fn is_command(case: &Case) -> bool {
    !case.code().profile.is_commands && COMMAND.matches(&case.draft.bare)
}

fn is_printed_output(case: &Case) -> bool {
    let is_data = case.recipe.compiler.parser.is_some() && !case.recipe.completion.is_script;
    !is_data
        && !case.subject.block().must_fail()
        && is_output(&case.code().text, case.draft.language)
}
