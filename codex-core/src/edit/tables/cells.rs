//! The values of a table's cells.

use super::{address::Area, areas::COVERED};
use crate::edit::index::{is_list_or_section, is_paragraph};
use crate::edit::tables::grid::{self, COLUMNS_REPEATED, Run};
use crate::edit::text::paragraphs;
use crate::edit::{Editor, Family, Kind, ParagraphId, TableId, Value, tables::repeated};
use crate::xml::{NodeId, Spot, element};
use crate::{Error, ErrorKind, Result, format::odf::inline_markup};

/// # Cells
impl Editor {
    /// The value of a cell. A formula gives its stored result, if that is current, and in a sheet, a cell beyond the
    /// stored ones is empty.
    ///
    /// # Errors
    /// If the handle is not valid, or a table in text has no such cell.
    #[doc(alias("cellValue", "cellValueType"))]
    pub fn cell(&self, table: TableId, row: usize, column: usize) -> Result<Value> {
        let this = self.of(table);
        let Some(cell) = this.find_cell(this.node(table)?, row, column)? else {
            return Ok(Value::Empty);
        };
        if let Some(value) = Value::of_element(&this.content, cell) {
            return Ok(value);
        }
        let mut total = 0;
        let lines = this.cell_lines(cell).into_iter().map(|line| {
            let text = this.inline(line)?.text;
            this.limits.charge_text(&mut total, text.len()).map(|()| text)
        });
        let text = lines.collect::<Result<Vec<_>>>()?.join("\n");
        Ok(if text.is_empty() { Value::Empty } else { Value::Text(text) })
    }

    /// The paragraphs of a cell. Those of a repeated cell are shared with its repeats until a
    /// value or a style is set.
    ///
    /// # Errors
    /// As [`cell`](Self::cell).
    #[doc(alias = "getCellParagraphs")]
    pub fn cell_paragraphs(
        &self,
        table: TableId,
        row: usize,
        column: usize,
    ) -> Result<Vec<ParagraphId>> {
        let this = self.of(table);
        let cell = this.find_cell(this.node(table)?, row, column)?;
        Ok(cell
            .iter()
            .flat_map(|&cell| this.cell_lines(cell))
            .map(|node| this.paragraph_id(node))
            .collect())
    }

    /// Replaces a cell's value, text and formula. Its styles and its comment stay. A sheet grows to
    /// take the cell, and the formulas that depend on it lose their stored results.
    ///
    /// # Errors
    /// As [`cell`](Self::cell), and if the value cannot be stored, or would not be shown: in a
    /// matrix formula, or under a merged cell in text.
    #[doc(alias = "updateCell")]
    pub fn set_cell(
        &mut self,
        table: TableId,
        row: usize,
        column: usize,
        value: impl Into<Value>,
    ) -> Result<()> {
        let this = self.of_mut(table);
        let (table, value) = (this.node(table)?, value.into());
        this.check_settable(table, row, column, &value)?;
        this.put_value(table, row, column, &value)
    }

    pub(super) fn check_settable(
        &mut self,
        table: NodeId,
        row: usize,
        column: usize,
        value: &Value,
    ) -> Result<()> {
        value.check_for_cell()?;
        let is_covered =
            self.find_cell(table, row, column)?.is_some_and(|cell| self.content.is(cell, COVERED));
        if is_covered && self.kind != Kind::Spreadsheet && *value != Value::Empty {
            let message =
                format!("{} is covered by a merged cell", Area::of_cell(row, column).name());
            return Err(Error::new(
                ErrorKind::Refused,
                message,
                "set the first of the merged cells, or split them",
            ));
        }
        self.check_outside_matrices(table, &Area::of_cell(row, column))
    }

    pub(super) fn put_value(
        &mut self,
        table: NodeId,
        row: usize,
        column: usize,
        value: &Value,
    ) -> Result<()> {
        self.outdate(table, Area::of_cell(row, column));
        let (cell, text) = (self.own_cell(table, row, column)?, value.to_string());
        // Calc starts a paragraph for each line, and takes an empty paragraph for an empty string.
        let lines: Vec<_> = match value {
            Value::Empty if self.kind == Kind::Spreadsheet || self.content.is(cell, COVERED) => {
                Vec::new()
            }
            _ => text.split('\n').collect(),
        };
        self.fill_cell(cell, &lines)?;
        // Calc 7.4 drops a `text:tab`, but takes the text from the attribute.
        value.store(&mut self.content, cell, self.kind == Kind::Spreadsheet && text.contains('\t'));
        self.give_format(table, cell, column, value);
        self.content.remove_attribute(cell, "table:formula");
        // LibreOffice repeats the type in a namespace of its own, and trusts that copy.
        self.content.remove_attribute(cell, "calcext:value-type");
        Ok(())
    }

    /// The cell of a sheet whose own line `paragraph` is.
    pub(in crate::edit) fn sheet_cell_around(&self, paragraph: NodeId) -> Option<NodeId> {
        let is_cell = |&parent: &NodeId| self.content.name(parent).ends_with("table-cell");
        self.content
            .parent(paragraph)
            .filter(|parent| self.kind == Kind::Spreadsheet && is_cell(parent))
    }

