//! Lays a block against a source, and says where they differ.

use std::ops::Range;

use super::anchors::Span;
use super::comments;
use super::hunks::{self, Change, Hunk};
use super::text::Text;
use super::windows::spans;
use crate::code::{equal_items, is_stub};

/// What is known of a block and its source beforehand.
#[derive(Debug, Clone)]
pub(crate) struct Setting {
    /// The significant tokens of the source to look among.
    pub within: Range<usize>,
    /// The block stands for all of them.
    pub is_whole: bool,
    /// The block's text has all of its indentation.
    pub shows_indentation: bool,
}

/// Indices are those of all tokens, not only of the significant ones.
#[derive(Debug, Clone, Default)]
pub(crate) struct Alignment {
    /// Equal tokens, the block's and the source's.
    pub pairs: Vec<(usize, usize)>,
    pub hunks: Vec<Hunk>,
    /// All of the source that the block reaches over.
    pub source: Range<usize>,
}

impl Alignment {
    pub fn new(book: &Text, source: &Text, setting: &Setting) -> Self {
        let mut spans = spans(book, source, setting.within.clone(), setting.is_whole);
        let significant_pairs = spans.iter().flat_map(|span| pairs(book, source, span));
        let mut pairs: Vec<_> = significant_pairs
            .map(|(own, other)| (book.significant[own], source.significant[other]))
            .collect();
        widen(&mut spans, book, source, setting);
        spans.dedup_by(|next, span| {
            let is_joined =
                span.source.end == next.source.start && !book.is_elided(next.book.start);
            if is_joined {
                (span.book.end, span.source.end) = (next.book.end, next.source.end);
            }
            is_joined
        });
        let tokens = |text: &Text, significant: &Range<usize>| {
            text.cut(significant.start)..text.cut(significant.end)
        };
        let stretch = |span: &Span| Span {
            book: tokens(book, &span.book),
            source: tokens(source, &span.source),
        };
        let stretches = match book.has_comments_apart {
            true => comments::stretches(book, source, &spans, &mut pairs),
            false => spans.iter().map(stretch).collect(),
        };
        let ends = match (stretches.first(), stretches.last()) {
            (Some(first), Some(last)) if !setting.is_whole => first.source.start..last.source.end,
            _ => tokens(source, &setting.within),
        };
        let mut hunks = all_hunks(book, source, &stretches, &pairs, ends.clone());
        if !setting.is_whole {
            hunks.retain(|hunk| !only_closes(book, source, hunk));
            let stubs = hunks.iter_mut().filter(|hunk| stands_in_for_body(book, hunk));
            stubs.for_each(|hunk| hunk.change = Change::Omitted);
        }
        if setting.shows_indentation {
            hunks.extend(hunks::string_margins(book, source, &pairs));
            if source.profile.is_indented {
                hunks.extend(hunks::nesting(book, source, &pairs));
            }
            hunks.sort_by_key(|hunk| (hunk.book.start, hunk.source.start));
        }
        Self { pairs, hunks, source: ends }
    }

    /// The hunks where the two say something different.
    pub fn differences(&self) -> impl Iterator<Item = &Hunk> {
        self.hunks.iter().filter(|hunk| !hunk.is_left_out())
    }

    pub fn omissions(&self) -> impl Iterator<Item = &Hunk> {
        self.hunks.iter().filter(|hunk| hunk.change == Change::Omitted)
    }

    /// Differences and omissions.
    pub fn changes(&self) -> impl Iterator<Item = &Hunk> {
        self.hunks.iter().filter(|hunk| hunk.change != Change::Elided)
    }

    /// How many tokens differ.
    pub fn distance(&self) -> usize {
        self.differences().map(|hunk| hunk.book.len().max(hunk.source.len()).max(1)).sum()
    }

    /// The share of the block's significant tokens that the source has, by their weight.
    pub fn coverage(&self, book: &Text) -> f32 {
        let paired = self.pairs.iter().map(|pair| pair.0);
        let paired =
            book.weight(paired.filter(|&at| !(book.has_comments_apart && book.is_comment(at))));
        paired as f32 / book.weight(book.significant.iter().copied()).max(1) as f32
    }

    /// The tokens of the lines of comments that only the block has.
    pub fn own_comments(&self, book: &Text) -> Vec<Range<usize>> {
        let mut lines = comments::lines(book, 0..book.tokens.len());
        lines.retain(|line| {
            let next = self.pairs.get(self.pairs.partition_point(|pair| pair.0 < line.start));
            book.has_comments_apart && next.is_none_or(|pair| pair.0 >= line.end)
        });
        lines
    }
}

/// Whether the author has only closed an excerpt, or a function's head, with `;` or a full stop.
fn only_closes(book: &Text, source: &Text, hunk: &Hunk) -> bool {
    let is_last = book.significant.last() == Some(&hunk.book.start);
    hunk.book.len() == 1
        && hunk.source.is_empty()
        && matches!(book.at(hunk.book.start), ";" | ".")
        && (is_last || source.at(hunk.source.start) == "{")
}

/// Whether the block shows an earlier step, with a word such as `pass` where the project has a body.
fn stands_in_for_body(book: &Text, hunk: &Hunk) -> bool {
    let lines = book.lines(&hunk.book);
    hunk.change == Change::Words && lines.len() == 1 && is_stub(book.line(lines.start))
}

