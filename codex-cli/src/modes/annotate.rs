//! `--annotate`.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use codex_core::book::{Book, Files, Manuscript};
use codex_core::fs::{lock_file, resolve};
use codex_core::{Error, ErrorKind, Result, finding::Finding, report::Review, test::Copies};

use crate::atomic::{self, Owner};
use crate::{access::Access, args::Args, console::Console, disk, settings};

struct Folder<'f> {
    path: &'f Path,
    copies: Copies,
    written: HashSet<String>,
}

pub fn write_copies(
    book: &Book,
    review: &Review,
    path: &Path,
    args: &Args,
    console: &mut Console,
) -> Result<()> {
    let list = path.join(Copies::FILE_NAME);
    let mut folder = Folder { path, copies: disk::new().copies(path)?, written: HashSet::new() };
    for manuscript in book.manuscripts() {
        let name = manuscript.name();
        match folder.add(book, review, manuscript, args) {
            Ok(Some(copy)) => {
                console.mention(&format!("{name}: its findings are comments in {}", copy.display()))
            }
            Ok(None) => {}
            Err(error) => console.report([Finding::of_error(name, &error)]),
        }
    }
    match folder.written.is_empty() {
        true => Ok(()),
        false => atomic::save(&list, folder.copies.to_json().as_bytes()),
    }
}

impl Folder<'_> {
    fn add(
        &mut self,
        book: &Book,
        review: &Review,
        manuscript: &Manuscript,
        args: &Args,
    ) -> Result<Option<PathBuf>> {
        let source = || {
            manuscript.identity().ok_or_else(|| {
                Error::new(ErrorKind::Refused, "a stream cannot be annotated", "name its file")
            })
        };
        let open = || disk::new().open(source()?);
        let Some(bytes) = review.annotate(manuscript, open, &settings::writing(args))? else {
            return Ok(None);
        };
        let name = manuscript.path().file_name().unwrap_or_default().to_string_lossy();
        let first = self.path.join(&*name);
        let target = resolve(&first).map_err(|error| Error::io("follow", &first, &error))?;
        if book.manuscripts().iter().any(|other| other.identity() == Some(&target)) {
            let message = format!("{} is a manuscript itself", first.display());
            let hint = "give --annotate a directory of its own";
            return Err(Error::new(ErrorKind::Refused, message, hint));
        }
        let later = (2..).map(|count| format!("{count}/{name}"));
        let mut names = [name.to_string()].into_iter().chain(later);
        let name = names.find(|name| self.is_free(name)).unwrap_or_default();
        let (path, source) = (self.path.join(&name), source()?);
        let access = Access::of(source).map_err(|error| Error::io("read", source, &error))?;
        atomic::save_as(&path, &bytes, Owner::Like(&access))?;
        self.copies.insert(&name, &bytes);
        self.written.insert(name);
        Ok(Some(path))
    }

    /// Chapters in different folders can have one name, and a reviewer may have worked in a copy.
    fn is_free(&self, name: &str) -> bool {
        let path = self.path.join(name);
        let is_own = || {
            lock_file(&path).is_none()
                && fs::read(&path).is_ok_and(|bytes| self.copies.has(name, &bytes))
        };
        !self.written.contains(name)
            && path.symlink_metadata().map_or(true, |metadata| metadata.is_file() && is_own())
    }
}
