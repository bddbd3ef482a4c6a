//! Evidence, and the guesses made from it: which styles and lines are code, and in which language.

mod language;
mod lines;
mod styles;
mod text;

pub(crate) use language::{Clues, Likelihood, is_output, languages};
pub(crate) use lines::Detector;
pub use styles::{StyleUse, Survey};
pub(crate) use styles::{Surveyed, is_caption_name, is_named_as_inline_code, is_set_as_code};
pub(crate) use text::text_odds;
