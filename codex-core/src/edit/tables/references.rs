//! The references to cells in formulas and addresses.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::address::{Area, column_index, column_name};

/// How references are set off from the text around them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    /// `SUM([.A1:.B2];[Other.C3])`
    Calc,
    /// `sum <A1:B2>|<Other.C3>`
    Writer,
    /// `Sheet.A1:Sheet.B2 Other.C3`
    Addresses,
}

/// A row or a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Line {
    pub index: usize,
    pub is_absolute: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Corner {
    /// As it is written, with its `$` and its quotes.
    sheet: String,
    /// Its row and its column. A reference to whole columns has no row, and the other way round.
    pub lines: [Option<Line>; 2],
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Reference {
    pub start: Corner,
    pub end: Option<Corner>,
}

static PATTERNS: LazyLock<[Option<Regex>; 4]> = LazyLock::new(|| {
    let corner = r"(?:(\$?(?:'(?:[^']|'')*'|[^.:'#][^.:#]*|))\.)?(\$?)([A-Z]*)(\$?)([0-9]*)";
    [
        r#""[^"]*"|\[((?:'[^']*'|[^\]'])*)\]"#,
        r#""[^"]*"|<([^<>]*)>"#,
        r"((?:'[^']*'|[^\s'])+)",
        &format!(r"\A{corner}(?:(:){corner})?\z"),
    ]
    .map(|pattern| Regex::new(pattern).ok())
});

impl Corner {
    fn of(groups: &Captures, first: usize) -> Option<Self> {
        let [sheet, column_mark, column, row_mark, row] = [0, 1, 2, 3, 4]
            .map(|offset| groups.get(first + offset).map_or("", |group| group.as_str()));
        let line =
            |index: Option<usize>, is_absolute| Some(Some(Line { index: index?, is_absolute }));
        let row_is_absolute =
            !row_mark.is_empty() || (column.is_empty() && !column_mark.is_empty());
        let row = if row.is_empty() {
            None
        } else {
            line(row.parse::<u32>().ok()?.checked_sub(1).map(|row| row as usize), row_is_absolute)?
        };
        let column = if column.is_empty() {
            None
        } else {
            line(column_index(column), !column_mark.is_empty())?
        };
        (row.is_some() || column.is_some())
            .then(|| Self { sheet: sheet.to_owned(), lines: [row, column] })
    }

    /// `None` for the sheet that the reference is in.
    pub fn sheet(&self) -> Option<String> {
        let name = self.sheet.trim_start_matches('$');
        let unquoted = name
            .strip_prefix('\'')
            .and_then(|name| name.strip_suffix('\''))
            .map(|name| name.replace("''", "'"));
        Some(unquoted.unwrap_or_else(|| name.to_owned())).filter(|name| !name.is_empty())
    }

    fn written(&self, syntax: Syntax) -> String {
        let mark = |line: Line| if line.is_absolute { "$" } else { "" };
        let row =
            self.lines[0].map(|row| format!("{}{}", mark(row), row.index + 1)).unwrap_or_default();
        let column = self.lines[1]
            .map(|column| format!("{}{}", mark(column), column_name(column.index)))
            .unwrap_or_default();
        let dot = if syntax == Syntax::Writer && self.sheet.is_empty() { "" } else { "." };
        format!("{}{dot}{column}{row}", self.sheet)
    }
}

impl Reference {
    pub fn parse(text: &str) -> Option<Self> {
        let groups = PATTERNS[3].as_ref()?.captures(text)?;
        let end = if groups.get(6).is_some() { Some(Corner::of(&groups, 7)?) } else { None };
        Some(Self { start: Corner::of(&groups, 1)?, end })
    }

    pub fn written(&self, syntax: Syntax) -> String {
        let end =
            self.end.as_ref().map(|end| format!(":{}", end.written(syntax))).unwrap_or_default();
        self.start.written(syntax) + &end
    }

    /// Whether it reaches through several sheets.
    pub fn is_deep(&self) -> bool {
        self.end
            .as_ref()
            .and_then(Corner::sheet)
            .is_some_and(|sheet| Some(sheet) != self.start.sheet())
    }

    pub fn area(&self) -> Area {
        let end = self.end.as_ref().unwrap_or(&self.start);
        let [rows, columns] = [0, 1].map(|axis| match (self.start.lines[axis], end.lines[axis]) {
            (Some(one), Some(other)) => one.index.min(other.index)..one.index.max(other.index) + 1,
            _ => 0..usize::MAX,
        });
        Area { rows, columns }
    }

    /// As Writer has it: from its top left to its bottom right, with no `$` and no quotes. `None` for
    /// whole rows or columns.
    pub fn plain(&self) -> Option<Self> {
        let Area { rows, columns } =
            Some(self.area()).filter(|area| area.rows.end.max(area.columns.end) < usize::MAX)?;
        let corner = |sheet, indices: [usize; 2]| Corner {
            sheet,
            lines: indices.map(|index| Some(Line { index, is_absolute: false })),
        };
        Some(Self {
            start: corner(self.start.sheet().unwrap_or_default(), [rows.start, columns.start]),
            end: self.end.as_ref().map(|_| corner(String::new(), [rows.end - 1, columns.end - 1])),
        })
    }

    /// For each corner that is a cell: whether it is the end, its row, and its column.
    pub fn corners(&mut self) -> impl Iterator<Item = (bool, usize, &mut usize)> {
        let corners =
            [(false, &mut self.start)].into_iter().chain(self.end.as_mut().map(|end| (true, end)));
        corners.filter_map(|(is_end, Corner { lines: [row, column], .. })| {
            Some((is_end, row.as_ref()?.index, &mut column.as_mut()?.index))
        })
    }

    /// Moves it as when its formula is copied some rows down.
    pub fn move_down(&mut self, rows: usize) {
        let corners = std::iter::once(&mut self.start).chain(&mut self.end);
        corners
            .filter_map(|corner| corner.lines[0].as_mut())
            .filter(|row| !row.is_absolute)
            .for_each(|row| row.index += rows);
    }
}

/// `text` with its references as `change` leaves them. It gets `None` for one that is not understood.
pub(super) fn rewrite(
    text: &str,
    syntax: Syntax,
    mut change: impl FnMut(Option<&mut Reference>),
) -> String {
    let Some(pattern) = &PATTERNS[syntax as usize] else { return text.to_owned() };
    let replace = |found: &Captures| {
        let Some(inner) = found.get(1) else { return found[0].to_owned() };
        let old = Reference::parse(inner.as_str());
        let mut new = old.clone();
        change(new.as_mut());
        match new.filter(|new| Some(new) != old.as_ref()) {
            Some(new) => found[0].replacen(inner.as_str(), &new.written(syntax), 1),
            None => found[0].to_owned(),
        }
    };
    pattern.replace_all(text, replace).into_owned()
}

/// Whether a Calc formula can read cells that it does not refer to, as through a named range.
pub(super) fn has_hidden_inputs(formula: &str) -> bool {
    static NAME: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"[0-9.]+(?:[eE][-+]?[0-9]+)?|([\pL_][\w.]*)\s*(\()?").ok());
    let (Some(references), Some(name)) = (&PATTERNS[Syntax::Calc as usize], &*NAME) else {
        return true;
    };
    let bare =
        references.replace_all(formula.split_once('=').map_or(formula, |(_, rest)| rest), " ");
    name.captures_iter(&bare).any(|found| {
        match (found.get(1).map(|name| name.as_str()), found.get(2)) {
            (Some(function), Some(_)) => {
                ["INDIRECT", "OFFSET", "MULTIPLE.OPERATIONS", "GETPIVOTDATA"].contains(&function)
            }
            (name, _) => name.is_some_and(|name| !["TRUE", "FALSE"].contains(&name)),
        }
    })
}
