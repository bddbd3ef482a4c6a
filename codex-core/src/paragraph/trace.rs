//! Where a paragraph's text came from, so that write-back edits what the reader read.

use std::ops::Range;

/// Offsets count bytes of the decoded part. A reader fills this in only when asked to.
#[derive(Debug, Clone, Default)]
pub(crate) struct Trace {
    /// The member that holds the paragraph; empty for a flat file.
    pub part: String,
    /// Its elements: more than one where a paragraph mark is deleted.
    pub elements: Vec<usize>,
    pub pieces: Vec<Piece>,
    /// The elements behind [`Paragraph::hidden_fields`](super::Paragraph::hidden_fields).
    pub hidden_fields: Vec<usize>,
    /// The elements behind [`Paragraph::comments`](super::Paragraph::comments).
    pub comments: Vec<usize>,
}

/// What one node gave to a paragraph's text. That is nothing for collapsed white space.
#[derive(Debug, Clone)]
pub(crate) struct Piece {
    pub text: Range<usize>,
    pub offset: usize,
    /// The word processor works this text out, so an edit to it would not last.
    pub computed: bool,
}

impl Trace {
    pub fn none() -> &'static Self {
        static NONE: Trace = Trace {
            part: String::new(),
            elements: Vec::new(),
            pieces: Vec::new(),
            hidden_fields: Vec::new(),
            comments: Vec::new(),
        };
        &NONE
    }
}
