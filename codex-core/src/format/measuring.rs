//! How much room the page has for a paragraph. Lengths are in twentieths of a point.

use crate::xml::{NodeId, Tree};

/// What decides where a paragraph's lines wrap.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Room {
    pub first_line: f64,
    pub other_lines: f64,
    /// The size of the font, as far as it widens a character.
    pub font_size: f64,
    /// What is added after each character.
    pub letter_spacing: f64,
    /// The distance between tab stops.
    pub tab: f64,
}

/// Measures the paragraphs of one part.
pub(crate) trait Ruler {
    fn tree(&self) -> &Tree;

    /// For the font of the node `text` in `paragraph`. `None` if the document does not say.
    fn room(&self, paragraph: NodeId, text: NodeId) -> Option<Room>;
}

/// Styles can be based on one another in a circle.
pub(crate) const DEEPEST_STYLE: usize = 50;

/// A length that has its unit.
pub(crate) fn twips(length: &str) -> Option<f64> {
    const PER_INCH: [(&str, f64); 6] =
        [("cm", 2.54), ("mm", 25.4), ("in", 1.0), ("inch", 1.0), ("pt", 72.0), ("pc", 6.0)];
    let (number, unit) = length.split_at(length.find(char::is_alphabetic)?);
    Some(number.parse::<f64>().ok()? * 1440.0 / PER_INCH.iter().find(|(name, _)| *name == unit)?.1)
}
