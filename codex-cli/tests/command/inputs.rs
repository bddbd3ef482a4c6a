//! Directories, master documents and stdin.

use std::fs::File;

use codex_fixtures::odf::*;
use codex_fixtures::word;

use crate::folder::{CODEX, Folder, Run};

#[test]
fn a_directory_stands_for_its_manuscripts_in_natural_order() {
    let folder = Folder::new();
    folder.write("book/ch10.DOCX", word::docx(&word::code("ten")));
    folder.write("book/ch2.odt", odt(&code("two")));
    for other in ["~$ch10.docx", ".~lock.ch2.odt#", "ch2.odt.bak", "notes.txt", "old.doc"] {
        folder.write(&format!("book/{other}"), "x");
    }
    folder.run("-o out book book/~$ch10.docx").expect(0, &["old.doc"]);
    assert_eq!(folder.output(), ["snip01.txt: two\n", "snip02.txt: ten\n"]);
}

#[test]
fn the_format_is_told_from_the_content() {
    assert_eq!(Folder::with(word::docx(&word::code("a"))).extract(""), ["snip01.txt: a\n"]);
}

#[test]
fn a_dash_is_stdin() {
    let folder = Folder::with(odt(&code("a")));
    let stdin = File::open(folder.path("doc.odt")).unwrap();
    Run::from(folder.command(CODEX).args(["-o", "out", "-"]).stdin(stdin).output().unwrap()).ok();
    assert_eq!(folder.output(), ["snip01.txt: a\n"]);
}

#[test]
fn a_master_document_stands_for_its_chapters_once() {
    let folder = Folder::new();
    folder.write(
        "book/all.odm",
        Odf::new(&(linked("../z%20z.odt") + &linked("../a.odt")))
            .property("codex-chapter-number", "7")
            .odm(),
    );
    folder.write("book/z z.odt", odt(&code("first")));
    folder.write("book/a.odt", odt(&code("second")));
    for input in ["book/all.odm", "book"] {
        assert_eq!(folder.run(&format!("-o out {input}")).ok().stderr, "");
        assert_eq!(folder.output(), ["snip0701.txt: first\n", "snip0702.txt: second\n"]);
    }
}

#[test]
fn a_chapter_that_is_missing_remote_or_the_master_itself_is_named() {
    let links =
        ["../gone.odt", "https://example.org/remote.odt", "../doc.odt"].map(linked).concat();
    let folder = Folder::with(Odf::new(&links).odm());
    insta::assert_snapshot!(folder.run("doc.odt").expect(2, &[]).stderr);
}

#[test]
fn many_documents_give_the_same_on_one_thread_as_on_several() {
    let folder = Folder::new();
    for index in 0..24 {
        let body =
            PROSE.repeat((24 - index) * 100) + &caption("Listing 1") + &code(&format!("“{index}”"));
        folder.write(&format!("book/{index}.odt"), odt(&body));
    }
    let run = |threads| {
        folder
            .command(CODEX)
            .args(["--json", "book"])
            .env("RAYON_NUM_THREADS", threads)
            .output()
            .unwrap()
    };
    let alone = run("1");
    assert_eq!(Run::from(alone.clone()).ok().stdout.lines().count(), 24);
    assert_eq!(run("8"), alone);
}
