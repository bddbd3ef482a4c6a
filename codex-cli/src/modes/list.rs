//! `--list` and `--json`.

use anstyle::Style;
use codex_core::Result;

use super::open;
use crate::{args::Args, console::Console, table::Table};

pub fn table(args: &Args, console: &mut Console) -> Result<()> {
    let mut table = Table::new(["FILE", "NUMBER", "LINES", "CAPTION"]);
    for block in open::book(args, console)?.blocks().map(|block| block.block()) {
        let (number, caption) =
            block.as_listing().map_or(("-", ""), |listing| (listing.number(), listing.caption()));
        let lines = block.code().matches('\n').count().to_string();
        table.add(Style::new(), [block.file_name(), number, &lines, caption]);
    }
    table.print(console);
    Ok(())
}

pub fn json(args: &Args, console: &mut Console) -> Result<()> {
    let book = open::book(args, console)?;
    console.write(|stdout| book.write_json(stdout));
    // The process is about to end, and freeing a large book block by block takes a while.
    std::mem::forget(book);
    Ok(())
}
