//! Puts the source's tokens into a block, and keeps the block's layout around them.

use std::ops::Range;

use super::indentation::Indentation;
use crate::code::RegionMark;
use crate::project::fit::Fit;
use crate::project::matching::{Change, Hunk, Text, margin};
use crate::{Error, ErrorKind, Result};

/// The block's text with `hunks` as the source has them. One that shares a gap with an earlier one
/// is left for the next round. The source's words go through `typed`.
pub(super) fn apply(fit: &Fit, hunks: &[&Hunk], typed: fn(&str) -> String) -> Result<String> {
    let editor =
        Editor { book: &fit.book, source: &fit.source, indentation: Indentation::new(fit), typed };
    let (mut text, mut copied, mut last) = (String::new(), 0, None);
    for hunk in hunks {
        if last.is_some_and(|last| hunk.book.start <= last) {
            continue;
        }
        let (range, new) = editor.edit(hunk)?;
        if range.start >= copied {
            text.extend([&fit.book.text[copied..range.start], &new]);
            (copied, last) = (range.end, Some(hunk.book.end));
        }
    }
    Ok(text + &fit.book.text[copied..])
}

struct Editor<'e> {
    book: &'e Text,
    source: &'e Text,
    indentation: Indentation<'e>,
    typed: fn(&str) -> String,
}

/// Bytes of the block, and what replaces them.
type Edit = (Range<usize>, String);

fn has_text(text: &str) -> bool {
    !text.trim().is_empty()
}

fn gap(text: &Text, index: usize) -> &str {
    &text.text[text.gap(index)]
}

fn has_blank_line(gap: &str) -> bool {
    let lines: Vec<_> = gap.split('\n').collect();
    lines.len() > 2 && lines[1..lines.len() - 1].iter().any(|line| !has_text(line))
}

