//! The two linear models, whose weights the `train` example makes.

use super::features::{self, LANGUAGE_WEIGHTS, LANGUAGES, LINE_WEIGHTS, SCALE};

static OF_LINES: &[u8; LINE_WEIGHTS] = include_bytes!("lines.weights");
static OF_LANGUAGES: &[u8; LANGUAGE_WEIGHTS * LANGUAGES.len()] =
    include_bytes!("languages.weights");

/// The model has learned each language about as often as the others, but few manuscripts are in these.
#[rustfmt::skip]
const RARE: [&str; 16] = [
    "other", "ada", "clojure", "dart", "elixir", "erlang", "fortran", "haskell", "julia", "kotlin", "lisp", "lua", "objective-c",
    "pascal", "scala", "swift",
];
/// What that counts against them, in log odds.
const RARITY: f32 = 2.0;

/// The log of the odds that a line is code and not prose, by its text alone.
pub fn code_odds(line: &str) -> f32 {
    let mut sum = 0;
    let value = features::of_line(line, |index| sum += i32::from(OF_LINES[index].cast_signed()));
    sum as f32 * value / SCALE
}

/// Turns log odds into a share from 0 to 1. It is plain arithmetic, so every system agrees on it.
pub fn likelihood(odds: f32) -> f32 {
    0.5 + 0.5 * odds / (3.0 + odds * odds).sqrt()
}

/// The log odds of each of [`LANGUAGES`].
pub fn language_odds(code: &str) -> [f32; LANGUAGES.len()] {
    let ((indexes, value), mut sums) = (features::of_block(code), [0; LANGUAGES.len()]);
    for index in indexes {
        let weights = &OF_LANGUAGES[index * LANGUAGES.len()..];
        sums.iter_mut()
            .zip(weights)
            .for_each(|(sum, weight)| *sum += i32::from(weight.cast_signed()));
    }
    std::array::from_fn(|index| {
        let handicap = if RARE.contains(&LANGUAGES[index]) { RARITY } else { 0.0 };
        sums[index] as f32 * value / SCALE - handicap
    })
}
