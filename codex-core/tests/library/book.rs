//! Several documents as one, from memory.

use std::path::Path;

use codex_core::book::{Book, Files, Memory, Options, SyncOptions};
use codex_core::sync::Record;
use codex_core::{Config, WarningKind};
use codex_fixtures::odf::*;

fn shelf() -> Memory {
    let master =
        Odf::new(&(linked("../z.odt") + &linked("../a.odt"))).property("codex-configfile", "own");
    Memory::new()
        .with_file("book/all.odm", master.odm())
        .with_file(
            "book/own.xml",
            codex_fixtures::config("<code>Code</code><extension>.c</extension>"),
        )
        .with_file("book/a.odt", odt(&code("a")))
        .with_file("book/z.odt", odt(&code("z")))
        .with_file("book/old.doc", "")
}

#[test]
fn chapters_count_once_in_their_masters_order_and_inherit_its_properties() {
    for threads in [1, 4] {
        let book = Book::open(["book"], &shelf(), &Options::new().with_threads(threads)).unwrap();
        assert_eq!(book.blocks_as_text(), "==> snip01.c\nz\n==> snip02.c\na\n");
        let warnings: Vec<_> = book.warnings().map(|(_, warning)| warning.kind()).collect();
        assert_eq!(warnings, [WarningKind::PassedOver]);
    }
}

#[test]
fn options_beat_the_configuration_and_a_closure_serves_as_files() {
    let (shelf, overrides) = (shelf(), Config::new().with_extension(".h"));
    let files = |path: &Path| shelf.read(path);
    let book = Book::open(["book/all.odm"], &files, &Options::new().with_overrides(overrides));
    assert_eq!(book.unwrap().blocks_as_text(), "==> snip01.h\nz\n==> snip02.h\na\n");
}

#[test]
fn a_failed_document_leaves_the_others() {
    let book = Book::open(["none.odt", "book/a.odt"], &shelf(), &Options::new()).unwrap();
    assert_eq!(book.blocks().count(), 1);
    assert!(book.whole().unwrap_err().message().starts_with("none.odt: cannot read"));
}

#[test]
fn drift_names_what_differs_is_missing_or_strays() {
    let book = Book::open(["book/all.odm"], &shelf(), &Options::new()).unwrap();
    let drift = book.drift(
        &mut Memory::new().with_file("snip01.c", "y\n").with_file("snip07.c", ""),
        &Record::new(),
    );
    let files: Vec<_> = drift.differences().iter().map(|difference| difference.file()).collect();
    assert_eq!(
        (files, drift.strays()),
        (vec![Some(&b"y\n"[..]), None], &["snip07.c".to_owned()][..])
    );
}

#[test]
fn a_sync_is_planned_without_a_file_system() {
    let (shelf, how) = (shelf(), SyncOptions::new());
    let book = Book::open(["book/all.odm"], &shelf, &Options::new().with_sync(true)).unwrap();
    let first = book.plan_sync(&shelf, &mut Memory::new(), &Record::new(), &how).unwrap();
    assert_eq!(first.plan().writes().len(), 2);

    let mut folder = Memory::new().with_file("snip01.c", "z\n").with_file("snip02.c", "fixed\n");
    let second = book.plan_sync(&shelf, &mut folder, first.plan().record(), &how).unwrap();
    let [revision] = second.revisions() else { panic!("{second:?}") };
    assert_eq!(revision.manuscript().path(), Path::new("book/a.odt"));
    assert_eq!(crate::only_code(revision.new_bytes()), "fixed\n");
}

#[test]
fn auto_goes_by_styles_that_only_the_end_of_a_long_document_has() {
    let prose = p("Standard", &"These are the words of a long start. ".repeat(30_000)).repeat(17);
    let body = prose + &p("Filename", "main.c") + &code("x") + &p("Result", "1");
    let styles = style("Filename", "Standard", "") + &style("Result", "Standard", "");
    let files = Memory::new().with_file("long.odt", Odf::new(&body).styles(&styles).odt());
    let book = Book::open(["long.odt"], &files, &Options::new().with_config_name("auto")).unwrap();
    assert_eq!(book.blocks_as_text(), "==> snip01.txt\nx\n");
    let config = book.manuscripts()[0].extractor().unwrap().config();
    assert_eq!(config.code_styles()[0].name(), "Code");
    assert_eq!(config.output_styles()[0].name(), "Result");
}
