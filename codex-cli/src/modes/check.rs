//! `--check`.

use codex_core::{Result, book::Difference};

use super::open;
use crate::console::{Console, counted};
use crate::{args::Args, diff, output_dir::OutputDir, record};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let record = record::read_if_needed(args)?;
    let book = open::recorded_book(args, &record, false, console)?;
    let mut output = OutputDir::new(args.output(), &book)?;
    let drift = book.drift(&mut output, &record);
    for (document, error) in drift.errors() {
        console.error(Some(document), error);
    }
    for difference in drift.differences() {
        report(difference, &output.shown(difference.block().file_name()), console);
    }
    for name in drift.strays() {
        console.warn(
            &output.shown(name),
            "this file looks generated, but has no block",
            "delete it, or name its document too",
        );
    }
    let (checked, drifted) = (counted(drift.checked(), "file"), drift.differences().len());
    console.summarize(format!("{checked} checked, {drifted} missing or different"));
    Ok(())
}

fn report(difference: &Difference, name: &str, console: &mut Console) {
    let block = difference.block();
    diff::print_for_file(console, name, difference.file(), &block.contents());
    let source = block.as_listing().map_or_else(
        || "its snippet".to_owned(),
        |listing| format!("listing {}", listing.number()),
    );
    let (message, hint) = match difference.file() {
        Some(_) => (
            format!("{name} differs from {source}"),
            "extract it again, or put the file's code into the manuscript with --sync",
        ),
        None => (format!("{name} is missing"), "extract it"),
    };
    console.fail_check("drift", difference.manuscript().name(), &message, hint);
}
