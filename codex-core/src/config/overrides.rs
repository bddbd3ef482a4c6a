//! Lays one configuration over another.

use super::Config;

fn unless_empty<T: Clone>(over: &[T], under: Vec<T>) -> Vec<T> {
    if over.is_empty() { under } else { over.to_vec() }
}

impl Config {
    /// What `over` sets replaces what is set here, but strip patterns and ignored rules add up.
    pub(crate) fn overridden_by(mut self, over: &Self) -> Self {
        if let Some(language) = over.language() {
            self = self.with_language(language);
        } else if over.auto_language() {
            self = self.with_auto_language();
        }
        Self {
            caption: unless_empty(&over.caption, self.caption),
            code: unless_empty(&over.code, self.code),
            monospace: over.monospace || self.monospace,
            // Code styles that are named replace all that was worked out.
            detect: over.detect || (self.detect && over.code.is_empty()),
            label: unless_empty(&over.label, self.label),
            output: unless_empty(&over.output, self.output),
            test: unless_empty(&over.test, self.test),
            tag: unless_empty(&over.tag, self.tag),
            omit: unless_empty(&over.omit, self.omit),
            strip: [self.strip, over.strip.clone()].concat(),
            ignore: [self.ignore, over.ignore.clone()].concat(),
            language: self.language,
            prefix: over.prefix.clone().or(self.prefix),
            extension: over.extension.clone().or(self.extension),
            snippet_prefix: over.snippet_prefix.clone().or(self.snippet_prefix),
            snippet_extension: over.snippet_extension.clone().or(self.snippet_extension),
            layout: over.layout.clone().or(self.layout),
            comment_start: over.comment_start.clone().or(self.comment_start),
            comment_end: over.comment_end.clone().or(self.comment_end),
            file_tag: over.file_tag.clone().or(self.file_tag),

            doxygen: over.doxygen || self.doxygen,
        }
    }

    pub(crate) fn says_what_is_code(&self) -> bool {
        !self.code.is_empty() || self.monospace || self.detect
    }

    /// Whether the prefix of listings, and that of snippets, is set.
    pub(crate) fn sets_prefixes(&self) -> [bool; 2] {
        [self.prefix.is_some(), self.snippet_prefix.is_some()]
    }
}
