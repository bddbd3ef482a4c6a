//! Opens the book that the command line means.

use codex_core::{Result, book::Book, sync::Record};

use crate::{args::Args, console::Console, disk::Disk, settings};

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
    let (disk, options) = (Disk::new(), settings::options(args).with_sync(for_sync));
    let book = console.with_progress(&disk.progress, || match args.documents.is_empty() {
        true => Book::repeat(record, args.output(), &disk, &options),
        false => Book::open(&args.documents, &disk, &options),
    })?;
    if let Some(recorded) = book.other_options(record, args.output(), &disk) {
        let folder = args.output_dir.as_deref().unwrap_or(".".as_ref()).display().to_string();
        console.note(
            &folder,
            &format!("its files were made with {recorded}"),
            "to repeat that, name no document and no such option",
        );
    }
    book.manuscripts().iter().for_each(|manuscript| console.announce(manuscript));
    Ok(book)
}
