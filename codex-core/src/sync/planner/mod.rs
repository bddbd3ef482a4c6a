//! The three-way decision between block, file and record.

mod outcome;
mod verdict;

use foldhash::{HashMap, HashSet};

use super::Plan;
use super::code_file::CodeFile;
use super::identity::{Current, Identities};
use super::record::{Entry, Record};
use crate::Extraction;

/// Which side wins a conflict.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Prefer {
    /// The manuscript's code replaces the file's.
    Document,
    /// The file's code replaces the manuscript's, unless it is unclear which block it belongs to.
    Files,
}

/// Compares the blocks of one or more documents with their files. See the [module](super).
#[derive(Debug, Clone)]
pub struct Planner<'e> {
    record: Record,
    documents: Vec<(String, Option<&'e Extraction>)>,
    /// The documents of the record that are not in this run, and whether each still exists.
    absent: HashMap<String, bool>,
    prefer: Option<Prefer>,
    write_back: bool,
    merge: bool,
    prune: bool,
}

/// What becomes of one file.
enum Verdict {
    Keep,
    Write,
    /// Its code goes into the block at this index.
    WriteBack(usize),
    /// This code, which has both its changes and its block's, goes into both.
    Merge(usize, String),
    /// What has happened to the file, and the remedy.
    Conflict(String, &'static str),
}

impl<'e> Planner<'e> {
    /// A planner that starts from what the last run recorded.
    pub fn new(record: Record) -> Self {
        Self {
            record,
            documents: Vec::new(),
            absent: HashMap::default(),
            prefer: None,
            write_back: true,
            merge: false,
            prune: false,
        }
    }

    /// Adds a document. `name` is stored in the record: use its path from the output directory.
    /// All extractions must have been named by one [`Namer`](crate::Namer).
    #[must_use]
    pub fn with_document(mut self, name: impl Into<String>, extraction: &'e Extraction) -> Self {
        self.documents.push((name.into(), Some(extraction)));
        self
    }

    /// Adds a document that is part of the run but failed, so that its files go into no other.
    #[must_use]
    pub fn with_failed_document(mut self, name: impl Into<String>) -> Self {
        self.documents.push((name.into(), None));
        self
    }

    /// Tells of a document that is in the record, but not in this run. If it `exists`, no other
    /// takes over its files. If not, they are left over.
    #[must_use]
    pub fn with_absent_document(mut self, name: impl Into<String>, exists: bool) -> Self {
        self.absent.insert(name.into(), exists);
        self
    }

    /// Joins a block's changes and its file's, where they are to different lines.
    #[must_use]
    pub fn with_merge(self, merge: bool) -> Self {
        Self { merge, ..self }
    }

    /// Has the files deleted whose block is gone, and that no one has edited.
    #[must_use]
    pub fn with_prune(self, prune: bool) -> Self {
        Self { prune, ..self }
    }

    /// Settles conflicts for one side.
    #[must_use]
    pub fn with_prefer(self, prefer: Prefer) -> Self {
        Self { prefer: Some(prefer), ..self }
    }

    /// With `false`, no document is to be edited, and an edited file is a conflict.
    #[must_use]
    pub fn with_write_back(self, write_back: bool) -> Self {
        Self { write_back, ..self }
    }

    /// Decides. `read` gives the bytes of a file in the output directory, or `None` if it is
    /// missing. It is also asked for names from the record, which are no safer than that is.
    ///
    /// # Errors
    /// Only what `read` returns.
    pub fn plan<E>(
        &self,
        mut read: impl FnMut(&str) -> Result<Option<Vec<u8>>, E>,
    ) -> Result<Plan, E> {
        let extracted: HashMap<&str, &Extraction> = self
            .documents
            .iter()
            .filter_map(|(name, extraction)| Some((name.as_str(), (*extraction)?)))
            .collect();
        let blocks = self.documents.iter().flat_map(|(name, extraction)| {
            extraction
                .iter()
                .flat_map(|extraction| extraction.blocks())
                .map(move |block| (name, block))
        });
        let current: Vec<_> =
            blocks.map(|(name, block)| Current { block, entry: Entry::of(name, block) }).collect();
        let is_covered = |entry: &Entry| {
            extracted
                .get(entry.document.as_str())
                .is_some_and(|extraction| extraction.has_snippets || entry.kind != "snippet")
        };
        let identities = Identities::new(
            &current,
            self.documents.iter().map(|(name, _)| name.as_str()).collect(),
            &self.record,
            is_covered,
        );

        let claimed: HashSet<_> = current.iter().map(|current| current.block.file_name()).collect();
        let orphans = self.record.files.iter().filter(|(name, entry)| {
            (is_covered(entry) || self.is_gone(entry)) && !claimed.contains(name.as_str())
        });
        let names = current
            .iter()
            .map(|current| current.block.file_name())
            .chain(orphans.map(|(name, _)| name.as_str()));
        let mut cases = Vec::new();
        for (index, name) in names.enumerate() {
            let (old, block) =
                (self.record.files.get(name), current.get(index).map(|current| current.block));
            let recorded = old.map(|old| old.header.as_str());
            let (header, code) = block
                .map_or((recorded.unwrap_or_default(), ""), |block| (block.header(), block.code()));
            let file = read(name)?.map(|bytes| CodeFile::read(&bytes, header, recorded, code));
            let mut case =
                Case { name, index: block.map(|_| index), old, file, verdict: Verdict::Write };
            case.verdict = self.judge(&case, &current, &identities);
            cases.push(case);
        }
        verdict::keep_edits_apart(&mut cases);
        Ok(self.carry_out(&cases, &current, &identities))
    }

    fn is_gone(&self, entry: &Entry) -> bool {
        self.absent.get(&entry.document) == Some(&false)
    }

    /// Whether an entry belongs to a document that exists, and whose blocks are not known.
    fn is_anothers(&self, entry: &Entry) -> bool {
        let has_failed = |(name, extraction): &(String, Option<_>)| {
            extraction.is_none() && *name == entry.document
        };
        !entry.stale
            && (self.absent.get(&entry.document) == Some(&true)
                || self.documents.iter().any(has_failed))
    }
}

/// One file name, with what is known of it.
struct Case<'r> {
    name: &'r str,
    /// Of the block that has the name now, which is also the index of the case.
    index: Option<usize>,
    old: Option<&'r Entry>,
    file: Option<CodeFile>,
    verdict: Verdict,
}

impl Case<'_> {
    fn target(&self) -> Option<usize> {
        if let Verdict::WriteBack(index) | Verdict::Merge(index, _) = self.verdict {
            Some(index)
        } else {
            None
        }
    }

    /// The code that goes into its target.
    fn incoming(&self) -> Option<&str> {
        match &self.verdict {
            Verdict::Merge(_, code) => Some(code),
            _ => Some(&self.file.as_ref()?.code),
        }
    }
}
