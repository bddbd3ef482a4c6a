//! A finding for people at a terminal.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::{Excerpt, Finding, Line, Severity};
use crate::inert;

/// How many lines of each side are drawn.
const MOST_LINES: usize = 12;

/// The lines of one side from its first mark to its last, safe to print.
struct Panel {
    first: usize,
    text: String,
    marks: Vec<Range<usize>>,
    /// How many more lines have marks.
    rest: usize,
}

impl Panel {
    fn new<'l>(lines: impl Iterator<Item = &'l Line>) -> Option<Self> {
        let lines: Vec<_> = lines.collect();
        let marked: Vec<_> = (0..lines.len()).filter(|&at| !lines[at].marks.is_empty()).collect();
        let shown = &lines[*marked.first()?..=marked[marked.len().min(MOST_LINES) - 1]];
        let rest = marked.len().saturating_sub(MOST_LINES);
        let mut panel =
            Self { first: shown[0].number, text: String::new(), marks: Vec::new(), rest };
        let mut number = panel.first;
        for line in shown {
            panel.text.extend(std::iter::repeat_n(
                '\n',
                line.number - std::mem::replace(&mut number, line.number),
            ));
            let (start, shown) = (panel.text.len(), inert(&line.text));
            let offset = |at: usize| {
                start
                    + (0..=inert(&line.text[..at]).len())
                        .rfind(|&end| shown.is_char_boundary(end))
                        .unwrap_or(0)
            };
            panel.marks.extend(line.marks.iter().map(|mark| offset(mark.start)..offset(mark.end)));
            panel.text += &shown;
        }
        Some(panel)
    }
}

impl Finding {
    /// It as a compiler would show it, with its place, its code and its remedy. One that
    /// [shows no code](Self::shows_code) takes a single line. The only controls in it are its line breaks
    /// and, if asked for, its colours.
    pub fn draw(&self, has_colours: bool) -> String {
        match &self.excerpt {
            Some(excerpt) => self.draw_with(excerpt, has_colours),
            None => self.on_one_line(has_colours),
        }
    }

    fn on_one_line(&self, has_colours: bool) -> String {
        let colour = match self.severity {
            Severity::Error => 31,
            Severity::Warning => 33,
            Severity::Note => 36,
        };
        let label = match has_colours {
            true => format!("\x1B[1;{colour}m{}:\x1B[0m", self.severity.name()),
            false => format!("{}:", self.severity.name()),
        };
        let further = [&self.detail, &self.help].into_iter().filter(|text| !text.is_empty());
        let text = further
            .fold(format!("{}: {}", self.place, self.message), |text, more| text + "; " + more);
        format!("{label} {} [{}]", inert(&text), self.rule)
    }

    fn draw_with(&self, excerpt: &Excerpt, has_colours: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let (title, place) =
            (format!("{} [{}]", inert(&self.message), self.rule), self.place.to_string());
        let mut group = level.primary_title(&title).element(Origin::path(inert(&place)));
        let book = Panel::new(excerpt.rows.iter().filter_map(|row| row.book.as_ref()));
        let source = Panel::new(excerpt.rows.iter().filter_map(|row| row.source.as_ref()));
        let file = excerpt.source.as_ref().map(|(file, _)| inert(file));
        // A finding with no line of its own shows the block's first, only to say which block it is.
        let own = if self.place.line.is_some() {
            AnnotationKind::Primary
        } else {
            AnnotationKind::Visible
        };
        let sides = [
            (&book, None, own, "the project has more here"),
            (&source, file, AnnotationKind::Context, "the book has more here"),
        ];
        for (panel, path, kind, lack) in sides {
            let Some(panel) = panel else { continue };
            let label =
                |mark: &Range<usize>| (mark.is_empty() && excerpt.source.is_some()).then_some(lack);
            let marks = panel.marks.iter().map(|mark| kind.span(mark.clone()).label(label(mark)));
            group = group.element(
                Snippet::source(&panel.text).line_start(panel.first).path(path).annotations(marks),
            );
        }
        let rest = [&book, &source].into_iter().flatten().map(|panel| panel.rest).max();
        let rest =
            rest.filter(|rest| *rest > 0).map(|rest| format!("further lines that differ: {rest}"));
        let remarks = [
            (Level::NOTE, &*self.detail),
            (Level::NOTE, rest.as_deref().unwrap_or_default()),
            (Level::HELP, &self.help),
        ];
        let remarks = remarks.into_iter().filter(|(_, text)| !text.is_empty());
        group = group.elements(remarks.map(|(level, text)| level.message(inert(text))));
        let drawing =
            if has_colours { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
        // The renderer takes the place and the block's lines for two sources, and puts a mark between them.
        let mut lines: Vec<_> = drawing.lines().collect();
        if lines.get(3).is_some_and(|line| line.contains(":::")) {
            lines.remove(3);
        }
        lines.join("\n")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let line =
            format!("{}: {}: {} [{}]", self.severity.name(), self.place, self.message, self.rule);
        formatter.write_str(&inert(&line))
    }
}
