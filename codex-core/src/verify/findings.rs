//! What a test has found.

use super::{Report, Tested, Verdict, diagnostic::finding_of, rules::is_sentence};
use crate::book::Manuscript;
use crate::code::{Code, Kind, Profile, typed};
use crate::finding::{Finding, Rule, Severity};
use crate::pattern::Pattern;
use crate::sync::WriteOptions;
use crate::{Document, Result};

impl Tested<'_> {
    /// Its failure or doubt, and the warning of its block that [awaited the test](Finding::awaits_test), unless
    /// the two have one cause.
    pub fn findings(&self) -> Vec<Finding> {
        let is_settled =
            self.judgement.rule == Some(Rule::TYPOGRAPHIC_CHARACTER) || self.has_plain_code();
        let awaited = self
            .block
            .findings()
            .into_iter()
            .filter(|finding| finding.awaits_test() && !is_settled);
        let is_doubted = self.verdict() == Verdict::Fragment && self.judgement.rule.is_some();
        let failure = (self.verdict() == Verdict::Failed || is_doubted).then(|| self.failure());
        // A slip in an excerpt is also what makes it differ.
        let doubts = self
            .doubts
            .iter()
            .filter(|doubt| failure.as_ref().is_none_or(|failure| failure.line() != doubt.line()));
        let doubts: Vec<_> = doubts.cloned().collect();
        failure.into_iter().chain(doubts).chain(awaited).collect()
    }

    /// Whether its typographic characters are all where a writer means them: in comments, remarks and
    /// sentences, in the text of a string, or as dots that leave something out.
    fn has_plain_code(&self) -> bool {
        let block = self.block.block();
        let is_plain = || {
            let profile = block.language().map_or(Profile::of_file("", ""), Profile::of_language);
            let code = Code::new(block.code(), profile);
            let is_meant = |index: usize| match code.tokens[index].kind {
                Kind::Word => true,
                // A string can hold a command, or code with quotes of its own.
                Kind::String => !Pattern(r"[“”‘]|\W’| [–—]\w").matches(code.at(index)),
                _ => code.at(index) == "…",
            };
            (0..code.tokens.len()).all(|index| {
                code.at(index).chars().all(|sign| typed(sign).is_none())
                    || is_meant(index)
                    || code.is_in_remark(index)
                    || is_sentence(&code, code.tokens[index].line)
            })
        };
        !block.code().is_ascii() && is_plain()
    }

    fn failure(&self) -> Finding {
        let rule = self.judgement.rule.unwrap_or(Rule::COMPILER_ERROR);
        let severity =
            if self.verdict() == Verdict::Fragment { Severity::Warning } else { rule.severity() };
        finding_of(self.block, rule, severity, &self.judgement.reason)
    }

    /// Its message as [`Finding::draw`] gives it, with any `help`.
    pub fn draw(&self, has_colours: bool, help: Option<&str>) -> String {
        help.into_iter().fold(self.failure(), Finding::with_help).draw(has_colours)
    }

    /// Its message as [`Finding::github_command`] gives it.
    pub fn github_command(&self) -> String {
        self.failure().github_command(str::to_owned)
    }
}

impl Report<'_> {
    /// What is to be said of the commands and of the prose, and then the [findings](Tested::findings) of each block.
    pub fn findings(&self) -> Vec<Finding> {
        self.own_findings
            .iter()
            .cloned()
            .chain(self.results().iter().flat_map(Tested::findings))
            .collect()
    }

    /// As [`Review::annotate`](crate::report::Review::annotate), with only the failures.
    ///
    /// # Errors
    /// If the document has changed since it was tested, or would not read back with the same code.
    pub fn annotate(
        &self,
        manuscript: &Manuscript,
        document: &Document,
        options: &WriteOptions,
    ) -> Result<Option<Vec<u8>>> {
        let own =
            self.failures().filter(|tested| std::ptr::eq(tested.block.manuscript(), manuscript));
        manuscript.annotated(&Vec::from_iter(own.map(Tested::failure)), document, options)
    }
}
