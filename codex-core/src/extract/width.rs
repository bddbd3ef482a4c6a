//! Finds the lines of code that are too wide to print.

use std::collections::{BTreeMap, btree_map::Entry};

use foldhash::HashSet;
use unicode_width::UnicodeWidthStr;

use super::found::{Found, LineRoom};
use super::{Block, Extractor, Warning, WarningKind, scanner::Scanned};
use crate::format::{measuring::Ruler, reading::Reading};
use crate::paragraph::fold_name;
use crate::{Document, Paragraph, Result, Style, Width};

const TERMINAL_TAB: usize = 8;

/// Spaces at the end of a line do not make it wrap.
fn columns(line: &str, tab: usize) -> usize {
    let mut parts = line.trim_end().split('\t');
    let first = parts.next().unwrap_or_default().width();
    parts.fold(first, |columns, part| (columns / tab + 1) * tab + part.width())
}

/// A warning for each of the lines, given by their indexes, that does not fit.
fn check<'l>(lines: impl Iterator<Item = (usize, &'l str, LineRoom)>, verb: &str) -> Vec<Warning> {
    let measured =
        lines.map(|(index, line, room)| (index, columns(line, room.tab) + room.taken, room.most));
    let warning = |(index, columns, most): (usize, usize, usize)| {
        let message = format!("the line {verb} {columns} columns where {most} fit");
        Warning::new(WarningKind::Width, message, "break it before it wraps in print")
            .on_line(index + 1)
    };
    measured.filter(|(_, columns, most)| columns > most).map(warning).collect()
}

impl Block {
    /// For a line that is too wide: its code with spaces for tabs, the byte at which it wraps, and how
    /// many columns the page has for it besides any callout.
    #[cfg(feature = "report")]
    pub(crate) fn overflow(&self, line: usize) -> Option<(String, usize, usize)> {
        let room = (*self.body().details.as_ref()?.rooms.get(line.checked_sub(1)?)?)?;
        let mut text = String::new();
        for (index, part) in self.line(line)?.trim_end().split('\t').enumerate() {
            let spaces = if index == 0 { 0 } else { room.tab - text.width() % room.tab };
            text.extend(std::iter::repeat_n(' ', spaces).chain(part.chars()));
        }
        let (most, mut columns) = (room.most.saturating_sub(room.taken), 0);
        let is_past = |(_, character): &(usize, char)| {
            columns += unicode_width::UnicodeWidthChar::width(*character).unwrap_or(0);
            columns > most
        };
        let end = text.char_indices().find(is_past).map_or(text.len(), |(at, _)| at);
        Some((text, end, most))
    }

    /// A warning for each new line that is too wide, if `code` takes the place of the block's.
    pub(crate) fn check_width(&self, code: &str) -> Vec<Warning> {
        let rooms = self.body().details.as_ref().map_or(&[][..], |details| &details.rooms);
        let (old, keeps_lines): (HashSet<_>, _) =
            (self.code().lines().collect(), code.lines().count() == rooms.len());
        let Some(least) = rooms.iter().flatten().map(|room| room.taken).min() else {
            return Vec::new();
        };
        let new = code.lines().enumerate().filter(|(_, line)| !old.contains(line)).filter_map(
            |(index, line)| {
                let room = rooms
                    .get(index)
                    .copied()
                    .flatten()
                    .or_else(|| rooms.iter().flatten().next_back().copied())?;
                Some((
                    index,
                    line,
                    if keeps_lines { room } else { LineRoom { taken: least, ..room } },
                ))
            },
        );
        let place = self.as_listing().map_or_else(
            || self.file_name().to_owned(),
            |listing| format!("listing {}", listing.number()),
        );
        check(new, "now has")
            .into_iter()
            .map(|warning| warning.at(&place, self.body().index))
            .collect()
    }
}

