//! Compares two sequences of anything.

use std::hash::Hash;

use foldhash::HashMap;
use similar::{Algorithm, DiffOp, capture_diff_slices};

/// What turns `old` into `new`, by Myers's algorithm.
pub(crate) fn diff<T: Hash + Eq>(old: &[T], new: &[T]) -> Vec<DiffOp> {
    let mut known = HashMap::with_capacity_and_hasher(old.len(), Default::default());
    let number = |item| {
        let next = known.len();
        *known.entry(item).or_insert(next)
    };
    let numbers: Vec<_> = old.iter().chain(new).map(number).collect();
    let (old, new) = numbers.split_at(old.len());
    diff_numbers(old, new)
}

/// The algorithm is large, so it is compiled for this one type only.
fn diff_numbers(old: &[usize], new: &[usize]) -> Vec<DiffOp> {
    capture_diff_slices(Algorithm::Myers, old, new)
}
