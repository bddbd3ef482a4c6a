//! Blocks, captions, names, headers and warnings.

use codex_core::{Chapter, Config, Extractor, Namer, Paragraph, Style, WarningKind};
use codex_fixtures::odf::*;
use codex_fixtures::{word, xml};

use crate::{blocks, blocks_with, builtin, extract, extractor_with};

fn listing(number: &str) -> String {
    caption(&format!("Listing {number}. Sorting")) + &code("x;")
}

#[test]
fn a_caption_names_its_file() {
    let cases = [
        ("Listing 3-2. Sorting", "list0302"),
        ("Listing\u{A0}3\u{2011}2 Sorting", "list0302"),
        ("Example 3.2: Sorting", "list0302"),
        ("Листинг 7 — 3D", "list07"),
        ("代码清单3-2 排序", "list0302"),
        ("Listing A-1. x", "listA01"),
        ("Listing 1.2.3 x", "list010203"),
        ("Listing 1. 3D graphics", "list01"),
        ("Listing 12-105.", "list12105"),
        ("3-2 Sorting", "list0302"),
        ("Sorting", "snip01"),
    ];
    for (text, name) in cases {
        assert_eq!(
            blocks(odt(&(caption(text) + &code("x;")))),
            [format!("{name}.txt: x;\n")],
            "{text}"
        );
    }
}

#[test]
fn only_empty_paragraphs_may_part_a_caption_from_its_block() {
    let with = |between: &str| blocks(odt(&xml![caption("Listing 1"), between, code("x")]));
    assert_eq!(with(&p("Standard", "")), ["list01.txt: x\n"]);
    assert_eq!(with(PROSE), ["snip01.txt: x\n"]);
}

#[test]
fn blank_lines_stay_and_blank_blocks_go() {
    assert_eq!(
        blocks(odt(&xml![code("<text:s/>\n"), PROSE, code("\na<text:s/>\n")])),
        ["snip01.txt: \na \n\n"]
    );
}

#[test]
fn no_block_takes_anothers_name() {
    let names: Vec<_> = blocks(odt(&listing("3-2").repeat(3)));
    assert_eq!(names, ["list0302.txt: x;\n", "list0302-2.txt: x;\n", "list0302-3.txt: x;\n"]);
}

#[test]
fn documents_of_one_chapter_share_the_snippet_counter() {
    let mut namer = Namer::new();
    let names = ["1", "2", "1"].map(|chapter| {
        let extractor = builtin("default").with_chapter(chapter.parse::<Chapter>().unwrap());
        let scan = extractor.scan_paragraphs([Paragraph::new(Style::new("Code"), "x")]).unwrap();
        namer.name(scan).blocks()[0].file_name().to_owned()
    });
    assert_eq!(names, ["snip0101.txt", "snip0201.txt", "snip0102.txt"]);
}

