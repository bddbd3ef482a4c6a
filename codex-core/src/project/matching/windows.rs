//! Finds the source of the lines that lie between anchors, and so have changed.

use std::ops::Range;

use foldhash::HashMap;

use super::anchors::{Span, anchors, pieces};
use super::text::{Text, columns};

/// Lines that are less alike than this have nothing to do with each other.
const RELATED: f32 = 0.35;
const RELATED_FROM_AFAR: f32 = 0.6;
/// How many tokens are searched for them.
const REACH: usize = 4_000;

/// Spans that cover the block, in order. With `is_whole`, it is known to start and end with `within`.
pub(super) fn spans(book: &Text, source: &Text, within: Range<usize>, is_whole: bool) -> Vec<Span> {
    let sides = Sides { book, source };
    let mut anchors = anchors(book, source, within.clone());
    sides.drop_strays(&mut anchors);
    let (end, mut spans) = (book.keys.len(), Vec::new());
    let (mut book_at, mut source_at) = (0, within.start);
    for anchor in
        anchors.into_iter().chain([Span { book: end..end, source: within.end..within.end }])
    {
        let mut runs: Vec<_> = (book_at..anchor.book.start)
            .filter(|&at| at == book_at || book.is_elided(at))
            .collect();
        runs.push(anchor.book.start);
        for run in runs.windows(2).map(|ends| ends[0]..ends[1]) {
            let is_tied = |at: usize| !book.is_elided(at) && (is_whole || (at > 0 && at < end));
            let ties = (is_tied(run.start), is_tied(run.end));
            spans.extend(sides.place(run, source_at..anchor.source.start, ties));
            source_at = spans.last().map_or(source_at, |span: &Span| span.source.end);
        }
        (book_at, source_at) = (anchor.book.end, anchor.source.end);
        spans.extend(Some(anchor).filter(|anchor| !anchor.book.is_empty()));
    }
    spans
}

struct Sides<'t> {
    book: &'t Text,
    source: &'t Text,
}