    /// Call after the paragraphs of a sheet's cell have been edited.
    pub(in crate::edit) fn note_cell_text(&mut self, cell: NodeId) {
        let tree = &self.content;
        if tree.attribute(cell, "office:value-type").is_some_and(|kind| kind != "string")
            || tree.attribute(cell, "table:formula").is_some()
        {
            return;
        }
        let lines: Vec<_> = self
            .cell_lines(cell)
            .into_iter()
            .filter_map(|line| Some(self.inline(line).ok()?.text))
            .collect();
        // Calc 7.4 drops a `text:tab` and a `text:line-break`, but takes the text from the attribute.
        match lines.iter().any(|line| line.contains(['\t', '\n'])) {
            true => Value::Text(lines.join("\n")).store(&mut self.content, cell, true),
            false => self.content.remove_attribute(cell, "office:string-value"),
        }
        let sheet = self.content.ancestors(cell).find(|&node| self.content.is(node, "table:table"));
        sheet.into_iter().for_each(|sheet| self.outdate_sheet(sheet));
    }

    /// Gives a cell a style of [`Family::TableCell`]. Writer ignores a named one, so in text the cell
    /// gets a copy of its properties, and will not follow later changes to it.
    ///
    /// # Errors
    /// As [`cell`](Self::cell), and if the style is not defined.
    #[doc(alias = "cellStyle")]
    pub fn set_cell_style(
        &mut self,
        table: TableId,
        row: usize,
        column: usize,
        style: &str,
    ) -> Result<()> {
        let this = self.of_mut(table);
        let mut style = this.stored_style_name(Family::TableCell, style)?;
        let cell = this.own_cell(this.node(table)?, row, column)?;
        if this.kind == Kind::Text {
            style = this.flattened_style(Family::TableCell, &style);
        }
        this.content.set_attribute(cell, "table:style-name", &style);
        Ok(())
    }

    fn cell_lines(&self, cell: NodeId) -> Vec<NodeId> {
        let tree = &self.content;
        tree.walk(cell, |node| node == cell || is_list_or_section(tree, node))
            .filter(|&node| is_paragraph(tree, node))
            .collect()
    }

    fn fill_cell(&mut self, cell: NodeId, lines: &[&str]) -> Result<()> {
        let old = self.cell_lines(cell);
        let style = old.last().and_then(|&last| self.content.string(last, "text:style-name"));
        for (&paragraph, line) in old.iter().zip(lines) {
            let inline = self.inline(paragraph)?;
            paragraphs::fill(&mut self.content, paragraph, &inline, line);
            self.note_text(paragraph);
        }
        for &paragraph in old.iter().skip(lines.len()) {
            self.remove(self.handle(paragraph))?;
        }
        for line in lines.iter().skip(old.len()) {
            let paragraph = element("text:p").with_some("text:style-name", style.as_ref());
            self.add_markup(&paragraph.children(inline_markup(line)), Spot::LastIn(cell));
        }
        Ok(())
    }

    pub(super) fn find_cell(
        &self,
        table: NodeId,
        row: usize,
        column: usize,
    ) -> Result<Option<NodeId>> {
        let cell = self.row_run(table, row).and_then(|row| self.cell_run(row.node, column));
        if cell.is_none()
            && (self.kind != Kind::Spreadsheet || row.max(column) >= u32::MAX as usize)
        {
            let (rows, columns) = self.size_of(table);
            let message = format!("the table has no cell at row {row}, column {column}");
            let hint = format!("it has {rows} rows and {columns} columns, counted from 0");
            return Err(Error::new(ErrorKind::NotFound, message, hint));
        }
        Ok(cell.map(|cell| cell.node))
    }

    fn cell_run(&self, row: NodeId, column: usize) -> Option<Run> {
        grid::cells(&self.content, row).find(|cell| column < cell.end())
    }

    /// An element that stands for this cell and no other.
    pub(in crate::edit) fn own_cell(
        &mut self,
        table: NodeId,
        row: usize,
        column: usize,
    ) -> Result<NodeId> {
        let is_stored = self.find_cell(table, row, column)?.is_some();
        let run = self.row_run(table, row).unwrap_or_else(|| {
            let empty = element("table:table-row").child(element("table:table-cell"));
            self.add_rows(
                table,
                &empty,
                row + 1 - self.last_row(table).map_or(0, |last| last.end()),
            )
        });
        let row = self.isolate_row(table, run, row);
        let run = self.cell_run(row, column).unwrap_or_else(|| {
            let start = grid::cells(&self.content, row).last().map_or(0, |last| last.end());
            let count = column + 1 - start;
            let cells = repeated(element("table:table-cell"), COLUMNS_REPEATED, count);
            Run { node: self.content.insert(&cells, Spot::LastIn(row)), start, count }
        });
        let last_column =
            (!is_stored).then(|| grid::columns(&self.content, table).last()).flatten();
        if let Some(last) = last_column.filter(|last| last.end() <= column) {
            let columns =
                repeated(element("table:table-column"), COLUMNS_REPEATED, column + 1 - last.end());
            self.content.insert(&columns, Spot::After(last.node));
        }
        self.split(run, column, COLUMNS_REPEATED);
        Ok(run.node)
    }
}
