//! Replaces files so that each is whole, old or new, at every moment.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::Path;

use codex_core::{Error, Result};

const TEMPORARY_PREFIX: &str = ".codex-tmp-";

pub fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

/// Replaces a file that can be made again. `permissions` are those of the one that it replaces.
pub fn replace(path: &Path, bytes: &[u8], permissions: Option<Permissions>) -> Result<()> {
    let attempt = || {
        let file = write_beside(path, bytes, permissions)?;
        persist(file, path)
    };
    attempt().map_err(|error| Error::io("write", path, &error))
}

/// Replaces a file so that it also survives a power cut, with the permissions and owner of `like`.
pub fn replace_durably(path: &Path, bytes: &[u8], like: Option<&fs::Metadata>) -> Result<()> {
    let attempt = || {
        let file = write_beside(path, bytes, like.map(fs::Metadata::permissions))?;
        #[cfg(unix)]
        if let Some(like) = like {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root can give a file away, but anyone can pass it to one of their groups.
            let _ = fchown(file.as_file(), Some(like.uid()), Some(like.gid()))
                .or_else(|_| fchown(file.as_file(), None, Some(like.gid())));
        }
        // The lock tells `remove_leftovers` that the file is in use. Not every file system has locks.
        let _ = file.as_file().try_lock();
        file.as_file().sync_all()?;
        persist(file, path)?;
        // Some systems cannot flush a directory; the rename has been made all the same.
        let _ = File::open(directory_of(path)).and_then(|directory| directory.sync_all());
        Ok(())
    };
    attempt().map_err(|error: io::Error| Error::io("write", path, &error))
}

/// Like [`replace_durably`], for a file of codex's own in a directory that may not exist yet.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    let directory = directory_of(path);
    fs::create_dir_all(directory).map_err(|error| Error::io("create", directory, &error))?;
    let existing = path.symlink_metadata().ok().filter(fs::Metadata::is_file);
    replace_durably(path, bytes, existing.as_ref())
}

/// On Windows a file cannot be replaced while a virus scanner or an indexer is looking at it.
fn persist(mut file: tempfile::NamedTempFile, path: &Path) -> io::Result<()> {
    let mut retries = if cfg!(windows) { 20 } else { 0 };
    loop {
        match file.persist(path) {
            Ok(_) => return Ok(()),
            Err(failure) if retries == 0 => return Err(failure.error),
            Err(failure) => (file, retries) = (failure.file, retries - 1),
        }
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
}

fn write_beside(
    path: &Path,
    bytes: &[u8],
    permissions: Option<Permissions>,
) -> io::Result<tempfile::NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX);
    #[cfg(unix)]
    if permissions.is_none() {
        // The umask narrows this, as for any new file.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut file = builder.tempfile_in(directory_of(path))?;
    file.as_file_mut().write_all(bytes)?;
    permissions.map_or(Ok(()), |permissions| file.as_file().set_permissions(permissions))?;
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
