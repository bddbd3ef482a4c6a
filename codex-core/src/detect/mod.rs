//! Evidence, and the guesses made from it.

mod styles;
mod survey;

pub use survey::{StyleUse, Survey};
