//! Lines up a block's old tokens with its new ones. White space takes no part in that.

use std::collections::VecDeque;
use std::{hash::Hash, ops::Range};

use foldhash::HashMap;
use similar::DiffTag;

use crate::code::words_and_signs;
use crate::diff::diff;

/// Longer sequences are compared a window at a time, which keeps the time linear.
const WINDOW: usize = 2_000;

/// The tokens of some lines.
pub(super) struct Tokens<'t> {
    pub lines: Vec<&'t str>,
    pub texts: Vec<&'t str>,
    /// Each token's line, and its bytes in that.
    pub places: Vec<(usize, Range<usize>)>,
    /// The first token of each line, and then the number of tokens.
    firsts: Vec<usize>,
}

impl<'t> Tokens<'t> {
    pub fn of(lines: Vec<&'t str>) -> Self {
        let (mut texts, mut places, mut firsts) = (Vec::new(), Vec::new(), vec![0]);
        for (index, line) in lines.iter().enumerate() {
            for range in words_and_signs(line) {
                texts.push(&line[range.clone()]);
                places.push((index, range));
            }
            firsts.push(texts.len());
        }
        Self { lines, texts, places, firsts }
    }

    pub fn in_line(&self, line: usize) -> Range<usize> {
        self.firsts[line]..self.firsts[line + 1]
    }

    pub fn line_of(&self, token: usize) -> usize {
        self.places[token].0
    }

    pub fn has_word(&self, line: usize) -> bool {
        self.lines[line].contains(char::is_alphanumeric)
    }

    fn by_line(&self) -> Vec<&[&'t str]> {
        (0..self.lines.len()).map(|line| &self.texts[self.in_line(line)]).collect()
    }
}

/// Where a new token comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    New,
    /// This old token, which stays where it is.
    Kept(usize),
    /// This old token, which has to be typed again in its formatting.
    Moved(usize),
}

impl Origin {
    pub fn kept(self) -> Option<usize> {
        if let Self::Kept(token) = self { Some(token) } else { None }
    }

    pub fn old(self) -> Option<usize> {
        if let Self::Kept(token) | Self::Moved(token) = self { Some(token) } else { None }
    }
}

/// The indexes of the items that two sequences have in common, in order.
pub(super) fn common<T: Hash + Ord>(old: &[T], new: &[T]) -> Vec<(usize, usize)> {
    let (mut pairs, mut from, mut to) = (Vec::new(), 0, 0);
    while from < old.len() && to < new.len() {
        let (old_end, new_end) = (old.len().min(from + WINDOW), new.len().min(to + WINDOW));
        let is_last = old_end == old.len() && new_end == new.len();
        let operations = diff(&old[from..old_end], &new[to..new_end]);
        let equal = operations
            .iter()
            .map(|operation| operation.as_tag_tuple())
            .filter(|(tag, ..)| *tag == DiffTag::Equal);
        let before = pairs.len();
        // Near a window's end, the match may lie beyond it.
        let is_sure = |&(old, new): &(usize, usize)| is_last || old.min(new) < WINDOW / 2;
        pairs.extend(
            equal
                .flat_map(|(_, old, new)| old.zip(new))
                .take_while(is_sure)
                .map(|(old, new)| (from + old, to + new)),
        );
        (from, to) = match pairs[before..].last() {
            _ if is_last => break,
            Some(&(old, new)) => (old + 1, new + 1),
            None if old.len() - from > new.len() - to => (from + WINDOW / 2, to),
            None => (from, to + WINDOW / 2),
        };
    }
    pairs
}

/// The source of each new token.
pub(super) fn align(old: &Tokens, new: &Tokens) -> Vec<Origin> {
    if old.texts == new.texts {
        return (0..new.texts.len()).map(Origin::Kept).collect();
    }
    let mut origins = by_unchanged_lines(old, new);
    let weight = |origins: &[Origin]| -> usize {
        origins
            .iter()
            .zip(&new.texts)
            .filter(|(source, _)| **source != Origin::New)
            .map(|(_, text)| text.len())
            .sum()
    };
    // Unchanged lines settle what is otherwise a tie, but a formatter makes `}` match the wrong one.
    let most = old
        .texts
        .iter()
        .map(|text| text.len())
        .sum::<usize>()
        .min(new.texts.iter().map(|text| text.len()).sum());
    if weight(&origins) < most {
        let mut whole = vec![Origin::New; new.texts.len()];
        common(&old.texts, &new.texts)
            .into_iter()
            .for_each(|(from, to)| whole[to] = Origin::Kept(from));
        if weight(&whole) > weight(&origins) {
            origins = whole;
        }
    }
    add_moved_words(old, new, &mut origins);
    origins
}

