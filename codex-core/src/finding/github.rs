//! A finding for GitHub Actions.

use super::{Finding, Severity};
use crate::inert;

/// How many lines of the book an annotation quotes.
const MOST_LINES: usize = 12;
/// GitHub drops a step's summary of more than 1 MiB.
const MOST_SUMMARY_BYTES: usize = 900_000;

impl Finding {
    /// The workflow command that shows it as an annotation: of its line in the project if it has one,
    /// and else of its document. `from_root` gives a path as it is from the repository's root.
    pub fn github_command(&self, from_root: impl Fn(&str) -> String) -> String {
        let data = |text: &str| inert(text).replace('%', "%25");
        let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
        let source = self.excerpt.as_ref().and_then(|excerpt| excerpt.source.as_ref());
        let (file, line) =
            source.map_or((&self.place.document, None), |(file, line)| (file, *line));
        let line = line.map(|line| format!(",line={line}")).unwrap_or_default();
        let lead = if source.is_some() { "the book has: " } else { "" };
        let quoted = self.marked_lines(|row| &row.book).take(MOST_LINES);
        let quoted: String =
            quoted.map(|line| format!("%0A{lead}{}", data(line.text.trim()))).collect();
        let command = if self.severity == Severity::Note { "notice" } else { self.severity.name() };
        let (file, title) = (property(&from_root(file)), property(&self.place.to_string()));
        format!(
            "::{command} file={file}{line},title={title}::{} [{}]{quoted}",
            data(&self.message),
            self.rule
        )
    }
}

/// A table of all findings in Markdown, the gravest first, for the summary of a step. GitHub shows
/// only ten annotations of each kind.
pub fn github_summary(findings: &[Finding]) -> String {
    // A character reference is text even where the character would be markup, a link or a mention.
    let cell =
        |text: &str| -> String {
            let is_plain = |sign: char| !sign.is_ascii_punctuation() || ",-/".contains(sign);
            inert(text)
                .chars()
                .map(|sign| {
                    if is_plain(sign) {
                        sign.to_string()
                    } else {
                        format!("&#{};", u32::from(sign))
                    }
                })
                .collect()
        };
    let mut sorted = Vec::from_iter(findings);
    sorted.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
    let mut table = "\n| Severity | Rule | Place | Finding |\n|---|---|---|---|\n".to_owned();
    for (count, Finding { severity, rule, place, message, .. }) in sorted.into_iter().enumerate() {
        if table.len() > MOST_SUMMARY_BYTES {
            return format!("{table}\nThe log has {} more.\n", findings.len() - count);
        }
        table += &format!(
            "| {} | {rule} | {} | {} |\n",
            severity.name(),
            cell(&place.to_string()),
            cell(message)
        );
    }
    table
}
