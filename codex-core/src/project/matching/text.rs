//! A block or a source file as a run of words and signs.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::code::{self, Code, Kind, Profile, RegionMark};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It must have its equal on the other side.
    Significant,
    Comma,
    /// Part of what opens a comment at the start of a line.
    CommentMark,
    /// A backslash that ends a line, or part of the `" + "` between two parts of a string.
    Continuation,
}

/// A word, or one sign.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Token {
    pub start: usize,
    pub end: usize,
    /// From 0.
    pub line: usize,
    pub role: Role,
    /// The gap before it is within quotes.
    pub in_string: bool,
    pub in_comment: bool,
    pub after_elision: bool,
}

/// Region marks, callouts and elisions are in `text`, and have no tokens.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    pub text: String,
    pub profile: &'static Profile,
    pub tokens: Vec<Token>,
    /// The index of each significant token. Only these are paired, since wrapping brings the others.
    pub significant: Vec<usize>,
    /// A hash of each.
    pub keys: Vec<u64>,
    /// No token of a comment is significant, so the text is matched by its code alone.
    pub has_comments_apart: bool,
    has_comments: bool,
    ends_with_elision: bool,
    line_starts: Vec<usize>,
    /// The significant tokens in the order of their keys.
    sorted: OnceLock<Vec<usize>>,
    with_comments_apart: OnceLock<Arc<Text>>,
}

pub(crate) fn key_of(word: &str) -> u64 {
    foldhash::fast::FixedState::default().hash_one(word)
}

/// The words and signs that a page can show.
pub(crate) fn visible(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_invisible =
        |sign: char| sign.is_whitespace() || matches!(sign, '\u{200B}' | '\u{FEFF}' | '\u{AD}');
    code::words_and_signs(text).filter(move |range| !text[range.clone()].starts_with(is_invisible))
}

impl Text {
    /// Takes only a line such as `...` for an elision.
    pub fn literal(text: impl Into<String>, profile: &'static Profile) -> Self {
        Self::new(Code::new(text, profile), false)
    }

    /// Also takes dots within a line, and a comment such as `// rest omitted`.
    pub fn printed(text: impl Into<String>, profile: &'static Profile) -> Self {
        Self::new(Code::new(text, profile), true)
    }

    fn new(code: Code, is_printed: bool) -> Self {
        let (mut tokens, mut line_starts, mut after_elision) = (Vec::new(), vec![0], false);
        let mut strings = code.tokens.iter().filter(|token| token.kind == Kind::String).peekable();
        let mut comments = code.comments.iter().peekable();
        let (text, profile) = (code.text, code.profile);
        for (number, line) in text.split_inclusive('\n').enumerate() {
            let offset = line_starts[number];
            line_starts.push(offset + line.len());
            let line = line.trim_end();
            if code::is_wordless_elision(line) || (is_printed && code::is_elision(line)) {
                after_elision = true;
                continue;
            }
            if RegionMark::on(line).is_some() {
                continue;
            }
            let callouts = code::callouts_in(line);
            let dots = if is_printed { code::dots_in(line) } else { Vec::new() };
            let mark = comment_mark(line);

            for Range { start, end } in visible(line) {
                let is_in = |ranges: &[Range<usize>]| {
                    ranges[..ranges.partition_point(|range| range.start <= start)]
                        .last()
                        .is_some_and(|range| start < range.end)
                };
                let place = offset + start;
                while strings.next_if(|string| string.end <= place).is_some() {}
                while comments.next_if(|comment| comment.end <= place).is_some() {}
                let in_string = strings.peek().is_some_and(|string| string.start < place);
                let in_comment = comments.peek().is_some_and(|comment| comment.start <= place);
                if !in_string && is_in(&dots) {
                    after_elision = true;
                } else if !is_in(&callouts) {
                    let role = match &line[start..end] {
                        "," => Role::Comma,
                        "\\" if end == line.len() => Role::Continuation,
                        _ if mark.contains(&start) => Role::CommentMark,
                        _ => Role::Significant,
                    };
                    let after_elision = std::mem::take(&mut after_elision);
                    let (start, end) = (offset + start, offset + end);
                    tokens.push(Token {
                        start,
                        end,
                        line: number,
                        role,
                        in_string,
                        in_comment,
                        after_elision,
                    });
                }
            }
        }
        mark_joins(&mut tokens, &text);
        let text = Self {
            text,
            profile,
            tokens,
            significant: Vec::new(),
            keys: Vec::new(),
            has_comments_apart: false,
            has_comments: !code.comments.is_empty(),
            ends_with_elision: after_elision,
            line_starts,
            sorted: OnceLock::new(),
            with_comments_apart: OnceLock::new(),
        };
        text.with_keys()
    }

