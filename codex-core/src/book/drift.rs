//! Compares a book with its files, as `--check` does.

use std::collections::{BTreeMap, BTreeSet};
use std::path::is_separator;

use foldhash::HashSet;

use super::{Book, BookBlock, CodeFolder, Manuscript};
use crate::finding::{Finding, Rule};
use crate::{Block, Error, Extractor, sync::Record, sync::is_same_text};

/// How a book and its files have drifted apart.
#[derive(Debug, Clone, Default)]
pub struct Drift<'b> {
    checked: usize,
    differences: Vec<Difference<'b>>,
    strays: Vec<String>,
    errors: Vec<(&'b str, Error)>,
    stray_findings: Vec<Finding>,
}

/// A file that is missing, or is not as its block would write it.
#[derive(Debug, Clone)]
pub struct Difference<'b> {
    block: BookBlock<'b>,
    file: Option<Vec<u8>>,
    finding: Finding,
}

impl<'b> Drift<'b> {
    /// How many files were compared.
    pub fn checked(&self) -> usize {
        self.checked
    }

    /// The files that are missing or differ, line ends and a byte-order mark aside.
    pub fn differences(&self) -> &[Difference<'b>] {
        &self.differences
    }

    /// The files that look generated, but have no block.
    pub fn strays(&self) -> &[String] {
        &self.strays
    }

    /// What the folder refused or could not read, each with the name of its document.
    pub fn errors(&self) -> &[(&'b str, Error)] {
        &self.errors
    }

    /// The errors, the differences and the strays, as findings.
    pub fn findings(&self) -> Vec<Finding> {
        let errors = self.errors.iter().map(|(document, error)| Finding::of_error(document, error));
        let differences = self.differences.iter().map(|difference| &difference.finding);
        errors.chain(differences.chain(&self.stray_findings).cloned()).collect()
    }

    fn compare(&mut self, block: BookBlock<'b>, folder: &mut impl CodeFolder, record: &Record) {
        self.checked += 1;
        match folder.file(block.block().file_name()) {
            Ok(Some(file))
                if is_same_text(&file, &block.block().contents())
                    || record.has_accepted(block.block(), &file) => {}
            Ok(file) => {
                let name = folder.shown(block.block().file_name());
                let (message, help) = match file {
                    Some(_) => (
                        format!("{name} differs from its block"),
                        "extract it again, or put the file's code into the manuscript with --sync",
                    ),
                    None => (format!("{name} is missing"), "extract it"),
                };
                let finding = block.finding(Rule::FILE_DRIFT, None, &message, help);
                self.differences.extend(finding.map(|finding| Difference { block, file, finding }));
            }
            Err(error) => self.errors.push((block.manuscript().name(), error)),
        }
    }
}

impl<'b> Difference<'b> {
    /// The document.
    pub fn manuscript(&self) -> &'b Manuscript {
        self.block.manuscript()
    }

    /// The block.
    pub fn block(&self) -> &'b Block {
        self.block.block()
    }

    /// What the file holds, or `None` if it is missing.
    pub fn file(&self) -> Option<&[u8]> {
        self.file.as_deref()
    }
}

impl Book {
    /// Compares each block with its file in `folder`. A header may differ if a sync has seen and
    /// left it, which is all that the folder's `record` is needed for.
    pub fn drift(&self, folder: &mut impl CodeFolder, record: &Record) -> Drift<'_> {
        let mut drift = Drift::default();
        for manuscript in &self.manuscripts {
            match folder.admit(manuscript) {
                Ok(()) => {
                    manuscript.book_blocks().for_each(|block| drift.compare(block, folder, record))
                }
                Err(error) => drift.errors.push((manuscript.name(), error)),
            }
        }
        // The files of a document that failed would all look like strays.
        if drift.errors.is_empty() && self.errors().next().is_none() {
            drift.strays = self.strays(folder);
            let (message, help) = (
                "this file looks generated, but has no block",
                "delete it, or name its document too",
            );
            let finding =
                |name: &String| self.finding(Rule::STRAY_FILE, &folder.shown(name), message, help);
            drift.stray_findings = drift.strays.iter().filter_map(finding).collect();
        }
        drift
    }

    fn strays(&self, folder: &mut impl CodeFolder) -> Vec<String> {
        let mut by_directory = BTreeMap::<&str, Vec<&Extractor>>::new();
        for extractor in self.manuscripts.iter().filter_map(Manuscript::extractor) {
            for prefix in [extractor.config().prefix(), extractor.config().snippet_prefix()] {
                let directory = &prefix[..prefix.rfind(is_separator).map_or(0, |slash| slash + 1)];
                by_directory.entry(directory).or_default().push(extractor);
            }
        }
        let claimed: HashSet<_> = self.blocks().map(|block| block.block().file_name()).collect();
        let mut strays = BTreeSet::new();
        for (directory, extractors) in by_directory {
            for name in folder.names_in(directory).iter().map(|name| format!("{directory}{name}")) {
                if !claimed.contains(name.as_str())
                    && extractors.iter().any(|extractor| extractor.could_name(&name))
                {
                    strays.insert(name);
                }
            }
        }
        strays.into_iter().collect()
    }
}
