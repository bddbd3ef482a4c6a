//! A whole book against a whole project.

use std::fmt;
use std::sync::{Mutex, PoisonError};

use foldhash::{HashMap, HashSet};

use super::compared::Compared;
use super::fit::{Fit, Readings};
use super::follow::{Follower, Place, left_out};
use super::links::{Link, Links};
use super::matching::Change;
use super::pull::propose;
use super::search::{Choice, Search};
use super::sources::{Project, Sources};
use super::standing::{Match, Scope, Standing};
use super::{index::Index, pins, versions::Names};
use crate::book::{Book, BookBlock};
use crate::code::Includes;
use crate::finding::{Finding, Severity};
use crate::{Error, ErrorKind, Result, parallel};

/// How each block stands to a project. As text it is each difference, drawn, and then the
/// [summary](Self::summary).
#[derive(Debug, Clone)]
pub struct Comparison<'b> {
    pub(super) book: &'b Book,
    pub(super) results: Vec<Compared<'b>>,
    /// One for each result.
    pub(super) trails: Vec<Trail>,
    pub(super) links: Links,
    pub(super) project: Project,
    /// The paths of the documents that could be read, as links have them.
    read: HashSet<String>,
    pub(super) prefers_files: bool,
    /// What the project's folder is called.
    pub(crate) folder: String,
}

/// How a block's source was found, from which its next link is made.
#[derive(Debug, Clone)]
pub(super) struct Trail {
    /// The index of its link, and the link's lines against today's source.
    pub link: Option<(usize, Option<Fit>)>,
    /// What is made of the block without its link.
    fresh: Standing,
    candidates: Vec<usize>,
}

impl<'b> Comparison<'b> {
    /// Finds each block in `sources`: by its pin, by its link among `links`, or else by its text.
    ///
    /// # Errors
    /// If the project cannot be listed, has no file to compare with, or has more than 200,000
    /// files or 1 GiB of text.
    pub fn new(book: &'b Book, sources: &impl Sources, links: &Links) -> Result<Self> {
        let (project, threads) = (Project::read(sources, book)?, book.threads());
        let blocks: Vec<_> = book.blocks().collect();
        let readings = parallel::map(&blocks, threads, |block| {
            Readings::new(block.block().code(), block.block())
        });
        let linked = links.links.iter().map(|link| link.source.as_str());
        let uncommented: Vec<_> = readings.iter().filter_map(Readings::uncommented).collect();
        let texts =
            readings.iter().flat_map(Readings::texts).chain(uncommented.iter().map(String::as_str));
        let index = Index::new(texts.chain(linked), &project, threads);
        let (names, all) = (Names::new(&project), Vec::from_iter(0..blocks.len()));
        let includes = Includes::of(blocks.iter().map(|block| block.block().code()));
        let searches = parallel::map(&all, threads, |&at| {
            let search = Search::new(
                readings[at].clone(),
                names.clues(blocks[at].block(), &includes),
                &project,
                &index,
            );
            (search.certain().cloned(), Mutex::new(search))
        });
        let mut shown = HashMap::<_, Vec<_>>::default();
        searches
            .iter()
            .filter_map(|(fit, _)| fit.as_ref())
            .for_each(|fit| shown.entry(&fit.file).or_default().push(fit));
        let read = book.manuscripts().iter().filter(|manuscript| manuscript.error().is_none());
        let read = read.map(|manuscript| links.places.path_of(manuscript)).collect();
        let assigned = links.assign(&blocks, &read);
        let judged = parallel::map(&all, threads, |&at| {
            let mut search = searches[at].1.lock().unwrap_or_else(PoisonError::into_inner);
            let neighbours = neighbours(at, &blocks, |other| searches[other].0.as_ref());
            let is_variant = |search: &Search, fit: &Fit| {
                shown
                    .get(&fit.file)
                    .is_some_and(|shown| shown.iter().any(|shown| search.is_variant(fit, shown)))
            };
            let choice =
                search.choose(&neighbours).filter(|choice| !is_variant(&search, &choice.fit));
            let link = assigned[at].map(|link| (link, &links.links[link]));
            judge(blocks[at], link, &search, choice, &project, &index)
        });
        let (results, trails) = judged.into_iter().unzip();
        drop(searches);
        Ok(Self {
            book,
            results,
            trails,
            links: links.clone(),
            project,
            read,
            prefers_files: false,
            folder: sources.name().to_owned(),
        })
    }

