//! What the readers of all formats share: styles, automatic numbers and paragraph assembly.

mod assembler;
mod numerals;
mod styles;

pub(crate) use assembler::{Assembler, Origin, Reading};
pub(crate) use numerals::{Counters, Numerals, Sequences, fill_pattern};
pub(crate) use styles::{Definition, Family, Format, Look, StyleId, Styles};

use crate::Result;

/// Reads one format's paragraphs into an [`Assembler`].
pub(crate) trait Reader: Send {
    /// Reads a little further, and says whether there is more.
    fn advance(&mut self) -> Result<bool>;

    fn assembler(&mut self) -> &mut Assembler;
}
