//! What becomes of each construct of Word.

use codex_fixtures::word::*;
use codex_fixtures::xml;

use crate::{blocks, blocks_with, extractor_with, only_code};

#[test]
fn runs_read_as_they_are_printed() {
    let cases = [
        (
            r#"<w:r><w:br w:type="page"/><w:tab/><w:t>a</w:t><w:br/><w:t>b</w:t></w:r>"#.to_owned(),
            "\ta\nb",
        ),
        (
            "<w:r><w:t> a </w:t><w:noBreakHyphen/><w:softHyphen/><w:t>b</w:t></w:r>".to_owned(),
            "a-b",
        ),
        (
            format!(
                r#"<w:smartTag w:element="x">{}</w:smartTag><w:hyperlink>{}</w:hyperlink>"#,
                run("a"),
                run("b")
            ),
            "ab",
        ),
        (format!("<w:sdt><w:sdtPr/><w:sdtContent>{}</w:sdtContent></w:sdt>", run("a")), "a"),
        (run_with("<w:vanish/>", "no") + &run_with(r#"<w:vanish w:val="0"/>"#, "a"), "a"),
        (xml![run("v"), field("DOCPROPERTY Version", &run("1.2")), field("XE \"x\"", "")], "v1.2"),
        (format!(r#"<w:fldSimple w:instr="REF x">{}</w:fldSimple>"#, run("a")), "a"),
        (
            xml![
                tracked("ins", &run("a")),
                deleted("no"),
                tracked("moveFrom", &run("no")),
                tracked("moveTo", &run("b"))
            ],
            "ab",
        ),
        (run_with(&tracked("rPrChange", "<w:rPr><w:vanish/></w:rPr>"), "a"), "a"),
    ];
    let tab_stops = r#"<w:tabs><w:tab w:val="left" w:pos="720"/></w:tabs>"#;
    for (markup, text) in cases {
        assert_eq!(
            only_code(docx(&p_with("Code", tab_stops, &markup))),
            format!("{text}\n"),
            "{markup}"
        );
    }
}

#[test]
fn a_deleted_paragraph_mark_joins_two_paragraphs() {
    assert_eq!(
        only_code(docx(&(p_with("Code", &deleted_mark(), &run("a")) + &code("b\nc")))),
        "ab\nc\n"
    );
}

#[test]
fn a_deleted_row_is_left_out() {
    let row = format!(
        "<w:tbl><w:tr><w:trPr>{}</w:trPr><w:tc>{}</w:tc></w:tr></w:tbl>",
        tracked("del", ""),
        code("no")
    );
    assert_eq!(only_code(docx(&(row + &code("a")))), "a\n");
}

#[test]
fn hidden_text_follows_the_style_cascade() {
    let hidden = "<w:rPr><w:vanish/></w:rPr>";
    let styles = style("character", "Secret", "Secret", hidden)
        + &style("character", "Heir", "Heir", r#"<w:basedOn w:val="Secret"/>"#);
    let heir = r#"<w:rStyle w:val="Heir"/>"#;
    let line =
        run_with(heir, "no") + &run_with(&format!(r#"{heir}<w:vanish w:val="false"/>"#), "a");
    assert_eq!(only_code(Word::new(&p("Code", &line)).styles(&styles).docx()), "a\n");
}

#[test]
fn a_style_is_matched_by_its_name_before_its_id() {
    let styles = style("paragraph", "Program", "Output", "")
        + &style("paragraph", "a7", "Program", "")
        + &style("paragraph", "a8", "Bold Program", r#"<w:basedOn w:val="a7"/>"#);
    let document =
        Word::new(&xml![p("Program", &run("no")), p("a7", &run("a")), p("a8", &run("b"))])
            .styles(&styles)
            .docx();
    assert_eq!(
        blocks_with(&extractor_with("<code>program</code>"), &document),
        ["snip01.txt: a\n"]
    );
    assert_eq!(
        blocks_with(&extractor_with(r#"<code derived="true">A7</code>"#), &document),
        ["snip01.txt: a\nb\n"]
    );
}

#[test]
fn a_text_box_is_read_once_and_a_note_follows_its_anchor() {
    let body =
        p("Code", &xml![run("a"), text_box(&code("box")), reference("footnote", 2)]) + &code("b");
    let document = Word::new(&body).aside("footnote", 2, &code("note")).docx();
    assert_eq!(blocks(document), ["snip01.txt: a\nb\n", "snip02.txt: box\n", "snip03.txt: note\n"]);
}

#[test]
fn a_table_of_contents_holds_no_blocks() {
    let contents = p("Code", &field(r"TOC \c Listing", &format!("{}</w:p><w:p>", run("no"))));
    assert_eq!(only_code(docx(&(contents + &code("a")))), "a\n");
}

#[test]
fn a_caption_field_gives_its_result_or_is_counted() {
    let listing = |result: &str| {
        caption(&xml![
            run("Listing 3"),
            "<w:r><w:noBreakHyphen/></w:r>",
            field(" SEQ Listing ", result)
        ]) + &code("a")
    };
    assert_eq!(blocks(docx(&listing(&run("2")))), ["list0302.txt: a\n"]);
    assert_eq!(blocks(docx(&listing("").repeat(2))), ["list0301.txt: a\n", "list0302.txt: a\n"]);
}

#[test]
fn labels_restart_as_their_level_says() {
    let item = |style, level| p_with(style, &numbered(level), &run("Text"));
    let body = xml![
        item("Beschriftung", 2),
        code("a"),
        item("Normal", 1),
        item("Beschriftung", 2),
        code("b")
    ];
    for (restart, second) in
        [("", "list0501-2.txt: b\n"), (r#"<w:lvlRestart w:val="1"/>"#, "list0502.txt: b\n")]
    {
        let document = Word::new(&body).numbering(&[
            (5, "%1", ""),
            (1, "%2", ""),
            (1, "Listing %1-%3:", restart),
        ]);
        assert_eq!(blocks(document.docx()), ["list0501.txt: a\n", second]);
    }
}

#[test]
fn the_numbers_of_numbered_code_are_left_out() {
    let document = Word::new(&p_with("Code", &numbered(0), &run("a"))).numbering(&[(1, "%1.", "")]);
    assert_eq!(only_code(document.docx()), "a\n");
}

#[test]
fn a_comment_steers_its_block() {
    let document = Word::new(&p("Code", &(run("a") + &reference("comment", 7)))).aside(
        "comment",
        7,
        &p("Normal", &run("codex: extension=.h")),
    );
    assert_eq!(blocks(document.docx()), ["snip01.h: a\n"]);
}

#[test]
fn a_field_code_that_spans_paragraphs_leaves_the_first_its_style_and_text() {
    let spanning = field("IF </w:instrText></w:r>BREAK<w:r><w:instrText>1", &run("b"));
    let (start, end) = spanning.split_once("BREAK").unwrap();
    assert_eq!(only_code(docx(&(p("Code", &(run("a") + start)) + &p("Normal", end)))), "ab\n");
    assert_eq!(blocks(docx(&(p("Normal", &(run("a") + start)) + &p("Code", end)))), [""; 0]);
}

#[test]
fn a_fault_in_a_style_is_reported_when_the_style_is_used() {
    let broken = style("paragraph", "Broken", "Broken", "<w:pPr></w:rPr>");
    let read = |id| {
        let document = Word::new(&p(id, "")).styles(&broken).docx();
        codex_core::Document::from_bytes(document).unwrap().paragraphs().next().unwrap().is_ok()
    };
    assert_eq!([read("Code"), read("Broken")], [true, false]);
}

#[test]
fn skipping_unwanted_text_changes_nothing_where_paragraphs_are_joined() {
    let bodies = [
        p_with("Normal", "", &(run("a") + &p_with("Code", &deleted_mark(), &code("b")))),
        p_with("Normal", &numbered(0), &caption("")) + &code("b"),
    ];
    for body in bodies {
        let bytes = Word::new(&body).numbering(&[(1, "Listing %1", "")]).docx();
        let (document, extractor) =
            (codex_core::Document::from_bytes(bytes).unwrap(), crate::builtin("default"));
        let whole =
            extractor.extract_paragraphs(document.paragraphs().map(Result::unwrap)).unwrap();
        assert_eq!(extractor.extract(&document).unwrap().blocks(), whole.blocks());
    }
}
