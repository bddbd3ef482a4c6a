//! Runs one program or script in a process of its own.

use std::collections::BTreeSet;

use super::{Block, Printed, output::next_block, results::Claims};
use crate::Result;
use crate::code::{Code, words};
use crate::finding::Rule;
use crate::pattern::Pattern;
use crate::verify::build::{Attempt, placed};
use crate::verify::complete::{Completed, Draft, pieces};
use crate::verify::context::Subject;
use crate::verify::diagnostic::{Diagnostic, Fault};
use crate::verify::printed_files::collides;
use crate::verify::recipes::{self, Recipe, Replay};
use crate::verify::tool::{BUILD_TIME, Request, Tools, messages};
use crate::verify::verdict::{Judgement, Verdict};
use crate::verify::{Ending, Job, Outcome};

/// The most earlier scripts that are run again for one.
const MOST_REPLAYED: usize = 50;

/// The earlier scripts that declare a name which this one needs, or use it after that.
fn needed_scripts(subject: Subject, draft: &Draft) -> BTreeSet<usize> {
    let (mut needed, mut unread) = (BTreeSet::new(), vec![subject.index]);
    while let Some(index) = unread.pop().filter(|_| needed.len() < MOST_REPLAYED) {
        let (user, text) =
            (Subject { index, ..subject }, subject.context.blocks[index].block().code());
        let code = Code::new(text, draft.code.profile);
        let is_own = |name: &str| {
            (0..code.tokens.len()).find(|&at| code.at(at) == name).is_some_and(|at| {
                code.declares(at) && !code.line(code.tokens[at].line).contains(&format!("= {name}"))
            })
        };
        for name in words(text).collect::<BTreeSet<_>>() {
            let Some(first) = user.declarer_of(name, draft.language).filter(|_| !is_own(name))
            else {
                continue;
            };
            let uses = |other: &usize| {
                subject.context.languages[*other] == Some(draft.language)
                    && words(subject.context.blocks[*other].block().code()).any(|word| word == name)
            };
            unread.extend((first..index).filter(uses).filter(|other| needed.insert(*other)));
        }
    }
    needed
}

/// What goes before and after the script, so that it finds the state that the book has built up.
fn replayed(subject: Subject, draft: &Draft, recipe: &Recipe, replay: &Replay) -> (String, String) {
    let (mut before, mut after) = (String::new(), String::new());
    for index in needed_scripts(subject, draft) {
        for piece in pieces(subject.context.blocks[index].block().code(), draft.language) {
            let earlier = Draft::new(piece, &recipe.completion);
            if earlier.unpaired.is_none() && earlier.alteration().is_none() {
                before += &format!("{}{}\n", earlier.code.text, replay.opening);
                after += replay.closing;
            }
        }
    }
    let marker = if before.is_empty() { "" } else { replay.marker };
    (before + marker, after)
}

fn job_of(subject: Subject, request: &Request) -> Job {
    let mut job = request.job();
    for (name, text) in subject.context.files.files_for(subject.index) {
        if !job.files.iter().any(|(other, _)| collides(other, &name)) {
            job.files.push((name, text));
        }
    }
    for (index, template) in request.compiler.run.iter().enumerate() {
        let is_program = index + 1 == request.compiler.run.len();
        let timeout = if is_program { subject.timeout } else { BUILD_TIME.max(subject.timeout) };
        job.commands.push((request.command(template, &[request.file().to_owned()]), timeout));
    }
    job
}

/// Runs a block that has built, and changes its verdict if it ends badly.
pub(super) fn run((subject, judged): &mut Block, tools: &Tools) -> Result<Option<Printed>> {
    let Some((draft, attempt)) =
        judged.built.as_ref().filter(|_| judged.judgement.verdict == Verdict::Ok)
    else {
        return Ok(None);
    };
    let recipe = recipes::of(draft.language);
    let is_runnable = attempt.form().is_runnable;
    let must_run = draft.is_whole
        || recipe.completion.is_script
        || has_tests(attempt)
        || (is_runnable && subject.block().output().is_some());
    // A part of a program is run only for what it prints, so nothing follows if it crashes.
    let may_print = || {
        let is_text = subject.context.languages.get(subject.index + 1).is_some_and(Option::is_none);
        is_runnable && ((is_text && next_block(*subject).is_some()) || Claims::of(draft).is_some())
    };
    if recipe.compiler.run.is_empty() || !(must_run || may_print()) {
        return Ok(None);
    }
    let (judgement, printed) = start(*subject, draft, attempt, None, tools)?;
    if must_run {
        judged.judgement = judgement;
    }
    Ok(printed)
}

