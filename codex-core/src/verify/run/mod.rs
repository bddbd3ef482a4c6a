//! `--run`: runs the blocks that build, weighs how they end, and holds what they print against the book.

mod crashes;
mod output;
mod program;
mod python;
mod results;

use super::Verdict;
use super::context::Subject;
use super::judge::Judged;
use super::tool::Tools;
use super::verdict::Judgement;
use crate::finding::Rule;
use crate::{Language, Result};
use output::Shown;
use results::Claims;

type Block<'b> = (Subject<'b>, Judged);

/// What a program has written that has ended well and has read no input.
#[derive(Clone, Default, PartialEq, Eq)]
struct Printed {
    stdout: String,
    stderr: String,
}

/// Whether all of a document's blocks in this language run in one process.
pub(super) fn shares_interpreter(language: Language) -> bool {
    language == Language::PYTHON
}

fn share_interpreter(blocks: &[Block]) -> bool {
    blocks.iter().any(|(subject, _)| {
        subject.context.languages[subject.index].is_some_and(shares_interpreter)
    })
}

/// The blocks are in one language, and in the book's order.
pub(super) fn run_all(blocks: &mut [Block], tools: &Tools) -> Result<()> {
    let printed = match share_interpreter(blocks) {
        true => python::run(blocks)?,
        false => {
            blocks.iter_mut().map(|block| program::run(block, tools)).collect::<Result<_>>()?
        }
    };
    blocks.iter_mut().for_each(crashes::weigh);
    compare_outputs(blocks, &printed, tools)?;
    compare_results(blocks, &printed, tools)
}

/// Runs some blocks once more, each with the claims in its comments marked, if any are given.
fn again(
    blocks: &[Block],
    wanted: &[(usize, Option<&Claims>)],
    tools: &Tools,
) -> Result<Vec<Option<Printed>>> {
    match share_interpreter(blocks) {
        true => python::again(blocks, wanted),
        false => {
            wanted.iter().map(|(at, claims)| program::again(&blocks[*at], *claims, tools)).collect()
        }
    }
}

/// A second run shows what changes from run to run, so it is needed only where the first differs.
fn compare_outputs(blocks: &mut [Block], printed: &[Option<Printed>], tools: &Tools) -> Result<()> {
    let mut suspects = Vec::new();
    for (at, ((subject, judged), printed)) in blocks.iter_mut().zip(printed).enumerate() {
        let Some((printed, shown)) =
            printed.as_ref().and_then(|printed| Some((printed, Shown::of(*subject, printed)?)))
        else {
            continue;
        };
        judged.judgement.outputs.compared += 1;
        judged.judgement.outputs.is_in_next_block = shown.is_guess;
        suspects.extend(shown.mismatch(printed, printed).map(|_| (at, shown, printed)));
    }
    let seconds =
        again(blocks, &Vec::from_iter(suspects.iter().map(|(at, ..)| (*at, None))), tools)?;
    for ((at, shown, first), second) in suspects.into_iter().zip(seconds) {
        let (judgement, mismatch) =
            (&mut blocks[at].1.judgement, second.and_then(|second| shown.mismatch(first, &second)));
        match mismatch {
            Some(reason) if !shown.is_guess => fail(judgement, reason),
            doubt => judgement.outputs.next_doubt = doubt,
        }
    }
    Ok(())
}

fn compare_results(blocks: &mut [Block], printed: &[Option<Printed>], tools: &Tools) -> Result<()> {
    let has_run =
        |at: &usize| printed[*at].is_some() && blocks[*at].1.judgement.verdict != Verdict::Failed;
    let claims_of = |at: usize| Some((at, Claims::of(&blocks[at].1.built.as_ref()?.0)?));
    let all: Vec<_> = (0..blocks.len()).filter(has_run).filter_map(claims_of).collect();
    let wanted: Vec<_> = all.iter().map(|(at, claims)| (*at, Some(claims))).collect();
    let mut suspects = Vec::new();
    for ((at, claims), first) in all.iter().zip(again(blocks, &wanted, tools)?) {
        let Some(first) = first else { continue };
        blocks[*at].1.judgement.outputs.compared += claims.count_reached(&first.stdout);
        suspects.extend(
            claims.mismatch(&first.stdout, &first.stdout).map(|_| ((*at, Some(claims)), first)),
        );
    }
    let (wanted, firsts): (Vec<_>, Vec<_>) = suspects.into_iter().unzip();
    for (((at, claims), first), second) in
        wanted.iter().zip(firsts).zip(again(blocks, &wanted, tools)?)
    {
        let judgement = &mut blocks[*at].1.judgement;
        match claims
            .zip(second)
            .and_then(|(claims, second)| claims.mismatch(&first.stdout, &second.stdout))
        {
            Some((reason, true)) => fail(judgement, reason),
            Some((reason, false)) => judgement.outputs.doubt = Some(reason),
            None => {}
        }
    }
    Ok(())
}

fn fail(judgement: &mut Judgement, reason: super::diagnostic::Diagnostic) {
    let outputs = std::mem::take(&mut judgement.outputs);
    *judgement = Judgement { outputs, ..Judgement::failed(Rule::WRONG_OUTPUT, reason) };
}
