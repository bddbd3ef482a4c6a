//! What a test has found.

use std::ops::Range;

use super::{Report, Tested, Verdict, diagnostic::Diagnostic};
use crate::book::{BookBlock, Manuscript};
use crate::code::{Code, Profile, typed};
use crate::finding::{Excerpt, Finding, Fix, Line, Row, Rule, Severity};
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

    /// Whether it has been read as code, and all its typographic characters are in comments.
    fn has_plain_code(&self) -> bool {
        let block = self.block.block();
        let is_plain = || {
            let code = Code::new(block.code(), Profile::of(block.language()));
            code.tokens.iter().all(|token| {
                code.text_of(*token).chars().all(|character| typed(character).is_none())
            })
        };
        self.verdict() != Verdict::Skipped && !block.code().is_ascii() && is_plain()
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

/// The finding that shows a block's line with what is wrong there.
pub(super) fn finding_of(
    own: BookBlock,
    rule: Rule,
    severity: Severity,
    reason: &Diagnostic,
) -> Finding {
    let block = own.block();
    let first = block.code().lines().position(|line| !line.trim().is_empty()).unwrap_or(0) + 1;
    let number = reason.line.unwrap_or(first);
    let text = block.line(number).unwrap_or_default();
    let line =
        Line { number, text: text.to_owned(), marks: Vec::from([marked(text, reason.column)]) };
    let help = if reason.message.ends_with("in time") { "--timeout gives it longer" } else { "" };
    // A compiler's own number for the error leads to its explanation.
    let code = Some(&reason.code).filter(|code| code.starts_with('E')).cloned();
    let elsewhere = reason.elsewhere.as_ref().map(|file| format!("the error is in {file}"));
    let details = [Some(elsewhere.unwrap_or_else(|| reason.detail.clone())), code];
    let details: Vec<_> =
        details.into_iter().flatten().filter(|detail| !detail.is_empty()).collect();
    // Completing a block can move its text, and then the place of an edit is lost.
    let fits = |fix: &Fix| {
        let text = if fix.is_in_output { block.output().unwrap_or_default() } else { block.code() };
        fix.edits.iter().all(|edit| edit.range_in(text).is_some())
    };
    Finding {
        severity,
        detail: details.join("; "),
        subject: text.to_owned(),
        fix: reason.fix.clone().filter(fits),
        excerpt: Some(Excerpt { rows: vec![Row { book: Some(line), source: None }], source: None }),
        ..Finding::new(rule, own.place(reason.line), &reason.message, help)
    }
}

/// The word or the sign at a column, or else all of the line.
fn marked(line: &str, column: Option<usize>) -> Range<usize> {
    let Some(column) = column else { return line.len() - line.trim_start().len()..line.len() };
    let Some((start, first)) = line.char_indices().nth(column.saturating_sub(1)) else {
        return line.len()..line.len();
    };
    if let Some(length) = line[start + first.len_utf8()..].find('"').filter(|_| first == '"') {
        return start..start + length + 2;
    }
    let rest = line[start..].trim_start_matches(|sign: char| sign.is_alphanumeric() || sign == '_');
    start..(line.len() - rest.len()).max(start + first.len_utf8())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_marks_its_word_string_or_sign() {
        let line = "  größe = f(\"a b\");";
        for (column, text) in [
            (Some(3), "größe"),
            (Some(9), "="),
            (Some(13), "\"a b\""),
            (Some(99), ""),
            (None, line.trim()),
        ] {
            assert_eq!(&line[marked(line, column)], text);
        }
    }
}
