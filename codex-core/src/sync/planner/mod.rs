//! The three-way decision between block, file and record.

mod verdict;

use foldhash::{HashMap, HashSet};

use super::code_file::{CodeFile, Header};
use super::identity::{Current, Identities};
use super::record::{Entry, Record};
use super::{Edit, FileWrite, Plan, Problem};
use crate::{Extraction, digest::digest};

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
    prefer: Option<Prefer>,
    write_back: bool,
}

/// What becomes of one file.
enum Verdict {
    Keep,
    Write,
    /// Its code goes into the block at this index.
    WriteBack(usize),
    /// What has happened to the file, and the remedy.
    Conflict(String, &'static str),
}

impl<'e> Planner<'e> {
    /// A planner that starts from what the last run recorded.
    pub fn new(record: Record) -> Self {
        Self { record, documents: Vec::new(), prefer: None, write_back: true }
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
        let orphans = self
            .record
            .files
            .iter()
            .filter(|(name, entry)| is_covered(entry) && !claimed.contains(name.as_str()));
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

    fn carry_out<'r>(
        &self,
        cases: &[Case<'r>],
        current: &[Current],
        identities: &Identities<'r>,
    ) -> Plan {
        let mut plan = Plan { record: self.record.clone(), ..Plan::default() };
        let incoming: HashMap<usize, &str> = cases
            .iter()
            .filter_map(|case| Some((case.target()?, case.file.as_ref()?.code.as_str())))
            .collect();
        for case in cases {
            let (name, own) = (case.name.to_owned(), case.index.map(|index| &current[index]));
            let document = own
                .map(|own| &own.entry)
                .or(case.old)
                .map(|entry| entry.document.clone())
                .unwrap_or_default();
            let problem = |what: &str, hint| Problem {
                document: document.clone(),
                file_name: name.clone(),
                message: format!("{name} {what}"),
                hint,
            };
            if let Verdict::Conflict(what, hint) = &case.verdict {
                plan.conflicts.push(problem(what, hint));
                if let (Some(old), Some(kept)) = (case.old, plan.record.files.get_mut(&name)) {
                    // The other entries move on, so this one must remember that they once disagreed.
                    let origin = identities.origin(&name, old);
                    kept.stale |= !case.index.is_some_and(|own| {
                        origin == Some(own)
                            || (origin.is_none()
                                && current[own].entry.code != old.code
                                && identities.is_successor(own, &name, old))
                    });
                }
                continue;
            }
            let Some((index, own)) = case.index.zip(own) else {
                // The file is left. Its entry stays, so that a later block can take its name.
                match (&case.file, plan.record.files.get_mut(&name)) {
                    (Some(file), Some(kept)) => {
                        (kept.stale, kept.code) = (true, digest([file.code.as_str()]))
                    }
                    _ => drop(plan.record.files.remove(&name)),
                }
                continue;
            };
            let (code, mut entry) =
                (incoming.get(&index).copied().unwrap_or(own.block.code()), own.entry.clone());
            if code != own.block.code() {
                plan.edits.push((document.clone(), Edit::new(own.block, code)));
                entry.code = digest([code]);
            }
            match case.file.as_ref().filter(|file| file.code == code).map(|file| file.header) {
                Some(Header::Current) => {}
                Some(Header::Edited) if !matches!(case.verdict, Verdict::Write) => {
                    plan.warnings.push(problem(
                        "has an edited header, which does not go into the manuscript",
                        "edit the caption there, and delete the file to get it afresh",
                    ));
                    entry.header = case.old.map_or(entry.header, |old| old.header.clone());
                }
                _ => plan.writes.push(FileWrite {
                    file_name: name.clone(),
                    contents: [own.block.header(), code].concat(),
                }),
            }
            plan.record.files.insert(name, entry);
        }
        plan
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
        if let Verdict::WriteBack(index) = self.verdict { Some(index) } else { None }
    }
}
