//! Works out a block's new code, and checks it against the source.

use std::ops::Range;

use super::{edits, indentation::dedented, numbers::renumbered};
use crate::code::RegionMark;
use crate::project::finding::{Finding, Scope, touch};
use crate::project::fit::{Fit, Readings};
use crate::project::matching::{Change, Hunk, columns};
use crate::{Block, Error, ErrorKind, Result};

/// One edit can make way for another, as a new line does for the comma before it.
const ROUNDS: usize = 8;

pub(super) fn refusal(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Refused, why, "correct it by hand, or --accept the difference")
}

pub(super) fn pulled(block: &Block, finding: &Finding) -> Result<String> {
    let first = match (&finding.scope, &finding.fit) {
        (Scope::Nothing(why), _) => return Err(why.clone()),
        (_, None) => return Err(refusal("it has no source")),
        (_, Some(fit)) => fit,
    };
    let is_wanted = |fit: &Fit, hunk: &Hunk| match &finding.scope {
        Scope::Changes(changes) => changes.iter().any(|change| touch(change, &hunk.source)),
        Scope::Differences => hunk.change != Change::Omitted || is_slight(fit, hunk),
        _ => true,
    };
    match finding.scope {
        Scope::Everything
            if first.coverage() < 0.3
                || first.book.keys.len() * 4 < first.source.keys.len()
                    && !first.book.has_elision() =>
        {
            return renumbered(block.code(), &first.book.text, dedented(&first.source));
        }
        Scope::Changes(_) if !finding.drift.iter().any(|hunk| is_wanted(first, hunk)) => {
            let hint = "make the same change in the project, or --accept the difference";
            return Err(Error::new(
                ErrorKind::Refused,
                format_args!("it has been changed, and {} has not", first.file),
                hint,
            ));
        }
        Scope::Differences
            if first.alignment.differences().any(|hunk| is_open_ended(first, hunk)) =>
        {
            return Err(refusal(format_args!(
                "its first or last line is not in {}, so it is not plain where it starts and ends there",
                first.file
            )));
        }
        _ => {}
    }
    let kept = |fit: &Fit| {
        fit.alignment
            .differences()
            .filter(|hunk| !is_wanted(fit, hunk))
            .map(|hunk| fit.words_of(hunk))
            .collect::<Vec<_>>()
    };
    let (mut fit, mut code) = (first.clone(), block.code().to_owned());
    for _ in 0..ROUNDS {
        let hunks: Vec<_> = fit
            .alignment
            .changes()
            .filter(|hunk| is_wanted(&fit, hunk) && !was_left_out(first, finding, hunk))
            .collect();
        if hunks.is_empty() {
            if kept(&fit) == kept(first) && code != block.code() {
                return Ok(code);
            }
            break;
        }
        code = renumbered(&code, &fit.book.text, edits::apply(&fit, &hunks)?)?;
        fit = Readings::new(&code, block).fit(
            &first.file,
            &first.source,
            first.reach(),
            first.setting.is_whole,
        );
    }
    Err(refusal(format_args!("the text of {} does not fit into it as it is laid out", first.file)))
}

/// Whether the block lacked these lines when its link was stored.
fn was_left_out(first: &Fit, finding: &Finding, hunk: &Hunk) -> bool {
    let is_it = |other: &Hunk| other.change == Change::Omitted && other.source == hunk.source;
    first.alignment.hunks.iter().any(is_it) && !finding.drift.iter().any(is_it)
}

/// A few lines are taken to be new in the project. Many, or those beside a region mark, were left out on purpose.
fn is_slight(fit: &Fit, hunk: &Hunk) -> bool {
    let (source, tokens) = (&fit.source, &hunk.source);
    let around = &source.text[source.gap(tokens.start).start..source.gap(tokens.end).end];
    let lines = tokens.clone().filter(|&at| source.starts_line(at)).count();
    lines <= (fit.book.line_count() / 2).max(5)
        && around.lines().all(|line| RegionMark::on(line).is_none())
}

/// Whether the block has lines at its edge that the source's next lines may have replaced.
fn is_open_ended(fit: &Fit, hunk: &Hunk) -> bool {
    let (book, source, Range { start, end }) = (&fit.book, &fit.source, hunk.book.clone());
    if !hunk.source.is_empty() || start == end || !book.is_whole_lines(&hunk.book) {
        return false;
    }
    let at = hunk.source.start;
    let (inner, outer) = match (start == 0, end == book.tokens.len()) {
        (true, _) => (at, at.wrapping_sub(1)),
        (_, true) => (at.wrapping_sub(1), at),
        _ => return false,
    };
    let lines = source
        .tokens
        .get(inner)
        .zip(source.tokens.get(outer))
        .map(|(inner, outer)| inner.line.abs_diff(outer.line));
    let (own_inner, own_outer) = if start == 0 { (end, 0) } else { (start - 1, start) };
    let step = |text: &crate::project::matching::Text, inner, outer| {
        columns(text.margin(outer)).cmp(&columns(text.margin(inner)))
    };
    lines == Some(1) && step(source, inner, outer) == step(book, own_inner, own_outer)
}
