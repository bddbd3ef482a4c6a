//! A block laid against one file.

use std::ops::Range;
use std::sync::Arc;

use super::matching::{Alignment, Change, Hunk, Setting, Text};
use crate::Block;
use crate::code::{Code, Profile, RegionMark, number_prefixes};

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
    pub fn printed(&self, profile: &'static Profile) -> Text {
        Text::printed(self.unnumbered.as_ref().unwrap_or(&self.code), profile)
    }

    /// The code alone, for a block whose comments might hide its source.
    pub fn uncommented(&self) -> Option<String> {
        let code = self.unnumbered.as_ref().unwrap_or(&self.code);
        let code = Code::new(code, Profile::of_file("", code));
        let ends = code.comments.iter().map(|comment| comment.start).chain([code.text.len()]);
        let starts = [0].into_iter().chain(code.comments.iter().map(|comment| comment.end));
        (!code.comments.is_empty())
            .then(|| starts.zip(ends).map(|(start, end)| &code.text[start..end]).collect())
    }

    pub fn anywhere_in(&self, file: &str, source: &Arc<Text>) -> Fit {
        self.fit_code(file, source, 0..source.keys.len(), false)
    }

    /// Like [`fit`](Self::fit), but a comment that only one side has is no difference.
    pub fn fit_code(
        &self,
        file: &str,
        source: &Arc<Text>,
        within: Range<usize>,
        is_whole: bool,
    ) -> Fit {
        let tokens = source.cut(within.start)..source.cut(within.end);
        let exact = self.fit(file, source, within, is_whole);
        let has_comments = source.has_comments() || exact.book.has_comments();
        if exact.is_exact() || !has_comments || exact.only_turns_code_into_comments() {
            return exact;
        }
        let source = source.with_comments_apart();
        let by_code = self.fit(file, &source, source.significant_in(&tokens), is_whole);
        // A block can be all comment, or be cut out of one.
        if by_code.coverage() < 0.5 && exact.coverage() > by_code.coverage() {
            exact
        } else {
            by_code
        }
    }

    /// By the reading that agrees better with the significant tokens `within`.
    pub fn fit(&self, file: &str, source: &Arc<Text>, within: Range<usize>, is_whole: bool) -> Fit {
        let setting = Setting { within, is_whole, shows_indentation: self.shows_indentation };
        let fit = |book: Text| {
            let book =
                if source.has_comments_apart { book.with_comments_apart() } else { book.into() };
            Fit::new(file, book, source, setting.clone())
        };
        let literal = fit(Text::literal(&self.code, source.profile));
        if literal.is_exact() {
            return literal;
        }
        let printed = Some(self.printed(source.profile))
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

    /// Whether all that differs is the marks that make comments of some lines, or the end of a comment.
    fn only_turns_code_into_comments(&self) -> bool {
        let is_mark = |text: &Text, tokens: &Range<usize>| {
            let goes_on = tokens.is_empty() || !text.starts_line(tokens.end);
            goes_on && tokens.clone().all(|at| text.is_comment(at) && !text.is_word(at))
        };
        (self.alignment.changes())
            .all(|hunk| is_mark(&self.book, &hunk.book) && is_mark(&self.source, &hunk.source))
    }

    /// Whether a hunk only leaves out comments of the source.
    pub fn omits_comment(&self, hunk: &Hunk) -> bool {
        hunk.change == Change::Omitted
            && hunk.book.is_empty()
            && hunk.source.clone().all(|at| self.source.is_comment(at))
    }

    /// The hunks that leave out code with no mark.
    pub fn omitted_code(&self) -> impl Iterator<Item = &Hunk> {
        self.alignment.omissions().filter(|hunk| !self.omits_comment(hunk))
    }

    pub fn own_comments(&self) -> Vec<Range<usize>> {
        self.alignment.own_comments(&self.book)
    }

    pub fn coverage(&self) -> f32 {
        self.alignment.coverage(&self.book)
    }

    /// The lines of the source, from 0.
    pub fn lines(&self) -> Range<usize> {
        self.source.lines(&self.alignment.source)
    }

    /// The significant tokens of the source that the block reaches over.
    pub fn reach(&self) -> Range<usize> {
        self.source.significant_in(&self.alignment.source)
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

    /// The omitted lines that are taken to be new in the project. A block that lacks more than a few
    /// was shortened on purpose, and so was one that lacks a body or the lines beside a region mark.
    pub fn new_lines(&self) -> Vec<&Hunk> {
        const FEW: usize = 3;
        let (book, source) = (&self.book, &self.source);
        let count = |hunk: &Hunk| hunk.source.clone().filter(|&at| source.starts_line(at)).count();
        if self.omitted_code().map(count).sum::<usize>() > FEW.max(book.line_count() / 10) {
            return Vec::new();
        }
        let is_new = |hunk: &&Hunk| {
            let (at, tokens) = (hunk.book.start, &hunk.source);
            let around = &source.text[source.gap(tokens.start).start..source.gap(tokens.end).end];
            let before =
                book.significant.get(book.significant_in(&hunk.book).start.wrapping_sub(1));
            let after = book.significant.get(book.significant_in(&hunk.book).start);
            let is_body = before
                .zip(after)
                .is_some_and(|(&before, &after)| (book.at(before), book.at(after)) == ("{", "}"));
            hunk.book.is_empty()
                && book.starts_line(at)
                && !is_body
                && tokens.clone().map(|at| source.bracket_step(at)).sum::<isize>() == 0
                && around.lines().all(|line| RegionMark::on(line).is_none())
        };
        self.omitted_code().filter(is_new).collect()
    }
}
