//! Warnings as data.

use std::fmt::{self, Display};

use serde::Serialize;

use crate::finding::{Finding, Place, Rule, Severity};

/// Something that an author should look at. It did not keep any block from being extracted.
///
/// `Display` gives place, message and hint on one line. The text can quote a document, so escape
/// control characters before sending it to a terminal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Warning {
    kind: WarningKind,
    place: Option<String>,
    /// The index of the block among all of its document's.
    #[serde(skip)]
    pub(crate) block: Option<usize>,
    pub(super) line: Option<usize>,
    message: String,
    hint: String,
}

/// The class of a [`Warning`], for programs that react to it. The wording of messages may change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningKind {
    /// A listing's number is out of sequence, or of another chapter.
    Numbering,
    /// A caption has no number, so its block is a snippet.
    UnnumberedCaption,
    /// A block's name was taken, so it got another.
    NameTaken,
    /// Code has curly quotes, dashes or `…`.
    Typography,
    /// A `codex-` property is unknown, or its value makes no sense.
    Property,
    /// A `codex:` comment is not understood.
    Steering,
    /// The document has no block.
    NoCode,
    /// A file is not taken as part of a book, or is not treated as the rest are.
    PassedOver,
    /// The page shows something that the code lacks, such as a field, an object or an indentation.
    Unread,
    /// A listing's caption has no code. This is a note.
    CaptionWithoutCode,
    /// The configuration leaves out a style that looks like code or captions. This is a note.
    StyleLeftOut,
    /// A line is too wide to print. As a note: how wide it may be is not known.
    Width,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Display, hint: impl Display) -> Self {
        Self {
            kind,
            place: None,
            block: None,
            line: None,
            message: message.to_string(),
            hint: hint.to_string(),
        }
    }

    pub(super) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(super) fn at(self, place: &str, block: usize) -> Self {
        Self { place: Some(place.to_owned()), block: Some(block), ..self }
    }

    pub(crate) fn rule(&self) -> Rule {
        match self.kind {
            WarningKind::Numbering => Rule::LISTING_NUMBER,
            WarningKind::UnnumberedCaption => Rule::UNNUMBERED_CAPTION,
            WarningKind::NameTaken => Rule::NAME_TAKEN,
            WarningKind::Typography => Rule::TYPOGRAPHIC_CHARACTER,
            WarningKind::Property => Rule::BAD_PROPERTY,
            WarningKind::Steering => Rule::BAD_COMMENT,
            WarningKind::NoCode => Rule::NO_CODE,
            WarningKind::PassedOver => Rule::PASSED_OVER,
            WarningKind::Unread => Rule::UNREAD_CONTENT,
            WarningKind::CaptionWithoutCode => Rule::CAPTION_WITHOUT_CODE,
            WarningKind::StyleLeftOut => Rule::STYLE_LEFT_OUT,
            WarningKind::Width if self.line.is_none() => Rule::UNKNOWN_WIDTH,
            WarningKind::Width => Rule::LINE_TOO_WIDE,
        }
    }

    /// It as a finding at `place`, which is never an error.
    pub(crate) fn finding(&self, place: Place) -> Finding {
        let finding = Finding::new(self.rule(), place, &self.message, &self.hint);
        Finding { severity: finding.severity.min(Severity::Warning), ..finding }
    }

    /// The class of the warning.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The block that it is about: a listing's number, or a snippet's file and nearest heading.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// The line of that block's code, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The remedy.
    pub fn hint(&self) -> &str {
        &self.hint
    }
}

impl Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.place, self.line) {
            (Some(place), Some(line)) => write!(formatter, "{place}, line {line}: ")?,
            (Some(place), None) => write!(formatter, "{place}: ")?,
            (None, _) => {}
        }
        write!(formatter, "{}; {}", self.message, self.hint)
    }
}