    /// Has a [pull](Self::plan_pull) take the project's side even where that loses something of the
    /// book's, as `--prefer files` does. It still unpairs no bracket and garbles no letter.
    #[must_use]
    pub fn with_files_preferred(self, prefers_files: bool) -> Self {
        Self { prefers_files, ..self }
    }

    pub(crate) fn book(&self) -> &'b Book {
        self.book
    }

    /// One for each block, in the book's order.
    pub fn results(&self) -> &[Compared<'b>] {
        &self.results
    }

    fn chosen(&self) -> impl Iterator<Item = &Compared<'b>> {
        self.results.iter().filter(|compared| compared.block.is_chosen())
    }

    /// Those that are [`Match::Differs`].
    pub fn differences(&self) -> impl Iterator<Item = &Compared<'b>> {
        self.chosen().filter(|compared| compared.status() == Match::Differs)
    }

    /// For each file that was unreadable or too large, why it was passed over.
    pub fn unread(&self) -> &[Error] {
        &self.project.unread
    }

    /// Whether any block has a source, or had one.
    pub fn has_found(&self) -> bool {
        self.results.iter().any(|compared| compared.status() != Match::Absent)
    }

    /// Whether every document could be read, some block was found, and none differs unless that is ignored.
    pub fn passed(&self) -> bool {
        self.has_found()
            && self.differences().all(Compared::is_ignored)
            && self.book.errors().next().is_none()
    }

    /// One line of counts.
    pub fn summary(&self) -> String {
        let total = self.chosen().count();
        format!("{total} block{}: {}", if total == 1 { "" } else { "s" }, self.counts())
    }

    pub(crate) fn counts(&self) -> String {
        let counts = [Match::Same, Match::Shortened, Match::Differs, Match::Known, Match::Absent]
            .map(|status| {
                match (self.chosen().filter(|compared| compared.status() == status).count(), status)
                {
                    (count @ (0 | 2..), Match::Differs) => Some(format!("{count} differ")),
                    (count, _) => (count > 0 || status == Match::Same)
                        .then(|| format!("{count} {}", status.name())),
                }
            });
        Vec::from_iter(counts.into_iter().flatten()).join(", ")
    }

    /// Makes today's differences known, as `--accept` does, and gives the links to store. Those of
    /// other documents are kept, and so are those whose source cannot be read whole.
    pub fn accept(&mut self) -> Links {
        let followed: HashSet<_> =
            self.trails.iter().filter_map(|trail| Some(trail.link.as_ref()?.0)).collect();
        let is_kept = |(at, link): &(usize, &Link)| {
            let is_read = link.path.as_ref().is_some_and(|path| self.read.contains(path));
            self.links.is_of_other_document(link, &self.read)
                || (!is_read && !followed.contains(at))
        };
        let others = self.links.links.iter().enumerate().filter(is_kept);
        let (mut links, places) =
            (Vec::from_iter(others.map(|(_, link)| link.clone())), &self.links.places);
        for (compared, trail) in self.results.iter_mut().zip(&self.trails) {
            if compared.standing.is_cut_short || !compared.block.is_chosen() {
                let path = Some(places.path_of(compared.block.manuscript()));
                links.extend(
                    trail
                        .link
                        .as_ref()
                        .map(|(link, _)| Link { path, ..self.links.links[*link].clone() }),
                );
                continue;
            }
            // The block may have grown past its link.
            let fits = trail.fresh.fit.as_ref().zip(compared.standing.fit.as_ref());
            let is_elsewhere = compared.standing.fit.is_some()
                && !fits.is_some_and(|(fresh, linked)| fresh.overlaps(linked));
            compared.standing =
                if is_elsewhere { &compared.standing } else { &trail.fresh }.clone().accepted();
            let Some(fit) = &compared.standing.fit else { continue };
            let is_pinned = compared.block.block().pin().is_some();
            let hidden = fit.alignment.hunks.iter().filter(|hunk| {
                hunk.change == Change::Elided
                    || (hunk.is_left_out() && !is_pinned && !fit.omits_comment(hunk))
            });
            let hidden: Vec<_> = hidden.map(|hunk| hunk.source.clone()).collect();
            let files =
                trail.candidates.iter().flat_map(|&content| &self.project.contents[content].names);
            let own = fit.twins().any(|twin| twin.coverage() >= 0.5).then_some(&fit.file);
            let lookalikes = files.filter(|file| **file != fit.file).take(100).chain(own);
            links.push(
                Link::new(compared.block, places, fit, &hidden)
                    .with_lookalikes(lookalikes.map(String::as_str)),
            );
        }
        links.sort_by(|one, other| (&one.document, &one.path).cmp(&(&other.document, &other.path)));
        Links { links, places: places.clone() }
    }

    /// The link of a block whose source's changes are all in the book, which then reads `code`.
    /// With it comes the index of the link that it replaces, unless that is another document's.
    pub(super) fn renewed_link(&self, at: usize, code: &str) -> Option<(Option<usize>, Link)> {
        let (index, Some(path)) = self.trails[at].link.as_ref()? else { return None };
        let (old, compared) = (&self.links.links[*index], &self.results[at]);
        let link = Link::new(
            compared.block,
            &self.links.places,
            path,
            &left_out(&path.alignment, Change::Elided),
        );
        // An edit that no one has accepted must go on showing.
        let code = if compared.standing.is_edited { &old.code } else { code }.to_owned();
        let index = Some(*index).filter(|_| !self.links.is_of_other_document(old, &self.read));
        let is_renewed = !path.is_exact()
            && (!compared.standing.is_cut_short || code != compared.block.block().code());
        is_renewed.then(|| (index, Link { code, lookalikes: old.lookalikes.clone(), ..link }))
    }
}

