//! Formulas, as people type them.

mod calc;
mod function_names;
mod tokens;
mod writer;

use super::address::Cells;
use super::references::{Reference, Syntax};
use super::results::FORMULA;
use crate::edit::{Editor, Kind, TableId, Value};
use crate::xml::{NodeId, check_text};
use crate::{Error, Result, error::excerpt};

/// # Formulas
impl Editor {
    pub(super) fn formula_syntax(&self) -> Syntax {
        if self.kind == Kind::Spreadsheet { Syntax::Calc } else { Syntax::Writer }
    }

    fn stored_formula(&self, typed: &str, table: NodeId) -> Result<String> {
        let tokens = tokens::tokens(typed);
        let stored = match self.formula_syntax() {
            _ if tokens.is_empty() => Err("it is empty".to_owned()),
            Syntax::Writer => {
                writer::stored(&tokens, &|reference| self.in_writers_terms(reference, table))
            }
            _ => calc::stored(&tokens, self.is_openoffice1()),
        };
        stored.map_err(|problem| {
            Error::invalid(
                format_args!("{:?} is no formula: {problem}", excerpt(typed)),
                "write it like =SUM(A1:A3)*2",
            )
        })
    }

    /// The error says why Writer could not follow the reference.
    fn in_writers_terms(
        &self,
        reference: &Reference,
        home: NodeId,
    ) -> std::result::Result<Reference, String> {
        let name = reference.start.sheet().unwrap_or_default();
        let mut own = reference.plain().ok_or("a table in text has no whole rows or columns")?;
        if name.contains(['.', ':', '<', '>']) {
            return Err(format!("Writer cannot name the table {name} in a formula"));
        }
        // Its table may be added later, and its cells too.
        let Some(table) = self.table_of(reference, home) else { return Ok(own) };
        let has_subtables = self.is_openoffice1()
            && self.merged_areas(table).iter().any(|area| area.rows.len() > 1);
        match !has_subtables && self.boxes(table).to_boxes(&mut own) {
            true => Ok(own),
            false => Err(format!(
                "Writer cannot name {} among the merged cells",
                reference.written(Syntax::Writer)
            )),
        }
    }

    /// Gives a cell a formula such as `=SUM(A1:A3)*Rates.B2`, with English names and `,` or `;` between
    /// arguments. It has no value until the document is next opened.
    ///
    /// In text, the functions are `SUM`, `MIN`, `MAX`, `AVERAGE`, `PRODUCT`, `COUNT`, `ABS` and `SQRT`.
    /// There are no strings, and a comparison gives 1 or 0.
    ///
    /// # Errors
    /// As [`set_cell`](Self::set_cell), and if the formula is not complete or Writer would not work it out
    /// as a spreadsheet does.
    pub fn set_formula(&mut self, table: TableId, cell: impl Cells, formula: &str) -> Result<()> {
        let this = self.of_mut(table);
        let ((row, column), syntax) = (cell.area()?.single()?, this.formula_syntax());
        check_text(formula)?;
        let mut formula =
            this.stored_formula(formula.trim().trim_start_matches('='), this.node(table)?)?;
        if this.kind.has_pages() {
            return Err(Error::invalid("a table on a slide has no formulas", "set the value"));
        }
        this.set_cell(table, row, column, Value::Empty)?;
        let cell = this.own_cell(this.node(table)?, row, column)?;
        if !this.is_openoffice1() {
            let (prefix, uri) = match syntax {
                Syntax::Writer => ("ooow", "http://openoffice.org/2004/writer"),
                _ => ("of", "urn:oasis:names:tc:opendocument:xmlns:of:1.2"),
            };
            this.content.declare(prefix, uri);
            formula = format!("{prefix}:{formula}");
        }
        this.content.set_attribute(cell, FORMULA, &formula);
        // Writer works out only a cell that it takes for a number.
        if syntax == Syntax::Writer {
            Value::Float(0.0).store(&mut this.content, cell, false);
        }
        Ok(())
    }

    /// A cell's formula, as [`set_formula`](Self::set_formula) takes it.
    ///
    /// # Errors
    /// As [`cell`](Self::cell), and if `cell` is not one cell.
    #[doc(alias = "cellFormula")]
    pub fn formula(&self, table: TableId, cell: impl Cells) -> Result<Option<String>> {
        let this = self.of(table);
        let (row, column) = cell.area()?.single()?;
        let cell = this.find_cell(this.node(table)?, row, column)?;
        let Some(formula) = cell.and_then(|cell| this.content.string(cell, FORMULA)) else {
            return Ok(None);
        };
        let prefix = formula
            .split_once(':')
            .filter(|(prefix, _)| prefix.bytes().all(|byte| byte.is_ascii_lowercase()));
        let is_old = prefix.is_none_or(|(prefix, _)| prefix == "oooc");
        let formula = prefix.map_or(&*formula, |(_, rest)| rest).trim_start_matches('=');
        let typed = match this.formula_syntax() {
            Syntax::Writer => writer::typed(&this.in_terms_of_the_grid(formula, this.node(table)?)),
            _ => calc::typed(formula, is_old),
        };
        Ok(Some(format!("={typed}")))
    }
}
