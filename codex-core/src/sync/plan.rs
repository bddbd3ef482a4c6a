//! What a sync is to do.

use std::fmt;

use super::Record;
use crate::Block;

/// What a [`Planner`](super::Planner) has decided. Nothing has been changed yet.
#[derive(Debug, Clone, Default)]
pub struct Plan {
    pub(super) conflicts: Vec<Problem>,
    pub(super) warnings: Vec<Problem>,
    pub(super) leftovers: Vec<Problem>,
    pub(super) deletions: Vec<String>,
    pub(super) writes: Vec<FileWrite>,
    pub(super) edits: Vec<(String, Edit)>,
    pub(crate) record: Record,
}

impl Plan {
    /// The files that cannot be brought into step without losing something. The rest of the plan
    /// leaves them, and their blocks, as they are.
    pub fn conflicts(&self) -> &[Problem] {
        &self.conflicts
    }

    /// What the author should know, such as an edit to a header, which goes nowhere.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// The files whose block is gone, and that are left where they are.
    pub fn leftovers(&self) -> &[Problem] {
        &self.leftovers
    }

    /// The names of the files to delete. There are none without [pruning](super::Planner::with_prune).
    pub fn deletions(&self) -> &[String] {
        &self.deletions
    }

    /// The files to write.
    pub fn writes(&self) -> &[FileWrite] {
        &self.writes
    }

    /// The code to put into one document, with [`write_back`](super::write_back()).
    pub fn edits_of(&self, document: &str) -> impl Iterator<Item = &Edit> {
        self.edits.iter().filter(move |(name, _)| name == document).map(|(_, edit)| edit)
    }

    /// The record to keep once all that is done.
    pub fn record(&self) -> &Record {
        &self.record
    }
}

/// Something that is wrong between a file and its block. `Display` gives message and hint.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    pub(super) document: String,
    pub(super) file_name: String,
    pub(super) message: String,
    pub(super) hint: &'static str,
}

impl Problem {
    /// The document, by the name that the planner was given.
    pub fn document(&self) -> &str {
        &self.document
    }

    /// The file, relative to the output directory.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The cause, which names the file.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The remedy.
    pub fn hint(&self) -> &str {
        self.hint
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}; {}", self.message, self.hint)
    }
}

/// A file to create or replace.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileWrite {
    pub(super) file_name: String,
    pub(super) contents: String,
}

impl FileWrite {
    /// Its name, relative to the output directory.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// What it is to hold.
    pub fn contents(&self) -> &str {
        &self.contents
    }
}

/// What an edit changes, by its index in its document.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    Code(usize),
    /// The output of that block.
    Output(usize),
    /// A paragraph of prose.
    Passage(usize),
}

/// New code for one block. A fix can also be to output or to a paragraph of prose, which then stands as
/// a snippet whose name says what it is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    block: Block,
    code: String,
    pub(crate) target: Target,
}

impl Edit {
    /// Asks for `block` to read as `code`, whose lines end in LF and which has no header.
    /// A block that was found by its look takes no blank lines at its ends.
    pub fn new(block: &Block, code: impl Into<String>) -> Self {
        let mut code = code.into();
        if !code.ends_with('\n') {
            code.push('\n');
        }
        Self {
            code: block.fitted(&code).to_owned(),
            block: block.clone(),
            target: Target::Code(block.body().index),
        }
    }

    /// An edit to output or to prose. `name` is what messages call that.
    pub(crate) fn of_text(target: Target, name: String, old: String, new: String) -> Self {
        Self { block: Block::of_text(name, old), code: new, target }
    }

    pub(crate) fn is_to_code(&self) -> bool {
        matches!(self.target, Target::Code(_))
    }

    /// The block as it is now.
    pub fn block(&self) -> &Block {
        &self.block
    }

    /// The warning about the first line that the edit brings in and that is too wide, if a width is set.
    pub fn warning(&self) -> Option<crate::Warning> {
        self.block.check_width(&self.code).into_iter().next()
    }

    /// The code that it is to have.
    pub fn code(&self) -> &str {
        &self.code
    }
}
