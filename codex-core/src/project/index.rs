//! Names the few files that are worth comparing with a block.

use foldhash::HashMap;

use super::matching::{key_of, visible};
use super::sources::Project;
use crate::parallel;

/// Files are known by the runs of this many tokens that they share with the book.
const RUN: u32 = 4;
/// A block's runs vote from the rarest on, and stop at this many votes. So a block costs no more in
/// a larger project.
const VOTES: usize = 3_000;
const MOST_CANDIDATES: usize = 64;

pub(super) struct Index {
    /// For each run and each word that the book has, the contents that have it.
    holders: HashMap<u64, Vec<usize>>,
    contents: usize,
}

/// Each word or sign, and the run that ends with it.
fn words_and_runs(text: &str) -> impl Iterator<Item = (Option<u64>, Option<u64>)> {
    let mut last = [0; RUN as usize];
    let tokens = visible(text).map(|range| &text[range]).filter(|word| *word != ",");
    tokens.zip(1..).map(move |(word, count): (_, u32)| {
        let key = key_of(word);
        last.rotate_left(1);
        last[RUN as usize - 1] = key;
        let run = last.iter().fold(0_u64, |run, key| run.rotate_left(64 / RUN - 1) ^ key);
        ((word.len() > 2).then_some(key), (count >= RUN).then_some(run))
    })
}

fn runs(text: &str) -> impl Iterator<Item = u64> {
    words_and_runs(text).filter_map(|(_, run)| run)
}

fn keys(text: &str) -> impl Iterator<Item = u64> {
    words_and_runs(text).flat_map(|(word, run)| word.into_iter().chain(run))
}

impl Index {
    /// Only `texts` can be looked up.
    pub fn new<'t>(
        texts: impl Iterator<Item = &'t str>,
        project: &Project,
        threads: usize,
    ) -> Self {
        let mut holders: HashMap<_, Vec<_>> =
            texts.flat_map(keys).map(|run| (run, Vec::new())).collect();
        let shared = parallel::map(&project.contents, threads, |content| {
            let text = if content.names.is_empty() { "" } else { &content.text };
            distinct(keys(text).filter(|run| holders.contains_key(run)))
        });
        for (content, runs) in shared.into_iter().enumerate() {
            runs.into_iter().for_each(|run| holders.entry(run).or_default().push(content));
        }
        Self { holders, contents: project.contents.len() }
    }

    /// Whether so many files have a word of the book's that it tells none from another.
    pub fn is_widespread(&self, word: &str) -> bool {
        self.holders
            .get(&key_of(word))
            .is_some_and(|holders| holders.len() > (self.contents / 20).max(20))
    }

    /// Some contents that have the rarest word or run of `text`.
    pub fn likely_holders(&self, text: &str) -> &[usize] {
        let lists =
            keys(text).filter_map(|key| self.holders.get(&key)).filter(|list| !list.is_empty());
        lists
            .min_by_key(|list| list.len())
            .map_or(&[], |list| &list[..list.len().min(MOST_CANDIDATES)])
    }

    /// The contents that have most of what is rare in `texts`, best first.
    pub fn candidates<'t>(
        &self,
        texts: impl Iterator<Item = &'t str>,
        project: &Project,
    ) -> Vec<usize> {
        let runs = distinct(texts.flat_map(runs));
        let mut lists: Vec<_> = runs
            .iter()
            .filter_map(|run| self.holders.get(run))
            .filter(|list| !list.is_empty())
            .collect();
        // It is in no file that has less than a fifth of it.
        if lists.len() * 5 < runs.len() {
            return Vec::new();
        }
        lists.sort_by_key(|list| list.len());
        let (mut votes, mut cast) = (HashMap::<usize, usize>::default(), 0);
        let mut counted = 0;
        while let Some(list) =
            lists.get(counted).filter(|list| counted == 0 || cast + list.len() <= VOTES)
        {
            list.iter().take(VOTES).for_each(|&content| *votes.entry(content).or_default() += 1);
            (counted, cast) = (counted + 1, cast + list.len());
        }
        let rank = |&(content, votes): &(usize, usize)| {
            (std::cmp::Reverse(votes), project.contents[content].text.len(), content)
        };
        let mut votes = Vec::from_iter(votes);
        votes.sort_unstable_by_key(rank);
        votes.truncate(MOST_CANDIDATES);
        // The common runs only rank those that the rare ones have named.
        for (content, votes) in &mut votes {
            *votes +=
                lists[counted..].iter().filter(|list| list.binary_search(content).is_ok()).count();
        }
        votes.sort_unstable_by_key(rank);
        let least = votes.first().map_or(0, |best| best.1 / 2).max(runs.len() / 6);
        votes
            .into_iter()
            .take_while(|(_, votes)| *votes >= least)
            .map(|(content, _)| content)
            .collect()
    }
}

fn distinct(runs: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut runs: Vec<_> = runs.collect();
    runs.sort_unstable();
    runs.dedup();
    runs
}
