//! Replaces a manuscript, with every care that its author would take.

use std::fs;

use codex_core::book::{Files, Revision};
use codex_core::{Error, ErrorKind, Result};

use crate::atomic::{self, Owner};
use crate::{access::Access, backups, disk};

pub fn save(revision: &Revision) -> Result<()> {
    let manuscript = revision.manuscript();
    // With links followed, so that a link stays a link.
    let path = manuscript.identity().unwrap_or(manuscript.path());
    let unreadable = |error| Error::io("read", path, &error);
    let access = Access::of(path).map_err(unreadable)?;
    atomic::remove_leftovers(atomic::directory_of(path));
    backups::keep(path, revision.old_bytes(), &access)?;
    disk::new().check_replaceable(manuscript.path())?;
    if fs::read(path).map_err(unreadable)? != revision.old_bytes() {
        let message = "the manuscript changed while codex was running";
        return Err(Error::new(ErrorKind::Refused, message, "run it again"));
    }
    atomic::replace_durably(path, revision.new_bytes(), Owner::Exactly(&access))
}
