//! Formulas, as people type them.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::address::Cells;
use super::references::{Reference, Syntax};
use super::results::FORMULA;
use crate::edit::{Editor, Kind, TableId, Value};
use crate::{Error, Result, error::excerpt, xml::check_text};

/// Each function that Writer's tables have, by its name in Calc.
const IN_WRITER: [(&str, &str); 8] = [
    ("SUM", "sum"),
    ("MIN", "min"),
    ("MAX", "max"),
    ("AVERAGE", "mean"),
    ("PRODUCT", "product"),
    ("COUNT", "count"),
    ("ABS", "abs"),
    ("SQRT", "sqrt"),
];

/// A string, what is in brackets, a function, a reference with its sheet, a name or a number, or a comma.
static TOKEN: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let cell = r"\$?[A-Za-z]{1,3}\$?[0-9]+";
    let range = format!(r"{cell}(?::{cell})?\b|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}\b");
    Regex::new(&format!(r#""[^"]*"|\[[^\]]*\]|(?<function>[A-Za-z][\w.]*)\s*\(|(?:(?<sheet>\$?(?:'(?:[^']|'')+'|\w+))[.!])?(?<range>{range})|\w+|,"#)).ok()
});

fn stored(typed: &str, syntax: Syntax) -> Result<String> {
    let mut problem = typed.trim().is_empty().then(|| "it is empty".to_owned());
    let respell = |found: &Captures| {
        let sheet =
            found.name("sheet").map(|sheet| format!("{}.", sheet.as_str())).unwrap_or_default();
        let reference = found
            .name("range")
            .and_then(|range| Reference::parse(&(sheet + &range.as_str().to_uppercase())));
        match (found.name("function").map(|name| name.as_str().to_uppercase()), reference, syntax) {
            (Some(name), _, Syntax::Writer) => {
                let known = IN_WRITER.iter().find(|(own, _)| *own == name);
                problem = problem
                    .take()
                    .or(known.is_none().then(|| format!("a table in text has no function {name}")));
                format!("{}(", known.map_or("", |(_, name)| name))
            }
            (Some(name), ..) => format!("{name}("),
            (_, Some(reference), Syntax::Writer) => {
                format!("<{}>", reference.written(syntax).replace('$', ""))
            }
            (_, Some(reference), _) => format!("[{}]", reference.written(syntax)),
            _ if &found[0] == "," => ";".to_owned(),
            _ => found[0].to_owned(),
        }
    };
    let formula = TOKEN
        .as_ref()
        .map(|token| token.replace_all(typed, respell).into_owned())
        .unwrap_or_default();
    let bare: String = formula.split('"').step_by(2).collect();
    let is_paired = formula.matches('"').count().is_multiple_of(2)
        && bare.matches('(').count() == bare.matches(')').count();
    match problem.or((!is_paired).then(|| "a bracket or a quote is not closed".to_owned())) {
        Some(problem) => Err(Error::invalid(
            format_args!("{:?} is no formula: {problem}", excerpt(typed)),
            "write it like =SUM(A1:A3)*2",
        )),
        None if syntax == Syntax::Writer => Ok(formula.replace(';', "|")),
        None => Ok(format!("={formula}")),
    }
}

/// # Formulas
impl Editor {
    pub(super) fn formula_syntax(&self) -> Syntax {
        if self.kind == Kind::Spreadsheet { Syntax::Calc } else { Syntax::Writer }
    }

    /// Gives a cell a formula such as `=SUM(A1:A3)*Rates.B2`, with English names and `,` or `;` between
    /// arguments. It has no value until the document is next opened.
    ///
    /// In text, the functions are `SUM`, `MIN`, `MAX`, `AVERAGE`, `PRODUCT`, `COUNT`, `ABS` and `SQRT`.
    ///
    /// # Errors
    /// As [`set_cell`](Self::set_cell), and if the formula is not complete or has a function that Writer lacks.
    pub fn set_formula(&mut self, table: TableId, cell: impl Cells, formula: &str) -> Result<()> {
        let this = self.of_mut(table);
        let ((row, column), syntax) = (cell.area()?.single()?, this.formula_syntax());
        check_text(formula)?;
        let mut formula = stored(formula.trim().trim_start_matches('='), syntax)?;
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
        let formula = prefix.map_or(&*formula, |(_, rest)| rest).trim_start_matches('=');
        let plain = |code: &str| match this.formula_syntax() {
            Syntax::Writer => {
                let code = code.replace(['<', '>'], "").replace('|', ";");
                IN_WRITER.iter().fold(code, |code, (own, name)| {
                    code.replace(&format!("{name}("), &format!("{own}("))
                })
            }
            _ => code.replace("[.", "").replace(":.", ":").replace(['[', ']'], ""),
        };
        let parts: Vec<_> = formula
            .split('"')
            .enumerate()
            .map(|(index, part)| if index % 2 == 0 { plain(part) } else { part.to_owned() })
            .collect();
        Ok(Some(format!("={}", parts.join("\""))))
    }
}
