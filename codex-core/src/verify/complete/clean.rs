//! Takes out of a block what print has put in. No line changes its number.

use super::Piece;
use crate::code::{
    Code, Elision, Kind, Pairing, Profile, callouts_in, has_dots, list_label, number_prefixes,
};
use crate::{Language, pattern::Pattern};

pub(super) const LEFT_OUT: &str = "something is left out";
pub(super) const WORDS: &str = "words stand for code";
pub(super) const EXCERPT: &str = "it is part of something larger";
pub(super) const UNOPENED: &str = "it starts within something larger";
const WRAPPED: &str = "a line is wrapped for the page";

/// A place where the block is not all of the code.
#[derive(Debug, Clone, Copy)]
pub(in crate::verify) struct Gap {
    pub line: usize,
    pub why: &'static str,
    /// The text has been changed there, so it proves nothing that it builds.
    pub is_altered: bool,
}

impl Gap {
    pub(super) fn altered(line: usize, why: &'static str) -> Self {
        Self { line, why, is_altered: true }
    }
}

fn remove_numbers(piece: &mut Piece, gaps: &mut Vec<Gap>) {
    if let Some(label) = piece.lines.first().and_then(|line| list_label(line)) {
        piece.shift(0, label);
    }
    let has_own_numbers = Profile::of_language(piece.language).has_leading_numbers;
    let Some(prefixes) = number_prefixes(&piece.text()).filter(|_| !has_own_numbers) else {
        return;
    };
    for index in (0..piece.lines.len()).rev() {
        piece.shift(index, prefixes[index]);
        if prefixes[index] == 0 && index > 0 && !piece.lines[index].trim().is_empty() {
            join(piece, index);
            gaps.push(Gap::altered(index, WRAPPED));
        }
    }
    gaps.push(Gap { line: 0, why: EXCERPT, is_altered: false });
}

/// Moves a line, which counts from 0, to the end of the one before it.
fn join(piece: &mut Piece, index: usize) {
    let rest = std::mem::take(&mut piece.lines[index]);
    piece.lines[index - 1] += &format!(" {}", rest.trim_start());
}

/// Some books print a dot for each space of indentation.
fn remove_space_marks(line: &mut String) {
    let rest = line.trim_start_matches(['▪', '·', '␣', '∙', ' ']);
    if !line[..line.len() - rest.len()].is_ascii() {
        *line = " ".repeat(line.chars().count() - rest.chars().count()) + rest;
    }
}

/// An interpreter obeys the options in a `#!` line even when it only checks the syntax.
fn remove_heads(piece: &mut Piece) {
    const REQUEST: Pattern =
        Pattern(r"\A\s*(HTTP/\d|(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS):? +(/|https?:))");
    let mut lines = piece.lines.iter_mut().skip_while(|line| line.trim().is_empty());
    let Some(first) = lines.next() else { return };
    if first.starts_with("#!") && !first.starts_with("#![") {
        first.clear();
    } else if first.trim_start().starts_with(['H', 'G', 'P', 'D', 'O']) && REQUEST.matches(first) {
        first.clear();
        lines.take_while(|line| Pattern(r"\A\s*[\w-]+: ").matches(line)).for_each(String::clear);
    }
}

/// A tutorial sets what a program prints right under it, and an exercise letters its answers.
fn remove_labels(piece: &mut Piece) {
    const OUTPUT: Pattern = Pattern(
        r"(?i)\A\s*(sample |expected |the )?(output|result)s?( is| will be)? *(:-?|-)?\s*\z",
    );
    let is_heading = |line: &String| {
        line.len() < 30
            && line.starts_with(char::is_uppercase)
            && OUTPUT.matches(line)
            && !Profile::of_language(piece.language).has_bare_keys
    };
    if let Some(start) = piece.lines.iter().position(is_heading).filter(|start| *start > 0) {
        piece.lines[start..].iter_mut().for_each(String::clear);
    }
    for index in 0..piece.lines.len() {
        let line = piece.lines[index].as_bytes();
        if matches!(
            line,
            [b'a'..=b'z', b')', b' ', b'A'..=b'z', ..] | [b'a'..=b'z', b')', b'A'..=b'Z', ..]
        ) && Profile::of_language(piece.language).has_lettered_statements
        {
            piece.shift(index, 2);
        }
    }
}

/// A notebook's `%magic` or `!command` is no Python, but the lines around it are. Other cell magics
/// than those that time or capture make the cell another language.
fn remove_magics(piece: &mut Piece, gaps: &mut Vec<Gap>) {
    let is_magic =
        |line: &str| Pattern(r"\A\s*(%%(time|capture|prun)|%[a-z]|![a-z.])").matches(line);
    if piece.language != Language::PYTHON || !piece.lines.iter().any(|line| is_magic(line)) {
        return;
    }
    let code = Code::new(piece.text(), Profile::of_language(piece.language));
    let pairing = Pairing::of(&code);
    for (line, text) in (1..).zip(&mut piece.lines) {
        let is_statement =
            !code.is_continued(line) && pairing.within.get(code.on_line(line).start) == Some(&None);
        if is_statement && is_magic(text) {
            text.replace_range(text.len() - text.trim_start().len().., "pass");
            gaps.push(Gap::altered(line, EXCERPT));
        }
    }
}

