//! What is known of the text of code, and of what print does to it.

mod brackets;
mod callouts;
mod common_words;
mod definitions;
mod elisions;
mod file_names;
mod likeness;
mod line_numbers;
mod literals;
mod names;
mod placeholders;
mod profile;
mod prompts;
mod regions;
mod sessions;
mod tokens;
mod typography;
mod words;

pub(crate) use brackets::Pairing;
pub(crate) use callouts::{callouts_in, is_circled, may_be_callout};
pub(crate) use common_words::is_common_word;
pub(crate) use definitions::{Definition, definitions};
pub(crate) use elisions::{Elision, dots_in, has_dots, is_elision, is_wordless_elision};
pub(crate) use file_names::{file_named_by, files_in};
pub(crate) use likeness::{TokenBag, equal_items, likeness};
pub(crate) use line_numbers::{leading_number, list_label, number_prefixes};
pub(crate) use names::{Typo, is_swap};
pub(crate) use placeholders::is_stub;
pub(crate) use profile::Profile;
pub(crate) use prompts::{is_error_output, is_transcript};
pub(crate) use regions::{NoRegion, RegionMark, region_lines};
pub(crate) use sessions::{examples, is_session};
pub(crate) use tokens::{Code, Kind, Token};
pub(crate) use typography::{is_curly_quote, typed, typed_sign};
pub(crate) use words::{words, words_and_signs};
