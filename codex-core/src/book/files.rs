//! How a book sees the outside.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::{Config, Document, Error, Result};

/// Where manuscripts and configurations come from. Only [`read`](Self::read) must be written, and
/// a closure such as `|path: &Path| std::fs::read(path)` will do.
pub trait Files: Sync {
    /// The bytes of a file.
    ///
    /// # Errors
    /// If it is missing or cannot be read.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Opens a manuscript. Write this to stream a large one, or to set [`Limits`](crate::Limits).
    ///
    /// # Errors
    /// If it cannot be read, or is no manuscript.
    fn open(&self, path: &Path) -> Result<Document> {
        Document::from_bytes(self.read(path).map_err(|error| Error::io("read", path, &error))?)
    }

    /// The paths of the files in a directory, or `None` if `path` is no directory.
    ///
    /// # Errors
    /// If the directory cannot be listed.
    fn list(&self, _path: &Path) -> io::Result<Option<Vec<PathBuf>>> {
        Ok(None)
    }

    /// The one path that all ways to a file have in common. `None` if it is missing, or no
    /// ordinary file.
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.read(path).is_ok().then(|| without_dots(path))
    }

    /// Like [`identity`](Self::identity), for a file or a directory that is known to exist.
    fn locate(&self, path: &Path) -> PathBuf {
        without_dots(path)
    }

    /// A file's size, if that is cheap to tell. Large documents are started first.
    fn size(&self, _path: &Path) -> u64 {
        0
    }

    /// The configuration file that one of `names` means, and its path. `beside` is the directory of
    /// the document that gave the name, if one did. After `None`, the built-in ones are tried.
    ///
    /// # Errors
    /// If the file is there, and unreadable or invalid.
    fn find_config(
        &self,
        names: &[PathBuf],
        beside: Option<&Path>,
    ) -> Result<Option<(PathBuf, Config)>> {
        let besides =
            beside.into_iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
        for path in names.iter().cloned().chain(besides) {
            if let Ok(bytes) = self.read(&path) {
                let config =
                    Config::from_xml(bytes).map_err(|error| error.within(path.display()))?;
                return Ok(Some((path, config)));
            }
        }
        Ok(None)
    }

    /// Asked before a manuscript's new bytes are worked out.
    ///
    /// # Errors
    /// If it must not be replaced, as when a word processor has it open.
    fn check_replaceable(&self, _path: &Path) -> Result<()> {
        Ok(())
    }

    /// Told after each document, from any thread.
    fn progress(&self, _done: usize, _total: usize) {}
}

impl<F: Fn(&Path) -> io::Result<Vec<u8>> + Sync> Files for F {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

/// `path` with `.` and `..` worked out by its text alone.
pub(super) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}

/// The way from `base` to `path`, both canonical, with `/` on every system.
pub(super) fn relative(path: &Path, base: &Path) -> String {
    let shared =
        path.components().zip(base.components()).take_while(|(one, other)| one == other).count();
    // From one drive to another there is no way.
    if shared == 0 && path.has_root() {
        return path.to_string_lossy().into_owned();
    }
    let steps = base
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(path.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
