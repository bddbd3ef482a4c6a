//! Plans a whole book's sync.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::{Book, CodeFolder, Files, Manuscript, Revision};
use crate::finding::{Finding, Place, Rule, Severity};
use crate::sync::{Edit, Plan, Planner, Prefer, Problem, Record, WriteOptions};
use crate::{Block, Error, Extraction, Result, parallel};

/// How a book is to be brought into step with its files.
#[derive(Debug, Clone)]
pub struct SyncOptions {
    write_back: bool,
    prefer: Option<Prefer>,
    merge: bool,
    prune: bool,
    writing: WriteOptions,
}

impl Default for SyncOptions {
    fn default() -> Self {
        Self {
            write_back: true,
            prefer: None,
            merge: false,
            prune: false,
            writing: WriteOptions::new(),
        }
    }
}

impl SyncOptions {
    /// Those of a plain `--sync`.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`Planner::with_write_back`].
    #[must_use]
    pub fn with_write_back(self, write_back: bool) -> Self {
        Self { write_back, ..self }
    }

    /// As [`Planner::with_merge`].
    #[must_use]
    pub fn with_merge(self, merge: bool) -> Self {
        Self { merge, ..self }
    }

    /// As [`Planner::with_prune`].
    #[must_use]
    pub fn with_prune(self, prune: bool) -> Self {
        Self { prune, ..self }
    }

    /// Sets whether edits are tracked, under whose name and at what time.
    #[must_use]
    pub fn with_writing(self, writing: WriteOptions) -> Self {
        Self { writing, ..self }
    }

    /// As [`Planner::with_prefer`].
    #[must_use]
    pub fn with_prefer(self, prefer: Prefer) -> Self {
        Self { prefer: Some(prefer), ..self }
    }
}

/// All that a sync is to do. Nothing has been changed yet: unless there are conflicts, save the
/// revisions, then write and delete the plan's files, and then keep its record.
#[derive(Debug, Clone)]
pub struct SyncPlan<'b> {
    plan: Plan,
    revisions: Vec<Revision<'b>>,
    refusals: Vec<(&'b str, Error)>,
    chapters: Vec<Chapter<'b>>,
    /// The prose that the revisions leave behind.
    outdated: Vec<Finding>,
}

/// A manuscript that takes part.
#[derive(Debug, Clone)]
struct Chapter<'b> {
    /// Its name in the record.
    key: String,
    manuscript: &'b Manuscript,
    extraction: &'b Extraction,
}

impl<'b> SyncPlan<'b> {
    /// The conflicts, the files to write and the record to keep.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The manuscripts to replace. There are none while there is a conflict.
    pub fn revisions(&self) -> &[Revision<'b>] {
        &self.revisions
    }

    /// Why documents, each given by name, are left out whole. The others go on.
    pub fn refusals(&self) -> &[(&'b str, Error)] {
        &self.refusals
    }

    /// Each block that gets new code, with its document.
    pub fn edits(&self) -> impl Iterator<Item = (&'b Manuscript, &Edit)> {
        self.chapters.iter().flat_map(|chapter| {
            self.plan.edits_of(&chapter.key).map(|edit| (chapter.manuscript, edit))
        })
    }

    /// The refusals, the plan's problems, and what the edits are warned of.
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings: Vec<_> = self
            .refusals
            .iter()
            .map(|(document, error)| Finding::of_error(document, error))
            .collect();
        findings.extend(self.findings_of(Rule::EDITED_HEADER, self.plan.warnings()));
        findings.extend(self.findings_of(Rule::LEFTOVER_FILE, self.plan.leftovers()));
        findings.extend(self.findings_of(Rule::SYNC_CONFLICT, self.plan.conflicts()));
        findings.extend(self.revisions.iter().flat_map(Revision::findings));
        findings.into_iter().chain(self.outdated.iter().cloned()).collect()
    }

    /// For a plan that only writes files: a warning for each that has been edited, and so does not
    /// follow the code that `revisions` have given its block.
    pub fn findings_after(&self, revisions: &[Revision]) -> Vec<Finding> {
        let codes: HashSet<_> =
            revisions.iter().flat_map(Revision::edits).map(Edit::code).collect();
        let blocks = self.chapters.iter().flat_map(|chapter| chapter.extraction.blocks());
        let edited: HashSet<_> =
            blocks.filter(|block| codes.contains(block.code())).map(Block::file_name).collect();
        let conflicts = self.findings_of(Rule::SYNC_CONFLICT, self.plan.conflicts()).into_iter();
        let help = "join the two with --sync --merge";
        let own =
            conflicts.filter(|finding| finding.file().is_some_and(|file| edited.contains(file)));
        own.map(|finding| Finding { severity: Severity::Warning, help: help.to_owned(), ..finding })
            .collect()
    }

    fn findings_of(&self, rule: Rule, problems: &[Problem]) -> Vec<Finding> {
        let manuscripts = || {
            self.chapters.iter().filter(|_| !problems.is_empty()).map(|chapter| chapter.manuscript)
        };
        let blocks = manuscripts().flat_map(Manuscript::book_blocks);
        let blocks: HashMap<_, _> =
            blocks.map(|block| (block.block().file_name(), block)).collect();
        let finding = |problem: &Problem| {
            let (document, message, help) =
                (self.name_of(problem.document()), problem.message(), problem.hint());
            match blocks
                .get(problem.file_name())
                .filter(|block| block.manuscript().name() == document)
            {
                Some(block) => block.finding(rule, None, message, help),
                None if manuscripts().any(|manuscript| manuscript.ignores(rule)) => None,
                None => Some(Finding::new(rule, Place::of_document(document), message, help)),
            }
        };
        problems.iter().filter_map(finding).collect()
    }

