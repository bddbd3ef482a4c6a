//! Shows a failure to people, and to GitHub Actions.

use annotate_snippets::{AnnotationKind, Level, Origin, Snippet};

use super::Tested;
use crate::inert;
use crate::terminal::{github_error, render};

impl Tested<'_> {
    /// The message as rustc would draw it, with the place in the manuscript, the line's text and any `help`.
    /// The only controls in it are its line breaks and, if asked for, its colours.
    pub fn draw(&self, has_colours: bool, help: Option<&str>) -> String {
        let reason = &self.judgement.reason;
        let (message, place, detail) = (inert(&reason.message), self.place(), self.detail());
        let mut title = Level::ERROR.primary_title(message);
        if reason.code.starts_with('E') {
            title = title.id(inert(&reason.code));
        }
        let mut group = title.element(Origin::path(inert(&place)));
        let first =
            self.block.block().code().lines().position(|line| !line.trim().is_empty()).unwrap_or(0)
                + 1;
        let number = reason.line.unwrap_or(first);
        let line = inert(
            self.block.block().code().lines().nth(number.wrapping_sub(1)).unwrap_or_default(),
        );
        let kind =
            if reason.line.is_some() { AnnotationKind::Primary } else { AnnotationKind::Visible };
        group = group.element(
            Snippet::source(&*line).line_start(number).annotation(kind.span(self.mark_in(&line))),
        );
        if !detail.is_empty() {
            group = group.element(Level::NOTE.message(inert(&detail)));
        }
        group = group.elements(help.map(|help| Level::HELP.message(inert(help))));
        render(group, has_colours)
    }

    /// The faulty bytes of its line.
    pub(crate) fn mark_in(&self, line: &str) -> std::ops::Range<usize> {
        marked(line, self.judgement.reason.column)
    }

    pub(crate) fn detail(&self) -> String {
        let reason = &self.judgement.reason;
        reason
            .elsewhere
            .as_ref()
            .map_or_else(|| reason.detail.clone(), |file| format!("the error is in {file}"))
    }

    /// The workflow command that makes GitHub Actions show it as an annotation of the document.
    pub fn github_command(&self) -> String {
        let line = self
            .line()
            .and_then(|line| self.block.block().code().lines().nth(line.wrapping_sub(1)));
        let text = [self.message().unwrap_or_default()].into_iter().chain(line);
        let text: Vec<_> = text.map(str::to_owned).collect();
        github_error(self.block.manuscript().name(), None, &self.place(), &text)
    }
}

/// The word or the sign at a column, or else all of the line.
fn marked(line: &str, column: Option<usize>) -> std::ops::Range<usize> {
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
