//! Holds what a program prints against what the book says.

use crate::code::{is_transcript, is_wordless_elision};
use crate::error::excerpt;
use crate::finding::Rule;
use crate::pattern::Pattern;
use crate::verify::verdict::Judgement;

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
    let is_gap = |line: &&str| is_wordless_elision(line);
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

pub(super) fn compared(expected: &str, stdout: &str, stderr: &str) -> Judgement {
    let (expected, both) = (expected_lines(expected), format!("{stdout}{stderr}"));
    let quoted = |line: Option<&str>| {
        line.map_or_else(|| "nothing more".to_owned(), |line| format!("\"{}\"", excerpt(line)))
    };
    match difference(&expected, &lines(stdout))
        .filter(|_| difference(&expected, &lines(&both)).is_some())
    {
        Some((wanted, printed)) => Judgement::failing(
            Rule::WRONG_OUTPUT,
            format!("the program prints {} where the book has {}", quoted(printed), quoted(wanted)),
        ),
        None => Judgement::ok(),
    }
}