    /// The [name](Manuscript::name) of the document that the plan and the record call `document`.
    pub fn name_of<'n>(&'n self, document: &'n str) -> &'n str {
        let found = self.chapters.iter().find(|chapter| chapter.key == document);
        found.map_or(document, |chapter| chapter.manuscript.name())
    }
}

fn check_writable(manuscript: &Manuscript) -> Result<()> {
    if manuscript.identity.is_none() {
        return Err(Error::invalid("--sync cannot write to a pipe", "name the manuscript's file"));
    }
    if manuscript.blocks().iter().any(|block| Path::new(block.file_name()).is_absolute()) {
        let message = "--sync keeps relative names only, and a prefix is absolute";
        return Err(Error::invalid(message, "give the directory with -o"));
    }
    Ok(())
}

impl Book {
    /// Decides what `--sync` would do, and makes its edits in memory. The book must have been
    /// opened [for a sync](super::Options::with_sync).
    ///
    /// # Errors
    /// If a file in `folder` cannot be read.
    pub fn plan_sync(
        &self,
        files: &impl Files,
        folder: &mut impl CodeFolder,
        record: &Record,
        options: &SyncOptions,
    ) -> Result<SyncPlan<'_>> {
        let mut sync = self.admitted(folder, options);
        // A manuscript that refuses an edit is left out whole, which changes the plan.
        loop {
            let planner = self.planner(&sync.chapters, folder, record, options);
            sync.plan =
                self.with_absent(planner, files, folder, record).plan(|name| folder.file(name))?;
            if !sync.plan.conflicts().is_empty() {
                sync.revisions.clear();
                return Ok(sync);
            }
            if sync.revise(files, &options.writing, self.threads) {
                break;
            }
        }
        sync.outdated = self.outdated_mentions(&sync.revisions, files);
        if options.write_back && !sync.chapters.is_empty() && !sync.plan.record.is_first_version {
            self.remember(&mut sync.plan.record, folder.location(), files);
        }
        Ok(sync)
    }

    /// Tells `planner` of the record's documents that are not in this book.
    fn with_absent<'b>(
        &self,
        planner: Planner<'b>,
        files: &impl Files,
        folder: &impl CodeFolder,
        record: &Record,
    ) -> Planner<'b> {
        let mut absent = record.documents();
        for manuscript in &self.manuscripts {
            absent.remove(manuscript.path_from(folder.location()).as_str());
        }
        absent.into_iter().fold(planner, |planner, document| {
            planner.with_absent_document(
                document,
                files.identity(&folder.location().join(document)).is_some(),
            )
        })
    }

    /// The documents whose files have somewhere to go, with no plan yet.
    fn admitted(&self, folder: &mut impl CodeFolder, options: &SyncOptions) -> SyncPlan<'_> {
        let (mut chapters, mut refusals) = (Vec::new(), Vec::new());
        for manuscript in &self.manuscripts {
            let Some(extraction) = &manuscript.extraction else {
                continue;
            };
            let checked = if options.write_back { check_writable(manuscript) } else { Ok(()) };
            match checked.and_then(|()| folder.admit(manuscript)) {
                Ok(()) => chapters.push(Chapter {
                    key: manuscript.path_from(folder.location()),
                    manuscript,
                    extraction,
                }),
                Err(error) => refusals.push((manuscript.name(), error)),
            }
        }
        SyncPlan {
            plan: Plan::default(),
            revisions: Vec::new(),
            refusals,
            chapters,
            outdated: Vec::new(),
        }
    }

    fn planner<'b>(
        &self,
        chapters: &[Chapter<'b>],
        folder: &impl CodeFolder,
        record: &Record,
        options: &SyncOptions,
    ) -> Planner<'b> {
        let mut planner = Planner::new(record.clone())
            .with_write_back(options.write_back)
            .with_merge(options.merge)
            .with_prune(options.prune);
        if let Some(prefer) = options.prefer {
            planner = planner.with_prefer(prefer);
        }
        let mut chapters = chapters.iter().peekable();
        for manuscript in &self.manuscripts {
            planner = match chapters.next_if(|chapter| std::ptr::eq(chapter.manuscript, manuscript))
            {
                Some(chapter) => planner.with_document(&chapter.key, chapter.extraction),
                None => planner.with_failed_document(manuscript.path_from(folder.location())),
            };
        }
        planner
    }
}

impl SyncPlan<'_> {
    /// Makes the plan's edits, and says whether no manuscript refused.
    fn revise(&mut self, files: &impl Files, options: &WriteOptions, threads: usize) -> bool {
        let (chapters, plan) = (std::mem::take(&mut self.chapters), &self.plan);
        let outcomes = parallel::map(&chapters, threads, |chapter| {
            let edits: Vec<_> = plan.edits_of(&chapter.key).cloned().collect();
            (!edits.is_empty())
                .then(|| Revision::new(chapter.manuscript, edits, files, options))
                .transpose()
        });
        let refused_before = self.refusals.len();
        self.revisions.clear();
        for (chapter, outcome) in chapters.into_iter().zip(outcomes) {
            match outcome {
                Ok(revision) => {
                    self.revisions.extend(revision);
                    self.chapters.push(chapter);
                }
                Err(errors) => self
                    .refusals
                    .extend(errors.into_iter().map(|error| (chapter.manuscript.name(), error))),
            }
        }
        self.refusals.len() == refused_before
    }
}
