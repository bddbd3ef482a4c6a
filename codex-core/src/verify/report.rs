//! The verdicts on a book.

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt, io};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::diagnostic::finding_of;
use super::known::{Failure, Known, fingerprint};
use super::verdict::{Judgement, Verdict};
use crate::book::{Book, BookBlock};
use crate::finding::{Finding, Rule, Severity, serialize_gravest};
use crate::{Error, ErrorKind, error::excerpt, terminal::write_json_line};

/// A block with its verdict. Its serialization is a line of `--test --json`.
#[derive(Debug, Clone)]
pub struct Tested<'b> {
    pub(super) block: BookBlock<'b>,
    pub(super) judgement: Judgement,
    /// The warnings that come from holding it against another block. They leave its verdict as it is.
    pub(super) doubts: Vec<Finding>,
}

impl<'b> Tested<'b> {
    /// `before` is the result of the block before it, and `known` are the fingerprints of the accepted failures.
    pub(super) fn new(
        block: BookBlock<'b>,
        mut judgement: Judgement,
        mut doubts: Vec<Finding>,
        before: Option<&Self>,
        known: &BTreeSet<&str>,
    ) -> Self {
        let printer = before
            .map(|before| &before.judgement.outputs)
            .filter(|outputs| outputs.is_in_next_block);
        if printer.is_some() && block.is_chosen() {
            judgement = Judgement::skipped("output");
        }
        let mismatches = judgement
            .outputs
            .doubt
            .iter()
            .chain(printer.and_then(|outputs| outputs.next_doubt.as_ref()));
        let mismatches = mismatches.filter(|_| !block.ignores(Rule::WRONG_OUTPUT));
        doubts.extend(
            mismatches
                .map(|reason| finding_of(block, Rule::WRONG_OUTPUT, Severity::Warning, reason)),
        );
        // What an earlier release took for an error can be a warning now.
        let is_found = judgement.verdict == Verdict::Failed || judgement.rule.is_some();
        if is_found && known.contains(fingerprint(block.block()).as_str()) {
            judgement.verdict = Verdict::Known;
        }
        Self { block, judgement, doubts }
    }

    /// The block.
    pub fn block(&self) -> BookBlock<'b> {
        self.block
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.judgement.verdict
    }

    /// The line of the block that the message is about, from 1.
    pub fn line(&self) -> Option<usize> {
        self.judgement.reason.line
    }

    /// Why it is not [`Verdict::Ok`].
    pub fn message(&self) -> Option<&str> {
        Some(self.judgement.reason.message.as_str()).filter(|message| !message.is_empty())
    }

    /// Where to look in the manuscript: document, page, listing or heading, and line.
    pub fn place(&self) -> String {
        self.block.place(self.line()).to_string()
    }

    pub(crate) fn serialize_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        map.serialize_entry("verdict", self.verdict().name())?;
        map.serialize_entry("line", &self.line())?;
        map.serialize_entry("message", &self.message())
    }
}

impl Serialize for Tested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.block.serialize_fields(&mut map)?;
        self.serialize_fields(&mut map)?;
        let settled = self.block.findings().into_iter().filter(|finding| !finding.awaits_test());
        serialize_gravest(&Vec::from_iter(self.findings().into_iter().chain(settled)), &mut map)?;
        map.end()
    }
}

/// The verdict on each block. As text it is each failure, drawn, and then the [summary](Self::summary).
#[derive(Debug, Clone)]
pub struct Report<'b> {
    pub(crate) book: &'b Book,
    pub(super) results: Vec<Tested<'b>>,
    /// Those that are about no block.
    pub(crate) own_findings: Vec<Finding>,
    pub(super) has_run: bool,
}

impl<'b> Report<'b> {
    /// One for each block, in the book's order.
    pub fn results(&self) -> &[Tested<'b>] {
        &self.results
    }

