//! Opens the book that the command line means.

use codex_core::{Result, book::Book, sync::Record};

use crate::{args::Args, console::Console, disk, settings};

/// Reads the documents, and says what is to be said of each.
pub fn book(args: &Args, console: &mut Console) -> Result<Book> {
    recorded_book(args, &Record::new(), false, console)
}

/// The same, for a mode that can go by the output directory's record.
pub fn recorded_book(
    args: &Args,
    record: &Record,
    for_sync: bool,
    console: &mut Console,
) -> Result<Book> {
    let ((disk, bar), options) = (disk::with_bar(), settings::options(args).with_sync(for_sync));
    let book = console.with_progress(&bar, || match args.documents.is_empty() {
        true => Book::repeat(record, args.output(), &disk, &options),
        false if args.sync => {
            Book::open_as_recorded(&args.documents, record, args.output(), &disk, &options)
        }
        false => Book::open(&args.documents, &disk, &options),
    })?;
    let book = book.with_only(&args.only)?;
    console.report(book.options_finding(record, args.output(), &disk));
    book.manuscripts().iter().for_each(|manuscript| console.announce(manuscript));
    Ok(book)
}
