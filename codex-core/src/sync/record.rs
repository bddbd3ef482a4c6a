//! What the last sync saw.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Block, Error, ErrorKind, Result, digest::digest};

const VERSION: u64 = 1;

/// The state of each file and its block when they last agreed. It holds no time and no absolute
/// path, so it is fit to commit.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    pub(super) files: BTreeMap<String, Entry>,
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
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Stored<F> {
    version: u64,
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
            VERSION => {}
            0 => return Err(damaged("there is no version 0")),
            newer => {
                let message = format!(
                    "the sync record has version {newer}, which is newer than this codex reads"
                );
                return Err(Error::new(ErrorKind::Record, message, "upgrade codex"));
            }
        }
        let Stored::<BTreeMap<String, Entry>> { files, .. } =
            serde_json::from_str(&text).map_err(damaged)?;
        let is_digest =
            |text: &str| text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        match files.iter().find(|(_, entry)| !is_digest(&entry.code)) {
            Some((name, _)) => {
                Err(damaged(format_args!("{} has no valid hash", crate::error::excerpt(name))))
            }
            None => Ok(Self { files }),
        }
    }

    /// The record as JSON. Equal records give equal text.
    pub fn to_json(&self) -> String {
        // Strings and maps with string keys always serialize.
        serde_json::to_string_pretty(&Stored { version: VERSION, files: &self.files })
            .unwrap_or_default()
            + "\n"
    }
}
