//! A block laid against one file, and whether that is plainly its source.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::index::Index;
use super::matching::{Alignment, Hunk, Role, Setting, Text};
use crate::Block;
use crate::code::{RegionMark, Syntax, is_common_word, number_prefixes};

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

    /// Whether a reader would say that the block is this code. Likeness is not enough, since every
    /// program has the same idioms: the two must share names of their own. `is_named` says that the
    /// block's number or label points to the file.
    pub fn is_plain(&self, is_named: bool, index: &Index) -> bool {
        let (book, (distance, omissions)) = (&self.book, self.flaws());
        let (ink, coverage) =
            ((0..book.tokens.len()).map(|at| book.at(at).len()).sum::<usize>(), self.coverage());
        if coverage < 0.5 {
            return false;
        }
        let lines = (0..book.tokens.len()).filter(|&at| book.starts_line(at)).count();
        let is_commented_out = |hunk: &&Hunk| {
            hunk.source.clone().any(|at| self.source.tokens[at].role == Role::CommentMark)
                && self.source.firm_in(&hunk.source).is_empty()
        };
        if self.alignment.differences().filter(is_commented_out).count() > (lines / 2).max(2) {
            return false;
        }
        let names = |tokens: &mut dyn Iterator<Item = usize>| -> HashSet<_> {
            tokens
                .filter(|&at| book.is_word(at))
                .map(|at| book.at(at))
                .filter(|word| !is_common_word(word))
                .collect()
        };
        let shared = names(&mut self.alignment.pairs.iter().map(|pair| pair.0));
        let own = names(&mut self.alignment.differences().flat_map(|hunk| hunk.book.clone()));
        let is_rare = |word: &&&str| !index.is_widespread(word);
        let (own, rare, shared) =
            (own.difference(&shared).count(), shared.iter().filter(is_rare).count(), shared.len());
        let gained =
            self.source.weight(self.alignment.differences().flat_map(|hunk| hunk.source.clone()));
        match (distance, omissions) {
            _ if is_named => shared > 0 || coverage >= 0.7,
            (0, 0) => (lines >= 3 && ink >= 60) || (ink >= 24 && shared >= 2),
            (0, _) => ink >= 40 && shared >= 2 + omissions,
            _ => {
                let is_alike = coverage >= 0.7
                    && gained * 2 <= book.weight(0..book.tokens.len())
                    && omissions <= lines / 4 + 1;
                // A line or two with other values are as likely another use of the same call.
                let is_alike = is_alike && (lines > 2 || distance == 1 || self.is_mistyped());
                let has_names = shared >= (2 * own).max(if distance <= 3 { 3 } else { 5 })
                    && (rare >= own.max(1) || distance == 1);
                is_alike
                    && ink >= 40
                    && (has_names || (own <= 1 && rare >= 2 && lines >= 3 && self.is_mistyped()))
            }
        }
    }

    /// Whether all that differs is one short stretch, which has most of its letters still.
    fn is_mistyped(&self) -> bool {
        let [hunk] = Vec::from_iter(self.alignment.changes())[..] else { return false };
        let (own, other) = self.words_of(hunk);
        own.len() + other.len() < 100
            && strsim::normalized_levenshtein(&own.replace(' ', ""), &other.replace(' ', "")) >= 0.5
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
