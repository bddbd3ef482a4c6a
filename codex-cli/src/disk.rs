//! The library's disk, which here tells `--watch` and the progress bar what it reads.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use codex_core::fs::{Disk, Observer};
use codex_core::{Error, ErrorKind, Result};
use indicatif::ProgressBar;

use crate::{access::Access, progress, seen};

struct Reading(ProgressBar);

pub fn new() -> Disk {
    with_bar().0
}

/// With a hidden bar that counts the documents.
pub fn with_bar() -> (Disk, ProgressBar) {
    let bar = progress::hidden().with_message("reading");
    (Disk::new().with_observer(Reading(bar.clone())), bar)
}

impl Observer for Reading {
    fn file(&self, path: &Path) {
        seen::note_file(path);
    }

    fn listing(&self, list: Box<dyn Fn() -> BTreeSet<PathBuf> + Send>) {
        seen::note_listing(list);
    }

    fn progress(&self, done: usize, total: usize) {
        self.0.set_length(total as u64);
        self.0.set_position(done as u64);
    }

    fn check_replaceable(&self, path: &Path) -> Result<()> {
        // An access list can forbid it, and on Windows so can a program that has the file open.
        let unwritable = |error| Error::io("write", "it".as_ref(), &error);
        std::fs::File::options().write(true).open(path).map_err(unwritable)?;
        match Access::of(path).map_err(unwritable)?.obstacle() {
            Some((what, hint)) => {
                Err(Error::new(ErrorKind::Refused, format_args!("the manuscript {what}"), hint))
            }
            None => Ok(()),
        }
    }
}
