//! Inserting and deleting rows and columns.

use std::ops::Range;

use foldhash::HashSet;

use super::address::{Area, overlap};
use super::grid::{self, COLUMNS_REPEATED, ROWS_REPEATED, Run};
use super::shift::{Axis, Change, Shift};
use super::{references::rewrite, repeated, results::FORMULA};
use crate::edit::{Editor, Kind, TableId};
use crate::format::rewriting::prune;
use crate::xml::{NodeId, Spot, element};
use crate::{Error, ErrorKind, Result};

impl Axis {
    fn of(self, area: &Area) -> Range<usize> {
        if self == Self::Rows { area.rows.clone() } else { area.columns.clone() }
    }
}

/// # Rows and columns
///
/// Formulas, named ranges and merged cells follow their cells. Where one cannot, as when the only
/// cell that a formula refers to is deleted, the edit is [refused](ErrorKind::Refused).
impl Editor {
    /// Inserts `count` empty rows before the row `index`, in the styles of the row above.
    ///
    /// # Errors
    /// If the handle is not valid, a table in text has fewer rows than `index`, or the edit is refused.
    #[doc(alias = "insertRow")]
    pub fn insert_rows(&mut self, table: TableId, index: usize, count: usize) -> Result<()> {
        let this = self.of_mut(table);
        this.shift(
            this.node(table)?,
            &Shift {
                axis: Axis::Rows,
                change: Change::Insert,
                lines: index..index.saturating_add(count),
            },
        )
    }

    /// Puts `count` copies of a row after it, as for the items of an invoice. Their formulas are
    /// moved down, and each range that ends in the row takes the copies in.
    ///
    /// # Errors
    /// As [`insert_rows`](Self::insert_rows), and if a cell of the row is merged with another row's.
    #[doc(alias = "replicateRow")]
    pub fn repeat_row(&mut self, table: TableId, row: usize, count: usize) -> Result<()> {
        let this = self.of_mut(table);
        let next = row.saturating_add(1);
        this.shift(
            this.node(table)?,
            &Shift {
                axis: Axis::Rows,
                change: Change::Repeat,
                lines: next..next.saturating_add(count),
            },
        )
    }

    /// Deletes rows.
    ///
    /// # Errors
    /// If the handle is not valid, a table in text lacks the rows or would have none left, or the
    /// edit is refused.
    #[doc(alias = "deleteRow")]
    pub fn delete_rows(&mut self, table: TableId, rows: Range<usize>) -> Result<()> {
        let this = self.of_mut(table);
        this.shift(
            this.node(table)?,
            &Shift { axis: Axis::Rows, change: Change::Delete, lines: rows },
        )
    }

    /// Inserts `count` empty columns before the column `index`, in the styles of the one to the left.
    ///
    /// # Errors
    /// As [`insert_rows`](Self::insert_rows).
    #[doc(alias = "insertColumn")]
    pub fn insert_columns(&mut self, table: TableId, index: usize, count: usize) -> Result<()> {
        let this = self.of_mut(table);
        this.shift(
            this.node(table)?,
            &Shift {
                axis: Axis::Columns,
                change: Change::Insert,
                lines: index..index.saturating_add(count),
            },
        )
    }

    /// Deletes columns.
    ///
    /// # Errors
    /// As [`delete_rows`](Self::delete_rows).
    #[doc(alias = "deleteColumn")]
    pub fn delete_columns(&mut self, table: TableId, columns: Range<usize>) -> Result<()> {
        let this = self.of_mut(table);
        this.shift(
            this.node(table)?,
            &Shift { axis: Axis::Columns, change: Change::Delete, lines: columns },
        )
    }

    fn shift(&mut self, table: NodeId, shift: &Shift) -> Result<()> {
        if shift.lines.is_empty() {
            return Ok(());
        }
        self.reshape(table, |this| this.shift_grid(table, shift))
    }

    fn shift_grid(&mut self, table: NodeId, shift: &Shift) -> Result<()> {
        let merged = self.merged_areas(table);
        self.check_size(table, shift)?;
        self.check_spans(table, shift, &merged)?;
        let own = self.elements_within(table, shift);
        let is_own = |node| {
            own.contains(&node) || self.content.ancestors(node).any(|node| own.contains(&node))
        };
        let adjustments = self.adjustments(table, shift, is_own)?;

        self.outdate_sheet(table);
        adjustments.iter().for_each(|(node, name, value)| {
            self.content.set_spelled_attribute(*node, name, Some(value))
        });
        match (shift.axis, shift.change) {
            (Axis::Rows, Change::Delete) => self.delete_stored_rows(table, &shift.lines)?,
            (Axis::Rows, _) => self.insert_stored_rows(table, shift),
            (Axis::Columns, _) => self.shift_columns(table, shift)?,
        }
        self.forget();
        for old in merged {
            let lines = shift.apply(&shift.axis.of(&old));
            if !lines.is_empty() && lines.len() != shift.axis.of(&old).len() {
                self.span(
                    table,
                    &if shift.axis == Axis::Rows {
                        Area { rows: lines, ..old }
                    } else {
                        Area { columns: lines, ..old }
                    },
                )?;
            }
        }
        Ok(())
    }

