//! What reading a book has found.

use std::ops::Range;

use super::{BookBlock, Manuscript};
use crate::extract::Passage;
use crate::finding::{Finding, Place, Rule, Severity};
use crate::{Block, Warning, suits_windows};

impl Manuscript {
    /// Its error, its warnings and its notes, without those of the rules that are ignored.
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        let of_blocks = self.book_blocks().flat_map(BookBlock::findings);
        self.own_findings().into_iter().chain(of_blocks)
    }

    /// Those that are about none of its blocks.
    pub(crate) fn own_findings(&self) -> Vec<Finding> {
        let guess =
            self.said_choice.as_ref().map(|choice| self.finding(Rule::GUESSED_STYLES, choice, ""));
        let is_its_own =
            |warning: &&Warning| warning.block.and_then(|index| self.block_at(index)).is_none();
        let warnings =
            self.warnings().filter(is_its_own).map(|warning| (warning, Severity::Warning));
        let warnings = warnings.chain(self.notes().iter().map(|note| (note, Severity::Note))).map(
            |(warning, most)| {
                // A block that is skipped has a place, but no file.
                let mut finding = warning
                    .finding(Place { block: warning.block, ..Place::of_document(self.name()) });
                warning
                    .place()
                    .iter()
                    .for_each(|place| finding.message.insert_str(0, &format!("{place}: ")));
                self.unless_ignored(Finding { severity: finding.severity.min(most), ..finding })
            },
        );
        let error = self.error().map(|error| Finding::of_error(self.name(), error));
        guess.into_iter().chain(warnings).flatten().chain(error).collect()
    }

    /// A finding about the whole document, unless its rule is ignored.
    pub(crate) fn finding(&self, rule: Rule, message: &str, help: &str) -> Option<Finding> {
        self.unless_ignored(Finding::new(rule, Place::of_document(self.name()), message, help))
    }

    /// A finding about some bytes of a paragraph of prose, unless its rule is ignored.
    pub(crate) fn finding_in(
        &self,
        passage: &Passage,
        words: Range<usize>,
        rule: Rule,
        message: &str,
    ) -> Option<Finding> {
        let place = Place {
            passage: Some(passage.index),
            page: passage.page,
            heading: passage.heading.as_deref().map(str::to_owned),
            ..Place::of_document(self.name())
        };
        let detail = format!("the text has \"{}\"", passage.around(words));
        self.unless_ignored(Finding { detail, ..Finding::new(rule, place, message, "") })
    }

    pub(crate) fn unless_ignored(&self, finding: Finding) -> Option<Finding> {
        (!self.ignores(finding.rule)).then_some(finding)
    }

    pub(crate) fn ignores(&self, rule: Rule) -> bool {
        let configured = self.extractor().map_or(&[][..], |extractor| &extractor.config().ignore);
        rule.can_be_ignored() && (self.ignored.contains(&rule) || configured.contains(&rule))
    }

    /// The block with this index among all of the document's, unless it is skipped.
    pub(crate) fn block_at(&self, index: usize) -> Option<BookBlock<'_>> {
        let at = self.blocks().binary_search_by_key(&index, |block| block.body().index).ok()?;
        Some(self.book_block(&self.blocks()[at]))
    }
}

impl BookBlock<'_> {
    /// The page, the heading and the printed number are those of the line.
    pub(crate) fn place(self, line: Option<usize>) -> Place {
        let block = self.block();
        Place {
            document: self.manuscript().name().to_owned(),
            block: Some(block.body().index),
            passage: None,
            file: Some(block.file_name().to_owned()),
            number: block.as_listing().map(|listing| listing.number().to_owned()),
            page: block.page_of(line.unwrap_or(1)),
            heading: block.heading().map(str::to_owned),
            line,
            printed_line: line.and_then(|line| block.printed_line(line)),
        }
    }

    pub(crate) fn ignores(self, rule: Rule) -> bool {
        self.manuscript().ignores(rule)
            || (rule.can_be_ignored() && (self.block().ignores(rule) || !self.is_chosen()))
    }

    /// A finding about the block or one of its lines, unless its rule is ignored.
    pub(crate) fn finding(
        self,
        rule: Rule,
        line: Option<usize>,
        message: &str,
        help: &str,
    ) -> Option<Finding> {
        self.unless_ignored(Finding::new(rule, self.place(line), message, help))
    }

    pub(crate) fn finding_of(self, warning: &Warning) -> Option<Finding> {
        self.unless_ignored(warning.finding(self.place(warning.line())))
    }

    fn unless_ignored(self, finding: Finding) -> Option<Finding> {
        let text = finding.line().and_then(|line| self.block().line(line));
        let subject = text.unwrap_or(self.block().code()).to_owned();
        (!self.ignores(finding.rule)).then_some(Finding { subject, ..finding })
    }

    /// What extraction has found in it.
    pub(crate) fn findings(self) -> Vec<Finding> {
        let all = self
            .manuscript()
            .extraction
            .as_ref()
            .map_or(&[][..], |extraction| extraction.warnings());
        let index = Some(self.block().body().index);
        let later = all[all.partition_point(|warning| warning.block < index)..].iter();
        let own = later
            .take_while(|warning| warning.block == index)
            .filter_map(|warning| self.finding_of(warning));
        own.chain(self.windows_name()).collect()
    }

    /// A user who has chosen such a prefix is not on Windows, and there it is an error anyway.
    fn windows_name(self) -> Option<Finding> {
        let name = Block::file_name(self.block());
        let is_chosen = || {
            self.manuscript()
                .own_prefixes()
                .iter()
                .any(|prefix| !suits_windows(&format!("{prefix}0")))
        };
        if cfg!(windows) || suits_windows(name) || is_chosen() {
            return None;
        }
        let message = format!("Windows cannot hold a file called {name}");
        self.finding(
            Rule::WINDOWS_NAME,
            None,
            &message,
            "choose another name, if the files are to go there",
        )
    }
}
