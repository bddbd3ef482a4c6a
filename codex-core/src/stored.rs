//! The files that codex keeps beside a book: small ones of JSON, each with a version, and reports.

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{Error, ErrorKind, Result};

/// One kind of stored file.
pub(crate) struct Kind {
    pub version: u32,
    /// What messages call it.
    pub name: &'static str,
    /// What to do if it is damaged.
    pub remedy: &'static str,
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    contents: T,
}

impl Kind {
    pub fn read<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T> {
        let Self { name, remedy, .. } = self;
        let damaged = |error| {
            Error::new(ErrorKind::Record, format_args!("{name} is damaged: {error}"), remedy)
        };
        let (text, ..) = encoding_rs::UTF_8.decode(bytes);
        let stored: Versioned<serde_json::Value> = serde_json::from_str(&text).map_err(damaged)?;
        if stored.version > self.version {
            let message = format!("{name} has version {}", stored.version);
            return Err(Error::new(ErrorKind::Record, message, "use a newer codex"));
        }
        serde_json::from_value(stored.contents).map_err(damaged)
    }

    pub fn write(&self, contents: &impl Serialize) -> String {
        let stored = Versioned { version: self.version, contents };
        serde_json::to_string_pretty(&stored).unwrap_or_default() + "\n"
    }
}

/// What a report page has in its head, by which codex knows it for its own.
pub(crate) const REPORT_MARK: &str = r#"<meta name="generator" content="codex report">"#;

pub(crate) fn is_report(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(300)];
    head.starts_with(b"<!doctype html>")
        && memchr::memmem::find(head, REPORT_MARK.as_bytes()).is_some()
}

/// The first line of a patch, by which codex knows it for its own. `git apply` and `patch` pass over it.
pub(crate) const PATCH_MARK: &str = "The book's corrections to its project, made by codex.\n";
