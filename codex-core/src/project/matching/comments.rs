//! Pairs the comments of a block with those of its source, once the code has been matched.
//!
//! Authors add comments for the reader, and leave the project's out. So only a comment that both
//! sides have can differ.

use std::ops::Range;

use super::anchors::Span;
use super::text::{Role, Text};
use crate::code::{equal_items, likeness};

/// Two lines are one comment if each shares this much of its words with the other side.
const SHARED_WORDS: f32 = 0.4;
/// A comment that is too short for that must be spelt much like the other.
const ALIKE: f32 = 0.7;

/// The tokens of each comment among `tokens`, a line at a time.
pub(super) fn lines(text: &Text, tokens: Range<usize>) -> Vec<Range<usize>> {
    let mut lines: Vec<Range<usize>> = Vec::new();
    for at in tokens.filter(|&at| text.is_comment(at)) {
        match lines.last_mut() {
            Some(last) if last.end == at && !text.starts_line(at) => last.end += 1,
            _ => lines.push(at..at + 1),
        }
    }
    lines
}

/// Whether one of those lines is all of the comment there, and so has no paired token.
pub(super) fn is_whole(text: &Text, line: &Range<usize>) -> bool {
    (text.starts_line(line.start) || !text.is_comment(line.start - 1))
        && (text.starts_line(line.end) || !text.is_comment(line.end))
}

/// The tokens of `spans`, with the comments that belong to each. `pairs` gains those of the comments.
pub(super) fn stretches(
    book: &Text,
    source: &Text,
    spans: &[Span],
    pairs: &mut Vec<(usize, usize)>,
) -> Vec<Span> {
    let (code, mut stretches) = (std::mem::take(pairs), Vec::<Span>::new());
    let mut code = code.into_iter().peekable();
    for span in spans {
        let (own_start, floor) =
            stretches.last().map_or((0, 0), |last| (last.book.end, last.source.end));
        let own = own_start..end_in_book(book, span.book.end);
        let start = source.cut(span.source.start).max(floor);
        let other = start..end_with_comments(source, span.source.end).max(start);
        let (first, mut next) = (pairs.len(), (own.start, other.start));
        while let Some(pair) = code.next_if(|pair| pair.0 < own.end) {
            pairs.extend(pair_between(book, next.0..pair.0, source, next.1..pair.1));
            pairs.push(pair);
            next = (pair.0 + 1, pair.1 + 1);
        }
        pairs.extend(pair_between(book, next.0..own.end, source, next.1..other.end));
        stretches.push(Span {
            book: own,
            source: without_unpaired_ends(source, other, &pairs[first..]),
        });
    }
    stretches
}

/// The comments before an elision belong to the code before them.
fn end_in_book(book: &Text, significant: usize) -> usize {
    let cut = book.cut(significant);
    let next = book.significant.get(significant).map_or(cut, |&next| next + 1);
    (cut..next).find(|&at| book.tokens[at].after_elision).unwrap_or(cut)
}

/// Where the line of a significant token starts, so that the comments above that line are taken in.
fn end_with_comments(source: &Text, significant: usize) -> usize {
    let cut = source.cut(significant);
    let next = source.significant.get(significant).copied().unwrap_or(cut);
    (cut..=next).rfind(|&at| source.starts_line(at)).unwrap_or(cut)
}

/// The lines of comments above and below the block's code are its own only if it has them too.
fn without_unpaired_ends(
    source: &Text,
    mut tokens: Range<usize>,
    pairs: &[(usize, usize)],
) -> Range<usize> {
    let is_idle = |line: &Range<usize>| {
        let next_pair = pairs.get(pairs.partition_point(|pair| pair.1 < line.start));
        source.is_whole_lines(line) && next_pair.is_none_or(|pair| pair.1 >= line.end)
    };
    let lines = lines(source, tokens.clone());
    for line in &lines {
        if line.start == tokens.start && is_idle(line) {
            tokens.start = line.end;
        }
    }
    for line in lines.iter().rev().take_while(|line| line.start >= tokens.start) {
        if line.end == tokens.end && is_idle(line) {
            tokens.end = line.start;
        }
    }
    tokens
}

