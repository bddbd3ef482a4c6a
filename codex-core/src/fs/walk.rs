//! Lists the files of a project, without those that are hidden or that Git ignores.

use std::cell::LazyCell;
use std::fs;
use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;

use super::tracked::tracked;

/// What a walk has come upon.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    File,
    Folder,
    /// A folder that cannot be listed.
    Closed,
}

/// No link is followed: what one leads to in the project is there under its own name. Only the
/// project's own rules count, so that every machine gives the same result.
pub(super) fn walk(root: &Path) -> Vec<(PathBuf, Entry)> {
    let is_repository = |folder: &Path| folder.join(".git").exists();
    let above = root.ancestors().position(is_repository).unwrap_or(0);
    let mut rules: Vec<_> = root.ancestors().skip(1).take(above).filter_map(rules_of).collect();
    rules.reverse();
    let mut entries = Vec::new();
    let tracked = LazyCell::new(|| root.ancestors().nth(above).map(tracked).unwrap_or_default());
    add_folder(root, false, &|path| tracked.contains(path), &mut rules, &mut entries);
    entries
}

/// Opening a pipe of that name would wait for ever.
fn rules_of(folder: &Path) -> Option<Gitignore> {
    let path = folder.join(".gitignore");
    path.is_file().then(|| Gitignore::new(path).0)
}

/// In a folder that `is_ignored`, only what is tracked counts.
fn add_folder(
    folder: &Path,
    is_ignored: bool,
    is_tracked: &impl Fn(&Path) -> bool,
    rules: &mut Vec<Gitignore>,
    entries: &mut Vec<(PathBuf, Entry)>,
) {
    let Ok(listing) = fs::read_dir(folder) else {
        return entries.push((folder.to_owned(), Entry::Closed));
    };
    entries.push((folder.to_owned(), Entry::Folder));
    let (listing, outer) = (Vec::from_iter(listing.flatten()), rules.len());
    if listing.iter().any(|entry| entry.file_name() == ".gitignore") {
        rules.extend(rules_of(folder));
    }
    for entry in
        listing.into_iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
    {
        let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
        let mut verdicts = rules.iter().rev().map(|rules| rules.matched(&path, kind.is_dir()));
        let is_ignored = is_ignored
            || verdicts
                .find(|verdict| !verdict.is_none())
                .is_some_and(|verdict| verdict.is_ignore());
        match () {
            _ if is_ignored && !is_tracked(&path) => {}
            _ if kind.is_dir() => add_folder(&path, is_ignored, is_tracked, rules, entries),
            _ if kind.is_file() => entries.push((path, Entry::File)),
            _ => {}
        }
    }
    rules.truncate(outer);
}
