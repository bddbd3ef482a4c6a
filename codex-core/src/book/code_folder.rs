//! How a book sees its code files.

use std::path::Path;

use super::Manuscript;
use crate::Result;

/// The directory that holds a book's code. Names are relative to it.
pub trait CodeFolder {
    /// The bytes of a file, or `None` if it is missing. Names also come from the sync record, so
    /// do not follow one that leads elsewhere.
    ///
    /// # Errors
    /// If the file is there, and cannot be read.
    fn file(&mut self, name: &str) -> Result<Option<Vec<u8>>>;

    /// The names of the files in `directory`, which is empty or ends in a separator, without it.
    fn names_in(&mut self, directory: &str) -> Vec<String>;

    /// Where it is, in the terms of [`Files::identity`](super::Files::identity).
    fn location(&self) -> &Path {
        Path::new("")
    }

    /// A file's path as the user would write it.
    fn shown(&self, name: &str) -> String {
        name.to_owned()
    }

    /// Asked once for each document, before its files are read.
    ///
    /// # Errors
    /// If one of its blocks has nowhere to go. The document then counts as failed.
    fn admit(&mut self, _manuscript: &Manuscript) -> Result<()> {
        Ok(())
    }
}
