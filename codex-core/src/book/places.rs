//! How a stored file tells documents apart: by their path from the folder that it is in.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::files::relative;
use super::{Files, Manuscript};

/// The folder of a stored file. Unless it is set, paths are taken as the book was given them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Places {
    location: PathBuf,
    /// The stored paths that lead to no file, as after a document has been renamed.
    missing: BTreeSet<String>,
}

/// Two stored files are equal by what they hold, wherever they are.
impl PartialEq for Places {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Places {}

impl Places {
    pub fn new<'p>(
        folder: &Path,
        files: &impl Files,
        paths: impl Iterator<Item = &'p String>,
    ) -> Self {
        let location = files.locate(folder);
        let is_missing = |path: &&String| {
            let file = path.rsplit_once('#').map_or(path.as_str(), |(file, _section)| file);
            [path, file].iter().all(|path| files.identity(&location.join(path)).is_none())
        };
        let missing = BTreeSet::from_iter(paths).into_iter().filter(is_missing).cloned().collect();
        Self { location, missing }
    }

    /// The file's name stands in for an absolute path, which would hold on no other computer.
    pub fn path_of(&self, manuscript: &Manuscript) -> String {
        let path = manuscript.path_from(&self.location);
        if Path::new(&path).has_root() { manuscript.short_name() } else { path }
    }

    pub fn is_missing(&self, path: &str) -> bool {
        self.missing.contains(path)
    }
}

impl Manuscript {
    /// Its path from a folder's [location](Files::locate), with the section that a master links to.
    pub(super) fn path_from(&self, location: &Path) -> String {
        let path = self.identity().map_or_else(|| "-".to_owned(), |path| relative(path, location));
        self.input.section.iter().fold(path, |path, section| format!("{path}#{section}"))
    }
}