pub(super) fn again(
    (subject, judged): &Block,
    claims: Option<&Claims>,
    tools: &Tools,
) -> Result<Option<Printed>> {
    let Some((draft, attempt)) = &judged.built else { return Ok(None) };
    Ok(start(*subject, draft, attempt, claims, tools)?.1)
}

fn has_tests(attempt: &Attempt) -> bool {
    attempt.request.options.iter().any(|option| option == "--test")
}

fn start(
    subject: Subject,
    draft: &Draft,
    attempt: &Attempt,
    claims: Option<&Claims>,
    tools: &Tools,
) -> Result<(Judgement, Option<Printed>)> {
    let (recipe, mut request, has_tests) =
        (recipes::of(draft.language), attempt.request.clone(), has_tests(attempt));
    request.tool = match tools.of(&recipe.compiler, subject.runner)? {
        Ok(tool) => tool,
        Err(name) => return Ok((Judgement::skipped(format!("no {name}")), None)),
    };
    let (before, after) = recipe
        .quirks
        .replay
        .as_ref()
        .map(|replay| replayed(subject, draft, recipe, replay))
        .unwrap_or_default();
    let with_earlier = (!before.is_empty())
        .then(|| Completed::new(draft, attempt.form(), &recipe.completion, &before));
    let source = with_earlier.as_ref().unwrap_or(&attempt.source);
    request.files[0].1 =
        claims.map_or_else(|| source.text.clone(), |claims| claims.marked(&source.text)) + &after;
    let mut outcome = subject.runner.run(&job_of(subject, &request))?;
    if outcome.command + 1 < recipe.compiler.run.len() || outcome.ending == Ending::NotStarted {
        return Ok((not_made(&outcome), None));
    }
    if with_earlier.is_some() {
        let Some((_, own)) = outcome.stdout.split_once("codex-start\n") else {
            return Ok((
                Judgement::fragment("an earlier block that it goes on from does not run"),
                None,
            ));
        };
        outcome.stdout = own.to_owned();
    }
    let said = if has_tests { outcome.printed() } else { outcome.stderr.clone() };
    let crash = recipe.compiler.sorted(messages::of_crash(&said, request.file()));
    let crash = placed(crash.clone(), source, draft).unwrap_or(Diagnostic { line: None, ..crash });
    // From its first reading on, what it does depends on input that no one gives.
    let reads = recipe.quirks.reads_input.line_in(&draft.bare);
    if reads.is_some_and(|reads| crash.line.is_none_or(|line| line >= reads)) {
        return Ok((Judgement::ok(), None));
    }
    if !outcome.is_success() {
        return Ok((ended_badly(&outcome, crash, recipe.completion.is_script), None));
    }
    Ok((
        Judgement::ok(),
        (!has_tests).then_some(Printed { stdout: outcome.stdout, stderr: outcome.stderr }),
    ))
}

/// It has been checked already, so what it lacks now is from elsewhere.
fn not_made(outcome: &Outcome) -> Judgement {
    match Pattern(r"undefined (?:reference to .|symbol: )([^'\n]*)").capture(&outcome.stderr) {
        Some(name) => Judgement::fragment(format!("it needs {name}, which is defined elsewhere")),
        None if matches!(outcome.ending, Ending::Status(_)) => {
            Judgement::fragment("it builds, but makes no program by itself")
        }
        None => Judgement::skipped(format!("a tool {}", outcome.told())),
    }
}

fn ended_badly(outcome: &Outcome, crash: Diagnostic, is_script: bool) -> Judgement {
    let judgement =
        Judgement::failing(Rule::PROGRAM_FAILED, format!("the program {}", outcome.told()));
    match outcome.ending {
        Ending::TimedOut => judgement,
        Ending::Flooded => judgement,
        _ if is_script && matches!(crash.fault, Fault::MissingName | Fault::Package) => {
            let package =
                Some(&*crash.name).filter(|name| crash.fault == Fault::Package && !name.is_empty());
            Judgement::fragment(&crash.message).at(crash.line).lacking(package)
        }
        _ if crash.message.is_empty() => judgement,
        _ => Judgement::failing(Rule::PROGRAM_FAILED, crash.message)
            .at(crash.line)
            .with_detail(judgement.reason.message),
    }
}
