//! A finding for an editor, who has no terminal.

use super::Finding;

/// How many lines of the project a comment quotes.
const MOST_LINES: usize = 5;

impl Finding {
    /// Whether an editor can act on it. The others are about the run.
    pub(crate) fn is_for_editor(&self) -> bool {
        self.rule.remedy().is_some()
    }

    /// The text of a word-processor comment. It never starts with "codex:", which would steer the block.
    pub(crate) fn comment(&self) -> String {
        let severity = self.severity.name();
        let mut text =
            format!("{}{}: {}", severity[..1].to_uppercase(), &severity[1..], self.message);
        if !self.detail.is_empty() {
            text += &format!(" ({})", self.detail);
        }
        for line in self.marked_lines(|row| &row.source).take(MOST_LINES) {
            text += &format!(". Line {} there has: {}", line.number, line.text.trim());
        }
        format!("{text}. {} [{}]", self.rule.remedy().unwrap_or_default(), self.rule)
    }
}
