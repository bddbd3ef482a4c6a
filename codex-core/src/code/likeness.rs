//! How alike two pieces of text are, by the Sørensen-Dice coefficient: of their characters for lines,
//! and of their tokens for whole blocks.

use std::hash::BuildHasher;

use similar::DiffOp;

use super::words_and_signs;
use crate::diff::diff;

/// Of a longer text, only this many characters are compared.
const MOST_CHARACTERS: usize = 400;

/// The share of their characters that the two have in common and in order, from 0 to 1. White space
/// does not count. Lines of code that have nothing to do with each other score up to about 0.4.
pub(crate) fn likeness(one: &str, other: &str) -> f32 {
    let [one, other] = [one, other].map(|text| {
        Vec::from_iter(text.chars().filter(|sign| !sign.is_whitespace()).take(MOST_CHARACTERS))
    });
    let shared = equal_items(&one, &other).count();
    2.0 * shared as f32 / (one.len() + other.len()).max(1) as f32
}

/// The indexes of the items that two sequences have in common, in order.
pub(crate) fn equal_items<T: std::hash::Hash + Ord>(
    one: &[T],
    other: &[T],
) -> impl Iterator<Item = (usize, usize)> + use<T> {
    let operations = diff(one, other).into_iter();
    let equal = operations.filter(|operation| matches!(operation, DiffOp::Equal { .. }));
    equal.flat_map(|operation| operation.old_range().zip(operation.new_range()))
}

/// Hashes of the words of some code and of its pairs of tokens, sorted.
pub(crate) struct TokenBag(Vec<u64>);

impl TokenBag {
    pub fn of(code: &str) -> Self {
        let hasher = foldhash::fast::FixedState::default();
        let tokens: Vec<_> = words_and_signs(code).map(|range| &code[range]).collect();
        let words = tokens.iter().filter(|token| token.contains(char::is_alphanumeric));
        let mut hashes: Vec<_> = words
            .map(|word| hasher.hash_one(word))
            .chain(tokens.windows(2).map(|pair| hasher.hash_one(pair)))
            .collect();
        hashes.sort_unstable();
        Self(hashes)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// How many hashes the two have in common.
    pub fn shared(&self, other: &Self) -> usize {
        let mut others = other.0.iter().peekable();
        let is_shared = |hash: &&u64| {
            while others.next_if(|other| other < hash).is_some() {}
            others.next_if_eq(hash).is_some()
        };
        self.0.iter().filter(is_shared).count()
    }

    /// The Sørensen-Dice coefficient, in percent.
    pub fn likeness(&self, other: &Self) -> usize {
        200 * self.shared(other) / (self.len() + other.len()).max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_are_alike_whatever_their_layout() {
        let likeness = |one, other| TokenBag::of(one).likeness(&TokenBag::of(other));
        assert_eq!(likeness("moor(boat,\n  berth);", "moor(boat, berth);"), 100);
        assert!((50..90).contains(&likeness("moor(boat, berth);", "moor(ship, berth);")));
        assert_eq!(likeness("moor boat", "sail away"), 0);
    }

    #[test]
    fn likeness_is_the_share_of_common_characters() {
        assert_eq!(likeness("f(a, b)", "f(a,b)"), 1.0);
        assert_eq!(likeness("abcd", "abxy"), 0.5);
        assert_eq!(likeness("", "abc"), 0.0);
        assert!(likeness("list_ferries()", "print('Signed in as', session.user)") < 0.4);
    }
}
