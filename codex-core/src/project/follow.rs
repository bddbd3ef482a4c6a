//! Follows a stored link to where its lines are today, and says what has changed on either side.

use std::ops::Range;
use std::sync::Arc;

use super::evidence::Evidence;
use super::fit::{Fit, Readings, Words};
use super::index::Index;
use super::links::Link;
use super::matching::{Alignment, Change, Hunk, Setting, Text};
use super::sources::{Project, may_be_copy};
use super::standing::{Match, Scope, Standing};
use crate::{Block, Error, ErrorKind};

/// Where the stored lines are: the `book` of its fit is those lines, and not the block.
pub(super) struct Place {
    pub fit: Fit,
    /// It may be other code that only resembles them.
    is_doubtful: bool,
}

pub(super) struct Follower<'f> {
    link: &'f Link,
    block: &'f Block,
    readings: &'f Readings,
}

impl<'f> Follower<'f> {
    pub fn new(link: &'f Link, block: &'f Block, readings: &'f Readings) -> Self {
        Self { link, block, readings }
    }

    fn lay(&self, file: &str, source: &Arc<Text>, within: Range<usize>, is_whole: bool) -> Fit {
        let setting =
            Setting { within, is_whole, shows_indentation: self.readings.shows_indentation };
        Fit::new(file, Text::literal(&self.link.source, source.profile).into(), source, setting)
    }

    pub fn pinned(&self, file: &str, source: &Arc<Text>) -> Place {
        Place { fit: self.lay(file, source, 0..source.keys.len(), true), is_doubtful: false }
    }

    /// In their own file, or else in the one that they have moved to.
    pub fn locate(&self, project: &Project, index: &Index) -> Option<Place> {
        let link = self.link;
        let file = project.originals.get(&link.file).unwrap_or(&link.file);
        if project.has_passed_over(file) {
            return None;
        }
        let own =
            project.content_of(file).and_then(|content| self.locate_in(file, &content.tokens()));
        if own.as_ref().is_some_and(|own| own.fit.coverage() >= 0.8 && !own.is_doubtful) {
            return own;
        }
        let candidates =
            index.candidates([link.source.as_str()].into_iter(), project).into_iter().take(8);
        let files = candidates
            .map(|content| &project.contents[content])
            .flat_map(|content| content.names.iter().map(move |name| (name, content)));
        let is_stale = |name: &str| may_be_copy(name) && !may_be_copy(file);
        let others = files.filter(|(name, _)| *name != file && !is_stale(name)).take(16);
        let mut moved: Vec<_> =
            others.filter_map(|(name, content)| self.locate_in(name, &content.tokens())).collect();
        // Similar code that was there all along is not where the source went.
        moved.retain(|place| match (place.fit.flaws(), link.had_lookalike_in(&place.fit.file)) {
            ((0, 0), is_old) => !is_old || own.is_none(),
            (_, is_old) => {
                !is_old
                    && own.is_none()
                    && Evidence::of(&place.fit, index).is_some_and(|evidence| evidence.is_enough())
            }
        });
        let rank = |place: &Place| (place.fit.flaws(), link.had_lookalike_in(&place.fit.file));
        moved.sort_by_key(rank);
        let is_tie = matches!(&moved[..], [one, other, ..] if rank(one) == rank(other));
        moved.into_iter().next().map(|place| Place { is_doubtful: is_tie, ..place }).or(own)
    }

    fn locate_in(&self, file: &str, source: &Arc<Text>) -> Option<Place> {
        let [before, after] = [&self.link.before, &self.link.after]
            .map(|lines| Text::literal(lines, source.profile).keys);
        let has_lookalike = self.link.had_lookalike_in(file);
        let found = self.lay(file, source, 0..source.keys.len(), false);
        let reach = found.reach();
        let first = (0..=reach.start).rfind(|&at| source.is_significant_edge(at)).unwrap_or(0);
        let end = (reach.end..).find(|&at| source.is_significant_edge(at)).unwrap_or(reach.end);
        let is_framed =
            source.keys[..first].ends_with(&before) && source.keys[end..].starts_with(&after);
        let found = self.lay(file, source, first..end, true);
        if found.flaws() == (0, 0) && (is_framed || !has_lookalike) {
            return Some(Place { fit: found, is_doubtful: false });
        }
        // A frame far longer than the stored lines has closed on a later twin of its last lines.
        let longest = 20 * found.book.keys.len() + 2_000;
        let framed = frames(source, &before, &after, end)
            .into_iter()
            .filter(|frame| {
                frame.len() <= longest
                    || found.alignment.omissions().count()
                        + usize::from(self.link.source.contains('…'))
                        > 0
            })
            .map(|frame| self.without_new_ends(self.lay(file, source, frame, true)));
        // A line such as `}` can be found too early, which would cut the lines short.
        let lacks_unchanged_line = |fit: &Fit| {
            let beyond =
                found.alignment.pairs.iter().filter(|pair| pair.1 >= fit.alignment.source.end);
            let changed = |line: usize| {
                found.alignment.changes().any(|hunk| source.lines(&hunk.source).contains(&line))
            };
            fit.overlaps(&found)
                && fit.coverage() < found.coverage()
                && beyond.into_iter().any(|pair| !changed(source.tokens[pair.1].line))
        };
        let framed = framed
            .filter(|fit| fit.coverage() >= 0.3 && !lacks_unchanged_line(fit))
            .min_by_key(|fit| (fit.flaws().0, fit.reach().len()));
        match framed {
            Some(fit) if fit.coverage() >= 0.6 || found.flaws() > (0, 0) => {
                Some(Place { fit, is_doubtful: false })
            }
            _ if found.coverage() < 0.5 => None,
            _ => Some(Place { is_doubtful: has_lookalike && found.flaws() > (0, 0), fit: found }),
        }
    }

