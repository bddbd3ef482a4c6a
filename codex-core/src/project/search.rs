//! Looks for the source of a block that has no pin and no link.

use std::cmp::Reverse;

use foldhash::HashSet;

use super::evidence::{Evidence, SLIP};
use super::fit::{Fit, Readings};
use super::index::Index;
use super::sources::{Project, base_name, folder_of};
use super::versions::{Clues, is_numbered, nearness};

/// How many candidates are compared for their likeness alone, and how many for each clue.
const LIKELIEST: usize = 6;
const PER_CLUE: usize = 3;
/// Code that files of this many names resemble equally is an idiom.
const COMMON: usize = 4;
/// In tokens. Neighbours that lie further apart say little of a block between them.
const WIDEST_GAP: usize = 600;

pub(super) struct Search<'p> {
    pub readings: Readings,
    clues: Clues<'p>,
    project: &'p Project,
    index: &'p Index,
    /// The contents that resemble the block, best first.
    pub candidates: Vec<usize>,
    tried: HashSet<usize>,
    /// One for each file that is plainly a source.
    fits: Vec<Fit>,
}

/// The best fit, and one that is as good but says something else.
pub(super) struct Choice {
    pub fit: Fit,
    pub rival: Option<Fit>,
    /// The block's number or label names the file.
    pub is_named: bool,
}

impl<'p> Search<'p> {
    pub fn new(
        readings: Readings,
        clues: Clues<'p>,
        project: &'p Project,
        index: &'p Index,
    ) -> Self {
        let mut candidates = index.candidates(readings.texts(), project);
        if let Some(code) = readings.uncommented() {
            let by_code = index.candidates([code.as_str()].into_iter(), project);
            let missed: Vec<_> = by_code
                .into_iter()
                .take(PER_CLUE)
                .filter(|content| !candidates.iter().take(LIKELIEST).any(|own| own == content))
                .collect();
            candidates.retain(|content| !missed.contains(content));
            let at = candidates.len().min(LIKELIEST - PER_CLUE);
            candidates.splice(at..at, missed);
        }
        let mut search = Self {
            readings,
            clues,
            project,
            index,
            candidates,
            tried: HashSet::default(),
            fits: Vec::new(),
        };
        let named = search.clues.numbered.iter().take(50).chain(&search.clues.labelled);
        let named: Vec<_> = named.map(|name| project.files[*name]).collect();
        named.into_iter().for_each(|content| search.compare(content));
        if search.fits.iter().any(|fit| search.clues.numbered.contains(&&*fit.file)) {
            return search;
        }
        let having = |has_clue: fn(&Clues, &str) -> bool| {
            let fits_clue = |content: &&usize| {
                project.contents[**content].names.iter().any(|name| has_clue(&search.clues, name))
            };
            search.candidates.iter().filter(fits_clue).take(PER_CLUE).collect::<Vec<_>>()
        };
        let hinted = [
            having(|clues, name| clues.has_label(name)),
            having(|clues, name| clues.has_chapter(name)),
        ];
        let contents: Vec<_> = search
            .candidates
            .iter()
            .take(LIKELIEST)
            .chain(hinted.into_iter().flatten())
            .copied()
            .collect();
        contents.into_iter().for_each(|content| search.compare(content));
        search
    }

    fn compare(&mut self, content: usize) {
        if !self.tried.insert(content) {
            return;
        }
        let content = &self.project.contents[content];
        let fit = self.readings.anywhere_in(&content.names[0], &content.tokens());
        let Some(evidence) = Evidence::of(&fit, self.index) else { return };
        let (is_plain, is_plain_if_named) = (evidence.is_enough(), evidence.is_enough_if_named());
        let names = content
            .names
            .iter()
            .filter(|name| is_plain || (is_plain_if_named && self.clues.names(name)));
        self.fits.extend(names.map(|name| Fit { file: name.clone(), ..fit.clone() }));
    }

    /// A book shows a program, and then another way to write it. Where `shown` is the source of
    /// another block, this says whether the block is such a variant of that one.
    pub fn is_variant(&self, fit: &Fit, shown: &Fit) -> bool {
        let (own, other) = (&fit.alignment.pairs, &shown.alignment.pairs);
        let is_shown =
            |pair: &&(usize, usize)| other.binary_search_by_key(&pair.1, |pair| pair.1).is_ok();
        fit.overlaps(shown)
            && fit.flaws().0 > SLIP.max(shown.flaws().0)
            && own.iter().filter(is_shown).count() * 2 > own.len()
            && !self.clues.names(&fit.file)
    }

    /// The source that the block's neighbours can go by: the only one that is as good.
    pub fn certain(&self) -> Option<&Fit> {
        let best = self.ranked(&[]);
        best.first().copied().filter(|_| best.len() == 1)
    }

