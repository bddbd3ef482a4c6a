//! The names that Writer gives to cells. It counts the boxes of a row, so after A2:C2 is merged, the
//! cell in column D is its B2.

use super::address::Area;
use super::references::{Reference, Syntax, rewrite};
use super::results::FORMULA;
use crate::edit::{Editor, Kind};
use crate::xml::NodeId;
use crate::{Error, ErrorKind, Result, error::excerpt};

/// The merged cells of one table.
pub(super) struct Boxes(Vec<Area>);

impl Boxes {
    /// Those that a row has, from the left.
    fn in_row(&self, row: usize) -> Vec<&Area> {
        let mut areas: Vec<_> = self.0.iter().filter(|area| area.rows.contains(&row)).collect();
        areas.sort_by_key(|area| area.columns.start);
        areas
    }

    /// A range ends with the last column of its last box.
    fn to_grid(&self, reference: &mut Reference) {
        for (is_end, row, column) in reference.corners() {
            for area in self.in_row(row) {
                if area.columns.start < *column || (is_end && area.columns.start == *column) {
                    *column += area.columns.len() - 1;
                }
            }
        }
    }

    /// Says whether Writer's name means exactly those cells.
    pub fn to_boxes(&self, reference: &mut Reference) -> bool {
        let mut is_exact = true;
        for (is_end, row, column) in reference.corners() {
            let areas = self.in_row(row);
            let edge = |area: &Area| {
                if is_end {
                    (area.rows.end - 1, area.columns.end - 1)
                } else {
                    (area.rows.start, area.columns.start)
                }
            };
            is_exact &= areas
                .iter()
                .all(|area| !area.columns.contains(column) || edge(area) == (row, *column));
            *column -= areas
                .iter()
                .map(|area| (*column).min(area.columns.end - 1).saturating_sub(area.columns.start))
                .sum::<usize>();
        }
        is_exact
    }
}

impl Editor {
    pub(super) fn boxes(&self, table: NodeId) -> Boxes {
        Boxes(self.merged_areas(table))
    }

    /// The table that a reference in `home` means.
    pub(super) fn table_of(&self, reference: &Reference, home: NodeId) -> Option<NodeId> {
        reference.start.sheet().map_or(Some(home), |name| self.find_named(&["table:table"], &name))
    }

    pub(super) fn in_terms_of_the_grid(&self, formula: &str, home: NodeId) -> String {
        rewrite(formula, Syntax::Writer, |reference| {
            let Some(reference) = reference else { return };
            self.table_of(reference, home)
                .into_iter()
                .for_each(|table| self.boxes(table).to_grid(reference));
        })
    }

    /// Each formula that reads `table`, with those references as `change` leaves them.
    fn readers_of(
        &self,
        table: NodeId,
        mut change: impl FnMut(&mut Reference, &str),
    ) -> Vec<(NodeId, String)> {
        let tree = &self.content;
        let changed = |cell: NodeId| {
            let (old, home) = (
                tree.attribute(cell, FORMULA)?,
                tree.ancestors(cell).find(|&node| tree.is(node, "table:table"))?,
            );
            let new = rewrite(&old, Syntax::Writer, |reference| {
                reference
                    .filter(|reference| self.table_of(reference, home) == Some(table))
                    .into_iter()
                    .for_each(|reference| change(reference, &old));
            });
            (new != old).then_some((cell, new))
        };
        tree.walk(self.body, |node| !tree.is(node, "text:p")).filter_map(changed).collect()
    }

    fn respell(&mut self, table: NodeId, change: fn(&Boxes, &mut Reference)) {
        let boxes = self.boxes(table);
        let formulas = if boxes.0.is_empty() {
            Vec::new()
        } else {
            self.readers_of(table, |reference, _| change(&boxes, reference))
        };
        formulas
            .into_iter()
            .for_each(|(cell, formula)| self.content.set_attribute(cell, FORMULA, &formula));
    }

    /// Has `change` alter a table's cells, while the formulas that read it count plain columns.
    pub(super) fn reshape(
        &mut self,
        table: NodeId,
        change: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.kind == Kind::Spreadsheet {
            return change(self);
        }
        self.respell(table, Boxes::to_grid);
        let result = change(self);
        self.respell(table, |boxes, reference| _ = boxes.to_boxes(reference));
        result
    }

    /// Within [`reshape`](Self::reshape), fails if a formula could not name its cells once `area` is merged.
    pub(super) fn check_nameable(&self, table: NodeId, area: &Area) -> Result<()> {
        let (boxes, mut lost) = (Boxes(vec![area.clone()]), None);
        if self.kind != Kind::Spreadsheet {
            self.readers_of(table, |reference, formula| {
                let has_subtables = self.is_openoffice1() && area.rows.len() > 1;
                if has_subtables || !boxes.to_boxes(&mut reference.clone()) {
                    lost.get_or_insert_with(|| excerpt(formula));
                }
            });
        }
        let refusal = |formula| {
            Error::new(
                ErrorKind::Refused,
                format_args!("{formula:?} could no longer name its cells"),
                "change or remove that first",
            )
        };
        lost.map(refusal).map_or(Ok(()), Err)
    }
}
