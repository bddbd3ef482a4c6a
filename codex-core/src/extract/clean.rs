//! Turns a paragraph's text into lines of code, and can say where each character came from.

use std::{ops::Range, sync::Arc};

use regex::Regex;

use crate::code::{leading_number, typed};
use crate::config::compile_strip;
use crate::paragraph::{Detected, is_blank, plain};
use crate::{Config, OmitRule, Paragraph, Result, Span};

#[derive(Debug, Clone)]
pub(crate) struct Cleaner {
    omit: Arc<[OmitRule]>,
    strip: Arc<[Regex]>,
    pub verbatim: bool,
    pub straighten: bool,
}

/// One line of code.
#[derive(Debug, Clone, Default)]
pub(crate) struct Line {
    pub text: String,
    /// The line's bytes in the paragraph's text, without a line break.
    pub raw: Range<usize>,
    /// For each byte of `text`, where the character that it came from starts in the paragraph's text.
    pub origins: Vec<usize>,
    /// `<strip>` or `<omit>` took something out of it.
    pub is_trimmed: bool,
    pub(crate) mapped: bool,
}

impl Line {
    fn push(&mut self, character: char, origin: usize) {
        self.text.push(character);
        if self.mapped {
            self.origins.resize(self.text.len(), origin);
        }
    }

    /// Replaces each character by what `write` pushes for it, given its offset and its origin.
    fn rewrite(&mut self, mut write: impl FnMut(&mut Self, char, usize, usize)) {
        let (text, origins) = (std::mem::take(&mut self.text), std::mem::take(&mut self.origins));
        for (offset, character) in text.char_indices() {
            write(self, character, offset, origins.get(offset).copied().unwrap_or_default());
        }
    }

    fn strip(&mut self, pattern: &Regex) {
        let matches: Vec<_> = pattern
            .find_iter(&self.text)
            .filter(|found| !found.is_empty())
            .map(|found| found.range())
            .collect();
        self.remove(matches);
    }

    fn remove(&mut self, matches: Vec<Range<usize>>) {
        if matches.is_empty() {
            return;
        }
        self.is_trimmed = true;
        let mut matches = matches.iter().peekable();
        self.rewrite(|line, character, offset, origin| {
            matches.next_if(|range| range.end <= offset);
            if !matches.peek().is_some_and(|range| range.contains(&offset)) {
                line.push(character, origin);
            }
        });
    }

    /// Evens out an indentation that a callout stood in, `column` spaces from the margin.
    fn align(&mut self, column: usize) {
        let indentation = self.text.bytes().take_while(|&byte| byte == b' ').count();
        if indentation % 2 == 1 && column <= indentation && indentation < self.text.len() {
            let copies = if column == 0 { 0 } else { 2 };
            self.rewrite(|line, character, offset, origin| {
                (0..if offset == 0 { copies } else { 1 })
                    .for_each(|_| line.push(character, origin));
            });
        }
    }
}

fn is_same_name(one: &str, other: &str) -> bool {
    one.chars().flat_map(char::to_lowercase).eq(other.chars().flat_map(char::to_lowercase))
}

impl Cleaner {
    pub fn new(config: &Config) -> Result<Self> {
        let strip = config
            .strip_patterns()
            .iter()
            .map(|pattern| compile_strip(pattern))
            .collect::<Result<_>>()?;
        Ok(Self { omit: config.omitted().into(), strip, verbatim: false, straighten: false })
    }

    pub fn omits(&self) -> bool {
        !self.omit.is_empty()
    }

    pub fn trims(&self) -> bool {
        self.omits() || !self.strip.is_empty()
    }

    pub fn omit_rule(&self, span: &Span) -> Option<&OmitRule> {
        let (style, font) = (span.style(), span.font().map(|font| font.name()));
        let names = [style.map(|style| style.name()), style.map(|style| style.stored_name()), font];
        self.omit
            .iter()
            .find(|rule| names.iter().flatten().any(|name| is_same_name(name, rule.name().trim())))
    }

    /// A caption or a heading as a reader would type it, trimmed.
    pub fn prose(&self, text: &str) -> String {
        let text: String = if self.verbatim || text.is_ascii() {
            text.to_owned()
        } else {
            text.chars().filter_map(plain).collect()
        };
        text.trim().to_owned()
    }

