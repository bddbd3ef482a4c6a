//! Putting code back, and what must stay as it is.

use codex_core::ErrorKind;
use codex_fixtures::odf::*;
use codex_fixtures::word::{self, Word};
use codex_fixtures::{CHAPTER, WORD_CHAPTER, xml, zips};

use crate::{between, blocks, builtin, extract, extractor_with, odf_body, rewritten};

fn body_after(body: &str, code: &str) -> String {
    odf_body(&rewritten(&builtin("default"), odt(body), code).unwrap())
}

fn word_body_after(body: &str, code: &str) -> String {
    let edited = rewritten(&builtin("default"), word::docx(body), code).unwrap();
    between(&zips::text(&edited, "word/document.xml"), "<w:body>", "</w:body>")
}

#[test]
fn only_the_changed_characters_change() {
    let odd = xml![
        "\u{A0}\u{A0}",
        span("Bold", "if"),
        " (a &#60; b)",
        comment("Why?"),
        "<text:bookmark text:name='m' />"
    ];
    let body = |word: &str| {
        xml![PROSE, code(&odd), code(&xml![span("Bold", "return"), word, comment("Typo")]), PROSE]
    };
    assert_eq!(body_after(&body(" flase"), "  if (a < b)\nreturn false\n"), body("<text:s/>false"));

    let odd = word::run_with("<w:b/>", "\u{A0}if") + r#"<w:bookmarkStart w:id="0" w:name="m" />"#;
    let body = |word: &str| {
        xml![
            word::p("Code", &odd),
            word::p("Code", &(word::run_with("<w:b/>", "return") + &word::run(word)))
        ]
    };
    assert_eq!(word_body_after(&body(" flase"), " if\nreturn false\n"), body(" false"));
}

#[test]
fn other_members_keep_their_compressed_bytes() {
    for (document, main) in [(CHAPTER, "content.xml"), (WORD_CHAPTER, "word/document.xml")] {
        let edited = rewritten(&builtin("default"), document, "int main() {}\n").unwrap();
        let others = |zip| {
            zips::raw_members(zip).into_iter().filter(|member| member.0 != main).collect::<Vec<_>>()
        };
        assert_eq!(others(&edited), others(document));
        assert_eq!(blocks(&edited)[1..], blocks(document)[1..]);
    }
}

#[test]
fn first_and_last_line_styles_stay_first_and_last() {
    let set = |lines: &[(&str, &str)]| {
        lines.iter().map(|(style, line)| p(style, line)).collect::<String>()
    };
    let document = odt(&set(&[("Code First", "a"), ("Code", "b"), ("Code Last", "c")]));
    let after = |code| odf_body(&rewritten(&builtin("apress-cpp"), &document, code).unwrap());
    let longer =
        [("Code First", "0"), ("Code", "a"), ("Code", "b"), ("Code", "c"), ("Code Last", "d")];
    assert_eq!(after("0\na\nb\nc\nd\n"), set(&longer));
    assert_eq!(after("b\nc\n"), set(&[("Code First", "b"), ("Code Last", "c")]));
}

#[test]
fn a_listing_set_with_line_breaks_stays_one_paragraph() {
    assert_eq!(
        body_after(&code("a<text:line-break/>b"), "a\nb\n c\n"),
        code("a<text:line-break/>b<text:line-break/><text:s/>c")
    );
    assert_eq!(
        word_body_after(&word::p("Code", &word::run("a\nb")), "a\nx\nb\n").matches("<w:p>").count(),
        1
    );
}

#[test]
fn a_new_line_of_a_numbered_listing_is_a_new_item() {
    let (a, b, c) = (code("a"), code("b"), code("c"));
    assert_eq!(body_after(&list("L", &[&a, &c]), "a\nb\nc\n"), list("L", &[&a, &b, &c]));
    assert_eq!(body_after(&list("L", &[&a, &b, &c]), "a\nc\n"), list("L", &[&a, &c]));
}

#[test]
fn a_deleted_line_leaves_its_anchors_to_a_neighbour() {
    let anchors = [mark(".hpp"), comment("Why?"), "<text:bookmark text:name=\"m\"/>".to_owned()];
    let body = body_after(&code(&format!("{}gone\nkept", anchors.concat())), "kept\n");
    assert!(anchors.iter().all(|anchor| body.contains(anchor)), "{body}");
    assert_eq!(blocks(odt(&body)), ["snip01.hpp: kept\n"]);
}

#[test]
fn code_in_a_word_footnote_is_written_to_its_part() {
    let document = Word::new(&word::p("Normal", &word::reference("footnote", 2)))
        .aside("footnote", 2, &word::code("a"))
        .docx();
    let edited = rewritten(&builtin("default"), &document, "a\nb\n").unwrap();
    assert_eq!(blocks(&edited), ["snip01.txt: a\nb\n"]);
    assert_eq!(
        zips::text(&edited, "word/document.xml"),
        zips::text(&document, "word/document.xml")
    );
}

#[test]
fn a_flat_file_keeps_its_encoding() {
    let flat = |line| {
        let xml = Odf::new(&code(line)).fodt().replace("UTF-8", "ISO-8859-1");
        xml.chars().map(|character| character as u8).collect::<Vec<_>>()
    };
    assert_eq!(rewritten(&builtin("default"), flat("é"), "éπ\n").unwrap(), flat("é&#960;"));
}

#[test]
fn a_changed_line_keeps_what_was_taken_out_of_it() {
    let extractor =
        extractor_with("<strip> #[A-Z]$</strip><omit>Callout</omit>").with_straighten(true);
    let line = |name: &str| code(&xml![name, "(“a”);", span("Callout", "1"), " #A"]);
    let edited = rewritten(&extractor, odt(&line("f")), "g(\"a\");\n").unwrap();
    assert_eq!(odf_body(&edited), line("g"));
}

#[test]
fn an_edit_that_cannot_be_made_safely_is_refused_by_name() {
    let extractor = extractor_with("<strip> #[A-Z]$</strip>");
    let plain = odt(&xml![caption("Listing 3-2"), code("a\nb")]);
    let cases = [
        (plain.clone(), "a\nb\u{C}\n"),
        (plain.clone(), "a\nb\rc\n"),
        (plain.clone(), " \n"),
        (plain.clone(), "a\nb #B\n"),
        (plain.clone(), "a\u{A0}\nb\n"),
        (odt(&code("v<text:variable-get>1.2</text:variable-get>")), "v1.3\n"),
        (zips::with(&plain, "META-INF/documentsignatures.xml", "<x/>"), "a\n"),
        (zips::with(&word::docx(&word::code("a")), "_xmlsignatures/sig1.xml", "<x/>"), "b\n"),
    ];
    let errors = cases.map(|(document, code)| rewritten(&extractor, document, code).unwrap_err());
    assert!(errors[..8].iter().all(|error| error.kind() == ErrorKind::Refused));
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n"));
}

#[test]
fn an_edit_for_another_document_is_refused() {
    let extractor = builtin("default");
    let edit = codex_core::sync::Edit::new(&extract(&extractor, odt(&code("a"))).blocks()[0], "b");
    let other = codex_core::Document::from_bytes(odt(&code("other"))).unwrap();
    assert_eq!(
        codex_core::sync::write_back(&other, &extractor, [&edit]).unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
}
