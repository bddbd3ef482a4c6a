//! Weighs what is known of a block. It fails only if a rule finds a slip that no rule excuses.
//!
//! Each check is a function of a [`Case`], and has a test of its name, most in `tests/library/verdicts.rs`.

mod commands;
mod compiled;
mod excuses;
mod names;
mod no_code;
mod readings;
mod slip;
mod tokens;

pub(super) use commands::typography_in_command;
pub(super) use no_code::why_no_code;
pub(super) use readings::{innocent_reading, is_sentence};
pub(super) use slip::{Case, Sign, Slip};

use super::diagnostic::Fault;
use super::verdict::{Judgement, Verdict};
use crate::finding::Rule;

type Check = fn(&Case) -> Option<Slip>;

/// A cause comes before what it can cause, so that the slip is reported and not its consequence.
const CHECKS: [(Rule, Check); 23] = [
    (Rule::TYPOGRAPHIC_CHARACTER, tokens::typographic_character),
    (Rule::STRAY_CHARACTER, tokens::stray_character),
    (Rule::TYPOGRAPHIC_CHARACTER, tokens::typographic_closing_quote),
    (Rule::OPEN_STRING, tokens::open_string),
    (Rule::OPEN_STRING, tokens::word_between_quotes),
    (Rule::UNPAIRED_BRACKET, tokens::unpaired_bracket),
    (Rule::MISSPELT_KEYWORD, names::misspelt_keyword),
    (Rule::MISSPELT_NAME, names::misspelt_name),
    (Rule::MISSPELT_NAME, names::swapped_letters),
    (Rule::STRAY_INDENTATION, compiled::stray_indentation),
    (Rule::MISSING_OPERAND, tokens::missing_operand),
    (Rule::MISSING_SEMICOLON, tokens::missing_semicolon),
    (Rule::SYNTAX_ERROR, compiled::syntax_error),
    (Rule::MISFIT_CALL, compiled::misfit_call),
    (Rule::MISSING_IMPORT, compiled::missing_import),
    (Rule::DECLARED_TWICE, compiled::declared_twice),
    (Rule::COMPILER_ERROR, compiled::error_in_self_contained_code),
    (Rule::UNDEFINED_VARIABLE, compiled::undefined_variable),
    (Rule::MISSING_HEADER, compiled::header_not_on_the_users_path),
    (Rule::OUTDATED_PRINT, compiled::outdated_print),
    (Rule::NEARLY_KNOWN_NAME, names::nearly_known_name),
    (Rule::DOUBTFUL_SYNTAX, compiled::doubtful_syntax),
    (Rule::UNKNOWN_STANDARD_NAME, compiled::unknown_standard_name),
];

/// The first slip that nothing excuses, or else the first excuse.
#[allow(clippy::result_large_err, reason = "a slip is as large as an excuse")]
pub(super) fn find_slip(case: &Case) -> Result<(Rule, Slip), Option<Judgement>> {
    let found = CHECKS.iter().find_map(|(rule, check)| Some((*rule, check(case)?)));
    let Some((rule, slip)) = found else { return Err(None) };
    match excuses::excuse(case, &slip) {
        Some(why) => {
            Err(Some(Judgement::fragment(why).at(slip.error.line).with_detail(slip.error.message)))
        }
        None => Ok((rule, slip)),
    }
}

/// The verdict on a block with a slip.
pub(super) fn with_slip(case: &Case, rule: Rule, slip: Slip) -> Judgement {
    let slip = if rule == Rule::TYPOGRAPHIC_CHARACTER {
        tokens::with_typed_characters(case, slip)
    } else {
        slip
    };
    let may_be_label = rule == Rule::SYNTAX_ERROR
        && slip.error.line.is_some_and(|line| readings::may_be_key(case, line));
    let judgement =
        Judgement::failed(if may_be_label { Rule::DOUBTFUL_SYNTAX } else { rule }, slip.error);
    let is_doubt = !case.subject.block().must_fail()
        && match rule {
            // A compiler's bare word is the weakest evidence, so any talk of errors makes it a doubt.
            Rule::COMPILER_ERROR => {
                excuses::may_be_meant(case) || !compiled::stands_alone(case, &judgement.reason)
            }
            Rule::UNPAIRED_BRACKET => excuses::may_be_cut(case),
            Rule::STRAY_INDENTATION => excuses::may_be_lined_up_by_eye(case),
            _ => false,
        };
    if is_doubt { Judgement { verdict: Verdict::Fragment, ..judgement } } else { judgement }
}

/// The verdict on a block that a tool has read, and that shows no slip.
pub(super) fn without_slip(case: &Case) -> Judgement {
    let is_from_earlier = |name: &str| {
        !case.recipe.completion.takes_definitions
            && case.subject.declarer_of(name, case.draft.language).is_some()
    };
    let mut errors = case.errors().iter().filter(|error| {
        !(matches!(error.fault, Fault::MissingName | Fault::Unimported)
            && is_from_earlier(&error.name))
    });
    let package = case
        .errors()
        .iter()
        .find(|error| error.fault == Fault::Package && !error.name.is_empty())
        .map(|error| error.name.as_str());
    let (error, attempt) = (errors.next(), case.attempt);
    let line = error.and_then(|error| error.line);
    let needed = attempt.and_then(|attempt| attempt.absent_header()).or(package);
    // A module of the book's own program is no package.
    let absent = needed.filter(|name| {
        !case.code().profile.is_keyword(name)
            && !case.subject.is_defined_in_document(name, case.draft.language)
    });
    let why = (case.draft.alteration().map(str::to_owned))
        .or_else(|| {
            needed.map(|name| {
                format!("it needs {name}, which is neither installed nor printed before it")
            })
        })
        .or_else(|| error.map(|error| case.draft.gap_reason().unwrap_or(&error.message).to_owned()))
        .or_else(|| {
            attempt?
                .needs_broken_file
                .then(|| "an earlier file that it uses does not build".to_owned())
        })
        .or_else(|| {
            attempt?.form().is_partial.then(|| "it is part of something larger".to_owned())
        });
    why.map_or_else(Judgement::ok, |why| Judgement::fragment(why).at(line).lacking(absent))
}