fn by_unchanged_lines(old: &Tokens, new: &Tokens) -> Vec<Origin> {
    let (old_lines, new_lines) = (old.by_line(), new.by_line());
    let mut unchanged = common(&old_lines, &new_lines);
    unchanged.retain(|&(from, _)| !old_lines[from].is_empty());
    let (mut origins, mut is_taken) =
        (vec![Origin::New; new.texts.len()], vec![false; old.texts.len()]);
    let mut pair = |from: usize, to: usize, source: fn(usize) -> Origin| {
        for (from, to) in old.in_line(from).zip(new.in_line(to)) {
            (origins[to], is_taken[from]) = (source(from), true);
        }
    };
    unchanged.iter().for_each(|&(from, to)| pair(from, to, Origin::Kept));

    let mut left = HashMap::<_, VecDeque<_>>::default();
    for from in (0..old_lines.len()).filter(|&from| {
        old.has_word(from) && unchanged.binary_search_by_key(&from, |pair| pair.0).is_err()
    }) {
        left.entry(old_lines[from]).or_default().push_back(from);
    }
    for to in (0..new_lines.len())
        .filter(|&to| unchanged.binary_search_by_key(&to, |pair| pair.1).is_err())
    {
        if let Some(from) = left.get_mut(new_lines[to]).and_then(VecDeque::pop_front) {
            pair(from, to, Origin::Moved);
        }
    }

    let (mut old_start, mut new_start) = (0, 0);
    for (from, to) in unchanged.into_iter().chain([(old_lines.len(), new_lines.len())]) {
        let olds: Vec<_> =
            (old_start..old.firsts[from]).filter(|&token| !is_taken[token]).collect();
        let news: Vec<_> =
            (new_start..new.firsts[to]).filter(|&token| origins[token] == Origin::New).collect();
        let old_texts: Vec<_> = olds.iter().map(|&token| old.texts[token]).collect();
        let new_texts: Vec<_> = news.iter().map(|&token| new.texts[token]).collect();
        common(&old_texts, &new_texts)
            .into_iter()
            .for_each(|(from, to)| origins[news[to]] = Origin::Kept(olds[from]));
        (old_start, new_start) = (old.firsts[from], new.firsts[to]);
    }
    origins
}

/// A word that has gone from one place and come to another, as in a sorted list of imports, has moved.
fn add_moved_words(old: &Tokens, new: &Tokens, origins: &mut [Origin]) {
    let mut is_left = vec![true; old.texts.len()];
    origins.iter().filter_map(|source| source.old()).for_each(|token| is_left[token] = false);
    let mut left = HashMap::<_, VecDeque<_>>::default();
    for (token, text) in old
        .texts
        .iter()
        .enumerate()
        .filter(|&(token, text)| is_left[token] && text.contains(char::is_alphanumeric))
    {
        left.entry(*text).or_default().push_back(token);
    }
    for (source, text) in
        origins.iter_mut().zip(&new.texts).filter(|(source, _)| **source == Origin::New)
    {
        *source =
            left.get_mut(text).and_then(VecDeque::pop_front).map_or(Origin::New, Origin::Moved);
    }
}

/// For each new line, the old line whose end it has: that of its last kept token, or else one that
/// stood in its place and has kept none either.
pub(super) fn pair_lines(old: &Tokens, new: &Tokens, origins: &[Origin]) -> Vec<Option<usize>> {
    let mut pairs = vec![None; new.lines.len()];
    let kept = origins
        .iter()
        .enumerate()
        .filter_map(|(to, source)| Some((old.line_of(source.kept()?), new.line_of(to))));
    let mut last = None;
    for (from, to) in kept.chain([(old.lines.len(), new.lines.len())]) {
        let (old_start, new_start) = last.map_or((0, 0), |(from, to)| (from + 1, to + 1));
        if from >= old_start && to >= new_start {
            if let Some((from, to)) = last {
                pairs[to] = Some(from);
            }
            pair_in_order(&old.lines[old_start..from], &new.lines[new_start..to], |from, to| {
                pairs[new_start + to] = Some(old_start + from)
            });
        }
        last = Some((from, to));
    }
    pairs
}

/// Pairs the lines that are equal, and those between them from the top.
fn pair_in_order(old: &[&str], new: &[&str], mut pair: impl FnMut(usize, usize)) {
    let (mut old_start, mut new_start) = (0, 0);
    for (from, to) in common(old, new) {
        (old_start..from)
            .zip(new_start..to)
            .chain([(from, to)])
            .for_each(|(from, to)| pair(from, to));
        (old_start, new_start) = (from + 1, to + 1);
    }
    (old_start..old.len()).zip(new_start..new.len()).for_each(|(from, to)| pair(from, to));
}
