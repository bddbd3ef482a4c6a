//! Lines that are too wide to print.

use std::process::Command;

use codex_core::book::{Book, Memory, Options};
use codex_core::{Config, Width, sync::Edit};
use codex_fixtures::odf::{self, Odf, PROSE};
use codex_fixtures::programs::{convert, output_of};
use codex_fixtures::{config, word};

use crate::{extract, extractor_with};

fn open(document: &[u8], width: Width) -> Book {
    let options = Options::new()
        .with_width(width)
        .with_overrides(Config::new().with_strip_patterns([" +#\\d$"]));
    Book::open(["a"], &Memory::new().with_file("a", document), &options).unwrap().whole().unwrap()
}

fn warnings(book: &Book) -> Vec<String> {
    book.warnings()
        .map(|(_, warning)| format!("{}: {}", warning.line().unwrap(), warning.message()))
        .collect()
}

#[test]
fn columns_are_counted_as_a_terminal_does_with_the_callouts() {
    let blocks = [
        "1234567890   ",
        "x\n語語語語語語\n12345678901",
        &"e\u{301}".repeat(10),
        "<text:tab/>123",
        "12345678 #1",
    ];
    let document = odf::odt(&blocks.map(|text| odf::code(text) + PROSE).concat());
    let wanted = [
        "2: the line has 12 columns where 10 fit",
        "3: the line has 11 columns where 10 fit",
        "1: the line has 11 columns where 10 fit",
        "1: the line has 11 columns where 10 fit",
    ];
    assert_eq!(warnings(&open(&document, Width::Columns(10))), wanted);
}