/// What lies between the stretches of tokens is left out, and what is not paired within them differs.
fn all_hunks(
    book: &Text,
    source: &Text,
    stretches: &[Span],
    mut pairs: &[(usize, usize)],
    ends: Range<usize>,
) -> Vec<Hunk> {
    let (mut hunks, mut reached) = (Vec::new(), (0, ends.start));
    for stretch in stretches.iter().map(Some).chain([None]) {
        let (at, next) = (reached.0, stretch.map_or(ends.end, |stretch| stretch.source.start));
        let is_elided = book.is_elided(book.significant_in(&(at..at)).start);
        if next > reached.1 || is_elided {
            let change = if is_elided { Change::Elided } else { Change::Omitted };
            hunks.push(Hunk {
                is_first: at == 0,
                ..Hunk::new(change, at..at, reached.1..next.max(reached.1))
            });
        }
        let Some(stretch) = stretch else { break };
        let own;
        (own, pairs) = pairs.split_at(pairs.partition_point(|pair| pair.0 < stretch.book.end));
        hunks.extend(hunks::within(book, source, stretch, own));
        reached = (stretch.book.end, stretch.source.end);
    }
    hunks
}

/// The equal significant tokens of a span.
fn pairs(book: &Text, source: &Text, span: &Span) -> Vec<(usize, usize)> {
    let (own, other) = (&book.keys[span.book.clone()], &source.keys[span.source.clone()]);
    if own == other {
        return span.book.clone().zip(span.source.clone()).collect();
    }
    let mut pairs = Vec::new();
    let keeps_signs = is_one_line(source, &span.source)
        && span
            .book
            .clone()
            .any(|at| book.is_word(book.significant[at]) && other.contains(&book.keys[at]));
    for run in Vec::from_iter(equal_items(own, other))
        .chunk_by(|one, next| *next == (one.0 + 1, one.1 + 1))
    {
        let ((old_index, new_index), len) = (run[0], run.len());
        let (first, second) = (span.book.start + old_index, span.source.start + new_index);
        let has_word = (first..first + len).any(|at| book.is_word(book.significant[at]));
        let starts_line = book.opens_line(first) && source.opens_line(second);
        let ends_line = book.opens_line(first + len) && source.opens_line(second + len);
        // A bracket that two unrelated lines both have would split one change into many small ones.
        if has_word || starts_line || ends_line || len > 2 || keeps_signs {
            pairs.extend((first..first + len).zip(second..));
        }
    }
    pairs
}

fn is_one_line(text: &Text, significant: &Range<usize>) -> bool {
    !(significant.start + 1..significant.end).any(|at| text.opens_line(at))
}

/// Gives each span the rest of its lines in the source, unless the book has left that out on purpose.
fn widen(spans: &mut [Span], book: &Text, source: &Text, setting: &Setting) {
    let is_tied =
        |at: usize| !book.is_elided(at) && (setting.is_whole || (at > 0 && at < book.keys.len()));
    // A single line is often a quotation from a longer one.
    let is_quotation = is_one_line(book, &(0..book.keys.len()));
    let is_line_edge =
        |at: usize| !is_quotation && book.opens_line(at) && !has_dots_beside(book, at);
    let is_word = |at: usize| source.is_word(source.significant[at]);
    // Code can stand within a tag or a string.
    let is_enclosed = |trail: &Range<usize>| {
        trail
            .clone()
            .next()
            .is_some_and(|at| matches!(source.at(source.significant[at]), "<" | "\"" | "'" | "`"))
    };
    for index in 0..spans.len() {
        let floor =
            index.checked_sub(1).map_or(setting.within.start, |before| spans[before].source.end);
        let ceiling = spans.get(index + 1).map_or(setting.within.end, |next| next.source.start);
        let span = &mut spans[index];
        let lead = (floor..=span.source.start).rfind(|&at| source.opens_line(at)).unwrap_or(floor)
            ..span.source.start;
        let trail = span.source.end
            ..(span.source.end..ceiling).find(|&at| source.opens_line(at)).unwrap_or(ceiling);
        // Such as `pub` or `static`.
        let has_gained_lead =
            is_line_edge(span.book.start) && lead.len() <= 2 && lead.clone().all(is_word);
        let has_gained_trail = is_line_edge(span.book.end)
            && !is_enclosed(&trail)
            && trail.len() <= 12
            && trail.clone().any(|at| is_word(at) || source.at(source.significant[at]) == "?");
        if is_tied(span.book.start) || has_gained_lead {
            span.source.start = lead.start;
        }
        if is_tied(span.book.end) || has_gained_trail {
            span.source.end = trail.end;
        }
    }
}

/// Whether the elision before a significant token shares a line with code.
fn has_dots_beside(book: &Text, significant: usize) -> bool {
    let gap = &book.text[book.gap(book.cut(significant))];
    let (first, last) = (gap.split('\n').next(), gap.rsplit('\n').next());
    let has_dots = |part: Option<&str>| part.is_some_and(|part| part.contains(['.', '…']));
    book.is_elided(significant) && ((significant > 0 && has_dots(first)) || has_dots(last))
}
