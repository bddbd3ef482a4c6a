//! What a book says of its listings.

use codex_core::test::{Local, Plan};
use codex_fixtures::{odf, word};

use crate::testing::{book_of, chapter};

const HIVES: &str = "Listing 1-1. Honey\nconst harvest = [12, 7];\nconst totalJars = harvest[0] + harvest[1];\nconst bestHive = Math.max(...harvest);\nconsole.log(totalJars, bestHive);";

fn said_of(document: &[u8]) -> Vec<String> {
    let book = book_of(document, "javascript");
    let report = Plan::for_book(&book).run(&Local::new().with_cache(None)).unwrap();
    report
        .findings()
        .iter()
        .map(|finding| format!("{}: {}", finding.rule(), finding.message()))
        .collect()
}

fn said(text: &str) -> Vec<String> {
    said_of(&chapter(&[&format!("{HIVES}\n{text}")]))
}

#[test]
fn a_reference_is_judged_only_if_its_chapter_is_there() {
    let missing = "missing-listing: there is no Listing 1-2; the captions have only 1-1";
    assert_eq!(said("¶See Listing\u{A0}1\u{2011}2, Listing 7-4 and Figure 1-5."), [missing]);
    assert_eq!(said("¶See Listing 1-2.\n¶Listing 1-2. A picture of code"), [""; 0]);
}

#[test]
fn a_reference_can_be_a_field() {
    let field = r#"<text:sequence-ref text:ref-name="gone">Listing 1-2</text:sequence-ref>"#;
    let writer = odf::caption("Listing 1-1")
        + &odf::code("go();")
        + &odf::p("Standard", &format!("See {field}."));
    let field = format!(
        r#"<w:fldSimple w:instr="REF _Ref1 \h">{}</w:fldSimple>"#,
        word::run("Listing 1-2")
    );
    let word = word::caption(&word::run("Listing 1-1"))
        + &word::code("go();")
        + &word::p("Normal", &(word::run("See ") + &field));
    for document in [odf::odt(&writer), word::docx(&word)] {
        assert!(said_of(&document)[0].starts_with("missing-listing"));
    }
}
