//! The library's way to a project on disk.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use codex_core::project::{FILE_BYTES, Sources};
use codex_core::{Error, ErrorKind, Result};

use crate::walk::{Entry, walk};
use crate::{output_dir::resolve, watch::seen};

pub struct Folder {
    /// Canonical.
    root: PathBuf,
    output: Option<String>,
    /// Each file by its name, in which a replacement character stands for what is not Unicode.
    files: BTreeMap<String, PathBuf>,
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
        let name_of = |path: &Path| {
            Some(
                path.strip_prefix(&root)
                    .ok()?
                    .to_string_lossy()
                    .replace(std::path::MAIN_SEPARATOR, "/"),
            )
        };
        let listed = root.clone();
        seen::note_listing(move || walk(&listed).into_iter().map(|(path, _)| path).collect());
        let mut files = BTreeMap::new();
        // A folder that cannot be listed is named as a file, whose reading then says why.
        for (path, _) in walk(&root).into_iter().filter(|(_, entry)| *entry != Entry::Folder) {
            let mut name = name_of(&path).unwrap_or_default();
            while files.contains_key(&name) {
                name.insert(
                    name.rfind('/').map_or(0, |slash| slash + 1),
                    char::REPLACEMENT_CHARACTER,
                );
            }
            files.insert(name, path);
        }
        let output = resolve(output).ok().and_then(|output| name_of(&output));
        Ok(Self { root, output, files })
    }
}

impl Sources for Folder {
    fn names(&self) -> impl Iterator<Item = Result<String>> {
        self.files.keys().cloned().map(Ok)
    }

    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        const START: u64 = 8_000;
        let path = self.files.get(name).cloned().unwrap_or_else(|| self.root.join(name));
        let mut bytes = Vec::new();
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
