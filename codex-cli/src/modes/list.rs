//! `--list`.

use anstyle::Style;

use super::Book;
use crate::{console::Console, table::Table};

pub fn run(mut book: Book, console: &mut Console) {
    let mut table = Table::new(["FILE", "NUMBER", "LINES", "CAPTION"]);
    while let Some(chapter) = book.next(console) {
        for block in chapter.extraction.blocks() {
            let (number, caption) = block
                .as_listing()
                .map_or(("-", ""), |listing| (listing.number(), listing.caption()));
            table.add(
                Style::new(),
                [
                    block.file_name(),
                    number,
                    &block.code().matches('\n').count().to_string(),
                    caption,
                ],
            );
        }
    }
    table.print(console);
}