    /// Lines that were added before or after the stored ones are not the block's.
    fn without_new_ends(&self, fit: Fit) -> Fit {
        let mut tokens = fit.alignment.source.clone();
        for hunk in fit
            .alignment
            .changes()
            .filter(|hunk| hunk.book.is_empty() && fit.source.is_whole_lines(&hunk.source))
        {
            match hunk.book.start {
                0 => tokens.start = hunk.source.end,
                at if at == fit.book.tokens.len() => tokens.end = tokens.end.min(hunk.source.start),
                _ => {}
            }
        }
        match tokens == fit.alignment.source || tokens.is_empty() {
            true => fit,
            false => self.lay(&fit.file, &fit.source, fit.source.significant_in(&tokens), true),
        }
    }

    /// For lines that are nowhere to be found.
    pub fn lost(&self, project: &Project) -> Standing {
        let file = &self.link.file;
        let is_half_written = || {
            project.content_of(file).is_some_and(|content| self.is_half_written(&content.tokens()))
        };
        let (what, hint, is_cut_short) = match () {
            () if project.has_passed_over(file) => {
                ("cannot be read as text", "mend the file, or delete it", true)
            }
            () if is_half_written() => {
                ("is empty or only half written", "save the file whole, or delete it", true)
            }
            () => (
                "is gone",
                "bring the code back or take the block out; --accept forgets the link",
                false,
            ),
        };
        let why =
            Error::new(ErrorKind::NotFound, format_args!("its source in {file} {what}"), hint);
        Standing { is_cut_short, ..Standing::lost(why) }
    }

    /// Whether a file is empty, ends within a bracket, or ends just before or within the stored lines.
    fn is_half_written(&self, source: &Text) -> bool {
        let depth: isize = (0..source.tokens.len()).map(|at| source.bracket_step(at)).sum();
        let (text, before) = (squeezed(&source.text), squeezed(&self.link.before));
        let rest = text
            .rfind(&before)
            .filter(|_| !before.is_empty())
            .map_or(&*text, |at| &text[at + before.len()..]);
        (depth > 0 && !source.profile.has_bare_text)
            || squeezed(&self.link.source).starts_with(rest)
            || before.starts_with(&text)
    }

    /// Whether the file stops within the stored lines. A region's closing mark shows that it is whole.
    fn is_cut_short(&self, path: &Fit) -> bool {
        let Some(last) = path.alignment.changes().last() else { return false };
        let (stored, now) = path.words_of(last);
        let is_region =
            self.block.pin().is_some_and(|pin| !pin.ends_with(&path.file) && pin.contains('#'));
        last.book.end == path.book.tokens.len()
            && last.source.end == path.source.tokens.len()
            && stored != now
            && squeezed(&stored).starts_with(&squeezed(&now))
            && !is_region
    }

