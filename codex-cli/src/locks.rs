//! Makes runs that share an output directory or a directory of manuscripts take turns.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};

use codex_core::{Result, fs::resolve, sync::Record};

use crate::{args::Args, atomic::directory_of};

/// Waits for the other runs, which wait in turn until the locks are dropped, and reads the record.
pub fn take(args: &Args, read: impl Fn() -> Result<Record>) -> Result<(Vec<File>, Record)> {
    let mut locked = directories(args, &Record::new());
    loop {
        // All take them in one order, so that no two wait for each other. Not every file system has
        // locks. A file that changes meanwhile is still not overwritten.
        let locks = locked.iter().filter_map(|directory| lock(directory).ok()).collect();
        let record = read()?;
        let needed = directories(args, &record);
        if needed.is_subset(&locked) {
            return Ok((locks, record));
        }
        locked.extend(needed);
    }
}

fn directories(args: &Args, record: &Record) -> BTreeSet<PathBuf> {
    let recorded = record.paths().map(|path| args.output().join(path));
    let documents = args.documents.iter().cloned().chain(recorded);
    let directory = |path: PathBuf| if path.is_dir() { path } else { directory_of(&path).into() };
    let directories = documents.filter_map(|path| resolve(&path).ok()).map(directory);
    directories.chain(resolve(args.output()).ok()).collect()
}

#[cfg(not(windows))]
fn lock(directory: &Path) -> std::io::Result<File> {
    let file = File::open(directory)?;
    file.lock().map(|()| file)
}

/// Windows cannot lock a directory, so an empty file among the user's temporary ones stands for it.
/// Whoever has that open shares it with no one.
#[cfg(windows)]
fn lock(directory: &Path) -> std::io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARING_VIOLATION: i32 = 32;
    let name = directory.to_string_lossy().to_lowercase();
    let hash =
        name.bytes().fold(0_u64, |hash, byte| hash.wrapping_mul(131).wrapping_add(byte.into()));
    let path = std::env::temp_dir().join(format!("codex-{hash:016x}.lock"));
    loop {
        match File::options().write(true).create(true).truncate(false).share_mode(0).open(&path) {
            Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => {
                std::thread::sleep(std::time::Duration::from_millis(20))
            }
            result => return result,
        }
    }
}
