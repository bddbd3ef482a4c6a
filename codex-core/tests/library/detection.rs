//! Working out a configuration from a document.

use codex_core::{Config, Document, Extractor, Survey};
use codex_fixtures::odf::*;
use codex_fixtures::xml;

use crate::blocks_with;

/// The blocks that the suggested configuration finds, after it has been saved and read again.
fn detected(document: &Odf) -> Vec<String> {
    let config =
        Survey::of(&Document::from_bytes(document.odt()).unwrap()).unwrap().suggest_config();
    assert_eq!(Config::from_xml(config.to_xml().unwrap()).unwrap(), config);
    blocks_with(&Extractor::new(config).unwrap(), document.odt())
}

#[test]
fn styles_with_unknown_names_are_told_by_font_and_neighbours() {
    let styles = style("Zeile", "", COURIER) + &style("Titel", "", "");
    let (title, line) = (
        |n| p("Titel", &format!("Beispiel 2.{n}: Sortieren")),
        |n| p("Zeile", &format!("x = {n};")),
    );
    let expected = ["list0201.txt: x = 1;\n", "list0202.txt: x = 2;\n"];
    let above = xml![PROSE, title(1), line(1), PROSE, title(2), line(2), PROSE];
    assert_eq!(detected(&Odf::new(&above).styles(&styles)), expected);
    let below = xml![PROSE, line(1), title(1), PROSE, line(2), title(2), PROSE];
    assert_eq!(detected(&Odf::new(&below).styles(&styles)), expected);
}

#[test]
fn output_and_prose_that_cites_a_listing_are_passed_over() {
    let styles = style("Program", "", COURIER) + &style("Results", "Program", "");
    let body = xml![
        PROSE.repeat(4),
        caption("Listing 3-1. Sorting"),
        p("Program", "sort();"),
        p("Results", "1 2 3"),
        p("Standard", "Listing 3-1 shows the whole program, but one line is enough:"),
        p("Program", "x;"),
    ];
    assert_eq!(
        detected(&Odf::new(&body).styles(&styles)),
        ["list0301.txt: sort();\n", "snip01.txt: x;\n"]
    );
}

#[test]
fn code_that_is_marked_by_font_alone_is_found() {
    let body = xml![PROSE, PROSE, p("P1", "a = 1;"), p("P1", "b = 2;"), PROSE, PROSE];
    let document = Odf::new(&body).automatic(&style("P1", "Standard", COURIER));
    assert_eq!(detected(&document), ["snip01.txt: a = 1;\nb = 2;\n"]);
}
