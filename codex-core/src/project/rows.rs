//! A block and its source side by side, with what differs marked.

use std::ops::Range;

use super::compared::Compared;
use super::matching::{Change, Hunk, Text};
use crate::code::RegionMark;
use crate::finding::{Line, Row};

/// How many lines are shown of a stretch that the book leaves out.
const SHOWN: usize = 8;

impl Compared<'_> {
    pub(super) fn rows(&self) -> Vec<Row> {
        let Some(fit) = &self.standing.fit else { return Vec::new() };
        let drift = &self.standing.drift;
        let book = lines(&fit.book, 0..fit.book.line_count(), drift, |hunk| &hunk.book);
        let source = lines(&fit.source, fit.lines(), drift, |hunk| &hunk.source);
        let source = source.into_iter().filter(|line| RegionMark::on(&line.text).is_none());
        let (mut book, mut source) = (book.into_iter().peekable(), source.peekable());
        let pairs = fit
            .alignment
            .pairs
            .iter()
            .map(|&(own, other)| (fit.book.tokens[own].line, fit.source.tokens[other].line));
        let mut rows = Vec::new();
        for (own, other) in pairs.chain([(usize::MAX, usize::MAX)]) {
            // A wrapped line faces only the first of its counterparts.
            if book.peek().is_some_and(|line| line.number - 1 > own)
                || source.peek().is_some_and(|line| line.number - 1 > other)
            {
                continue;
            }
            let left: Vec<_> =
                std::iter::from_fn(|| book.next_if(|line| line.number <= own)).collect();
            let right: Vec<_> =
                std::iter::from_fn(|| source.next_if(|line| line.number <= other)).collect();
            let (count, is_cut) = (right.len(), right.len() > left.len() + SHOWN);
            let has_marks = right.iter().any(|line| !line.marks.is_empty());
            let shown = if is_cut { left.len() + if has_marks { SHOWN } else { 0 } } else { count };
            let (mut left, mut right) = (left.into_iter(), right.into_iter().take(shown));
            let next = || {
                Some(Row { book: left.next(), source: right.next() })
                    .filter(|row| row.book.is_some() || row.source.is_some())
            };
            rows.extend(std::iter::from_fn(next).chain(is_cut.then(Row::default)));
        }
        rows
    }
}

/// `side` gives a hunk's tokens in this text.
fn lines(
    text: &Text,
    range: Range<usize>,
    drift: &[Hunk],
    side: fn(&Hunk) -> &Range<usize>,
) -> Vec<Line> {
    let mut lines: Vec<_> = range
        .clone()
        .map(|line| Line { number: line + 1, text: text.line(line).to_owned(), marks: Vec::new() })
        .collect();
    for hunk in drift {
        let own = side(hunk);
        let bytes = match hunk.change {
            Change::Space => text.gap(own.start),
            Change::Nesting => text.bytes(&(own.start..own.start + 1)),
            _ if own.is_empty() && hunk.is_first && own.start < text.tokens.len() => {
                text.gap(own.start).end..text.gap(own.start).end
            }
            _ => text.bytes(own),
        };
        for number in text.line_at(bytes.start)..=text.line_at(bytes.end) {
            let Some(line) = lines.get_mut(number.wrapping_sub(range.start)) else { continue };
            let within =
                |offset: usize| offset.saturating_sub(text.line_start(number)).min(line.text.len());
            let nonblank = line.text.len() - line.text.trim_start().len();
            let mark = within(bytes.start).max(nonblank.min(within(bytes.end)))..within(bytes.end);
            // One sign between two changes is no reason to show them apart.
            if let Some(last) = line.marks.last_mut().filter(|last| {
                !Range::is_empty(last) && !mark.is_empty() && last.end + 1 == mark.start
            }) {
                last.end = mark.end;
            } else if bytes.is_empty() || !mark.is_empty() {
                line.marks.push(mark);
            }
        }
    }
    lines
}
