//! Finds the output that the book shows for a program, and holds what it prints against that.

use std::ops::Range;

use super::Printed;
use crate::code::{
    dots_in, equal_items, is_error_output, is_transcript, is_wordless_elision, words,
};
use crate::error::excerpt;
use crate::finding::{Edit, Fix};
use crate::pattern::Pattern;
use crate::verify::context::Subject;
use crate::verify::diagnostic::{Diagnostic, Fault};

/// With more paragraphs between them, a block is seldom the output of the one before.
const MOST_PARAGRAPHS: usize = 2;
/// Of a longer text, only this many words decide what it is like.
const MOST_WORDS: usize = 2_000;

/// What makes a program print something else on another day, on another computer or by chance. Two
/// runs in one second can agree all the same.
pub(super) const VARYING: Pattern = Pattern(concat!(
    r"(?i)\b(rand|random|randint|shuffle|uuid\w*|time|datetime|instant|clock|chrono|getpid|getenv|environ|env|getcwd|platform|thread\w*|spawn",
    r"|hash\w*|sizeof|numeric_limits|typeid|locale)\b|\bnew Date\(\)|\bDate\w*\.(now|today)|\bid\(|\bgo (func|\w+\()",
));

/// A command that runs a program with no arguments.
const RUNS: Pattern = Pattern(
    r"[$%>] *(cargo run|dotnet run|go run \S+|(python[\d.]*|py|node|ruby|php|java|ts-node|bash) [\w./\\-]+|\.[/\\][\w./-]+)\s*\z",
);

/// What the book says that a program prints.
pub(super) struct Shown<'s> {
    text: &'s str,
    /// It is the next block, and nothing marks it as output.
    pub is_guess: bool,
    /// The program reads a clock or the like, so its numbers are not compared.
    varies: bool,
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).skip_while(|line| line.is_empty()).collect()
}

/// The lines that are the program's own, and not the terminal's or the build tool's.
fn own_lines(text: &str) -> Range<usize> {
    let lines: Vec<_> = text.trim_end().lines().collect();
    let mut own = lines.iter().take_while(|line| line.trim().is_empty()).count()..lines.len();
    if is_transcript(text) {
        let started = lines.iter().position(|line| Pattern(r"\A\s+Running `").matches(line));
        let commands = lines[own.clone()].iter().take_while(|line| is_transcript(line)).count();
        // Cargo's line about what it runs can be wrapped.
        let end = started.and_then(|start| {
            Some(start + lines[start..].iter().position(|line| line.trim_end().ends_with('`'))? + 1)
        });
        own.start = end.unwrap_or(own.start + commands);
        let is_prompt = |at: &usize| lines[*at].trim() == "$" || lines[*at].starts_with("$ ");
        own.end = own.clone().find(is_prompt).unwrap_or(own.end);
    }
    own
}

/// The share of their words that two texts have in common and in order. Any number is like any other.
pub(super) fn word_likeness(one: &str, other: &str) -> f32 {
    let [one, other] = [one, other].map(|text| {
        let plain = |word| if str::starts_with(word, char::is_numeric) { "0" } else { word };
        Vec::from_iter(words(text).take(MOST_WORDS).map(plain))
    });
    2.0 * equal_items(&one, &other).count() as f32 / (one.len() + other.len()).max(1) as f32
}

/// A line without what no two computers print alike.
fn masked(line: &str, varies: bool) -> String {
    let pattern =
        Pattern(if varies { r"0x[0-9A-Fa-f]+|\d+" } else { r"0x[0-9A-Fa-f]{7,}|@[0-9a-f]{6,8}\b" });
    pattern
        .regex()
        .map_or_else(|| line.to_owned(), |regex| regex.replace_all(line, "0").into_owned())
}

/// The line without a remark that the author has set apart at its end.
fn without_remark(shown: &str) -> &str {
    Pattern(r"\A(.*?\S)(?: {2,}|\s*\t)(?://|#|<-+|←) ").capture(shown).unwrap_or(shown)
}

