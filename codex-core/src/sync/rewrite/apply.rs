//! Carries a block's splices out in its tree.

use super::changes::Setter;
use super::looks::usual_formattings;
use super::positions::{Position, Positions};
use super::splice::{Model, Splices, Typed};
use super::{Refusal, compose::compose, links, raw::Raw};
use crate::Paragraph;
use crate::extract::{Cleaner, directives, is_extension_mark};
use crate::format::rewriting::{Change, Dialect, Refused, Segment, Side};
use crate::xml::{NodeId, Tree};

pub(in crate::sync) struct BlockEditor<'e> {
    pub tree: &'e mut Tree,
    pub dialect: &'e mut dyn Dialect,
    pub cleaner: &'e Cleaner,
    pub positions: &'e Positions,
    /// The document sets most of its blocks as one paragraph with line breaks.
    pub prefers_breaks: bool,
}

/// All that is to happen to one paragraph. Each pair is for its start and its end.
struct Work<'r> {
    changes: Vec<Change<'r>>,
    text: [Vec<Segment>; 2],
    paragraphs: [Vec<Vec<Segment>>; 2],
    joins_next: bool,
    /// It is left with no text.
    is_emptied: bool,
}

/// A paragraph of the edited block. Others' tracked changes can make it several elements.
#[derive(Clone)]
struct Row {
    first: NodeId,
    last: NodeId,
    styled: NodeId,
    /// The old paragraph whose style it has.
    source: usize,
    /// Its former position, unless it is new or has been split.
    was: Option<Position>,
    /// Rejecting the changes would merge it into the row before.
    is_tail: bool,
    splits: Vec<NodeId>,
}

impl Row {
    fn new(element: NodeId, source: usize, is_tail: bool) -> Self {
        Self {
            first: element,
            last: element,
            styled: element,
            source,
            was: None,
            is_tail,
            splits: Vec::new(),
        }
    }
}

