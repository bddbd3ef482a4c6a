//! How alike two pieces of code are, whatever their layout.

use std::hash::BuildHasher;

use crate::code::words_and_signs;

/// Hashes of the words of some code and of its pairs of tokens, sorted.
pub(super) struct Profile(Vec<u64>);

impl Profile {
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
