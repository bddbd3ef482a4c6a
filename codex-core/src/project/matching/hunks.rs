//! Tells a difference from what wrapping and print do to code.

use std::ops::Range;

use super::anchors::Span;
use super::comments;
use super::text::{Role, Text, columns};
use crate::code::{file_named_by, may_be_callout};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    /// The book marks that it leaves this out.
    Elided,
    /// Whole lines or a comment are left out with no mark.
    Omitted,
    Words,
    /// White space in a string, or a line break that ends a comment.
    Space,
    Nesting,
}

/// Tokens of the block, and those that the source has in their place. Where only white space
/// differs, both are empty, and start at the token after it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Hunk {
    pub change: Change,
    pub book: Range<usize>,
    pub source: Range<usize>,
    /// It follows an elision or the start of the block, and so belongs with what comes next.
    pub is_first: bool,
}

impl Hunk {
    pub(super) fn new(change: Change, book: Range<usize>, source: Range<usize>) -> Self {
        Self { change, book, source, is_first: false }
    }

    pub fn is_left_out(&self) -> bool {
        matches!(self.change, Change::Elided | Change::Omitted)
    }
}

/// The differences in a stretch of tokens that has these equal `pairs`.
pub(super) fn within(
    book: &Text,
    source: &Text,
    stretch: &Span,
    pairs: &[(usize, usize)],
) -> Vec<Hunk> {
    let (mut hunks, mut start) = (Vec::new(), (stretch.book.start, stretch.source.start));
    let last = (stretch.book.end, stretch.source.end);
    for (index, &end) in pairs.iter().chain([&last]).enumerate() {
        let (own, other) = (start.0..end.0, start.1..end.1);
        if !own.clone().map(|at| book.at(at)).eq(other.clone().map(|at| source.at(at))) {
            let hunk = Hunk { is_first: index == 0, ..Hunk::new(Change::Words, own, other) };
            let (hunk, omitted) = without_one_sided_comments(book, source, hunk);
            hunks.extend(hunk.and_then(|hunk| trimmed(book, source, hunk, end == last)));
            hunks.extend(omitted);
        } else if index > 0 && end != last {
            let mut gaps = (start.0..=end.0).zip(start.1..);
            let changed = gaps.find(|&(own, other)| differs_in_space(book, own, source, other));
            hunks.extend(
                changed.map(|(own, other)| Hunk::new(Change::Space, own..own, other..other)),
            );
        }
        start = (end.0 + 1, end.1 + 1);
    }
    hunks.sort_by_key(|hunk| (hunk.book.start, hunk.source.start));
    hunks
}

/// One side of a hunk, parted into the comments that the other side lacks and the rest.
struct Parted<'t> {
    text: &'t Text,
    start: usize,
    comments: Vec<Range<usize>>,
    rest: Vec<usize>,
}

impl<'t> Parted<'t> {
    fn new(text: &'t Text, tokens: &Range<usize>) -> Self {
        let mut comments = comments::lines(text, tokens.clone());
        comments.retain(|line| comments::is_whole(text, line));
        let is_in_one = |at: &usize| {
            let next = comments.get(comments.partition_point(|line| line.end <= *at));
            next.is_some_and(|line| line.contains(at))
        };
        let rest = tokens.clone().filter(|at| !is_in_one(at)).collect();
        Self { text, start: tokens.start, comments, rest }
    }

    /// The place after the first `count` tokens of the rest. For a new line, that is past the
    /// comment which ends theirs.
    fn place_after(&self, count: usize, is_for_line: bool) -> usize {
        let place = count.checked_sub(1).map_or(self.start, |last| self.rest[last] + 1);
        let comment = self.comments.iter().find(|line| line.start == place);
        comment
            .filter(|_| is_for_line && !self.text.starts_line(place))
            .map_or(place, |line| line.end)
    }

    /// From the first to the last of some tokens of the rest.
    fn tokens(&self, rest: Range<usize>, is_for_line: bool) -> Range<usize> {
        match &self.rest[rest.clone()] {
            [] => {
                self.place_after(rest.start, is_for_line)..self.place_after(rest.start, is_for_line)
            }
            tokens => tokens[0]..tokens[tokens.len() - 1] + 1,
        }
    }
}