    fn chosen(&self) -> impl Iterator<Item = &Tested<'b>> {
        self.results.iter().filter(|tested| tested.block.is_chosen())
    }

    /// Those whose verdict is [`Verdict::Failed`].
    pub fn failures(&self) -> impl Iterator<Item = &Tested<'b>> {
        self.results.iter().filter(|tested| tested.verdict() == Verdict::Failed)
    }

    /// Whether any block was more than skipped.
    pub fn has_tested(&self) -> bool {
        self.results.iter().any(|tested| {
            tested.verdict() != Verdict::Skipped || tested.judgement.outputs.compared > 0
        })
    }

    /// Why the run is no success although nothing has failed: it has tested nothing.
    pub fn error(&self) -> Option<Error> {
        let (why, hint) = match self.results.len() {
            0 => {
                (", because no code was found".to_owned(), "see which styles hold it with --styles")
            }
            _ => (
                format!(": {}", self.summary()),
                "install the compiler, name the language with -l, or give a <test> command",
            ),
        };
        let is_untested = !self.has_tested() && self.book.errors().next().is_none();
        is_untested
            .then(|| Error::new(ErrorKind::NotFound, format_args!("nothing was tested{why}"), hint))
    }

    /// Whether every document could be read, something was tested, and nothing failed.
    pub fn passed(&self) -> bool {
        self.has_tested() && self.failures().next().is_none() && self.book.errors().next().is_none()
    }

    /// Makes today's failures known, as `--accept` does. Of those in `earlier`, the ones that this
    /// run could not judge are kept.
    pub fn accept(&mut self, earlier: &Known) -> Known {
        let read = self.book.manuscripts().iter().filter(|manuscript| manuscript.error().is_none());
        let places = &earlier.places;
        let documents: BTreeSet<_> = read.map(|manuscript| places.path_of(manuscript)).collect();
        let codes: BTreeSet<_> =
            self.results.iter().map(|tested| fingerprint(tested.block.block())).collect();
        let skipped = self.results.iter().filter(|tested| tested.verdict() == Verdict::Skipped);
        let skipped: BTreeSet<_> =
            skipped.map(|tested| fingerprint(tested.block.block())).collect();
        let mut known = earlier.clone();
        known.failures.retain(|failure| {
            let is_replaced = match &failure.path {
                Some(path) if !places.is_missing(path) => documents.contains(path),
                // Only its code can show that it is of a document that has been read.
                _ => codes.contains(&failure.code),
            };
            !is_replaced || skipped.contains(&failure.code)
        });
        for tested in self
            .results
            .iter_mut()
            .filter(|tested| matches!(tested.verdict(), Verdict::Failed | Verdict::Known))
        {
            let block = tested.block.block();
            let first_line =
                excerpt(block.code().trim_start().lines().next().unwrap_or_default()).to_string();
            known.failures.insert(Failure {
                document: tested.block.manuscript().short_name(),
                path: Some(places.path_of(tested.block.manuscript())),
                code: fingerprint(block),
                first_line,
            });
            tested.judgement.verdict = Verdict::Known;
        }
        known
    }

    /// One line of counts, with the reasons for what was skipped, and the packages that blocks lack.
    pub fn summary(&self) -> String {
        let mendable =
            self.own_findings.iter().cloned().chain(self.results.iter().flat_map(Tested::findings));
        let fixes = match mendable.filter(Finding::has_fix).count() {
            0 => String::new(),
            count => format!("; --fix would mend {count}"),
        };
        let with = |verdict| self.chosen().filter(move |tested| tested.verdict() == verdict);
        let mut reasons = BTreeMap::<_, usize>::new();
        with(Verdict::Skipped).for_each(|tested| {
            *reasons.entry(tested.message().unwrap_or_default()).or_default() += 1
        });
        let reasons: Vec<_> =
            reasons.iter().map(|(reason, count)| format!("{reason}: {count}")).collect();
        let counts =
            [Verdict::Ok, Verdict::Fragment, Verdict::Failed, Verdict::Known, Verdict::Skipped]
                .map(|verdict| (with(verdict).count(), verdict))
                .into_iter()
                .filter(|(count, verdict)| {
                    *count > 0 || matches!(verdict, Verdict::Ok | Verdict::Failed)
                });
        let plural = |count, is_noun| if is_noun && count != 1 { "s" } else { "" };
        let counts: Vec<_> = counts
            .map(|(count, verdict)| {
                format!("{count} {}{}", verdict.name(), plural(count, verdict == Verdict::Fragment))
            })
            .collect();
        let reasons =
            if reasons.is_empty() { String::new() } else { format!(" ({})", reasons.join(", ")) };
        format!(
            "{} block{}: {}{reasons}{}{}{fixes}",
            self.chosen().count(),
            plural(self.chosen().count(), true),
            counts.join(", "),
            self.outputs_in_words(),
            self.absences_in_words()
        )
    }

    fn outputs_in_words(&self) -> String {
        match self.results.iter().map(|tested| tested.judgement.outputs.compared).sum() {
            _ if !self.has_run => String::new(),
            1_usize => "; 1 output compared".to_owned(),
            count => format!("; {count} outputs compared"),
        }
    }

    /// Each package, with how many blocks it has kept from being tested.
    fn absences_in_words(&self) -> String {
        let mut counts = BTreeMap::<_, usize>::new();
        let absent = self.results.iter().filter_map(|tested| tested.judgement.absent.as_deref());
        absent.for_each(|package| *counts.entry(package).or_default() += 1);
        let counts = counts.iter().map(|(package, count)| format!("{}: {count}", excerpt(package)));
        match Vec::from_iter(counts).join(", ") {
            list if list.is_empty() => list,
            list => format!("; missing ({list})"),
        }
    }

    /// Writes what `--test --json` prints: each result on a line of its own.
    ///
    /// # Errors
    /// If `output` fails.
    pub fn write_json(&self, mut output: impl io::Write) -> io::Result<()> {
        self.chosen().try_for_each(|tested| write_json_line(&mut output, tested))
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut errors = self.book.errors().map(|(name, error)| Finding::of_error(name, error));
        errors.try_for_each(|error| writeln!(formatter, "{}\n", error.draw(false)))?;
        self.failures()
            .try_for_each(|tested| writeln!(formatter, "{}\n", tested.draw(false, None)))?;
        formatter.write_str(&self.summary())
    }
}