#[test]
fn a_style_of_code_can_have_a_width() {
    let elements = r#"<code width="3">Code</code><code width="auto">Wide</code>"#;
    let extraction = extract(&extractor_with(elements), odf::odt(&odf::code("1234")));
    assert_eq!(extraction.warnings()[0].message(), "the line has 4 columns where 3 fit");
    let read = Config::from_xml(config(elements)).unwrap();
    assert_eq!(Config::from_xml(read.to_xml().unwrap()).unwrap(), read);
    assert!(
        Config::from_xml(config(r#"<code width="0">Code</code>"#))
            .unwrap_err()
            .hint()
            .contains("auto")
    );
}

#[test]
fn an_edit_warns_only_of_the_lines_that_it_makes_too_long() {
    let book = open(&odf::odt(&odf::code("123456789012\n1234 #1")), Width::Columns(10));
    let warning = |code| Edit::new(book.blocks().next().unwrap().block(), code).warning();
    assert_eq!(warning("123456789012\n1234567\n"), None);
    assert_eq!(warning("123456789012\n12345678\n").unwrap().line(), Some(2));
}

#[test]
fn an_unknown_font_gives_a_note() {
    let book = open(&odf::odt(&odf::code("x")), Width::Auto);
    assert!(book.manuscripts()[0].notes()[0].message().contains("no known width"));
}

/// Each place has one long line of its own letter: the page, a cell, a list, a smaller font, an indent.
const LETTERS: [&str; 5] = ["a", "b", "c", "d", "e"];

fn in_writer() -> Vec<u8> {
    let font = r#"<style:text-properties fo:font-family="Liberation Mono" fo:font-size="10pt"/>"#;
    let styles = [
        &odf::style("Code", "Standard", font),
        &odf::text_style("Small", r#"<style:text-properties fo:font-size="80%"/>"#),
        r#"<text:list-style style:name="L"><text:list-level-style-bullet text:level="1" text:bullet-char="-"><style:list-level-properties text:list-level-position-and-space-mode="label-alignment"><style:list-level-label-alignment text:label-followed-by="listtab" fo:text-indent="-0.635cm" fo:margin-left="2.54cm"/></style:list-level-properties></text:list-level-style-bullet></text:list-style>"#,
    ];
    let boxed = r#"<style:paragraph-properties fo:margin-left="2cm" fo:margin-right="1cm" fo:padding="0.3cm" fo:border="0.5pt solid #000000"/>"#;
    let [page, cell, item, small, indented] = LETTERS.map(|letter| letter.repeat(200));
    let table = odf::table(&[PROSE, &odf::code(&cell)])
        .replace("<table:table-column/>", &"<table:table-column/>".repeat(2));
    let body = [
        odf::code(&page),
        table,
        odf::list("L", &[&odf::code(&item)]),
        odf::code(&odf::span("Small", &small)),
        odf::p("Boxed", &indented),
    ];
    Odf::new(&body.join(PROSE))
        .styles(&styles.concat())
        .automatic(&odf::style("Boxed", "Code", boxed))
        .odt()
}

fn in_word() -> Vec<u8> {
    let font = |size: u8| {
        format!(r#"<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/><w:sz w:val="{size}"/>"#)
    };
    let line = |at: usize, size, properties: &str| {
        word::p_with("Code", properties, &word::run_with(&font(size), &LETTERS[at].repeat(200)))
    };
    let prose = word::p("Normal", &word::run("Prose."));
    let grid = r#"<w:tbl><w:tblPr><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid><w:gridCol w:w="2000"/><w:gridCol w:w="5100"/></w:tblGrid>"#;
    let body = [
        line(0, 20, ""),
        word::table(&[&prose, &line(1, 20, "")]).replace("<w:tbl>", grid),
        line(2, 20, &word::numbered(0)),
        line(3, 17, ""),
        line(4, 20, r#"<w:ind w:left="700" w:right="500" w:firstLine="0"/>"#),
        r#"<w:sectPr><w:pgSz w:w="12240" w:h="15840"/><w:pgMar w:left="1700" w:right="1800" w:top="1440" w:bottom="1440"/></w:sectPr>"#.to_owned(),
    ];
    word::Word::new(&body.join(&prose))
        .numbering(&[(1, "%1.", r#"<w:pPr><w:ind w:left="1440" w:hanging="360"/></w:pPr>"#)])
        .docx()
}

fn fitting(document: &[u8]) -> Vec<usize> {
    warnings(&open(document, Width::Auto))
        .iter()
        .map(|warning| warning.split(' ').nth(7).unwrap().parse().unwrap())
        .collect()
}

#[test]
fn the_page_the_cell_the_list_and_the_font_decide() {
    assert_eq!(fitting(&in_word()), [72, 40, 60, 85, 62]);
}

#[test]
fn word_inherits_from_a_table_style_and_can_turn_a_list_off() {
    let font = r#"<w:rFonts w:ascii="Liberation Mono"/>"#;
    let line = |properties: &str| {
        word::p_with("Code", properties, &word::run_with(font, &"x".repeat(200)))
    };
    let fit = |body: &str, columns: &str| {
        let page = format!(
            r#"<w:sectPr><w:pgSz w:w="12240"/><w:pgMar w:left="1440" w:right="1440"/>{columns}</w:sectPr>"#
        );
        let small = r#"<w:style w:type="table" w:styleId="Small"><w:name w:val="Small"/><w:rPr><w:sz w:val="16"/></w:rPr></w:style>"#;
        let indented = [(1, "%1.", r#"<w:pPr><w:ind w:left="1440"/></w:pPr>"#)];
        fitting(
            &word::Word::new(&format!("{body}{page}")).styles(small).numbering(&indented).docx(),
        )[0]
    };
    let table = r#"<w:tbl><w:tblPr><w:tblStyle w:val="Small"/></w:tblPr><w:tblGrid><w:gridCol w:w="9360"/></w:tblGrid>"#;
    assert_eq!(fit(&line(""), ""), 78);
    assert_eq!(fit(&line(r#"<w:numPr><w:numId w:val="0"/></w:numPr>"#), ""), 78);
    assert_eq!(fit(&word::table(&[&line("")]).replace("<w:tbl>", table), ""), 95);
    assert_eq!(
        fit(&line(""), r#"<w:cols w:num="2" w:equalWidth="1"><w:col w:w="7000"/></w:cols>"#),
        36
    );
}

#[test]
fn writer_has_relative_sizes_margins_and_frames() {
    let font = r#"<style:text-properties fo:font-family="Liberation Mono" fo:font-size="10pt"/>"#;
    let fit = |own: &str, around: [&str; 2]| {
        let base = odf::style(
            "Base",
            "Code",
            &format!(r#"<style:paragraph-properties fo:margin-left="1in"/>{font}"#),
        );
        let frame =
            odf::p("Standard", &[around[0], &odf::p("Own", &"x".repeat(200)), around[1]].concat());
        let page = r#"<style:page-layout style:name="P"><style:page-layout-properties fo:page-width="6.5in"/></style:page-layout><style:master-page style:name="Standard" style:page-layout-name="P"/>"#;
        fitting(
            &Odf::new(&frame)
                .styles(&base)
                .automatic(&(odf::style("Own", "Base", own) + page))
                .odt(),
        )[0]
    };
    let frame = [
        r#"<draw:frame svg:width="2in" style:rel-width="100%"><draw:text-box>"#,
        "</draw:text-box></draw:frame>",
    ];
    assert_eq!(fit("", frame), 66);
    assert_eq!(fit(r#"<style:text-properties style:font-size-rel="-2pt"/>"#, frame), 82);
    assert_eq!(fit(r#"<style:paragraph-properties fo:margin-left="200%"/>"#, frame), 54);
    assert_eq!(fit("", [r#"<draw:custom-shape svg:width="3in">"#, "</draw:custom-shape>"]), 24);
}

#[test]
#[ignore = "needs LibreOffice and pdftotext"]
fn lines_wrap_in_libreoffice_where_codex_says() {
    let folder = tempfile::tempdir().unwrap();
    let [writer, word] = [("a.odt", in_writer()), ("b.docx", in_word())].map(|(name, bytes)| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        folder.path().join(name)
    });
    for document in [
        convert(&writer, "odt"),
        convert(&writer, "fodt"),
        convert(&writer, "docx"),
        convert(&word, "odt"),
        word,
    ] {
        let text = output_of(
            Command::new("pdftotext").arg("-layout").arg(convert(&document, "pdf")).arg("-"),
        );
        let longest = |letter| {
            text.split(|other: char| other.to_string() != letter).map(str::len).max().unwrap()
        };
        assert_eq!(
            fitting(&std::fs::read(&document).unwrap()),
            LETTERS.map(longest),
            "{document:?}"
        );
    }
}
