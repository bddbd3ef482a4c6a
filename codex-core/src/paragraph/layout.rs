//! How a paragraph is set on the page, and what detection has made of it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Where a caption stands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CaptionPosition {
    /// Before its block.
    #[default]
    Above,
    /// After its block.
    Below,
}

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
pub(crate) enum Detected {
    Code {
        /// Whole lines of its text. The rest is prose.
        range: Range<usize>,
        numbers: Option<TypedNumbers>,
        /// It is no part of the code right before it.
        starts_block: bool,
    },
    Caption(CaptionPosition),
    Label,
    Output,
    /// It heads the block after it with its language, or with a web page's word for copying.
    Language(Option<&'static str>),
    Prose,
}

/// How much of the start of each line of a block is its typed number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TypedNumbers {
    /// The least white space after a number, and the leftmost column of code.
    pub gap: u16,
    pub width: u16,
}
