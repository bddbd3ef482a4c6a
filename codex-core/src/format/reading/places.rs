//! Follows the page and the table cell that a reader is in.

use crate::paragraph::Cell;

#[derive(Default)]
pub(crate) struct Places {
    breaks: u32,
    /// The word processor has said something about pages.
    has_pages: bool,
    /// It has also stored where pages ended by themselves.
    has_soft_breaks: bool,
    /// A page break was asked for, and no text has come since.
    is_at_top: bool,
    has_text: bool,
    rows: Vec<Row>,
    row_count: u32,
}

/// A table row that is open. Each of its cells starts on the row's page.
struct Row {
    number: u32,
    cells: u16,
    first_breaks: u32,
    most_breaks: u32,
}

impl Places {
    pub fn page(&self) -> u32 {
        self.breaks.saturating_add(1)
    }

    /// Whether the stored breaks can be all that there are, given the most lines between two. Many
    /// programs store only the author's own.
    pub fn has_all_pages(&self, fullest_page: usize) -> bool {
        const USUAL_PAGE: usize = 70;
        const DENSEST_PAGE: usize = 300;
        self.has_pages
            && fullest_page <= if self.has_soft_breaks { DENSEST_PAGE } else { USUAL_PAGE }
    }

    /// The document says that it stores where its pages end.
    pub fn expect_soft_breaks(&mut self) {
        (self.has_pages, self.has_soft_breaks) = (true, true);
    }

    pub fn cell(&self) -> Option<Cell> {
        self.rows.last().map(|row| Cell { row: row.number, column: row.cells.saturating_sub(1) })
    }

    pub fn text(&mut self) {
        (self.is_at_top, self.has_text) = (false, true);
    }

    /// A break that the author has put in.
    pub fn hard_break(&mut self) {
        (self.breaks, self.is_at_top, self.has_pages) = (self.breaks.saturating_add(1), true, true);
    }

    /// A paragraph that must start a page, which it may do anyway.
    pub fn new_page(&mut self) {
        if self.has_text && !self.is_at_top {
            self.hard_break();
        }
    }

    /// Where a page ended when the document was saved. Word notes that after a hard break too.
    pub fn soft_break(&mut self) {
        self.breaks = self.breaks.saturating_add(u32::from(!self.is_at_top));
        (self.is_at_top, self.has_pages, self.has_soft_breaks) = (false, true, true);
    }

    pub fn begin_row(&mut self) {
        self.row_count = self.row_count.wrapping_add(1);
        self.rows.push(Row {
            number: self.row_count,
            cells: 0,
            first_breaks: self.breaks,
            most_breaks: self.breaks,
        });
    }

    pub fn begin_cell(&mut self) {
        if let Some(row) = self.rows.last_mut() {
            row.cells = row.cells.saturating_add(1);
            row.most_breaks =
                row.most_breaks.max(std::mem::replace(&mut self.breaks, row.first_breaks));
        }
    }

    pub fn end_row(&mut self) {
        self.breaks = self.rows.pop().map_or(0, |row| row.most_breaks).max(self.breaks);
    }
}
