//! Tells what is within quotes, where the language is not known.

/// Follows the quotes of a text. Only a triple one is taken to span lines.
#[derive(Default)]
pub(super) struct Quotes {
    open: &'static str,
    /// In the line, the end of what has been dealt with.
    passed: usize,
}

impl Quotes {
    pub fn start_line(&mut self) {
        self.open = if self.open.len() == 3 { self.open } else { "" };
        self.passed = 0;
    }

    /// Whether the gap before the token at `start` is in a string.
    pub fn pass(&mut self, line: &str, start: usize) -> bool {
        let (was_open, rest) = (!self.open.is_empty(), &line[start..]);
        if start < self.passed || !rest.starts_with(['"', '\'', '`', '\\']) {
            return was_open;
        }
        if was_open && rest.starts_with('\\') {
            self.passed = start + 2;
        } else if was_open && rest.starts_with(self.open) {
            (self.passed, self.open) = (start + self.open.len(), "");
        } else if !was_open {
            let before = &line[..start];
            let word = before.len() - before.trim_end_matches(char::is_alphanumeric).len();
            let is_apostrophe =
                || word > 1 || before.ends_with(['&', '<']) || !rest[1..].contains('\'');
            let opens =
                |quote: &&str| rest.starts_with(quote) && (*quote != "'" || !is_apostrophe());
            self.open =
                ["\"\"\"", "'''", "\"", "'", "`"].into_iter().find(opens).unwrap_or_default();
            self.passed = start + self.open.len();
        }
        was_open
    }
}