    /// `fresh` is what would be made of the block if it had no link.
    pub fn judge(&self, place: &Place, fresh: &Standing) -> Standing {
        let (path, file, source) = (&place.fit, &place.fit.file, &place.fit.source);
        let is_untouched = self.block.code() == self.link.code;
        let settled = || match self.block.pin() {
            Some(_) => fresh.clone().accepted(),
            None => {
                Standing::of(self.readings.fit_code(file, source, path.reach(), false)).accepted()
            }
        };
        if is_untouched && path.flaws() == (0, 0) {
            return settled();
        }
        let covers = |fit: &Fit| {
            let (own, linked) = (&fit.alignment.source, &path.alignment.source);
            fit.overlaps(path) && own.start <= linked.start && linked.end <= own.end
        };
        if !is_untouched && fresh.status == Match::Same && fresh.fit.as_ref().is_some_and(covers) {
            return fresh.clone();
        }
        let now = self.readings.fit(file, source, path.reach(), true);
        let news = self.news(&now, path);
        if news.is_empty() {
            return settled();
        }
        let own = self.readings.fit(file, &path.book, 0..path.book.keys.len(), true);
        // Among repeated tokens, two alignments can put one change in different places.
        let is_the_books = |hunk: &&Hunk| {
            own.alignment.changes().any(|old| {
                touch(&old.book, &hunk.book) || is_shifted(&own.words_of(old), &now.words_of(hunk))
            })
        };
        let is_edited = news.iter().any(|hunk| is_the_books(&hunk));
        let is_contested = |hunk: &Hunk| {
            let is_as_before = own
                .alignment
                .changes()
                .any(|old| is_shifted(&own.words_of(old), &now.words_of(hunk)));
            !is_as_before
                && path.alignment.changes().any(|change| touch(&change.source, &hunk.source))
        };
        let refused =
            |why: String, hint: &str| Scope::Nothing(Error::new(ErrorKind::Refused, why, hint));
        let scope = if place.is_doubtful {
            refused(
                format!("its source has moved, and other code is as like it as that in {file}"),
                "pin it with the comment codex: source=PATH#REGION, or correct it by hand",
            )
        } else if news.iter().filter(is_the_books).any(is_contested) {
            refused(
                format!("it and {file} have both changed in the same place"),
                "settle that in the manuscript, then --accept",
            )
        } else {
            let kept =
                now.alignment.changes().filter(|hunk| is_the_books(hunk) || !news.contains(hunk));
            Scope::AllBut(kept.map(|hunk| now.words_of(hunk)).collect())
        };
        let is_edited = is_edited && !is_untouched;
        Standing {
            status: Match::Differs,
            fit: Some(now),
            drift: news,
            scope,
            is_error: false,
            is_edited,
            is_cut_short: self.is_cut_short(path),
        }
    }

    /// The hunks that were not there when the link was stored.
    fn news(&self, now: &Fit, path: &Fit) -> Vec<Hunk> {
        let then = Readings::new(&self.link.code, self.block).fit(
            &now.file,
            &path.book,
            0..path.book.keys.len(),
            true,
        );
        let mut accepted: Vec<_> =
            then.alignment.changes().map(|hunk| then.words_of(hunk)).collect();
        let hidden = left_out(&path.alignment, Change::Elided);
        let is_new = |hunk: &&Hunk| {
            let words = now.words_of(hunk);
            let is_hidden = hunk.book.is_empty()
                && !hunk.source.is_empty()
                && hidden
                    .iter()
                    .any(|part| part.start <= hunk.source.start && hunk.source.end <= part.end);
            !is_hidden
                && accepted
                    .iter()
                    .position(|old| *old == words)
                    .map(|old| accepted.swap_remove(old))
                    .is_none()
        };
        now.alignment.changes().filter(is_new).cloned().collect()
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Whether two hunks have the same words on each side, in any order.
fn is_shifted(one: &Words, other: &Words) -> bool {
    fn sorted(words: &str) -> Vec<&str> {
        let mut words: Vec<_> = words.split(' ').collect();
        words.sort_unstable();
        words
    }
    sorted(&one.0) == sorted(&other.0) && sorted(&one.1) == sorted(&other.1)
}

/// Whether two ranges have a token or an end in common.
fn touch(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start <= other.end && other.start <= one.end
}

pub(super) fn left_out(alignment: &Alignment, change: Change) -> Vec<Range<usize>> {
    alignment
        .hunks
        .iter()
        .filter(|hunk| hunk.change == change)
        .map(|hunk| hunk.source.clone())
        .collect()
}

/// The significant tokens between the lines that stood `before` and `after`. No lines mean the file's edge.
fn frames(source: &Text, before: &[u64], after: &[u64], likely_end: usize) -> Vec<Range<usize>> {
    let places = |keys: &[u64], edge: usize, from: usize, most: usize| {
        if keys.is_empty() {
            vec![edge]
        } else {
            source.places_of_lines(keys, from).take(most).collect()
        }
    };
    let ends = |start: usize| {
        [start, likely_end.max(start)]
            .map(|from| places(after, source.keys.len(), from, 3))
            .concat()
    };
    let starts = places(before, 0, 0, 8).into_iter().map(|start| start + before.len());
    starts.flat_map(|start| ends(start).into_iter().map(move |end| start..end)).collect()
}
