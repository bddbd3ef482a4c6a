//! Python's `>>>` sessions, which share their state through a document.

use super::subject::{Finding, Subject};
use super::tools::{BUILD_TIME, Tool};
use super::{Job, Verdict, patterns::Pattern};
use crate::Result;

pub(super) fn is_session(code: &str) -> bool {
    code.trim_start().starts_with(">>>") || (code.starts_with("Python ") && code.contains("\n>>> "))
}

/// `subjects` are a document's Python blocks. The answer has a finding for each that is a session.
pub(super) fn check(
    subjects: &[Subject],
    tool: &Tool,
    runs: bool,
) -> Result<Vec<(usize, Finding)>> {
    let mut left: Vec<_> =
        subjects.iter().filter(|subject| runs || is_session(subject.block.code())).collect();
    let mut findings = Vec::new();
    while let Some(last) = left.iter().rposition(|subject| is_session(subject.block.code())) {
        left.truncate(last + 1);
        let outcome = left[0].runner.run(&job(&left, tool, runs))?;
        let answers = outcome
            .stdout
            .lines()
            .filter_map(|line| serde_json::from_str(line.strip_prefix("codex-answer ")?).ok());
        let answers: Vec<Option<(usize, String)>> = answers.collect();
        if answers.len() >= left.len() {
            findings.extend(
                left.iter()
                    .zip(answers)
                    .map(|(subject, answer)| (*subject, finding_of(answer, subject))),
            );
            break;
        }
        // One block has taken the interpreter with it, so the others are tried without that.
        let how = if outcome.stderr.contains("Timeout (") {
            "did not end in time".to_owned()
        } else {
            outcome.told()
        };
        findings.push((
            left.remove(answers.len()),
            Finding::new(Verdict::Failed, format!("the session {how}")),
        ));
    }
    let sessions = findings.into_iter().filter(|(subject, _)| is_session(subject.block.code()));
    Ok(sessions.map(|(subject, finding)| (subject.index, finding)).collect())
}

fn finding_of(answer: Option<(usize, String)>, subject: &Subject) -> Finding {
    let Some((line, message)) = answer else { return Finding::ok() };
    // A name that no other line has is no name from elsewhere.
    let name = Pattern(r"\ANameError: name '(\w+)'").capture(&message);
    let is_missing = name.is_some_and(|name| !subject.shelf.is_used_once(name))
        || message.starts_with("ModuleNotFoundError");
    Finding::new(if is_missing { Verdict::Fragment } else { Verdict::Failed }, message)
        .at(Some(line))
}

fn job(subjects: &[&Subject], tool: &Tool, runs: bool) -> Job {
    let seconds = if runs { subjects[0].timeout } else { BUILD_TIME };
    let blocks: Vec<_> = subjects
        .iter()
        .map(|subject| (is_session(subject.block.code()), subject.block.code()))
        .collect();
    let plan = serde_json::json!({ "runs": runs, "seconds": seconds.as_secs_f64().clamp(0.001, 1e6), "blocks": blocks });
    let mut files = vec![
        ("codex_sessions.json".to_owned(), plan.to_string()),
        ("codex_sessions.py".to_owned(), include_str!("session.py").to_owned()),
    ];
    for file in subjects
        .iter()
        .rev()
        .filter(|_| runs)
        .flat_map(|subject| subject.shelf.files_for(subject.index))
    {
        if !files.iter().any(|(name, _)| super::shelf::collides(name, &file.0)) {
            files.push(file);
        }
    }
    let options =
        ["-I", "-B", "-X", "utf8", "-W", "ignore", "codex_sessions.py"].map(str::to_owned);
    let timeout = seconds.saturating_mul(subjects.len() as u32).saturating_add(BUILD_TIME);
    let commands = vec![(tool.words.iter().cloned().chain(options).collect(), timeout)];
    Job { files, commands, compiler: (!runs).then(|| tool.version.clone()), ..Job::default() }
}
