//! One block, as it stands to the project.

use std::ops::Range;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::pull::Proposal;
use super::standing::{Match, Standing};
use crate::finding::{Rule, serialize_gravest};
use crate::{Error, Language, book::BookBlock, code::Profile};

/// Where in the project a block is from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
pub struct Source<'c> {
    file: &'c str,
    start: usize,
    end: usize,
}

impl<'c> Source<'c> {
    /// The file's name, as the [`Sources`](super::Sources) have it.
    pub fn file(self) -> &'c str {
        self.file
    }

    /// The first line, from 1.
    pub fn start(self) -> usize {
        self.start
    }

    /// The last line.
    pub fn end(self) -> usize {
        self.end
    }
}

/// A block with its match. Its serialization is a line of `--project --json`.
#[derive(Debug, Clone)]
pub struct Compared<'b> {
    pub(super) block: BookBlock<'b>,
    pub(super) standing: Standing,
    /// What a pull would do, if it differs.
    pub(super) proposal: Option<Proposal>,
}

impl<'b> Compared<'b> {
    /// The block.
    pub fn block(&self) -> BookBlock<'b> {
        self.block
    }

    /// How it stands to the project.
    pub fn status(&self) -> Match {
        self.standing.status
    }

    /// Its lines in the project, unless it is absent or they are gone.
    pub fn source(&self) -> Option<Source<'_>> {
        let fit = self.standing.fit.as_ref()?;
        let lines = fit.lines();
        Some(Source {
            file: &fit.file,
            start: lines.start + 1,
            end: lines.end.max(lines.start + 1),
        })
    }

    /// Why its pin leads nowhere. It then counts as [`Match::Differs`].
    pub fn error(&self) -> Option<&Error> {
        self.standing.loss().filter(|_| self.standing.is_error)
    }

    /// Where to look in the manuscript: document, page, listing or heading, and the first line that differs.
    pub fn place(&self) -> String {
        self.block.place(self.first_lines().map(|(own, _)| own)).to_string()
    }

    /// What is the matter, in a few words.
    pub fn message(&self) -> String {
        let Some(source) = self.source() else {
            return self
                .standing
                .loss()
                .map_or("it is not in the project", Error::message)
                .to_owned();
        };
        let file = source.file;
        match self.status() {
            Match::Shortened => format!("it leaves out lines of {file}, and marks no elision"),
            Match::Known => format!("it differs from {file}, as accepted"),
            Match::Differs if self.standing.is_edited => {
                format!("it has been changed, and {file} has not")
            }
            Match::Differs => format!("it differs from {file}"),
            _ => format!("it is in {file}"),
        }
    }

    /// The rule that it breaks, whether or not that is ignored.
    pub(super) fn rule(&self) -> Option<Rule> {
        match self.status() {
            Match::Shortened => Some(Rule::SHORTENED),
            Match::Differs if self.standing.is_error => Some(Rule::BROKEN_PIN),
            Match::Differs if self.standing.fit.is_none() => Some(Rule::SOURCE_GONE),
            Match::Differs => Some(Rule::PROJECT_DIFFERS),
            _ => None,
        }
    }

    pub(super) fn is_ignored(&self) -> bool {
        self.rule().is_some_and(|rule| self.block.ignores(rule))
    }

    /// The language of its file, if the project has it word for word.
    pub(crate) fn language(&self) -> Option<Language> {
        let fit = self.standing.fit.as_ref().filter(|_| self.status() == Match::Same)?;
        Language::of_file(&fit.file)
            .filter(|language| !Profile::of_language(*language).has_bare_text)
    }

    /// Whether the project has it word for word, and has the partners of its brackets around it.
    pub(crate) fn is_cut_out(&self) -> bool {
        let Some(fit) = self.standing.fit.as_ref().filter(|_| self.status() == Match::Same) else {
            return false;
        };
        let is_paired = |tokens: Range<usize>| {
            let mut steps = tokens.map(|at| fit.source.bracket_step(at));
            steps.try_fold(0, |depth, step| Some(depth + step).filter(|depth| *depth >= 0))
                == Some(0)
        };
        !is_paired(fit.alignment.source.clone()) && is_paired(0..fit.source.tokens.len())
    }

    /// The first line that differs, in the block and in the file, from 1.
    pub(super) fn first_lines(&self) -> Option<(usize, usize)> {
        let (fit, drift) = (self.standing.fit.as_ref()?, &self.standing.drift);
        let hunk = drift.iter().find(|hunk| !hunk.is_left_out()).or(drift.first())?;
        let line = |text: &super::matching::Text, at: usize| {
            text.tokens.get(at).or(text.tokens.last()).map_or(0, |token| token.line) + 1
        };
        Some((line(&fit.book, hunk.book.start), line(&fit.source, hunk.source.start)))
    }

    pub(crate) fn serialize_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        map.serialize_entry("match", self.status().name())?;
        map.serialize_entry("source", &self.source())
    }
}

impl Serialize for Compared<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.block.serialize_fields(&mut map)?;
        self.serialize_fields(&mut map)?;
        let findings = Vec::from_iter(self.block.findings().into_iter().chain(self.finding("")));
        serialize_gravest(&findings, &mut map)?;
        map.end()
    }
}
