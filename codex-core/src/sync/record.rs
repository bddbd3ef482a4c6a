//! What the last sync saw.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Block, Error, ErrorKind, Result, digest::digest};

const VERSION: u64 = 2;

/// The state of each file and its block when they last agreed. It holds no time and no absolute
/// path, so it is fit to commit.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    pub(super) files: BTreeMap<String, Entry>,
    /// The commands that made the files, oldest first.
    pub(crate) runs: Vec<Run>,
    /// It was read as version 1, and stays that until there is something to record.
    pub(crate) is_first_version: bool,
}

/// What one command was given. Paths lead from the output directory.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub documents: Vec<String>,
    pub options: serde_json::Map<String, serde_json::Value>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Entry {
    pub document: String,
    pub kind: String,
    pub style: String,
    /// With `code`, this stands for the whole file.
    pub header: String,
    /// A digest.
    pub code: String,
    pub context: Option<String>,
    /// The name has since ceased to mean the block that the file came from.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stale: bool,
    #[serde(flatten)]
    pub history: History,
}

/// What version 2 has added to an entry.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct History {
    /// A short digest of each line of the code, from which a merge starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lines: Option<String>,
    /// Digests of what the block was before each fix that codex wrote into it, oldest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fixed: Vec<String>,
    /// A digest of the code that the name stood for before it passed to another block.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub former: Option<String>,
    /// A digest of the whole file, if it has an edit that is in no manuscript and was left in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edited: Option<String>,
}

impl Entry {
    pub fn of(document: &str, block: &Block) -> Self {
        let body = block.body();
        Self {
            document: document.to_owned(),
            kind: block.kind_name().to_owned(),
            style: body.style.clone(),
            header: body.header.clone(),
            code: digest([block.code()]),
            context: body.context.clone(),
            stale: false,
            history: History::default(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Stored<F> {
    version: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    runs: Vec<Run>,
    files: F,
}

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

fn damaged(why: impl std::fmt::Display) -> Error {
    let hint = "restore it from version control, or delete it and sync again, with --prefer if the files differ";
    Error::new(ErrorKind::Record, format_args!("the sync record is damaged ({why})"), hint)
}

impl Record {
    /// The name that the `codex` command keeps it under, in the output directory.
    pub const FILE_NAME: &str = ".codex-sync.json";

    /// A record of nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads what [`to_json`](Self::to_json) wrote, in this version or an earlier one.
    ///
    /// # Errors
    /// If it is damaged, or from a newer version.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes.as_ref());
        if malformed {
            return Err(damaged("it is not UTF-8"));
        }
        match serde_json::from_str::<Versioned>(&text).map_err(damaged)?.version {
            1 | VERSION => {}
            0 => return Err(damaged("there is no version 0")),
            newer => {
                let message = format!(
                    "the sync record has version {newer}, which is newer than this codex reads"
                );
                return Err(Error::new(ErrorKind::Record, message, "upgrade codex"));
            }
        }
        let Stored::<BTreeMap<String, Entry>> { version, runs, files } =
            serde_json::from_str(&text).map_err(damaged)?;
        let is_digest =
            |text: &str| text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        match files.iter().find(|(_, entry)| !is_digest(&entry.code)) {
            Some((name, _)) => {
                Err(damaged(format_args!("{} has no valid hash", crate::error::excerpt(name))))
            }
            None => Ok(Self { files, runs, is_first_version: version == 1 }),
        }
    }

    /// The record as JSON. Equal records give equal text.
    pub fn to_json(&self) -> String {
        let version = if self.is_first_version { 1 } else { VERSION };
        let stored = Stored { version, runs: self.runs.clone(), files: &self.files };
        // Strings and maps with string keys always serialize.
        serde_json::to_string_pretty(&stored).unwrap_or_default() + "\n"
    }

    /// The paths, from the output directory, of the documents and directories that it remembers.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        let named = self.runs.iter().flat_map(|run| &run.documents).map(String::as_str);
        named.chain(self.documents())
    }

    pub(crate) fn file_names(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    /// The documents that its files came from, each once.
    pub(crate) fn documents(&self) -> std::collections::BTreeSet<&str> {
        self.files.values().map(|entry| entry.document.as_str()).collect()
    }

    /// Whether a sync has left this file as it is, for the sake of its edited header.
    pub(crate) fn has_accepted(&self, block: &Block, file: &[u8]) -> bool {
        self.files.get(block.file_name()).is_some_and(|entry| {
            entry.history.edited == Some(super::code_file::fingerprint(file))
                && entry.code == digest([block.code()])
        })
    }

    /// Whether the two differ in nothing that version 1 holds.
    pub(super) fn is_same_in_version_1(&self, other: &Self) -> bool {
        let bare = |(name, entry): (&String, &Entry)| {
            (name.clone(), Entry { history: History::default(), ..entry.clone() })
        };
        self.files.iter().map(bare).eq(other.files.iter().map(bare))
    }
}
