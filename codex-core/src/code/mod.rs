//! What is known of the text of code, and of what print does to it.

mod callouts;
mod file_names;
mod line_numbers;
mod prompts;
mod words;

pub(crate) use callouts::is_circled;
pub(crate) use file_names::{file_named_by, files_in};
pub(crate) use line_numbers::leading_number;
pub(crate) use prompts::{is_error_output, is_transcript};
pub(crate) use words::{words, words_and_signs};
