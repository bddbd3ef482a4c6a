//! Finds the manuscripts that a path stands for.

use std::path::{Path, PathBuf};

use super::Files;
use crate::{Document, Error, ErrorKind, Result};

const EXTENSIONS: [&str; 13] = [
    "odt", "ott", "fodt", "odm", "otm", "sxw", "stw", "sxg", "docx", "docm", "dotx", "dotm", "fodm",
];
/// These are manuscripts too, so passing over them in silence would lose a chapter.
const UNREADABLE_EXTENSIONS: [&str; 2] = ["doc", "rtf"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reached {
    Named,
    ByMaster,
    ByDirectory,
}

#[derive(Debug, Clone)]
pub(super) struct Input {
    pub path: PathBuf,
    pub reached: Reached,
    /// The one section of it that a master links to.
    pub section: Option<String>,
}

impl Input {
    /// As much of its `document` as belongs to the book.
    pub fn limited(&self, document: Document) -> Document {
        self.section.iter().fold(document, Document::with_section)
    }

    /// Whether it lies in a directory, and is a manuscript of a kind that is not read.
    pub fn is_passed_over(&self) -> bool {
        self.reached == Reached::ByDirectory && has_extension(&self.path, &UNREADABLE_EXTENSIONS)
    }
}

fn is_lock_file(path: &Path) -> bool {
    path.file_name()
        .map(|name| name.to_string_lossy())
        .is_some_and(|name| name.starts_with("~$") || name.starts_with(".~lock."))
}

fn has_extension(path: &Path, known: &[&str]) -> bool {
    path.extension()
        .is_some_and(|extension| known.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

/// macOS leaves "._NAME" files on other systems' disks.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Whether a file of this name counts when its directory is given as a book.
pub fn is_manuscript_name(path: &Path) -> bool {
    let is_known = has_extension(path, &EXTENSIONS) || has_extension(path, &UNREADABLE_EXTENSIONS);
    is_known && !is_lock_file(path) && !is_hidden(path)
}

pub(super) fn expand(argument: &Path, files: &dyn Files) -> Result<Vec<Input>> {
    let listed = files.list(argument).map_err(|error| Error::io("list", "it".as_ref(), &error))?;
    let Some(mut paths) = listed else {
        let input = Input { path: argument.to_owned(), reached: Reached::Named, section: None };
        return Ok(if is_lock_file(argument) { Vec::new() } else { vec![input] });
    };
    paths.retain(|path| is_manuscript_name(path));
    if !paths.iter().any(|path| has_extension(path, &EXTENSIONS)) {
        return Err(Error::new(
            ErrorKind::NotFound,
            "the directory has no .odt or .docx manuscript",
            "name the directory that holds them; those below it are not searched",
        ));
    }
    paths.sort_by_cached_key(|path| (natural_key(&path.to_string_lossy()), path.clone()));
    Ok(paths
        .into_iter()
        .map(|path| Input { path, reached: Reached::ByDirectory, section: None })
        .collect())
}

/// Sorts `ch2` before `ch10` and `ch2-more`, whatever the case and the leading zeros.
fn natural_key(name: &str) -> Vec<(bool, usize, Vec<u8>)> {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase();
    let mut key = Vec::new();
    for chunk in stem.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit())
    {
        if chunk[0].is_ascii_digit() {
            let digits: Vec<u8> =
                chunk.iter().copied().skip_while(|&digit| digit == b'0').collect();
            key.push((false, digits.len(), digits));
        } else {
            key.push((true, 0, chunk.to_vec()));
        }
    }
    key
}