impl Extractor {
    /// Reads the document once more, now with the place of each paragraph.
    pub(super) fn check_widths(&self, document: &Document, scanned: &mut Scanned) -> Result<()> {
        if self.width.is_none()
            && self.config.code_styles().iter().all(|rule| rule.width().is_none())
        {
            return Ok(());
        }
        let traced = self.find(document.read(Reading::traced()), true, document.limits)?.blocks;
        let (mut rulers, mut unknown) = (Rulers { document, open: BTreeMap::new() }, 0);
        for (found, Found { paragraphs, .. }) in scanned.blocks.iter_mut().zip(traced) {
            let (mut rooms, mut is_unknown) = (Vec::new(), false);
            for paragraph in &paragraphs {
                let width = self.width.or_else(|| self.width_of(paragraph.style()));
                let limits = match width {
                    Some(Width::Columns(most)) => Some(([most.into(); 2], TERMINAL_TAB)),
                    Some(Width::Auto) => rulers.measure(paragraph)?,
                    None => None,
                };
                is_unknown |= width.is_some() && limits.is_none() && !paragraph.is_blank();
                rooms.extend(self.cleaner.lines(paragraph).into_iter().map(|line| {
                    let (most, tab) = limits?;
                    let taken = columns(&paragraph.text()[line.raw.clone()], tab)
                        .saturating_sub(columns(&line.text, tab));
                    Some(LineRoom { most: most[usize::from(line.raw.start > 0)], tab, taken })
                }));
            }
            if found.is_written(self.snippets) {
                let lines = found.code.lines().zip(&rooms).enumerate();
                found.warnings.extend(check(
                    lines.filter_map(|(index, (line, room))| Some((index, line, (*room)?))),
                    "has",
                ));
                found.details.get_or_insert_default().rooms = rooms;
                unknown += usize::from(is_unknown);
            }
        }
        scanned.notes.extend((unknown > 0).then(|| {
            let message = format!(
                "the page, the frame or the font has no known width for {unknown} of its blocks"
            );
            Warning::new(WarningKind::Width, message, "give --width a number of columns")
        }));
        Ok(())
    }

    fn width_of(&self, style: &Style) -> Option<Width> {
        let mut lineage = std::iter::successors(Some(style), |style| style.parent()).enumerate();
        let rule = lineage.find_map(|(depth, style)| {
            let mut rules = self
                .config
                .code_styles()
                .iter()
                .filter(|rule| rule.width().is_some() && (depth == 0 || rule.derived()));
            rules
                .find(|rule| style.folded_names().any(|name| name == fold_name(rule.name().trim())))
        });
        rule?.width()
    }
}

/// One for each part that has code.
struct Rulers<'d> {
    document: &'d Document,
    open: BTreeMap<String, Box<dyn Ruler>>,
}

impl Rulers<'_> {
    /// The columns of the first line and of the others, and those of a tab, in the font that most
    /// of the paragraph is set in.
    fn measure(&mut self, paragraph: &Paragraph) -> Result<Option<([usize; 2], usize)>> {
        let trace = paragraph.trace();
        let longest = trace.pieces.iter().max_by_key(|piece| piece.text.len());
        let Some((&element, piece)) =
            trace.elements.first().zip(longest).filter(|_| !paragraph.layout.is_included)
        else {
            return Ok(None);
        };
        let ruler = match self.open.entry(trace.part.clone()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(self.document.storage.ruler(&trace.part, self.document.limits)?)
            }
        };
        let span = paragraph.spans().iter().find(|span| span.range().contains(&piece.text.start));
        let pitch =
            span.map_or(paragraph.style().font(), |span| span.font()).and_then(|font| font.pitch());
        let room = ruler.room(ruler.tree().node_at(element), ruler.tree().node_at(piece.offset));
        Ok(room.zip(pitch).and_then(|(room, pitch)| {
            // Writer lays text out in whole twentieths of a point.
            let character = (room.font_size * pitch).round() + room.letter_spacing;
            // Lengths in centimetres are rounded.
            let fitting = |length: f64| ((length + 0.5) / character) as usize;
            let most = [fitting(room.first_line), fitting(room.other_lines)];
            (character > 0.0 && most[1] > 0)
                .then_some((most, ((room.tab / character).round() as usize).clamp(1, 100)))
        }))
    }
}
