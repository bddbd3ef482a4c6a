//! Says which line of a block becomes which in a pull, from the two texts alone.

use std::ops::Range;

use foldhash::HashSet;

use crate::code::{equal_items, is_common_word, likeness};
use crate::project::matching::{Role, Text};

/// A line that is less like the old one than this is another line.
const ALIKE: f32 = 0.55;
/// How many of the new lines are tried for each old one.
const MOST_TRIED: usize = 60;

/// The code on one line, or the comment there.
#[derive(Debug)]
pub(super) struct Line {
    /// From 1.
    pub number: usize,
    pub is_comment: bool,
    /// Its significant tokens, in the text with the comments apart.
    pub significant: Range<usize>,
    /// Without white space and what wrapping brings. Of a comment, only the words.
    pub text: String,
    pub words: Vec<String>,
}

/// `text` must have its comments apart.
pub(super) fn lines_of(text: &Text) -> Vec<Line> {
    let all = Vec::from_iter(0..text.tokens.len());
    let kind = |at: usize| (text.tokens[at].line, text.is_comment(at));
    let line = |tokens: &[usize]| {
        let (number, is_comment) = kind(tokens[0]);
        let words = tokens.iter().filter(|&&at| text.is_word(at)).map(|&at| text.at(at).to_owned());
        let counts = |at: &&usize| match is_comment {
            true => text.is_word(**at),
            false => text.tokens[**at].role == Role::Significant,
        };
        Line {
            number: number + 1,
            is_comment,
            significant: text.significant_in(&(tokens[0]..tokens[tokens.len() - 1] + 1)),
            text: tokens.iter().filter(counts).map(|&at| text.at(at)).collect(),
            words: words.collect(),
        }
    };
    let lines = all.chunk_by(|&one, &next| kind(one) == kind(next)).map(line);
    lines.filter(|line| !line.text.is_empty()).collect()
}

/// Whether `lines` have the text of `line`, however they wrap it.
pub(super) fn contain<'l>(lines: impl IntoIterator<Item = &'l Line>, line: &Line) -> bool {
    let alike = lines.into_iter().filter(|other| other.is_comment == line.is_comment);
    alike.map(|other| other.text.as_str()).collect::<String>().contains(&line.text)
}

/// For each old line, the index of the new line that it has become, unless it is gone.
pub(super) fn successors(old: &[Line], new: &[Line]) -> Vec<Option<usize>> {
    fn keys(lines: &[Line]) -> Vec<(bool, &str)> {
        lines.iter().map(|line| (line.is_comment, line.text.as_str())).collect()
    }
    let (mut successors, mut is_taken) = (vec![None; old.len()], vec![false; new.len()]);
    for (from, to) in equal_items(&keys(old), &keys(new)) {
        (successors[from], is_taken[to]) = (Some(to), true);
    }
    let fresh: Vec<_> = (0..new.len()).filter(|&to| !is_taken[to]).collect();
    let mut reached = 0;
    for (from, line) in old.iter().enumerate() {
        if successors[from].is_none() {
            let first = fresh.partition_point(|&to| to < reached).saturating_sub(MOST_TRIED / 2);
            let near = fresh[first..].iter().copied().take(MOST_TRIED);
            let near: Vec<_> = near.filter(|&to| new[to].is_comment == line.is_comment).collect();
            let free = near.iter().copied().filter(|&to| !is_taken[to]);
            let scored = free.map(|to| (to, kinship(line, &new[to])));
            let best = scored.rev().max_by(|one, other| one.1.total_cmp(&other.1));
            let best = best.filter(|best| best.1 >= ALIKE).map(|best| best.0);
            // Lines that have been joined share their successor.
            let holder = || near.iter().copied().find(|&to| is_taken[to] && holds(&new[to], line));
            successors[from] = best.or_else(holder);
            best.into_iter().for_each(|to| is_taken[to] = true);
        }
        reached = successors[from].map_or(reached, |to| to + 1);
    }
    // A short line is unlike its old self once a name in it has changed, as it has in other lines.
    let paired = old
        .iter()
        .zip(&successors)
        .filter_map(|(line, to)| Some((&line.words, &new[(*to)?].words)));
    let renamed: HashSet<_> = paired
        .filter(|(old, new)| old.len() == new.len())
        .flat_map(|(old, new)| old.iter().zip(new))
        .collect();
    for (line, successor) in old.iter().zip(&mut successors).filter(|(_, to)| to.is_none()) {
        let is_renamed = |to: &usize| {
            let mut words = line.words.iter().zip(&new[*to].words);
            let is_alike =
                line.is_comment == new[*to].is_comment && line.words.len() == new[*to].words.len();
            is_alike && words.all(|words| words.0 == words.1 || renamed.contains(&words))
        };
        *successor = fresh.iter().copied().filter(|&to| !is_taken[to]).find(is_renamed);
        successor.iter().for_each(|&to| is_taken[to] = true);
    }
    successors
}

/// A few characters can be in any line by chance.
fn holds(new: &Line, old: &Line) -> bool {
    old.text.len() > 3 && new.text.contains(&old.text)
}

/// Whether a line has names of its own, and the other has none that is even like one of them.
fn shares_no_name(old: &Line, new: &Line) -> bool {
    let mut names = Vec::from_iter(old.words.iter().filter(|word| !is_common_word(word)));
    names.sort_unstable();
    names.dedup();
    let is_kept = |name: &&String| new.words.iter().any(|word| likeness(name, word) >= ALIKE);
    (2..=MOST_TRIED).contains(&names.len())
        && new.words.len() <= MOST_TRIED
        && !names.iter().any(is_kept)
}

fn kinship(old: &Line, new: &Line) -> f32 {
    // The author has gone on where the project's comment ends.
    let is_cut = old.is_comment && holds(old, new) && old.words.len() >= new.words.len() + 3;
    // Any two calls have their signs in common, so a line with enough words goes by those.
    let (old_words, new_words) = (old.words.concat(), new.words.concat());
    let by_words = if old_words.len() < 8 { 1.0 } else { likeness(&old_words, &new_words) };
    match likeness(&old.text, &new.text).min(by_words) {
        _ if is_cut => 0.0,
        likeness if holds(new, old) => likeness.max(ALIKE),
        likeness if likeness >= ALIKE && shares_no_name(old, new) => 0.0,
        likeness => likeness,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Profile;

    #[test]
    fn a_line_lives_on_if_it_is_changed_moved_or_joined() {
        let lines = |text| {
            lines_of(&Text::literal(text, Profile::of_file("a.rs", "")).with_comments_apart())
        };
        let old = lines("first();\nlog.recrod(a);\nflush(); // why\nmoor(boat,\nberth);\nlast();");
        let new = lines("log.record(a);\nmoor(boat, berth);\nlast();\nfirst();");
        assert_eq!(
            successors(&old, &new),
            [Some(3), Some(0), None, None, Some(1), Some(1), Some(2)]
        );
    }
}
