//! Names that are one slip of the finger away from what was meant.

use std::collections::BTreeSet;

use super::slip::{Case, Sign, Slip};
use crate::code::{Kind, Repair, Typo, is_swap};
use crate::verify::diagnostic::{Diagnostic, Fault};

/// Past so many names in one block, no two are compared.
const MOST_NAMES: usize = 2_000;

fn differs_in_first_letter(name: &str, meant: &str) -> bool {
    name.get(1..) == meant.get(1..)
}

/// A word that keeps a line from parsing, and is all but a keyword.
pub(super) fn misspelt_keyword(case: &Case) -> Option<Slip> {
    let code = case.code();
    let error = case
        .errors()
        .iter()
        .find(|error| !case.is_of_other_version(error))
        .filter(|error| error.is_syntax() || error.lacks_name())?;
    let line = error.line.filter(|line| !case.draft.has_gap_on(*line))?;
    let mut words = code
        .on_line(line)
        .filter(|&index| code.is_name(index) && !code.is_member(index) && !code.declares(index));
    words.find_map(|index| {
        let word = code.at(index);
        let is_blamed = if error.lacks_name() {
            error.name == word
        } else {
            code.is(index + 1, Kind::Word)
                || code.is(index + 1, Kind::String)
                || code.at(index + 1) == ":"
        };
        let is_meant = |keyword: &&str| match Typo::of(word, keyword) {
            Some(Typo::Swap) => true,
            Some(Typo::Letter) => !case.subject.is_mentioned_elsewhere(word),
            // `Object` and `Record` can be types, and capitals macros.
            Some(Typo::Case) => {
                differs_in_first_letter(word, keyword)
                    && matches!(
                        keyword.to_lowercase().as_str(),
                        "true"
                            | "false"
                            | "if"
                            | "for"
                            | "while"
                            | "else"
                            | "return"
                            | "import"
                            | "def"
                            | "print"
                            | "public"
                            | "private"
                            | "static"
                            | "void"
                            | "int"
                    )
            }
            None => false,
        };
        let keyword = code
            .profile
            .keywords
            .split_whitespace()
            .find(is_meant)
            .filter(|_| is_blamed && !case.subject.is_declared_in_book(word))?;
        Some(case.misspelling(
            index,
            keyword,
            format!("`{word}` is no keyword; is it `{keyword}`?"),
        ))
    })
}

fn is_slip_for(case: &Case, error: &Diagnostic, meant: &str) -> bool {
    let name = error.name.as_str();
    let is_standard = error.fault == Fault::StandardName
        || case.recipe.quirks.known_names.split(' ').any(|known| known == meant);
    match Typo::of(name, meant) {
        Some(Typo::Swap) => {
            name.len() > 3 || is_standard || !case.subject.is_mentioned_elsewhere(name)
        }
        // A type and its variable differ so, and a constant and its value.
        Some(Typo::Case)
            if !is_standard
                && (name.get(..1) != meant.get(..1)
                    || [name, meant].iter().any(|word| !word.contains(char::is_lowercase))) =>
        {
            false
        }
        Some(Typo::Case) if differs_in_first_letter(name, meant) => {
            error.fault == Fault::StandardName
                || case.draft.bare.contains(&format!("{name}.out."))
                || case.draft.bare.contains(&format!("{name}.log("))
                || case.draft.bare.contains(&format!("{name}.Write"))
        }
        Some(_) => error.fault == Fault::StandardName || !case.subject.is_mentioned_elsewhere(name),
        None => false,
    }
}

fn may_be_from_elsewhere(case: &Case, error: &Diagnostic) -> bool {
    let is_declared = || case.subject.is_declared_in_book(&error.name);
    match error.fault {
        Fault::StandardName => false,
        // An assignment to a member looks like a declaration.
        Fault::MissingMember => is_declared() && case.subject.is_mentioned_elsewhere(&error.name),
        _ => is_declared(),
    }
}

