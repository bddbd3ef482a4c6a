//! Makes runs that share an output directory or a directory of manuscripts take turns.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};

use crate::{atomic::directory_of, output_dir::resolve};

/// Waits for the other runs. They wait in turn until the result is dropped.
pub fn wait(output: &Path, documents: &[PathBuf]) -> Vec<File> {
    let resolved = |path: &Path| resolve(path).ok();
    let of_documents = documents.iter().filter_map(|path| resolved(path));
    let of_documents =
        of_documents.map(|path| if path.is_dir() { path } else { directory_of(&path).to_owned() });
    // All take them in one order, so that no two wait for each other.
    let directories: BTreeSet<_> = of_documents.chain(resolved(output)).collect();
    // Not every file system has locks. A file that changes meanwhile is still not overwritten.
    directories.iter().filter_map(|directory| lock(directory).ok()).collect()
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
