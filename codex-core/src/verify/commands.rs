//! The user's own commands: those of `<test>`, and the one of `--exec`.

use regex::{Captures, Regex};

use super::context::Subject;
use super::printed_files::{base_name, can_steer, collides};
use super::tool::BUILD_TIME;
use super::tool::messages::{self, Format};
use super::verdict::Judgement;
use super::{Ending, Job, Outcome, Verdict};
use crate::book::BookBlock;
use crate::finding::{Finding, Rule};
use crate::{Block, Result, TestCommand, config::split_command};

/// One run of the command that [`Plan::execute`](super::Plan::execute) was given.
#[derive(Debug, Clone)]
pub struct Execution<'b> {
    block: BookBlock<'b>,
    outcome: Outcome,
}

impl<'b> Execution<'b> {
    /// The block whose file the command was given.
    pub fn block(&self) -> BookBlock<'b> {
        self.block
    }

    /// What it printed, with each `FILE:LINE` turned into a place in the manuscript.
    pub fn stdout(&self) -> &str {
        &self.outcome.stdout
    }

    /// The same for its errors.
    pub fn stderr(&self) -> &str {
        &self.outcome.stderr
    }

    /// The place and what went wrong, unless the command succeeded.
    pub fn failure(&self) -> Option<String> {
        (!self.outcome.is_success())
            .then(|| format!("{}: the command {}", self.block.place(None), self.outcome.told()))
    }

    /// The same as a finding, unless its rule is ignored.
    pub fn finding(&self) -> Option<Finding> {
        let message =
            (!self.outcome.is_success()).then(|| format!("the command {}", self.outcome.told()))?;
        self.block.finding(Rule::COMMAND_FAILED, None, &message, "")
    }
}

/// The block's file, under its own name if any folder can hold that, among the earlier ones.
fn job_of(subject: Subject) -> (Job, String) {
    let name = base_name(subject.block().file_name());
    let is_usable = crate::suits_windows(name)
        && !name.contains('\\')
        && !name.starts_with('.')
        && !name.starts_with("rust-toolchain")
        && (subject.runs || (!can_steer(name) && name.contains('.')));
    let name = if is_usable {
        name.to_owned()
    } else {
        format!("block{}", subject.block().language().map_or("", crate::Language::extension))
    };
    let mut files = subject.context.files.files_for(subject.index);
    // A tool may read any other file in its folder as settings, so only sources are safe.
    let is_source = |other: &str| {
        let is_header = other.contains(".h")
            && crate::Language::of_file(other)
                .is_none_or(|language| language == crate::Language::CPP);
        (is_header
            || other.rsplit_once('.').map(|(_, own)| own)
                == name.rsplit_once('.').map(|(_, own)| own))
            && other.contains('.')
            && !can_steer(other)
    };
    files.retain(|(other, _)| !collides(other, &name) && (subject.runs || is_source(other)));
    files.push((name.clone(), subject.block().contents()));
    // Otherwise Python imports a block called `random.py` in place of its own module.
    let variables: &[_] = if subject.runs { &[] } else { &[("PYTHONSAFEPATH", "1")] };
    (Job { files, variables, ..Job::default() }, name)
}

/// The file is given by its absolute path, which no program takes for an option.
fn filled(words: Vec<String>, name: &str, config_directory: &str) -> Vec<String> {
    let path = format!("{}{}{name}", Job::FOLDER, std::path::MAIN_SEPARATOR);
    let fill = |word: &str| {
        word.split("{}")
            .map(|part| part.replace("{config-dir}", config_directory))
            .collect::<Vec<_>>()
            .join(&path)
    };
    words.iter().map(|word| fill(word)).collect()
}

/// The block's line for one of its file's, which starts with a header.
fn without_header(block: &Block, line: usize) -> usize {
    line.saturating_sub(block.header().lines().count())
        .clamp(1, block.code().lines().count().max(1))
}

pub(super) fn test(
    subject: Subject,
    command: &TestCommand,
    config_directory: &str,
) -> Result<Judgement> {
    let (mut job, name) = job_of(subject);
    let steps = [
        (command.build(), BUILD_TIME.max(subject.timeout)),
        (command.run().filter(|_| subject.runs), subject.timeout),
    ];
    for (command, timeout) in
        steps.into_iter().filter_map(|(command, timeout)| Some((command?, timeout)))
    {
        job.commands.push((filled(split_command(command)?, &name, config_directory), timeout));
    }
    if job.commands.is_empty() {
        return Ok(Judgement::new(Verdict::Skipped, "needs --run"));
    }
    let outcome = subject.runner.run(&job)?;
    let program = base_name(&job.commands[outcome.command.min(job.commands.len() - 1)].0[0]);
    if outcome.is_success() {
        return Ok(Judgement::ok());
    }
    if outcome.ending == Ending::NotStarted && outcome.command == 0 {
        return Ok(Judgement::new(Verdict::Skipped, format!("no {program}")));
    }
    let printed = outcome.printed();
    let mut reason = messages::read(Format::Gnu, &printed, &name, &subject.block().contents())
        .into_iter()
        .next()
        .unwrap_or_else(|| messages::of_crash(&printed, &name));
    reason.line = reason.line.map(|line| without_header(subject.block(), line));
    reason.detail = format!("{program} {}", outcome.told());
    if reason.message.is_empty() {
        reason.message = std::mem::take(&mut reason.detail);
    }
    Ok(Judgement::failed(Rule::COMMAND_FAILED, reason))
}

pub(super) fn execute<'b>(
    subject: Subject,
    block: BookBlock<'b>,
    words: &[String],
    config_directory: &str,
) -> Result<Execution<'b>> {
    let (mut job, name) = job_of(subject);
    let mut words = words.to_vec();
    if !words.iter().any(|word| word.contains("{}")) {
        words.push("{}".to_owned());
    }
    (job.commands, job.stays_outside) =
        (vec![(filled(words, &name, config_directory), subject.timeout)], true);
    let mut outcome = subject.runner.run(&job)?;
    if outcome.ending == Ending::NotStarted {
        let message =
            format!("{} {}", job.commands[0].0[0].replace(Job::FOLDER, "."), outcome.told());
        return Err(crate::Error::new(
            crate::ErrorKind::NotFound,
            message,
            "check its name, and that it is installed",
        ));
    }
    let mention =
        Regex::new(&format!(r#"{}(?::|", line |: line )([0-9]{{1,9}})"#, regex::escape(&name)));
    for text in [&mut outcome.stdout, &mut outcome.stderr] {
        let placed = |found: &Captures| {
            block
                .place(found[1].parse().ok().map(|line| without_header(subject.block(), line)))
                .to_string()
        };
        if let Ok(mention) = &mention {
            *text = mention.replace_all(text, placed).into_owned();
        }
    }
    Ok(Execution { block, outcome })
}
