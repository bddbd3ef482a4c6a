//! Opens the book that the command line means.

use codex_core::{Result, book::Book};

use crate::{args::Args, console::Console, disk::Disk, settings};

/// Reads the documents, and says what is to be said of each.
pub fn book(args: &Args, for_sync: bool, console: &mut Console) -> Result<Book> {
    let (disk, options) = (Disk::new(), settings::options(args).with_sync(for_sync));
    let book =
        console.with_progress(&disk.progress, || Book::open(&args.documents, &disk, &options))?;
    book.manuscripts().iter().for_each(|manuscript| console.announce(manuscript));
    Ok(book)
}
