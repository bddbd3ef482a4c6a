//! Finds the lines of a block that a source has unchanged, however it wraps them.

use std::ops::Range;

use foldhash::HashMap;

use super::text::Text;

/// Tokens of a block, and those of the source that they stand for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Span {
    pub book: Range<usize>,
    pub source: Range<usize>,
}

/// What a matched token earns. The rest are costs on the same scale.
const TOKEN: i64 = 1_000;
/// For passing over source where the book marks no elision, and then for each token passed.
const NEAR: (i64, i64) = (1_500, 100);
const FAR: (i64, i64) = (9_000, 1);
/// For taking up the source in the middle of a line.
const MID_LINE: i64 = 2_500;
/// Of a line that the source has more often than this, only the likely places are tried.
const MOST_PLACES: usize = 200;

/// The lines of a block, cut also at the elisions within them, and within `{}`, where a later step of
/// the program may have a body.
pub(super) fn pieces(book: &Text, significant: Range<usize>) -> Vec<Range<usize>> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let sign = |at: usize| book.at(book.significant[at]);
    let is_cut = |at: usize| {
        book.opens_line(at) || book.is_elided(at) || (sign(at - 1), sign(at)) == ("{", "}")
    };
    for at in significant {
        match pieces.last_mut() {
            Some(last) if !is_cut(at) => last.end = at + 1,
            _ => pieces.push(at..at + 1),
        }
    }
    pieces
}

struct Node {
    span: Span,
    score: i64,
    previous: Option<usize>,
}

/// The chain of whole pieces, in order, that covers most and leaps least. It counts significant tokens.
pub(super) fn anchors(book: &Text, source: &Text, within: Range<usize>) -> Vec<Span> {
    let pieces = pieces(book, 0..book.keys.len());
    let places = places(book, &pieces, source, within.clone());
    let mut nodes: Vec<Node> = Vec::new();
    let mut ends: Vec<_> = places
        .iter()
        .flat_map(|(keys, starts)| starts.iter().map(|start| start + keys.len()))
        .collect();
    ends.sort_unstable();
    ends.dedup();
    let mut leaps = [NEAR, FAR].map(|(_, slope)| Leaps::new(&ends, slope));
    let (mut last, mut is_elided, mut best) = (0..0, false, None::<usize>);
    for piece in pieces {
        is_elided |= book.is_elided(piece.start);
        let ends: HashMap<_, _> =
            last.map(|index: usize| (nodes[index].span.source.end, index)).collect();
        let starts = likely(
            &places[&book.keys[piece.clone()]],
            &ends,
            best.map_or(0, |best| nodes[best].span.source.end),
        );
        last = nodes.len()..nodes.len() + starts.len();
        for start in starts {
            let entry = if source.opens_line(start) || !book.opens_line(piece.start) {
                0
            } else {
                MID_LINE
            };
            let costs = [NEAR.0, if is_elided { 0 } else { FAR.0 }];
            let leapt = leaps.iter().zip(costs).filter_map(|(leaps, cost)| {
                leaps.best_to(start).map(|(score, index)| (score - cost - entry, Some(index)))
            });
            let adjacent = ends.get(&start).map(|&index| (nodes[index].score, Some(index)));
            let ways = [(-entry / 5, None)].into_iter().chain(leapt).chain(adjacent);
            let (score, previous) = ways.max_by_key(|(score, _)| *score).unwrap_or_default();
            let span = Span { book: piece.clone(), source: start..start + piece.len() };
            nodes.push(Node { span, score: score + TOKEN * piece.len() as i64, previous });
        }
        for index in last.clone() {
            let node = &nodes[index];
            leaps.iter_mut().for_each(|leaps| leaps.add(node.span.source.end, node.score, index));
            let ending = |node: &Node| {
                node.score + i64::from(source.opens_line(node.span.source.end)) * TOKEN / 2
            };
            best = best.filter(|&best| ending(&nodes[best]) >= ending(node)).or(Some(index));
        }
        is_elided &= last.is_empty();
    }
    let mut chain: Vec<Span> = Vec::new();
    for index in std::iter::successors(best, |&index| nodes[index].previous) {
        let span = nodes[index].span.clone();
        match chain.last_mut() {
            Some(next)
                if (next.book.start, next.source.start) == (span.book.end, span.source.end)
                    && !book.is_elided(span.book.end) =>
            {
                (next.book.start, next.source.start) = (span.book.start, span.source.start);
            }
            _ => chain.push(span),
        }
    }
    chain.reverse();
    chain
}

/// Where the source has each piece.
fn places<'b>(
    book: &'b Text,
    pieces: &[Range<usize>],
    source: &Text,
    within: Range<usize>,
) -> HashMap<&'b [u64], Vec<usize>> {
    let mut places = HashMap::default();
    for keys in pieces.iter().map(|piece| &book.keys[piece.clone()]) {
        places.entry(keys).or_insert_with(|| {
            // Any key that is rare enough will do.
            let mut all = keys
                .iter()
                .enumerate()
                .map(|(offset, key)| (offset, source.occurrences(*key, &within)));
            let (offset, rarest) = all
                .clone()
                .find(|(_, all)| all.len() < 8)
                .or_else(|| all.by_ref().min_by_key(|(_, all)| all.len()))
                .unwrap_or_default();
            let starts = rarest.iter().filter_map(|at| at.checked_sub(offset));
            starts
                .filter(|&start| {
                    start >= within.start && source.keys[start..within.end].starts_with(keys)
                })
                .collect()
        });
    }
    places
}

fn likely(starts: &[usize], ends: &HashMap<usize, usize>, reached: usize) -> Vec<usize> {
    if starts.len() <= MOST_PLACES {
        return starts.to_vec();
    }
    let mut likely: Vec<_> =
        ends.keys().copied().filter(|end| starts.binary_search(end).is_ok()).collect();
    likely.sort_unstable();
    likely.truncate(MOST_PLACES);
    likely.extend(
        starts[starts.partition_point(|&start| start < reached)..].iter().take(MOST_PLACES / 10),
    );
    likely.sort_unstable();
    likely.dedup();
    likely
}

/// The best node to leap from, at a cost for each token passed: a Fenwick tree of maxima.
struct Leaps<'e> {
    /// Every place where a node can end, in order.
    ends: &'e [usize],
    slope: i64,
    tree: Vec<Option<(i64, usize)>>,
}

impl<'e> Leaps<'e> {
    fn new(ends: &'e [usize], slope: i64) -> Self {
        Self { ends, slope, tree: vec![None; ends.len() + 1] }
    }

    fn count_up_to(&self, place: usize) -> usize {
        self.ends.partition_point(|&end| end <= place)
    }

    fn add(&mut self, end: usize, score: i64, node: usize) {
        let (mut at, entry) =
            (self.count_up_to(end), Some((score + self.slope * end as i64, node)));
        while let Some(best) = self.tree.get_mut(at) {
            *best = entry.max(*best);
            at += 1 << at.trailing_zeros();
        }
    }

    fn best_to(&self, start: usize) -> Option<(i64, usize)> {
        let steps = std::iter::successors(Some(self.count_up_to(start)), |&at| {
            (at > 0).then(|| at & (at - 1))
        });
        let (score, node) = steps.filter_map(|at| self.tree[at]).max()?;
        Some((score - self.slope * start as i64, node))
    }
}
