//! Writes the files.

use codex_core::book::{CodeFolder, Manuscript};
use codex_core::{Result, finding::Finding};

use super::open;
use crate::console::{Console, counted};
use crate::{args::Args, output_dir::OutputDir};

#[derive(Default)]
struct Counts {
    documents: usize,
    listings: usize,
    snippets: usize,
    written: usize,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let book = open::book(args, console)?;
    let (mut output, mut counts) = (OutputDir::new(args.output(), &book)?, Counts::default());
    for manuscript in
        book.manuscripts().iter().filter(|manuscript| manuscript.extractor().is_some())
    {
        if let Err(error) = write_files(manuscript, &mut output, &mut counts) {
            console.report([Finding::of_error(manuscript.name(), &error)]);
        }
    }
    console.summarize(format!(
        "{} and {} from {}: {} written, {} unchanged",
        counted(counts.listings, "listing"),
        counted(counts.snippets, "snippet"),
        counted(counts.documents, "document"),
        counted(counts.written, "file"),
        counts.listings + counts.snippets - counts.written,
    ));
    Ok(())
}

fn write_files(manuscript: &Manuscript, output: &mut OutputDir, counts: &mut Counts) -> Result<()> {
    output.admit(manuscript)?;
    counts.documents += 1;
    for block in manuscript.blocks() {
        counts.written +=
            usize::from(output.target_of(block.file_name())?.write(&block.contents())?);
        match block.as_listing() {
            Some(_) => counts.listings += 1,
            None => counts.snippets += 1,
        }
    }
    Ok(())
}
