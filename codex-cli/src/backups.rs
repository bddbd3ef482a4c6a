//! `NAME.bak`, and the earlier ones in `.codex-backups`.

use std::fs;
use std::path::{Path, PathBuf};

use codex_core::{Error, Result};

use crate::access::Access;
use crate::atomic::{self, Owner};

const DIRECTORY: &str = ".codex-backups";
/// How many of the earlier ones are kept, besides the very first.
const LATEST: usize = 10;

/// Keeps `bytes` as the backup of `manuscript`, with the permissions and owner of `like`.
pub fn keep(manuscript: &Path, bytes: &[u8], like: &Access) -> Result<()> {
    let mut backup = manuscript.as_os_str().to_owned();
    backup.push(".bak");
    let backup = PathBuf::from(backup);
    if backup.is_file() && fs::read(&backup).is_ok_and(|earlier| earlier != bytes) {
        archive(manuscript, &backup).map_err(|error| Error::io("keep", &backup, &error))?;
    }
    atomic::replace_durably(&backup, bytes, Owner::Like(like))
}

fn archive(manuscript: &Path, backup: &Path) -> std::io::Result<()> {
    let directory = manuscript.with_file_name(DIRECTORY);
    let name = manuscript.file_name().unwrap_or_default().to_string_lossy();
    let path_of = |number: u64| directory.join(format!("{name}.{number}.bak"));
    let number_of = |file: &str| {
        file.strip_prefix(&*name)?.strip_prefix('.')?.strip_suffix(".bak")?.parse::<u32>().ok()
    };
    fs::create_dir_all(&directory)?;
    let files = fs::read_dir(&directory)?.flatten();
    let mut numbers: Vec<u64> = files
        .filter_map(|file| number_of(&file.file_name().to_string_lossy()).map(u64::from))
        .collect();
    numbers.sort_unstable();
    let next = numbers.last().map_or(1, |last| last + 1);
    fs::rename(backup, path_of(next))?;
    numbers.push(next);
    for &number in numbers.iter().skip(1).rev().skip(LATEST) {
        // One that stays is only clutter.
        let _ = fs::remove_file(path_of(number));
    }
    Ok(())
}
