//! Says what a paragraph's splices mean for each node that gave it text.

use std::ops::Range;

use super::raw::Raw;
use super::splice::{Model, Splices, Typed};
use crate::format::rewriting::{Change, Dialect, Formatting, Like, Segment, Side};
use crate::xml::{NodeId, Tree};

/// Turns typed text into segments, for one paragraph.
pub(super) struct Setter<'s> {
    pub raw: &'s Raw<'s>,
    /// What new text needs, beyond the paragraph's style, to look like the code around it.
    pub general: Formatting,
    /// Its lines are set with line breaks, not as paragraphs.
    pub uses_breaks: bool,
}

impl Setter<'_> {
    pub fn add(
        &self,
        typed: &Typed,
        segments: &mut Vec<Segment>,
        tree: &Tree,
        dialect: &dyn Dialect,
    ) {
        for stretch in typed.chunk_by(|one, next| one.1 == next.1) {
            let like = match stretch[0].1 {
                Model::Host => Like::Host,
                Model::Paragraph => Like::Other(self.general.clone()),
                Model::Character(offset) => {
                    let node = self.raw.piece_at(offset).map(|piece| tree.node_at(piece.offset));
                    Like::Other(
                        node.map(|node| dialect.formatting_of(tree, node)).unwrap_or_default(),
                    )
                }
            };
            for &(character, _) in stretch {
                match segments.last_mut() {
                    _ if character == '\n' && !self.uses_breaks => segments.push(Segment::Split),
                    Some(Segment::Added(text, last)) if *last == like => text.push(character),
                    _ => segments.push(Segment::Added(character.to_string(), like.clone())),
                }
            }
        }
    }

    /// One change for each node that gave typed text to the paragraph at `index`.
    pub fn changes<'r>(
        &self,
        splices: &Splices,
        raw: &'r Raw,
        index: usize,
        tree: &Tree,
        dialect: &dyn Dialect,
    ) -> Vec<Change<'r>> {
        let start = raw.range_of(index).start;
        let mut nodes: Vec<(NodeId, Range<usize>)> = Vec::new();
        for piece in raw.paragraphs[index].trace().pieces.iter().filter(|piece| !piece.computed) {
            match (nodes.last_mut(), tree.node_at(piece.offset)) {
                (Some((last, range)), node) if *last == node => range.end = start + piece.text.end,
                (_, node) => nodes.push((node, start + piece.text.start..start + piece.text.end)),
            }
        }
        let change = |(node, range): (NodeId, Range<usize>)| Change {
            node,
            old: &raw.text[range.clone()],
            segments: self.segments(splices, range, tree, dialect),
        };
        nodes.into_iter().map(change).collect()
    }

    fn segments(
        &self,
        splices: &Splices,
        range: Range<usize>,
        tree: &Tree,
        dialect: &dyn Dialect,
    ) -> Vec<Segment> {
        let mut segments = Vec::new();
        let mut added =
            splices.added.range((range.start, Side::Start)..(range.end, Side::Start)).peekable();
        if range.is_empty()
            || (added.peek().is_none() && splices.deleted_in(range.clone()).is_empty())
        {
            return segments;
        }
        for (offset, character) in self.raw.chars(range) {
            if let Some((_, typed)) = added.next_if(|(spot, _)| **spot == (offset, Side::Start)) {
                self.add(typed, &mut segments, tree, dialect);
            }
            match (segments.last_mut(), splices.is_deleted(offset)) {
                (Some(Segment::Removed(text)), true) | (Some(Segment::Kept(text)), false) => {
                    text.push(character)
                }
                (_, true) => segments.push(Segment::Removed(character.to_string())),
                (_, false) => segments.push(Segment::Kept(character.to_string())),
            }
            if let Some((_, typed)) = added.next_if(|(spot, _)| **spot == (offset, Side::End)) {
                self.add(typed, &mut segments, tree, dialect);
            }
        }
        segments
    }
}