impl BlockEditor<'_> {
    pub fn apply(&mut self, block: &[Paragraph], code: &str) -> Result<(), Refusal> {
        let raw = Raw::new(block, self.cleaner);
        let splices = Splices::of(&raw, &compose(&raw, code))?;
        let refusal = |index: usize, why| (raw.line_at(raw.range_of(index).start), why);
        let works = self.plan(&raw, &splices);
        for (index, work) in works.iter().enumerate() {
            let follows_join = index > 0 && works[index - 1].joins_next;
            self.check(&block[index], work, follows_join).map_err(|why| refusal(index, why))?;
        }

        let (mut rows, mut waiting) = (Vec::<Row>::new(), None::<(Row, bool)>);
        for (index, mut work) in works.into_iter().enumerate() {
            let Some(mut row) = self.row_of(block, index) else { continue };
            row.splits = self.rewrite(&row, &mut work, waiting.is_some());
            rows.extend(self.add_paragraphs(&row, &work, Side::Start));
            let after = self.add_paragraphs(&row, &work, Side::End);
            let mut is_emptied = work.is_emptied;
            if let Some((earlier, was_emptied)) = waiting.take() {
                row =
                    self.join(earlier, row, was_emptied).map_err(|why| refusal(index - 1, why))?;
                is_emptied &= was_emptied;
            }
            if work.joins_next {
                waiting = Some((row, is_emptied));
            } else {
                self.split(row, &mut rows);
                rows.extend(after);
            }
        }
        self.settle(block, &rows);
        Ok(())
    }

    fn plan<'r>(&self, raw: &'r Raw, splices: &Splices) -> Vec<Work<'r>> {
        let (tree, dialect, count) = (&*self.tree, &*self.dialect, raw.paragraphs.len());
        let mut works = Vec::with_capacity(count);
        let paragraphs = raw.paragraphs.iter().zip(usual_formattings(raw, tree, dialect));
        for (index, (paragraph, general)) in paragraphs.enumerate() {
            let uses_breaks = paragraph.text().contains('\n')
                || (count == 1 && self.prefers_breaks)
                || !self
                    .elements_of(paragraph)
                    .all(|element| dialect.allows_neighbours(tree, element));
            works.push(self.plan_paragraph(
                raw,
                splices,
                index,
                &Setter { raw, general, uses_breaks },
            ));
        }
        works
    }

    fn plan_paragraph<'r>(
        &self,
        raw: &'r Raw,
        splices: &Splices,
        index: usize,
        setter: &Setter,
    ) -> Work<'r> {
        let set = |typed: &Typed| {
            let mut segments = Vec::new();
            setter.add(typed, &mut segments, self.tree, self.dialect);
            segments
        };
        let mut edges = splices.edges[index].clone();
        if setter.uses_breaks {
            let ([before, after], newline) =
                (std::mem::take(&mut edges.lines), ('\n', Model::Paragraph));
            edges.text[0]
                .splice(..0, before.into_iter().flat_map(|line| line.into_iter().chain([newline])));
            edges.text[1]
                .extend(after.into_iter().flat_map(|line| [newline].into_iter().chain(line)));
        }
        let changes = setter.changes(splices, raw, index, self.tree, self.dialect);
        let range = raw.range_of(index);
        let is_deleted = |(offset, _)| splices.is_deleted(offset);
        Work {
            is_emptied: raw.chars(range.clone()).all(is_deleted)
                && edges.text.iter().all(Vec::is_empty)
                && !changes.iter().any(Change::adds),
            changes,
            text: edges.text.each_ref().map(set),
            paragraphs: edges.lines.each_ref().map(|lines| lines.iter().map(set).collect()),
            joins_next: splices.is_deleted(range.end),
        }
    }

    fn check(&self, paragraph: &Paragraph, work: &Work, follows_join: bool) -> Result<(), Refused> {
        let changed = work
            .changes
            .iter()
            .filter(|change| !change.segments.is_empty())
            .map(|change| change.node);
        let is_reshaped = follows_join
            || work.joins_next
            || work.text.iter().any(|text| !text.is_empty())
            || work.paragraphs.iter().any(|lines| !lines.is_empty());
        let mut nodes = changed.chain(self.elements_of(paragraph).filter(|_| is_reshaped));
        nodes.try_for_each(|node| self.dialect.check_editable(self.tree, node))?;

        let broken =
            work.changes.iter().filter(|change| change.segments.iter().any(Segment::adds_line));
        let grows = work.text.iter().flatten().any(Segment::adds_line)
            || work.paragraphs.iter().any(|lines| !lines.is_empty());
        let mut nodes =
            broken.map(|change| change.node).chain(self.elements_of(paragraph).filter(|_| grows));
        match nodes.all(|node| self.dialect.allows_line_break(self.tree, node)) {
            true => Ok(()),
            false => Err("it is in a content control that holds only one line"),
        }
    }

    fn elements_of(&self, paragraph: &Paragraph) -> impl Iterator<Item = NodeId> {
        paragraph.trace().elements.iter().map(|&offset| self.tree.node_at(offset))
    }

    fn row_of(&self, block: &[Paragraph], index: usize) -> Option<Row> {
        let elements: Vec<_> = self.elements_of(&block[index]).collect();
        let first_piece = block[index].trace().pieces.iter().find(|piece| !piece.text.is_empty());
        let first_text = first_piece.map(|piece| self.tree.node_at(piece.offset));
        Some(Row {
            first: *elements.first()?,
            last: *elements.last()?,
            was: Some(Position::of(index, block.len())),
            ..Row::new(self.dialect.styled_element(self.tree, &elements, first_text)?, index, false)
        })
    }

    /// The change that puts `segments` at one end of a paragraph.
    fn at_edge(
        &mut self,
        paragraph: NodeId,
        side: Side,
        segments: Vec<Segment>,
    ) -> Option<Change<'static>> {
        (!segments.is_empty()).then(|| Change {
            node: self.dialect.placeholder(self.tree, paragraph, side),
            old: "",
            segments,
        })
    }

    /// Changes a paragraph's own text, and returns the markers of its splits.
    fn rewrite(&mut self, row: &Row, work: &mut Work, follows_join: bool) -> Vec<NodeId> {
        let [start, end] = std::mem::take(&mut work.text);
        let mut changes = std::mem::take(&mut work.changes);
        if changes.iter().any(|change| !change.segments.is_empty()) {
            links::follow(self.tree, self.dialect, &mut changes);
        }
        changes.splice(..0, self.at_edge(row.first, Side::Start, start));
        changes.extend(self.at_edge(row.last, Side::End, end));
        self.dialect.rewrite(self.tree, &changes, follows_join)
    }

    fn add_paragraphs(&mut self, row: &Row, work: &Work, side: Side) -> Vec<Row> {
        let mut lines: Vec<_> = work.paragraphs[side as usize].iter().collect();
        let mut neighbour = if side == Side::Start { row.first } else { row.last };
        let (mut template, mut rows) = (row.styled, Vec::new());
        if side == Side::Start {
            lines.reverse();
        }
        for segments in lines {
            neighbour = self.dialect.add_paragraph(self.tree, template, neighbour, side);
            // The text goes on the side away from the paragraph that it was added to.
            let change = self.at_edge(neighbour, side, segments.clone());
            self.dialect.rewrite(self.tree, change.as_slice(), false);
            rows.push(Row::new(neighbour, row.source, side == Side::End));
            template = neighbour;
        }
        if side == Side::Start {
            rows.reverse();
        }
        rows
    }

    fn join(&mut self, mut earlier: Row, later: Row, is_emptied: bool) -> Result<Row, Refused> {
        let wish = if is_emptied { Side::End } else { Side::Start };
        let joined = self.dialect.join(self.tree, earlier.last, later.first, wish)?;
        let now = |element: NodeId| {
            if self.tree.parent(element).is_some() { element } else { joined.element }
        };
        let styled = if joined.styled == Side::Start { &earlier } else { &later };
        let row = Row {
            first: now(earlier.first),
            last: now(later.last),
            was: styled.was,
            ..Row::new(now(styled.styled), styled.source, false)
        };
        earlier.splits.extend(later.splits);
        Ok(Row { splits: earlier.splits, ..row })
    }

    fn split(&mut self, mut row: Row, rows: &mut Vec<Row>) {
        for marker in std::mem::take(&mut row.splits) {
            let home = self.tree.ancestors(marker).find(|&holder| holder == row.first);
            let Some(half) = self.dialect.split(self.tree, marker) else { continue };
            let first = if home.is_some() { half } else { row.first };
            rows.push(Row { first, ..Row::new(half, row.source, row.is_tail) });
            (row.was, row.is_tail) = (None, true);
        }
        rows.push(row);
    }

    /// Keeps what belongs to the block's first and last lines first and last.
    fn settle(&mut self, block: &[Paragraph], rows: &[Row]) {
        if let Some(first) = rows.first().filter(|row| row.was.is_none()) {
            for offset in steering_anchors(&block[0]) {
                self.dialect.move_anchor(self.tree, self.tree.node_at(offset), first.first);
            }
        }
        for (index, row) in rows.iter().enumerate() {
            let (position, own) = (Position::of(index, rows.len()), block[row.source].style());
            if row.was != Some(position) {
                let style = self.positions.style_for(own, position, block);
                if style.name() != own.name() {
                    self.dialect.restyle(self.tree, row.styled, style, row.is_tail);
                }
            }
        }
        let elements: Vec<_> = rows.iter().map(|row| row.styled).collect();
        self.dialect.finish_block(self.tree, &elements);
    }
}

/// The marks and comments that work only in a block's first paragraph.
fn steering_anchors(paragraph: &Paragraph) -> impl Iterator<Item = usize> {
    let trace = paragraph.trace();
    let marks = paragraph
        .hidden_fields()
        .iter()
        .zip(&trace.hidden_fields)
        .filter(|(value, _)| is_extension_mark(value));
    let comments = paragraph
        .comments()
        .iter()
        .zip(&trace.comments)
        .filter(|(text, _)| directives(text).next().is_some());
    // Each goes to the very start, so the last goes first.
    marks.chain(comments).map(|(_, &offset)| offset).rev()
}
