//! Replaces a manuscript, with every care that its author would take.

use std::fs;
use std::path::{Path, PathBuf};

use codex_core::Document;
use codex_core::sync::{Edit, write_back};

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::{atomic, inputs, modes::Chapter};

/// A manuscript's new bytes, verified but not yet saved.
pub struct Revision {
    given: PathBuf,
    /// With links followed, so that a link stays a link.
    path: PathBuf,
    old: Vec<u8>,
    new: Vec<u8>,
    file_names: Vec<String>,
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|error| Failure::io("read", path, &error))
}

fn check_closed(paths: [&Path; 2]) -> Result<()> {
    paths.into_iter().find_map(inputs::lock_file).map_or(Ok(()), |lock| {
        let message = format!(
            "the manuscript is open in a word processor, as its lock file {} shows",
            lock.display()
        );
        Err(Failure::new(message, "close it; if it is not open, delete the lock file"))
    })
}

fn changed_meanwhile() -> Failure {
    Failure::new("the manuscript changed while codex was running", "run it again")
}

impl Revision {
    pub fn prepare(chapter: &Chapter, edits: &[&Edit]) -> Result<Self> {
        let (given, extractor) = (chapter.input.path.clone(), &chapter.setup.extractor);
        let path = chapter.canonical.clone().unwrap_or_else(|| given.clone());
        check_closed([&given, &path])?;
        let old = read(&path)?;
        let document = Document::from_bytes(&old)?;
        let now = extractor.extract(&document)?;
        if !now.blocks().iter().map(|block| block.code()).eq(chapter
            .extraction
            .blocks()
            .iter()
            .map(|block| block.code()))
        {
            return Err(changed_meanwhile());
        }
        let new = write_back(&document, extractor, edits.iter().copied())?;
        Ok(Self {
            given,
            path,
            old,
            new,
            file_names: edits.iter().map(|edit| edit.block().file_name().to_owned()).collect(),
        })
    }

    pub fn save(self, console: &mut Console) -> Result<()> {
        self.replace().map_err(|failure| failure.within(self.given.display()))?;
        self.file_names.iter().for_each(|name| {
            console.tell(&format!("wrote {name} back into {}", self.given.display()))
        });
        Ok(())
    }

    fn replace(&self) -> Result<()> {
        let metadata =
            fs::metadata(&self.path).map_err(|error| Failure::io("read", &self.path, &error))?;
        let mut backup = self.path.clone().into_os_string();
        backup.push(".bak");
        atomic::remove_leftovers(atomic::directory_of(&self.path));
        atomic::replace_durably(backup.as_ref(), &self.old, Some(&metadata))?;
        check_closed([&self.given, &self.path])?;
        if read(&self.path)? != self.old {
            return Err(changed_meanwhile());
        }
        atomic::replace_durably(&self.path, &self.new, Some(&metadata))
    }
}
