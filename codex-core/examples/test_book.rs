//! Tests a book's code from a `#[test]`, with the compilers of this computer.
//!
//! `cargo run -p codex-core --features run --example test_book -- fixtures/chapter.odt`
#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_macros,
    reason = "an example uses files and prints"
)]

use codex_core::book::{Book, Memory, Options};
use codex_core::test::{Local, Plan};

fn open(name: &str, bytes: &[u8]) -> codex_core::Result<Book> {
    let options = Options::new().with_guesses(true).with_prose(true).with_threads(2);
    Book::open([name], &Memory::new().with_file(name, bytes), &options)?.whole()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let name = std::env::args().nth(1).ok_or("name a manuscript")?;
    let book = open(&name, &std::fs::read(&name)?)?;
    let report = Plan::for_book(&book).run(&Local::new())?;
    println!("{report}");
    std::process::exit(i32::from(!report.passed()))
}

#[test]
fn the_code_in_the_book_is_right() -> codex_core::Result<()> {
    // A project would use `include_bytes!("../book/chapter.docx")`.
    let chapter = codex_fixtures::word::docx(&codex_fixtures::word::code(
        "fn main() {\n    println!(\"{}\", 6 * 7);\n}",
    ));
    let book = open("chapter.docx", &chapter)?;
    let report = Plan::for_book(&book).with_run(true).run(&Local::new().with_cache(None))?;
    assert!(report.passed(), "{report}");
    Ok(())
}
