//! Tells the copies that builds and editors make from the sources themselves. A stale copy would
//! agree with the book, and so hide that its source has changed.

use foldhash::{HashMap, HashSet};

/// All that these hold comes from elsewhere.
const PACKAGE_FOLDERS: [&str; 3] = ["node_modules", "site-packages", "bower_components"];
/// A file in one of these is a copy if there is another of its name beside the folder, or below that.
const BUILD_FOLDERS: [&str; 8] =
    ["build", "_build", "_site", "dist", "obj", "target", "backup", "Backup"];
/// Sources are kept in these too, so the other file must also be like it.
const MIXED_FOLDERS: [&str; 4] = ["bin", "out", "output", "publish"];
const BACKUP_ENDINGS: [&str; 9] =
    ["~", "#", ".bak", ".backup", ".old", ".orig", ".rej", ".save", ".tmp"];

/// What the path has before the first folder of one of these kinds.
fn parent_of<'n>(name: &'n str, kinds: &[&str]) -> Option<&'n str> {
    let starts = [0].into_iter().chain(name.match_indices('/').map(|(slash, _)| slash + 1));
    let is_kind =
        |rest: &str| rest.split_once('/').is_some_and(|(folder, _)| kinds.contains(&folder));
    starts.into_iter().find(|&start| is_kind(&name[start..])).map(|start| &name[..start])
}

fn is_surely_copy(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    parent_of(name, &PACKAGE_FOLDERS).is_some()
        || BACKUP_ENDINGS.iter().any(|ending| lower.ends_with(ending))
}

/// Whether a file is where copies are, even if no original is left.
pub(in crate::project) fn may_be_copy(name: &str) -> bool {
    is_surely_copy(name)
        || parent_of(name, &BUILD_FOLDERS).is_some()
        || parent_of(name, &MIXED_FOLDERS).is_some_and(|parent| !parent.ends_with("src/"))
}

/// The name of each copy among `files`, which are names and texts, with that of its original.
pub(super) fn find<'f>(files: &[(&'f str, &str)]) -> HashMap<&'f str, Option<&'f str>> {
    const MOST_NAMESAKES: usize = 20;
    let base_name = |name: &'f str| name.rsplit('/').next().unwrap_or(name);
    let (copies, sources): (Vec<_>, Vec<_>) = files.iter().partition(|(name, _)| may_be_copy(name));
    let mut namesakes = HashMap::<_, Vec<(&str, &str)>>::default();
    for (name, text) in sources.into_iter().filter(|_| !copies.is_empty()) {
        namesakes.entry(base_name(name)).or_default().push((name, text));
    }
    let original = |(name, text): (&'f str, &str)| {
        if is_surely_copy(name) {
            return Some((name, None));
        }
        let built = parent_of(name, &BUILD_FOLDERS);
        let parent = built.or(parent_of(name, &MIXED_FOLDERS))?;
        let others = namesakes.get(base_name(name))?.iter();
        let others = others.filter(|(other, _)| other.starts_with(parent)).take(MOST_NAMESAKES);
        let lines: HashSet<_> = text.lines().collect();
        let shared = |other: &str| other.lines().filter(|line| lines.contains(line)).count();
        let (shared, other) = others.map(|(other, text)| (shared(text), *other)).max()?;
        (built.is_some() || shared * 2 >= text.lines().count()).then_some((name, Some(other)))
    };
    copies.into_iter().filter_map(original).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_told_by_its_place_and_its_original() {
        let (text, other) = ("a\nb\n", "c\nd\n");
        let copies = find(&[
            ("src/shop.py", text),
            ("build/lib/shop.py", other),
            ("bin/Debug/shop.py", text),
            ("src/shop.py~", text),
            ("node_modules/x/index.js", text),
            ("bin/shop.py", other),
            ("attack/target/shop.py", text),
            ("build/release.sh", text),
        ]);
        let mut copies = Vec::from_iter(copies);
        copies.sort_unstable();
        let original = Some("src/shop.py");
        assert_eq!(
            copies,
            [
                ("bin/Debug/shop.py", original),
                ("build/lib/shop.py", original),
                ("node_modules/x/index.js", None),
                ("src/shop.py~", None)
            ]
        );
    }
}
