//! The table of rules, and what a finding says of its place.

use codex_core::book::{Book, Memory, Options};
use codex_core::finding::{Finding, Rule, github_summary};
use codex_core::test::{Known, Plan};
use codex_core::{Width, report::Review};
use codex_fixtures::word;

use crate::testing::{Bare, book_of, chapter};

fn narrow(document: &[u8]) -> Book {
    let options = Options::new().with_width(Width::Columns(5));
    Book::open(["book"], &Memory::new().with_file("book", document), &options).unwrap()
}

fn findings(book: &Book) -> Vec<Finding> {
    Review::new(book).findings().unwrap()
}

/// With `UPDATE_RULES=1` it writes the page anew.
#[test]
fn the_manual_has_the_table_of_rules() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md");
    let page = std::fs::read_to_string(path).unwrap().replace('\r', "");
    let mut wanted = page.split_inclusive("## The rules\n").next().unwrap().to_owned();
    for rule in Rule::all() {
        let (severity, example) = (rule.severity().name(), rule.example());
        let gap = if example.starts_with("```") { "\n\n" } else { " " };
        wanted += &format!(
            "\n### {rule}\n\n*{severity}*: {}. {}\nExample:{gap}{example}\n",
            rule.summary(),
            rule.reason()
        );
    }
    if std::env::var_os("UPDATE_RULES").is_some() {
        return std::fs::write(path, wanted).unwrap();
    }
    assert!(page == wanted, "docs/rules.md is out of date; run this test with UPDATE_RULES=1");
}

#[test]
fn an_unknown_rule_is_an_error_that_offers_the_nearest() {
    assert_eq!("Line–too–wide".parse::<Rule>().unwrap().name(), "line-too-wide");
    assert!("line-to-wide".parse::<Rule>().unwrap_err().hint().contains("line-too-wide"));
}

#[test]
fn a_finding_has_the_page_of_its_own_line_unless_pages_are_missing() {
    let page = |body: String| {
        serde_json::to_value(&findings(&narrow(&word::docx(&body)))[0]).unwrap()["page"].clone()
    };
    let turned = word::p(
        "Code",
        &("<w:r><w:lastRenderedPageBreak/></w:r>".to_owned() + &word::run("too wide")),
    );
    assert_eq!(page(word::code("a") + &turned), 2);
    assert!(page(word::PROSE.repeat(400) + &word::code("a") + &turned).is_null());
}

#[test]
fn an_accepted_warning_stays_accepted_when_its_block_moves() {
    let stored = include_str!("../../../fixtures/known-warnings-2.json");
    let book = narrow(&chapter(&["too wide"]));
    assert_eq!(Review::new(&book).accept_warnings(&Known::new()).unwrap().to_json(), stored);
    let (book, known) =
        (narrow(&chapter(&["wider still", "x\ntoo wide"])), Known::from_json(stored).unwrap());
    let news = Review::new(&book).with_known(&known).findings().unwrap();
    assert_eq!(Vec::from_iter(news.iter().map(Finding::file)), [Some("snip01.txt")]);
}

#[test]
fn a_review_refuses_the_results_of_another_book() {
    let [one, other] = ["[1]", "[1 2]"].map(|code| book_of(&chapter(&[code]), "json"));
    let report = Plan::for_book(&other).run(&Bare).unwrap();
    let review = Review::new(&one).with_tests(&report);
    assert!(review.findings().is_err() && review.to_html().is_err());
    assert!(review.write_json(Vec::new()).is_err());
}

#[test]
fn a_documents_text_stays_text_in_a_steps_summary() {
    let error = Book::open(["<img>|@all\n[a](b)"], &Memory::new(), &Options::new()).unwrap();
    let summary = github_summary(&findings(&error));
    let row = summary.lines().last().unwrap();
    assert!(row.matches('|').count() == 5 && !row.contains(['<', '@', '[']), "{summary}");
}
