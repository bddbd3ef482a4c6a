//! What the readers of all formats share: styles, automatic numbers and paragraph assembly.

mod assembler;
mod equation;
mod numerals;
mod paragraphs;
mod places;
mod styles;

pub(crate) use assembler::{Assembler, Origin, Reading};
pub(crate) use equation::Equation;
pub(crate) use numerals::{Counters, Numerals, Sequences, fill_pattern};
pub use paragraphs::Paragraphs;
pub(crate) use places::Places;
pub(crate) use styles::{
    Conventions, Definition, Family, FontId, Format, Look, StyleId, Styles, colour_of, is_shade,
};

use crate::Result;
use crate::xml::{Handler, Stream};

/// Reads one format's paragraphs into an [`Assembler`].
pub(crate) trait Reader: Send {
    /// Reads a little further, and says whether there is more.
    fn advance(&mut self) -> Result<bool>;

    fn assembler(&mut self) -> &mut Assembler;
}

/// Turns the events of one format's main part into paragraphs.
pub(crate) trait BodyHandler: Handler + Send {
    fn assembler(&mut self) -> &mut Assembler;

    /// Called when the part has ended.
    fn finish(&mut self) -> Result<()>;
}

impl<B: BodyHandler> Reader for (Stream, B) {
    fn advance(&mut self) -> Result<bool> {
        let (stream, body) = self;
        let more = stream.advance(body)?;
        if !more {
            body.finish()?;
        }
        Ok(more)
    }

    fn assembler(&mut self) -> &mut Assembler {
        self.1.assembler()
    }
}