/// Dots within a line stand for any text.
fn is_same_line(shown: &str, printed: &str) -> bool {
    let dots = dots_in(shown);
    let has_ends = |(first, last): (&Range<usize>, &Range<usize>)| {
        printed.starts_with(shown[..first.start].trim_end())
            && printed.ends_with(shown[last.end..].trim_start())
    };
    shown == printed
        || without_remark(shown) == printed
        || dots.first().zip(dots.last()).is_some_and(has_ends)
}

/// The first difference: the index of the book's line, and that of the printed one. A printed line
/// that is `None` changes from run to run.
fn difference(shown: &[String], printed: &[Option<String>]) -> Option<(usize, usize)> {
    let is_gap = |line: &String| is_wordless_elision(line);
    let is_same = |line: &String, at: usize| {
        printed.get(at).is_some_and(|printed| {
            printed.as_ref().is_none_or(|printed| is_same_line(line, printed))
        })
    };
    let (mut own, mut next, count) = (0, 0, shown.split(is_gap).count());
    for (index, stretch) in shown.split(is_gap).enumerate() {
        let fault_from =
            |start: usize| (0..stretch.len()).find(|&at| !is_same(&stretch[at], start + at));
        next = match index {
            0 => 0,
            _ if index + 1 == count => printed.len().saturating_sub(stretch.len()).max(next),
            _ => (next..printed.len()).find(|&start| fault_from(start).is_none()).unwrap_or(next),
        };
        if let Some(at) = fault_from(next) {
            return Some((own + at, next + at));
        }
        (own, next) = (own + stretch.len() + 1, next + stretch.len());
    }
    (next < printed.len()).then_some((shown.len(), next))
}

/// A block may show only part of the output, and wrap it for the page.
fn is_part(shown: &[String], printed: &str) -> bool {
    let (all, mut next) = (Vec::from_iter(printed.split_whitespace()), 0);
    let is_found = |stretch: &[String]| {
        let own: Vec<_> = stretch.iter().flat_map(|line| line.split_whitespace()).collect();
        let start = (next..=all.len()).find(|&start| all[start..].starts_with(&own));
        start.inspect(|start| next = start + own.len()).is_some()
    };
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    shown.split(|line| is_wordless_elision(line)).all(is_found)
        || squeezed(&shown.concat()) == squeezed(printed)
}

/// The next block, if it may be the output of this one by its place and its look.
pub(super) fn next_block(subject: Subject<'_>) -> Option<&str> {
    let (next, (_, between)) = (subject.neighbour(1)?, subject.prose_around());
    let is_near =
        between.len() <= MOST_PARAGRAPHS && !between.iter().any(|passage| passage.is_heading);
    let text = next.code();
    let commands = text
        .lines()
        .skip_while(|line| line.trim().is_empty())
        .take_while(|line| is_transcript(line));
    let is_its_run = commands.last().is_none_or(|command| RUNS.matches(command));
    let complains =
        is_error_output(text) || Pattern(r"^(error|Traceback|thread '|Exception in)").matches(text);
    (is_near && is_its_run && !complains && !text.contains(">>>") && next.output().is_none())
        .then_some(text)
}

impl<'s> Shown<'s> {
    pub fn of(subject: Subject<'s>, printed: &Printed) -> Option<Self> {
        let code = subject.block().code();
        let varies = VARYING.matches(code);
        if let Some(text) = subject.block().output() {
            return Some(Self { text, is_guess: false, varies });
        }
        let shown = Self { text: next_block(subject).filter(|_| !varies)?, is_guess: true, varies };
        let (lines, stdout) = (shown.lines(), &printed.stdout);
        let own = lines.join("\n");
        let likeness = word_likeness(&own, stdout);
        let is_like = likeness >= 0.5 && likeness >= word_likeness(&own, code);
        let is_run =
            is_transcript(shown.text) && (likeness >= 0.2 || subject.prose_around().1.len() <= 1);
        let is_cut = lines.iter().any(|line| is_wordless_elision(line))
            && words(&own).count() > 3
            && is_part(&lines, stdout);
        ((is_like || is_run || is_cut) && !own.trim().is_empty() && !stdout.trim().is_empty())
            .then_some(shown)
    }

    fn lines(&self) -> Vec<String> {
        let own = own_lines(self.text);
        self.text
            .lines()
            .take(own.end)
            .skip(own.start)
            .map(|line| masked(line.trim_end(), self.varies))
            .collect()
    }

