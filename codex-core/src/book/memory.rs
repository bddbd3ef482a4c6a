//! Files that are held in memory.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{CodeFolder, Files, files::without_dots};
use crate::Result;

/// Files in memory, to serve as a book's [`Files`] or as its [`CodeFolder`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Memory(BTreeMap<PathBuf, Vec<u8>>);

impl Memory {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds or replaces a file.
    #[must_use]
    pub fn with_file(mut self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Self {
        self.0.insert(without_dots(path.as_ref()), bytes.as_ref().to_vec());
        self
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.keys()
    }

    fn children(&self, directory: &Path) -> impl Iterator<Item = &std::ffi::OsStr> {
        let directory = without_dots(directory);
        self.0
            .keys()
            .filter(move |path| path.parent() == Some(&directory))
            .filter_map(|path| path.file_name())
    }
}

impl Files for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.get(&without_dots(path)).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, path: &Path) -> io::Result<Option<Vec<PathBuf>>> {
        let paths: Vec<_> = self.children(path).map(|name| path.join(name)).collect();
        Ok(Some(paths).filter(|paths| !paths.is_empty()))
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        Some(without_dots(path)).filter(|path| self.0.contains_key(path))
    }
}

impl CodeFolder for Memory {
    fn file(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.read(name.as_ref()).ok())
    }

    fn names_in(&mut self, directory: &str) -> Vec<String> {
        self.children(directory.as_ref()).map(|name| name.to_string_lossy().into_owned()).collect()
    }
}
