//! `--run`: runs the blocks that build, and weighs how they end.

mod output;
mod program;
mod python;

use super::Verdict;
use super::context::Subject;
use super::judge::Judged;
use super::tool::Tools;
use crate::{Language, Result};

/// Whether all of a document's blocks in this language run in one process.
pub(super) fn shares_interpreter(language: Language) -> bool {
    language == Language::PYTHON
}

/// The blocks are in one language, and in the book's order.
pub(super) fn run_all(blocks: &mut [(Subject, Judged)], tools: &Tools) -> Result<()> {
    if blocks.iter().any(|(subject, _)| {
        subject.context.languages[subject.index].is_some_and(shares_interpreter)
    }) {
        return python::run(blocks);
    }
    for (subject, judged) in
        blocks.iter_mut().filter(|(_, judged)| judged.judgement.verdict == Verdict::Ok)
    {
        if let Some((draft, attempt)) = &judged.built {
            judged.judgement = program::run(*subject, draft, attempt, tools)?;
        }
    }
    Ok(())
}
