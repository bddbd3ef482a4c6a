//! The format-free model that every reader produces.

pub(crate) mod caption;
mod characters;
mod font;
mod layout;
mod names;
mod style;
mod symbols;
mod trace;

use std::ops::Range;

pub(crate) use characters::{is_blank, is_direction_control, is_ideographic, plain};
pub use font::Font;
pub(crate) use font::{is_monospace, is_monospace_in};
pub use layout::CaptionPosition;
pub(crate) use layout::{Cell, Detected, Layout, TypedNumbers};
pub(crate) use names::{fold_name, is_heading_name, name_words};
pub use style::Style;
pub(crate) use trace::{Piece, Trace};

/// One paragraph as a reader of the page sees it: changes accepted, hidden text left out.
///
/// ```
/// use codex_core::{Paragraph, Style};
///
/// let caption = Paragraph::new(Style::new("Caption"), "Sorting").with_label("Listing 3-2.");
/// assert_eq!(caption.label(), Some("Listing 3-2."));
/// assert_eq!(caption.style().name(), "Caption");
/// ```
#[derive(Debug, Clone)]
pub struct Paragraph {
    pub(crate) style: Style,
    pub(crate) text: String,
    pub(crate) spans: Vec<Span>,
    pub(crate) flow: Flow,
    pub(crate) outline_level: Option<u8>,
    /// It has text that nobody asked the reader for.
    pub(crate) has_unread_text: bool,
    pub(crate) layout: Layout,
    pub(crate) detected: Option<Box<Detected>>,
    extras: Option<Box<Extras>>,
}

/// What few paragraphs have.
#[derive(Debug, Clone, Default)]
pub(crate) struct Extras {
    pub label: Option<String>,
    pub hidden_fields: Vec<String>,
    pub comments: Vec<String>,
    /// What the page shows in it and its text lacks, such as `the field REF`.
    pub unread: Vec<String>,
    pub trace: Trace,
}

impl Paragraph {
    /// A paragraph of the body, for feeding an [`Extractor`](crate::Extractor) from another source.
    pub fn new(style: Style, text: impl Into<String>) -> Self {
        let (text, flow) = (text.into(), Flow::default());
        Self {
            style,
            text,
            spans: Vec::new(),
            flow,
            outline_level: None,
            has_unread_text: false,
            layout: Layout::default(),
            detected: None,
            extras: None,
        }
    }

    /// Its named style. An automatic style counts as its parent.
    pub fn style(&self) -> &Style {
        &self.style
    }

    /// Its characters, with `\t` for a tab and `\n` for a line break. No-break spaces and the like
    /// are as the document has them.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number that the word processor puts in front of it, such as `Listing 3-2`.
    pub fn label(&self) -> Option<&str> {
        self.extras.as_ref()?.label.as_deref()
    }

    /// Its level, from 1, if it is a heading.
    pub fn outline_level(&self) -> Option<u8> {
        self.outline_level
    }

    /// The stretch of text that it belongs to.
    pub fn flow(&self) -> Flow {
        self.flow
    }

    /// The formatting of its text, in order. A document's spans cover the whole text.
    pub fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// The values of its hidden-text fields, which is where extension marks are kept.
    pub fn hidden_fields(&self) -> &[String] {
        self.extras.as_ref().map_or(&[], |extras| &extras.hidden_fields)
    }

    /// The text of the comments that are attached to it.
    pub fn comments(&self) -> &[String] {
        self.extras.as_ref().map_or(&[], |extras| &extras.comments)
    }