/// The certain sources of the nearest blocks on each side, in the same document.
fn neighbours<'f>(
    at: usize,
    blocks: &[BookBlock],
    certain: impl Fn(usize) -> Option<&'f Fit>,
) -> Vec<Fit> {
    const REACH: usize = 5;
    let is_near = |other: &usize| {
        other.abs_diff(at) <= REACH
            && std::ptr::eq(blocks[*other].manuscript(), blocks[at].manuscript())
    };
    let before = (0..at).rev().take_while(is_near).find_map(&certain);
    let after = (at + 1..blocks.len()).take_while(is_near).find_map(&certain);
    before.into_iter().chain(after).cloned().collect()
}

fn judge<'b>(
    block: BookBlock<'b>,
    link: Option<(usize, &Link)>,
    search: &Search,
    choice: Option<Choice>,
    project: &Project,
    index: &Index,
) -> (Compared<'b>, Trail) {
    let is_named = choice.as_ref().is_some_and(|choice| choice.is_named);
    let pinned = block.block().pin().map(|pin| pins::resolve(pin, project));
    let fresh = match &pinned {
        Some(Ok((file, source))) => pins::compare(&search.readings, file, source),
        Some(Err(why)) => Standing { is_error: true, ..Standing::lost(why.clone()) },
        None => choice.map_or_else(Standing::absent, chosen),
    };
    let follow = |(at, link): (usize, &Link)| {
        let follower = Follower::new(link, block.block(), &search.readings);
        let place = match &pinned {
            // A pin that is new, or has been pointed elsewhere, starts afresh.
            Some(pinned) => {
                let is_unchanged = link.pin.as_deref() == block.block().pin() && !fresh.is_error;
                let (file, source) = pinned.as_ref().ok().filter(|_| is_unchanged)?;
                Some(follower.pinned(file, source))
            }
            None => follower.locate(project, index),
        };
        let standing = place
            .as_ref()
            .map_or_else(|| follower.lost(project), |place| follower.judge(place, &fresh));
        Some((standing, (at, place.map(|Place { fit, .. }| fit))))
    };
    let linked = link.map(|(_, link)| link.source.as_str());
    let (standing, link) = link
        .and_then(follow)
        .map_or_else(|| (fresh.clone(), None), |(standing, link)| (standing, Some(link)));
    let known = (is_named, linked.filter(|_| link.is_some()));
    let proposal = (standing.status == Match::Differs)
        .then(|| propose(block.block(), &standing, known, project, index));
    (
        Compared { block, standing, proposal },
        Trail { link, fresh, candidates: search.candidates.clone() },
    )
}

fn chosen(Choice { fit, rival, .. }: Choice) -> Standing {
    let place = |fit: &Fit| format!("{}:{}", fit.file, fit.lines().start + 1);
    let scope = rival.map_or(Scope::Differences, |rival| {
        let message =
            format!("{} and {} are equally likely to be its source", place(&fit), place(&rival));
        Scope::Nothing(Error::new(
            ErrorKind::Refused,
            message,
            "pin it to one with the comment codex: source=PATH#REGION, or correct it by hand",
        ))
    });
    Standing { scope, ..Standing::of(fit) }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let errors = self.book.errors().map(|(name, error)| Finding::of_error(name, error));
        let mut findings =
            errors.chain(self.findings()).filter(|finding| finding.severity() > Severity::Note);
        findings.try_for_each(|finding| writeln!(formatter, "{}\n", finding.draw(false)))?;
        formatter.write_str(&self.summary())
    }
}
