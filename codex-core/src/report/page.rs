//! The HTML page.

use std::collections::{BTreeMap, HashMap};
use std::path::{Component, Path};

use minijinja::{AutoEscape, Environment, UndefinedBehavior, context};
use serde::Serialize;

use super::card::{Card, Remark, title};
use super::highlight::shown;
use super::review::{self, Entry, Review};
use super::wide::{WideLine, wide_lines};
use crate::book::Manuscript;
use crate::finding::{Finding, Severity};
use crate::project::{Compared, Match};
use crate::verify::{Tested, Verdict};
use crate::{Error, Result, digest::digest, stored};

/// Whether a file is a page that [`Review::to_html`] has made, and so may be replaced by another.
pub fn is_page(bytes: &[u8]) -> bool {
    stored::is_report(bytes)
}

#[derive(Serialize)]
struct Chapter {
    id: String,
    name: String,
    marks: Vec<Mark>,
    cards: Vec<Card>,
    wide: Vec<WideLine>,
    /// There is something to say of it.
    has_section: bool,
    /// Its error, and the warnings that are about no block.
    remarks: Vec<Remark>,
    /// Each with the title of its block, if it has one.
    notes: Vec<(String, Remark)>,
    is_unread: bool,
    /// How many of its blocks fail or differ.
    faults: usize,
    warnings: usize,
    is_checked: bool,
}

/// A block in the strip of its chapter.
#[derive(Serialize)]
struct Mark {
    state: &'static str,
    label: String,
    card: Option<String>,
}

/// `target` is the card or the list that says what the block needs, with the gravest kind of that.
fn mark(entry: &Entry, target: Option<(String, &'static str)>) -> Mark {
    let (verdict, status) =
        (entry.tested.map(Tested::verdict), entry.compared.map(Compared::status));
    let state = match (&target, verdict, status) {
        (Some((_, kind)), ..) => kind,
        (_, Some(Verdict::Known), _) | (.., Some(Match::Known)) => "accepted",
        (_, Some(Verdict::Ok), _) | (.., Some(Match::Same | Match::Shortened)) => "right",
        _ => "open",
    };
    let results: Vec<_> =
        verdict.map(Verdict::name).into_iter().chain(status.map(Match::name)).collect();
    Mark {
        state,
        label: format!("{}: {}", title(entry.block.block()), results.join(", ")),
        card: target.map(|(id, _)| id),
    }
}

/// Gives out the ids of the page. They rest on names and text, and not on positions, so that a link
/// still leads to its place when other chapters or blocks come and go.
#[derive(Default)]
struct Ids(HashMap<String, usize>);

impl Ids {
    fn claim(&mut self, words: &[&str]) -> String {
        let words = words.iter().flat_map(|text| text.split(|sign: char| !sign.is_alphanumeric()));
        let id = Vec::from_iter(words.filter(|word| !word.is_empty())).join("-");
        match *self.0.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => id,
            count => format!("{id}_{count}"),
        }
    }
}

fn chapter(name: String, results: &review::Chapter, ids: &mut Ids) -> Chapter {
    let (mut marks, mut cards, mut notes, mut wide) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let (id, is_note) =
        (ids.claim(&["in", &name]), |finding: &&Finding| finding.severity() == Severity::Note);
    for entry in &results.entries {
        let block = entry.block.block();
        let own = match block.as_listing() {
            Some(listing) => ids.claim(&[&id, "listing", listing.number()]),
            None => ids.claim(&[&id, "code", &digest([block.code()])[..8]]),
        };
        let (card, lines) = (Card::new(own, entry), wide_lines(entry));
        let in_list = (!lines.is_empty()).then(|| (format!("{id}.wide"), "warning"));
        marks.push(mark(
            entry,
            card.as_ref().map(|card| (card.id.clone(), card.kinds[0])).or(in_list),
        ));
        cards.extend(card);
        wide.extend(lines);
        let own = entry.findings.iter().filter(is_note);
        notes.extend(own.map(|note| (title(block), Remark::new(note, block.code()))));
    }
    let own = results.findings.iter().filter(|finding| finding.is_for_editor());
    let (in_prose, own): (Vec<_>, Vec<_>) =
        own.partition(|finding| finding.place.passage.is_some());
    for finding in in_prose {
        cards.push(Card::of_text(ids.claim(&[&id, "text", &finding.fingerprint()[..8]]), finding));
    }
    let (own_notes, remarks): (Vec<_>, Vec<_>) = own.into_iter().partition(is_note);
    notes.extend(own_notes.into_iter().map(|note| (String::new(), Remark::new(note, ""))));
    let all = || results.entries.iter().flat_map(|entry| &entry.findings).chain(&results.findings);
    let is_checked = |entry: &Entry| {
        entry.tested.is_some_and(|tested| tested.verdict() != Verdict::Skipped)
            || entry.compared.is_some_and(|compared| compared.status() != Match::Absent)
    };
    Chapter {
        faults: cards.iter().filter(|card| card.kinds[0] != "warning").count(),
        warnings: all()
            .filter(|finding| finding.severity() == Severity::Warning && finding.is_for_editor())
            .count(),
        is_checked: results.entries.iter().any(is_checked),
        is_unread: results.manuscript.error().is_some(),
        has_section: cards.len() + wide.len() + notes.len() + remarks.len() > 0,
        remarks: remarks.into_iter().map(|finding| Remark::new(finding, "")).collect(),
        id,
        name,
        marks,
        cards,
        wide,
        notes,
    }
}

