//! Tables in text, and the sheets of a spreadsheet.

pub(super) mod address;
mod areas;
pub(super) mod boxes;
mod cells;
mod formulas;
pub(super) mod grid;
mod lines;
mod references;
pub(super) mod results;
mod shift;

use crate::edit::position::misplaced;
use crate::edit::tables::grid::{COLUMNS_REPEATED, ROWS_REPEATED, Run};
use crate::edit::{Content, ids::Seal};
use crate::edit::{Editor, Family, Kind, Position, TableId, Value};
use crate::xml::{Markup, NodeId, Spot, element};
use crate::{Error, Result};

const MOST_CELLS_IN_TEXT: usize = 1_000_000;

/// A table of empty cells, or a sheet, for [`Editor::insert`].
///
/// ```
/// use codex_core::edit::{Editor, Kind, NewTable, Value};
///
/// let mut editor = Editor::new(Kind::Spreadsheet)?;
/// let sheet = editor.append(NewTable::new("Sales", 1_000_000, 1_000))?;
/// editor.set_cell(sheet, 999_999, 3, Value::Percentage(0.25))?;
/// assert_eq!(editor.cell(sheet, 999_999, 3)?.to_string(), "25%");
/// assert!(editor.to_bytes()?.len() < 3_000);
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[doc(alias = "appendTable")]
pub struct NewTable {
    name: String,
    rows: usize,
    columns: usize,
    style: Option<String>,
    cell_style: Option<String>,
}

impl NewTable {
    /// A table called `name`, with at least one row and one column.
    pub fn new(name: impl Into<String>, rows: usize, columns: usize) -> Self {
        Self { name: name.into(), rows, columns, style: None, cell_style: None }
    }

    /// Sets its table style. Writer heeds only an automatic one.
    #[must_use]
    pub fn with_style(self, style: impl Into<String>) -> Self {
        Self { style: Some(style.into()), ..self }
    }

    /// Sets the style of each cell. Writer heeds only an automatic one.
    #[must_use]
    pub fn with_cell_style(self, style: impl Into<String>) -> Self {
        Self { cell_style: Some(style.into()), ..self }
    }

    fn markup(&self, editor: &Editor) -> Result<Markup> {
        let (is_sheet, cells) =
            (editor.kind == Kind::Spreadsheet, self.rows.saturating_mul(self.columns));
        if cells == 0 || (!is_sheet && cells > MOST_CELLS_IN_TEXT) {
            let message =
                format!("a table cannot have {} rows and {} columns", self.rows, self.columns);
            return Err(Error::invalid(
                message,
                "give it one cell or more, and in text at most a million",
            ));
        }
        let stored = |family, style: &Option<String>| {
            style.as_ref().map(|style| editor.stored_style_name(family, style)).transpose()
        };
        let times = |markup, attribute, count| editor.times(markup, attribute, count);
        let cell = element("table:table-cell")
            .with_some("table:style-name", stored(Family::TableCell, &self.cell_style)?);
        let row = element("table:table-row").children(times(cell, COLUMNS_REPEATED, self.columns));
        Ok(element("table:table")
            .with("table:name", &self.name)
            .with_some("table:style-name", stored(Family::Table, &self.style)?)
            .child(repeated(element("table:table-column"), COLUMNS_REPEATED, self.columns))
            .children(times(row, ROWS_REPEATED, self.rows)))
    }
}

pub(in crate::edit) fn repeated(markup: Markup, attribute: &str, count: usize) -> Markup {
    markup.with_some(attribute, Some(count).filter(|&count| count > 1))
}

impl Content for NewTable {
    type Id = TableId;

    fn add(self, editor: &mut Editor, position: Position, _: Seal) -> Result<TableId> {
        editor.check_new_name("table", &["table:table"], &self.name)?;
        editor.check_sheet_name(&self.name)?;
        let spot = editor.spot_for_table(position)?;
        let node = editor.add_markup(&self.markup(editor)?, spot);
        Ok(TableId(editor.handle(node)))
    }
}

/// # Tables
impl Editor {
    /// All tables or sheets in order, nested ones included.
    pub fn tables(&self) -> Vec<TableId> {
        self.live_elements("table:table").map(|node| TableId(self.handle(node))).collect()
    }

    /// The table or sheet called `name`.
    ///
    /// # Errors
    /// If there is none.
    #[doc(alias = "getTable")]
    pub fn table(&self, name: &str) -> Result<TableId> {
        let table = self.find_anywhere(&["table:table"], name).map(TableId);
        table.ok_or_else(|| crate::edit::not_found("table", name, "see `tables`"))
    }

    pub(in crate::edit) fn spot_for_table(&self, position: Position) -> Result<Spot> {
        match (self.kind, self.locate(position)?) {
            (Kind::Spreadsheet, (parent, spot))
                if self.content.is(parent, "office:spreadsheet") =>
            {
                Ok(spot)
            }
            (Kind::Spreadsheet, _) => Err(misplaced("a sheet", "put it beside the others")),
            _ => self.spot_for_division("a table", position),
        }
    }

    /// Fails for a name that Calc would change.
    fn check_sheet_name(&self, name: &str) -> Result<()> {
        if self.kind != Kind::Spreadsheet {
            return Ok(());
        }
        let mut others = self
            .content
            .children(self.body)
            .filter_map(|sheet| self.content.string(sheet, "table:name"));
        let is_taken = others.any(|other| other.to_lowercase() == name.to_lowercase());
        if is_taken
            || name.contains(['[', ']', '*', '?', ':', '/', '\\'])
            || name.starts_with('\'')
            || name.ends_with('\'')
        {
            let hint = "use none of []*?:/\\ and no apostrophe at either end, and differ from other sheets in more than letter case";
            return Err(Error::invalid(
                format_args!("Calc would rename a sheet called \"{name}\""),
                hint,
            ));
        }
        Ok(())
    }

