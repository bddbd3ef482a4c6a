//! One error, whoever has found it.

use std::ops::Range;

use crate::book::BookBlock;
use crate::code::Code;
use crate::finding::{Excerpt, Finding, Fix, Line, Row, Rule, Severity};

/// What kind of error it is. Each recipe sorts its compiler's messages into these.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fault {
    /// The text does not follow the grammar, as an excerpt does not either.
    Syntax,
    Indentation,
    /// No surroundings could mend it.
    Malformed,
    MissingName,
    MissingMember,
    /// The standard library has no such name.
    StandardName,
    /// It has, but the block lacks the import.
    Unimported,
    /// A package, a header or a module is not here.
    Package,
    /// It would be right within a function, a class or a loop, or with the rest of its program.
    Surroundings,
    Redefinition,
    /// A call has too few arguments or too many.
    Arguments,
    /// Another version of the language may have it.
    Version,
    /// It is only an error in a whole program, and says nothing of a part.
    Unused,
    #[default]
    Other,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Diagnostic {
    pub fault: Fault,
    /// From 1, if it can be placed in the file that was tested.
    pub line: Option<usize>,
    /// In characters, from 1.
    pub column: Option<usize>,
    /// The other file that it is in.
    pub elsewhere: Option<String>,
    /// It is in what codex has added to complete the block.
    pub is_added: bool,
    /// Such as `E0425`.
    pub code: String,
    pub message: String,
    pub detail: String,
    /// The name that it is about, and those that could have stood there, if the tool knows them.
    pub name: String,
    pub in_scope: Vec<String>,
    pub fix: Option<Fix>,
}

impl Diagnostic {
    pub fn new(fault: Fault, message: impl Into<String>) -> Self {
        Self { fault, message: message.into(), ..Self::default() }
    }

    /// Placed at a byte of `text`.
    pub fn at_offset(self, text: &str, offset: usize) -> Self {
        let end =
            (0..=offset.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let line = text[..end].rsplit('\n').next().unwrap_or_default();
        Self {
            line: Some(text[..end].matches('\n').count() + 1),
            column: Some(line.chars().count() + 1),
            ..self
        }
    }

    pub fn at_token(self, code: &Code, index: usize) -> Self {
        self.at_offset(&code.text, code.tokens[index].start)
    }

    pub fn with_detail(self, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..self }
    }

    /// What the patterns of a recipe are held against.
    pub fn text(&self) -> String {
        format!("{} {} {}", self.code, self.message, self.detail).trim().to_owned()
    }

    pub fn is_syntax(&self) -> bool {
        matches!(self.fault, Fault::Syntax | Fault::Indentation | Fault::Malformed)
    }

    pub fn lacks_name(&self) -> bool {
        matches!(self.fault, Fault::MissingName | Fault::MissingMember | Fault::StandardName)
    }
}

/// The finding that shows a block's line with what is wrong there.
pub(super) fn finding_of(
    own: BookBlock,
    rule: Rule,
    severity: Severity,
    reason: &Diagnostic,
) -> Finding {
    let block = own.block();
    let first = block.code().lines().position(|line| !line.trim().is_empty()).unwrap_or(0) + 1;
    let number = reason.line.unwrap_or(first);
    let text = block.line(number).unwrap_or_default();
    let line =
        Line { number, text: text.to_owned(), marks: Vec::from([marked(text, reason.column)]) };
    let help = if reason.message.ends_with("in time") { "--timeout gives it longer" } else { "" };
    // A compiler's own number for the error leads to its explanation.
    let code = Some(&reason.code).filter(|code| code.starts_with('E')).cloned();
    let elsewhere = reason.elsewhere.as_ref().map(|file| format!("the error is in {file}"));
    let details = [Some(elsewhere.unwrap_or_else(|| reason.detail.clone())), code];
    let details: Vec<_> =
        details.into_iter().flatten().filter(|detail| !detail.is_empty()).collect();
    // Completing a block can move its text, and then the place of an edit is lost.
    let fits = |fix: &Fix| {
        let text = if fix.is_in_output { block.output().unwrap_or_default() } else { block.code() };
        fix.edits.iter().all(|edit| edit.range_in(text).is_some())
    };
    Finding {
        severity,
        detail: details.join("; "),
        subject: text.to_owned(),
        fix: reason.fix.clone().filter(fits),
        excerpt: Some(Excerpt { rows: vec![Row { book: Some(line), source: None }], source: None }),
        ..Finding::new(rule, own.place(reason.line), &reason.message, help)
    }
}

/// The word or the sign at a column, or else all of the line.
fn marked(line: &str, column: Option<usize>) -> Range<usize> {
    let Some(column) = column else { return line.len() - line.trim_start().len()..line.len() };
    let Some((start, first)) = line.char_indices().nth(column.saturating_sub(1)) else {
        return line.len()..line.len();
    };
    if let Some(length) = line[start + first.len_utf8()..].find('"').filter(|_| first == '"') {
        return start..start + length + 2;
    }
    let rest = line[start..].trim_start_matches(|sign: char| sign.is_alphanumeric() || sign == '_');
    start..(line.len() - rest.len()).max(start + first.len_utf8())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_marks_its_word_string_or_sign() {
        let line = "  größe = f(\"a b\");";
        for (column, text) in [
            (Some(3), "größe"),
            (Some(9), "="),
            (Some(13), "\"a b\""),
            (Some(99), ""),
            (None, line.trim()),
        ] {
            assert_eq!(&line[marked(line, column)], text);
        }
    }
}
