//! Tables: aligned at a terminal, and separated by tabs in a pipe.

use std::io::{self, IsTerminal};

use anstyle::Style;
use codex_core::inert;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::console::{BOLD, Console};

pub struct Table<const N: usize> {
    rows: Vec<(Style, [String; N])>,
}

impl<const N: usize> Table<N> {
    pub fn new(header: [&str; N]) -> Self {
        Self { rows: vec![(BOLD, header.map(str::to_owned))] }
    }

    pub fn add(&mut self, style: Style, cells: [&str; N]) {
        self.rows
            .push((style, cells.map(|cell| inert(&cell.replace(['\t', '\n'], " ")).into_owned())));
    }

    pub fn print(&self, console: &mut Console) {
        if !io::stdout().is_terminal() {
            return self
                .rows
                .iter()
                .for_each(|(style, cells)| console.print(*style, &cells.join("\t")));
        }
        let room = terminal_size::terminal_size_of(io::stdout())
            .map_or(usize::MAX, |(width, _)| width.0.into());
        self.aligned(room).for_each(|(style, line)| console.print(style, &line));
    }

    /// The lines, with the last column cut to fit in `room`.
    fn aligned(&self, room: usize) -> impl Iterator<Item = (Style, String)> {
        let widths: [usize; N] = std::array::from_fn(|column| {
            self.rows.iter().map(|(_, cells)| cells[column].width()).max().unwrap_or(0)
        });
        let last_room =
            room.saturating_sub(widths[..N - 1].iter().map(|width| width + 2).sum()).max(20);
        self.rows.iter().map(move |(style, cells)| {
            let padded = cells[..N - 1]
                .iter()
                .zip(widths)
                .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
            (
                *style,
                padded
                    .chain([cut(&cells[N - 1], last_room)])
                    .collect::<String>()
                    .trim_end()
                    .to_owned(),
            )
        })
    }
}

fn cut(text: &str, room: usize) -> String {
    if text.width() <= room {
        return text.to_owned();
    }
    let mut width = 0;
    let fits = |character: &char| {
        width += character.width().unwrap_or(0);
        width < room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_line_up_and_long_lines_are_cut() {
        let mut table = Table::new(["STYLE", "N", "SAMPLE"]);
        table.add(Style::new(), ["代码清单", "1", "排序排序排序排序排序排序"]);
        table.add(Style::new(), ["a\u{1B}", "12", ""]);
        let lines: Vec<_> = table.aligned(34).map(|(_, line)| line).collect();
        assert_eq!(
            lines,
            ["STYLE     N   SAMPLE", "代码清单  1   排序排序排序排序排…", "a\\u{1b}   12"]
        );
    }
}
