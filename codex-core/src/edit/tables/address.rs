//! Addresses of cells.

use std::ops::Range;

use crate::{Error, Result, error::excerpt};

mod sealed {
    use std::ops::Range;

    /// A rectangle of cells, which is not empty.
    #[allow(unnameable_types)]
    #[derive(Debug, Clone, PartialEq, Eq)]
    pub struct Area {
        pub(in crate::edit) rows: Range<usize>,
        pub(in crate::edit) columns: Range<usize>,
    }
}
pub(in crate::edit) use sealed::Area;

/// One cell or a rectangle of them: `"B3"`, `"A1:C9"`, `(row, column)`, or `(rows, columns)` as
/// ranges. Numbers count from 0.
pub trait Cells {
    #[doc(hidden)]
    fn area(&self) -> Result<Area>;
}

impl Area {
    pub(in crate::edit) fn of_cell(row: usize, column: usize) -> Self {
        Self { rows: row..row.saturating_add(1), columns: column..column.saturating_add(1) }
    }

    pub(in crate::edit) fn single(&self) -> Result<(usize, usize)> {
        match self.count() {
            1 => Ok((self.rows.start, self.columns.start)),
            _ => Err(Error::invalid(
                "several cells are given where one is needed",
                "give one, such as B3",
            )),
        }
    }

    pub(in crate::edit) fn count(&self) -> usize {
        self.rows.len().saturating_mul(self.columns.len())
    }

    pub(in crate::edit) fn cells(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let columns = self.columns.clone();
        self.rows.clone().flat_map(move |row| columns.clone().map(move |column| (row, column)))
    }

    pub(in crate::edit) fn overlaps(&self, other: &Self) -> bool {
        overlap(&self.rows, &other.rows) > 0 && overlap(&self.columns, &other.columns) > 0
    }

    /// The address of its first cell.
    pub(in crate::edit) fn name(&self) -> String {
        format!("{}{}", column_name(self.columns.start), self.rows.start.saturating_add(1))
    }
}

pub(in crate::edit) fn overlap(one: &Range<usize>, other: &Range<usize>) -> usize {
    one.end.min(other.end).saturating_sub(one.start.max(other.start))
}

pub(in crate::edit) fn column_name(column: usize) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    if column < 26 {
        letter.to_string()
    } else {
        format!("{}{letter}", column_name(column / 26 - 1))
    }
}

pub(in crate::edit) fn column_index(letters: &str) -> Option<usize> {
    let is_name =
        (1..=3).contains(&letters.len()) && letters.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_name.then(|| {
        letters
            .bytes()
            .fold(0, |index, byte| index * 26 + usize::from(byte.to_ascii_uppercase() - b'A') + 1)
            - 1
    })
}

fn parse_cell(text: &str) -> Option<(usize, usize)> {
    let text = text.trim().replace('$', "");
    let (letters, digits) = text.split_at(text.find(|sign: char| sign.is_ascii_digit())?);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)? as usize, column_index(letters)?))
}

impl Cells for &str {
    fn area(&self) -> Result<Area> {
        let (first, last) = self.split_once(':').unwrap_or((self, self));
        let (one, other) = parse_cell(first).zip(parse_cell(last)).ok_or_else(|| {
            Error::invalid(
                format_args!("{:?} is no address of cells", excerpt(self)),
                "write it like B3 or A1:C9",
            )
        })?;
        (one.0.min(other.0)..one.0.max(other.0) + 1, one.1.min(other.1)..one.1.max(other.1) + 1)
            .area()
    }
}

impl Cells for String {
    fn area(&self) -> Result<Area> {
        self.as_str().area()
    }
}

impl Cells for (usize, usize) {
    fn area(&self) -> Result<Area> {
        let Area { rows, columns } = Area::of_cell(self.0, self.1);
        (rows, columns).area()
    }
}

impl Cells for (Range<usize>, Range<usize>) {
    fn area(&self) -> Result<Area> {
        const MOST_CELLS: usize = 10_000_000;
        let area = Area { rows: self.0.clone(), columns: self.1.clone() };
        match area.count() {
            1..=MOST_CELLS => Ok(area),
            count => Err(Error::invalid(
                format_args!("the range has {count} cells"),
                "give from one to ten million",
            )),
        }
    }
}
