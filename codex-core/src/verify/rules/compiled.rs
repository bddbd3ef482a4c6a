//! The errors of a compiler that are signs of a slip.

use super::slip::{Case, Sign, Slip};
use crate::pattern::Pattern;
use crate::verify::diagnostic::{Diagnostic, Fault};
use crate::verify::recipes;

/// The first error of a kind, if it is in what the book prints as code.
fn own_error<'c>(
    case: &Case<'c>,
    is_wanted: impl Fn(&Diagnostic) -> bool,
) -> Option<&'c Diagnostic> {
    case.errors().iter().find(|error| is_wanted(error)).filter(|error| case.is_own(error))
}

/// Whether a tool has understood all of it, so that its errors are not the echoes of a gap.
fn is_understood(case: &Case) -> bool {
    let stumbles = |error: &Diagnostic| error.is_syntax() || case.is_of_other_version(error);
    !case.errors().iter().any(stumbles) && !case.draft.has_stand_ins()
}

/// A line of Python that is indented as none before it allows.
pub(super) fn stray_indentation(case: &Case) -> Option<Slip> {
    let error = own_error(case, |error| error.fault == Fault::Indentation)?;
    let follows_gap = case
        .draft
        .gaps
        .iter()
        .any(|gap| gap.is_altered && gap.line > 0 && Some(gap.line) < error.line);
    (!follows_gap).then(|| Slip::of(Sign::Syntax, error))
}

/// Whether the error is within a body, among code that is written as its language's statements are. At the top
/// level a book also shows signatures, patterns of syntax, and definitions beside the statements that use them.
fn is_in_plain_body(case: &Case, error: &Diagnostic) -> bool {
    let (code, line) = (case.code(), error.line.unwrap_or(0));
    let is_nested = code.indentation(line)
        > code.code_lines().map(|line| code.indentation(line)).min().unwrap_or(0)
        || case.draft.pairing.within.get(code.on_line(line).start).is_some_and(Option::is_some);
    let statements = code
        .code_lines()
        .filter(|&line| matches!(code.before(code.on_line(line).end), ";" | "{" | "}"))
        .count();
    let lines = code
        .code_lines()
        .filter(|&line| !matches!(code.at(code.on_line(line).start), "#" | "<" | "@"))
        .count();
    let is_data = case.recipe.compiler.parser.is_some() && !case.recipe.completion.is_script;
    (case.draft.is_whole && (is_nested || !code.profile.ends_statements))
        || (is_nested && !is_data && (!code.profile.ends_statements || statements * 2 > lines))
}

/// A syntax error that a small repair mends. Our own parsers know when nothing else can be meant.
pub(super) fn syntax_error(case: &Case) -> Option<Slip> {
    let (code, error) = (case.code(), case.syntax_error()?);
    let Some(cure) = case.cures.first() else {
        let is_sure = error.fault == Fault::Malformed && !case.draft.has_stand_ins();
        return is_sure.then(|| Slip::of(Sign::Syntax, error));
    };
    // To a C compiler, a type that it does not know is a value that lacks its `;`.
    let is_echo = case.recipe.quirks.hides_syntax && case.lacks_something() && cure.new != ";";
    let told =
        Diagnostic::new(Fault::Syntax, cure.told(code)).at_offset(&code.text, cure.range.start);
    let slip = Slip::of(Sign::Syntax, &told.with_detail(&error.message));
    (!is_echo)
        .then(|| if case.cures.len() == 1 { slip.with_repairs(code, case.cures) } else { slip })
}

/// One that no small repair mends, within a body that leaves nothing out.
pub(super) fn doubtful_syntax(case: &Case) -> Option<Slip> {
    let error = case.syntax_error().filter(|error| error.fault == Fault::Syntax)?;
    let is_echo = case.recipe.quirks.hides_syntax && case.lacks_something();
    // A last statement is often shown without its end.
    let is_at_end = error.line >= Some(case.draft.last_line()) && error.message.contains(';');
    (is_in_plain_body(case, error)
        && !is_echo
        && !is_at_end
        && !case.has_dated_tool()
        && !case.draft.has_stand_ins())
    .then(|| Slip::of(Sign::Doubt, error))
}

