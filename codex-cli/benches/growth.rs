//! Shows how the time grows when an awkward input gets ten times as large.
//!
//! `cargo bench --bench growth`

mod timing;

use codex_core::book::{Book, Memory, Options};
use codex_core::edit::{Editor, Kind, NewTable, PageBreak, Position};
use codex_core::sync::{Edit, write_back};
use codex_core::{Config, Document, Extractor, Result};
use codex_fixtures::{book, odf, shapes};
use timing::{median, seconds};

/// `prepare` makes the input of a size, and returns the work to be timed.
fn row<W: Fn() -> Result<()>>(name: &str, size: usize, prepare: impl Fn(usize) -> W) {
    let [small, large] = [size / 10, size].map(|size| {
        let work = prepare(size);
        1e3 * median((0..3).map(|_| seconds(|| work().unwrap())))
    });
    println!("| {name} | {size} | {large:.0} ms | {:.0} |", large / small);
}

/// Reads a document as `-f auto` does.
fn guess(document: Vec<u8>) -> impl Fn() -> Result<()> {
    let files = Memory::new().with_file("document", document);
    move || {
        Book::open(["document"], &files, &Options::new().with_config_name("auto"))?
            .whole()
            .map(drop)
    }
}

fn edit(chapter: &[u8], edits: usize) -> Result<()> {
    let mut editor = Editor::from_bytes(chapter)?;
    for index in 0..edits {
        let paragraph = editor.paragraph(index * 50)?;
        match index % 5 {
            0 => editor.set_text(paragraph, "new")?,
            1 => drop(editor.insert(Position::after(paragraph), "new")?),
            2 => editor.remove(paragraph)?,
            3 => editor.set_page_break(paragraph, &PageBreak::before())?,
            _ => editor.insert_bookmark(paragraph, 0..1, &index.to_string())?,
        }
    }
    editor.to_bytes().map(drop)
}

fn fill_sheet(rows: usize) -> Result<()> {
    let mut editor = Editor::new(Kind::Spreadsheet)?;
    let sheet = editor.append(NewTable::new("Sheet", 1_000_000, 1_000))?;
    (0..rows).try_for_each(|_| editor.append_row(sheet, [1, 2]).map(drop))?;
    editor.to_bytes().map(drop)
}

fn main() {
    let extractor = &Extractor::new(Config::builtin("default").unwrap()).unwrap();
    println!("| Input | Units | Time | ÷ time for a tenth |\n|---|---|---|---|");
    for (name, build) in shapes::AWKWARD {
        row(name, 100_000, |size| guess(build(size).0));
    }
    row("listings of a book", 20_000, |size| guess(book::odt(1, size)));
    row("lines of code in the body font", 200_000, |size| {
        let line = |index| odf::p("Standard", &format!("total += price({index});"));
        guess(odf::odt(&(0..size).map(line).collect::<String>()))
    });
    row("lines written back into one listing", 20_000, |size| {
        let lines = |word| (0..size).map(|index| format!("{word}({index});\n")).collect::<String>();
        let document = Document::from_bytes(odf::odt(&odf::code(&lines("old")))).unwrap();
        let edit = Edit::new(&extractor.extract(&document).unwrap().blocks()[0], lines("new"));
        move || write_back(&document, extractor, [&edit]).map(drop)
    });
    row("edits, each with 10 kB of XML", 1_000, |size| {
        let chapter = book::odt(1, size * 16 / 5);
        move || edit(&chapter, size)
    });
    row("rows added to a sheet", 100_000, |size| move || fill_sheet(size));
}
