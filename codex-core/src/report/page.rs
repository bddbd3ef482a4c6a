//! The HTML page.

use std::collections::BTreeMap;
use std::path::{Component, Path};

use minijinja::{AutoEscape, Environment, UndefinedBehavior, context};
use serde::Serialize;

use super::card::{Card, Remark, title};
use super::highlight::shown;
use super::review::{self, Entry, Review};
use crate::book::Manuscript;
use crate::finding::{Finding, Severity};
use crate::project::{Compared, Match};
use crate::verify::{Tested, Verdict};
use crate::{Error, Result, stored};

/// Whether a file is a page that [`Review::to_html`] has made, and so may be replaced by another.
pub fn is_page(bytes: &[u8]) -> bool {
    stored::is_report(bytes)
}

#[derive(Serialize)]
struct Chapter {
    name: String,
    marks: Vec<Mark>,
    cards: Vec<Card>,
    /// Its error, and the warnings that are about no block.
    remarks: Vec<Remark>,
    /// Each with the title of its block, if it has one.
    notes: Vec<(String, Remark)>,
    is_unread: bool,
    /// How many of its blocks fail or differ.
    faults: usize,
}

/// A block in the strip of its chapter.
#[derive(Serialize)]
struct Mark {
    state: &'static str,
    label: String,
    card: Option<String>,
}

fn mark(entry: &Entry, card: Option<&Card>) -> Mark {
    let (verdict, status) =
        (entry.tested.map(Tested::verdict), entry.compared.map(Compared::status));
    let state = match (card, verdict, status) {
        (Some(card), ..) => card.kinds[0],
        (_, Some(Verdict::Known), _) | (.., Some(Match::Known)) => "accepted",
        (_, Some(Verdict::Ok), _) | (.., Some(Match::Same | Match::Shortened)) => "right",
        _ => "open",
    };
    let results: Vec<_> =
        verdict.map(Verdict::name).into_iter().chain(status.map(Match::name)).collect();
    Mark {
        state,
        label: format!("{}: {}", title(entry.block.block()), results.join(", ")),
        card: card.map(|card| card.id.clone()),
    }
}

fn chapter(number: usize, name: String, results: &review::Chapter) -> Chapter {
    let (mut marks, mut cards, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    let is_note = |finding: &&Finding| finding.severity() == Severity::Note;
    for entry in &results.entries {
        let block = entry.block.block();
        let card = Card::new(format!("block-{number}-{}", block.body().index + 1), entry);
        marks.push(mark(entry, card.as_ref()));
        cards.extend(card);
        let own = entry.findings.iter().filter(is_note);
        notes.extend(own.map(|note| (title(block), Remark::new(note, block.code()))));
    }
    let (own_notes, remarks): (Vec<_>, Vec<_>) =
        results.findings.iter().filter(|finding| finding.is_for_editor()).partition(is_note);
    notes.extend(own_notes.into_iter().map(|note| (String::new(), Remark::new(note, ""))));
    let faults = cards.iter().filter(|card| card.kinds[0] != "warning").count();
    Chapter {
        name,
        marks,
        cards,
        notes,
        is_unread: results.manuscript.error().is_some(),
        remarks: remarks.into_iter().map(|finding| Remark::new(finding, "")).collect(),
        faults,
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
        let numbered = results.iter().zip(names).zip(1..);
        let chapters: Vec<_> =
            numbered.map(|((results, name), number)| chapter(number, name, results)).collect();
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
