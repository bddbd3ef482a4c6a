//! Asserts from a `#[test]` that a book matches the project that its code is from.
//!
//! `cargo run -p codex-core --features fs --example match_project -- chapter.docx src`
#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_macros,
    reason = "an example uses files and prints"
)]

use std::path::Path;

use codex_core::book::{Book, Options};
use codex_core::fs::Disk;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Whether they match, and the report. Accepted links are looked for in the current directory.
fn compare(manuscript: &Path, project: &Path) -> Result<(bool, String)> {
    let disk = Disk::new();
    let book = Book::open([manuscript], &disk, &Options::new().with_guesses(true))?;
    let comparison = disk.compare(&book, project, ".")?;
    Ok((comparison.passed(), comparison.to_string()))
}

fn main() -> Result<()> {
    let [_, manuscript, project] = &Vec::from_iter(std::env::args())[..] else {
        return Err("name a manuscript and a folder".into());
    };
    let (passed, report) = compare(manuscript.as_ref(), project.as_ref())?;
    println!("{report}");
    std::process::exit(i32::from(!passed))
}

#[test]
fn the_book_matches_its_project() -> Result<()> {
    // A project would name its manuscript. This one prints the start of a function above.
    let listing = "let disk = Disk::new();\nlet book = Book::open([manuscript], &disk, &Options::new().with_guesses(true))?;";
    let manuscript = tempfile::NamedTempFile::new()?;
    std::fs::write(&manuscript, codex_fixtures::word::docx(&codex_fixtures::word::code(listing)))?;
    let (passed, report) = compare(manuscript.path(), "examples".as_ref())?;
    assert!(passed, "{report}");
    Ok(())
}
