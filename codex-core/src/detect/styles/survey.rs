//! Counts how a document uses its paragraph styles.

use foldhash::HashMap;

use super::{callouts::Callouts, names::is_set_as_code};
use crate::detect::text::{shapes::is_comment, text_odds};
use crate::paragraph::caption::{self, Number};
use crate::paragraph::{is_heading_name, is_monospace, plain};
use crate::{Document, Font, Paragraph, Result, Style, error::excerpt, paragraph::is_blank};

/// The paragraph styles that a manuscript uses, from which a configuration can be worked out.
///
/// ```
/// use codex_core::{Font, Paragraph, Style, Survey};
///
/// let mut survey = Survey::new();
/// survey.add(&Paragraph::new(Style::new("Legend"), "Listing 1. Counting"));
/// survey.add(&Paragraph::new(Style::new("Typed").with_font(Font::new("Courier")), "n += 1;"));
///
/// let config = survey.suggest_config();
/// assert_eq!(config.code_styles()[0].name(), "Typed");
/// assert_eq!(config.caption_styles()[0].name(), "Legend");
/// ```
#[derive(Debug, Clone, Default)]
pub struct Survey {
    pub(super) styles: Vec<StyleUse>,
    by_name: HashMap<String, usize>,
    /// The style of the last paragraph, which the next is likely to have.
    latest: usize,
    /// The paragraphs that are not blank, with runs of like ones merged.
    pub(super) sequence: Vec<Entry>,
    pub(super) callouts: Callouts,
}

/// How one paragraph style is used.
#[derive(Debug, Clone)]
pub struct StyleUse {
    style: Style,
    count: usize,
    sample: String,
    /// The font that most of the text seems to be in, with its lead over the others.
    font: Option<(Font, usize)>,
    pub(super) nonblank: usize,
    /// How many of the nonblank paragraphs are mostly in a fixed-pitch font, and so on.
    pub(super) fixed_pitch: usize,
    /// How many of their lines were read, and how many of those read as code and as sentences.
    pub(super) read: usize,
    pub(super) like_code: usize,
    pub(super) like_prose: usize,
    pub(super) headings: usize,
    is_named_for_code: bool,
    is_named_for_headings: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Entry {
    pub style: usize,
    pub is_monospace: bool,
    /// It starts like a caption.
    pub number: Option<Box<Number>>,
}

impl StyleUse {
    /// The style.
    pub fn style(&self) -> &Style {
        &self.style
    }

    /// How many paragraphs have it.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The font that most of their text is in, or else the style's own.
    pub fn font(&self) -> Option<&Font> {
        self.font.as_ref().map(|(font, _)| font).or(self.style.font())
    }

    /// The start of the first of them that is not blank.
    pub fn sample(&self) -> &str {
        &self.sample
    }

    /// The first lines in a style tell enough.
    fn read_lines(&mut self, text: &str) {
        const ENOUGH: usize = 150;
        for line in
            text.lines().filter(|line| !is_blank(line)).take(ENOUGH.saturating_sub(self.read))
        {
            let odds = text_odds(line);
            self.read += 1;
            self.like_code += usize::from(odds > 0.0);
            self.like_prose += usize::from(
                odds < -4.0
                    && line.len() > 30
                    && !line.starts_with([' ', '\t'])
                    && !is_comment(line),
            );
        }
    }

    /// One step of the Boyer-Moore majority vote.
    fn vote(&mut self, font: &Font, weight: usize) {
        match &mut self.font {
            Some((leader, lead)) if leader == font => *lead += weight,
            Some((_, lead)) if *lead >= weight => *lead -= weight,
            other => {
                *other = Some((font.clone(), weight - other.as_ref().map_or(0, |(_, lead)| *lead)))
            }
        }
    }
}

impl Survey {
    /// A survey of nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Surveys a whole document.
    ///
    /// # Errors
    /// If the document is damaged or past the limits.
    pub fn of(document: &Document) -> Result<Self> {
        let mut survey = Self::new();
        document
            .paragraphs()
            .try_for_each(|paragraph| paragraph.map(|paragraph| survey.add(&paragraph)))?;
        Ok(survey)
    }

