//! Runs a document's scripts and sessions in one interpreter, each going on from the one before.

use serde::Deserialize;

use super::output::compared;
use crate::Result;
use crate::code::{examples, is_session};
use crate::finding::Rule;
use crate::verify::context::Subject;
use crate::verify::judge::Judged;
use crate::verify::printed_files::collides;
use crate::verify::tool::BUILD_TIME;
use crate::verify::verdict::{Judgement, Verdict};
use crate::verify::{Job, Outcome};

type Block<'b> = (Subject<'b>, Judged);

/// What `run.py` says of one block.
#[derive(Default, Deserialize)]
struct Answer {
    end: End,
    line: Option<usize>,
    message: String,
    stdout: String,
    stderr: String,
}

#[derive(Default, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum End {
    Well,
    /// It has read input, on which all the rest depends.
    Input,
    /// A name or a package from elsewhere.
    Lacking,
    Wrong,
    /// It took too long or printed too much.
    #[default]
    Stopped,
}

fn runs((subject, judged): &Block) -> bool {
    let Some((draft, attempt)) = &judged.built else { return false };
    let is_valid = draft.alteration().is_none()
        && attempt
            .errors
            .iter()
            .all(|error| error.lacks_name() || judged.judgement.verdict == Verdict::Ok);
    is_session(subject.block().code()) || (is_valid && judged.judgement.verdict != Verdict::Failed)
}

fn job(blocks: &[&Block]) -> Option<Job> {
    let (first, request) = (blocks.first()?.0, &blocks[0].1.built.as_ref()?.1.request);
    let plan_of = |(subject, judged): &&Block| match is_session(subject.block().code()) {
        true => serde_json::json!({ "examples": examples(subject.block().code()) }),
        false => {
            serde_json::json!({ "script": judged.built.as_ref().map(|(draft, _)| &draft.code.text) })
        }
    };
    let plan = serde_json::json!({ "seconds": first.timeout.as_secs_f64().clamp(0.001, 1e6), "blocks": blocks.iter().map(plan_of).collect::<Vec<_>>() });
    let mut files = vec![
        ("codex_plan.json".to_owned(), plan.to_string()),
        ("codex_run.py".to_owned(), include_str!("run.py").to_owned()),
    ];
    for file in
        blocks.iter().rev().flat_map(|(subject, _)| subject.context.files.files_for(subject.index))
    {
        if !files.iter().any(|(name, _)| collides(name, &file.0)) {
            files.push(file);
        }
    }
    let timeout = first.timeout.saturating_mul(blocks.len() as u32).saturating_add(BUILD_TIME);
    let command =
        request.command(&["{tool}", "-B", "-u", "-X", "utf8", "-W", "ignore", "codex_run.py"], &[]);
    Some(Job {
        files,
        commands: vec![(command, timeout)],
        variables: &[("MPLBACKEND", "Agg")],
        ..Job::default()
    })
}

/// The answers up to the block that has taken the interpreter with it, if one has.
fn answers(blocks: &[&Block]) -> Result<Vec<Answer>> {
    let Some(job) = job(blocks) else { return Ok(Vec::new()) };
    let outcome: Outcome = blocks[0].0.runner.run(&job)?;
    let lines = outcome
        .stdout
        .lines()
        .filter_map(|line| serde_json::from_str(line.strip_prefix("codex-answer ")?).ok());
    let mut answers: Vec<Answer> = lines.take(blocks.len()).collect();
    if answers.len() < blocks.len() && answers.last().is_none_or(|last| last.end != End::Stopped) {
        let how = if outcome.stderr.contains("Timeout (") {
            "did not end in time".to_owned()
        } else {
            outcome.told()
        };
        answers.push(Answer {
            end: if outcome.is_success() { End::Input } else { End::Stopped },
            message: format!("the program {how}"),
            ..Answer::default()
        });
    }
    Ok(answers)
}

fn judgement_of(answer: &Answer, subject: &Subject) -> Judgement {
    match (&answer.end, subject.block().output()) {
        (End::Well, Some(expected)) if !is_session(subject.block().code()) => {
            compared(expected, &answer.stdout, &answer.stderr)
        }
        (End::Well | End::Input, _) => Judgement::ok(),
        (End::Lacking, _) => Judgement::fragment(&answer.message).at(answer.line),
        (End::Wrong, _) if answer.message.starts_with("it prints ") => {
            Judgement::failing(Rule::WRONG_OUTPUT, &answer.message).at(answer.line)
        }
        _ => Judgement::failing(Rule::PROGRAM_FAILED, &answer.message).at(answer.line),
    }
}

/// A block that is right by itself is not to blame for what earlier ones have left behind.
fn blamed(answer: &Answer, block: &Block, has_followed: bool) -> Result<Judgement> {
    let judgement = judgement_of(answer, &block.0);
    if judgement.verdict != Verdict::Failed || !has_followed {
        return Ok(judgement);
    }
    let alone = answers(&[block])?.first().map(|answer| judgement_of(answer, &block.0));
    Ok(alone.filter(|alone| alone.verdict == Verdict::Ok).unwrap_or(judgement))
}

pub(super) fn run(blocks: &mut [Block]) -> Result<()> {
    let (mut left, mut judgements): (Vec<_>, Vec<_>) =
        ((0..blocks.len()).filter(|&at| runs(&blocks[at])).collect(), Vec::new());
    while !left.is_empty() {
        let said = answers(&left.iter().map(|&at| &blocks[at]).collect::<Vec<_>>())?;
        // The others are run again without the one that ended the interpreter.
        if let Some(last) = said.last().filter(|_| said.len() < left.len()) {
            let at = left.remove(said.len() - 1);
            judgements.push((at, blamed(last, &blocks[at], said.len() > 1)?));
            continue;
        }
        for (place, (at, answer)) in std::mem::take(&mut left).into_iter().zip(said).enumerate() {
            judgements.push((at, blamed(&answer, &blocks[at], place > 0)?));
        }
    }
    for (at, judgement) in
        judgements.into_iter().filter(|(_, judgement)| judgement.verdict != Verdict::Ok)
    {
        if blocks[at].1.judgement.verdict != Verdict::Failed {
            blocks[at].1.judgement = judgement;
        }
    }
    Ok(())
}