    fn check_size(&self, table: NodeId, shift: &Shift) -> Result<()> {
        let (rows, columns) = self.size_of(table);
        let (size, across) =
            if shift.axis == Axis::Rows { (rows, columns) } else { (columns, rows) };
        let fits = match (self.kind, shift.change) {
            (Kind::Spreadsheet, Change::Repeat) => {
                shift.lines.start <= size && shift.lines.end <= 1 << 20
            }
            (Kind::Spreadsheet, _) => {
                shift.lines.end <= if shift.axis == Axis::Rows { 1 << 20 } else { 1 << 14 }
            }
            (_, Change::Delete) => shift.lines.end <= size && shift.lines.len() < size,
            _ => {
                shift.lines.start <= size
                    && size > 0
                    && shift.lines.len().saturating_mul(across) <= super::MOST_CELLS_IN_TEXT
            }
        };
        let message =
            format!("{:?} does not suit a table of {rows} rows and {columns} columns", shift.lines);
        fits.then_some(()).ok_or_else(|| {
            Error::invalid(
                message,
                "count from 0, leave a table in text one cell or more, and stay within a million",
            )
        })
    }

    fn check_spans(&mut self, table: NodeId, shift: &Shift, merged: &[Area]) -> Result<()> {
        let refuse = |what: &str, area: &Area| {
            Err(Error::new(
                ErrorKind::Refused,
                format_args!("that would cut the {what} in {}", area.name()),
                "take in all of it, or none",
            ))
        };
        let is_cut = |area: &&Area| {
            let lines = shift.axis.of(area);
            let is_repeated =
                shift.change == Change::Repeat && lines.contains(&(shift.lines.start - 1));
            is_repeated || ![0, lines.len()].contains(&shift.apply(&lines).len())
        };
        if let Some(matrix) = self.matrices(table).find(is_cut) {
            return refuse("matrix formula", matrix);
        }
        let loses_its_text = |area: &&Area| match shift.change {
            Change::Insert => false,
            Change::Repeat => area.rows.len() > 1,
            Change::Delete => shift.lines.contains(&shift.axis.of(area).start),
        };
        merged
            .iter()
            .filter(is_cut)
            .find(loses_its_text)
            .map_or(Ok(()), |area| refuse("merged cell", area))
    }

    /// The rows or cells that are deleted or repeated.
    fn elements_within(&self, table: NodeId, shift: &Shift) -> HashSet<NodeId> {
        let lines = match shift.change {
            Change::Insert => return HashSet::default(),
            Change::Repeat => shift.lines.start - 1..shift.lines.start,
            Change::Delete => shift.lines.clone(),
        };
        let mut runs = self.with_rows(table, |rows| rows.clone());
        if shift.axis == Axis::Columns {
            runs = runs.iter().flat_map(|row| grid::cells(&self.content, row.node)).collect();
        }
        runs.into_iter()
            .filter(|run| overlap(&(run.start..run.end()), &lines) == run.count)
            .map(|run| run.node)
            .collect()
    }

    fn own_row(&mut self, table: NodeId, row: usize) -> Option<NodeId> {
        self.row_run(table, row).map(|run| self.isolate_row(table, run, row))
    }

    fn insert_stored_rows(&mut self, table: NodeId, shift: &Shift) {
        let (at, count) = (shift.lines.start, shift.lines.len());
        let (above, below) =
            (at.checked_sub(1).and_then(|row| self.own_row(table, row)), self.own_row(table, at));
        let last = self.last_row(table);
        let is_heading = |row: &NodeId| {
            self.content
                .parent(*row)
                .is_some_and(|group| self.content.is(group, "table:table-header-rows"))
        };
        let (model, spot) = match (above, below) {
            (Some(above), _) if shift.change == Change::Repeat => {
                return self.copy_row(above, count, last);
            }
            (Some(above), Some(below)) if is_heading(&above) => (below, Spot::Before(below)),
            (Some(above), _) => (above, Spot::After(above)),
            (None, Some(below)) => (below, Spot::Before(below)),
            (None, None) => return,
        };
        let rows = self.times(self.blank_row(model), ROWS_REPEATED, count);
        self.content.insert_all(&rows, spot);
        self.give_up_spare(last, ROWS_REPEATED, count);
    }

