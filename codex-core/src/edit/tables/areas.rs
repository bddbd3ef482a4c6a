//! Rectangles of cells: their values, their formats, and merging them.

use super::address::{Area, Cells};
use super::grid::{self, COLUMNS_REPEATED};
use crate::edit::styles::put_property;
use crate::edit::{self, Editor, Kind, Length, NumberFormat, TableId, Value};
use crate::format::odf::derive_automatic;
use crate::xml::{NodeId, Spot, element};
use crate::{Error, ErrorKind, Result};

pub(super) const COVERED: &str = "table:covered-table-cell";
const SPANS: [&str; 2] = ["table:number-rows-spanned", "table:number-columns-spanned"];
const STYLE: &str = "table:style-name";

/// # Ranges of cells
impl Editor {
    /// The values of some cells, row by row.
    ///
    /// # Errors
    /// As [`cell`](Self::cell), and if `cells` is no address.
    pub fn values(&self, table: TableId, cells: impl Cells) -> Result<Vec<Vec<Value>>> {
        let Area { rows, columns } = cells.area()?;
        rows.map(|row| columns.clone().map(|column| self.cell(table, row, column)).collect())
            .collect()
    }

    /// Sets rows of values, from the first of `cells` on.
    ///
    /// ```
    /// use codex_core::edit::{Editor, Kind, NewTable, Value};
    ///
    /// let mut editor = Editor::new(Kind::Spreadsheet)?;
    /// let sheet = editor.append(NewTable::new("Sales", 1, 1))?;
    /// editor.set_values(sheet, "B2", [[1, 2], [3, 4]])?;
    /// editor.set_formula(sheet, "B4", "=SUM(B2:C3)")?;
    /// editor.insert_rows(sheet, 2, 1)?;
    /// assert_eq!(editor.values(sheet, "C3:C4")?, [[Value::Empty], [Value::Float(4.0)]]);
    /// assert_eq!(editor.formula(sheet, "B5")?.unwrap(), "=SUM(B2:C4)");
    /// # Ok::<(), codex_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`set_cell`](Self::set_cell), and if `cells` is no address. No value is set then.
    pub fn set_values(
        &mut self,
        table: TableId,
        cells: impl Cells,
        rows: impl IntoIterator<Item: IntoIterator<Item: Into<Value>>>,
    ) -> Result<()> {
        let this = self.of_mut(table);
        let (table, area) = (this.node(table)?, cells.area()?);
        let mut values = Vec::new();
        for (row, line) in rows.into_iter().enumerate() {
            let place = |(column, value)| {
                (
                    area.rows.start.saturating_add(row),
                    area.columns.start.saturating_add(column),
                    value,
                )
            };
            values.extend(line.into_iter().map(Into::<Value>::into).enumerate().map(place));
        }
        values.iter().try_for_each(|(row, column, value)| {
            this.check_settable(table, *row, *column, value)
        })?;
        values
            .iter()
            .try_for_each(|(row, column, value)| this.put_value(table, *row, *column, value))
    }

    /// Has the values of some cells shown in `format`. The rest of their style stays.
    ///
    /// # Errors
    /// As [`values`](Self::values), and if the format has a character that XML cannot hold.
    pub fn set_number_format(
        &mut self,
        table: TableId,
        cells: impl Cells,
        format: &NumberFormat,
    ) -> Result<()> {
        let this = self.of_mut(table);
        let (table, area) = (this.node(table)?, cells.area()?);
        this.check_stored(table, &area).and(format.check())?;
        let data_style = format.define(&mut this.content);
        for (row, column) in area.cells() {
            let cell = this.own_cell(table, row, column)?;
            let current = this.cell_style(table, cell, column);
            this.set_data_style(cell, current.as_deref(), &data_style);
        }
        Ok(())
    }

    /// A cell's own style, or else that of its row or its column.
    fn cell_style(&self, table: NodeId, cell: NodeId, column: usize) -> Option<String> {
        let tree = &self.content;
        let column =
            || grid::columns(tree, table).find(|run| column < run.end()).map(|run| run.node);
        let default = |node: Option<NodeId>| tree.string(node?, "table:default-cell-style-name");
        tree.string(cell, STYLE)
            .or_else(|| default(tree.parent(cell)))
            .or_else(|| default(column()))
    }

