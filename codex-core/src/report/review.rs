//! The results for one book, side by side.

use std::io;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::book::{Book, BookBlock, Manuscript};
use crate::finding::{Finding, Severity, serialize_gravest};
use crate::project::{Compared, Comparison};
use crate::sync::WriteOptions;
use crate::terminal::write_json_line;
use crate::verify::{Known, Report, Tested};
use crate::{Document, Error, Result};

/// A book with the results of `--test`, of `--project`, or of both.
#[derive(Debug, Clone, Copy)]
pub struct Review<'r> {
    pub(super) book: &'r Book,
    pub(super) tests: Option<&'r Report<'r>>,
    pub(super) comparison: Option<&'r Comparison<'r>>,
    pub(super) known: Option<&'r Known>,
    #[cfg(feature = "report")]
    pub(super) refreshes: bool,
}

/// One block with its results.
pub(super) struct Entry<'r> {
    pub block: BookBlock<'r>,
    pub tested: Option<&'r Tested<'r>>,
    pub compared: Option<&'r Compared<'r>>,
    pub findings: Vec<Finding>,
}

/// One document with its results.
pub(super) struct Chapter<'r> {
    pub manuscript: &'r Manuscript,
    /// Those that are about no block.
    pub findings: Vec<Finding>,
    pub entries: Vec<Entry<'r>>,
}

impl Chapter<'_> {
    fn all_findings(self) -> Vec<Finding> {
        self.findings
            .into_iter()
            .chain(self.entries.into_iter().flat_map(|entry| entry.findings))
            .collect()
    }
}

impl<'r> Review<'r> {
    /// The book, with no results yet.
    pub fn new(book: &'r Book) -> Self {
        Self {
            book,
            tests: None,
            comparison: None,
            known: None,
            #[cfg(feature = "report")]
            refreshes: false,
        }
    }

    /// Adds the verdicts of a test. Those of another book make all that follows fail.
    #[must_use]
    pub fn with_tests(self, tests: &'r Report<'r>) -> Self {
        Self { tests: Some(tests), ..self }
    }

    /// Adds how the blocks stand to a project. Those of another book make all that follows fail.
    #[must_use]
    pub fn with_comparison(self, comparison: &'r Comparison<'r>) -> Self {
        Self { comparison: Some(comparison), ..self }
    }

    /// Leaves out the warnings that have been accepted.
    #[must_use]
    pub fn with_known(self, known: &'r Known) -> Self {
        Self { known: Some(known), ..self }
    }

    /// A block's result is found by its place, so another book's would be shown at the wrong code.
    fn check_book(&self) -> Result<()> {
        let books = [self.tests.map(|tests| tests.book), self.comparison.map(Comparison::book)];
        let is_same = |other: &&Book| {
            let key = |block: BookBlock<'r>| (block.manuscript().name(), block.block());
            std::ptr::eq(*other, self.book)
                || other
                    .blocks()
                    .map(|block| (block.manuscript().name(), block.block()))
                    .eq(self.book.blocks().map(key))
        };
        match books.iter().flatten().all(is_same) {
            true => Ok(()),
            false => Err(Error::invalid(
                "the results are those of another book",
                "test and compare the book that is reviewed",
            )),
        }
    }

    fn news(&self, findings: impl IntoIterator<Item = Finding>) -> Vec<Finding> {
        findings
            .into_iter()
            .filter(|finding| !self.known.is_some_and(|known| known.has(finding)))
            .collect()
    }

    fn entry(&self, at: usize, block: BookBlock<'r>) -> Entry<'r> {
        let tested = self.tests.and_then(|tests| tests.results().get(at));
        let compared = self.comparison.and_then(|comparison| comparison.results().get(at));
        let folder = self.comparison.map_or("", |comparison| &comparison.folder);
        let own = block
            .findings()
            .into_iter()
            .filter(|finding| tested.is_none() || !finding.awaits_test());
        let results = tested
            .into_iter()
            .flat_map(Tested::findings)
            .chain(compared.and_then(|compared| compared.finding(folder)));
        Entry { block, tested, compared, findings: self.news(results.chain(own)) }
    }

    /// The results for each document that is `wanted`.
    pub(super) fn chapters(
        &self,
        wanted: impl Fn(&Manuscript) -> bool,
    ) -> Result<Vec<Chapter<'r>>> {
        self.check_book()?;
        let (mut chapters, mut start) = (Vec::new(), 0);
        for manuscript in self.book.manuscripts() {
            let blocks =
                manuscript.book_blocks().zip(start..).filter(|(block, _)| block.is_chosen());
            start += manuscript.blocks().len();
            chapters.extend(wanted(manuscript).then(|| Chapter {
                manuscript,
                findings:
                    self.news(
                        manuscript.own_findings().into_iter().chain(self.in_prose(manuscript)),
                    ),
                entries: blocks.map(|(block, at)| self.entry(at, block)).collect(),
            }));
        }
        Ok(chapters)
    }

