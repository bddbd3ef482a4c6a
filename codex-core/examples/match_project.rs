//! Asserts from a `#[test]` that a book matches the project that its code is from.
//!
//! `cargo run -p codex-core --example match_project -- chapter.docx src`
#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_macros,
    reason = "an example uses files and prints"
)]

use std::path::Path;
use std::{fs, io};

use codex_core::book::{Book, Memory, Options};
use codex_core::project::{Comparison, Links};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Adds the files below `folder`, by their paths from the project's root.
fn add_files(mut sources: Memory, root: &Path, folder: &Path) -> io::Result<Memory> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = folder.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            sources = add_files(sources, root, &name)?;
        } else if entry.file_type()?.is_file() {
            sources = sources.with_file(name, fs::read(entry.path())?);
        }
    }
    Ok(sources)
}

/// Whether they match, and the report.
fn compare(manuscript: &Path, project: &Path) -> Result<(bool, String)> {
    let book = Book::open(
        [manuscript],
        &|path: &Path| fs::read(path),
        &Options::new().with_guesses(true),
    )?
    .whole()?;
    let comparison =
        Comparison::new(&book, &add_files(Memory::new(), project, "".as_ref())?, &Links::new())?;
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
    let listing = "for entry in fs::read_dir(root.join(folder))? {\n  let entry = entry?;\n  let name = folder.join(entry.file_name());";
    let manuscript = tempfile::NamedTempFile::new()?;
    fs::write(&manuscript, codex_fixtures::word::docx(&codex_fixtures::word::code(listing)))?;
    let (passed, report) = compare(manuscript.path(), "examples".as_ref())?;
    assert!(passed, "{report}");
    Ok(())
}
