//! Where a path leads, and whether a word processor has it open.

use std::path::{Component, Path, PathBuf};

/// The canonical form of a path whose end need not exist yet.
///
/// # Errors
/// If a link in it leads nowhere.
pub fn resolve(path: &Path) -> std::io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for component in
        std::path::absolute(if path.as_os_str().is_empty() { ".".as_ref() } else { path })?
            .components()
    {
        if component == Component::ParentDir {
            resolved.pop();
            continue;
        }
        resolved.push(component);
        if resolved.is_symlink() {
            resolved = resolved.canonicalize()?;
        }
    }
    // On Windows the canonical form has a prefix of its own, and the letter case that is on the disk.
    let existing = resolved
        .ancestors()
        .find_map(|start| Some((start.canonicalize().ok()?, resolved.strip_prefix(start).ok()?)));
    Ok(existing.map_or(resolved.clone(), |(start, rest)| {
        rest.components().fold(start, |path, part| path.join(part))
    }))
}

/// The lock file of a word processor that has the manuscript open, or the file that it is a link to.
pub fn lock_file(manuscript: &Path) -> Option<PathBuf> {
    lock_beside(manuscript).or_else(|| lock_beside(&manuscript.canonicalize().ok()?))
}

fn lock_beside(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?.to_string_lossy();
    // Word's `~$` replaces one character of a stem of seven, and two of a longer one.
    let replaced = path.file_stem()?.to_string_lossy().chars().count().saturating_sub(6).min(2);
    let of_word = format!("~${}", name.chars().skip(replaced).collect::<String>());
    let locks = [of_word, format!("~${name}"), format!(".~lock.{name}#")]
        .map(|lock| path.with_file_name(lock));
    locks.into_iter().find(|lock| lock.symlink_metadata().is_ok())
}