    fn with_keys(mut self) -> Self {
        let is_significant = |token: &Token| {
            token.role == Role::Significant && !(self.has_comments_apart && token.in_comment)
        };
        self.significant =
            (0..self.tokens.len()).filter(|&at| is_significant(&self.tokens[at])).collect();
        self.keys = self.significant.iter().map(|&at| key_of(self.at(at))).collect();
        self
    }

    /// The same tokens, to be matched by their code alone.
    pub fn with_comments_apart(&self) -> Arc<Self> {
        let make = || {
            let (sorted, with_comments_apart) = Default::default();
            let text =
                Self { has_comments_apart: true, sorted, with_comments_apart, ..self.clone() };
            Arc::new(text.with_keys())
        };
        Arc::clone(self.with_comments_apart.get_or_init(make))
    }

    /// False past either end.
    pub fn is_comment(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| token.in_comment)
    }

    /// The text of a token, or nothing past the end.
    pub fn at(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| &self.text[token.start..token.end])
    }

    pub fn is_word(&self, index: usize) -> bool {
        self.at(index).starts_with(|first: char| first.is_alphanumeric() || first == '_')
    }

    /// Whether a token is outside strings and comments.
    pub fn is_code(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| !token.in_string && !token.in_comment)
    }

    /// 1 for a bracket of the code that opens, -1 for one that closes, and 0 for any other token.
    pub fn bracket_step(&self, index: usize) -> isize {
        match self.at(index) {
            "(" | "[" | "{" if self.is_code(index) => 1,
            ")" | "]" | "}" if self.is_code(index) => -1,
            _ => 0,
        }
    }

    /// From the start of the first token to the end of the last.
    pub fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        match tokens.is_empty() {
            true => self.gap(tokens.start).start..self.gap(tokens.start).start,
            false => self.tokens[tokens.start].start..self.tokens[tokens.end - 1].end,
        }
    }

    /// The bytes between a token and the one before it.
    pub fn gap(&self, index: usize) -> Range<usize> {
        let start = self.tokens.get(index.wrapping_sub(1)).map_or(0, |token| token.end);
        start..self.tokens.get(index).map_or(self.text.len(), |token| token.start)
    }

    /// True at both ends of the text, too.
    pub fn starts_line(&self, index: usize) -> bool {
        let (before, token) = (self.tokens.get(index.wrapping_sub(1)), self.tokens.get(index));
        before.zip(token).is_none_or(|(before, token)| before.line < token.line)
    }

    /// Whether a token is on a line too long for people, which is then no unit of the text.
    pub fn is_minified(&self, index: usize) -> bool {
        const LONGEST_LINE: usize = 1_000;
        let length = |line: usize| self.line_start(line + 1) - self.line_start(line);
        self.tokens.get(index).is_some_and(|token| length(token.line) > LONGEST_LINE)
    }

    /// Whether a stored stretch of the text can start or end before this token.
    pub fn is_edge(&self, index: usize) -> bool {
        self.starts_line(index) || self.is_minified(index)
    }

    /// The same for a significant token.
    pub fn is_significant_edge(&self, significant: usize) -> bool {
        self.opens_line(significant) || self.is_minified(self.significant[significant])
    }

    pub fn is_whole_lines(&self, tokens: &Range<usize>) -> bool {
        self.starts_line(tokens.start) && self.starts_line(tokens.end)
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len() - 1
    }

    pub fn line_start(&self, line: usize) -> usize {
        self.line_starts.get(line).copied().unwrap_or(self.text.len())
    }

    pub fn line_at(&self, offset: usize) -> usize {
        (self.line_starts.partition_point(|start| *start <= offset) - 1)
            .min(self.line_count().saturating_sub(1))
    }

    pub fn line(&self, line: usize) -> &str {
        self.text[self.line_start(line)..self.line_start(line + 1)].trim_end_matches('\n')
    }

    /// The lines that these tokens are on.
    pub fn lines(&self, tokens: &Range<usize>) -> Range<usize> {
        let bytes = self.bytes(tokens);
        self.line_at(bytes.start)..self.line_at(bytes.end) + usize::from(!tokens.is_empty())
    }

    /// The white space that the line of a token starts with.
    pub fn margin(&self, index: usize) -> &str {
        margin(self.tokens.get(index).map_or("", |token| self.line(token.line)))
    }

    /// The line of a token, up to the token.
    pub fn line_before(&self, index: usize) -> &str {
        self.tokens
            .get(index)
            .map_or("", |token| &self.text[self.line_start(token.line)..token.start])
    }

    /// Whether an elision stands between a significant token and the one before it.
    pub fn is_elided(&self, significant: usize) -> bool {
        let start =
            self.significant.get(significant.wrapping_sub(1)).map_or(0, |before| before + 1);
        match self.significant.get(significant) {
            Some(&end) => self.tokens[start..=end].iter().any(|token| token.after_elision),
            None => {
                self.ends_with_elision
                    || self.tokens[start..].iter().any(|token| token.after_elision)
            }
        }
    }

    pub fn has_comments(&self) -> bool {
        self.has_comments
    }

    /// Whether some whole lines have just these significant tokens.
    pub fn has_lines(&self, keys: &[u64]) -> bool {
        self.places_of_lines(keys, 0).next().is_some()
    }

    /// Where such lines start, at or after the significant token `from`.
    pub fn places_of_lines(&self, keys: &[u64], from: usize) -> impl Iterator<Item = usize> {
        let all = keys.iter().enumerate().take(40);
        let all = all.map(|(offset, key)| {
            (offset, self.occurrences(*key, &(from.min(self.keys.len())..self.keys.len())))
        });
        let (offset, rarest) = all.min_by_key(|(_, places)| places.len()).unwrap_or_default();
        rarest.iter().filter_map(move |at| at.checked_sub(offset)).filter(move |&start| {
            start >= from
                && self.keys[start..].starts_with(keys)
                && self.is_significant_edge(start)
                && self.is_significant_edge(start + keys.len())
        })
    }

    /// Whether a significant token is the first such on its line.
    pub fn opens_line(&self, significant: usize) -> bool {
        let line = |significant: usize| {
            self.significant.get(significant).map(|&index| self.tokens[index].line)
        };
        line(significant.wrapping_sub(1))
            .zip(line(significant))
            .is_none_or(|(before, own)| before < own)
    }

    /// The token at which to part a significant token from the one before it: at a line break, if there is one.
    pub fn cut(&self, significant: usize) -> usize {
        let index = self.significant.get(significant).copied().unwrap_or(self.tokens.len());
        let start =
            self.significant.get(significant.wrapping_sub(1)).map_or(0, |before| before + 1);
        match index == self.tokens.len() {
            true => index,
            false => (start..=index).find(|&at| self.starts_line(at)).unwrap_or(index),
        }
    }

    /// The significant tokens `within` that have this key. With it, a block costs little in a long file.
    pub fn occurrences(&self, key: u64, within: &Range<usize>) -> &[usize] {
        let sorted = self.sorted.get_or_init(|| {
            let mut sorted = Vec::from_iter(0..self.keys.len());
            sorted.sort_unstable_by_key(|&at| (self.keys[at], at));
            sorted
        });
        let bound = |end: usize| sorted.partition_point(|&at| (self.keys[at], at) < (key, end));
        &sorted[bound(within.start)..bound(within.end)]
    }

    /// The significant tokens among these.
    pub fn significant_in(&self, tokens: &Range<usize>) -> Range<usize> {
        let count_before = |end| self.significant.partition_point(|&index| index < end);
        count_before(tokens.start)..count_before(tokens.end)
    }

    /// How much these tokens count. A word is more than a sign, but a long one no more than another.
    pub fn weight(&self, tokens: impl IntoIterator<Item = usize>) -> usize {
        tokens.into_iter().map(|index| self.at(index).len().min(5)).sum()
    }
}