    fn copy_row(&mut self, row: NodeId, count: usize, last: Option<Run>) {
        let (mut spot, syntax) = (Spot::After(row), self.formula_syntax());
        for distance in 1..=count {
            let copy = self.content.copy(row);
            self.make_unique(copy);
            for cell in self.content.elements(copy).collect::<Vec<_>>() {
                let Some(formula) = self.content.string(cell, FORMULA) else { continue };
                let moved = rewrite(&formula, syntax, |reference| {
                    reference.into_iter().for_each(|reference| reference.move_down(distance))
                });
                self.content.set_attribute(cell, FORMULA, &moved);
                if self.kind == Kind::Spreadsheet {
                    self.drop_result(cell);
                }
            }
            spot = self.content.place_all([copy], spot);
        }
        self.give_up_spare(last, ROWS_REPEATED, count);
    }

    /// Calc pads a sheet to the end of its grid, and warns of one that is larger.
    fn give_up_spare(&mut self, last: Option<Run>, attribute: &str, count: usize) {
        let is_spare = |run: &Run| {
            run.end() >= 1 << 10
                && run.end().is_power_of_two()
                && run.count > count
                && !self.is_in_use(run.node)
        };
        if let Some(spare) = last.filter(is_spare) {
            grid::set_count(&mut self.content, spare.node, attribute, spare.count - count);
        }
    }

    fn delete_stored_rows(&mut self, table: NodeId, lines: &Range<usize>) -> Result<()> {
        for edge in [lines.start, lines.end - 1] {
            self.own_row(table, edge);
        }
        let rows = self.with_rows(table, |rows| rows.clone());
        self.delete_runs(
            &rows,
            lines,
            element("table:table-row").child(element("table:table-cell")),
        )
    }

    /// `blank` takes the place of the last, since the schema wants one.
    fn delete_runs(
        &mut self,
        runs: &[Run],
        lines: &Range<usize>,
        blank: crate::xml::Markup,
    ) -> Result<()> {
        let doomed: Vec<_> = runs.iter().filter(|run| lines.contains(&run.start)).collect();
        if let Some(first) = doomed.first().filter(|_| doomed.len() == runs.len()) {
            self.content.insert(&blank, Spot::Before(first.node));
        }
        self.index = Default::default();
        for run in doomed {
            let group = self.content.parent(run.node);
            self.discard(run.node)?;
            let is_empty_group = |tree: &crate::xml::Tree, node| {
                tree.name(node).starts_with("table:table-") && tree.elements(node).next().is_none()
            };
            group.into_iter().for_each(|group| prune(&mut self.content, group, is_empty_group));
        }
        Ok(())
    }

    fn shift_columns(&mut self, table: NodeId, shift: &Shift) -> Result<()> {
        let rows: Vec<_> =
            self.with_rows(table, |rows| rows.iter().map(|row| Some(row.node)).collect());
        let (at, count) = (shift.lines.start, shift.lines.len());
        // `None` stands for the descriptions of the columns.
        for row in rows.into_iter().chain([None]) {
            let runs = |editor: &Self| -> Vec<Run> {
                row.map_or_else(
                    || grid::columns(&editor.content, table).collect(),
                    |row| grid::cells(&editor.content, row).collect(),
                )
            };
            for edge in [
                at,
                if shift.change == Change::Delete {
                    shift.lines.end - 1
                } else {
                    at.saturating_sub(1)
                },
            ] {
                runs(self)
                    .into_iter()
                    .filter(|run| (run.start..run.end()).contains(&edge))
                    .for_each(|run| drop(self.split(run, edge, COLUMNS_REPEATED)));
            }
            let runs = runs(self);
            if shift.change == Change::Delete {
                self.delete_runs(
                    &runs,
                    &shift.lines,
                    element(if row.is_some() { "table:table-cell" } else { "table:table-column" }),
                )?;
                continue;
            }
            let Some(model) =
                runs.iter().find(|run| run.start == at.saturating_sub(1)).map(|run| run.node)
            else {
                continue;
            };
            let new = match row {
                Some(_) => self.times(self.blank_cell(model), COLUMNS_REPEATED, count),
                None => {
                    let styles = ["table:style-name", "table:default-cell-style-name"];
                    let column =
                        styles.iter().fold(element("table:table-column"), |column, name| {
                            column.with_some(name, self.content.string(model, name))
                        });
                    vec![repeated(column, COLUMNS_REPEATED, count)]
                }
            };
            self.content
                .insert_all(&new, if at == 0 { Spot::Before(model) } else { Spot::After(model) });
            self.give_up_spare(runs.last().copied(), COLUMNS_REPEATED, count);
        }
        Ok(())
    }
}
