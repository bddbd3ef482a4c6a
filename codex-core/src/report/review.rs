//! The results for one book, side by side.

use std::io;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::book::{Book, BookBlock};
use crate::project::{Compared, Comparison};
use crate::terminal::write_json_line;
use crate::verify::{Report, Tested};

/// A book with the results of `--test`, of `--project`, or of both. They must be that book's.
#[derive(Debug, Clone, Copy)]
pub struct Review<'r> {
    pub(super) book: &'r Book,
    pub(super) tests: Option<&'r Report<'r>>,
    pub(super) comparison: Option<&'r Comparison<'r>>,
    #[cfg(feature = "report")]
    pub(super) refreshes: bool,
}

/// One block with its results.
pub(super) struct Entry<'r> {
    pub block: BookBlock<'r>,
    pub tested: Option<&'r Tested<'r>>,
    pub compared: Option<&'r Compared<'r>>,
}

impl<'r> Review<'r> {
    /// The book, with no results yet.
    pub fn new(book: &'r Book) -> Self {
        Self {
            book,
            tests: None,
            comparison: None,
            #[cfg(feature = "report")]
            refreshes: false,
        }
    }

    /// Adds the verdicts of a test.
    #[must_use]
    pub fn with_tests(self, tests: &'r Report<'r>) -> Self {
        Self { tests: Some(tests), ..self }
    }

    /// Adds how the blocks stand to a project.
    #[must_use]
    pub fn with_comparison(self, comparison: &'r Comparison<'r>) -> Self {
        Self { comparison: Some(comparison), ..self }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = Entry<'r>> {
        self.book.blocks().enumerate().map(|(at, block)| Entry {
            block,
            tested: self.tests.and_then(|tests| tests.results().get(at)),
            compared: self.comparison.and_then(|comparison| comparison.results().get(at)),
        })
    }

    /// One line of counts.
    pub fn summary(&self) -> String {
        match (self.tests, self.comparison) {
            (Some(tests), Some(comparison)) => {
                format!("{}; against the project, {}", tests.summary(), comparison.counts())
            }
            (Some(tests), None) => tests.summary(),
            (None, comparison) => comparison.map(Comparison::summary).unwrap_or_default(),
        }
    }

    /// Writes what `--json` prints: each block with its results, on a line of its own.
    ///
    /// # Errors
    /// If `output` fails.
    pub fn write_json(&self, mut output: impl io::Write) -> io::Result<()> {
        self.entries().try_for_each(|entry| write_json_line(&mut output, &entry))
    }
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.block.serialize_fields(&mut map)?;
        self.tested.iter().try_for_each(|tested| tested.serialize_fields(&mut map))?;
        self.compared.iter().try_for_each(|compared| compared.serialize_fields(&mut map))?;
        map.end()
    }
}
