//! Tells the annotated copies that codex wrote from all other files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Result, digest::digest, stored};

const STORED: stored::Kind = stored::Kind {
    version: 1,
    name: "the list of annotated copies",
    remedy: "delete it; the copies that it named are then left alone",
};

/// The annotated copies in one folder, as they were written. Only those may be replaced.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Copies(Stored);

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Stored {
    copies: BTreeMap<String, String>,
}

impl Copies {
    /// Its name in that folder.
    pub const FILE_NAME: &str = ".codex-copies.json";

    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    /// If it is damaged, or from a later version of codex.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        STORED.read(bytes.as_ref()).map(Self)
    }

    /// The text to store.
    pub fn to_json(&self) -> String {
        STORED.write(&self.0)
    }

    /// Whether the file `name` is a copy that no one has changed.
    pub fn has(&self, name: &str, bytes: &[u8]) -> bool {
        self.0.copies.get(name) == Some(&digest([bytes]))
    }

    /// Notes a copy that has been written.
    pub fn insert(&mut self, name: impl Into<String>, bytes: &[u8]) {
        self.0.copies.insert(name.into(), digest([bytes]));
    }
}
