//! Joins changes to different lines of a block. The record has only digests of the old lines.

use std::ops::Range;

use similar::DiffTag;

use crate::diff::diff;
use crate::digest::digest;

/// 32 bits of a digest for each line, with spaces between.
pub(super) fn line_digests(code: &str) -> String {
    code.split_inclusive('\n')
        .map(|line| digest([line])[..8].to_owned())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The stretches of `base` that `code` has replaced, each with its new lines.
fn changes(base: &[&str], code: &str) -> Vec<(Range<usize>, String)> {
    let (lines, digests): (Vec<_>, _) = (code.split_inclusive('\n').collect(), line_digests(code));
    let operations = diff(base, &digests.split_whitespace().collect::<Vec<_>>());
    let changed = operations
        .iter()
        .map(|operation| operation.as_tag_tuple())
        .filter(|(tag, ..)| *tag != DiffTag::Equal);
    changed.map(|(_, old, new)| (old, lines[new].concat())).collect()
}

/// Both sets of changes to the code that had the digests `base`, unless they touch the same lines.
/// `similar`'s own merge refuses changes to neighbouring lines, which in a short listing most are.
pub(super) fn merge(base: &str, block: &str, file: &str) -> Option<String> {
    let base: Vec<_> = base.split_whitespace().collect();
    let mut all = [changes(&base, block), changes(&base, file)].concat();
    all.sort_by_key(|(old, _)| (old.start, old.end));
    all.dedup();
    if all.windows(2).any(|pair| pair[0].0.end > pair[1].0.start || pair[0].0 == pair[1].0) {
        return None;
    }
    // A line that neither has changed is in the block.
    let digests = line_digests(block);
    let known: foldhash::HashMap<_, _> =
        digests.split_whitespace().zip(block.split_inclusive('\n')).collect();
    let (mut merged, mut done) = (String::new(), 0);
    for (old, new) in all.into_iter().chain([(base.len()..base.len(), String::new())]) {
        for line in &base[done..old.start] {
            merged += known.get(line)?;
        }
        merged += &new;
        done = old.end;
    }
    Some(merged)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_to_different_lines_are_joined_even_side_by_side() {
        let base = line_digests("a\nb\nc\n");
        assert_eq!(merge(&base, "A\nb\nc\n", "a\nb\nC\nd\n").as_deref(), Some("A\nb\nC\nd\n"));
        assert_eq!(merge(&base, "A\nb\nc\n", "a\nB\nc\n").as_deref(), Some("A\nB\nc\n"));
        assert_eq!(merge(&base, "A\nb\nc\n", "Z\nb\nc\n"), None);
    }
}
