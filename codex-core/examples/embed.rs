//! Extracts the chapters of a book inside another program.
//!
//! `cargo run -p codex-core --example embed -- fixtures/chapter.odt`
#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "the program has the files, not the library"
)]

use std::{error::Error, fs::File};

use codex_core::{Block, Config, Document, DocumentSettings, Extractor, Namer};

fn main() -> Result<(), Box<dyn Error>> {
    let extractor = Extractor::new(Config::builtin("default")?.with_language("cpp".parse()?))?;
    // One namer for the whole book keeps two chapters from taking the same name.
    let mut namer = Namer::new();
    for path in std::env::args().skip(1) {
        let document = Document::from_reader(File::open(&path)?)?;
        let settings = DocumentSettings::from_properties(document.properties());
        let extraction = namer.name(extractor.clone().with_settings(&settings).scan(&document)?);
        for warning in extraction.warnings() {
            eprintln!("{path}: {warning}");
        }
        for block in extraction.blocks() {
            let (name, lines) = (block.file_name(), block.code().lines().count());
            match block {
                Block::Listing(listing) => {
                    println!("{name}: listing {}, {lines} lines", listing.number())
                }
                Block::Snippet(_) => println!("{name}: snippet, {lines} lines"),
            }
        }
    }
    Ok(())
}