/// What differs besides the comments that only one side has, and the omission of each of the source's.
fn without_one_sided_comments(book: &Text, source: &Text, hunk: Hunk) -> (Option<Hunk>, Vec<Hunk>) {
    if !book.has_comments_apart {
        return (Some(hunk), Vec::new());
    }
    let (own, other) = (Parted::new(book, &hunk.book), Parted::new(source, &hunk.source));
    if own.comments.is_empty() && other.comments.is_empty() {
        return (Some(hunk), Vec::new());
    }
    let are_equal = |&(&own, &other): &(&usize, &usize)| book.at(own) == source.at(other);
    let before = own.rest.iter().zip(&other.rest).take_while(are_equal).count();
    let ends = own.rest[before..].iter().rev().zip(other.rest[before..].iter().rev());
    let after = ends.take_while(are_equal).count();
    let changed = |side: &Parted| before..side.rest.len() - after;
    let starts_line =
        |side: &Parted| side.rest.get(before).is_some_and(|&at| side.text.starts_line(at));
    let words = Hunk {
        book: own.tokens(changed(&own), starts_line(&other)),
        source: other.tokens(changed(&other), starts_line(&own)),
        is_first: hunk.is_first && before == 0,
        ..hunk
    };
    let mut omitted: Vec<Hunk> = Vec::new();
    for line in other.comments.iter().filter(|line| !words.source.contains(&line.start)) {
        let passed = other.rest.partition_point(|&at| at < line.start);
        let count =
            if passed <= before { passed } else { own.rest.len() - (other.rest.len() - passed) };
        let at = own.place_after(count, source.starts_line(line.start));
        match omitted.last_mut() {
            Some(last)
                if last.book.start == at
                    && last.source.end == line.start
                    && source.starts_line(last.source.start) =>
            {
                last.source.end = line.end
            }
            _ => omitted.push(Hunk {
                is_first: at == 0,
                ..Hunk::new(Change::Omitted, at..at, line.clone())
            }),
        }
    }
    let differs = !words.book.is_empty() || !words.source.is_empty();
    (differs.then_some(words), omitted)
}

/// What is left of a hunk without the tokens that are equal, and those that wrapping has brought.
fn trimmed(book: &Text, source: &Text, mut hunk: Hunk, is_last: bool) -> Option<Hunk> {
    let (own, other) = (&mut hunk.book, &mut hunk.source);
    let are_equal = |own: Option<usize>, other: Option<usize>| {
        own.zip(other).is_some_and(|(own, other)| book.at(own) == source.at(other))
    };
    for may_start_line in [false, true] {
        while are_equal(own.clone().next(), other.clone().next())
            && (may_start_line || !source.starts_line(other.start))
        {
            (own.start, other.start, hunk.is_first) = (own.start + 1, other.start + 1, false);
        }
        while are_equal(own.clone().next_back(), other.clone().next_back()) {
            (own.end, other.end) = (own.end - 1, other.end - 1);
        }
    }
    if is_broken_word(book, own, source, other) || is_broken_word(source, other, book, own) {
        return None;
    }
    let (own_before, other_before) = (own.clone(), other.clone());
    trim_wrapping(book, own, source, &other_before, is_last);
    trim_wrapping(source, other, book, &own_before, is_last);
    let is_excused = match (own.start == own.end, other.start == other.end) {
        (true, true) => true,
        (false, true) => {
            let is_elided_in_source =
                source.is_elided(source.significant_in(other).start) && book.is_whole_lines(own);
            let text = &book.text[book.bytes(own)];
            // A comment names the block's file, or heads a part of it that is from another file.
            let name = text
                .lines()
                .next()
                .unwrap_or_default()
                .trim_start_matches(|sign: char| !sign.is_alphanumeric());
            let is_label =
                book.tokens[own.start].role == Role::CommentMark && file_named_by(name).is_some();
            is_elided_in_source || is_label || may_be_callout(text)
        }
        _ => false,
    };
    (!is_excused).then_some(hunk)
}

/// Whether `text` only goes on to a new line within what is one word in the other.
fn is_broken_word(
    text: &Text,
    tokens: &Range<usize>,
    other: &Text,
    counterpart: &Range<usize>,
) -> bool {
    let letters = |text: &Text, tokens: &Range<usize>| {
        tokens
            .clone()
            .filter(|&at| text.tokens[at].role != Role::Continuation)
            .map(|at| text.at(at))
            .collect::<String>()
    };
    let is_broken = text.significant_in(tokens).len() == 2
        && (tokens.start + 1..tokens.end).any(|at| text.starts_line(at));
    is_broken && counterpart.len() == 1 && letters(text, tokens) == letters(other, counterpart)
}

