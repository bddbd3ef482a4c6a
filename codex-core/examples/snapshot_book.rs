//! Snapshots a whole book from memory: a master document, its chapters, and their warnings.
//!
//! It runs with `cargo test -p codex-core --example snapshot_book`.
#![allow(clippy::disallowed_macros, reason = "the example prints, not the library")]

use codex_core::book::{Book, Memory, Options};
use codex_fixtures::odf::{Odf, PROSE, caption, code, linked, odt};

/// In your own test, the bytes would come from `include_bytes!`.
fn manuscripts() -> Memory {
    let master = Odf::new(&(linked("../one.odt") + &linked("../two.odt")))
        .property("codex-chapter-number", "3");
    let one = caption("Listing 3-1. Sorting") + &code("sort();") + PROSE + &code("first();");
    Memory::new()
        .with_file("book/book.odm", master.odm())
        .with_file("book/one.odt", odt(&one))
        .with_file("book/two.odt", odt(&code("print(“second”);")))
}

fn book() -> codex_core::Result<Book> {
    Book::open(["book/book.odm"], &manuscripts(), &Options::new())?.whole()
}

#[test]
fn the_book_is_as_reviewed() {
    let book = book().unwrap();
    insta::assert_json_snapshot!("blocks", book.blocks().collect::<Vec<_>>());
    insta::assert_json_snapshot!("warnings", book.warnings().collect::<Vec<_>>());
}

fn main() -> codex_core::Result<()> {
    print!("{}", book()?.blocks_as_text());
    Ok(())
}
