//! The feature `fs`.

use std::fs;

use codex_core::book::{Book, Options};
use codex_core::fs::{Disk, lock_file};
use codex_core::project::Links;
use codex_fixtures::word;

use crate::project::{BODY, source};

#[test]
fn a_comparison_goes_by_gitignore_and_by_accepted_links() {
    let (folder, disk) = (tempfile::tempdir().unwrap(), Disk::new());
    let path = |name: &str| folder.path().join(name);
    fs::create_dir_all(path("src/generated")).unwrap();
    fs::write(path("book.docx"), word::docx(&word::code(BODY.trim_end()))).unwrap();
    fs::write(path("src/.gitignore"), "generated/\n").unwrap();
    fs::write(path("src/generated/old.rs"), source(BODY)).unwrap();
    fs::write(path("src/tide.rs"), source(&BODY.replace("record", "append"))).unwrap();
    let book = Book::open([path("book.docx")], &disk, &Options::new()).unwrap();
    let compare = || disk.compare(&book, path("src"), folder.path()).unwrap();
    assert!(!compare().passed());
    fs::write(path(Links::FILE_NAME), compare().accept().to_json()).unwrap();
    assert!(compare().passed());
    assert!(disk.compare(&book, path("scr"), folder.path()).is_err());
}

#[test]
fn a_mistyped_path_makes_no_empty_snapshot() {
    let book = Book::open(["no such chapter.docx"], &Disk::new(), &Options::new()).unwrap();
    assert!(book.blocks_as_text().starts_with("error: no such chapter.docx: "));
}

#[test]
fn each_word_processors_lock_file_is_known() {
    for (name, lock) in [
        ("ch1.docx", "~$ch1.docx"),
        ("chapter.docx", "~$hapter.docx"),
        ("chapter12.docx", "~$apter12.docx"),
        ("ch1.odt", ".~lock.ch1.odt#"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (manuscript, lock) = (folder.path().join(name), folder.path().join(lock));
        assert_eq!(lock_file(&manuscript), None);
        fs::write(&lock, "").unwrap();
        assert_eq!(lock_file(&manuscript), Some(lock));
    }
}

#[test]
#[ignore = "needs git"]
fn a_tracked_file_is_never_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let git = |words: &str| {
        let mut command = std::process::Command::new("git");
        assert!(command.args(words.split(' ')).current_dir(path("")).status().unwrap().success());
    };
    fs::create_dir_all(path("src/lib")).unwrap();
    fs::write(path("book.docx"), word::docx(&word::code(BODY.trim_end()))).unwrap();
    fs::write(path(".gitignore"), "lib/\n").unwrap();
    let long = format!("src/{}.rs", "a".repeat(200));
    fs::write(path(&long), "fn other() {}\n").unwrap();
    fs::write(path("src/lib/old.rs"), source(BODY)).unwrap();
    fs::write(path("src/lib/tide.rs"), source(&BODY.replace("record", "append"))).unwrap();
    git("init -q");
    git(&format!("add -f -N {long} src/lib/tide.rs"));
    let book = Book::open([path("book.docx")], &Disk::new(), &Options::new()).unwrap();
    for step in ["update-index --index-version 4", "update-index --index-version 3", "add -u"] {
        git(step);
        let comparison = Disk::new().compare(&book, path("src"), path("")).unwrap();
        assert_eq!(comparison.results()[0].source().unwrap().file(), "lib/tide.rs", "{step}");
    }
}
