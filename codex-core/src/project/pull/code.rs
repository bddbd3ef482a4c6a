//! Works out a block's new code, and checks it against the source.

use std::ops::Range;

use super::{edits, indentation::dedented, numbers::renumbered};
use crate::project::finding::{Finding, Scope};
use crate::project::fit::{Fit, Readings, Words};
use crate::project::matching::{Hunk, Text, columns};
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
    let kept = match &finding.scope {
        Scope::AllBut(kept) => kept.clone(),
        _ => first
            .alignment
            .changes()
            .filter(|hunk| !finding.drift.contains(hunk))
            .map(|hunk| first.words_of(hunk))
            .collect(),
    };
    match finding.scope {
        Scope::Everything
            if first.coverage() < 0.3
                || first.book.keys.len() * 4 < first.source.keys.len()
                    && !first.book.has_elision() =>
        {
            return renumbered(block.code(), &first.book.text, dedented(&first.source));
        }
        Scope::AllBut(_) if finding.is_edited && wanted(first, &kept).0.is_empty() => {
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
    let (mut fit, mut code) = (first.clone(), block.code().to_owned());
    for _ in 0..ROUNDS {
        let (hunks, has_kept_all) = wanted(&fit, &kept);
        if hunks.is_empty() {
            if has_kept_all && code != block.code() {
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

/// The hunks other than those to be `kept`, and whether all of those are still there.
fn wanted<'f>(fit: &'f Fit, kept: &[Words]) -> (Vec<&'f Hunk>, bool) {
    let mut kept: Vec<_> = kept.iter().collect();
    let is_wanted = |hunk: &&Hunk| {
        let words = fit.words_of(hunk);
        kept.iter().position(|kept| **kept == words).map(|at| kept.swap_remove(at)).is_none()
    };
    (fit.alignment.changes().filter(is_wanted).collect(), kept.is_empty())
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
    let step =
        |text: &Text, inner, outer| columns(text.margin(outer)).cmp(&columns(text.margin(inner)));
    lines == Some(1) && step(source, inner, outer) == step(book, own_inner, own_outer)
}
