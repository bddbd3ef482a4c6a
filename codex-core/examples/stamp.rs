//! Stamps `codex-*` properties on copies of a book's chapters, numbering them in the order given.
//!
//! `cargo run -p codex-core --example stamp -- apress-cpp stamped fixtures/chapter.odt`
#![allow(clippy::disallowed_methods, reason = "the program has the files, not the library")]

use std::{error::Error, fs, path::Path};

use codex_core::edit::Editor;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [configuration, folder, chapters @ ..] = &arguments[..] else {
        return Err("usage: stamp CONFIGURATION OUTPUT-FOLDER CHAPTERS...".into());
    };
    fs::create_dir_all(folder)?;
    for (number, chapter) in (1..).zip(chapters) {
        let mut editor = Editor::from_bytes(fs::read(chapter)?)?;
        editor.set_property("codex-configfile", configuration.as_str())?;
        editor.set_property("codex-chapter-number", number.to_string())?;
        let name = Path::new(chapter).file_name().ok_or("a chapter has no file name")?;
        fs::write(Path::new(folder).join(name), editor.to_bytes()?)?;
    }
    Ok(())
}