    fn in_prose(&self, manuscript: &Manuscript) -> impl Iterator<Item = Finding> {
        let all = self.tests.into_iter().flat_map(|tests| &tests.own_findings);
        all.filter(|finding| {
            finding.place.passage.is_some() && finding.document() == manuscript.name()
        })
        .cloned()
    }

    /// Those that are about the project or the commands.
    fn own_findings(&self) -> Vec<Finding> {
        let of_tests = self.tests.into_iter().flat_map(|tests| &tests.own_findings);
        let of_tests = of_tests.filter(|finding| finding.place.passage.is_none()).cloned();
        self.news(of_tests.chain(self.comparison.into_iter().flat_map(Comparison::own_findings)))
    }

    /// All that reading, testing and comparing have found, with one finding for each cause.
    ///
    /// # Errors
    /// If it has the results of another book.
    pub fn findings(&self) -> Result<Vec<Finding>> {
        let of_documents = self.chapters(|_| true)?.into_iter().flat_map(Chapter::all_findings);
        Ok(self.own_findings().into_iter().chain(of_documents).collect())
    }

    /// `earlier` with today's warnings, as `--accept` stores them. Those of other documents are kept.
    ///
    /// # Errors
    /// If it has the results of another book.
    pub fn accept_warnings(&self, earlier: &Known) -> Result<Known> {
        let (all, mut known) = (Self { known: None, ..*self }, earlier.clone());
        for chapter in all.chapters(|manuscript| manuscript.error().is_none())? {
            known.accept_warnings(Some(chapter.manuscript), &chapter.all_findings());
        }
        known.accept_warnings(None, &all.own_findings());
        Ok(known)
    }

    /// The bytes of the document that `open` gives, from which `manuscript` was read, with each finding
    /// as a comment on its line. `None` if it has no error and no warning. `options` give the comments'
    /// author and time.
    ///
    /// # Errors
    /// If the document has changed since it was read, or would not read back with the same code.
    pub fn annotate(
        &self,
        manuscript: &Manuscript,
        open: impl FnOnce() -> Result<Document>,
        options: &WriteOptions,
    ) -> Result<Option<Vec<u8>>> {
        let chapters =
            self.chapters(|own| std::ptr::eq(own, manuscript) && own.error().is_none())?;
        let findings: Vec<_> = chapters
            .into_iter()
            .flat_map(Chapter::all_findings)
            .filter(Finding::is_for_editor)
            .collect();
        // That a chapter has no code gives an editor nothing to do.
        let is_work = |finding: &Finding| {
            finding.severity() > Severity::Note
                && (!manuscript.blocks().is_empty() || finding.place.passage.is_some())
        };
        match findings.iter().any(is_work) {
            true => manuscript.annotated(&findings, &open()?, options),
            false => Ok(None),
        }
    }

    /// One line of counts.
    pub fn summary(&self) -> String {
        match (self.check_book(), self.tests, self.comparison) {
            (Err(error), ..) => error.to_string(),
            (_, Some(tests), Some(comparison)) => {
                format!("{}; against the project, {}", tests.summary(), comparison.counts())
            }
            (_, Some(tests), None) => tests.summary(),
            (_, None, comparison) => comparison.map(Comparison::summary).unwrap_or_default(),
        }
    }

    /// Writes what `--json` prints: each block with its results, on a line of its own.
    ///
    /// # Errors
    /// If `output` fails, or it has the results of another book.
    pub fn write_json(&self, mut output: impl io::Write) -> io::Result<()> {
        self.check_book().map_err(io::Error::other)?;
        let mut blocks = self.book.blocks().enumerate().filter(|(_, block)| block.is_chosen());
        blocks.try_for_each(|(at, block)| write_json_line(&mut output, &self.entry(at, block)))
    }
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.block.serialize_fields(&mut map)?;
        self.tested.iter().try_for_each(|tested| tested.serialize_fields(&mut map))?;
        self.compared.iter().try_for_each(|compared| compared.serialize_fields(&mut map))?;
        serialize_gravest(&self.findings, &mut map)?;
        map.end()
    }
}