pub(crate) fn margin(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// With a tab stop at every fourth.
pub(crate) fn columns(margin: &str) -> usize {
    margin.chars().fold(0, |width, space| if space == '\t' { width / 4 * 4 + 4 } else { width + 1 })
}

/// The bytes of the signs with which a line goes on with a comment, or starts one.
fn comment_mark(line: &str) -> Range<usize> {
    let (start, nonblank) = (margin(line).len(), line.trim_start());
    let marks = ["///", "//!", "//", "# ", "-- ", "* ", "% ", "; ", ";; ", "' "];
    start
        ..start
            + marks.iter().find(|mark| nonblank.starts_with(**mark)).map_or(0, |mark| mark.len())
}

/// Marks each `" + "`, and two quotes with only a line break between them.
fn mark_joins(tokens: &mut [Token], text: &str) {
    let at = |tokens: &[Token], index: usize| {
        tokens.get(index).map_or("", |token| &text[token.start..token.end])
    };
    for index in 0..tokens.len() {
        let quote = at(tokens, index);
        if !tokens[index].in_string || !matches!(quote, "\"" | "'") {
            continue;
        }
        let between = (index + 1..index + 3)
            .take_while(|&next| matches!(at(tokens, next), "+" | "." | "&" | "_" | "\\"));
        let last = index + between.count() + 1;
        if at(tokens, last) == quote
            && !tokens[last].in_string
            && (last > index + 1 || tokens[last].line > tokens[index].line)
        {
            tokens[index..=last].iter_mut().for_each(|token| token.role = Role::Continuation);
        }
    }
}
