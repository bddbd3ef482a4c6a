//! The files that Git tracks, to which no `.gitignore` applies. The format is that of gitformat-index(5).
//!
//! Git itself is not asked, since a stranger's repository can make it run commands.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

/// The paths of the tracked files, and of the folders that they are in. An index that cannot be read gives none.
pub(super) fn tracked(repository: &Path) -> HashSet<PathBuf> {
    let read = |path: PathBuf| path.is_file().then(|| fs::read(path).ok()).flatten();
    let git = repository.join(".git");
    // In a submodule or a further work tree, `.git` is a file that names the folder.
    let named = read(git.clone()).and_then(|bytes| {
        Some(repository.join(str::from_utf8(&bytes).ok()?.strip_prefix("gitdir:")?.trim()))
    });
    let names = read(named.unwrap_or(git).join("index")).and_then(|index| names_in(&index));
    let mut paths = HashSet::default();
    for name in names.unwrap_or_default() {
        let path = repository.join(name);
        path.ancestors().take_while(|path| paths.insert(path.to_path_buf())).for_each(drop);
    }
    paths
}

fn names_in(index: &[u8]) -> Option<Vec<String>> {
    /// Times, sizes and the hash come before an entry's flags.
    const FLAGS: usize = 60;
    const HAS_MORE_FLAGS: u8 = 0x40;
    const LONGEST_NAME: usize = 4096;
    let number = |at: usize| Some(u32::from_be_bytes(index.get(at..at + 4)?.try_into().ok()?));
    let version =
        number(4).filter(|version| index.starts_with(b"DIRC") && (2..=4).contains(version))?;
    let (mut names, mut name, mut entry) = (Vec::new(), Vec::new(), 12);
    for _ in 0..number(8)? {
        let mut at =
            entry + FLAGS + if index.get(entry + FLAGS)? & HAS_MORE_FLAGS == 0 { 2 } else { 4 };
        // Version 4 says how much of the last name to drop, and gives only the rest.
        let dropped = if version == 4 { offset(index, &mut at)? } else { name.len() };
        name.truncate(name.len().checked_sub(dropped)?);
        let end = at + memchr::memchr(0, index.get(at..)?)?;
        name.extend(&index[at..end]);
        names.push(
            (name.len() <= LONGEST_NAME).then(|| String::from_utf8_lossy(&name).into_owned())?,
        );
        entry = if version == 4 { end + 1 } else { entry + (end + 1 - entry).next_multiple_of(8) };
    }
    Some(names)
}

/// A number of seven bits a byte, in which each further byte also adds one.
fn offset(index: &[u8], at: &mut usize) -> Option<usize> {
    let mut value = 0_usize;
    loop {
        let byte = *index.get(*at)?;
        (*at, value) = (*at + 1, value + usize::from(byte & 0x7F));
        if byte < 0x80 {
            return Some(value);
        }
        value = value.checked_add(1)?.checked_mul(128)?;
    }
}
