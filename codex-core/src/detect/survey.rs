//! Counts how a document uses its paragraph styles.

use foldhash::HashMap;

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
    /// The paragraphs that have ink, with runs of like ones merged.
    pub(super) sequence: Vec<Entry>,
}

/// How one paragraph style is used.
#[derive(Debug, Clone)]
pub struct StyleUse {
    style: Style,
    count: usize,
    sample: String,
    /// The font that most of the text seems to be in, with its lead over the others.
    font: Option<(Font, usize)>,
    pub(super) inked: usize,
    /// How many of the inked paragraphs are mostly in a fixed-pitch font, and so on.
    pub(super) fixed_pitch: usize,
    pub(super) like_code: usize,
    pub(super) like_prose: usize,
    pub(super) headings: usize,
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
        let index = self.index_of(paragraph.style());
        let used = &mut self.styles[index];
        used.count += 1;
        if paragraph.is_blank() && paragraph.label().is_none() {
            return;
        }
        let text = paragraph.text();
        let labelled = paragraph
            .label()
            .into_iter()
            .flat_map(|label| label.chars().chain([' ']))
            .chain(text.trim_start().chars());
        let head: String = labelled.take(80).filter_map(plain).collect();
        if used.sample.is_empty() {
            used.sample = excerpt(head.lines().next().unwrap_or_default().trim());
        }
        let (mut fixed, mut other) = (0, 0);
        for span in paragraph.spans().iter().filter(|span| !is_blank(&text[span.range()])) {
            *if span.font().is_some_and(Font::is_fixed_pitch) { &mut fixed } else { &mut other } +=
                span.range().len();
            span.font().into_iter().for_each(|font| used.vote(font, span.range().len()));
        }
        let is_monospace = is_monospace(paragraph, |_| false);
        used.inked += 1;
        used.fixed_pitch += usize::from(is_monospace || fixed > 4 * other);
        used.like_code += usize::from(is_like_code(text));
        used.like_prose += usize::from(is_like_prose(text));
        used.headings +=
            usize::from(paragraph.outline_level().is_some() || is_heading_name(used.style.name()));
        let entry =
            Entry { style: index, is_monospace, number: caption::parse(&head, &[]).map(Box::new) };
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
            used.inked += more.inked;
            used.fixed_pitch += more.fixed_pitch;
            used.like_code += more.like_code;
            used.like_prose += more.like_prose;
            used.headings += more.headings;
            more.font.iter().for_each(|(font, lead)| used.vote(font, *lead));
            if used.sample.is_empty() {
                used.sample.clone_from(&more.sample);
            }
        }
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
                style,
                count: 0,
                sample,
                font: None,
                inked: 0,
                fixed_pitch: 0,
                like_code: 0,
                like_prose: 0,
                headings: 0,
            });
            self.styles.len() - 1
        })
    }
}

fn is_like_code(text: &str) -> bool {
    let has_call = text
        .as_bytes()
        .windows(2)
        .any(|pair| pair[0].is_ascii_alphanumeric() && matches!(pair[1], b'(' | b'['));
    let is_indented = text.starts_with("  ") || text.starts_with('\t');
    !is_like_prose(text)
        && (has_call
            || is_indented
            || text.contains(['=', '{', '}', '<', '$', '_', '#'])
            || text.trim_end().ends_with(';'))
}

/// Whether it is a sentence of some length.
fn is_like_prose(text: &str) -> bool {
    let text = text.trim();
    let ends_sentence =
        text.ends_with(['.', ':', '?', '!']) && text.split_whitespace().nth(6).is_some();
    !text.contains('\n')
        && text.starts_with(char::is_alphabetic)
        && (ends_sentence || text.ends_with(['。', '：']))
}
