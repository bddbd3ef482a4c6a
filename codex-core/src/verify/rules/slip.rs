//! What a rule is given, and what it finds.

use crate::code::{Code, Repair};
use crate::finding::Fix;
use crate::verify::build::Attempt;
use crate::verify::complete::Draft;
use crate::verify::context::Subject;
use crate::verify::diagnostic::{Diagnostic, Fault};
use crate::verify::recipes::Recipe;

/// All that is known of one piece of a block.
#[derive(Clone, Copy)]
pub(in crate::verify) struct Case<'c> {
    pub subject: Subject<'c>,
    pub recipe: &'static Recipe,
    pub draft: &'c Draft,
    /// `None` if no tool has read it.
    pub attempt: Option<&'c Attempt>,
    /// The small repairs that make it read, once they have been tried.
    pub cures: &'c [Repair],
}

/// What shows a slip. That decides what can excuse it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::verify) enum Sign {
    /// One that nobody types on purpose.
    Character,
    Bracket,
    Name,
    Syntax,
    /// A syntax error that nothing small mends.
    Doubt,
    /// Only a compiler that understands the code sees it.
    Meaning,
}

#[derive(Clone)]
pub(in crate::verify) struct Slip {
    pub sign: Sign,
    pub error: Diagnostic,
}

impl Slip {
    pub fn of(sign: Sign, error: &Diagnostic) -> Self {
        Self { sign, error: error.clone() }
    }

    pub fn with_repairs(mut self, code: &Code, repairs: &[Repair]) -> Self {
        let edits = repairs.iter().map(|repair| repair.as_edit(code)).collect();
        self.error.fix = Some(Fix::likely(edits));
        self
    }
}

impl<'c> Case<'c> {
    pub fn code(&self) -> &'c Code {
        &self.draft.code
    }

    pub fn errors(&self) -> &'c [Diagnostic] {
        self.attempt.map_or(&[], |attempt| &attempt.errors)
    }

    /// The first syntax error, if it is on a line that the book prints as code.
    pub fn syntax_error(&self) -> Option<&'c Diagnostic> {
        let error = self.errors().iter().find(|error| error.is_syntax())?;
        let is_of_other_version = self.errors().iter().any(|error| error.fault == Fault::Version);
        (self.is_own(error) && !is_of_other_version).then_some(error)
    }

    /// Whether an error is in what the book prints as code.
    pub(super) fn is_own(&self, error: &Diagnostic) -> bool {
        let is_plain = error.line.is_none_or(|line| !self.draft.has_gap_on(line));
        is_plain && (!error.is_added || self.draft.is_whole) && !self.is_of_other_version(error)
    }

    /// Whether a tool has read it, and found nothing wrong with its syntax.
    pub(super) fn parses(&self) -> bool {
        let may_hide = |error: &Diagnostic| !error.lacks_name() || self.recipe.quirks.hides_syntax;
        self.attempt.is_some_and(|attempt| {
            !attempt.needs_broken_file && !attempt.errors.iter().any(may_hide)
        })
    }

    /// Whether it needs something that is not here.
    pub(super) fn lacks_something(&self) -> bool {
        let lacks = |error: &Diagnostic| {
            matches!(error.fault, Fault::MissingName | Fault::Unimported | Fault::Package)
        };
        self.errors().iter().any(lacks)
            || self.attempt.is_none_or(|attempt| {
                attempt.needs_broken_file || attempt.absent_header().is_some()
            })
    }

    /// The tokens that are meant as code: those of lines without words or dots in place of it.
    pub(super) fn plain_tokens(&self) -> impl Iterator<Item = usize> {
        let tokens = &self.code().tokens;
        (0..tokens.len()).filter(|&index| !self.draft.has_gap_on(tokens[index].line))
    }

    pub(super) fn slip_at(&self, index: usize, sign: Sign, message: impl Into<String>) -> Slip {
        Slip { sign, error: Diagnostic::new(Fault::Syntax, message).at_token(self.code(), index) }
    }

    /// The slip of a word that should be `meant`.
    pub(super) fn misspelling(&self, index: usize, meant: &str, message: String) -> Slip {
        let mut slip = self.slip_at(index, Sign::Name, message);
        slip.error.name = self.code().at(index).to_owned();
        slip.with_repairs(self.code(), &[Repair::of_token(self.code(), index, meant)])
    }

    /// Whether an error may come of the tool's version, and not of the code.
    pub(super) fn is_of_other_version(&self, error: &Diagnostic) -> bool {
        let line = error.line.and_then(|line| self.draft.bare.lines().nth(line.wrapping_sub(1)));
        error.fault == Fault::Version
            || line.is_some_and(|line| self.recipe.quirks.other_version.matches(line))
    }

    pub(super) fn has_dated_tool(&self) -> bool {
        self.attempt.is_some_and(|attempt| attempt.request.tool.is_dated)
    }
}
