//! Finds out which small repairs make a block with a syntax error read.

use std::sync::Arc;

use super::build::{Attempt, Builder};
use super::complete::Draft;
use super::diagnostic::{Diagnostic, Fault};
use super::rules::Case;
use super::tool::{Checker, Step, Stop};
use crate::code::{Repair, repairs_near};

/// Each costs a process where the tool checks no batches.
const MOST_TRIED: usize = 6;
/// A larger block is seldom typed by hand, and each try reads all of it.
const MOST_TOKENS: usize = 20_000;

/// A repair that only draws another complaint on its line has mended nothing. Where a later line has
/// words in place of code, it is enough to get that far.
fn reads(attempt: &Attempt, draft: &Draft, line: usize) -> bool {
    let is_excused = |error: &Diagnostic| {
        error.is_syntax()
            && error.line.is_some_and(|later| later > line + 1 && draft.has_gap_on(later))
    };
    !attempt.errors.iter().take_while(|error| !is_excused(error)).any(|error| match error.fault {
        Fault::Surroundings | Fault::Other => error.line == Some(line),
        fault => error.is_syntax() || fault == Fault::Version,
    })
}

/// At most two: with the second it is clear that the repair is not the only one.
pub(super) fn cures(case: &Case, checker: &Checker) -> Step<Vec<Repair>> {
    let (draft, code) = (case.draft, case.code());
    let Some((attempt, error)) = case.attempt.zip(case.syntax_error()) else {
        return Ok(Vec::new());
    };
    let line = error.line.filter(|_| code.tokens.len() < MOST_TOKENS && draft.unpaired.is_none());
    let near = |line| {
        repairs_near(
            code,
            &draft.pairing,
            line,
            error.column.map(|column| code.token_at(line, column)),
        )
    };
    // A sign that seems one too many can lead on to what the next line leaves out.
    let is_plain = |repair: &Repair| {
        let line = code.line_at(repair.range.start);
        !(draft.has_gap_on(line) || (repair.new.is_empty() && draft.has_gap_on(line + 1)))
    };
    let (mut cures, mut waits) = (Vec::new(), false);
    for repair in line.into_iter().flat_map(near).filter(is_plain).take(MOST_TRIED) {
        let repaired = draft.repaired(&repair);
        let builder = Builder::new(
            case.subject,
            checker,
            case.recipe,
            &repaired,
            Arc::clone(&attempt.request.tool),
            &[],
        );
        match builder.build_like(attempt) {
            Ok(again) if reads(&again, draft, code.line_at(repair.range.start)) => {
                cures.push(repair)
            }
            Ok(_) | Err(Stop::Unanswered(_)) => {}
            // The others are asked for as well, so that one batch answers all.
            Err(Stop::Waiting) => waits = true,
            Err(stop) => return Err(stop),
        }
        if cures.len() == 2 {
            break;
        }
    }
    if waits { Err(Stop::Waiting) } else { Ok(cures) }
}