    fn set_data_style(&mut self, cell: NodeId, current: Option<&str>, data_style: &str) {
        let style = derive_automatic(&mut self.content, "table-cell", current, |tree, style| {
            tree.set_attribute(style, "style:data-style-name", data_style)
        });
        self.content.set_attribute(cell, STYLE, &style);
    }

    /// Without a format, Calc shows a date with its time, and an amount without its currency.
    pub(super) fn give_format(
        &mut self,
        table: NodeId,
        cell: NodeId,
        column: usize,
        value: &Value,
    ) {
        let needs_one = matches!(value, Value::Date(_) | Value::Time(_) | Value::Currency(..))
            && self.kind == Kind::Spreadsheet;
        let Some(format) = needs_one.then(|| NumberFormat::of_value(value)).flatten() else {
            return;
        };
        let current = self.cell_style(table, cell, column);
        if current
            .iter()
            .flat_map(|name| self.lineage(edit::Family::TableCell, name))
            .all(|style| style.tree.attribute(style.node, "style:data-style-name").is_none())
        {
            let data_style = format.define(&mut self.content);
            self.set_data_style(cell, current.as_deref(), &data_style);
        }
    }

    /// Sets the width of a column. Once all columns of a table in text have one, they give it its width.
    ///
    /// # Errors
    /// As [`cell`](Self::cell), and if the width is not more than 0.
    pub fn set_column_width(&mut self, table: TableId, column: usize, width: Length) -> Result<()> {
        let this = self.of_mut(table);
        let (table, width) = (this.node(table)?, width.check_positive()?);
        if grid::columns(&this.content, table).all(|run| run.end() <= column) {
            this.own_cell(table, 0, column)?;
        }
        let Some(run) = grid::columns(&this.content, table).find(|run| column < run.end()) else {
            return Err(edit::not_found(
                "description of the column",
                &column.to_string(),
                "see `table_size`",
            ));
        };
        this.split(run, column, COLUMNS_REPEATED);
        let properties = [
            ("style:column-width", Some(width.to_string())),
            ("style:rel-column-width", None),
            ("style:use-optimal-column-width", None),
        ];
        this.restyle(run.node, edit::Family::TableColumn, &properties);
        let width_of = |run: grid::Run| {
            let style =
                this.find_style(edit::Family::TableColumn, &this.content.string(run.node, STYLE)?)?;
            let width = style
                .tree
                .elements(style.node)
                .find_map(|properties| style.tree.string(properties, "style:column-width"));
            Some(Length::parse(&width?)?.to_cm() * run.count as f64)
        };
        if let Some(total) = grid::columns(&this.content, table)
            .map(width_of)
            .sum::<Option<f64>>()
            .filter(|_| this.kind == Kind::Text)
        {
            let style = this
                .content
                .string(table, STYLE)
                .and_then(|name| this.style_definition(edit::Family::Table, &name).ok());
            // A table that is aligned to both margins ignores its width.
            let align = style
                .as_ref()
                .and_then(|style| style.property(edit::Area::Table, "table:align"))
                .filter(|align| *align != "margins")
                .unwrap_or("left");
            let properties = [
                ("style:width", Some(format!("{total:.3}cm"))),
                ("style:rel-width", None),
                ("table:align", Some(align.to_owned())),
            ];
            this.restyle(table, edit::Family::Table, &properties);
        }
        Ok(())
    }

    fn restyle(
        &mut self,
        node: NodeId,
        family: edit::Family,
        properties: &[(&str, Option<String>)],
    ) {
        let current = self.content.string(node, STYLE);
        let style = derive_automatic(
            &mut self.content,
            family.name(),
            current.as_deref(),
            |tree, style| {
                properties.iter().for_each(|(name, value)| {
                    put_property(tree, style, family.area(), name, value.as_deref())
                });
            },
        );
        self.content.set_attribute(node, STYLE, &style);
    }