fn trim_wrapping(
    text: &Text,
    tokens: &mut Range<usize>,
    other: &Text,
    counterpart: &Range<usize>,
    is_last: bool,
) {
    if text.is_whole_lines(tokens) && !text.significant_in(tokens).is_empty() {
        return;
    }
    let has_change =
        !text.significant_in(tokens).is_empty() || !other.significant_in(counterpart).is_empty();
    let is_brought = |at: usize, opposite: usize| match text.tokens[at].role {
        Role::Significant => false,
        Role::Comma => {
            let is_final =
                matches!(text.at(at + 1), ")" | "]" | "}" | ">" | "{") && text.starts_line(at + 1);
            // Beside a change, it is only the wrapping's if the other side is not wrapped alike.
            (is_final || is_last)
                && !text.tokens[at].in_string
                && (!has_change || !other.starts_line(opposite))
        }
        Role::CommentMark => {
            !other.starts_line(opposite) && other.line_before(opposite).contains(text.at(at))
        }
        Role::Continuation => {
            let is_part = |at: &usize| {
                text.tokens.get(*at).is_some_and(|token| token.role == Role::Continuation)
            };
            let mut parts = (0..=at).rev().take_while(is_part).chain((at..).take_while(is_part));
            parts.any(|at| text.starts_line(at + 1))
        }
    };
    while tokens.start < tokens.end && is_brought(tokens.end - 1, counterpart.end) {
        tokens.end -= 1;
    }
    while tokens.start < tokens.end
        && text.tokens[tokens.start].role != Role::Comma
        && is_brought(tokens.start, counterpart.start)
    {
        tokens.start += 1;
    }
}

fn differs_in_space(book: &Text, own: usize, source: &Text, other: usize) -> bool {
    if book.starts_line(own) {
        return false;
    }
    if source.starts_line(other) {
        let joins_string =
            source.tokens[other].in_string && source.tokens[other - 1].role != Role::Continuation;
        // The book has joined two lines, so that a comment swallows code.
        let swallows_code = book.tokens[own].in_comment
            && source.tokens[other - 1].in_comment
            && !source.tokens[other].in_comment;
        return joins_string || swallows_code;
    }
    let spaces = |text: &Text, at: usize| text.text[text.gap(at)].replace('\u{A0}', " ");
    // An excerpt can start within a string, so only the source is sure to know where one is.
    source.tokens[other].in_string && spaces(book, own) != spaces(source, other)
}

/// The lines of strings that are indented otherwise than in the source. That shows only if the block
/// has moved all its code by the same number of columns.
pub(super) fn string_margins(book: &Text, source: &Text, pairs: &[(usize, usize)]) -> Vec<Hunk> {
    let shift = |&(own, other): &(usize, usize)| {
        columns(book.margin(own)) as isize - columns(source.margin(other)) as isize
    };
    let lines = pairs.iter().copied().filter(|&(own, other)| {
        let is_wrapped = other > 0 && source.tokens[other - 1].role == Role::Continuation;
        book.starts_line(own) && source.starts_line(other) && !is_wrapped
    });
    let (strings, code): (Vec<_>, Vec<_>) = lines.partition(|line| source.tokens[line.1].in_string);
    let common =
        code.first().map(shift).filter(|first| code.iter().all(|line| shift(line) == *first));
    let Some(common) = common.filter(|_| code.len() > 1) else { return Vec::new() };
    let moved = strings.into_iter().filter(|line| ![0, common].contains(&shift(line)));
    moved.map(|(own, other)| Hunk::new(Change::Nesting, own..own, other..other)).collect()
}

/// The lines that lie under another line in the block than they do in the source.
pub(super) fn nesting(book: &Text, source: &Text, pairs: &[(usize, usize)]) -> Vec<Hunk> {
    let (mut hunks, mut depth, mut passed) =
        (Vec::new(), 0_usize, pairs.first().map_or(0, |pair| pair.1));
    // The indentation on both sides, of the lines that are open in the source.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for &(own, other) in pairs {
        depth = (passed..other)
            .fold(depth, |depth, at| depth.saturating_add_signed(source.bracket_step(at)));
        passed = other;
        let is_statement =
            depth == 0 && source.is_code(other) && source.at(other.wrapping_sub(1)) != "\\";
        if !is_statement || !book.starts_line(own) || !source.starts_line(other) {
            continue;
        }
        let line = (columns(book.margin(own)), columns(source.margin(other)));
        let closed = open.iter().position(|outer| outer.1 >= line.1).unwrap_or(open.len());
        let mut nearest = open[closed.saturating_sub(1)..].iter().take(2);
        if nearest.any(|outer| outer.0.cmp(&line.0) != outer.1.cmp(&line.1)) {
            hunks.push(Hunk::new(Change::Nesting, own..own, other..other));
        } else {
            open.truncate(closed);
            open.push(line);
        }
    }
    hunks
}
