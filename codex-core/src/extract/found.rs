//! A block before it has a name.

use std::sync::Arc;

use super::printed_lines::PrintedLines;
use super::steering::Steering;
use crate::paragraph::caption::Number;
use crate::{Language, Paragraph, Warning, error::excerpt, finding::Rule};

#[derive(Debug, Clone)]
pub(super) struct Caption {
    pub text: String,
    pub number: Option<Number>,
    pub steering: Steering,
}

/// What few blocks have.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Details {
    pub label: Option<String>,
    pub output: Option<String>,
    /// Each line, from 1, that starts another page, with that page.
    pub page_turns: Vec<(usize, u32)>,
    /// It has the comment `codex: fails`.
    pub must_fail: bool,
    /// What its comment `codex: source=` says.
    pub pin: Option<String>,
    /// What its comment `codex: file=` says, or the book's name for it that a layout has taken.
    pub own_name: Option<String>,
    /// The rules that its comments `codex: ignore=` name.
    pub ignored: Vec<Rule>,
    /// For each line, if a width is set.
    pub rooms: Vec<Option<LineRoom>>,
    /// Some of its indentation is in the margins of its paragraphs, and so not in its code.
    pub has_margin_indents: bool,
}

/// The room for one line, in columns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct LineRoom {
    pub most: usize,
    pub tab: usize,
    /// What the page shows besides the code, such as a callout.
    pub taken: usize,
}

/// A block without a name.
#[derive(Debug, Clone, Default)]
pub(crate) struct Found {
    pub code: String,
    /// Only if they were asked for.
    pub paragraphs: Vec<Paragraph>,
    pub(super) caption: Option<Box<Caption>>,
    pub(super) heading: Option<Arc<str>>,
    pub(super) steering: Option<Box<Steering>>,
    pub(super) details: Option<Box<Details>>,
    pub(super) printed_lines: PrintedLines,
    pub(super) warnings: Vec<Warning>,
    pub(super) context: Option<String>,
    pub(super) style: String,
    pub(super) page: Option<u32>,
    /// Only if it was to be told.
    pub language: Option<Language>,
    pub(super) has_text: bool,
    /// Some of it is in no code style.
    pub(super) is_by_look: bool,
}

impl Found {
    /// Paragraphs of output or prose, to be edited as a block's are.
    pub(crate) fn of_text(paragraphs: Vec<Paragraph>, cleaner: &super::Cleaner) -> Self {
        let mut code = String::new();
        paragraphs.iter().for_each(|paragraph| _ = cleaner.append(paragraph, &mut code));
        Self { code, paragraphs, ..Self::default() }
    }

    pub(super) fn number(&self) -> Option<&Number> {
        self.caption.as_ref()?.number.as_ref()
    }

    pub(super) fn is_written(&self, snippets: bool) -> bool {
        (snippets || self.number().is_some())
            && !self.steering.as_ref().is_some_and(|steering| steering.skip)
    }

    /// How a message points to it. `snippet` is what it is called if it has no number.
    pub(crate) fn place(&self, snippet: &str) -> String {
        match (self.number(), &self.heading) {
            (Some(number), _) => format!("listing {}", number.text()),
            (None, Some(heading)) => format!("{snippet} under \"{}\"", excerpt(heading)),
            (None, None) => snippet.to_owned(),
        }
    }

    /// All that decides its file's name, besides its language and its place among the blocks.
    pub(crate) fn naming(&self) -> impl PartialEq {
        let steering = self.steering.as_deref();
        let (extension, file) = (
            steering.and_then(Steering::extension),
            steering.and_then(|steering| steering.file.as_deref()),
        );
        (
            self.caption.as_ref().map(|caption| caption.text.as_str()),
            self.is_written(true),
            extension,
            file,
        )
    }

    pub(super) fn attach(&mut self, mut caption: Caption) {
        if self.caption.is_none() {
            self.steering
                .get_or_insert_default()
                .add_caption(std::mem::take(&mut caption.steering));
            self.caption = Some(Box::new(caption));
        }
    }
}
