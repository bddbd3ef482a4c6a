//! Makes one block of a tree read as new code.

use foldhash::HashSet;

use super::positions::{Position, Positions};
use super::{lines::align, splice::Splices};
use crate::extract::{Cleaner, Line, directives, is_extension_mark};
use crate::format::rewriting::{Dialect, Side};
use crate::paragraph::is_blank;
use crate::xml::{NodeId, Tree};
use crate::{Paragraph, Span};

/// A line of the block, from 0, and why it cannot be changed.
pub(super) type Refusal = (usize, &'static str);

/// All that is to happen to one paragraph.
struct Work<'p> {
    paragraph: &'p Paragraph,
    splices: Splices<'p>,
    /// Its first line in the block.
    line: usize,
    is_removed: bool,
    before: Vec<&'p str>,
    after: Vec<&'p str>,
}

pub(super) struct BlockEditor<'e> {
    pub dialect: &'e dyn Dialect,
    pub cleaner: &'e Cleaner,
    pub positions: &'e Positions,
    /// The document sets most of its blocks as one paragraph with line breaks.
    pub prefers_breaks: bool,
}

impl BlockEditor<'_> {
    pub fn apply(&self, tree: &mut Tree, block: &[Paragraph], code: &str) -> Result<(), Refusal> {
        let works = self.plan(block, code)?;
        let mut order = self.add(tree, &works);
        for work in works.iter().filter(|work| !work.splices.is_empty()) {
            let rewrites = work.splices.rewrites(tree);
            self.dialect.rewrite(tree, &rewrites, !work.splices.prefix.is_empty());
        }
        if let (Some(work), Some(&(first, _, None))) = (works.first(), order.first()) {
            steering_anchors(work.paragraph)
                .for_each(|offset| self.dialect.move_anchor(tree, tree.node_at(offset), first));
        }
        self.remove(tree, &works)?;
        let count = order.len();
        for (index, (element, paragraph, was)) in order.iter_mut().enumerate() {
            let position = Position::of(index, count);
            if *was != Some(position) {
                let style = self.positions.style_for(paragraph.style(), position, block);
                if style.name() != paragraph.style().name() {
                    self.dialect.restyle(tree, *element, style);
                }
            }
        }
        order
            .first()
            .into_iter()
            .for_each(|(element, ..)| self.dialect.finish_block(tree, *element));
        Ok(())
    }

    fn plan<'p>(&'p self, block: &'p [Paragraph], code: &'p str) -> Result<Vec<Work<'p>>, Refusal> {
        let lines: Vec<Vec<Line>> =
            block.iter().map(|paragraph| self.cleaner.lines(paragraph)).collect();
        let old: Vec<&str> = lines.iter().flatten().map(|line| line.text.as_str()).collect();
        let new: Vec<&str> = code.split_terminator('\n').collect();
        let successors = align(&old, &new);
        check_moves(lines.iter().flatten(), &successors, &new)?;
        let mut kept = successors.iter().flatten().copied().chain([new.len()]).peekable();
        let mut leading = &new[..kept.peek().copied().unwrap_or_default()];
        let (mut works, mut first_line) = (Vec::new(), 0);
        for (paragraph, lines) in block.iter().zip(&lines) {
            let successors = &successors[first_line..first_line + lines.len()];
            let last_kept = successors.iter().rposition(Option::is_some);
            let splices = Splices::new(paragraph, self.cleaner);
            let mut work = Work {
                paragraph,
                splices,
                line: first_line,
                is_removed: last_kept.is_none(),
                before: Vec::new(),
                after: Vec::new(),
            };
            let uses_breaks = lines.len() > 1 || (block.len() == 1 && self.prefers_breaks);
            for (index, (line, successor)) in lines.iter().zip(successors).enumerate() {
                let refuse = |why| (first_line + index, why);
                let Some(successor) = *successor else {
                    work.splices
                        .delete_line(line, last_kept.is_some_and(|last| index < last))
                        .map_err(refuse)?;
                    continue;
                };
                match std::mem::take(&mut leading) {
                    leading if uses_breaks => {
                        work.splices.prefix.extend(leading.iter().flat_map(|text| [*text, "\n"]))
                    }
                    leading => work.before.extend(leading),
                }
                if line.text != new[successor] {
                    work.splices.change_line(line, new[successor]).map_err(refuse)?;
                }
                kept.next();
                match &new[successor + 1..kept.peek().copied().unwrap_or(new.len())] {
                    added if uses_breaks => added
                        .iter()
                        .try_for_each(|text| work.splices.add_line_after(line, text))
                        .map_err(refuse)?,
                    added => work.after.extend(added),
                }
            }
            first_line += lines.len();
            works.push(work);
        }
        Ok(works)
    }

    /// Adds the new text and paragraphs. Returns the block's paragraphs as they will be: each
    /// element with the paragraph whose style it has, and its former position unless it is new.
    fn add<'p>(
        &self,
        tree: &mut Tree,
        works: &[Work<'p>],
    ) -> Vec<(NodeId, &'p Paragraph, Option<Position>)> {
        let mut order = Vec::new();
        let mut like = works.iter().find_map(|work| font_carrier(tree, work)).flatten();
        for (index, work) in works.iter().enumerate().filter(|(_, work)| !work.is_removed) {
            like = font_carrier(tree, work).unwrap_or(like);
            let (trace, elements) = (work.paragraph.trace(), elements_of(tree, work.paragraph));
            let first_text = trace
                .pieces
                .iter()
                .find(|piece| !piece.text.is_empty())
                .map(|piece| tree.node_at(piece.offset));
            let (Some(&first), Some(&last), Some(styled)) = (
                elements.first(),
                elements.last(),
                self.dialect.styled_element(tree, &elements, first_text),
            ) else {
                continue;
            };
            self.dialect.add_text(
                tree,
                first,
                Side::Start,
                &work.splices.prefix,
                like.filter(|_| !work.splices.prefix.is_empty()),
            );
            self.dialect.add_text(
                tree,
                last,
                Side::End,
                &work.splices.suffix,
                like.filter(|_| !work.splices.suffix.is_empty()),
            );
            let mut add_all = |texts: &mut dyn Iterator<Item = &&str>, mut neighbour, side| {
                let (mut added, mut template) = (Vec::new(), styled);
                for text in texts {
                    neighbour = self.dialect.add_paragraph(tree, template, neighbour, side);
                    self.dialect.add_text(
                        tree,
                        neighbour,
                        Side::End,
                        text,
                        like.filter(|_| !text.is_empty()),
                    );
                    added.push((neighbour, work.paragraph, None));
                    template = neighbour;
                }
                added
            };
            order.extend(
                add_all(&mut work.before.iter().rev(), first, Side::Start).into_iter().rev(),
            );
            order.push((styled, work.paragraph, Some(Position::of(index, works.len()))));
            order.extend(add_all(&mut work.after.iter(), last, Side::End));
        }
        order
    }

    /// Removes the paragraphs that have lost all their lines. What they anchor goes to a neighbour.
    fn remove(&self, tree: &mut Tree, works: &[Work]) -> Result<(), Refusal> {
        let mut previous = None;
        let mut end = 0;
        for group in works.chunk_by(|one, next| one.is_removed && next.is_removed) {
            end += group.len();
            if !group[0].is_removed {
                previous = elements_of(tree, group[0].paragraph).pop();
                continue;
            }
            let next =
                works.get(end).and_then(|next| elements_of(tree, next.paragraph).first().copied());
            // A tracked deletion that joins a paragraph to this one must go on to join the next.
            let is_joined = group.iter().any(|work| work.paragraph.trace().elements.len() > 1);
            let (heir, side, ordered): (_, _, Vec<_>) = match (previous, next) {
                (Some(previous), next) if !is_joined || next.is_none() => {
                    (previous, Side::End, group.iter().collect())
                }
                (_, Some(next)) => (next, Side::Start, group.iter().rev().collect()),
                _ => continue,
            };
            for work in ordered {
                if let Some(element) = elements_of(tree, work.paragraph).pop() {
                    self.dialect
                        .remove_paragraph(tree, element, heir, side)
                        .map_err(|why| (work.line, why))?;
                }
            }
        }
        Ok(())
    }
}