impl Sides<'_> {
    /// A first or last line that has changed can have its old twin in another function.
    fn drop_strays(&self, anchors: &mut Vec<Span>) {
        let indentation =
            |significant: usize| columns(self.source.margin(self.source.significant[significant]));
        let leaves_scope = |one: &Span, next: &Span| {
            let least = indentation(one.source.end - 1).min(indentation(next.source.start));
            let mut passed =
                (one.source.end..next.source.start).filter(|&at| self.source.opens_line(at));
            !self.book.is_elided(next.book.start) && passed.any(|at| indentation(at) < least)
        };
        let has_rival = |book: Range<usize>, room: Range<usize>, ties| {
            self.window(&book, room.clone(), ties).is_some_and(|(likeness, window)| {
                likeness > 0.6 && (window.start == room.start || window.end == room.end)
            })
        };
        if let [.., one, last] = &anchors[..]
            && leaves_scope(one, last)
            && has_rival(
                one.book.end..last.book.end,
                one.source.end..last.source.start,
                (true, false),
            )
        {
            anchors.pop();
        }
        if let [first, next, ..] = &anchors[..]
            && leaves_scope(first, next)
            && has_rival(
                first.book.start..next.book.start,
                first.source.end..next.source.start,
                (false, true),
            )
        {
            anchors.remove(0);
        }
    }

    /// `ties` say whether the run should start where the `room` does, and end where it ends.
    fn place(&self, run: Range<usize>, room: Range<usize>, ties: (bool, bool)) -> Vec<Span> {
        if let Some(spans) = self.closing_lines(&run, room.clone()).filter(|_| run.start > 0) {
            return spans;
        }
        let is_snug = ties == (true, true) && room.len() <= run.len() * 3 + 12;
        let source = match self.window(
            &run,
            if ties == (false, false) { self.likeliest_part(&run, &room) } else { room.clone() },
            ties,
        ) {
            Some((likeness, window)) if !is_snug || likeness >= 0.5 => window,
            _ if is_snug => room,
            _ if ties.0 || (run.start > 0 && !ties.1) => room.start..room.start,
            _ => room.end..room.end,
        };
        vec![Span { book: run, source }]
    }

    /// Of a long `room`, the part around the most of the run's rare tokens.
    fn likeliest_part(&self, run: &Range<usize>, room: &Range<usize>) -> Range<usize> {
        const RARE: usize = 20;
        let margin = run.len() * 2 + 8;
        if room.len() <= REACH / 2 {
            return room.clone();
        }
        let all = run.clone().map(|at| self.source.occurrences(self.book.keys[at], room));
        let mut places: Vec<_> =
            all.filter(|places| places.len() <= RARE).flatten().copied().collect();
        places.sort_unstable();
        places.dedup();
        let neighbours = |&(index, &place): &(usize, &usize)| {
            places[index..].partition_point(|&other| other < place + margin)
        };
        let first = places
            .iter()
            .enumerate()
            .max_by_key(neighbours)
            .map_or(room.start, |(_, &place)| place);
        let start = (room.start..=first.saturating_sub(margin))
            .rfind(|&at| self.source.opens_line(at))
            .unwrap_or(room.start);
        start
            ..(first + 2 * margin..room.end)
                .find(|&at| self.source.opens_line(at))
                .unwrap_or(room.end)
    }

    /// Lines such as `}` are too slight to be anchors. Each takes the next that is like it and
    /// closes no bracket of the lines passed over, or else just the next.
    fn closing_lines(&self, run: &Range<usize>, mut room: Range<usize>) -> Option<Vec<Span>> {
        let is_closer = |at: usize| {
            matches!(self.book.at(self.book.significant[at]), "}" | ")" | "]" | ";" | "end")
        };
        if !run.clone().all(is_closer) {
            return None;
        }
        let place = |book: Range<usize>| {
            let keys = &self.book.keys[book.clone()];
            let is_alike = |&at: &usize| {
                self.source.keys[at..room.end].starts_with(keys)
                    && self.source.opens_line(at)
                    && self.source.opens_line(at + keys.len())
            };
            let outermost = room.clone().take(REACH).scan(0, |depth, at| {
                let is_outermost = *depth == 0;
                *depth += self.source.bracket_step(self.source.significant[at]);
                Some(is_outermost.then_some(at))
            });
            let start =
                outermost.flatten().find(is_alike).or_else(|| room.clone().find(is_alike))?;
            // A bracket that has only gained a neighbour is no later one.
            let has_grown = start > room.start
                && self.source.keys[room.clone()].starts_with(keys)
                && !self.book.is_elided(book.start);
            room.start = start + keys.len();
            (!has_grown).then_some(Span { book, source: start..room.start })
        };
        pieces(self.book, run.clone()).into_iter().map(place).collect()
    }

    /// The lines in `room` that have most in common with `run`, and how much, from 0 to 1.
    fn window(
        &self,
        run: &Range<usize>,
        room: Range<usize>,
        ties: (bool, bool),
    ) -> Option<(f32, Range<usize>)> {
        let weight =
            |text: &Text, at: usize| if text.is_word(text.significant[at]) { 2_u32 } else { 1 };
        let (mut kinds, mut counts) = (HashMap::default(), Vec::new());
        for at in run.clone() {
            let kind = *kinds.entry(self.book.keys[at]).or_insert(counts.len());
            counts.resize(kinds.len(), 0_u32);
            counts[kind] += 1;
        }
        let total: u32 = run.clone().map(|at| weight(self.book, at)).sum();
        let (longest, reach) = (run.len() * 2 + 8, REACH.min(REACH * 500 / run.len()));
        let starts = match ties {
            (false, true) => room.end.saturating_sub(reach + longest).max(room.start)..room.end,
            _ => room.start..room.end.min(room.start + reach),
        };
        let searched = starts.start..room.end.min(starts.end + longest);
        let describe = |at: usize| {
            (
                kinds.get(&self.source.keys[at]).copied(),
                weight(self.source, at),
                at + 1 == room.end || self.source.opens_line(at + 1),
            )
        };
        let tokens: Vec<_> = searched.clone().map(describe).collect();
        let (mut best, mut left) = (None::<(f32, f32, Range<usize>)>, Vec::new());
        for start in starts.filter(|&at| at == room.start || self.source.opens_line(at)) {
            let (mut shared, mut size) = (0, 0);
            left.clone_from(&counts);
            for (end, &(kind, weight, ends_line)) in
                (start + 1..).zip(tokens[start - searched.start..].iter().take(longest))
            {
                size += weight;
                if let Some(kind) = kind.filter(|&kind| left[kind] > 0) {
                    (left[kind], shared) = (left[kind] - 1, shared + weight);
                }
                if !ends_line {
                    continue;
                }
                let likeness = 2.0 * shared as f32 / (total + size) as f32;
                let distances = [(ties.0, start - room.start), (ties.1, room.end - end)];
                let distance = distances
                    .into_iter()
                    .filter_map(|(is_tied, distance)| is_tied.then_some(distance))
                    .min();
                let distance = distance.unwrap_or(0);
                let score = likeness - cost_of(distance);
                let is_related =
                    likeness >= if distance == 0 { RELATED } else { RELATED_FROM_AFAR };
                if is_related && best.as_ref().is_none_or(|best| score > best.0) {
                    best = Some((score, likeness, start..end));
                }
            }
        }
        best.map(|(_, likeness, window)| (likeness, window))
    }
}

/// Lines beside the anchors are preferred.
fn cost_of(distance: usize) -> f32 {
    if distance == 0 { 0.0 } else { 0.1 + (distance as f32 / 1_000.0).min(0.2) }
}
