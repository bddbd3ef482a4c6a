//! Replaces a manuscript, with every care that its author would take.

use std::fs;
use std::path::{Path, PathBuf};

use codex_core::{Error, ErrorKind, Result, book::Revision};

use crate::atomic::{self, Owner};
use crate::{access::Access, backups, watch::seen};

/// The lock file of a word processor that has `path` open.
fn lock_file(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?.to_string_lossy();
    // Word's `~$` replaces one character of a stem of seven, and two of a longer one.
    let replaced = path.file_stem()?.to_string_lossy().chars().count().saturating_sub(6).min(2);
    let of_word = format!("~${}", name.chars().skip(replaced).collect::<String>());
    let locks = [of_word, format!("~${name}"), format!(".~lock.{name}#")]
        .map(|lock| path.with_file_name(lock));
    locks.into_iter().find(|lock| lock.symlink_metadata().is_ok())
}

/// The lock file beside a manuscript, or beside the file that it is a link to.
pub fn lock_of(path: &Path) -> Option<PathBuf> {
    lock_file(path).or_else(|| lock_file(&path.canonicalize().ok()?))
}

pub fn check_replaceable(path: &Path) -> Result<()> {
    let real = path.canonicalize().map_err(|error| Error::io("read", path, &error))?;
    if let Some(lock) = lock_of(path) {
        let message = format!(
            "the manuscript is open in a word processor, as its lock file {} shows",
            lock.display()
        );
        seen::note_file(&lock);
        let hint = match seen::is_watching() {
            true => "codex goes on when it is closed",
            false => "close it; if it is not open, delete the lock file",
        };
        return Err(Error::new(ErrorKind::Refused, message, hint));
    }
    if real.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(Error::new(
            ErrorKind::Refused,
            "the manuscript is read-only",
            "make it writable if it is yours to change",
        ));
    }
    // An access list can forbid it, and on Windows so can a program that has the file open.
    let unwritable = |error| Error::io("write", path, &error);
    fs::File::options().write(true).open(&real).map_err(unwritable)?;
    match Access::of(&real).map_err(unwritable)?.obstacle() {
        Some((what, hint)) => {
            Err(Error::new(ErrorKind::Refused, format_args!("the manuscript {what}"), hint))
        }
        None => Ok(()),
    }
}

pub fn save(revision: &Revision) -> Result<()> {
    let manuscript = revision.manuscript();
    // With links followed, so that a link stays a link.
    let path = manuscript.identity().unwrap_or(manuscript.path());
    let unreadable = |error| Error::io("read", path, &error);
    let access = Access::of(path).map_err(unreadable)?;
    atomic::remove_leftovers(atomic::directory_of(path));
    backups::keep(path, revision.old_bytes(), &access)?;
    check_replaceable(manuscript.path())?;
    if fs::read(path).map_err(unreadable)? != revision.old_bytes() {
        let message = "the manuscript changed while codex was running";
        return Err(Error::new(ErrorKind::Refused, message, "run it again"));
    }
    atomic::replace_durably(path, revision.new_bytes(), Owner::Exactly(&access))
}
