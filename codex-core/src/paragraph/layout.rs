//! How a paragraph is set on the page, and what detection has made of it.

use std::ops::Range;

use crate::CaptionPosition;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Layout {
    /// From 1, by the breaks that the word processor stored.
    pub page: u32,
    /// Of its first line, in twentieths of a point.
    pub indent: i32,
    /// Of its first text; 0 is black. Only read with its spans.
    pub colour: u32,
    pub has_colours: bool,
    pub is_shaded: bool,
    pub has_border: bool,
    pub is_listed: bool,
    /// It anchors an embedded object, whose text is not read.
    pub has_object: bool,
    /// It is in a document that this one includes, so it cannot be edited.
    pub is_included: bool,
    pub cell: Option<Cell>,
}

/// A table cell. Rows are numbered through the whole document.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell {
    pub row: u32,
    pub column: u16,
}

/// What `<detect/>` has found a paragraph to be, whatever its style.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Finding {
    Code {
        /// Whole lines of its text. The rest is prose.
        range: Range<usize>,
        numbers: Option<TypedNumbers>,
    },
    Caption(CaptionPosition),
    Label,
    Output,
    /// It heads the block after it with its language, or with a web page's word for copying.
    Language(Option<crate::Language>),
    Prose,
}

/// How much of the start of each line of a block is its typed number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TypedNumbers {
    /// The least white space after a number, and the leftmost column of code.
    pub gap: u16,
    pub width: u16,
}

impl TypedNumbers {
    /// The number that `line` starts with, and where it ends, with its full stop or the like.
    pub fn leading(line: &str) -> Option<(u32, usize)> {
        if line.as_bytes().first().is_none_or(u8::is_ascii_alphabetic) {
            return None;
        }
        let digits = line.trim_start_matches([' ', '\t', '\u{A0}']);
        let rest = digits.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let number = digits[..digits.len() - rest.len()].parse().ok()?;
        let code =
            rest.strip_prefix(['.', ':', ')', '|']).or(rest.strip_prefix(" |")).unwrap_or(rest);
        let is_apart = code.chars().next().is_none_or(|next| {
            next.is_whitespace() || (code.len() < rest.len() && !next.is_ascii_digit())
        });
        is_apart.then_some((number, line.len() - code.len()))
    }

    /// The bytes at the start of `line` that are no code.
    pub fn prefix(self, line: &str) -> usize {
        let Some((_, end)) = Self::leading(line) else { return 0 };
        let room = usize::from(self.width)
            .saturating_sub(line[..end].chars().count())
            .max(self.gap.into());
        end + line[end..]
            .chars()
            .take(room)
            .take_while(|space| space.is_whitespace())
            .map(char::len_utf8)
            .sum::<usize>()
    }
}
