//! Cuts paragraphs into lines, and notes how each looks.

use std::ops::Range;

use crate::detect::{styles::Hint, text::text_odds};
use crate::paragraph::caption::{self, is_listing_word};
use crate::paragraph::{Detected, TypedNumbers, is_blank, is_monospace_in};
use crate::{Font, Paragraph, Role};

/// All about a line's formatting that can set code apart. Lines that share it are judged together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Look {
    pub style: usize,
    /// A hash of the name of the font that most of it is in.
    pub font: u32,
    pub is_monospace: bool,
    pub is_shaded: bool,
    pub has_border: bool,
    pub is_coloured: bool,
    /// It is alone in a table row or a frame, or stands beside a column of line numbers.
    pub is_boxed: bool,
    /// It is in one of several cells of a row.
    pub is_tabular: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Line<'p> {
    pub paragraph: &'p Paragraph,
    /// Of its paragraph, among those that are judged together.
    pub index: usize,
    pub range: Range<usize>,
    pub text: &'p str,
    pub is_blank: bool,
    pub look: Look,
    pub hint: Hint,
    /// What the configuration makes of its style.
    pub role: Role,
    /// It starts like the caption of a listing.
    pub is_caption: bool,
    /// It is no code whatever its text, like a heading or a column of line numbers.
    pub is_barred: bool,
    /// The log odds that its text is code.
    pub odds: f32,
    /// The same with all other evidence.
    pub score: f32,
    pub is_code: bool,
    /// It is no part of the code right before it.
    pub starts_block: bool,
    pub numbers: Option<TypedNumbers>,
    /// What it is, if that is neither code nor what its style says.
    pub detected: Option<Box<Detected>>,
}

impl<'p> Line<'p> {
    pub fn all_of(
        paragraph: &'p Paragraph,
        index: usize,
        role: Role,
        hint: Hint,
    ) -> impl Iterator<Item = Self> {
        let is_barred = role != Role::Code
            && (role != Role::Prose
                || hint == Hint::Heading
                || paragraph.outline_level().is_some());
        let (text, mut start) = (paragraph.text(), 0);
        memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
            let range = std::mem::replace(&mut start, end + 1)..end;
            Self {
                paragraph,
                index,
                text: &text[range.clone()],
                range,
                is_blank: false,
                look: Look::default(),
                hint,
                role,
                is_caption: matches!(role, Role::Caption(_)),
                is_barred,
                odds: 0.0,
                score: 0.0,
                is_code: role == Role::Code,
                starts_block: false,
                numbers: None,
                detected: None,
            }
        })
    }

    /// Works out all that needs no other line.
    pub fn read(&mut self) {
        self.is_blank = is_blank(self.text);
        if self.is_open() {
            let label = self.paragraph.label().filter(|_| self.range.start == 0);
            (self.look, self.odds) = (self.look(), text_odds(self.text));
            self.is_caption =
                is_listing_caption(self.text) || label.is_some_and(is_listing_caption);
            self.is_barred = self.is_caption;
        }
    }

    /// Whether it is for the evidence to say what it is.
    pub fn is_open(&self) -> bool {
        !self.is_blank && !self.is_barred && self.role == Role::Prose
    }

    pub fn shares_flow(&self, other: &Self) -> bool {
        self.paragraph.flow() == other.paragraph.flow()
    }

    fn look(&self) -> Look {
        let (paragraph, layout) = (self.paragraph, &self.paragraph.layout);
        let longest = paragraph.spans_in(self.range.clone()).iter().max_by_key(|span| {
            span.range.end.min(self.range.end) - span.range.start.max(self.range.start)
        });
        let font = longest.and_then(|span| span.font()).or(paragraph.style().font());
        Look {
            style: paragraph.style().identity(),
            font: font.map_or(0, |font| {
                font.name()
                    .bytes()
                    .fold(1, |hash: u32, byte| hash.wrapping_mul(31) ^ u32::from(byte))
            }),
            is_monospace: !font.is_some_and(Font::is_han)
                && is_monospace_in(paragraph, self.range.clone(), |_| false),
            is_shaded: layout.is_shaded,
            has_border: layout.has_border,
            is_coloured: layout.has_colours || layout.colour != 0,
            is_boxed: paragraph.flow().depth() > 0 && !paragraph.flow().is_in_note(),
            is_tabular: false,
        }
    }
}

fn is_listing_caption(text: &str) -> bool {
    const LONGEST: usize = 300;
    let start = text.trim_start();
    let has_number = start.chars().take(24).any(char::is_numeric);
    has_number
        && text.len() < LONGEST
        && !start.starts_with(|first: char| first.is_lowercase() || !first.is_alphabetic())
        && !text.trim_end().ends_with([';', '{'])
        && caption::parse(text, &[])
            .is_some_and(|number| is_listing_word(&number.tag) && !number.runs_on)
}
