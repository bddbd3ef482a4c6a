//! A test for a book's own repository, which fails when the code in the manuscript changes.
//!
//! Copy it to `tests/`, point it at your chapter, and record the first snapshot with
//! `cargo insta test --accept`. Here it runs with `cargo test -p codex-core --example snapshot`.
#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    reason = "the test has the files, not the library"
)]

use std::error::Error;

use codex_core::{Config, Document, Extractor};

const CHAPTER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/chapter.odt");

/// Each listing of the chapter under its file name. A warning is an error.
fn listings() -> Result<String, Box<dyn Error>> {
    let document = Document::from_bytes(std::fs::read(CHAPTER)?)?;
    let extractor = Extractor::new(Config::builtin("default")?.with_language("cpp".parse()?))?;
    let extraction = extractor.with_snippets(false).extract(&document)?;
    if let Some(warning) = extraction.warnings().first() {
        return Err(warning.to_string().into());
    }
    let file =
        |block: &codex_core::Block| format!("==> {}\n{}", block.file_name(), block.contents());
    Ok(extraction.blocks().iter().map(file).collect())
}

#[test]
fn the_listings_are_as_reviewed() {
    insta::assert_snapshot!(listings().unwrap());
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", listings()?);
    Ok(())
}