/// Python 2's `print`, in a book that has no habit of it.
pub(super) fn outdated_print(case: &Case) -> Option<Slip> {
    let error = case
        .errors()
        .first()
        .filter(|error| error.message.contains("parentheses in call to 'print'"))?;
    let count = |pattern: Pattern| {
        case.subject
            .context
            .blocks
            .iter()
            .filter(|block| pattern.matches(block.block().code()))
            .count()
    };
    let (before, after) = case.subject.prose_around();
    let mut beside = before
        .iter()
        .chain(after)
        .map(|passage| passage.text.as_str())
        .chain([case.subject.block().code()]);
    let is_rare = *case.subject.context.calls_print.get_or_init(|| {
        let statements = count(Pattern(r"^\s*print +[^( =]"));
        statements == 1 || count(Pattern(r"^\s*print\(")) >= 2 * statements
    });
    (is_rare && !beside.any(|text| Pattern(r"(?i)python ?2|\b2\.[x67]\b").matches(text)))
        .then(|| Slip::of(Sign::Syntax, error))
}

/// A call with other arguments than the function that the block defines.
pub(super) fn misfit_call(case: &Case) -> Option<Slip> {
    let (code, error) = (case.code(), own_error(case, |error| error.fault == Fault::Arguments)?);
    let is_function = |index: &usize| code.at(index + 1) == "(" && code.is_name(*index);
    let defines = |name| {
        (0..code.tokens.len())
            .any(|index| code.at(index) == name && is_function(&index) && code.declares(index))
    };
    let mut calls =
        code.on_line(error.line?).filter(is_function).filter(|&index| !code.is_member(index));
    // What is left out can hold an overload.
    let is_all = case.draft.gap_reason().is_none() || case.recipe.completion.is_script;
    (is_understood(case) && is_all && calls.any(|index| defines(code.at(index))))
        .then(|| Slip::of(Sign::Meaning, error))
}

fn shows_import(text: &str) -> bool {
    Pattern(r"^\s*(import|use|using|#\s*include)\b").matches(text)
}

/// Whether at least three of the book's whole programs, and a third of them, have no import at all.
fn omits_imports(case: &Case) -> bool {
    let context = case.subject.context;
    *context.omits_imports.get_or_init(|| {
        let is_whole = |code: &str, language| recipes::of(language).completion.whole.matches(code);
        let blocks =
            context.blocks.iter().map(|block| block.block().code()).zip(&context.languages);
        let programs: Vec<_> = blocks
            .filter(|(code, language)| language.is_some_and(|language| is_whole(code, language)))
            .collect();
        let bare = programs.iter().filter(|(code, _)| !shows_import(code)).count();
        bare >= 3 && bare * 3 >= programs.len()
    })
}

/// A standard name in a program, whose import no block of the document has.
pub(super) fn missing_import(case: &Case) -> Option<Slip> {
    let is_script = case.recipe.completion.is_script;
    let error = own_error(case, |error| {
        error.fault == Fault::Unimported
            && !(is_script && case.subject.is_declared_in_document(&error.name))
    })?;
    let shows_imports = is_script && case.code().at(0) == "import" && case.draft.gaps.is_empty();
    let may_come_with_another = case.draft.bare.contains("import *")
        || case.attempt?.absent_header().is_some()
        || case.errors().iter().any(|error| error.fault == Fault::Package);
    let is_imported = case.subject.imports_elsewhere(&error.name, case.draft.language);
    let is_program = (case.draft.is_whole && case.draft.gap_reason().is_none()) || shows_imports;
    let is_habit = || !shows_import(&case.draft.bare) && omits_imports(case);
    (is_program && !may_come_with_another && !is_imported && !is_habit()).then(|| Slip {
        sign: Sign::Meaning,
        error: error
            .clone()
            .with_detail("it is a standard name, but no block of this document imports it"),
    })
}

/// A variable that one line declares, and the next again. Further apart, or with a comment beside
/// the first, the two are alternatives.
pub(super) fn declared_twice(case: &Case) -> Option<Slip> {
    let (code, error) = (
        case.code(),
        own_error(case, |error| error.fault == Fault::Redefinition && !error.name.is_empty())?,
    );
    let declaration = |line: usize| {
        let at = code.on_line(line).find(|&index| {
            code.at(index) == error.name && code.declares(index) && code.at(index + 1) == "="
        })?;
        Some(
            code.at(at + 2)
                .starts_with(|first: char| first.is_ascii_digit() || "\"'".contains(first)),
        )
    };
    let line = error.line?;
    let is_remarked = code.comments.iter().any(|comment| comment.line + 1 == line);
    (is_understood(case)
        && !is_remarked
        && declaration(line)?
        && declaration(line.checked_sub(1)?)?)
    .then(|| Slip::of(Sign::Meaning, error))
}

