//! The failures that an author has accepted.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{Block, Result, digest::digest, stored};

const STORED: stored::Kind = stored::Kind {
    version: 1,
    name: "the list of known failures",
    remedy: "restore it, or delete it and use --accept again",
};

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
struct Stored<F> {
    failures: F,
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

    pub(super) fn codes(&self) -> BTreeSet<&str> {
        self.failures.iter().map(|failure| failure.code.as_str()).collect()
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    /// [`ErrorKind::Record`](crate::ErrorKind::Record) if it is damaged, or from a later version of codex.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        STORED.read(bytes.as_ref()).map(|Stored { failures }| Self { failures })
    }

    /// The same failures always give the same text, which is fit to commit.
    pub fn to_json(&self) -> String {
        // As a value, each failure has its fields in alphabetical order.
        STORED.write(&Stored { failures: serde_json::to_value(&self.failures).unwrap_or_default() })
    }
}