/// A name that is missing, that the book declares nowhere, and that is all but one in scope.
pub(super) fn misspelt_name(case: &Case) -> Option<Slip> {
    let is_unknown = |error: &&Diagnostic| {
        let is_plain = error.line.is_some_and(|line| !case.draft.has_gap_on(line))
            && !case.is_of_other_version(error);
        error.lacks_name()
            && is_plain
            && !error.name.is_empty()
            && !may_be_from_elsewhere(case, error)
    };
    let unknown: Vec<_> = case.errors().iter().filter(is_unknown).take(100).collect();
    let own: BTreeSet<_> = unknown
        .iter()
        .take(1)
        .flat_map(|_| case.code().declared_names())
        .take(MOST_NAMES)
        .collect();
    unknown.into_iter().find_map(|error| {
        let near = error
            .in_scope
            .iter()
            .map(String::as_str)
            .chain(own.iter().copied())
            .chain(case.recipe.quirks.known_names.split(' '));
        let earlier = || {
            case.subject
                .earlier_names(case.draft.language)
                .filter(|meant| meant.len() > 3 && is_swap(&error.name, meant))
                .min()
        };
        let all: Vec<_> = near.filter(|meant| is_slip_for(case, error, meant)).collect();
        let meant = all.first().copied().or_else(earlier)?;
        let mut slip = Slip::of(Sign::Name, error);
        if !error.message.contains("did you mean") {
            slip.error.detail = format!("is it `{meant}`?");
        }
        let code = case.code();
        let uses = (0..code.tokens.len()).filter(|&index| code.at(index) == error.name);
        let repairs: Vec<_> = uses.map(|index| Repair::of_token(code, index, meant)).collect();
        let is_only = !repairs.is_empty() && all.iter().all(|other| *other == meant);
        Some(if is_only { slip.with_repairs(code, &repairs) } else { slip })
    })
}

/// A name that the book has nowhere else, and that is one letter or a capital away from one that an earlier block declares.
pub(super) fn nearly_known_name(case: &Case) -> Option<Slip> {
    let (code, subject) = (case.code(), case.subject);
    let is_unknown = |error: &&Diagnostic| {
        error.fault == Fault::MissingName
            && case.is_own(error)
            && !subject.is_declared_in_book(&error.name)
            && !subject.is_mentioned_elsewhere(&error.name)
    };
    case.errors().iter().filter(is_unknown).take(20).find_map(|error| {
        let index = code.on_line(error.line?).find(|&index| code.at(index) == error.name)?;
        let is_near = |meant: &&str| match Typo::of(&error.name, meant) {
            // A variable is often named after its type, and a constant after its variable.
            Some(Typo::Case) if error.name.get(..1) != meant.get(..1) => {
                differs_in_first_letter(&error.name, meant)
                    && code.at(index + 1) == "("
                    && subject.is_called_earlier(meant)
            }
            Some(_) => error.name.len() > 5 && error.name.contains(char::is_lowercase),
            None => false,
        };
        let meant = subject.earlier_names(case.draft.language).filter(is_near).min()?;
        let message = format!("the book declares no `{}`; is it `{meant}`?", error.name);
        Some(case.misspelling(index, meant, message))
    })
}

/// The same as `misspelt_name` for a block whose names no tool has resolved. Only two swapped letters are sign enough.
pub(super) fn swapped_letters(case: &Case) -> Option<Slip> {
    let code = case.code();
    let has_resolved_names = case.errors().is_empty()
        && case.recipe.compiler.faults.iter().any(|(fault, _)| *fault == Fault::MissingMember);
    if case.attempt.is_none()
        || has_resolved_names
        || code.profile.has_bare_text
        || !code.profile.is_keyword("return")
    {
        return None;
    }
    let own: BTreeSet<_> =
        code.declared_names().filter(|name| name.len() > 4).take(MOST_NAMES).collect();
    let mut uses = (0..code.tokens.len()).filter(|&index| {
        code.is(index, Kind::Word) && !own.contains(code.at(index)) && !code.is_member(index)
    });
    uses.find_map(|index| {
        let name = code.at(index);
        let meant = own
            .iter()
            .find(|meant| is_swap(name, meant))
            .filter(|_| code.is_name(index) && !case.subject.is_declared_in_book(name))?;
        Some(case.misspelling(index, meant, format!("`{name}` is not declared; is it `{meant}`?")))
    })
}
