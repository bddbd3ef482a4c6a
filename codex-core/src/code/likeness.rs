//! How alike two pieces of text are.

use similar::{Algorithm, DiffOp, capture_diff_slices};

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
    let operations = capture_diff_slices(Algorithm::Myers, one, other).into_iter();
    let equal = operations.filter(|operation| matches!(operation, DiffOp::Equal { .. }));
    equal.flat_map(|operation| operation.old_range().zip(operation.new_range()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn likeness_is_the_share_of_common_characters() {
        assert_eq!(likeness("f(a, b)", "f(a,b)"), 1.0);
        assert_eq!(likeness("abcd", "abxy"), 0.5);
        assert_eq!(likeness("", "abc"), 0.0);
        assert!(likeness("list_ferries()", "print('Signed in as', session.user)") < 0.4);
    }
}