fn elements_of(tree: &Tree, paragraph: &Paragraph) -> Vec<NodeId> {
    paragraph.trace().elements.iter().map(|&offset| tree.node_at(offset)).collect()
}

/// If the paragraph has code: the node to copy formatting from, where its style lacks its font.
fn font_carrier(tree: &Tree, work: &Work) -> Option<Option<NodeId>> {
    let paragraph = work.paragraph;
    let is_code = |span: &&Span| {
        !is_blank(&paragraph.text()[span.range()]) && work.splices.can_host(span.range().start)
    };
    let span = paragraph.spans().iter().find(is_code)?;
    let piece =
        paragraph.trace().pieces.iter().find(|piece| piece.text.contains(&span.range().start))?;
    let is_fixed = |font: Option<&crate::Font>| font.is_some_and(|font| font.is_fixed_pitch());
    Some(
        (is_fixed(span.font()) && !is_fixed(paragraph.style().font()))
            .then(|| tree.node_at(piece.offset)),
    )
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
    marks.chain(comments).map(|(_, &offset)| offset)
}

/// Refuses to move a line that has a callout, which would stay behind or be lost.
fn check_moves<'l>(
    old: impl Iterator<Item = &'l Line>,
    successors: &[Option<usize>],
    new: &[&str],
) -> Result<(), Refusal> {
    let old: Vec<_> = old.zip(successors).collect();
    let unchanged: HashSet<usize> = old
        .iter()
        .filter_map(|(line, successor)| successor.filter(|&index| new[index] == line.text))
        .collect();
    let arrived: HashSet<&str> = new
        .iter()
        .enumerate()
        .filter(|(index, _)| !unchanged.contains(index))
        .map(|(_, text)| text.trim())
        .collect();
    let has_left = |(line, successor): &(&Line, &Option<usize>)| {
        let text = line.text.trim();
        line.is_trimmed
            && text.contains(char::is_alphanumeric)
            && arrived.contains(text)
            && successor.is_none_or(|index| new[index].trim() != text)
    };
    old.iter().position(has_left).map_or(Ok(()), |line| {
        Err((line, "it has moved, and what <strip> or <omit> takes out of it would not follow"))
    })
}
