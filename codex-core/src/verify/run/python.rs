//! Runs a document's scripts and sessions in one interpreter, each going on from the one before.

use foldhash::HashSet;
use serde::Deserialize;

use super::{Block, Printed, output::VARYING, results::Claims};
use crate::Result;
use crate::code::{examples, is_session, words};
use crate::finding::{Edit, Fix, Rule};
use crate::pattern::Pattern;
use crate::verify::context::Subject;
use crate::verify::diagnostic::{Diagnostic, Fault};
use crate::verify::judge::Judged;
use crate::verify::printed_files::{collides, stem};
use crate::verify::tool::BUILD_TIME;
use crate::verify::verdict::{Judgement, Verdict};
use crate::verify::{Job, Outcome};

/// A block, with the claims that are to be marked in it.
type Script<'s> = (&'s Block<'s>, Option<&'s Claims>);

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

fn job(blocks: &[Script]) -> Option<Job> {
    let (first, judged) = blocks.first()?.0;
    let request = &judged.built.as_ref()?.1.request;
    let plan_of = |((subject, judged), claims): &Script| match is_session(subject.block().code()) {
        true => serde_json::json!({ "examples": examples(subject.block().code()) }),
        false => {
            let text = judged.built.as_ref().map_or("", |(draft, _)| &draft.code.text);
            serde_json::json!({ "script": claims.map_or_else(|| text.to_owned(), |claims| claims.marked(text)) })
        }
    };
    let plan = serde_json::json!({ "seconds": first.timeout.as_secs_f64().clamp(0.001, 1e6), "blocks": blocks.iter().map(plan_of).collect::<Vec<_>>() });
    let mut files = vec![
        ("codex_plan.json".to_owned(), plan.to_string()),
        ("codex_run.py".to_owned(), include_str!("run.py").to_owned()),
    ];
    for file in blocks
        .iter()
        .rev()
        .flat_map(|((subject, _), _)| subject.context.files.files_for(subject.index))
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
fn answers(blocks: &[Script]) -> Result<Vec<Answer>> {
    let Some(job) = job(blocks) else { return Ok(Vec::new()) };
    let outcome: Outcome = blocks[0].0.0.runner.run(&job)?;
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

impl Answer {
    fn has_wrong_output(&self) -> bool {
        self.end == End::Wrong && self.message.starts_with("it prints ")
    }

    fn printed(self) -> Option<Printed> {
        (self.end == End::Well).then_some(Printed { stdout: self.stdout, stderr: self.stderr })
    }
}

/// A module that is not there, or a name that an installed one lacks.
fn lacking(answer: &Answer, subject: &Subject) -> Judgement {
    let module = Pattern(r"cannot import name '\w+' from '([\w.]+)'").capture(&answer.message);
    let files = subject.context.files.files_for(subject.index);
    // The book may print only part of its own module.
    if module.is_some_and(|module| {
        !files.iter().any(|(name, _)| module.split('.').any(|part| part == stem(name)))
    }) {
        let message = answer.message.split(" (").next().unwrap_or_default();
        return Judgement::failed(
            Rule::UNKNOWN_STANDARD_NAME,
            Diagnostic::new(Fault::Other, message),
        )
        .at(answer.line);
    }
    let package = Pattern(r"No module named '(\w+)").capture(&answer.message);
    Judgement::fragment(&answer.message).at(answer.line).lacking(package)
}

fn judgement_of(answer: &Answer, subject: &Subject) -> Judgement {
    match answer.end {
        End::Well | End::Input => Judgement::ok(),
        End::Lacking => lacking(answer, subject),
        _ if answer.has_wrong_output() => {
            let mut judgement =
                Judgement::failing(Rule::WRONG_OUTPUT, &answer.message).at(answer.line);
            judgement.reason.fix = session_fix(subject.block().code(), answer);
            judgement
        }
        _ => Judgement::failing(Rule::PROGRAM_FAILED, &answer.message).at(answer.line),
    }
}

/// Puts what a statement of a session prints in the place of what the book shows under it.
fn session_fix(code: &str, answer: &Answer) -> Option<Fix> {
    let example = examples(code)
        .into_iter()
        .find(|example| Some(example.line) == answer.line && is_session(code))?;
    let (old, new) = (example.want.trim_end(), answer.stdout.trim_end());
    let is_fit = !old.is_empty()
        && !new.is_empty()
        && !old.contains("...")
        && !VARYING.matches(code)
        && new.lines().count() <= 2 * old.lines().count() + 2;
    let line = example.line + example.prompts.len();
    is_fit.then(|| {
        Fix::likely(vec![Edit { line, column: 1, old: old.to_owned(), new: new.to_owned() }])
    })
}

/// An answer for each of the scripts. Those after one that ends the interpreter are run again without it.
fn all_answers(scripts: &[Script]) -> Result<Vec<Answer>> {
    let (mut left, mut all) = (Vec::from_iter(0..scripts.len()), Vec::new());
    while !left.is_empty() {
        let mut said = answers(&Vec::from_iter(left.iter().map(|&at| scripts[at])))?;
        match said.len() {
            count if (1..left.len()).contains(&count) => {
                all.extend(said.pop().map(|last| (left.remove(count - 1), last)))
            }
            _ => all.extend(std::mem::take(&mut left).into_iter().zip(said)),
        }
    }
    all.sort_by_key(|(at, _)| *at);
    Ok(all.into_iter().map(|(_, answer)| answer).collect())
}

/// Each is run alone, so that nothing that earlier ones have left behind is in its way. One that
/// needs them is run after them.
fn answers_again(blocks: &[Block], wanted: &[(usize, Option<&Claims>)]) -> Result<Vec<Answer>> {
    let alone = wanted
        .iter()
        .map(|(at, claims)| Ok(answers(&[(&blocks[*at], *claims)])?.pop().unwrap_or_default()));
    let mut said = alone.collect::<Result<Vec<_>>>()?;
    let needs_others = |answer: &Answer| {
        !matches!(answer.end, End::Well | End::Input) && !answer.has_wrong_output()
    };
    let last =
        wanted.iter().zip(&said).rfind(|(_, answer)| needs_others(answer)).map(|((at, _), _)| *at);
    let order: Vec<_> =
        (0..last.map_or(0, |last| last + 1)).filter(|&at| runs(&blocks[at])).collect();
    let place = |at: usize| {
        wanted.iter().position(|wanted| wanted.0 == at).filter(|place| needs_others(&said[*place]))
    };
    let places: Vec<_> = order.iter().map(|&at| place(at)).collect();
    let scripts = order
        .iter()
        .zip(&places)
        .map(|(&at, place)| (&blocks[at], place.and_then(|place| wanted[place].1)));
    for (place, answer) in places.iter().zip(all_answers(&Vec::from_iter(scripts))?) {
        if let Some(place) = place {
            said[*place] = answer;
        }
    }
    Ok(said)
}

pub(super) fn again(
    blocks: &[Block],
    wanted: &[(usize, Option<&Claims>)],
) -> Result<Vec<Option<Printed>>> {
    Ok(answers_again(blocks, wanted)?.into_iter().map(Answer::printed).collect())
}

/// Whether a block has gone wrong with a variable that an earlier one has not got to finish, as when that
/// lacks a file. `unfinished` has the names of such variables, and is brought up to date.
fn goes_on_from(judged: &Judged, unfinished: &mut HashSet<String>, answer: &Answer) -> bool {
    let Some((draft, _)) = &judged.built else { return false };
    let (code, mut seen) = (&draft.code, HashSet::default());
    let firsts = (0..code.tokens.len())
        .filter(|&at| code.is_name(at) && !code.is_member(at) && seen.insert(code.at(at)));
    let (own, used): (Vec<_>, Vec<_>) = firsts.partition(|&at| code.declares(at));
    let depends = used.iter().any(|&at| {
        unfinished.contains(code.at(at)) || (code.at(at) == "_" && !unfinished.is_empty())
    });
    let has_stopped = !matches!(answer.end, End::Well | End::Input) && !answer.has_wrong_output();
    if has_stopped || depends {
        let changed = used.iter().filter(|&&at| matches!(code.at(at + 1), "." | "[" | "+" | "-"));
        unfinished.extend(own.iter().chain(changed).map(|&at| code.at(at).to_owned()));
    } else {
        own.iter().for_each(|&at| _ = unfinished.remove(code.at(at)));
    }
    depends && answer.end == End::Wrong
}

/// Python orders a set anew in each run, but its members stay.
fn is_same_set(one: &str, other: &str) -> bool {
    let [own, others] = [one, other].map(|text| HashSet::from_iter(words(text)));
    one.starts_with('{') && own == others
}

/// Changes the verdicts of those that end badly, and gives what each script has printed.
pub(super) fn run(blocks: &mut [Block]) -> Result<Vec<Option<Printed>>> {
    let order: Vec<_> = (0..blocks.len()).filter(|&at| runs(&blocks[at])).collect();
    let mut said = all_answers(&Vec::from_iter(order.iter().map(|&at| (&blocks[at], None))))?;
    let failures = order
        .iter()
        .zip(&mut said)
        .filter(|(_, answer)| matches!(answer.end, End::Wrong | End::Stopped));
    let (wrong_outputs, crashes): (Vec<_>, Vec<_>) =
        failures.partition(|(_, answer)| answer.has_wrong_output());
    // A block that is right by itself is not to blame for what earlier ones have left behind. One that
    // needs their names may have got them by chance, or be the start of a loop whose way out comes later.
    let first_by_chance =
        blocks.iter().position(|(subject, _)| subject.block().code().contains("import random"));
    for (at, answer) in crashes.into_iter().filter(|(at, _)| **at != order[0]) {
        let may_be_innocent =
            answer.end == End::Stopped || first_by_chance.is_some_and(|first| first < *at);
        let alone = answers(&[(&blocks[*at], None)])?.pop().filter(|alone| match alone.end {
            End::Well | End::Input => true,
            End::Lacking => may_be_innocent,
            End::Wrong | End::Stopped => false,
        });
        alone.into_iter().for_each(|alone| *answer = alone);
    }
    let seconds =
        answers_again(blocks, &Vec::from_iter(wrong_outputs.iter().map(|(at, _)| (**at, None))))?;
    for ((at, answer), second) in wrong_outputs.into_iter().zip(seconds) {
        // What changes from run to run is not compared. Two throws of a die can agree by chance.
        let statement = answer.line.and_then(|line| blocks[*at].0.block().line(line));
        let has_changed = second.line == answer.line
            && second.has_wrong_output()
            && second.stdout != answer.stdout;
        if has_changed && is_same_set(&answer.stdout, &second.stdout) {
            // Neither order is the one to print in the book.
            answer.stdout.clear();
        } else if has_changed
            || second.end == End::Well
            || statement.is_some_and(|statement| VARYING.matches(statement))
        {
            answer.end = End::Input;
        }
    }
    let (mut printed, mut unfinished) = (vec![None; blocks.len()], HashSet::default());
    for (at, mut answer) in order.into_iter().zip(said) {
        let (subject, judged) = &mut blocks[at];
        if goes_on_from(judged, &mut unfinished, &answer) {
            let message = "an earlier block that it goes on from does not run".to_owned();
            answer = Answer { end: End::Lacking, message, ..Answer::default() };
        }
        let (judgement, is_session) =
            (judgement_of(&answer, subject), is_session(subject.block().code()));
        if judgement.verdict != Verdict::Ok
            && judged.judgement.verdict != Verdict::Failed
            && (judgement.rule.is_some() || judged.judgement.rule.is_none())
        {
            judged.judgement = judgement;
        }
        judged.judgement.outputs.compared +=
            usize::from(is_session && (answer.end == End::Well || answer.has_wrong_output()));
        printed[at] = answer.printed().filter(|_| !is_session);
    }
    Ok(printed)
}
