//! The library's one error type.

use std::{fmt::Display, io, path::Path};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, and what to do about it.
///
/// `Display` gives both on one line. The text can quote a document, so escape control
/// characters before sending it to a terminal.
///
/// ```
/// use codex_core::{Document, ErrorKind};
///
/// let error = Document::from_bytes(b"%PDF-1.7").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Unsupported);
/// assert!(error.message().contains("PDF"));
/// ```
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}; {}", .0.message, .0.hint)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: String,
    position: Option<(usize, usize)>,
}

/// The class of an [`Error`], for programs that react to it. The wording of messages may change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The caller's reader or writer failed.
    Io,
    /// The file is empty, cut short or corrupt.
    Damaged,
    /// The file is protected by a password.
    Encrypted,
    /// The file is of a format that the operation does not take.
    Unsupported,
    /// A part is not well-formed XML.
    MalformedXml,
    /// The input is past one of the [`Limits`](crate::Limits).
    Limit,
    /// A configuration is invalid.
    Config,
    /// The member, style, table or other thing asked for does not exist.
    NotFound,
    /// An argument cannot be used, such as text with a character that XML cannot hold.
    InvalidInput,
    /// An edit could lose something, so it was not made.
    Refused,
    /// A sync record is damaged or from a newer version.
    Record,
}

impl Error {
    /// An error of the caller's, as from its [`Files`](crate::book::Files).
    pub fn new(kind: ErrorKind, message: impl Display, hint: impl Display) -> Self {
        let (message, hint) = (message.to_string(), hint.to_string());
        Self(Box::new(Details { kind, message, hint, position: None }))
    }

    /// The failure to `action`, a verb such as `read`, the file at `path`.
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let hint = match error.kind() {
            // Windows' sharing and lock violations.
            _ if cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33)) => {
                "close it in the program that has it open"
            }
            io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename => "check the name",
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "check its permissions and those of its directory"
            }
            io::ErrorKind::StorageFull
            | io::ErrorKind::QuotaExceeded
            | io::ErrorKind::FileTooLarge => "make room on the disk",
            _ => "check the path and its disk",
        };
        let cause = error.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default().trim_end_matches('.');
        // No one writes a Windows path in its canonical form.
        let path = path.display().to_string().replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "");
        Self::new(ErrorKind::Io, format_args!("cannot {action} {path}: {cause}"), hint)
    }

    pub(crate) fn damaged(message: impl Display) -> Self {
        let hint = "restore it from a backup, or open it in its word processor and save it again";
        Self::new(ErrorKind::Damaged, message, hint)
    }

    pub(crate) fn encrypted() -> Self {
        let hint = "save a copy without a password";
        Self::new(ErrorKind::Encrypted, "the document is password-protected", hint)
    }

    /// The refusal of a document of another `kind`, as its media type or its body element names it.
    pub(crate) fn not_text(kind: &str) -> Self {
        let has = |words: &[&str]| words.iter().any(|word| kind.contains(word));
        let what = match () {
            () if has(&["spreadsheet", "calc"]) => "a spreadsheet",
            () if has(&["presentation", "impress"]) => "a presentation (slides)",
            () if has(&["graphics", "draw"]) => "a drawing",
            () => "another kind of file",
        };
        let hint = "give codex the manuscript, saved from Writer or Word";
        Self::new(ErrorKind::Unsupported, format_args!("this is {what}, not a text document"), hint)
    }

    pub(crate) fn limit(message: impl Display) -> Self {
        let hint = "split the document, or raise `Limits` in the library if you trust the file";
        Self::new(ErrorKind::Limit, message, hint)
    }

    pub(crate) fn invalid(message: impl Display, hint: impl Display) -> Self {
        Self::new(ErrorKind::InvalidInput, message, hint)
    }

    pub(crate) fn from_io(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error: io::Error| {
            let hint = "check the file, its permissions and its disk";
            Self::new(ErrorKind::Io, format_args!("input or output failed: {error}"), hint)
        })
    }

    /// Puts `context` in front of the message.
    #[must_use]
    pub fn within(mut self, context: impl Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn at(mut self, line: usize, column: usize) -> Self {
        self.0.position = Some((line, column));
        self.within(format_args!("line {line}, column {column}"))
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, with its place if it has one.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The remedy.
    pub fn hint(&self) -> &str {
        &self.0.hint
    }

    /// The line and column, both from 1, of an error in a configuration's XML.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.position
    }
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match (text.len() > 60).then(|| text.char_indices().nth(60)).flatten() {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
