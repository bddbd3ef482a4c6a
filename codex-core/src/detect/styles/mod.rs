//! Which styles are for code, captions, labels and output.

mod callouts;
mod names;
mod one_pass;
mod suggestion;
mod survey;

pub(super) use names::Hint;
pub(crate) use names::{is_caption_name, is_named_as_inline_code, is_set_as_code};
pub(crate) use one_pass::Surveyed;
pub use survey::{StyleUse, Survey};