    /// The styles in the order of their first use.
    pub fn styles(&self) -> &[StyleUse] {
        &self.styles
    }

    /// Counts the next paragraph.
    pub fn add(&mut self, paragraph: &Paragraph) {
        let is_same = |used: &StyleUse| used.style.identity() == paragraph.style().identity();
        if !self.styles.get(self.latest).is_some_and(is_same) {
            self.latest = self.index_of(paragraph.style());
        }
        let index = self.latest;
        let used = &mut self.styles[index];
        used.count += 1;
        if paragraph.is_blank() && paragraph.label().is_none() {
            return;
        }
        let text = paragraph.text();
        if used.sample.is_empty() {
            used.sample = excerpt(head_of(paragraph).lines().next().unwrap_or_default().trim());
        }
        let (mut fixed, mut other) = (0, 0);
        for span in paragraph.spans().iter().filter(|span| !is_blank(&text[span.range()])) {
            *if span.font().is_some_and(Font::is_fixed_pitch) { &mut fixed } else { &mut other } +=
                span.range().len();
            span.font().into_iter().for_each(|font| used.vote(font, span.range().len()));
        }
        let is_monospace = is_monospace(paragraph, |_| false);
        used.nonblank += 1;
        used.fixed_pitch += usize::from(is_monospace || fixed > 4 * other);
        used.read_lines(text);
        if is_monospace || fixed > other || used.is_named_for_code {
            self.callouts.add(paragraph);
        }
        used.headings +=
            usize::from(paragraph.outline_level().is_some() || used.is_named_for_headings);
        let is_plainly_code = is_monospace && used.is_named_for_code;
        let number = if is_plainly_code { None } else { number_of(paragraph).map(Box::new) };
        let entry = Entry { style: index, is_monospace, number };
        if self.sequence.last() != Some(&entry) {
            self.sequence.push(entry);
        }
    }

    /// Adds another document's survey, so that one configuration can be suggested for a book.
    pub fn append(&mut self, other: &Self) {
        let indexes: Vec<_> = other.styles.iter().map(|used| self.index_of(&used.style)).collect();
        for (&index, more) in indexes.iter().zip(&other.styles) {
            let used = &mut self.styles[index];
            used.count += more.count;
            used.nonblank += more.nonblank;
            used.fixed_pitch += more.fixed_pitch;
            used.read += more.read;
            used.like_code += more.like_code;
            used.like_prose += more.like_prose;
            used.headings += more.headings;
            more.font.iter().for_each(|(font, lead)| used.vote(font, *lead));
            if used.sample.is_empty() {
                used.sample.clone_from(&more.sample);
            }
        }
        self.callouts.append(&other.callouts);
        self.sequence.extend(
            other
                .sequence
                .iter()
                .map(|entry| Entry { style: indexes[entry.style], ..entry.clone() }),
        );
    }

    fn index_of(&mut self, style: &Style) -> usize {
        self.by_name.get(style.name()).copied().unwrap_or_else(|| {
            self.by_name.insert(style.name().to_owned(), self.styles.len());
            let (style, sample) = (style.clone(), String::new());
            self.styles.push(StyleUse {
                is_named_for_code: is_set_as_code(&style),
                is_named_for_headings: is_heading_name(style.name()),
                read: 0,
                style,
                count: 0,
                sample,
                font: None,
                nonblank: 0,
                fixed_pitch: 0,
                like_code: 0,
                like_prose: 0,
                headings: 0,
            });
            self.styles.len() - 1
        })
    }
}

/// The start of a paragraph as the page shows it.
fn head(paragraph: &Paragraph) -> impl Iterator<Item = char> {
    let label = paragraph.label().into_iter().flat_map(|label| label.chars().chain([' ']));
    label.chain(paragraph.text().trim_start().chars()).take(80)
}

fn head_of(paragraph: &Paragraph) -> String {
    head(paragraph).filter_map(plain).collect()
}

fn number_of(paragraph: &Paragraph) -> Option<Number> {
    let may_have_one = paragraph.label().is_some() || caption::may_be_numbered(paragraph.text());
    if !may_have_one || !head(paragraph).take(32).any(char::is_numeric) {
        return None;
    }
    caption::parse(&head_of(paragraph), &[])
}
