//! The failures and warnings that an author has accepted.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::book::{Files, Manuscript, Places};
use crate::finding::{Finding, Severity};
use crate::{Block, Result, digest::digest, stored};

const STORED: stored::Kind = stored::Kind {
    version: 2,
    name: "the list of known failures",
    remedy: "restore it, or delete it and use --accept again",
};

/// Failures and warnings that are told by their code, so that renumbering changes nothing.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Known {
    pub(super) failures: BTreeSet<Failure>,
    warnings: BTreeSet<Accepted>,
    pub(super) places: Places,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Failure {
    /// The document's name without its folder.
    pub document: String,
    /// Its path from the output directory, which version 1 did not store. Accepting a document anew
    /// replaces the failures that have its path.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    pub code: String,
    /// For people who read the file.
    pub first_line: String,
}

/// A warning that has been accepted.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Accepted {
    /// A hash of its rule, and of its line, its block or its message.
    hash: String,
    /// That of its document, from the output directory. It is empty for one about no document.
    path: String,
    /// For people who read the file.
    rule: String,
}

#[derive(Serialize, Deserialize)]
struct Stored<F> {
    failures: F,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    warnings: BTreeSet<Accepted>,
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
        STORED.read(bytes.as_ref()).map(|Stored { failures, warnings }| Self {
            failures,
            warnings,
            places: Places::default(),
        })
    }

    /// Whether it is a warning that has been accepted.
    pub fn has(&self, finding: &Finding) -> bool {
        finding.severity() == Severity::Warning && !self.warnings.is_empty() && {
            let first =
                Accepted { hash: finding.fingerprint(), path: String::new(), rule: String::new() };
            self.warnings.range(&first..).next().is_some_and(|next| next.hash == first.hash)
        }
    }

    /// Replaces the accepted warnings of a document, or with `None` those about no document.
    pub(crate) fn accept_warnings(
        &mut self,
        manuscript: Option<&Manuscript>,
        findings: &[Finding],
    ) {
        let path = manuscript.map(|manuscript| self.places.path_of(manuscript)).unwrap_or_default();
        if manuscript.is_none_or(Manuscript::is_wholly_chosen) {
            self.warnings.retain(|accepted| accepted.path != path);
        }
        let warnings = findings.iter().filter(|finding| finding.severity() == Severity::Warning);
        self.warnings.extend(warnings.map(|warning| Accepted {
            hash: warning.fingerprint(),
            path: path.clone(),
            rule: warning.rule().to_string(),
        }));
    }

    /// Says which folder the file is kept in. It tells documents apart by their path from there.
    #[must_use]
    pub fn in_folder(self, folder: impl AsRef<Path>, files: &impl Files) -> Self {
        let paths = self.failures.iter().filter_map(|failure| failure.path.as_ref());
        Self { places: Places::new(folder.as_ref(), files, paths), ..self }
    }

    /// The same failures always give the same text, which is fit to commit.
    pub fn to_json(&self) -> String {
        // As a value, each failure has its fields in alphabetical order.
        let failures = serde_json::to_value(&self.failures).unwrap_or_default();
        STORED.write(&Stored { failures, warnings: self.warnings.clone() })
    }
}
