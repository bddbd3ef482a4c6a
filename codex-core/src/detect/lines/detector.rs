//! `<detect/>`: says what each paragraph is, from all the evidence.

use std::ops::Range;

use foldhash::HashMap;

use super::{evidence, labels, line::Line, numbers, rows, runs, strays};
use crate::detect::styles::Hint;
use crate::paragraph::Detected;
use crate::{Paragraph, Result, Role, Style, parallel};

/// A longer document is judged in pieces of about this many lines, which bounds the memory.
const WINDOW: usize = 100_000;
/// A paragraph with more line breaks is a dump of some kind, and is left to its style.
const MOST_LINES: usize = 1_000_000;
/// Fewer lines are read before a second thread would have started.
const LEAST_SHARED_LINES: usize = 10_000;
/// What copies of one paragraph may cost, when it holds many blocks that are to be written back.
const MOST_COPIED_BYTES: usize = 16 << 20;

/// Some whole lines of a paragraph, and what they are.
struct Part {
    paragraph: usize,
    range: Range<usize>,
    detected: Option<Detected>,
}

pub(crate) struct Detector<R> {
    role_of: R,
    /// A block that is part of a paragraph keeps the whole of it, for writing back.
    keeps_paragraphs: bool,
}

fn count_lines(paragraph: &Paragraph) -> usize {
    memchr::memchr_iter(b'\n', paragraph.text().as_bytes()).count() + 1
}

impl<R: FnMut(&Style) -> Role> Detector<R> {
    pub fn new(role_of: R, keeps_paragraphs: bool) -> Self {
        Self { role_of, keeps_paragraphs }
    }

    /// Hands on each paragraph with what it was found to be. One that is several things is handed on in parts.
    pub fn run(
        mut self,
        paragraphs: impl Iterator<Item = Result<Paragraph>>,
        mut take: impl FnMut(Paragraph) -> Result<()>,
    ) -> Result<()> {
        let (mut window, mut lines) = (Vec::with_capacity(paragraphs.size_hint().0.min(WINDOW)), 0);
        for paragraph in paragraphs {
            let paragraph = paragraph?;
            let own = count_lines(&paragraph);
            if lines > 2 * WINDOW
                || own > MOST_LINES
                || (lines > WINDOW && paragraph.outline_level().is_some())
            {
                self.judge(&mut window, &mut take)?;
                lines = 0;
            }
            if own > MOST_LINES {
                take(paragraph)?;
            } else {
                lines += own;
                window.push(paragraph);
            }
        }
        self.judge(&mut window, &mut take)
    }

    fn judge(
        &mut self,
        window: &mut Vec<Paragraph>,
        take: &mut impl FnMut(Paragraph) -> Result<()>,
    ) -> Result<()> {
        rows::join(window);
        let mut parts = self.parts_of(window);
        let mut groups = parts.chunk_by_mut(|one, next| one.paragraph == next.paragraph).peekable();
        for (index, mut paragraph) in window.drain(..).enumerate() {
            let Some(parts) = groups.next_if(|parts| parts[0].paragraph == index) else {
                take(paragraph)?;
                continue;
            };
            if let [whole] = parts {
                paragraph.detected = whole.detected.take().map(Box::new);
                take(paragraph)?;
                continue;
            }
            let keeps =
                self.keeps_paragraphs && parts.len() * paragraph.text().len() <= MOST_COPIED_BYTES;
            let first_code =
                parts.iter().position(|part| matches!(part.detected, Some(Detected::Code { .. })));
            for (index, part) in parts.iter().enumerate() {
                take(piece_of(&paragraph, part, keeps, Some(index) == first_code))?;
            }
        }
        Ok(())
    }

    /// A paragraph that is all that its style says has no part.
    fn parts_of(&mut self, window: &[Paragraph]) -> Vec<Part> {
        let (mut lines, mut hints) = (Vec::with_capacity(window.len()), HashMap::default());
        for (index, paragraph) in window.iter().enumerate() {
            let style = paragraph.style();
            let (role, hint) = *hints
                .entry(style.identity())
                .or_insert_with(|| ((self.role_of)(style), Hint::of(style)));
            lines.extend(Line::all_of(paragraph, index, role, hint));
        }
        parallel::in_halves(&mut lines, LEAST_SHARED_LINES, Line::read);
        numbers::read_tables(&mut lines);
        strays::part(&mut lines);
        evidence::weigh(&mut lines);
        runs::choose(&mut lines);
        labels::find_output(&mut lines);
        labels::find_labels(&mut lines);
        labels::find_captions(&mut lines);
        numbers::find_typed(runs::blocks(&mut lines).collect());
        let is_alike = |one: &Line, next: &Line| {
            one.index == next.index
                && one.is_code == next.is_code
                && one.detected == next.detected
                && !next.starts_block
        };
        let is_news = |part: &Part| {
            part.detected.is_some() || part.range.len() < window[part.paragraph].text().len()
        };
        lines.chunk_by(is_alike).map(part_of).filter(is_news).collect()
    }
}

fn part_of(lines: &[Line]) -> Part {
    let (first, range) = (&lines[0], lines[0].range.start..lines[lines.len() - 1].range.end);
    let detected = match &first.detected {
        // Its style says as much.
        _ if first.is_code
            && first.role == Role::Code
            && first.numbers.is_none()
            && range.len() == first.paragraph.text().len() =>
        {
            None
        }
        _ if first.is_code => Some(Detected::Code {
            range: range.clone(),
            numbers: first.numbers,
            starts_block: first.starts_block,
        }),
        None if first.role == Role::Code => Some(Detected::Prose),
        detected => detected.as_deref().cloned(),
    };
    Part { paragraph: first.index, range, detected }
}

/// A paragraph's comments steer only the first block in it.
fn piece_of(whole: &Paragraph, part: &Part, keeps_whole: bool, is_steered: bool) -> Paragraph {
    let (mut piece, mut detected) = (whole.cut(part.range.clone()), part.detected.clone());
    match &mut detected {
        Some(Detected::Code { .. }) if keeps_whole => {
            piece = whole.clone();
            if !is_steered {
                piece.extras().comments.iter_mut().for_each(String::clear);
                piece.extras().hidden_fields.iter_mut().for_each(String::clear);
            }
        }
        Some(Detected::Code { range, .. }) => {
            *range = 0..range.len();
            piece = if is_steered { piece.with_notes_of(whole) } else { piece };
        }
        Some(Detected::Caption(_)) if part.range.start == 0 => {
            piece = whole.label().into_iter().fold(piece, Paragraph::with_label)
        }
        _ => {}
    }
    piece.detected = detected.map(Box::new);
    piece
}
