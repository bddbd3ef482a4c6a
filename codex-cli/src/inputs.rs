//! Finds the manuscripts that the arguments stand for, and opens them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use codex_core::{Document, Limits};

use crate::failure::{Failure, Result};

const EXTENSIONS: [&str; 13] = [
    "odt", "ott", "fodt", "odm", "otm", "sxw", "stw", "sxg", "docx", "docm", "dotx", "dotm", "fodm",
];
/// These are manuscripts too, so passing over them in silence would lose a chapter.
const UNREADABLE_EXTENSIONS: [&str; 2] = ["doc", "rtf"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reached {
    Named,
    ByMaster,
    ByDirectory,
}

#[derive(Debug, Clone)]
pub struct Input {
    pub path: PathBuf,
    pub reached: Reached,
}

impl Input {
    pub fn is_stdin(&self) -> bool {
        self.reached == Reached::Named && self.path.as_os_str() == "-"
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    pub fn open(&self) -> Result<Document> {
        let unreadable = |error| {
            Failure::io(
                "read",
                if self.is_stdin() { "stdin".as_ref() } else { "it".as_ref() },
                &error,
            )
        };
        if self.is_stdin() {
            return from_stream(io::stdin().lock(), 0).map_err(unreadable)?;
        }
        let file = File::open(&self.path).map_err(unreadable)?;
        // For a small file, one read costs less than the seeks between its members.
        match file.metadata().map_err(unreadable)? {
            metadata if metadata.is_file() && metadata.len() > 128 << 10 => {
                Ok(Document::from_reader(file)?)
            }
            metadata => from_stream(file, metadata.len()).map_err(unreadable)?,
        }
    }
}

/// A zip file is read from its end, so a pipe has to be taken in whole.
fn from_stream(stream: impl Read, expected_bytes: u64) -> io::Result<Result<Document>> {
    let most = Limits::default().part_bytes();
    let mut bytes = Vec::with_capacity(expected_bytes.min(1 << 20) as usize + 1);
    if stream.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
        return Ok(Err(Failure::new(
            "the stream is past the limit of 1 GiB",
            "save it to a file, and name that",
        )));
    }
    Ok(Document::from_reader(io::Cursor::new(bytes)).map_err(Failure::from))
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

/// What one argument stands for, and the files in it that are manuscripts of a kind not read.
pub fn expand(argument: &Path) -> Result<(Vec<Input>, Vec<PathBuf>)> {
    if argument.as_os_str() == "-" || !argument.is_dir() {
        let input = Input { path: argument.to_owned(), reached: Reached::Named };
        return Ok((
            Some(input).filter(|input| !is_lock_file(&input.path)).into_iter().collect(),
            Vec::new(),
        ));
    }
    let entries = fs::read_dir(argument)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>());
    let mut paths = entries.map_err(|error| Failure::io("list", "it".as_ref(), &error))?;
    // macOS leaves "._NAME" files on other systems' disks.
    let is_hidden = |path: &Path| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    paths.retain(|path| {
        !is_lock_file(path) && !is_hidden(path) && (path.is_file() || !path.exists())
    });
    paths.sort_by(|one, other| {
        natural_order(&one.to_string_lossy(), &other.to_string_lossy()).then_with(|| one.cmp(other))
    });
    let unreadable =
        paths.iter().filter(|path| has_extension(path, &UNREADABLE_EXTENSIONS)).cloned().collect();
    paths.retain(|path| has_extension(path, &EXTENSIONS));
    if paths.is_empty() {
        return Err(Failure::new(
            "the directory has no .odt or .docx manuscript",
            "name the directory that holds them; those below it are not searched",
        ));
    }
    Ok((
        paths.into_iter().map(|path| Input { path, reached: Reached::ByDirectory }).collect(),
        unreadable,
    ))
}

/// `ch2` before `ch10` and `ch2-more`, whatever the case and the leading zeros.
fn natural_order(one: &str, other: &str) -> std::cmp::Ordering {
    let key = |name: &str| {
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase();
        let chunks =
            stem.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
        let rank = |chunk: &[u8]| match chunk[0].is_ascii_digit() {
            true => {
                let digits: Vec<u8> =
                    chunk.iter().copied().skip_while(|&digit| digit == b'0').collect();
                (false, digits.len(), digits)
            }
            false => (true, 0, chunk.to_vec()),
        };
        chunks.map(rank).collect::<Vec<_>>()
    };
    key(one).cmp(&key(other))
}

/// The lock file of a word processor that has `path` open.
pub fn lock_file(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?.to_string_lossy();
    // Word's `~$` replaces one character of a stem of seven, and two of a longer one.
    let shortened =
        (0..=2).map(|skipped| format!("~${}", name.chars().skip(skipped).collect::<String>()));
    shortened
        .chain([format!(".~lock.{name}#")])
        .map(|lock| path.with_file_name(lock))
        .find(|lock| lock.symlink_metadata().is_ok())
}