/// Any error in code that needs nothing from elsewhere.
pub(super) fn error_in_self_contained_code(case: &Case) -> Option<Slip> {
    let attempt = case.attempt?;
    let is_sign = |error: &Diagnostic| match error.fault {
        Fault::Other | Fault::Arguments => true,
        // A script can add a member to any object.
        Fault::MissingMember => !case.recipe.completion.is_script,
        // A newer release adds no name that is one letter from an old one.
        Fault::StandardName => {
            let mut known = error
                .in_scope
                .iter()
                .map(String::as_str)
                .chain(case.recipe.quirks.known_names.split(' '));
            known.any(|known| strsim::levenshtein(known, &error.name) == 1)
        }
        Fault::Redefinition | Fault::Unused => case.draft.is_whole,
        _ => false,
    };
    let is_complete =
        case.draft.gap_reason().is_none() && !attempt.form().is_partial && !case.lacks_something();
    // A function is often shown with nothing in it, only for its signature.
    let is_stub = |error: &Diagnostic| {
        let (code, tokens) = (case.code(), case.code().on_line(error.line.unwrap_or(0)));
        error.message.contains("return")
            && tokens.into_iter().any(|index| (code.before(index), code.at(index)) == ("{", "}"))
    };
    let has_no_place = case.errors().iter().any(|error| {
        error.fault == Fault::Surroundings
            || is_stub(error)
            || error.message.contains("'Codex'")
            || (error.is_added && !case.draft.is_whole)
    });
    let error =
        own_error(case, is_sign).filter(|_| is_complete && !has_no_place && is_understood(case))?;
    // A book changes its definitions as it goes, and prints only some of the changes.
    (!attempt.has_earlier_definitions()).then(|| Slip::of(Sign::Meaning, error))
}

/// Whether an error would be one wherever the block stood. A part of a program may be quoted from a
/// library, or need a newer tool, but nothing around it makes a number of a string.
pub(super) fn stands_alone(case: &Case, error: &Diagnostic) -> bool {
    const MISUSE: Pattern = Pattern(
        r"(?i)mismatch|convert|conversion|incompatible|assign|cannot (use|borrow|add)|moved|read-?only|const\b|no match|operand|argument",
    );
    case.draft.is_whole || error.fault != Fault::Other || MISUSE.matches(&error.text())
}

/// A name that this release's library lacks. A newer one may have it.
pub(super) fn unknown_standard_name(case: &Case) -> Option<Slip> {
    let error = own_error(case, |error| error.fault == Fault::StandardName)?;
    let is_complete = case.draft.gap_reason().is_none()
        && !case.attempt?.form().is_partial
        && !case.lacks_something();
    (is_complete && is_understood(case) && !case.has_dated_tool())
        .then(|| Slip::of(Sign::Meaning, error))
}

/// The one name that a whole program lacks, if it is a variable's or a function's, and the book has it nowhere else.
pub(super) fn undefined_variable(case: &Case) -> Option<Slip> {
    let (code, error) = (case.code(), own_error(case, |_| true)?);
    let is_only = case
        .errors()
        .iter()
        .all(|other| other.fault == Fault::MissingName && other.name == error.name);
    let is_variable = |index: usize| {
        code.at(index) != error.name
            || !matches!(code.at(index + 1), "." | ":" | "!" | "<" | "{")
                && !code.is_name(index + 1)
    };
    let has_foreign_names = case.attempt?.absent_header().is_some()
        || Pattern(r"import \*|::\*|import static|\bextends\b").matches(&case.draft.bare);
    let is_unheard_of = error.name.starts_with(char::is_lowercase)
        && !case.subject.is_mentioned_elsewhere(&error.name)
        && !case.subject.is_mentioned_in_prose(&error.name);
    let is_program = case.draft.is_whole
        && case.draft.gap_reason().is_none()
        && !case.attempt?.needs_broken_file;
    (is_program
        && is_only
        && is_unheard_of
        && !has_foreign_names
        && (0..code.tokens.len()).all(is_variable))
    .then(|| Slip::of(Sign::Meaning, error))
}

/// A user who names the folder of the book's headers has said that a whole program finds all there.
pub(super) fn header_not_on_the_users_path(case: &Case) -> Option<Slip> {
    let attempt = case.attempt?;
    let is_named = |name| case.subject.runner.variable(name).is_some_and(|path| !path.is_empty());
    let header = Pattern(r#"^\s*#\s*include\s*"([^"\n]+)""#).capture(&case.code().text)?;
    let is_program =
        case.draft.is_whole && case.draft.gap_reason().is_none() && !attempt.needs_broken_file;
    let error = own_error(case, |_| true).filter(|_| is_program && is_named("CPATH"))?;
    let detail = attempt
        .absent_header()
        .filter(|absent| *absent == header)
        .map(|absent| format!("{absent} is not on CPATH"));
    (attempt.absent_header().is_none() || detail.is_some()).then(|| Slip {
        sign: Sign::Meaning,
        error: error.clone().with_detail(detail.unwrap_or_default()),
    })
}
