//! The regular expressions of the recipes, each compiled when it is first needed.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use foldhash::HashMap;
use regex::{Regex, RegexBuilder};

/// `^` and `$` match at each line, and classes are ASCII, which compiles many times faster. The
/// empty pattern matches nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Pattern(pub &'static str);

pub(super) const NEVER: Pattern = Pattern("");
pub(super) const ALWAYS: Pattern = Pattern(r"\A");

impl Pattern {
    pub fn regex(self) -> Option<Arc<Regex>> {
        type Compiled = HashMap<&'static str, Option<Arc<Regex>>>;
        static COMPILED: LazyLock<Mutex<Compiled>> = LazyLock::new(Mutex::default);
        let compile = || {
            let ascii = self
                .0
                .replace(r"\b", r"(?-u:\b)")
                .replace(r"\w", "[0-9A-Za-z_]")
                .replace(r"\d", "[0-9]");
            let regex = RegexBuilder::new(&ascii).multi_line(true).build();
            debug_assert!(regex.is_ok(), "{regex:?}");
            regex.ok().filter(|_| self != NEVER).map(Arc::new)
        };
        COMPILED
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(self.0)
            .or_insert_with(compile)
            .clone()
    }

    pub fn matches(self, text: &str) -> bool {
        self.regex().is_some_and(|regex| regex.is_match(text))
    }

    /// The first group that took part in the first match.
    pub fn capture(self, text: &str) -> Option<&str> {
        Some(self.regex()?.captures(text)?.iter().skip(1).flatten().next()?.as_str())
    }

    /// The line of the first match, from 1.
    pub fn line_in(self, text: &str) -> Option<usize> {
        Some(text[..self.regex()?.find(text)?.start()].matches('\n').count() + 1)
    }

    /// `text` with what matches blanked out, byte for byte. A literal leaves a `0` behind.
    pub fn blank(self, text: &str) -> String {
        let Some(regex) = self.regex() else { return text.to_owned() };
        let blanked = |found: &regex::Captures| {
            let is_literal = !found[0].starts_with(['/', '#']);
            let blank = |(index, byte)| match byte {
                b'\n' => '\n',
                _ if index == 0 && is_literal => '0',
                _ => ' ',
            };
            found[0].bytes().enumerate().map(blank).collect::<String>()
        };
        regex.replace_all(text, blanked).into_owned()
    }
}

pub(super) use crate::code::words;