    /// How it differs from what both of two runs have printed.
    pub fn mismatch(&self, first: &Printed, second: &Printed) -> Option<Diagnostic> {
        let shown = self.lines();
        let difference_from = |first: &str, second: &str| {
            let (own, other) = (lines(first), lines(second));
            let steady = own
                .iter()
                .zip(&other)
                .map(|(own, other)| (own == other).then(|| masked(own, self.varies)));
            let is_excused = own.len() != other.len()
                || (self.is_guess && is_part(&shown, &masked(first, false)));
            difference(&shown, &Vec::from_iter(steady)).filter(|_| !is_excused)
        };
        let [both, again] = [first, second].map(|run| format!("{}{}", run.stdout, run.stderr));
        let (own, other) =
            difference_from(&both, &again).and(difference_from(&first.stdout, &second.stdout))?;
        let (range, printed) = (own_lines(self.text), lines(&first.stdout));
        let quoted = |line: Option<&str>| {
            line.map_or_else(
                || "nothing more".to_owned(),
                |line| format!("\"{}\"", excerpt(line.trim_end())),
            )
        };
        let wanted = self.text.lines().nth(range.start + own).filter(|_| own < shown.len());
        let message = format!(
            "the program prints {} where the book has {}",
            quoted(printed.get(other).copied()),
            quoted(wanted)
        );
        let is_whole = !self.varies
            && first == second
            && first.stderr.is_empty()
            && shown.iter().all(|line| {
                dots_in(line).is_empty()
                    && !is_wordless_elision(line)
                    && without_remark(line) == line
            });
        Some(Diagnostic {
            line: self.is_guess.then(|| range.start + own.min(shown.len().saturating_sub(1)) + 1),
            fix: self.replacement(&printed).filter(|_| is_whole),
            ..Diagnostic::new(Fault::Other, message)
        })
    }

    /// A page has no room for much more output than it had.
    fn replacement(&self, printed: &[&str]) -> Option<Fix> {
        let own = own_lines(self.text);
        let offset =
            |line: usize| self.text.split_inclusive('\n').take(line).map(str::len).sum::<usize>();
        let is_fit = !printed.is_empty()
            && printed.len() <= 2 * own.len() + 2
            && !printed.concat().contains(|sign: char| sign.is_control() && sign != '\t');
        let edit = Edit::of_bytes(
            self.text,
            offset(own.start)..offset(own.end),
            &(printed.join("\n") + "\n"),
        );
        is_fit.then(|| Fix { is_in_output: !self.is_guess, ..Fix::likely(vec![edit]) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn differs(shown: &str, first: &str, second: &str) -> bool {
        let [first, second] = [first, second]
            .map(|stdout| Printed { stdout: stdout.to_owned(), ..Printed::default() });
        Shown { text: shown, is_guess: false, varies: false }.mismatch(&first, &second).is_some()
    }

    #[test]
    fn any_elision_stands_for_lines_and_dots_for_words() {
        for gap in ["...", "[...]", ". . .", "⋮", "-- snip --", "--snip--", "…"] {
            assert!(!differs(&format!("a\n{gap}\nd\n"), "a\nb\nc\nd\n", "a\nb\nc\nd\n"), "{gap}");
            assert!(differs(&format!("a\n{gap}\nd\n"), "a\nb\nc\n", "a\nb\nc\n"), "{gap}");
        }
        assert!(!differs("[1, ... 9]", "[1, 2, 3, 9]", "[1, 2, 3, 9]"));
    }

    #[test]
    fn a_remark_beside_a_line_is_not_compared() {
        assert!(!differs("low 3   // the first", "low 3", "low 3"));
        assert!(differs("low 4   // the first", "low 3", "low 3"));
    }

    #[test]
    fn only_what_two_runs_agree_on_is_compared() {
        assert!(!differs("total 3\nroll 1", "total 3\nroll 4", "total 3\nroll 6"));
        assert!(differs("total 2\nroll 1", "total 3\nroll 4", "total 3\nroll 6"));
        assert!(!differs("at 0x7f3a2b10", "at 0x55d0c0aa", "at 0x55d0c0aa"));
    }
}
