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

#[test]
fn a_name_is_reported_only_if_the_code_shows_what_was_meant() {
    assert_eq!(
        said("¶Here `totalJar`, or `totalJar()`, is a number."),
        ["name-in-prose: no block has `totalJar`; the code beside it has `totalJars`"]
    );
    for right in [
        "¶Use `parseInt`, or write `totalCrates` yourself.",
        "¶It is `totalJars`, and not `totalJar`.",
        "¶Save it as `totalJar.js`.",
        "¶The word totalJar is not set as code.",
    ] {
        assert_eq!(said(right), [""; 0], "{right}");
    }
}

#[test]
fn a_name_must_be_in_the_listing_that_is_said_to_have_it() {
    assert_eq!(
        said("¶The `weigh` function in Listing 1-1 adds."),
        ["name-in-prose: no block has `weigh`, and the text says that listing 1-1 does"]
    );
    assert_eq!(said("¶We could `weigh` them. Listing 1-1 adds."), [""; 0]);
    let next = "¶So much for that.\nListing 1-2. Wax\nconsole.log(3);\n¶Drop `bestHive`, which we made in Listing 1-";
    assert_eq!(
        said(&format!("{next}2.")),
        ["name-in-prose: listing 1-2 has no `bestHive`; listing 1-1 does"]
    );
    assert_eq!(said(&format!("{next}1.")), [""; 0]);
}

#[test]
fn a_function_may_have_been_renamed_in_its_listing_alone() {
    let listing = "¶Next:\nfunction readDepth() {}\n¶Any caller of `readFathoms` must wait.";
    assert!(said(listing)[0].contains("the one above defines `readDepth`"));
    assert_eq!(said(&format!("{listing}\n¶Unlike that, `readDepth` is quick.")), [""; 0]);
}

#[test]
fn an_excerpt_is_held_to_its_listing_unless_it_is_a_later_version() {
    let excerpt =
        "const bestHive = Math.min(...harvest);\nconsole.log(totalJars,\n  bestHive); // Both";
    let differs = "excerpt-differs: it reprints lines of listing 1-1, and this one differs";
    assert_eq!(said(&format!("¶Look again at Listing 1-1.\n{excerpt}")), [differs]);
    for right in [
        format!("¶Look again at Listing 1-1.\n{}", excerpt.replace("min", "max")),
        format!("¶Change Listing 1-1 so:\n{excerpt}"),
        format!("¶Look again at Listing 1-1.\n{excerpt}\n¶In full:\nListing 1-2. Again\n{excerpt}"),
    ] {
        assert_eq!(said(&right), [""; 0], "{right}");
    }
}

#[test]
fn typed_numbers_say_which_lines_are_reprinted() {
    let whole = "1. let north = 12;\n2. let south = 7;\n3. let jars = north + south;\n4. console.log(jars);\n5. go();";
    let rules = |excerpt| said_of(&chapter(&[whole, excerpt])).concat();
    assert!(
        rules("3. let jars = north - south;\n4. console.log(jars);").starts_with("excerpt-differs")
    );
    assert_eq!(rules("3. let jars = north + south;\n4. console.log(jars);"), "");
}
