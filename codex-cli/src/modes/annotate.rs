//! `--annotate`.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use codex_core::book::{Book, Files, Manuscript};
use codex_core::test::{Copies, Report};
use codex_core::{Error, ErrorKind, Result};

use crate::atomic::{self, Owner};
use crate::{
    access::Access, args::Args, console::Console, disk::Disk, manuscript, output_dir::resolve,
    record, settings,
};

struct Folder<'f> {
    path: &'f Path,
    copies: Copies,
    written: HashSet<String>,
}

pub fn write_copies(
    book: &Book,
    report: &Report,
    path: &Path,
    args: &Args,
    console: &mut Console,
) -> Result<()> {
    let list = path.join(Copies::FILE_NAME);
    let copies = record::read_stored(&list, Copies::from_json)?;
    let mut folder = Folder { path, copies, written: HashSet::new() };
    let mut failed: Vec<_> = report.failures().map(|tested| tested.block().manuscript()).collect();
    failed.dedup_by(|one, other| std::ptr::eq(*one, *other));
    for manuscript in failed {
        match folder.add(book, report, manuscript, args) {
            Ok(copy) => {
                let message = format!("its failures are comments in {}", copy.display());
                console.note(manuscript.name(), &message, "");
            }
            Err(error) => console.error(Some(manuscript.name()), &error),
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
        report: &Report,
        manuscript: &Manuscript,
        args: &Args,
    ) -> Result<PathBuf> {
        let source = manuscript.identity().ok_or_else(|| {
            Error::new(ErrorKind::Refused, "a stream cannot be annotated", "name its file")
        })?;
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
        let (path, document) = (self.path.join(&name), Disk::new().open(source)?);
        if let Some(bytes) = report.annotate(manuscript, &document, &settings::writing(args))? {
            let access = Access::of(source).map_err(|error| Error::io("read", source, &error))?;
            atomic::save_as(&path, &bytes, Owner::Like(&access))?;
            self.copies.insert(&name, &bytes);
            self.written.insert(name);
        }
        Ok(path)
    }

    /// Chapters in different folders can have one name, and a reviewer may have worked in a copy.
    fn is_free(&self, name: &str) -> bool {
        let path = self.path.join(name);
        let is_own = || {
            manuscript::lock_of(&path).is_none()
                && fs::read(&path).is_ok_and(|bytes| self.copies.has(name, &bytes))
        };
        !self.written.contains(name)
            && path.symlink_metadata().map_or(true, |metadata| metadata.is_file() && is_own())
    }
}
