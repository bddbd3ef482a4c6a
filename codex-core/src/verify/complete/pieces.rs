//! Finds the several things in one block, each of which is checked by itself.

use crate::Language;
use crate::code::{Code, Profile, examples, file_named_by, files_in, is_session};
use crate::pattern::Pattern;

/// Some lines of a block, each under its own number. The others are blank.
#[derive(Debug, Clone)]
pub(in crate::verify) struct Piece {
    pub language: Language,
    pub lines: Vec<String>,
    /// For each line, how many characters were taken from its start.
    pub shifts: Vec<usize>,
}

impl Piece {
    fn new(text: &str, language: Language) -> Self {
        let lines: Vec<_> = text.lines().map(str::to_owned).collect();
        Self { language, shifts: vec![0; lines.len()], lines }
    }

    /// The bytes of `text` in `range`, at their place.
    fn within(text: &str, range: std::ops::Range<usize>, language: Language) -> Self {
        let before = &text[..range.start];
        let mut piece =
            Self::new(&("\n".repeat(before.matches('\n').count()) + &text[range]), language);
        if let Some(shift) = piece.shifts.get_mut(before.matches('\n').count()) {
            *shift = before.rsplit('\n').next().unwrap_or_default().chars().count();
        }
        piece
    }

    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [line, "\n"]).collect()
    }

    /// Takes so many bytes from the start of a line, which counts from 0.
    pub fn shift(&mut self, index: usize, bytes: usize) {
        self.shifts[index] += self.lines[index].drain(..bytes).count();
    }
}

/// A session's statements, but for those that the book shows failing or skips.
fn statements(text: &str, language: Language) -> Piece {
    let mut piece = Piece::new(&"\n".repeat(text.lines().count()), language);
    for example in examples(text).iter().filter(|example| !example.is_exempt()) {
        for (index, (line, prompt)) in
            (example.line - 1..).zip(example.source.lines().zip(&example.prompts))
        {
            (piece.lines[index], piece.shifts[index]) = (line.to_owned(), *prompt);
        }
    }
    piece
}

/// The scripts of a page, but for those that a server fills in.
fn scripts(page: &str) -> Vec<Piece> {
    let element = Pattern(r"(?is)<!--.*?-->|<script\b([^>]*)>(.*?)(?:</script|\z)").regex();
    let found = element.iter().flat_map(|element| element.captures_iter(page)).take(50);
    let script = |found: regex::Captures| {
        let (attributes, text) = (found.get(1)?.as_str(), found.get(2)?);
        let kind = Pattern(r#"(?i)\b(?:type|language)\s*=\s*["']?([\w/+#-]+)"#)
            .capture(attributes)
            .unwrap_or("module")
            .to_lowercase();
        let is_plain = (kind == "module" || kind.contains("javascript"))
            && !attributes.contains("runat")
            && !attributes.ends_with('/');
        let is_filled_in = Pattern(r"<%|<\?|\{\{|\{%|@[A-Z(]|<!--").matches(text.as_str());
        let is_script = is_plain && !is_filled_in && !text.as_str().trim().is_empty();
        is_script.then(|| Piece::within(page, text.range(), Language::JAVASCRIPT))
    };
    found.filter_map(script).collect()
}

/// The files of a block in which a comment names each.
fn files(text: &str, language: Language) -> Vec<Piece> {
    let code = Code::new(text, Profile::of_language(language));
    let named = |comment: &crate::code::Token| {
        let text = code.text_of(*comment).trim_matches(|sign: char| !sign.is_alphanumeric());
        // Such as `save as Tide.java`.
        let is_told = |name: &&str| {
            text.ends_with(name)
                && text.split(' ').count() <= 4
                && Language::of_file(name) == Some(language)
        };
        let name = file_named_by(text).or_else(|| files_in(text).last().filter(is_told))?;
        code.on_line(comment.line)
            .is_empty()
            .then(|| (comment.start, Language::of_file(name).unwrap_or(language)))
    };
    let mut starts: Vec<_> = code.comments.iter().filter_map(named).take(50).collect();
    // The first file's name is often in the text before the block.
    if starts.first().is_some_and(|&(start, _)| {
        code.tokens
            .iter()
            .take_while(|token| token.end <= start)
            .last()
            .is_some_and(|last| code.text_of(*last) == "}" && code.indentation(last.line) == 0)
    }) {
        starts.insert(0, (0, language));
    }
    if starts.len() < 2 {
        return vec![Piece::new(text, language)];
    }
    starts[0].0 = 0;
    let ends = starts.iter().skip(1).map(|(start, _)| *start).chain([text.len()]);
    starts
        .iter()
        .zip(ends)
        .map(|(&(start, language), end)| Piece::within(text, start..end, language))
        .collect()
}

pub(in crate::verify) fn pieces(text: &str, language: Language) -> Vec<Piece> {
    match language {
        Language::PYTHON if is_session(text) => vec![statements(text, language)],
        Language::HTML => [vec![Piece::new(text, language)], scripts(text)].concat(),
        _ => files(text, language),
    }
}