    /// `neighbours` are the certain sources of the nearest blocks before and after.
    pub fn choose(&mut self, neighbours: &[Fit]) -> Option<Choice> {
        let project = self.project;
        let nearest = |content: &usize| {
            let names = project.contents[*content].names.iter();
            names
                .map(|name| neighbours.iter().map(|fit| nearness(name, &fit.file)).sum::<usize>())
                .max()
        };
        if !self.fits.iter().any(|fit| self.clues.numbered.contains(&&*fit.file)) {
            let mut near = self.candidates.clone();
            near.sort_by_cached_key(|content| Reverse(nearest(content)));
            near.into_iter().take(PER_CLUE).for_each(|content| self.compare(content));
        }
        if self.fits.is_empty() {
            let fit = self.between(neighbours)?;
            return Some(Choice { fit, rival: None, is_named: false });
        }
        let best = self.ranked(neighbours);
        let fit = *best.first()?;
        let is_named = self.clues.names(&fit.file);
        if fit.flaws().0 == 0 {
            return Some(Choice { fit: fit.clone(), rival: None, is_named });
        }
        let is_astray = matches!(neighbours, [before, after] if nearness(&fit.file, &before.file) < nearness(folder_of(&before.file), &after.file));
        let alike = self.fits.iter().filter(|other| other.flaws().0 <= fit.flaws().0 + 1);
        let is_common =
            alike.map(|other| base_name(&other.file)).collect::<HashSet<_>>().len() >= COMMON;
        // Its own chapter has such code too, so that of another chapter is another program.
        let mut files =
            self.candidates.iter().flat_map(|&content| &project.contents[content].names);
        let is_foreign = self.clues.has_other_chapter(&fit.file)
            && files.any(|name| self.clues.has_chapter(name));
        if !is_named && (is_common || is_foreign || (is_astray && fit.flaws().0 > SLIP)) {
            return None;
        }
        let says =
            |fit: &Fit| fit.alignment.changes().map(|hunk| fit.words_of(hunk)).collect::<Vec<_>>();
        let twins: Vec<_> = fit.twins().filter(|twin| twin.flaws() <= fit.flaws()).collect();
        // It is one more of a kind that the file has several of.
        if !is_named && !twins.is_empty() && fit.flaws().0 >= SLIP {
            return None;
        }
        let rival =
            best.iter().copied().cloned().chain(twins).find(|other| says(other) != says(fit));
        Some(Choice { fit: fit.clone(), rival, is_named })
    }

    /// A block that is too short to be known by its text is looked for between its neighbours.
    fn between(&self, neighbours: &[Fit]) -> Option<Fit> {
        let [before, after] = neighbours else { return None };
        let source =
            self.project.content_of(&before.file).filter(|_| before.file == after.file)?.tokens();
        let (start, end) = (before.alignment.source.end, after.alignment.source.start);
        let gap = Some(source.significant_in(&(start..end)))
            .filter(|gap| start < end && gap.len() <= WIDEST_GAP)?;
        let fit = self.readings.fit_code(&before.file, &source, gap, false);
        Evidence::of(&fit, self.index)?.is_enough_between_neighbours().then_some(fit)
    }

    /// The fits that share the first rank, the nearest to the neighbours first.
    fn ranked(&self, neighbours: &[Fit]) -> Vec<&Fit> {
        let Some(likest) = self.fits.iter().map(Fit::flaws).min() else { return Vec::new() };
        let likest = self.fits.iter().filter(|fit| fit.flaws() == likest);
        let versions: HashSet<_> = likest.map(|fit| base_name(&fit.file)).collect();
        let is_version = |fit: &Fit| versions.contains(base_name(&fit.file));
        // A folder that is named for a listing is that one's, and a book that shows the same lines
        // twice has changed them in between.
        let guides = neighbours.iter().filter(|guide| {
            !is_numbered(&guide.file) && !self.fits.iter().any(|fit| fit.overlaps(guide))
        });
        let guides: Vec<_> = guides.collect();
        let closeness = |fit: &Fit| {
            let each = guides.iter().map(|guide| nearness(&fit.file, &guide.file));
            each.min().filter(|_| guides.len() == neighbours.len() && is_version(fit)).unwrap_or(0)
        };
        let rank = |fit: &Fit| {
            let (name, clues) = (&*fit.file, &self.clues);
            let by_clues = (
                clues.numbered.contains(&name),
                clues.has_label(name),
                is_version(fit) && clues.has_chapter(name),
            );
            (by_clues, closeness(fit), Reverse((fit.flaws(), fit.own_comments().len())))
        };
        let first = self.fits.iter().map(rank).max();
        let mut best: Vec<_> = self.fits.iter().filter(|fit| Some(rank(fit)) == first).collect();
        let near = |fit: &Fit| {
            neighbours.iter().map(|guide| nearness(&fit.file, &guide.file)).sum::<usize>()
        };
        best.sort_by_key(|&fit| {
            (is_numbered(&fit.file), Reverse(near(fit)), fit.source.text.len(), &fit.file)
        });
        best
    }
}
