//! Drops the stored result of each formula whose input has changed, so that Calc works it out again.

use foldhash::HashMap;

use super::address::Area;
use super::grid;
use super::references::{Syntax, has_hidden_inputs, rewrite};
use crate::edit::{Editor, Kind, Value, index::is_paragraph};
use crate::xml::NodeId;
use crate::{Error, ErrorKind, Result};

pub(super) const FORMULA: &str = "table:formula";

/// Some cells, and the index of the formula that reads them.
type Input = (Area, usize);

/// What the formulas of a spreadsheet read. It is gathered at the first change.
#[derive(Default)]
pub(in crate::edit) struct Results(Option<Readers>);

#[derive(Default)]
struct Readers {
    /// Each formula's cell, its sheet, and the cells that it fills. One that is outdated is taken out.
    formulas: Vec<Option<(NodeId, NodeId, Area)>>,
    /// By their sheet and their row, which is `None` if they span rows.
    inputs: HashMap<(NodeId, Option<usize>), Vec<Input>>,
    /// Those that may read anything.
    opaque: Vec<usize>,
    matrices: Vec<(NodeId, Area)>,
}

impl Readers {
    fn take_readers_of(&mut self, sheet: NodeId, changed: &Area) -> Vec<(NodeId, NodeId, Area)> {
        let keys: Vec<_> = match changed.rows.len() {
            1 => vec![(sheet, None), (sheet, Some(changed.rows.start))],
            _ => self.inputs.keys().copied().filter(|key| key.0 == sheet).collect(),
        };
        let mut readers = std::mem::take(&mut self.opaque);
        for key in keys {
            let Some(inputs) = self.inputs.get_mut(&key) else { continue };
            readers.extend(
                inputs.extract_if(.., |(area, _)| area.overlaps(changed)).map(|(_, reader)| reader),
            );
        }
        readers.into_iter().filter_map(|reader| self.formulas[reader].take()).collect()
    }
}

impl Editor {
    /// Each element of a cell that has this attribute, with the cells that it stands for.
    pub(super) fn cells_with(&self, table: NodeId, attributes: &[&str]) -> Vec<(NodeId, Area)> {
        let (tree, rows) = (&self.content, self.with_rows(table, |rows| rows.clone()));
        let of_row = |row: grid::Run| {
            let cells = grid::cells(tree, row.node).filter(|cell| {
                attributes.iter().any(|name| tree.attribute(cell.node, name).is_some())
            });
            cells.map(move |cell| {
                (cell.node, Area { rows: row.start..row.end(), columns: cell.start..cell.end() })
            })
        };
        rows.into_iter().flat_map(of_row).collect()
    }

    /// The cells that a merged cell or a matrix formula spans, by its two attributes.
    pub(super) fn spanned(&self, cell: NodeId, own: &Area, attributes: [&str; 2]) -> Area {
        let [rows, columns] = attributes.map(|name| {
            self.content
                .attribute(cell, name)
                .and_then(|count| count.trim().parse::<usize>().ok())
                .unwrap_or(1)
        });
        let grown = |own: &std::ops::Range<usize>, count| {
            own.start..own.end.max(own.start.saturating_add(count))
        };
        Area { rows: grown(&own.rows, rows), columns: grown(&own.columns, columns) }
    }

    fn gather_readers(&self) -> Readers {
        let (tree, mut readers) = (&self.content, Readers::default());
        for sheet in tree.children(self.body).filter(|&node| tree.is(node, "table:table")) {
            for (cell, own) in self.cells_with(sheet, &[FORMULA]) {
                let (formula, reader) =
                    (tree.string(cell, FORMULA).unwrap_or_default(), readers.formulas.len());
                let mut is_opaque = has_hidden_inputs(&formula);
                rewrite(&formula, Syntax::Calc, |reference| {
                    let Some(reference) = reference.filter(|reference| !reference.is_deep()) else {
                        return is_opaque = true;
                    };
                    let (source, area) = (
                        reference
                            .start
                            .sheet()
                            .map_or(Some(sheet), |name| self.find_named(&["table:table"], &name)),
                        reference.area(),
                    );
                    let row = (area.rows.len() == 1).then_some(area.rows.start);
                    match source {
                        Some(source) => {
                            readers.inputs.entry((source, row)).or_default().push((area, reader))
                        }
                        None => is_opaque = true,
                    }
                });
                let filled = self.spanned(
                    cell,
                    &own,
                    ["table:number-matrix-rows-spanned", "table:number-matrix-columns-spanned"],
                );
                readers.matrices.extend((filled != own).then(|| (sheet, filled.clone())));
                readers.opaque.extend(is_opaque.then_some(reader));
                readers.formulas.push(Some((cell, sheet, filled)));
            }
        }
        readers
    }

    fn readers(&mut self) -> &mut Readers {
        let readers = self.results.0.take().unwrap_or_else(|| {
            if self.kind == Kind::Spreadsheet { self.gather_readers() } else { Readers::default() }
        });
        self.results.0.insert(readers)
    }

    pub(super) fn matrices(&mut self, sheet: NodeId) -> impl Iterator<Item = &Area> {
        self.readers()
            .matrices
            .iter()
            .filter(move |(other, _)| *other == sheet)
            .map(|(_, area)| area)
    }

    pub(super) fn check_outside_matrices(&mut self, sheet: NodeId, area: &Area) -> Result<()> {
        match self.matrices(sheet).find(|matrix| matrix.overlaps(area)) {
            Some(matrix) => Err(Error::new(
                ErrorKind::Refused,
                format_args!("the matrix formula in {} fills that cell", matrix.name()),
                "change its input, or delete its rows",
            )),
            None => Ok(()),
        }
    }

    /// Call before `area` changes.
    pub(super) fn outdate(&mut self, sheet: NodeId, area: Area) {
        let mut changed = vec![(sheet, area)];
        while let Some((sheet, area)) = changed.pop() {
            for (cell, sheet, filled) in self.readers().take_readers_of(sheet, &area) {
                if self.content.attribute(cell, FORMULA).is_none() {
                    continue;
                }
                let is_matrix = self.matrices(sheet).any(|matrix| *matrix == filled);
                let rows: Vec<_> =
                    if is_matrix { self.with_rows(sheet, |rows| rows.clone()) } else { Vec::new() };
                let rows = rows.iter().filter(|row| filled.rows.contains(&row.start));
                let others = rows
                    .flat_map(|row| grid::cells(&self.content, row.node))
                    .filter(|other| filled.columns.contains(&other.start));
                for cell in others.map(|other| other.node).chain([cell]).collect::<Vec<_>>() {
                    self.drop_result(cell);
                }
                changed.push((sheet, filled));
            }
        }
    }

    pub(in crate::edit) fn outdate_sheet(&mut self, sheet: NodeId) {
        self.outdate(sheet, Area { rows: 0..usize::MAX, columns: 0..usize::MAX });
    }

    pub(super) fn drop_result(&mut self, cell: NodeId) {
        Value::clear(&mut self.content, cell);
        for paragraph in self
            .content
            .children(cell)
            .filter(|&node| is_paragraph(&self.content, node))
            .collect::<Vec<_>>()
        {
            self.note_removed(paragraph);
            self.content.detach(paragraph);
        }
    }
}
