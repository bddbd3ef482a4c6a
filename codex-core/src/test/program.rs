//! Runs a block that builds, and holds what it prints against what the book says.

use super::build::{Builder, Variant};
use super::patterns::{NEVER, Pattern};
use super::subject::Finding;
use super::{Ending, Verdict, diagnostics, tools::BUILD_TIME};
use crate::{Result, code::is_transcript, error::excerpt};

pub(super) fn run(builder: &Builder, variant: Variant) -> Result<Finding> {
    let (recipe, subject, expected) =
        (builder.recipe, builder.subject, builder.subject.block.output());
    let is_script = recipe.whole == NEVER;
    if !(builder.code.is_whole || is_script || (variant.form.is_runnable && expected.is_some())) {
        return Ok(Finding::ok());
    }
    let (mut job, last) = (builder.job(variant), recipe.run.len() - 1);
    for (index, template) in recipe.run.iter().enumerate() {
        let timeout = if index == last { subject.timeout } else { BUILD_TIME.max(subject.timeout) };
        job.commands.push((builder.command(template, builder.prelude_options(variant)), timeout));
    }
    let (outcome, source) = (subject.runner.run(&job)?, builder.source(variant));
    if outcome.command < last {
        let errors = diagnostics::read(recipe.dialect, &outcome.printed(), &builder.file);
        let unlinked =
            Pattern(r"(undefined reference to .*)").capture(&outcome.stderr).unwrap_or_default();
        let placed =
            errors.into_iter().next().map(|error| Finding::failed(builder.placed(error, &source)));
        return Ok(placed.unwrap_or_else(|| {
            Finding::new(Verdict::Failed, "the program cannot be linked").with_detail(unlinked)
        }));
    }
    let crash = builder.placed(diagnostics::of_crash(&outcome.stderr, &builder.file), &source);
    if !outcome.is_success() && is_script && builder.is_missing(&crash) {
        return Ok(builder.lacking(&[&crash]));
    }
    // From its first reading on, what it does depends on input that no one gives.
    let reads = recipe.reads_input.line_in(&builder.code.bare);
    if reads.is_some_and(|reads| crash.line.is_none_or(|line| line >= reads)) {
        return Ok(Finding::ok());
    }
    if outcome.is_success() {
        return Ok(expected.map_or_else(Finding::ok, |expected| {
            compared(expected, &outcome.stdout, &outcome.stderr)
        }));
    }
    let finding = Finding::new(Verdict::Failed, format!("the program {}", outcome.told()));
    Ok(match outcome.ending {
        Ending::TimedOut => finding.with_detail("--timeout gives it longer"),
        Ending::Flooded | Ending::NotStarted => finding,
        _ if crash.message.is_empty() => finding,
        _ => Finding::new(Verdict::Failed, crash.message)
            .at(crash.line)
            .with_detail(finding.reason.message),
    })
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).skip_while(|line| line.is_empty()).collect()
}

/// What a terminal shows besides the program's own output is left out.
fn expected_lines(expected: &str) -> Vec<&str> {
    let mut lines = lines(expected);
    if is_transcript(expected) {
        let started = lines.iter().position(|line| Pattern(r"\A\s+Running `").matches(line));
        let commands = lines.iter().take_while(|line| is_transcript(line)).count();
        // Cargo's line about what it runs can be wrapped.
        let end = started.and_then(|start| {
            Some(start + lines[start..].iter().position(|line| line.ends_with('`'))? + 1)
        });
        lines.drain(..end.unwrap_or(commands));
    }
    lines
}

/// The first difference: the line that the book has, and the one that was printed.
fn difference<'t>(
    expected: &[&'t str],
    printed: &[&'t str],
) -> Option<(Option<&'t str>, Option<&'t str>)> {
    let is_gap = |line: &&str| matches!(line.trim(), "..." | "…" | "--snip--");
    let (mut rest, count) = (printed, expected.split(is_gap).count());
    for (index, stretch) in expected.split(is_gap).enumerate() {
        let start = match index {
            0 => 0,
            _ if index + 1 == count => rest.len().saturating_sub(stretch.len()),
            _ => (0..rest.len()).find(|&start| rest[start..].starts_with(stretch)).unwrap_or(0),
        };
        rest = &rest[start..];
        if let Some(at) = (0..stretch.len()).find(|&at| rest.get(at) != Some(&stretch[at])) {
            return Some((Some(stretch[at]), rest.get(at).copied()));
        }
        rest = &rest[stretch.len()..];
    }
    rest.first().map(|extra| (None, Some(*extra)))
}

fn compared(expected: &str, stdout: &str, stderr: &str) -> Finding {
    let (expected, both) = (expected_lines(expected), format!("{stdout}{stderr}"));
    let quoted = |line: Option<&str>| {
        line.map_or_else(|| "nothing more".to_owned(), |line| format!("\"{}\"", excerpt(line)))
    };
    match difference(&expected, &lines(stdout))
        .filter(|_| difference(&expected, &lines(&both)).is_some())
    {
        Some((wanted, printed)) => Finding::new(
            Verdict::Failed,
            format!("the program prints {} where the book has {}", quoted(printed), quoted(wanted)),
        ),
        None => Finding::ok(),
    }
}