impl Editor<'_> {
    fn edit(&self, hunk: &Hunk) -> Result<Edit> {
        let (book, source, own, other) = (self.book, self.source, &hunk.book, &hunk.source);
        let are_lines = book.is_whole_lines(own) && source.is_whole_lines(other);
        let is_deletion = other.is_empty() && !own.is_empty() && book.is_whole_lines(own);
        let lines = book.lines(own);
        let lost = if is_deletion {
            book.line_start(lines.start)..book.line_start(lines.end)
        } else {
            book.bytes(own)
        };
        let within = |range: Range<usize>| {
            &book.text
                [range.start.max(lost.start).min(lost.end)..range.end.min(lost.end).max(lost.start)]
        };
        if !own.is_empty() && (own.start..=own.end).any(|at| has_text(within(book.gap(at)))) {
            let message = format!(
                "line {} has a callout or an elision in what the project has taken out",
                lines.start + 1
            );
            return Err(Error::new(
                ErrorKind::Refused,
                message,
                "move that in the manuscript, and pull again",
            ));
        }
        Ok(match hunk.change {
            Change::Space => (book.gap(own.start), self.source_gap(other.start)),
            Change::Nesting => {
                let start = book.line_start(book.tokens[own.start].line);
                (
                    start..start + book.margin(own.start).len(),
                    self.indentation.of(other.start, source.margin(other.start)),
                )
            }
            _ if is_deletion => self.delete_lines(lines, hunk),
            _ if own.is_empty() && are_lines => self.insert_lines(hunk),
            _ => self.replace_words(hunk),
        })
    }

    /// Tokens of the source, with the block's indentation on every line but the first.
    fn source_text(&self, tokens: &Range<usize>) -> String {
        let mut lines = self.source.text[self.source.bytes(tokens)].split('\n');
        let first = lines.next().unwrap_or_default().trim_end().to_owned();
        let lines =
            lines.filter(|line| RegionMark::on(line).is_none()).map(|line| match has_text(line) {
                true => {
                    format!("\n{}{}", self.indentation.of(tokens.start, margin(line)), line.trim())
                }
                false => "\n".to_owned(),
            });
        (self.typed)(&[first].into_iter().chain(lines).collect::<String>())
    }

    fn source_gap(&self, index: usize) -> String {
        let gap = gap(self.source, index);
        match self.source.starts_line(index) {
            true => {
                let breaks = if has_blank_line(gap) { "\n\n" } else { "\n" };
                breaks.to_owned() + &self.indentation.of(index, self.source.margin(index))
            }
            false if has_text(gap) => " ".to_owned(),
            false => gap.to_owned(),
        }
    }

    fn delete_lines(&self, mut lines: Range<usize>, hunk: &Hunk) -> Edit {
        let book = self.book;
        let is_blank = |line: usize| line < book.line_count() && !has_text(book.line(line));
        let (before, after) = (is_blank(lines.start.wrapping_sub(1)), is_blank(lines.end));
        let is_edge = lines.start == 0 || lines.end == book.line_count();
        let is_one_wanted = !is_edge && has_blank_line(gap(self.source, hunk.source.start));
        if before && (after || !is_one_wanted) {
            lines.start -= 1;
        } else if after && !is_one_wanted {
            lines.end += 1;
        }
        (book.line_start(lines.start)..book.line_start(lines.end), String::new())
    }

    fn insert_lines(&self, hunk: &Hunk) -> Edit {
        let (book, source, at) = (self.book, self.source, hunk.book.start);
        let own = gap(book, at);
        let [blank_before, blank_after] =
            [hunk.source.start, hunk.source.end].map(|at| has_blank_line(gap(source, at)));
        let goes_with_next = at < book.tokens.len()
            && (at == 0
                || if has_text(own) && book.is_elided(book.significant_in(&hunk.book).start) {
                    hunk.is_first
                } else {
                    blank_before && !blank_after
                });
        let line = if goes_with_next {
            book.tokens[at].line
        } else {
            book.tokens.get(at.wrapping_sub(1)).map_or(0, |token| token.line + 1)
        };
        let is_parted = has_blank_line(own) || at == 0 || at == book.tokens.len();
        let blank = |is_wanted: bool| if is_wanted { "\n" } else { "" };
        let text = format!(
            "{}{}{}\n{}",
            blank(blank_before && !(is_parted && goes_with_next)),
            self.indentation.of(hunk.source.start, source.margin(hunk.source.start)),
            self.source_text(&hunk.source),
            blank(blank_after && (!is_parted || goes_with_next)),
        );
        (book.line_start(line)..book.line_start(line), text)
    }

    fn replace_words(&self, hunk: &Hunk) -> Edit {
        let (book, source, own, other) = (self.book, self.source, &hunk.book, &hunk.source);
        // A line break or a callout is the book's own and stays, as does the gap before a comment.
        let opens_comment = |at: usize| {
            at == own.end && !own.is_empty() && book.is_comment(at) && !book.is_comment(at - 1)
        };
        let is_kept =
            |at: usize| book.starts_line(at) || has_text(gap(book, at)) || opens_comment(at);
        let either = |own: usize, other: usize| {
            let (kept, brought) = (gap(book, own), self.source_gap(other));
            let is_alike = kept.is_empty() == brought.is_empty()
                && !source.starts_line(other)
                && !source.tokens[other].in_string;
            if is_kept(own) || is_alike { kept.to_owned() } else { brought }
        };
        let (left, right) = match (own.is_empty(), other.is_empty()) {
            (false, false) => (either(own.start, other.start), either(own.end, other.end)),
            (false, true) if is_kept(own.start) && is_kept(own.end) => {
                (gap(book, own.start).to_owned(), gap(book, own.end).to_owned())
            }
            (false, true) => (
                String::new(),
                either(if is_kept(own.start) { own.start } else { own.end }, other.start),
            ),
            (true, _) if is_kept(own.start) => {
                let goes_with_next = own.start < book.tokens.len()
                    && (hunk.is_first
                        || (source.starts_line(other.start) && !source.starts_line(other.end)));
                let kept = gap(book, own.start).to_owned();
                if goes_with_next {
                    (kept, self.source_gap(other.end))
                } else {
                    (self.source_gap(other.start), kept)
                }
            }
            (true, _) => (self.source_gap(other.start), self.source_gap(other.end)),
        };
        (
            book.gap(own.start).start..book.gap(own.end).end,
            [left, self.source_text(other), right].concat(),
        )
    }
}