    /// Makes one cell of several, which shows what the first holds.
    ///
    /// # Errors
    /// As [`values`](Self::values), and if one of them is merged already, or another than the first
    /// is not empty. In text, also if a formula refers to one of the others.
    #[doc(alias = "cellSpan")]
    pub fn merge_cells(&mut self, table: TableId, cells: impl Cells) -> Result<()> {
        let this = self.of_mut(table);
        let (table, area) = (this.node(table)?, cells.area()?);
        let refuse = |at: &Area, what: &str, hint| {
            Err(Error::new(ErrorKind::Refused, format_args!("{} {what}", at.name()), hint))
        };
        this.check_stored(table, &area)?;
        this.check_outside_matrices(table, &area)?;
        if let Some(other) = this.merged_areas(table).iter().find(|other| other.overlaps(&area)) {
            return refuse(other, "is merged already", "split it first");
        }
        for (row, column) in area.cells().skip(1) {
            if this.find_cell(table, row, column)?.is_some_and(|cell| this.is_in_use(cell)) {
                return refuse(
                    &Area::of_cell(row, column),
                    "is not empty, and would be hidden",
                    "empty it first",
                );
            }
        }
        this.reshape(table, |this| {
            this.check_nameable(table, &area).and_then(|()| this.span(table, &area))
        })
    }

    /// Splits each merged cell that `cells` touch.
    ///
    /// # Errors
    /// As [`values`](Self::values).
    #[doc(alias = "removeCellSpan")]
    pub fn split_cells(&mut self, table: TableId, cells: impl Cells) -> Result<()> {
        let this = self.of_mut(table);
        let (table, area) = (this.node(table)?, cells.area()?);
        this.reshape(table, |this| {
            this.split_merged(table, &area);
            Ok(())
        })
    }

    fn split_merged(&mut self, table: NodeId, area: &Area) {
        for merged in self.merged_areas(table).into_iter().filter(|merged| merged.overlaps(area)) {
            let (rows, columns) = self.size_of(table);
            let stored = Area {
                rows: merged.rows.start..merged.rows.end.min(rows),
                columns: merged.columns.start..merged.columns.end.min(columns),
            };
            for (row, column) in stored.cells() {
                let Ok(cell) = self.own_cell(table, row, column) else { continue };
                SPANS.iter().for_each(|name| self.content.remove_attribute(cell, name));
                self.rename_cell(cell, "table:table-cell");
            }
        }
    }

    /// The rows and the columns of each merged cell.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn merged_cells(
        &self,
        table: TableId,
    ) -> Result<Vec<(std::ops::Range<usize>, std::ops::Range<usize>)>> {
        let this = self.of(table);
        Ok(this
            .merged_areas(this.node(table)?)
            .into_iter()
            .map(|area| (area.rows, area.columns))
            .collect())
    }

    pub(super) fn merged_areas(&self, table: NodeId) -> Vec<Area> {
        let area_of = |(cell, own): (NodeId, Area)| {
            Some(self.spanned(cell, &own, SPANS)).filter(|area| *area != own)
        };
        self.cells_with(table, &SPANS).into_iter().filter_map(area_of).collect()
    }

    fn check_stored(&self, table: NodeId, area: &Area) -> Result<()> {
        area.rows
            .clone()
            .try_for_each(|row| self.find_cell(table, row, area.columns.end - 1).map(drop))
    }

    /// Has the first cell span the others.
    pub(super) fn span(&mut self, table: NodeId, area: &Area) -> Result<()> {
        let first = self.own_cell(table, area.rows.start, area.columns.start)?;
        for (name, count) in SPANS.into_iter().zip([area.rows.len(), area.columns.len()]) {
            grid::set_count(&mut self.content, first, name, count);
        }
        let (rows, columns) = self.size_of(table);
        let is_huge = (area.rows.clone(), area.columns.clone()).area().is_err()
            || (self.kind != Kind::Spreadsheet
                && (area.rows.end > rows || area.columns.end > columns));
        for (row, column) in area.cells().skip(1).take_while(|_| !is_huge) {
            let Ok(cell) = self.own_cell(table, row, column) else { continue };
            self.rename_cell(cell, COVERED);
        }
        Ok(())
    }

    fn rename_cell(&mut self, cell: NodeId, name: &str) {
        let tree = &mut self.content;
        if tree.is(cell, name) {
            return;
        }
        let renamed = tree.insert(&element(name), Spot::Before(cell));
        let attributes: Vec<_> = tree
            .spelled_attributes(cell)
            .map(|(name, value)| (name.to_owned(), value.into_owned()))
            .collect();
        attributes
            .iter()
            .for_each(|(name, value)| tree.set_spelled_attribute(renamed, name, Some(value)));
        // Writer discards the empty paragraph of a covered cell.
        if self.kind == Kind::Spreadsheet || name != COVERED {
            tree.place_all(tree.children(cell).collect::<Vec<_>>(), Spot::LastIn(renamed));
        }
        tree.detach(cell);
        (self.index, self.results) = Default::default();
    }
}
