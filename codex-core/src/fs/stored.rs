//! What codex keeps in the output directory, and a comparison that goes by it.

use std::{fs, io, path::Path};

use super::{Disk, folder::Folder};
use crate::book::Book;
use crate::project::{Comparison, Links, Patch};
use crate::verify::{Copies, Known};
use crate::{Error, ErrorKind, Result, sync::Record};

impl Disk {
    /// Holds a book against a project's folder, without what is hidden or what `.gitignore` names. It
    /// goes by the links that have been accepted into the directory `output`, which need not exist.
    ///
    /// # Errors
    /// If the project cannot be read or has no file, or the links are damaged.
    pub fn compare<'b>(
        &self,
        book: &'b Book,
        project: impl AsRef<Path>,
        output: impl AsRef<Path>,
    ) -> Result<Comparison<'b>> {
        let (project, output) = (project.as_ref(), output.as_ref());
        let (links, folder) = (self.links(output)?, Folder::open(self, project, output)?);
        Comparison::new(book, &folder, &links).map_err(|error| error.within(project.display()))
    }

    /// The [patch](Comparison::patch) for the folder that a book has been [compared](Self::compare) with.
    ///
    /// # Errors
    /// If the project cannot be read.
    pub fn patch(&self, comparison: &Comparison, project: impl AsRef<Path>) -> Result<Patch> {
        Ok(comparison.patch(&Folder::open(self, project.as_ref(), "".as_ref())?))
    }

    /// The sync record of an output directory. Like the other stored files, it is empty if there is none.
    ///
    /// # Errors
    /// If it is unreadable or damaged.
    pub fn record(&self, output: impl AsRef<Path>) -> Result<Record> {
        self.stored(&output.as_ref().join(Record::FILE_NAME), Record::from_json)
    }

    /// The accepted links of an output directory.
    ///
    /// # Errors
    /// If they are unreadable or damaged.
    pub fn links(&self, output: impl AsRef<Path>) -> Result<Links> {
        let links = self.stored(&output.as_ref().join(Links::FILE_NAME), Links::from_json)?;
        Ok(links.in_folder(output, self))
    }

    /// The accepted failures and warnings of an output directory.
    ///
    /// # Errors
    /// If they are unreadable or damaged.
    pub fn known(&self, output: impl AsRef<Path>) -> Result<Known> {
        let known = self.stored(&output.as_ref().join(Known::FILE_NAME), Known::from_json)?;
        Ok(known.in_folder(output, self))
    }

    /// The list of the annotated copies in a folder.
    ///
    /// # Errors
    /// If it is unreadable or damaged.
    pub fn copies(&self, folder: impl AsRef<Path>) -> Result<Copies> {
        self.stored(&folder.as_ref().join(Copies::FILE_NAME), Copies::from_json)
    }

    fn stored<T: Default>(&self, path: &Path, parse: impl Fn(Vec<u8>) -> Result<T>) -> Result<T> {
        self.note_file(path);
        // Opening a pipe would wait for ever.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            let message = format!("{} is no ordinary file", path.display());
            return Err(Error::new(ErrorKind::Record, message, "delete it"));
        }
        match fs::read(path) {
            Ok(bytes) => parse(bytes).map_err(|error| error.within(path.display())),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(T::default()),
            Err(error) => Err(Error::io("read", path, &error)),
        }
    }
}