/// What the book is called, and each document's path from the folder that they all are in.
fn names(manuscripts: &[Manuscript]) -> (String, Vec<String>) {
    let parts = |path: &Path| {
        let named = path.components().filter(|part| matches!(part, Component::Normal(_)));
        named.map(|part| shown(&part.as_os_str().to_string_lossy())).collect::<Vec<_>>()
    };
    let paths: Vec<_> = manuscripts
        .iter()
        .map(|manuscript| parts(manuscript.identity().unwrap_or(manuscript.path())))
        .collect();
    let Some(first) = paths.first() else { return Default::default() };
    let shared = |path: &Vec<String>| {
        path.iter()
            .zip(first)
            .take_while(|(one, other)| one == other)
            .count()
            .min(path.len().saturating_sub(1))
    };
    let shared = paths.iter().map(shared).min().unwrap_or(0);
    let title = if paths.len() == 1 { first.last() } else { first[..shared].last() };
    // Folders that share only their first parts would give the rest of an absolute path away.
    let name = |path: &Vec<String>| path[shared.max(path.len().saturating_sub(2))..].join("/");
    (title.cloned().unwrap_or_default(), paths.iter().map(name).collect())
}

impl Review<'_> {
    /// Makes the page load itself again while it is in the background, for a caller who keeps rewriting it.
    #[must_use]
    pub fn with_refresh(self, refreshes: bool) -> Self {
        Self { refreshes, ..self }
    }

    /// One page that needs no network and no server, and holds no absolute path.
    ///
    /// # Errors
    /// If it has the results of another book.
    pub fn to_html(&self) -> Result<String> {
        let (results, (title, names)) = (self.chapters(|_| true)?, names(self.book.manuscripts()));
        let mut ids = Ids::default();
        let chapters: Vec<_> = results
            .iter()
            .zip(names)
            .map(|(results, name)| chapter(name, results, &mut ids))
            .collect();
        let mut counts = BTreeMap::<_, usize>::new();
        let mut count = |key: String| *counts.entry(key).or_default() += 1;
        for entry in results.iter().flat_map(|chapter| &chapter.entries) {
            entry
                .tested
                .iter()
                .for_each(|tested| count(format!("test-{}", tested.verdict().name())));
            entry
                .compared
                .iter()
                .for_each(|compared| count(format!("project-{}", compared.status().name())));
        }
        chapters
            .iter()
            .flat_map(|chapter| &chapter.marks)
            .for_each(|mark| count(format!("state-{}", mark.state)));
        chapters
            .iter()
            .flat_map(|chapter| &chapter.cards)
            .flat_map(|card| &card.kinds)
            .for_each(|kind| count((*kind).to_owned()));
        let page = context! {
            title, counts,
            blocks => self.book.blocks().filter(|block| block.is_chosen()).count(),
            faults => chapters.iter().map(|chapter| chapter.faults).sum::<usize>(),
            wide => chapters.iter().map(|chapter| chapter.wide.len()).sum::<usize>(),
            is_checked => chapters.iter().any(|chapter| chapter.is_checked),
            unread => self.book.errors().count(),
            chapters,
            is_tested => self.tests.is_some(),
            is_compared => self.comparison.is_some(),
            refreshes => self.refreshes,
            generator => stored::REPORT_MARK,
            style => include_str!("page.css"),
            script => include_str!("page.js"),
        };
        let mut environment = Environment::new();
        environment.set_auto_escape_callback(|_| AutoEscape::Html);
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_trim_blocks(true);
        environment.set_lstrip_blocks(true);
        let rendered = environment.render_str(include_str!("page.html"), page);
        rendered.map_err(|error| {
            Error::invalid(
                format_args!("the report cannot be made ({error:#})"),
                "use --json, and report this fault",
            )
        })
    }
}
