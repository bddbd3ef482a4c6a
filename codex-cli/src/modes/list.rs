//! `--list`, `--json` and `--rules`.

use std::io::IsTerminal;

use anstyle::Style;
use codex_core::{Result, finding::Rule};

use super::open;
use crate::{args::Args, console::Console, table::Table};

pub fn table(args: &Args, console: &mut Console) -> Result<()> {
    let is_terminal = std::io::stdout().is_terminal();
    let mut table = Table::new([
        "FILE",
        "NUMBER",
        "LINES",
        if is_terminal { "CAPTION OR FIRST LINE" } else { "CAPTION" },
    ]);
    for block in open::book(args, console)?.blocks().map(|block| block.block()) {
        let first_line = block
            .code()
            .lines()
            .map(str::trim)
            .find(|line| is_terminal && !line.is_empty())
            .unwrap_or_default();
        let (number, caption) = block
            .as_listing()
            .map_or(("-", first_line), |listing| (listing.number(), listing.caption()));
        let lines = block.code().matches('\n').count().to_string();
        table.add(Style::new(), [block.file_name(), number, &lines, caption]);
    }
    table.print(console);
    Ok(())
}

pub fn rules(console: &mut Console) {
    let mut table = Table::new(["RULE", "SEVERITY", "FINDS"]);
    for rule in Rule::all() {
        table.add(
            Style::new(),
            [rule.name(), rule.severity().name(), &rule.summary().replace('`', "")],
        );
    }
    table.print(console);
}

pub fn json(args: &Args, console: &mut Console) -> Result<()> {
    let book = open::book(args, console)?;
    console.write(|stdout| book.write_json(stdout));
    // The process is about to end, and freeing a large book block by block takes a while.
    std::mem::forget(book);
    Ok(())
}