    /// Sets [`label`](Self::label).
    #[must_use]
    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.extras().label = Some(label.into());
        self
    }

    /// Makes it a heading.
    #[must_use]
    pub fn with_outline_level(self, level: u8) -> Self {
        Self { outline_level: Some(level), ..self }
    }

    /// Sets [`flow`](Self::flow).
    #[must_use]
    pub fn with_flow(self, flow: Flow) -> Self {
        Self { flow, ..self }
    }

    /// Appends `text` with a character style and a font of its own.
    #[must_use]
    pub fn with_span(mut self, text: &str, style: Option<Style>, font: Option<Font>) -> Self {
        let (covered, start) =
            (self.spans.last().map_or(0, |span| span.range.end), self.text.len());
        if covered < start {
            self.spans.push(Span {
                range: covered..start,
                style: None,
                font: self.style.font().cloned(),
                is_capitalized: false,
            });
        }
        self.text.push_str(text);
        let font =
            font.or_else(|| style.as_ref().and_then(Style::font).or(self.style.font()).cloned());
        self.spans.push(Span { range: start..self.text.len(), style, font, is_capitalized: false });
        self
    }

    /// Adds to [`hidden_fields`](Self::hidden_fields).
    #[must_use]
    pub fn with_hidden_field(mut self, value: impl Into<String>) -> Self {
        self.extras().hidden_fields.push(value.into());
        self
    }

    /// Adds to [`comments`](Self::comments).
    #[must_use]
    pub fn with_comment(mut self, text: impl Into<String>) -> Self {
        self.extras().comments.push(text.into());
        self
    }

    pub(crate) fn extras(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    /// The part of its text that is code, if any is.
    pub(crate) fn code_range(&self) -> Range<usize> {
        match self.detected.as_deref() {
            Some(Detected::Code { range, .. }) => range.clone(),
            _ => 0..self.text.len(),
        }
    }

    /// Some of its lines as a paragraph of their own, which cannot be written back.
    pub(crate) fn cut(&self, range: Range<usize>) -> Self {
        let clip = |offset: usize| offset.clamp(range.start, range.end) - range.start;
        let spans = self.spans_in(range.clone()).iter().map(|span| Span {
            range: clip(span.range.start)..clip(span.range.end),
            ..span.clone()
        });
        let mut part = Self::new(self.style.clone(), &self.text[range.clone()]);
        (part.spans, part.flow, part.layout) = (spans.collect(), self.flow, self.layout);
        part
    }

    /// Gives a part what steers the block in it.
    pub(crate) fn with_notes_of(mut self, whole: &Self) -> Self {
        if let Some(own) = &whole.extras {
            let extras = self.extras();
            (extras.comments, extras.hidden_fields, extras.unread) =
                (own.comments.clone(), own.hidden_fields.clone(), own.unread.clone());
        }
        self
    }

    pub(crate) fn spans_in(&self, range: Range<usize>) -> &[Span] {
        let spans = &self.spans[self.spans.partition_point(|span| span.range.end <= range.start)..];
        &spans[..spans.partition_point(|span| span.range.start < range.end)]
    }

    pub(crate) fn unread(&self) -> &[String] {
        self.extras.as_ref().map_or(&[], |extras| &extras.unread)
    }

    /// Its text, with the characters that symbol fonts show.
    pub(crate) fn shown_text(&self) -> std::borrow::Cow<'_, str> {
        if self.spans.iter().all(Span::shows_as_typed) {
            return self.text.as_str().into();
        }
        self.characters(0..self.text.len())
            .map(|(character, _, span)| {
                span.and_then(Span::font).map_or(character, |font| font.shown(character))
            })
            .collect()
    }

    /// Some of its characters, each with its offset and its span. A reader may have made spans only
    /// for text that does not show as it is typed.
    pub(crate) fn characters(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = (char, usize, Option<&Span>)> {
        let mut spans =
            &self.spans[self.spans.partition_point(|span| span.range.end <= range.start)..];
        let start = range.start;
        self.text[range].char_indices().map(move |(offset, character)| {
            let offset = start + offset;
            while spans.first().is_some_and(|span| span.range.end <= offset) {
                spans = &spans[1..];
            }
            (character, offset, spans.first().filter(|span| span.range.start <= offset))
        })
    }

    pub(crate) fn trace(&self) -> &Trace {
        self.extras.as_ref().map_or(Trace::none(), |extras| &extras.trace)
    }

    pub(crate) fn is_blank(&self) -> bool {
        !self.has_unread_text && is_blank(&self.text)
    }
}

/// A stretch of a [`Paragraph`]'s text in one character style and font.
#[derive(Debug, Clone)]
pub struct Span {
    pub(crate) range: Range<usize>,
    pub(crate) style: Option<Style>,
    pub(crate) font: Option<Font>,
    /// The page shows it in capitals.
    pub(crate) is_capitalized: bool,
}

impl Span {
    /// Its bytes in [`Paragraph::text`].
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Whether the page shows its characters as they are stored.
    pub(crate) fn shows_as_typed(&self) -> bool {
        !self.is_capitalized && !self.font.as_ref().is_some_and(Font::is_symbolic)
    }

    /// Its named character style.
    pub fn style(&self) -> Option<&Style> {
        self.style.as_ref()
    }

    /// The font that its Latin characters end up in, if the document names one.
    pub fn font(&self) -> Option<&Font> {
        self.font.as_ref()
    }
}

/// A stretch of paragraphs that follow one another on the page. No block crosses its edge.
///
/// A table cell is a flow, and so is the text between two tables. A frame or a note is a flow one
/// level deeper than the paragraph that anchors it, and does not interrupt that paragraph's flow.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flow {
    id: u32,
    depth: u32,
    in_note: bool,
}

impl Flow {
    /// Another flow at the same depth, such as a table cell. `id` tells it from its neighbours.
    #[must_use]
    pub fn beside(self, id: u32) -> Self {
        Self { id, ..self }
    }

    /// The flow of a frame that is anchored in this one.
    #[must_use]
    pub fn frame(self, id: u32) -> Self {
        Self { id, depth: self.depth.saturating_add(1), ..self }
    }

    /// The flow of a footnote or endnote that is anchored in this one.
    #[must_use]
    pub fn note(self, id: u32) -> Self {
        Self { in_note: true, ..self.frame(id) }
    }

    /// How many frames and notes enclose it.
    pub fn depth(self) -> u32 {
        self.depth
    }

    /// Whether it is in a footnote or endnote.
    pub fn is_in_note(self) -> bool {
        self.in_note
    }
}