/// `DELIMITER $$` tells MySQL's client what ends a statement, and opens no string.
fn remove_delimiters(piece: &mut Piece) {
    let mut delimiter = String::from(";");
    for line in piece.lines.iter_mut().filter(|_| piece.language == Language::SQL) {
        if let Some(new) = Pattern(r"(?i)\A\s*delimiter\s+([^\w\s']+)\s*\z").capture(line) {
            delimiter = new.to_owned();
            line.clear();
        } else if let Some(statement) = line.trim_end().strip_suffix(&delimiter) {
            *line = format!("{statement};");
        }
    }
}

fn remove_callouts(piece: &mut Piece, code: &Code) {
    for (number, line) in (1..).zip(&mut piece.lines) {
        for callout in callouts_in(line).into_iter().rev() {
            let start = code.line_start(number) + callout.start;
            let token = code.tokens[code.on_line(number)].iter().find(|token| token.end > start);
            if token.is_some_and(|token| {
                token.start <= start && matches!(token.kind, Kind::Sign | Kind::Word)
            }) && line.get(callout.clone()).is_some()
            {
                let is_first = line[..callout.start].trim().is_empty();
                line.replace_range(callout, if is_first { " " } else { "" });
            }
        }
    }
}

/// An apostrophe in one remark can hide the next in a string, so each is looked for afresh.
fn remove_remarks(piece: &mut Piece, gaps: &mut Vec<Gap>) {
    const MOST: usize = 50;
    for _ in 0..MOST {
        let code = Code::new(piece.text(), Profile::of_language(piece.language));
        let Some(index) = (0..code.tokens.len()).find(|&index| code.starts_remark(index)) else {
            return;
        };
        let token = code.tokens[index];
        piece.lines[token.line - 1].truncate(token.start - code.line_start(token.line));
        gaps.push(Gap::altered(token.line, WORDS));
    }
}

/// Two lines that each end in an open string are one line that was too long for the page.
fn join_wrapped_strings(piece: &mut Piece, code: &Code, gaps: &mut Vec<Gap>) {
    let is_open = |line: usize| {
        !code.on_line(line).is_empty() && code.is(code.on_line(line).end - 1, Kind::OpenString)
    };
    let mut lines = code.code_lines().filter(|&line| is_open(line));
    while let Some(first) = lines.next() {
        let quote = code.at(code.on_line(first).end - 1).chars().next().unwrap_or('"');
        let Some(last) = (first + 1..=code.line_count().min(first + 3))
            .find(|&line| code.line(line).contains(quote))
        else {
            continue;
        };
        if code.line(last).matches(quote).count() % 2 == 1 && code.line(first).chars().count() > 25
        {
            (first..last).rev().for_each(|index| join(piece, index));
            gaps.push(Gap::altered(first, WRAPPED));
            lines.find(|line| *line >= last && is_open(last));
        }
    }
}

fn remove_words(piece: &mut Piece, code: &Code, gaps: &mut Vec<Gap>) {
    for (line, text) in (1..).zip(&mut piece.lines) {
        match Elision::on(code, line) {
            Some(Elision::Comment) => gaps.push(Gap { line, why: LEFT_OUT, is_altered: false }),
            Some(Elision::Bare) => {
                // The brackets of a line such as `... });` are code.
                let is_paired =
                    text.matches(['(', '[', '{']).count() == text.matches([')', ']', '}']).count();
                text.retain(|sign| !is_paired && " \t()[]{};".contains(sign));
                gaps.push(Gap::altered(line, LEFT_OUT));
            }
            None if code.is_prose(line) || code.is_separator(line) => {
                text.clear();
                gaps.push(Gap::altered(line, WORDS));
            }
            None => {}
        }
    }
}

/// The gaps within lines. They stay as they are, since the same text can be code.
pub(super) fn inner_gaps(code: &Code) -> Vec<Gap> {
    let is_markup = code.profile.has_bare_text && code.profile.line_comments.is_empty();
    let gap = |line, why| Gap { line, why, is_altered: false };
    let of_token = |index: usize| match code.tokens[index].line {
        line if has_dots(code, index) => Some(gap(line, LEFT_OUT)),
        line if !is_markup
            && (code.has_placeholder(index) || code.at(index).starts_with("____")) =>
        {
            Some(gap(line, WORDS))
        }
        line if code.starts_line(index) && code.has_words(line) => Some(gap(line, WORDS)),
        _ => None,
    };
    (0..code.tokens.len())
        .filter_map(of_token)
        .chain(code.comments_for_code().map(|line| gap(line, WORDS)))
        .collect()
}

pub(super) fn clean(piece: &mut Piece) -> Vec<Gap> {
    let (syntax, mut gaps) = (Profile::of_language(piece.language), Vec::new());
    remove_numbers(piece, &mut gaps);
    piece.lines.iter_mut().for_each(remove_space_marks);
    remove_heads(piece);
    remove_labels(piece);
    remove_magics(piece, &mut gaps);
    remove_delimiters(piece);
    remove_remarks(piece, &mut gaps);
    remove_callouts(piece, &Code::new(piece.text(), syntax));
    if !syntax.has_bare_text {
        join_wrapped_strings(piece, &Code::new(piece.text(), syntax), &mut gaps);
    }
    remove_words(piece, &Code::new(piece.text(), syntax), &mut gaps);
    gaps
}