/// The equal tokens of the comments that both sides have between two paired tokens of code.
fn pair_between(
    book: &Text,
    own: Range<usize>,
    source: &Text,
    other: Range<usize>,
) -> Vec<(usize, usize)> {
    let own = lines(book, own);
    let other = if own.is_empty() { Vec::new() } else { lines(source, other) };
    if other.is_empty() {
        return Vec::new();
    }
    let spelt = |text: &Text, lines: &[Range<usize>]| -> Vec<String> {
        lines.iter().map(|line| line.clone().flat_map(|at| [text.at(at), " "]).collect()).collect()
    };
    let (mut pairs, mut next) = (Vec::new(), (0, 0));
    // A line such as `//` says too little to decide which comments go together.
    let has_words = |&(line, _): &(usize, usize)| own[line].clone().any(|at| book.is_word(at));
    for line in equal_items(&spelt(book, &own), &spelt(source, &other)).filter(has_words) {
        pairs.extend(pair_words(book, &own[next.0..line.0], source, &other[next.1..line.1]));
        pairs.extend(own[line.0].clone().zip(other[line.1].clone()));
        next = (line.0 + 1, line.1 + 1);
    }
    pairs.extend(pair_words(book, &own[next.0..], source, &other[next.1..]));
    pairs
}

/// One side's lines of comments, to be compared word by word.
struct Words<'t> {
    text: &'t Text,
    lines: &'t [Range<usize>],
    /// Each token with the index of its line. The marks that wrapping brings are left out, unless a
    /// line has nothing else.
    tokens: Vec<(usize, usize)>,
}

impl<'t> Words<'t> {
    fn new(text: &'t Text, lines: &'t [Range<usize>]) -> Self {
        let is_mark = |at: usize| text.tokens[at].role == Role::CommentMark;
        let tokens = lines.iter().enumerate().flat_map(|(index, line)| {
            let is_bare = line.clone().all(is_mark);
            line.clone().filter(move |&at| is_bare || !is_mark(at)).map(move |at| (at, index))
        });
        Self { text, lines, tokens: tokens.collect() }
    }

    fn spelt(&self) -> Vec<&'t str> {
        self.tokens.iter().map(|&(at, _)| self.text.at(at)).collect()
    }

    fn line(&self, index: usize) -> &'t str {
        &self.text.text[self.text.bytes(&self.lines[index])]
    }

    /// For each line, the share of its words that are among `paired`. It is 1 for a line with none.
    fn shares(&self, paired: impl Iterator<Item = usize>) -> Vec<f32> {
        let weight = |at: usize| if self.text.is_word(at) { self.text.weight([at]) } else { 0 };
        let mut shared = vec![0; self.lines.len()];
        for (at, line) in paired.map(|index| self.tokens[index]) {
            shared[line] += weight(at);
        }
        let share = |(line, shared): (&Range<usize>, usize)| match line.clone().map(weight).sum() {
            0_usize => 1.0,
            all => shared as f32 / all as f32,
        };
        self.lines.iter().zip(shared).map(share).collect()
    }
}

/// The same for lines that have changed, or that are wrapped otherwise.
fn pair_words(
    book: &Text,
    own: &[Range<usize>],
    source: &Text,
    other: &[Range<usize>],
) -> Vec<(usize, usize)> {
    let (own, other) = (Words::new(book, own), Words::new(source, other));
    let equal: Vec<_> = equal_items(&own.spelt(), &other.spelt()).collect();
    let own_shares = own.shares(equal.iter().map(|pair| pair.0));
    let other_shares = other.shares(equal.iter().map(|pair| pair.1));
    let pairs = equal.into_iter().map(|pair| (own.tokens[pair.0], other.tokens[pair.1]));
    let is_one_comment = |one: usize, its: usize| {
        own_shares[one].min(other_shares[its]) >= SHARED_WORDS
            || likeness(own.line(one), other.line(its)) >= ALIKE
    };
    let mut pairs: Vec<_> = pairs
        .filter(|((_, one), (_, its))| is_one_comment(*one, *its))
        .map(|((own, _), (other, _))| (own, other))
        .collect();
    // A comment of one misspelt word has only its mark in common.
    if let ([], [one], [its]) = (&pairs[..], own.lines, other.lines)
        && is_one_comment(0, 0)
        && book.at(one.start) == source.at(its.start)
    {
        pairs.push((one.start, its.start));
    }
    pairs
}
