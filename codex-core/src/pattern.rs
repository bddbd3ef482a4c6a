//! Regular expressions that are written as constants, each compiled when it is first needed.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use foldhash::HashMap;
use regex::{Regex, RegexBuilder};

/// `^` and `$` match at each line, and classes are ASCII, which compiles many times faster. The
/// empty pattern matches nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Pattern(pub &'static str);

pub(crate) const NEVER: Pattern = Pattern("");
pub(crate) const ALWAYS: Pattern = Pattern(r"\A");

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
        self.range(text).map(|range| &text[range])
    }

    /// Where that group is.
    pub fn range(self, text: &str) -> Option<std::ops::Range<usize>> {
        Some(self.regex()?.captures(text)?.iter().skip(1).flatten().next()?.range())
    }

    /// The line of the first match, from 1.
    pub fn line_in(self, text: &str) -> Option<usize> {
        Some(text[..self.regex()?.find(text)?.start()].matches('\n').count() + 1)
    }
}
