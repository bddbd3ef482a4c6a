//! The library's way to a project on disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use codex_core::project::{FILE_BYTES, Sources};
use codex_core::{Error, ErrorKind, Result};
use ignore::{DirEntry, WalkBuilder};

use crate::{output_dir::resolve, watch::seen};

#[derive(Clone)]
pub struct Folder {
    /// Canonical.
    root: PathBuf,
    output: Option<String>,
}

impl Folder {
    pub fn open(path: &Path, output: &Path) -> Result<Self> {
        let unreadable = |error| Error::io("read the project", path, &error);
        seen::note_file(path);
        let root = path.canonicalize().map_err(unreadable)?;
        if !root.is_dir() {
            let message = format!("the project {} is no folder", path.display());
            return Err(Error::new(
                ErrorKind::InvalidInput,
                message,
                "give --project the folder that holds the code",
            ));
        }
        root.read_dir().map_err(unreadable)?;
        let mut folder = Self { root, output: None };
        folder.output = resolve(output).ok().and_then(|output| folder.name_of(&output));
        let listed = folder.clone();
        seen::note_listing(move || listed.walk().flatten().map(DirEntry::into_path).collect());
        Ok(folder)
    }

    fn name_of(&self, path: &Path) -> Option<String> {
        Some(path.strip_prefix(&self.root).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
    }

    /// No link is followed: what one leads to in the project is there under its own name. Only the
    /// project's own rules count, so that every machine gives the same result.
    fn walk(&self) -> ignore::Walk {
        let mut builder = WalkBuilder::new(&self.root);
        let is_in_repository = self.root.ancestors().any(|folder| folder.join(".git").exists());
        builder.standard_filters(false).hidden(true).git_ignore(true);
        builder.parents(is_in_repository).require_git(is_in_repository).build()
    }
}

impl Sources for Folder {
    fn names(&self) -> impl Iterator<Item = Result<String>> {
        // A folder that cannot be listed is named as a file, whose reading then says why.
        self.walk().filter_map(|entry| match entry {
            Ok(entry) => self
                .name_of(entry.path())
                .filter(|_| entry.file_type().is_some_and(|kind| kind.is_file()))
                .map(Ok),
            Err(ignore::Error::WithPath { path, .. }) if path.is_dir() => {
                self.name_of(&path).map(Ok)
            }
            Err(_) => None,
        })
    }

    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        const START: u64 = 8_000;
        let (path, mut bytes) = (self.root.join(name), Vec::new());
        // Only the record is asked for by a name that was not listed, and that could be a pipe.
        if name.ends_with(codex_core::sync::Record::FILE_NAME) && !path.is_file() {
            return Err(io::ErrorKind::NotFound.into());
        }
        seen::note_file(&path);
        let mut file = File::open(path)?;
        bytes.reserve(START as usize + 1);
        (&mut file).take(START).read_to_end(&mut bytes)?;
        let is_binary =
            bytes.contains(&0) && !matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        if bytes.len() as u64 == START && !is_binary {
            let most = if name.ends_with(codex_core::sync::Record::FILE_NAME) {
                u64::MAX
            } else {
                FILE_BYTES as u64
            };
            file.take(most).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    fn output_folder(&self) -> Option<&str> {
        self.output.as_deref()
    }
}
