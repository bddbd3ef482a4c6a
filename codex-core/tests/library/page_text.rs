//! Text comes out as the page shows it, or a warning says what differs.

use codex_fixtures::word::{self, Word, field, p, run, run_with};
use codex_fixtures::{odf, xml};

use crate::{blocks, builtin, extract, extractor_with, only_code};

fn line(xml: &str) -> Vec<u8> {
    word::docx(&p("Code", xml))
}

#[test]
fn symbols_fields_and_equations_read_as_they_are_printed() {
    let math = |text| format!("<m:r><m:t>{text}</m:t></m:r>");
    let equation = format!(
        r#"<m:oMath xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math">{}<m:d><m:e>{}</m:e></m:d>{}<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f></m:oMath>"#,
        math("f"),
        math("x"),
        math("+"),
        math("1"),
        math("2"),
    );
    for (xml, shown) in [
        (equation, "f(x)+1/2"),
        (r#"<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>"#.to_owned(), "≥"),
        (run_with(r#"<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>"#, "p"), "π"),
        (field(r#"SYMBOL 179 \f "Symbol""#, ""), "≥"),
        (field("MACROBUTTON NoMacro name", ""), "name"),
        (run_with("<w:caps/>", "select"), "SELECT"),
        (run("a\u{200E}\u{202E}b\u{EC02}"), "ab"),
    ] {
        assert_eq!(only_code(line(&xml)), format!("{shown}\n"));
    }
}

#[test]
fn what_cannot_be_read_draws_a_warning() {
    let extraction = extract(
        &builtin("default"),
        line(
            &(run("x = ")
                + &field("DATE", "").replace(r#"<w:fldChar w:fldCharType="separate"/>"#, "")),
        ),
    );
    assert!(
        extraction.warnings().iter().any(|warning| warning.message().contains("DATE")),
        "{:?}",
        extraction.warnings()
    );
}

#[test]
fn a_field_that_never_ends_ends_with_its_paragraph() {
    let open = r#"<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>XE a</w:instrText></w:r>"#;
    assert_eq!(
        only_code(word::docx(&(p("Code", &(run("a;") + open)) + &word::code("b;")))),
        "a;\nb;\n"
    );
}

#[test]
fn a_framed_paragraph_is_a_flow_of_its_own() {
    let framed = word::p_with("Code", r#"<w:framePr w:w="900"/>"#, &run("aside;"));
    let mut found = blocks(word::docx(&xml![word::code("a;"), framed, word::code("b;")]));
    found.iter_mut().for_each(|block| *block = block[12..].to_owned());
    found.sort();
    assert_eq!(found, ["a;\nb;\n", "aside;\n"]);
}

#[test]
fn a_merged_away_cell_holds_nothing() {
    let covered = odf::table(&[&odf::code("a;")]).replace(
        "</table:table-row>",
        &format!(
            "<table:covered-table-cell>{}</table:covered-table-cell></table:table-row>",
            odf::code("old;")
        ),
    );
    assert_eq!(only_code(odf::odt(&covered)), "a;\n");
}

#[test]
fn a_header_follows_the_line_that_names_the_interpreter() {
    let document =
        odf::odt(&(odf::caption("Listing 1. Greeting") + &odf::code("#!/bin/sh\necho hi")));
    let extraction = extract(&extractor_with("<language>shell</language>"), document);
    assert_eq!(extraction.blocks()[0].contents(), "#!/bin/sh\n# Listing 1. Greeting\necho hi\n");
}

#[test]
fn a_block_knows_its_label_its_output_and_its_page() {
    let styles = ["Name", "Shown"].map(|name| word::style("paragraph", name, name, "")).concat();
    let turn = p("Normal", "<w:r><w:lastRenderedPageBreak/><w:t>More prose.</w:t></w:r>");
    let body = xml![
        word::PROSE,
        turn,
        p("Name", &run("src/main.rs")),
        word::code("a;"),
        word::PROSE,
        p("Shown", &run("42"))
    ];
    let extraction = extract(
        &extractor_with("<label>Name</label><output>Shown</output>"),
        Word::new(&body).styles(&styles).docx(),
    );
    let [block] = extraction.blocks() else { panic!("{:?}", extraction.blocks()) };
    assert_eq!(
        (block.label(), block.output(), block.page()),
        (Some("src/main.rs"), Some("42\n"), Some(2))
    );
}

#[test]
fn paragraphs_without_their_document_give_equal_blocks() {
    let (extractor, document) =
        (builtin("default"), codex_core::Document::from_bytes(codex_fixtures::CHAPTER).unwrap());
    let apart = extractor.extract_paragraphs(document.paragraphs().map(Result::unwrap)).unwrap();
    assert_eq!(apart.blocks(), extractor.extract(&document).unwrap().blocks());
}
