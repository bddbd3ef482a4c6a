//! Lines up a block's old lines with its new ones.

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// Past this many pairs of lines to compare, a changed stretch is paired from the top.
const MOST_COMPARISONS: usize = 40_000;

/// For each old line, the new line that it becomes, or `None` if it goes. Lines that differ are
/// paired wherever possible, so that they keep their anchors; the order never changes.
pub(super) fn align(old: &[&str], new: &[&str]) -> Vec<Option<usize>> {
    let mut successors = vec![None; old.len()];
    let (mut old_start, mut new_start) = (0, 0);
    let operations = capture_diff_slices(Algorithm::Myers, old, new);
    let equal = operations
        .iter()
        .map(|operation| operation.as_tag_tuple())
        .filter(|(tag, ..)| *tag == DiffTag::Equal);
    for (_, old_range, new_range) in
        equal.chain([(DiffTag::Equal, old.len()..old.len(), new.len()..new.len())])
    {
        let (changed_old, changed_new) =
            (&old[old_start..old_range.start], &new[new_start..new_range.start]);
        if changed_old.len() <= changed_new.len() {
            for (from, to) in embed(changed_old, changed_new).into_iter().enumerate() {
                successors[old_start + from] = Some(new_start + to);
            }
        } else {
            for (to, from) in embed(changed_new, changed_old).into_iter().enumerate() {
                successors[old_start + from] = Some(new_start + to);
            }
        }
        (old_start, new_start) = (old_range.end, new_range.end);
        old_range.zip(new_range).for_each(|(from, to)| successors[from] = Some(to));
    }
    successors
}

/// Gives each of the `few` lines one of the `many`, in order, so that they are most alike.
fn embed(few: &[&str], many: &[&str]) -> Vec<usize> {
    let slack = many.len() - few.len();
    if slack == 0 || few.len() * (slack + 1) > MOST_COMPARISONS {
        return (0..few.len()).collect();
    }
    let start = |line: &str| line.trim().chars().take(200).collect::<String>();
    let likeness = |line: usize, skipped: usize| {
        strsim::sorensen_dice(&start(few[line]), &start(many[line + skipped]))
    };
    // `best[line][skipped]` is the most that the lines from `line` on can score after `skipped` are passed over.
    let mut best = vec![vec![0.0; slack + 1]; few.len() + 1];
    for line in (0..few.len()).rev() {
        for skipped in (0..=slack).rev() {
            let paired = likeness(line, skipped) + best[line + 1][skipped];
            best[line][skipped] =
                best[line].get(skipped + 1).map_or(paired, |&later| paired.max(later));
        }
    }
    let mut skipped = 0;
    let choose = |line: usize| {
        while skipped < slack
            && likeness(line, skipped) + best[line + 1][skipped] < best[line][skipped]
        {
            skipped += 1;
        }
        line + skipped
    };
    (0..few.len()).map(choose).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_line_is_paired_with_the_one_most_like_it() {
        assert_eq!(
            align(&["a", "int total = 0;", "z"], &["a", "// sum", "long total = 0;", "z"]),
            [Some(0), Some(2), Some(3)]
        );
        assert_eq!(align(&["// sum", "int total = 0;"], &["long total = 0;"]), [None, Some(0)]);
    }
}