    /// Adds the paragraph's lines to `code`, and says whether any is not blank.
    pub fn append(&self, paragraph: &Paragraph, code: &mut String) -> bool {
        let start = code.len();
        let omits =
            self.omits() && paragraph.spans().iter().any(|span| self.omit_rule(span).is_some());
        let is_plain = paragraph.spans().iter().all(Span::shows_as_typed)
            && !matches!(
                paragraph.detected.as_deref(),
                Some(Detected::Code { numbers: Some(_), .. })
            );
        if !omits && is_plain && self.strip.is_empty() && paragraph.text().is_ascii() {
            code.push_str(&paragraph.text()[paragraph.code_range()]);
            code.push('\n');
        } else {
            self.each_line(paragraph, false, |line| code.extend([line.text.as_str(), "\n"]));
        }
        !is_blank(&code[start..])
    }

    /// The numbers that the page has beside the paragraph's lines and their code lacks, each with the
    /// index of its line.
    pub fn printed_numbers(&self, paragraph: &Paragraph) -> Vec<(usize, u32)> {
        if let Some((number, _)) = paragraph.label().and_then(leading_number) {
            return vec![(0, number)];
        }
        let is_typed =
            matches!(paragraph.detected.as_deref(), Some(Detected::Code { numbers: Some(_), .. }));
        let text = &paragraph.text()[paragraph.code_range()];
        if !is_typed && self.strip.is_empty() {
            return Vec::new();
        }
        let number = |line: &str| {
            let (number, _) = leading_number(line)?;
            let digit = line.len() - line.trim_start().len();
            let strips_it = |pattern: &Regex| {
                pattern.find(line).is_some_and(|found| found.range().contains(&digit))
            };
            (is_typed || self.strip.iter().any(strips_it)).then_some(number)
        };
        text.split('\n')
            .enumerate()
            .filter_map(|(index, line)| Some((index, number(line)?)))
            .collect()
    }

    /// The paragraph's lines, with their origins.
    pub fn lines(&self, paragraph: &Paragraph) -> Vec<Line> {
        let mut lines = Vec::new();
        self.each_line(paragraph, true, |line| lines.push(line));
        lines
    }

    fn each_line(&self, paragraph: &Paragraph, mapped: bool, mut take: impl FnMut(Line)) {
        let code = paragraph.code_range();
        let mut start = code.start;
        for text in paragraph.text()[code].split('\n') {
            let raw = start..start + text.len();
            start = raw.end + 1;
            let line = self.clean(paragraph, paragraph.characters(raw.clone()), mapped);
            take(Line { raw, ..line });
        }
    }

    /// Adds what the page shows for a stored character.
    fn show(&self, line: &mut Line, stored: char, origin: usize, span: &Span) {
        let font = span.font();
        if let Some(typed) = font.filter(|_| self.straighten).and_then(|font| font.typed(stored)) {
            return typed.chars().for_each(|character| line.push(character, origin));
        }
        match font.map_or(stored, |font| font.shown(stored)) {
            shown if span.is_capitalized => {
                shown.to_uppercase().for_each(|capital| line.push(capital, origin))
            }
            shown => line.push(shown, origin),
        }
    }

    /// The code of one line of `paragraph`, from each character with its origin and its span.
    pub fn clean<'s>(
        &self,
        paragraph: &Paragraph,
        characters: impl Iterator<Item = (char, usize, Option<&'s Span>)>,
        mapped: bool,
    ) -> Line {
        let (mut line, mut callout_column) = (Line { mapped, ..Line::default() }, None);
        let mut known: (Option<&Span>, Option<&OmitRule>) = (None, None);
        for (character, origin, span) in characters {
            if span.map(std::ptr::from_ref) != known.0.map(std::ptr::from_ref) {
                known = (span, span.and_then(|span| self.omit_rule(span)));
            }
            if let Some(rule) = known.1 {
                line.is_trimmed = true;
                callout_column = callout_column.or(rule.align().then_some(line.text.len()));
            } else if let Some(character) =
                if self.verbatim { Some(character) } else { plain(character) }
            {
                match span.filter(|span| !span.shows_as_typed()) {
                    Some(span) => self.show(&mut line, character, origin, span),
                    None => line.push(character, origin),
                }
            }
        }
        if let Some(Detected::Code { numbers: Some(numbers), .. }) = paragraph.detected.as_deref() {
            let prefix = 0..numbers.prefix(&line.text);
            line.remove(Vec::from_iter(Some(prefix).filter(|prefix| !prefix.is_empty())));
        } else if let Some(column) = callout_column {
            line.align(column);
        }
        self.strip.iter().for_each(|pattern| line.strip(pattern));
        if self.straighten && !line.text.is_ascii() {
            line.rewrite(|line, character, _, origin| match typed(character) {
                Some(text) => text.chars().for_each(|character| line.push(character, origin)),
                None => line.push(character, origin),
            });
        }
        line
    }
}
