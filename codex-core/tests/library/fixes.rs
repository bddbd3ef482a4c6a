//! Fixes to output and to prose, with no files.

use codex_core::book::Memory;
use codex_core::sync::WriteOptions;
use codex_core::test::{Local, Plan};

use crate::testing::{book_of, chapter};

/// The paragraphs that are new once the chapter is fixed.
fn fixed(language: &str, texts: &[&str]) -> Vec<String> {
    let document = chapter(texts);
    let (book, files) = (book_of(&document, language), Memory::new().with_file("book", &document));
    let plan = Plan::for_book(&book).with_run(language != "javascript");
    let fixes =
        plan.plan_fixes(&Local::new().with_cache(None), &files, &WriteOptions::new()).unwrap();
    assert_eq!(fixes.findings(), []);
    let old = crate::texts(&document);
    let new = fixes.revisions().iter().flat_map(|revision| crate::texts(revision.new_bytes()));
    new.filter(|text| !old.contains(text)).collect()
}

#[test]
fn output_is_brought_up_to_date_wherever_it_stands() {
    let program = "fn main() {\n    println!(\"Jars: {}\\nWax: 2\", 12 + 7);\n}";
    assert_eq!(
        fixed("rust", &[&format!("{program}\n=> $ cargo run\n=> Jars: 11")]),
        ["Jars: 19", "Wax: 2"]
    );
    assert_eq!(fixed("rust", &[program, "Jars: 11\nWax: 2"]), ["Jars: 19"]);
    assert_eq!(
        fixed("rust", &["println!(\"{}\", 12 + 7); // → 11"]),
        ["println!(\"{}\", 12 + 7); // → 19"]
    );
}

#[test]
fn a_name_is_corrected_in_the_prose() {
    let text = "let totalJars = 3;\n¶So “`totalJras`” – the sum – is 3.";
    assert_eq!(fixed("javascript", &[text]), ["So “totalJars” – the sum – is 3."]);
}

#[test]
#[ignore = "needs python3"]
fn so_is_a_session_unless_it_changes_from_run_to_run() {
    assert_eq!(fixed("python", &[">>> 12 + 7\n11\n>>> 2 * 2\n5"]), ["19", "4"]);
    assert_eq!(fixed("python", &["import os\nprint(os.urandom(8).hex())\n=> 00"]), [""; 0]);
}
