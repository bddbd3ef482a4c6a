//! Works out which characters go, and beside which the new text is added.

use std::{collections::BTreeMap, ops::Range};

use super::{Refusal, compose::Item, raw::Raw};
use crate::format::rewriting::Side;
use crate::paragraph::plain;

const COMPUTED: &str = "it would change a field, whose text the word processor works out";

/// Whose formatting a new character takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Model {
    /// That of the character that it is added beside.
    Host,
    Character(usize),
    /// That of its paragraph's code in general.
    Paragraph,
}

pub(super) type Typed = Vec<(char, Model)>;

/// What is added to one paragraph outside all of its nodes. Each pair is for its start and its end.
#[derive(Default, Clone)]
pub(super) struct Edges {
    pub text: [Typed; 2],
    pub lines: [Vec<Typed>; 2],
}

pub(super) struct Splices<'r> {
    raw: &'r Raw<'r>,
    /// In order. They can hold paragraph marks.
    deleted: Vec<Range<usize>>,
    /// By the character that it is beside, and the side.
    pub added: BTreeMap<(usize, Side), Typed>,
    pub edges: Vec<Edges>,
}

impl<'r> Splices<'r> {
    pub fn of(raw: &'r Raw, items: &[Item]) -> Result<Self, Refusal> {
        let edges = vec![Edges::default(); raw.paragraphs.len()];
        let mut splices = Self { raw, deleted: Vec::new(), added: BTreeMap::new(), edges };
        let (mut done, mut typed) = (raw.lines[0].raw.start, Typed::new());
        for (index, item) in items.iter().enumerate() {
            let next_kept = || {
                items[index..].iter().find_map(|item| {
                    if let Item::Kept(next) = item { Some(next.start) } else { None }
                })
            };
            match item {
                Item::Typed(text, like) => {
                    typed.extend(
                        text.chars().map(|character| {
                            (character, like.map_or(Model::Host, Model::Character))
                        }),
                    );
                }
                Item::Aside(range)
                    if range.start < done || next_kept().is_some_and(|next| next < range.end) =>
                {
                    typed.extend(
                        raw.chars(range.clone())
                            .map(|(offset, character)| (character, Model::Character(offset))),
                    );
                }
                Item::Kept(range) | Item::Aside(range) if range.is_empty() => {}
                Item::Kept(range) | Item::Aside(range) => {
                    splices.replace(done..range.start.max(done), std::mem::take(&mut typed))?;
                    done = range.end.max(done);
                }
            }
        }
        Ok(splices)
    }

    /// The deleted stretches that touch `range`.
    pub fn deleted_in(&self, range: Range<usize>) -> &[Range<usize>] {
        let first = self.deleted.partition_point(|deleted| deleted.end <= range.start);
        let count = self.deleted[first..].partition_point(|deleted| deleted.start < range.end);
        &self.deleted[first..first + count]
    }

    pub fn is_deleted(&self, offset: usize) -> bool {
        !self.deleted_in(offset..offset + 1).is_empty()
    }

    fn replace(&mut self, mut old: Range<usize>, mut typed: Typed) -> Result<(), Refusal> {
        self.keep_white_space(&mut old, &mut typed);
        let is_invisible = !self.raw.cleaner.verbatim
            && self.raw.text[old.clone()].chars().all(|character| plain(character).is_none());
        let keeps_old = old.is_empty() || (is_invisible && typed.is_empty());
        if !keeps_old {
            if let Some((offset, _)) =
                self.raw.chars(old.clone()).find(|&(offset, _)| self.raw.is_computed(offset))
            {
                return Err((self.raw.line_at(offset), COMPUTED));
            }
            self.deleted.push(old.clone());
        }
        self.take_whole_lines(&old, &mut typed);
        if typed.is_empty() { Ok(()) } else { self.add(old, typed) }
    }

