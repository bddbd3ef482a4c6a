//! The one shape of all that codex says.

use std::fmt::Display;
use std::ops::Range;

use super::{Fix, Place, Rule, Severity};
use crate::{Error, digest::digest};

/// One thing that codex has to say about a book. Its serialization is a line of `--message-format json`,
/// and as text it is one of `--message-format short`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub(crate) rule: Rule,
    pub(crate) severity: Severity,
    pub(crate) place: Place,
    pub(crate) message: String,
    /// A further fact, such as what a compiler has added.
    pub(crate) detail: String,
    /// The remedy for someone at a terminal, which may name options.
    pub(crate) help: String,
    /// The code that it is about.
    pub(crate) excerpt: Option<Excerpt>,
    /// The text by which it is known again once it has been accepted. It is the message if this is empty.
    pub(crate) subject: String,
    pub(crate) fix: Option<Fix>,
}

/// Lines of a block, and for a difference those of its source beside them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub rows: Vec<Row>,
    /// The source's path, and its first line that differs.
    pub source: Option<(String, Option<usize>)>,
}

/// With neither side, it stands for lines of the source that are not shown.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Row {
    pub book: Option<Line>,
    pub source: Option<Line>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Line {
    /// From 1.
    pub number: usize,
    pub text: String,
    /// Byte ranges, in order. An empty one is where something is missing.
    pub marks: Vec<Range<usize>>,
}

impl Finding {
    pub(crate) fn new(rule: Rule, place: Place, message: impl Display, help: impl Display) -> Self {
        Self {
            rule,
            severity: rule.severity(),
            place,
            message: message.to_string(),
            detail: String::new(),
            help: help.to_string(),
            excerpt: None,
            subject: String::new(),
            fix: None,
        }
    }

    /// The finding that the document of this name cannot be read or written.
    pub fn of_error(document: &str, error: &Error) -> Self {
        Self::new(Rule::DOCUMENT_ERROR, Place::of_document(document), error.message(), error.hint())
    }

    /// Replaces the remedy that a terminal shows.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    /// The rule that has found it.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// Its rule's, or a lower one.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is the matter. It can quote a document, so make it [inert](crate::inert) for a terminal.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The manuscript's path, or that of the file or folder that it is about.
    pub fn document(&self) -> &str {
        &self.place.document
    }

    /// The name of its block's file.
    pub fn file(&self) -> Option<&str> {
        self.place.file.as_deref()
    }

    /// Its line in the block, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.line
    }

    /// Whether it has a repair, which [`plan_fixes`](crate::test::Plan::plan_fixes) would make.
    pub fn has_fix(&self) -> bool {
        self.fix.is_some()
    }

    /// Whether it shows code, and so is [drawn](Self::draw) on several lines.
    pub fn shows_code(&self) -> bool {
        self.excerpt.is_some()
    }

    /// Whether a test says more of it. Under a test it is among its block's [findings](crate::test::Tested::findings).
    pub fn awaits_test(&self) -> bool {
        self.rule == Rule::TYPOGRAPHIC_CHARACTER && self.severity == Severity::Warning
    }

    /// It stays the same when the book is renumbered or paginated anew.
    pub(crate) fn fingerprint(&self) -> String {
        digest([
            self.rule.name(),
            if self.subject.is_empty() { &self.message } else { &self.subject },
        ])
    }

    /// The lines of one side that have marks.
    pub(super) fn marked_lines(
        &self,
        side: fn(&Row) -> &Option<Line>,
    ) -> impl Iterator<Item = &Line> {
        let rows = self.excerpt.iter().flat_map(|excerpt| &excerpt.rows);
        rows.filter_map(move |row| side(row).as_ref()).filter(|line| !line.marks.is_empty())
    }

    /// The first of the gravest.
    pub(crate) fn gravest(findings: &[Self]) -> Option<&Self> {
        findings.iter().rev().max_by_key(|finding| finding.severity)
    }
}
