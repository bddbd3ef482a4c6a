//! A project on the disk.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::walk::{Entry, walk};
use super::{Disk, resolve};
use crate::project::{FILE_BYTES, START_BYTES, Sources, is_text};
use crate::{Error, ErrorKind, Result, sync::Record};

pub(super) struct Folder<'d> {
    disk: &'d Disk,
    /// As the user has given it.
    name: String,
    /// Canonical.
    root: PathBuf,
    output: Option<String>,
    /// Each file by its name, in which a replacement character stands for what is not Unicode.
    files: BTreeMap<String, PathBuf>,
}

impl<'d> Folder<'d> {
    pub fn open(disk: &'d Disk, path: &Path, output: &Path) -> Result<Self> {
        let unreadable = |error| Error::io("read the project", path, &error);
        disk.note_file(path);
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
        disk.note_listing(move || walk(&listed).into_iter().map(|(path, _)| path).collect());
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
        Ok(Self { disk, name: path.display().to_string(), root, output, files })
    }
}

impl Sources for Folder<'_> {
    fn names(&self) -> impl Iterator<Item = Result<String>> {
        self.files.keys().cloned().map(Ok)
    }

    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let path = self.files.get(name).cloned().unwrap_or_else(|| self.root.join(name));
        // Only the record is asked for by a name that was not listed, and that could be a pipe.
        let is_record = name.ends_with(Record::FILE_NAME);
        if is_record && !path.is_file() {
            return Err(io::ErrorKind::NotFound.into());
        }
        self.disk.note_file(&path);
        let (mut file, mut bytes) = (File::open(path)?, Vec::with_capacity(START_BYTES + 1));
        (&mut file).take(START_BYTES as u64).read_to_end(&mut bytes)?;
        if bytes.len() == START_BYTES && is_text(&bytes) {
            file.take(if is_record { u64::MAX } else { FILE_BYTES as u64 })
                .read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn output_folder(&self) -> Option<&str> {
        self.output.as_deref()
    }
}
