//! Finds the marks by which a book points at lines of its code.

use std::collections::BTreeSet;

use crate::code::is_circled;
use crate::paragraph::name_words;
use crate::{Config, OmitRule, Paragraph, Span};

const CIRCLED_PATTERN: &str = "^[①-⑳⓫-⓴❶-➓] ?|[ \t]*[①-⑳⓫-⓴❶-➓][ \t]*$";

/// What the paragraphs that look like code have shown.
#[derive(Debug, Clone, Default)]
pub(super) struct Callouts {
    styles: BTreeSet<String>,
    /// The character styles that are none for callouts. Holding one keeps its identity its own.
    plain_styles: foldhash::HashMap<usize, crate::Style>,
    /// The letters and digits that end a line after `#`.
    letters: BTreeSet<char>,
    has_circled: bool,
    /// A line ends in `#1` after a gap that no operand has.
    has_far_numbers: bool,
}

impl Callouts {
    pub fn add(&mut self, paragraph: &Paragraph) {
        for span in paragraph.spans().iter().filter(|span| span.range().len() <= 8) {
            self.add_style(span);
        }
        let is_plain =
            paragraph.text().is_ascii() && paragraph.spans().iter().all(Span::shows_as_typed);
        let marked = if paragraph.text().contains('#') { paragraph.text() } else { "" };
        for line in marked.lines().map(str::trim_end) {
            if let [.., b' ' | b'\t' | b'|', b'#', letter] = line.as_bytes() {
                self.letters.insert(char::from(*letter));
                self.has_far_numbers |= line.ends_with("    #1") && line.contains([';', '{', ')']);
            }
        }
        if !is_plain
            && !paragraph
                .spans()
                .iter()
                .any(|span| span.style().is_some_and(|style| self.styles.contains(style.name())))
        {
            self.has_circled |= paragraph
                .shown_text()
                .lines()
                .any(|line| line.starts_with(is_circled) || line.trim_end().ends_with(is_circled));
        }
    }

    fn add_style(&mut self, span: &Span) {
        const WORDS: [&str; 6] =
            ["annotation", "callout", "wingding", "wingdings", "cueball", "cueballs"];
        let Some(style) = span.style() else { return };
        if self.plain_styles.contains_key(&style.identity()) || self.styles.contains(style.name()) {
            return;
        }
        // Word's own "annotation reference" marks a comment.
        let words = name_words(style.name());
        // Pandoc's "AnnotationTok" colours code.
        if words.iter().any(|word| WORDS.contains(&word.as_str()))
            && !words.iter().any(|word| word == "reference" || word == "tok")
        {
            self.styles.insert(style.name().to_owned());
        } else {
            self.plain_styles.insert(style.identity(), style.clone());
        }
    }

    pub fn append(&mut self, other: &Self) {
        self.styles.extend(other.styles.iter().cloned());
        self.letters.extend(&other.letters);
        self.has_circled |= other.has_circled;
        self.has_far_numbers |= other.has_far_numbers;
    }

    /// Has `config` leave them out. `#1` is also an operand, so it needs a style for annotations.
    pub fn leave_out(&self, config: Config, has_annotations: bool) -> Config {
        let has = |letters: &str| letters.chars().all(|letter| self.letters.contains(&letter));
        let lettered =
            (has("AB") || self.has_far_numbers || (has_annotations && (has("A") || has("1"))))
                .then(|| Config::builtin("manning").ok())
                .flatten();
        let patterns = lettered
            .iter()
            .flat_map(Config::strip_patterns)
            .map(String::as_str)
            .chain(self.has_circled.then_some(CIRCLED_PATTERN));
        config
            .with_omitted(self.styles.iter().map(|name| OmitRule::new(name).with_align(true)))
            .with_strip_patterns(patterns)
    }
}
