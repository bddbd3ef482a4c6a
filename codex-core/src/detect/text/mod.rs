//! What a text says of itself, whatever its formatting.

pub(super) mod features;
pub(super) mod model;
pub(super) mod phrases;
pub(super) mod shapes;

use crate::code::leading_number;
use crate::paragraph::is_blank;

/// The model's verdict, which a typed number has no part in.
pub(crate) fn text_odds(line: &str) -> f32 {
    let unnumbered = leading_number(line).map_or(line, |(_, end)| &line[end..]);
    if is_blank(unnumbered) {
        0.0
    } else {
        shapes::corrected(model::code_odds(unnumbered), unnumbered.trim())
    }
}
