//! Works out a block's new code, and checks it against the source.

use super::{edits, indentation::dedented, numbers::renumbered};
use crate::project::fit::{Fit, Readings, Words};
use crate::project::matching::Hunk;
use crate::project::standing::{Scope, Standing};
use crate::{Block, Error, ErrorKind, Result};

/// One edit can make way for another, as a new line does for the comma before it.
const ROUNDS: usize = 8;

pub(super) fn refusal(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Refused, why, "correct it by hand, or --accept the difference")
}

/// Whether a pinned block is only a few words that wait for its source.
pub(super) fn is_placeholder(fit: &Fit, standing: &Standing) -> bool {
    let lines = fit.book.text.lines().filter(|line| !line.trim().is_empty());
    matches!(standing.scope, Scope::Everything) && fit.coverage() < 0.3 && lines.count() <= 3
}

pub(super) fn pulled(block: &Block, first: &Fit, standing: &Standing) -> Result<String> {
    let kept = match &standing.scope {
        Scope::AllBut(kept) => kept.clone(),
        _ => first
            .alignment
            .changes()
            .filter(|hunk| !standing.drift.contains(hunk))
            .map(|hunk| first.words_of(hunk))
            .collect(),
    };
    match standing.scope {
        Scope::Everything if first.coverage() < 0.3 => {
            return renumbered(block.code(), &first.book.text, dedented(&first.source));
        }
        Scope::AllBut(_) if standing.is_edited && wanted(first, &kept).0.is_empty() => {
            let hint = "make the same change in the project, or --accept the difference";
            return Err(Error::new(
                ErrorKind::Refused,
                format_args!("it has been changed, and {} has not", first.file),
                hint,
            ));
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
        code = renumbered(&code, &fit.book.text, edits::apply(&fit, &hunks, str::to_owned)?)?;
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
