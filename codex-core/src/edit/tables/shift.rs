//! What inserting or deleting rows and columns does to the references of a document.

use std::ops::Range;

use super::address::overlap;
use super::references::{Reference, Syntax, rewrite};
use crate::edit::Editor;
use crate::xml::NodeId;
use crate::{Error, ErrorKind, Result, error::excerpt};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    Rows,
    Columns,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Insert,
    /// The new rows are copies of the one before them, so a range that ends there takes them in.
    Repeat,
    Delete,
}

#[derive(Debug, Clone)]
pub(super) struct Shift {
    pub axis: Axis,
    pub change: Change,
    /// The lines that come or go.
    pub lines: Range<usize>,
}

/// An attribute as the part spells it, and its new value.
pub(super) type Adjustment = (NodeId, String, String);

impl Shift {
    /// What becomes of a stretch of lines. It is empty if all of them go.
    pub fn apply(&self, old: &Range<usize>) -> Range<usize> {
        let (at, count) = (self.lines.start, self.lines.len());
        match self.change {
            Change::Delete => {
                old.start - overlap(&(0..old.start), &self.lines)
                    ..old.end - overlap(&(0..old.end), &self.lines)
            }
            _ => {
                old.start.saturating_add(if old.start >= at { count } else { 0 })
                    ..old.end.saturating_add(if old.end > at { count } else { 0 })
            }
        }
    }

    /// Returns whether anything is left of what it refers to.
    fn adjust(&self, reference: &mut Reference, takes_copies: bool) -> bool {
        /// A range that reaches the end of Calc's grid goes on doing so.
        const LAST: [usize; 2] = [1 << 20, 1 << 14];
        let (axis, area) = (self.axis as usize, reference.area());
        let old = if self.axis == Axis::Rows { area.rows } else { area.columns };
        let mut new = self.apply(&old);
        if self.change == Change::Repeat
            && takes_copies
            && reference.end.is_some()
            && old.end == self.lines.start
        {
            new.end += self.lines.len();
        }
        let last = if old.end == LAST[axis] { old.end - 1 } else { new.end.max(new.start + 1) - 1 };
        let ends = std::iter::once((&mut reference.start, new.start))
            .chain(reference.end.as_mut().map(|end| (end, last)));
        ends.for_each(|(corner, index)| {
            corner.lines[axis].iter_mut().for_each(|line| line.index = index)
        });
        !new.is_empty()
    }
}

impl Editor {
    fn syntax_of(&self, attribute: &str) -> Option<Syntax> {
        match attribute.rsplit(':').next()? {
            "formula" | "expression" | "condition" => Some(self.formula_syntax()),
            "value" if attribute.starts_with("calcext") => Some(Syntax::Calc),
            "print-ranges" | "notify-on-update-of-ranges" | "linked-cell" | "source-cell-range" => {
                Some(Syntax::Addresses)
            }
            local => (local.ends_with("-address") || local.ends_with("-addresses"))
                .then_some(Syntax::Addresses),
        }
    }

    /// The name of the table that a reference in `node` means if it names none.
    fn home_of(&self, node: NodeId) -> Option<String> {
        let tree = &self.content;
        let base =
            tree.spelled_attributes(node).find(|(name, _)| name.ends_with(":base-cell-address"));
        let table = || {
            tree.string(
                std::iter::once(node)
                    .chain(tree.ancestors(node))
                    .find(|&node| tree.is(node, "table:table"))?,
                "table:name",
            )
        };
        base.and_then(|(_, address)| Reference::parse(&address)?.start.sheet()).or_else(table)
    }

    /// The changes that keep each reference on its cells. `own` are the elements of the lines that
    /// are deleted or repeated.
    pub(super) fn adjustments(
        &self,
        table: NodeId,
        shift: &Shift,
        is_own: impl Fn(NodeId) -> bool,
    ) -> Result<Vec<Adjustment>> {
        let (tree, mut adjustments) = (&self.content, Vec::new());
        let name = tree.string(table, "table:name");
        for node in tree.walk(tree.root(), |node| !tree.is(node, "table:tracked-changes")) {
            for (attribute, old) in tree.spelled_attributes(node) {
                let Some(syntax) = self.syntax_of(attribute) else { continue };
                let is_own = is_own(node);
                if is_own && shift.change == Change::Delete {
                    continue;
                }
                let (home, mut problem) = (self.home_of(node), None);
                let new = rewrite(&old, syntax, |reference| match reference {
                    None if syntax == Syntax::Writer && home == name => {
                        problem = Some("has a reference that cannot be adjusted")
                    }
                    Some(reference) if reference.is_deep() => {
                        let mut moved = reference.clone();
                        if !shift.adjust(&mut moved, true) || moved != *reference {
                            problem = Some("reaches through several sheets");
                        }
                    }
                    Some(reference) if reference.start.sheet().or(home.clone()) == name => {
                        let is_left = shift.adjust(reference, !is_own);
                        if !is_left && syntax != Syntax::Addresses {
                            problem = Some("would lose the cells that it refers to");
                        }
                    }
                    _ => {}
                });
                if attribute.ends_with(":notify-on-update-of-ranges") && new != old {
                    problem =
                        Some("is the data of a chart, which keeps its own copy of that address");
                }
                if let Some(problem) = problem {
                    return Err(Error::new(
                        ErrorKind::Refused,
                        format_args!("{:?} {problem}", excerpt(&old)),
                        "change or remove that first",
                    ));
                }
                adjustments.extend((new != old).then(|| (node, attribute.to_owned(), new)));
            }
        }
        Ok(adjustments)
    }
}
