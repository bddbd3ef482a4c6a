//! Shows a difference to people, and to GitHub Actions.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Snippet};

use super::rows::Line;
use super::{compared::Compared, standing::Scope};
use crate::terminal::{github_error, render};
use crate::{Error, inert};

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
    fn new<'l>(lines: impl Iterator<Item = &'l Line<'l>>) -> Option<Self> {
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
            let (start, shown) = (panel.text.len(), inert(line.text));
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

fn in_folder(folder: &str, file: &str) -> String {
    match folder.trim_end_matches(['/', '\\']) {
        "" | "." => file.to_owned(),
        folder => format!("{}/{file}", folder.trim_start_matches("./")),
    }
}

impl Compared<'_> {
    /// The difference as a compiler would draw it: the words on both sides, both places, and what
    /// would settle it. `folder` is what the project's folder is to be called. The only controls in
    /// it are its line breaks and, if asked for, its colours.
    pub fn draw(&self, has_colours: bool, folder: &str) -> String {
        let (rows, message, place, advice) =
            (self.rows(), self.message(), self.place(), self.advice());
        let book = Panel::new(rows.iter().filter_map(|row| row.book.as_ref()));
        let source = Panel::new(rows.iter().filter_map(|row| row.source.as_ref()));
        let file = self.source().map(|source| in_folder(folder, source.file())).unwrap_or_default();
        let mut group =
            Level::ERROR.primary_title(inert(&message)).element(Origin::path(inert(&place)));
        for (panel, path, kind) in [
            (&book, None, AnnotationKind::Primary),
            (&source, Some(inert(&file)), AnnotationKind::Context),
        ] {
            let Some(panel) = panel else { continue };
            let marks = panel.marks.iter().map(|mark| kind.span(mark.clone()));
            group = group.element(
                Snippet::source(&panel.text).line_start(panel.first).path(path).annotations(marks),
            );
        }
        let rest =
            [&book, &source].into_iter().flatten().map(|panel| panel.rest).max().unwrap_or(0);
        group = group.elements(
            (rest > 0).then(|| Level::NOTE.message(format!("further lines that differ: {rest}"))),
        );
        render(group.element(Level::HELP.message(inert(&advice))), has_colours)
    }

    /// What would settle it.
    pub(crate) fn advice(&self) -> String {
        let proposal = self
            .proposal
            .as_ref()
            .map(|proposal| proposal.as_ref().map_err(Error::clone)?.code(false));
        match (&self.standing.scope, proposal) {
            (Scope::Nothing(why), _) if self.standing.fit.is_none() => why.hint().to_owned(),
            (Scope::Nothing(why), _) => why.to_string(),
            _ if self.standing.is_edited => {
                "make the same change in the project, or add --accept to keep the difference".to_owned()
            }
            (_, Some(Err(why))) => format!("{}; correct one of the two, or add --accept to keep the difference", why.message()),
            _ => "correct one of the two; --pull takes the project's text, and --accept keeps the difference"
                .to_owned(),
        }
    }

    /// The workflow command that makes GitHub Actions show it as an annotation of the source's
    /// line, or of the document if the source is gone. `folder` leads from the repository to the project.
    pub fn github_command(&self, folder: &str) -> String {
        let file = self.source().map_or_else(
            || self.block.manuscript().name().to_owned(),
            |source| in_folder(folder, source.file()),
        );
        let (rows, mut text) = (self.rows(), vec![self.message()]);
        let marked =
            rows.iter().filter_map(|row| row.book.as_ref()).filter(|line| !line.marks.is_empty());
        text.extend(
            marked.take(MOST_LINES).map(|line| format!("the book has: {}", line.text.trim())),
        );
        github_error(&file, self.first_lines().map(|(_, line)| line), &self.place(), &text)
    }
}
