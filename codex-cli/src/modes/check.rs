//! `--check`.

use codex_core::{Result, book::CodeFolder};

use super::open;
use crate::console::{Console, counted};
use crate::{args::Args, diff, output_dir::OutputDir, record};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let record = record::read_if_needed(args)?;
    let book = open::recorded_book(args, &record, false, console)?;
    let mut output = OutputDir::new(args.output(), &book)?;
    let drift = book.drift(&mut output, &record);
    for difference in drift.differences() {
        let (block, file) = (difference.block(), difference.file());
        diff::print_for_file(console, &output.shown(block.file_name()), file, &block.contents());
    }
    console.report(drift.findings());
    let (checked, drifted) = (counted(drift.checked(), "file"), drift.differences().len());
    console.summarize(format!("{checked} checked, {drifted} missing or different"));
    Ok(())
}
