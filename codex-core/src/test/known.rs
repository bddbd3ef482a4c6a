//! The failures that an author has accepted.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{Block, Error, ErrorKind, Result, digest::digest};

const VERSION: u32 = 1;

/// Failures that are told by their code, so that renumbering changes nothing.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Known {
    pub(super) failures: BTreeSet<Failure>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Failure {
    /// The document's name without its folder. Accepting a document anew replaces its failures.
    pub document: String,
    pub code: String,
    /// For people who read the file.
    pub first_line: String,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    #[serde(default)]
    failures: serde_json::Value,
}

pub(super) fn fingerprint(block: &Block) -> String {
    digest([block.code()])
}

impl Known {
    /// Its name in the output directory.
    pub const FILE_NAME: &str = ".codex-known.json";

    /// No failure is known.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    /// [`ErrorKind::Record`] if it is damaged, or from a later version of codex.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        let damaged = |error| {
            Error::new(
                ErrorKind::Record,
                format_args!("the list of known failures is damaged: {error}"),
                "restore it, or delete it and use --accept again",
            )
        };
        let (text, ..) = encoding_rs::UTF_8.decode(bytes.as_ref());
        let stored: Stored = serde_json::from_str(&text).map_err(damaged)?;
        if stored.version > VERSION {
            return Err(Error::new(
                ErrorKind::Record,
                format_args!("the list of known failures has version {}", stored.version),
                "use a newer codex",
            ));
        }
        Ok(Self { failures: serde_json::from_value(stored.failures).map_err(damaged)? })
    }

    /// The same failures always give the same text, which is fit to commit.
    pub fn to_json(&self) -> String {
        let stored = Stored {
            version: VERSION,
            failures: serde_json::to_value(&self.failures).unwrap_or_default(),
        };
        serde_json::to_string_pretty(&stored).unwrap_or_default() + "\n"
    }
}
