//! Replaces files so that each is whole, old or new, at every moment.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use codex_core::{Error, Result};

use crate::{access::Access, seen};

const TEMPORARY_PREFIX: &str = ".codex-tmp-";

pub fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

/// Whose file a new one is.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    /// The user's, as any new file.
    User,
    /// As that of another file, or it is not written.
    Exactly(&'a Access),
    /// As that of another file, as far as the user can see to it.
    Like(&'a Access),
}

/// Replaces a file that can be made again.
pub fn replace(path: &Path, bytes: &[u8], owner: Owner) -> Result<()> {
    let file = write_beside(path, bytes, owner);
    file.and_then(|file| persist(file, path)).map_err(|error| Error::io("write", path, &error))
}

/// Replaces a file so that it also survives a power cut.
pub fn replace_durably(path: &Path, bytes: &[u8], owner: Owner) -> Result<()> {
    let attempt = || {
        let file = write_beside(path, bytes, owner)?;
        // The lock tells `remove_leftovers` that the file is in use. Not every file system has locks.
        let _ = file.as_file().try_lock();
        file.as_file().sync_all()?;
        persist(file, path)?;
        flush_directory(directory_of(path));
        Ok(())
    };
    attempt().map_err(|error: io::Error| Error::io("write", path, &error))
}

/// Makes files that [`replace`] has written survive a power cut. All at once costs far less.
pub fn flush(paths: &[PathBuf]) -> Result<()> {
    for path in paths {
        let file = File::options().read(true).write(cfg!(windows)).open(path);
        file.and_then(|file| file.sync_all()).map_err(|error| Error::io("write", path, &error))?;
    }
    let directories: BTreeSet<_> = paths.iter().flat_map(|path| path.ancestors().skip(1)).collect();
    directories.into_iter().for_each(flush_directory);
    Ok(())
}

/// Some systems cannot do it; a rename has been made all the same.
fn flush_directory(directory: &Path) {
    let _ = File::open(directory).and_then(|directory| directory.sync_all());
}

/// Like [`replace_durably`], for a file of codex's own in a directory that may not exist yet.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    let is_file = path.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
    let existing = Access::of(path).ok().filter(|_| is_file);
    save_as(path, bytes, existing.as_ref().map_or(Owner::User, Owner::Like))
}

pub fn save_as(path: &Path, bytes: &[u8], owner: Owner) -> Result<()> {
    let directory = directory_of(path);
    fs::create_dir_all(directory).map_err(|error| Error::io("create", directory, &error))?;
    replace_durably(path, bytes, owner)
}

/// On Windows a file cannot be replaced while a virus scanner or an indexer is looking at it.
fn persist(mut file: tempfile::NamedTempFile, path: &Path) -> io::Result<()> {
    let mut retries = if cfg!(windows) { 20 } else { 0 };
    loop {
        match file.persist(path) {
            Ok(_) => {
                seen::note_written(path);
                return Ok(());
            }
            Err(failure) if retries == 0 => return Err(failure.error),
            Err(failure) => (file, retries) = (failure.file, retries - 1),
        }
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
}

fn write_beside(path: &Path, bytes: &[u8], owner: Owner) -> io::Result<tempfile::NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX);
    #[cfg(unix)]
    if matches!(owner, Owner::User) {
        // The umask narrows this, as for any new file.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut file = builder.tempfile_in(directory_of(path))?;
    file.as_file_mut().write_all(bytes)?;
    match owner {
        Owner::User => {}
        Owner::Exactly(access) => access.give_to(file.as_file())?,
        Owner::Like(access) => access.lend_to(file.as_file())?,
    }
    Ok(file)
}

/// Removes the temporary files of a run that was killed.
pub fn remove_leftovers(directory: &Path) {
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    for entry in
        entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(TEMPORARY_PREFIX))
    {
        if entry.file_type().is_ok_and(|kind| kind.is_file())
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            // One that stays is only clutter.
            let _ = fs::remove_file(entry.path());
        }
    }
}
