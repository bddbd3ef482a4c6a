//! A block laid against one file.

use std::ops::Range;
use std::sync::Arc;

use super::matching::{Alignment, Hunk, Setting, Text};
use crate::Block;
use crate::code::{RegionMark, Syntax, number_prefixes};

/// A block's code. What looks like a line number or an elision may be the program's own, so it is
/// read both ways.
#[derive(Debug, Clone)]
pub(super) struct Readings {
    code: String,
    /// The code without its typed line numbers, if it has those.
    unnumbered: Option<String>,
    /// No indentation is in the margins of its paragraphs, where its text would lack it.
    pub shows_indentation: bool,
}

impl Readings {
    pub fn new(code: &str, block: &Block) -> Self {
        let unnumbered = number_prefixes(code).map(|prefixes| {
            code.lines().zip(prefixes).flat_map(|(line, prefix)| [&line[prefix..], "\n"]).collect()
        });
        Self { code: code.to_owned(), unnumbered, shows_indentation: !block.has_margin_indents() }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        [&self.code].into_iter().chain(&self.unnumbered).map(String::as_str)
    }

    /// Without what print has added. A block is read in the language of its source.
    pub fn printed(&self, syntax: &'static Syntax) -> Text {
        Text::printed(self.unnumbered.as_ref().unwrap_or(&self.code), syntax)
    }

    pub fn anywhere_in(&self, file: &str, source: &Arc<Text>) -> Fit {
        self.fit(file, source, 0..source.keys.len(), false)
    }

    /// By the reading that agrees better with the firm tokens `within`.
    pub fn fit(&self, file: &str, source: &Arc<Text>, within: Range<usize>, is_whole: bool) -> Fit {
        let setting = Setting { within, is_whole, shows_indentation: self.shows_indentation };
        let fit = |book: Text| Fit::new(file, book.into(), source, setting.clone());
        let literal = fit(Text::literal(&self.code, source.syntax));
        if literal.is_exact() {
            return literal;
        }
        let printed = Some(self.printed(source.syntax))
            .filter(|printed| printed.tokens.len() != literal.book.tokens.len());
        printed.map(fit).filter(|printed| printed.flaws() < literal.flaws()).unwrap_or(literal)
    }
}

/// What the block and the source say in a hunk, with a space after each token.
pub(super) type Words = (String, String);

#[derive(Debug, Clone)]
pub(super) struct Fit {
    pub file: String,
    pub book: Arc<Text>,
    pub source: Arc<Text>,
    pub setting: Setting,
    pub alignment: Alignment,
}

impl Fit {
    pub fn new(file: &str, book: Arc<Text>, source: &Arc<Text>, setting: Setting) -> Self {
        let alignment = Alignment::new(&book, source, &setting);
        Self { file: file.to_owned(), book, source: Arc::clone(source), setting, alignment }
    }

    pub fn is_exact(&self) -> bool {
        self.flaws() == (0, 0)
    }

    /// How many tokens differ, and how many stretches are left out unmarked.
    pub fn flaws(&self) -> (usize, usize) {
        (self.alignment.distance(), self.alignment.omissions().count())
    }

    pub fn coverage(&self) -> f32 {
        self.alignment.coverage(&self.book)
    }

    /// The lines of the source, from 0.
    pub fn lines(&self) -> Range<usize> {
        self.source.lines(&self.alignment.source)
    }

    /// The firm tokens of the source that the block reaches over.
    pub fn reach(&self) -> Range<usize> {
        self.source.firm_in(&self.alignment.source)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let (own, others) = (&self.alignment.source, &other.alignment.source);
        self.file == other.file && own.start < others.end && others.start < own.end
    }

    pub fn words_of(&self, hunk: &Hunk) -> Words {
        let words = |text: &Text, tokens: &Range<usize>| match hunk.book.is_empty()
            && hunk.source.is_empty()
        {
            true => text.at(tokens.start).to_owned(),
            false => tokens.clone().flat_map(|at| [text.at(at), " "]).collect(),
        };
        (words(&self.book, &hunk.book), words(&self.source, &hunk.source))
    }

    /// The best fits in the same file before this one, and after it.
    pub fn twins(&self) -> impl Iterator<Item = Self> {
        let rooms = [0..self.reach().start, self.reach().end..self.source.keys.len()];
        rooms.into_iter().filter(|room| room.len() * 2 > self.book.keys.len()).map(|within| {
            let setting = Setting { within, is_whole: false, ..self.setting };
            Self::new(&self.file, Arc::clone(&self.book), &self.source, setting)
        })
    }

    /// Whether the lines that a hunk omits are taken to be new in the project. Many, or those beside
    /// a region mark, were left out on purpose.
    pub fn is_slight(&self, hunk: &Hunk) -> bool {
        let (source, tokens) = (&self.source, &hunk.source);
        let around = &source.text[source.gap(tokens.start).start..source.gap(tokens.end).end];
        let lines = tokens.clone().filter(|&at| source.starts_line(at)).count();
        lines <= (self.book.line_count() / 2).max(5)
            && around.lines().all(|line| RegionMark::on(line).is_none())
    }
}
