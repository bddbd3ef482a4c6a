//! Works out which characters of a paragraph change, so that all others keep their formatting.

use std::collections::BTreeMap;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::Paragraph;
use crate::extract::{Cleaner, Line};
use crate::format::rewriting::Rewrite;
use crate::xml::{NodeId, Tree};

/// Text that is added beside a character takes on its formatting.
#[derive(Default)]
struct Change {
    before: String,
    is_deleted: bool,
    after: String,
}

/// The changes to one paragraph's text. An error says why a change cannot be made.
pub(super) struct Splices<'p> {
    paragraph: &'p Paragraph,
    cleaner: &'p Cleaner,
    /// By the offset of each character in the paragraph's text.
    changes: BTreeMap<usize, Change>,
    /// Text for its very start and end, outside all spans.
    pub prefix: String,
    pub suffix: String,
}

const COMPUTED: &str = "it would change a field, whose text the word processor works out";

/// Words, runs of dots or hyphens (which can be one character in the manuscript), and single characters.
fn tokens(text: &str) -> Vec<&str> {
    let belongs = |first: char, next: char| {
        (first.is_alphanumeric() && next.is_alphanumeric())
            || (first == next && matches!(first, '.' | '-'))
    };
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let end = rest
            .char_indices()
            .skip(1)
            .find(|&(_, next)| !belongs(first, next))
            .map_or(rest.len(), |(end, _)| end);
        tokens.push(&rest[..end]);
        rest = &rest[end..];
    }
    tokens
}

impl<'p> Splices<'p> {
    pub fn new(paragraph: &'p Paragraph, cleaner: &'p Cleaner) -> Self {
        Self {
            paragraph,
            cleaner,
            changes: BTreeMap::new(),
            prefix: String::new(),
            suffix: String::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.prefix.is_empty() && self.suffix.is_empty()
    }

    fn is_computed(&self, offset: usize) -> bool {
        let pieces = &self.paragraph.trace().pieces;
        pieces
            .get(pieces.partition_point(|piece| piece.text.end <= offset))
            .is_none_or(|piece| piece.computed)
    }

    fn is_omitted(&self, offset: usize) -> bool {
        let spans = self.paragraph.spans();
        spans
            .get(spans.partition_point(|span| span.range().end <= offset))
            .is_some_and(|span| self.cleaner.omit_rule(span).is_some())
    }

    /// Whether text that is added beside this character would be ordinary code.
    pub fn can_host(&self, offset: usize) -> bool {
        !self.is_computed(offset) && !self.is_omitted(offset)
    }

    fn change(&mut self, offset: usize) -> &mut Change {
        self.changes.entry(offset).or_default()
    }

    fn delete(&mut self, offset: usize) -> Result<(), &'static str> {
        if self.is_computed(offset) {
            return Err(COMPUTED);
        }
        self.change(offset).is_deleted = true;
        Ok(())
    }

    /// Deletes a line, and the break after it or else the one before it.
    pub fn delete_line(&mut self, line: &Line, is_followed: bool) -> Result<(), &'static str> {
        let range = if is_followed {
            line.raw.start..line.raw.end + 1
        } else {
            line.raw.start.saturating_sub(1)..line.raw.end
        };
        self.paragraph.text()[range.clone()]
            .char_indices()
            .try_for_each(|(offset, _)| self.delete(range.start + offset))
    }

    /// Adds a line after `line`, with a line break.
    pub fn add_line_after(&mut self, line: &Line, text: &str) -> Result<(), &'static str> {
        match line.raw.end {
            end if end == self.paragraph.text().len() => self.suffix.extend(["\n", text]),
            end if self.is_computed(end) => return Err(COMPUTED),
            end => self.change(end).after.extend([text, "\n"]),
        }
        Ok(())
    }

    pub fn change_line(&mut self, line: &Line, new: &str) -> Result<(), &'static str> {
        let (old_tokens, new_tokens) = (tokens(&line.text), tokens(new));
        let mut start = 0;
        for operation in capture_diff_slices(Algorithm::Myers, &old_tokens, &new_tokens) {
            let (tag, old_range, new_range) = operation.as_tag_tuple();
            let end = start + old_tokens[old_range].iter().map(|token| token.len()).sum::<usize>();
            if tag != DiffTag::Equal {
                line.origins[start..end].iter().try_for_each(|&origin| self.delete(origin))?;
                let added = new_tokens[new_range].concat();
                match tag {
                    DiffTag::Replace => self.change(line.origins[start]).after.push_str(&added),
                    DiffTag::Insert => self.insert(line, start, &added)?,
                    _ => {}
                }
            }
            start = end;
        }
        Ok(())
    }

    /// Adds `text` at byte `at` of the line's code.
    fn insert(&mut self, line: &Line, at: usize, text: &str) -> Result<(), &'static str> {
        let raw = self.paragraph.text();
        let (mut previous, mut next) =
            (at.checked_sub(1).map(|index| line.origins[index]), line.origins.get(at).copied());
        if line.text.is_empty() {
            // What was stripped is either a line number, which comes first, or a callout.
            let last = raw[..line.raw.end].char_indices().next_back().map(|(offset, _)| offset);
            let is_numbered = raw[line.raw.clone()].trim_start().starts_with(char::is_numeric)
                && self.can_host(line.raw.start);
            previous = if is_numbered { last } else { line.raw.start.checked_sub(1) };
            next = Some(line.raw.start).filter(|_| !is_numbered && line.raw.start < raw.len());
        }
        match (
            previous.filter(|&offset| self.can_host(offset)),
            next.filter(|&offset| self.can_host(offset)),
        ) {
            (Some(previous), _) => self.change(previous).after.push_str(text),
            (_, Some(next)) => self.change(next).before.push_str(text),
            _ if at == 0 && line.raw.start == 0 => self.prefix.push_str(text),
            _ if at == line.text.len() && line.raw.end == raw.len() => self.suffix.push_str(text),
            _ if at == line.text.len() && self.can_host(line.raw.end) => {
                self.change(line.raw.end).before.push_str(text)
            }
            _ if at == 0 && self.can_host(line.raw.start - 1) => {
                self.change(line.raw.start - 1).after.push_str(text)
            }
            _ => return Err(COMPUTED),
        }
        Ok(())
    }

    /// Each node that gave typed text to the paragraph, with its text before and after.
    pub fn rewrites(&self, tree: &Tree) -> Vec<Rewrite<'p>> {
        let mut nodes: Vec<(NodeId, std::ops::Range<usize>)> = Vec::new();
        for piece in self.paragraph.trace().pieces.iter().filter(|piece| !piece.computed) {
            match (nodes.last_mut(), tree.node_at(piece.offset)) {
                (Some((last, range)), node) if *last == node => range.end = piece.text.end,
                (_, node) => nodes.push((node, piece.text.clone())),
            }
        }
        let text = self.paragraph.text();
        let rewrite = |(node, range): (NodeId, std::ops::Range<usize>)| {
            let (mut new, mut done) = (String::new(), range.start);
            for (&offset, change) in self.changes.range(range.clone()) {
                let end = offset + text[offset..].chars().next().map_or(0, char::len_utf8);
                new.extend([
                    &text[done..offset],
                    &change.before,
                    if change.is_deleted { "" } else { &text[offset..end] },
                    &change.after,
                ]);
                done = end;
            }
            Rewrite { node, new: new + &text[done..range.end], old: &text[range] }
        };
        nodes.into_iter().map(rewrite).collect()
    }
}
