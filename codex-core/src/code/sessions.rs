//! Python's `>>>` sessions, as its prompt and IDLE print them.

use super::{Code, Kind, Pairing, Profile};
use crate::Language;

/// One statement, and what the book says that it prints.
#[derive(Debug, Clone, serde::Serialize)]
pub(crate) struct Example {
    /// From 1.
    pub line: usize,
    pub source: String,
    pub want: String,
    /// For each line of the source, how many characters its prompt has.
    #[serde(skip)]
    pub prompts: Vec<usize>,
    /// None of its lines has the prompt `...`.
    #[serde(skip)]
    is_undotted: bool,
}

pub(crate) fn is_session(code: &str) -> bool {
    let mut lines =
        code.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.next().is_some_and(|first| {
        first.starts_with(">>>") || (first.starts_with("Python ") && code.contains("\n>>> "))
    })
}

impl Example {
    /// Whether `line` goes on with it, although it has no prompt.
    fn takes(&self, line: &str) -> bool {
        if !self.want.is_empty()
            || self.prompts.len() > 500
            || self.prompts[1..].iter().any(|prompt| *prompt > 0)
        {
            return false;
        }
        let code = Code::new(self.source.as_str(), Profile::of_language(Language::PYTHON));
        let last = code.before(code.tokens.len());
        let is_in_string = (0..code.tokens.len()).any(|index| {
            code.is(index, Kind::OpenString)
                && ["\"\"\"", "'''"].iter().any(|quote| code.at(index).starts_with(quote))
        });
        let is_in_brackets = !Pairing::of(&code).unclosed.is_empty()
            && (line.trim_start().starts_with([')', ']', '}']) || !last.ends_with([')', ']', '}']));
        let is_compound = code.before(code.on_line(1).end) == ":" || code.at(0) == "@";
        let is_clause = ["else", "elif ", "except", "finally", "def ", "class "]
            .iter()
            .any(|word| line.starts_with(word));
        is_in_string
            || is_in_brackets
            || last == "\\"
            || (is_compound
                && !line.trim().is_empty()
                && (line.starts_with([' ', '\t']) || is_clause))
    }

    /// Whether a line without a prompt goes on with a compound statement whose body stands further right than that.
    fn is_aligned_with(&self, line: &str) -> bool {
        let (prompt, indentation) =
            (self.prompts[0], line.len() - line.trim_start_matches(' ').len());
        let is_aligned = match self.prompts.get(1) {
            Some(second) => *second == prompt && indentation >= prompt,
            None => indentation >= prompt + 4 && self.source.trim_end().ends_with(':'),
        };
        is_aligned && self.want.is_empty() && self.is_undotted && indentation < line.len()
    }

    fn push(&mut self, line: &str, prompt: usize) {
        self.prompts.push(prompt);
        self.source += &line[prompt..];
        self.source.push('\n');
    }

    /// Whether the book shows it failing, or tells doctest to skip it.
    pub fn is_exempt(&self) -> bool {
        (self.source.contains("doctest:") && self.source.contains("+SKIP"))
            || self.want.contains("Error")
            || self.want.contains("Traceback")
    }
}

pub(crate) fn examples(text: &str) -> Vec<Example> {
    let (mut examples, mut margin) = (Vec::<Example>::new(), 0);
    for (number, line) in (1..).zip(text.lines()) {
        let nonblank = line.trim_start_matches([' ', '\t']);
        let after = |prompt: &str| {
            nonblank
                .strip_prefix(prompt)
                .map(|rest| line.len() - rest.strip_prefix(' ').unwrap_or(rest).len())
        };
        let unindented = &line[(line.len() - nonblank.len()).min(margin)..];
        if let Some(prompt) = after(">>>") {
            let mut example = Example {
                line: number,
                source: String::new(),
                want: String::new(),
                prompts: Vec::new(),
                is_undotted: true,
            };
            example.push(line, line.len() - line[prompt..].trim_start_matches(' ').len());
            margin = line.len() - nonblank.len();
            examples.push(example);
        } else if let Some(example) = examples.last_mut() {
            match after("...").filter(|_| {
                example.want.is_empty()
                    && (nonblank.len() == 3 || nonblank[3..].starts_with([' ', '\t']))
            }) {
                Some(prompt) => {
                    example.is_undotted = false;
                    example.push(line, prompt);
                }
                // Some books leave out the dots, and set what follows under the code of the first line.
                None if example.is_aligned_with(line) => example.push(line, example.prompts[0]),
                None if example.takes(unindented) => example.push(unindented, 0),
                None => example.want += &format!("{unindented}\n"),
            }
        }
    }
    examples
}
