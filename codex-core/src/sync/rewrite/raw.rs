//! A block as the manuscript has it, before anything is left out. Offsets count bytes of that text.

use std::ops::Range;

use crate::extract::{Cleaner, Line};
use crate::{Paragraph, Span, paragraph::Piece};

pub(super) struct Raw<'p> {
    pub paragraphs: &'p [Paragraph],
    pub cleaner: &'p Cleaner,
    /// The text of each paragraph, and a newline for its mark.
    pub text: String,
    starts: Vec<usize>,
    pub lines: Vec<Line>,
}

impl<'p> Raw<'p> {
    pub fn new(paragraphs: &'p [Paragraph], cleaner: &'p Cleaner) -> Self {
        let mut raw = Self {
            paragraphs,
            cleaner,
            text: String::new(),
            starts: Vec::new(),
            lines: Vec::new(),
        };
        for paragraph in paragraphs {
            let start = raw.text.len();
            raw.starts.push(start);
            raw.text.extend([paragraph.text(), "\n"]);
            for mut line in cleaner.lines(paragraph) {
                line.raw = start + line.raw.start..start + line.raw.end;
                line.origins.iter_mut().for_each(|origin| *origin += start);
                raw.lines.push(line);
            }
        }
        raw
    }

    /// The index of the paragraph that has `offset`.
    pub fn paragraph_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// Where a paragraph starts, and where its mark is.
    pub fn range_of(&self, paragraph: usize) -> Range<usize> {
        self.starts[paragraph]..self.starts[paragraph] + self.paragraphs[paragraph].text().len()
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.raw.end < offset)
    }

    pub fn is_mark(&self, offset: usize) -> bool {
        self.range_of(self.paragraph_at(offset)).end == offset
    }

    pub fn starts_paragraph(&self, offset: usize) -> bool {
        self.starts.binary_search(&offset).is_ok()
    }

    pub fn starts_line(&self, offset: usize) -> bool {
        offset == 0 || self.text.as_bytes()[offset - 1] == b'\n'
    }

    pub fn char_at(&self, offset: usize) -> char {
        self.text[offset..].chars().next().unwrap_or('\n')
    }

    pub fn chars(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, char)> {
        let start = range.start;
        self.text[range].char_indices().map(move |(offset, character)| (start + offset, character))
    }

    /// The text that some bytes of a line's code came from.
    pub fn origin_of(&self, line: usize, code: &Range<usize>) -> Range<usize> {
        let origins = &self.lines[line].origins;
        let last = origins[code.end - 1];
        origins[code.start]..last + self.char_at(last).len_utf8()
    }

    pub fn span_at(&self, offset: usize) -> Option<&'p Span> {
        let index = self.paragraph_at(offset);
        let (spans, offset) = (self.paragraphs[index].spans(), offset - self.starts[index]);
        spans.get(spans.partition_point(|span| span.range().end <= offset))
    }

    pub fn piece_at(&self, offset: usize) -> Option<&'p Piece> {
        let index = self.paragraph_at(offset);
        let (pieces, offset) =
            (&self.paragraphs[index].trace().pieces, offset - self.starts[index]);
        pieces.get(pieces.partition_point(|piece| piece.text.end <= offset))
    }

    pub fn is_computed(&self, offset: usize) -> bool {
        self.piece_at(offset).is_some_and(|piece| piece.computed)
    }

    pub fn is_omitted(&self, offset: usize) -> bool {
        self.span_at(offset).is_some_and(|span| self.cleaner.omit_rule(span).is_some())
    }

    /// Whether text that is set like this character would read as it is typed.
    pub fn can_host(&self, offset: usize) -> bool {
        self.char_at(offset) != '\n'
            && !self.is_computed(offset)
            && !self.is_omitted(offset)
            && self.span_at(offset).is_none_or(Span::shows_as_typed)
    }
}