    /// Leaves the white space at both ends of a replacement that would only be typed again.
    fn keep_white_space(&self, old: &mut Range<usize>, typed: &mut Typed) {
        let raw = self.raw;
        let is_same = |(offset, old): (usize, char), &(new, _): &(char, Model)| {
            matches!(new, ' ' | '\t')
                && !raw.is_omitted(offset)
                && (old == new || (!raw.cleaner.verbatim && plain(old) == Some(new)))
        };
        while let Some((last, _)) = raw
            .chars(old.clone())
            .next_back()
            .zip(typed.last())
            .filter(|&(old, new)| is_same(old, new))
        {
            old.end = last.0;
            typed.pop();
        }
        // The indentation of a line that comes or goes as a whole is its own.
        if raw.starts_line(old.start)
            && (raw.text[old.clone()].contains('\n') || typed.iter().any(|&(new, _)| new == '\n'))
        {
            return;
        }
        let count = raw
            .chars(old.clone())
            .zip(typed.iter())
            .take_while(|&(old, new)| is_same(old, new))
            .count();
        old.start = raw.chars(old.clone()).nth(count).map_or(old.end, |(offset, _)| offset);
        typed.drain(..count);
    }

    /// Moves the lines that fall between two paragraphs out of `typed`.
    fn take_whole_lines(&mut self, old: &Range<usize>, typed: &mut Typed) {
        let is_newline = |&(character, _): &(char, Model)| character == '\n';
        let Some((first, last)) =
            typed.iter().position(is_newline).zip(typed.iter().rposition(is_newline))
        else {
            return;
        };
        let (paragraph, side, lines) =
            if self.raw.is_mark(old.end) && !self.raw.starts_line(old.start) {
                (
                    self.raw.paragraph_at(old.end),
                    Side::End,
                    typed.drain(first..).skip(1).collect::<Typed>(),
                )
            } else if self.raw.starts_paragraph(old.start) {
                let lines = typed.drain(..=last).take(last).collect();
                match self.raw.paragraph_at(old.start) {
                    0 => (0, Side::Start, lines),
                    next => (next - 1, Side::End, lines),
                }
            } else {
                return;
            };
        let lines = lines.split(is_newline).map(|line| with_model(line.to_vec(), Model::Paragraph));
        self.edges[paragraph].lines[side as usize].extend(lines);
    }

    /// Adds `typed` in the place of `old`, beside the character that suits it best.
    fn add(&mut self, mut old: Range<usize>, typed: Typed) -> Result<(), Refusal> {
        let (raw, text) = (self.raw, &self.raw.text[old.clone()]);
        // Of several deleted lines, only one shares its line with what is kept.
        match raw.starts_line(old.start) {
            true => old.start += text.rfind('\n').map_or(0, |end| end + 1),
            false => old.end = old.start + text.find('\n').unwrap_or(text.len()),
        }
        let replaced = raw.chars(old.clone()).rev().map(|(offset, _)| (offset, Side::End));
        let previous = raw.chars(0..old.start).next_back().map(|(offset, _)| (offset, Side::End));
        let spots = replaced.chain(previous).chain([(old.end, Side::Start)]);
        let spots: Vec<_> = spots.filter(|&(offset, _)| !raw.is_computed(offset)).collect();
        if let Some(&spot) = spots.iter().find(|&&(offset, _)| raw.can_host(offset)) {
            self.added.entry(spot).or_default().extend(typed);
            return Ok(());
        }
        let typed = with_model(typed, Model::Paragraph);
        match spots.first() {
            Some(&(offset, side)) if !raw.is_mark(offset) => {
                self.added.entry((offset, side)).or_default().extend(typed)
            }
            _ if raw.starts_paragraph(old.start) => {
                self.edges[raw.paragraph_at(old.start)].text[Side::Start as usize].extend(typed)
            }
            _ if raw.is_mark(old.end) => {
                self.edges[raw.paragraph_at(old.end)].text[Side::End as usize].extend(typed)
            }
            _ => return Err((raw.line_at(old.start), COMPUTED)),
        }
        Ok(())
    }
}

fn with_model(mut typed: Typed, model: Model) -> Typed {
    typed.iter_mut().filter(|(_, own)| *own == Model::Host).for_each(|(_, own)| *own = model);
    typed
}