#[test]
fn a_named_style_is_not_its_parent_unless_the_rule_says_so() {
    let document = Odf::new(&(p("Code First", "a") + &p("Results First", "b")))
        .styles(&style("Results First", "Code First", ""))
        .odt();
    assert_eq!(blocks_with(&builtin("apress-cpp"), &document), ["snip01.cc: a\n"]);
    assert_eq!(
        blocks_with(&extractor_with(r#"<code derived="true">code_20_first</code>"#), &document),
        ["snip01.txt: a\nb\n"]
    );
}

#[test]
fn an_extension_mark_works_in_a_caption_or_a_first_line() {
    let body = xml![
        caption(&xml!["Listing 1", mark(".hpp")]),
        code("a"),
        PROSE,
        code(&xml![mark("A note."), mark(".generate_id.cp"), "b"]),
        PROSE,
        code(&xml!["c\n", mark(".no")]),
    ];
    assert_eq!(
        blocks(odt(&body)),
        ["list01.hpp: a\n", "snip01.generate_id.cp: b\n", "snip02.txt: c\n\n"]
    );
}

#[test]
fn comments_steer_blocks() {
    let steered = |directive, line: &str| xml![code(&xml![comment(directive), line]), PROSE];
    let body = xml![
        steered("codex: skip", "a"),
        steered("Fine.", "b"),
        steered("codex: file=src/Main.java", "c")
    ];
    assert_eq!(blocks(odt(&body)), ["snip02.txt: b\n", "src/Main.java: c\n"]);
    for name in ["../x", "/etc/x", ".git/config", "a/../../x"] {
        let document = codex_core::Document::from_bytes(odt(&code(&xml![
            comment(&format!("codex: file={name}")),
            "a"
        ])))
        .unwrap();
        assert!(
            builtin("default").extract(&document).unwrap_err().message().contains(name),
            "{name}"
        );
    }
}

#[test]
fn captions_can_follow_their_blocks_or_need_a_tag() {
    let below = extractor_with(r#"<caption position="below">Caption</caption>"#);
    let body = xml![code("a"), caption("Listing 1-1"), code("b"), caption("Listing 1-2")];
    assert_eq!(blocks_with(&below, odt(&body)), ["list0101.txt: a\n", "list0102.txt: b\n"]);
    let body = xml![caption("Figure 1"), code("a"), caption("LISTING 1"), code("b")];
    assert_eq!(
        blocks_with(&extractor_with("<tag>Listing</tag>"), odt(&body)),
        ["snip01.txt: a\n", "list01.txt: b\n"]
    );
}

#[test]
fn a_fixed_pitch_font_can_stand_for_a_style() {
    let body = xml![
        PROSE,
        p("P1", "a"),
        p("Standard", ""),
        p("P1", "b"),
        p("Standard", &xml!["Call ", span("T1", "f")])
    ];
    let document =
        Odf::new(&body).automatic(&(style("P1", "", COURIER) + &text_style("T1", COURIER)));
    assert_eq!(
        blocks_with(&extractor_with("<monospace/>"), document.odt()),
        ["snip01.txt: a\n\nb\n"]
    );
}

#[test]
fn lines_can_be_stripped_and_straightened() {
    let document = odt(&code("9: f(“a”, ‘b’, …);\n10: <text:s/>i–;"));
    let extractor = extractor_with(r"<strip>^\d+: </strip>").with_straighten(true);
    assert_eq!(blocks_with(&extractor, document), ["snip01.txt: f(\"a\", 'b', ...);\n i-;\n"]);
}

#[test]
fn mannings_callouts_go_and_its_code_stays() {
    let lines = [
        "f();   #A",
        "g(); |#B",
        "h();     |",
        "a | b",
        "#if X",
        "color: #FFF",
        "x = 1 # A comment",
    ];
    let paragraphs = lines.map(|line| Paragraph::new(Style::new(".Code"), line));
    let extraction = builtin("manning").extract_paragraphs(paragraphs).unwrap();
    assert_eq!(
        extraction.blocks()[0].code(),
        "f();\ng();\nh();\na | b\n#if X\ncolor: #FFF\nx = 1 # A comment\n"
    );
}

#[test]
fn no_starchs_callouts_leave_the_indentation_even() {
    let callout = word::run_with(r#"<w:rFonts w:ascii="Wingdings"/>"#, "u");
    let body = word::p("Code", &xml![word::run("  "), callout, word::run(" let x;")])
        + &word::code("    x");
    assert_eq!(
        blocks_with(&builtin("nostarch"), word::docx(&body)),
        ["snip01.txt:     let x;\n    x\n"]
    );
}

#[test]
fn headers_follow_the_configuration() {
    let header = |config: Config| {
        let config = config.with_code_styles(["Code"]).with_caption_styles(["Caption"]);
        let extraction =
            extract(&Extractor::new(config).unwrap(), odt(&xml![listing("3-2"), PROSE, code("y")]));
        extraction.blocks().iter().map(|block| block.header().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(header(Config::new().with_doxygen(true)), ["", ""]);
    assert_eq!(header(Config::builtin("apress-perl").unwrap()), ["# Listing 3-2. Sorting\n", ""]);
    assert_eq!(
        header(Config::builtin("oreilly-cpp-dox").unwrap()),
        ["/** @file list0302.cpp */\n/** Listing 3-2. Sorting */\n", "/** @file snip01.cc */\n"]
    );
}

#[test]
fn warnings_name_the_place_and_the_remedy() {
    let body = xml![
        heading("Sorting"),
        listing("3-1"),
        listing("3-3"),
        listing("3-3"),
        listing("3-2"),
        listing("4-1"),
        caption("No number"),
        code("// it’s fine\nf(“a”);"),
        PROSE,
        code(&xml![comment("codex: skipp"), "a"]),
    ];
    let extractor = builtin("default").with_chapter("3".parse::<Chapter>().unwrap());
    let warnings = extract(&extractor, odt(&body)).warnings().to_vec();
    insta::assert_snapshot!(
        warnings
            .iter()
            .map(|warning| format!("{:?}: {warning}\n", warning.kind()))
            .collect::<String>()
    );
    let unchecked = extract(&extractor.with_numbering_checks(false), odt(&body));
    assert_eq!(unchecked.warnings().len(), 4);
    assert_eq!(unchecked.warnings()[0].kind(), WarningKind::NameTaken);
}

#[test]
fn a_document_with_no_block_names_the_styles_that_look_like_code() {
    let document = Odf::new(&p("КОД", "a = 1;").repeat(3)).styles(&style("КОД", "", COURIER));
    let warning = extract(&builtin("default"), document.odt()).warnings()[0].to_string();
    assert!(warning.contains("КОД") && warning.contains("--code-style"), "{warning}");
}
