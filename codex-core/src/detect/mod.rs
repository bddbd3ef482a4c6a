//! Evidence, and the guesses made from it: what is code, and in which language.

mod callouts;
mod companions;
mod detector;
mod evidence;
mod features;
mod language;
mod lines;
mod model;
mod numbers;
mod runs;
mod signs;
mod styles;
mod survey;
mod surveyed;
mod wholes;

pub(crate) use companions::{file_named_by, files_in};
pub(crate) use detector::Detector;
pub(crate) use language::{Clues, is_complaint, is_output, is_transcript, languages};
pub(crate) use styles::{is_caption_name, is_set_as_code};
pub use survey::{StyleUse, Survey};
pub(crate) use surveyed::Surveyed;