    /// Writer caps the repeats that it reads, so a table in text is written out.
    fn times(&self, markup: Markup, attribute: &str, count: usize) -> Vec<Markup> {
        if self.kind == Kind::Spreadsheet {
            vec![repeated(markup, attribute, count)]
        } else {
            vec![markup; count]
        }
    }

    /// An empty cell in the styles of `model`. In a sheet, an empty paragraph would be an empty string.
    fn blank_cell(&self, model: NodeId) -> Markup {
        let like =
            |name, node, style| element(name).with_some(style, self.content.string(node, style));
        let paragraph =
            self.content.child(model, "text:p").filter(|_| self.kind != Kind::Spreadsheet);
        like("table:table-cell", model, "table:style-name")
            .children(paragraph.map(|node| like("text:p", node, "text:style-name")))
    }

    fn blank_row(&self, model: NodeId) -> Markup {
        let cells = grid::cells(&self.content, model)
            .map(|cell| repeated(self.blank_cell(cell.node), COLUMNS_REPEATED, cell.count));
        element("table:table-row")
            .with_some("table:style-name", self.content.string(model, "table:style-name"))
            .children(cells)
    }

    /// Whether a cell, or any of a row's, holds something or is part of a merged one.
    fn is_in_use(&self, node: NodeId) -> bool {
        let tree = &self.content;
        if tree.is(node, "table:table-row") {
            return tree.elements(node).any(|cell| self.is_in_use(cell));
        }
        let is_empty_line = |child| {
            self.kind != Kind::Spreadsheet
                && tree.is(child, "text:p")
                && tree.last_child(child).is_none()
        };
        tree.is(node, areas::COVERED)
            || !tree.elements(node).all(is_empty_line)
            || ["office:value-type", results::FORMULA]
                .iter()
                .any(|name| tree.attribute(node, name).is_some())
    }

    /// How many rows and columns it stores. A sheet often stores many empty ones after its data.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "getTableSize")]
    pub fn table_size(&self, table: TableId) -> Result<(usize, usize)> {
        let this = self.of(table);
        Ok(this.size_of(this.node(table)?))
    }

    pub(in crate::edit) fn size_of(&self, table: NodeId) -> (usize, usize) {
        let last_row = self.last_row(table);
        let last_cell = last_row.and_then(|row| grid::cells(&self.content, row.node).last());
        let end = |run: Option<Run>| run.map_or(0, |run| run.end());
        (end(last_row), end(grid::columns(&self.content, table).last()).max(end(last_cell)))
    }

    /// Adds a row with `values` in its first cells, and returns its index. In text it takes the
    /// styles of the last row. In a sheet it is the row after the last one that is in use.
    ///
    /// # Errors
    /// As [`set_cell`](Self::set_cell).
    #[doc(alias = "appendRow")]
    pub fn append_row(
        &mut self,
        table: TableId,
        values: impl IntoIterator<Item = impl Into<Value>>,
    ) -> Result<usize> {
        let this = self.of_mut(table);
        let node = this.node(table)?;
        let values: Vec<Value> = values.into_iter().map(Into::into).collect();
        values.iter().try_for_each(Value::check_for_cell)?;
        let row = match this.kind {
            Kind::Spreadsheet => this.rows_in_use(node),
            _ => this.extend_text_table(node, values.len())?,
        };
        for (column, value) in values.into_iter().enumerate() {
            this.set_cell(table, row, column, value)?;
        }
        Ok(row)
    }

    fn rows_in_use(&self, table: NodeId) -> usize {
        let last = self
            .with_rows(table, |rows| rows.iter().rfind(|row| self.is_in_use(row.node)).copied());
        // The cells that a merged one covers need not be stored.
        let spans =
            last.iter().flat_map(|row| self.content.elements(row.node)).filter_map(|cell| {
                self.content.attribute(cell, "table:number-rows-spanned")?.parse::<u32>().ok()
            });
        last.map_or(0, |row| {
            row.end().max(row.start.saturating_add(spans.max().unwrap_or(1) as usize))
        })
    }

    fn extend_text_table(&mut self, table: NodeId, values: usize) -> Result<usize> {
        let tree = &self.content;
        let last = self.last_row(table);
        let cells: Vec<_> = last.iter().flat_map(|row| grid::cells(tree, row.node)).collect();
        let columns = cells.last().map_or(0, Run::end);
        let Some(last) = last.filter(|_| values <= columns) else {
            let message = format!("{values} values do not fit into a row of {columns} cells");
            return Err(Error::invalid(message, "give no more values than the table has columns"));
        };
        let row = self.blank_row(last.node);
        Ok(self.add_rows(table, &row, 1).start)
    }

    /// Adds an element that stands for `count` rows after the last row, outside any group.
    pub(in crate::edit) fn add_rows(&mut self, table: NodeId, row: &Markup, count: usize) -> Run {
        let tree = &self.content;
        let last = self.last_row(table);
        let outermost = last.and_then(|last| tree.child_holding(table, last.node));
        let node = self.add_markup(
            &repeated(row.clone(), ROWS_REPEATED, count),
            outermost.map_or(Spot::LastIn(table), Spot::After),
        );
        let run = Run { node, start: last.map_or(0, |last| last.end()), count };
        self.with_rows(table, |rows| rows.push(run));
        run
    }
}
