//! One expectation, through every format.

use std::fmt::Write;

use codex_core::{Document, Format};
use codex_fixtures::odf::{self, Odf};
use codex_fixtures::word::{self, Word};
use codex_fixtures::{CHAPTER, WORD_CHAPTER, xml, zips};

use crate::{blocks, builtin, extract};

fn every_format() -> Vec<(&'static str, Format, Vec<u8>)> {
    let writer = Odf::new(&xml![
        odf::heading("Sorting"),
        odf::caption("Listing 3-2. Größe"),
        odf::code("if (a &lt; b)\n<text:s text:c=\"4\"/>swap();<text:tab/>// ÿ<text:s/>\n"),
        odf::code("x<text:line-break/>y"),
        odf::p("Standard", &odf::frame(&odf::code("framed"))),
        odf::table(&[&odf::code("left"), &odf::code("right")]),
    ])
    .property("codex-chapter-number", "3");
    let word = Word::new(&xml![
        word::p("Heading1", &word::run("Sorting")),
        word::caption(&word::run("Listing 3-2. Größe")),
        word::code("if (a < b)\n    swap();\t// ÿ \n"),
        word::p("Code", &word::run("x\ny")),
        word::p("Normal", &word::text_box(&word::code("framed"))),
        word::table(&[&word::code("left"), &word::code("right")]),
    ])
    .property("codex-chapter-number", "3");
    let flat = |encoding| writer.fodt().replace("UTF-8", encoding);
    let utf_16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{}", flat("UTF-16")).encode_utf16().flat_map(order).collect()
    };
    let other_prefixes = |xml: &str| {
        xml.replace("<text:", "<t:")
            .replace("</text:", "</t:")
            .replace(" text:", " t:")
            .replace("xmlns:text=", "xmlns:t=")
    };
    vec![
        ("odt", Format::Odf, writer.odt()),
        ("ott", Format::Odf, writer.package(&format!("{}-template", odf::TEXT))),
        ("other prefixes", Format::Odf, zips::map(&writer.odt(), other_prefixes)),
        ("no mimetype", Format::Odf, zips::without(&writer.odt(), &["mimetype"])),
        ("fodt", Format::FlatOdf, writer.fodt().into()),
        (
            "BOM and CRLF",
            Format::FlatOdf,
            format!("\u{FEFF}{}", writer.fodt().replace("</text:p>", "</text:p>\r\n")).into(),
        ),
        ("UTF-16LE", Format::FlatOdf, utf_16(u16::to_le_bytes)),
        ("UTF-16BE", Format::FlatOdf, utf_16(u16::to_be_bytes)),
        (
            "Latin-1",
            Format::FlatOdf,
            flat("ISO-8859-1").chars().map(|character| character as u8).collect(),
        ),
        ("sxw", Format::OpenOffice1, writer.sxw()),
        ("docx", Format::Word, word.docx()),
        ("strict", Format::Word, word.strict()),
        ("main part elsewhere", Format::Word, word.clone().main("document2.xml").docx()),
    ]
}

#[test]
fn every_format_gives_the_same_blocks() {
    for (name, format, bytes) in every_format() {
        let document = Document::from_bytes(&bytes).unwrap();
        assert_eq!(document.format(), format, "{name}");
        assert_eq!(
            document.properties().collect::<Vec<_>>(),
            [("codex-chapter-number", "3")],
            "{name}"
        );
        let listing = "list0302.txt: if (a < b)\n    swap();\t// ÿ \n\nx\ny\n";
        let expected =
            [listing, "snip01.txt: framed\n", "snip02.txt: left\n", "snip03.txt: right\n"];
        assert_eq!(blocks(&bytes), expected, "{name}");
        let first = &extract(&builtin("default"), &bytes).into_blocks()[0];
        assert_eq!(first.heading(), Some("Sorting"), "{name}");
        assert_eq!(first.as_listing().unwrap().caption(), "Listing 3-2. Größe", "{name}");
    }
}

#[test]
fn paragraphs_of_the_sample_chapter() {
    let mut table = String::new();
    for paragraph in Document::from_bytes(CHAPTER).unwrap().paragraphs().map(Result::unwrap) {
        let (style, label) = (paragraph.style().name(), paragraph.label().unwrap_or_default());
        write!(table, "{style:17} |{label}{}|", paragraph.text()).unwrap();
        paragraph
            .comments()
            .iter()
            .for_each(|comment| write!(table, " comment: {comment}").unwrap());
        table.push('\n');
    }
    insta::assert_snapshot!(table);
}

#[test]
fn blocks_of_the_sample_chapter() {
    assert_eq!(blocks(WORD_CHAPTER), blocks(CHAPTER));
    insta::assert_snapshot!(blocks(CHAPTER).join("\n"));
}

#[test]
fn paragraphs_come_before_a_later_fault_is_read() {
    let body = odf::code("first") + &odf::PROSE.repeat(50_000) + "</text:wrong>";
    let mut paragraphs = Document::from_bytes(odf::odt(&body)).unwrap().paragraphs();
    assert_eq!(paragraphs.next().unwrap().unwrap().text(), "first");
    let (read, failed): (Vec<_>, Vec<_>) = paragraphs.partition(Result::is_ok);
    assert_eq!((read.len(), failed.len()), (50_000, 1));
}

#[test]
fn nothing_is_lost_where_a_large_part_is_cut_into_batches() {
    let line = "é\u{FEFF}語&amp;😀<text:s text:c=\"2\"/><![CDATA[<b>]]><!-- c -->&#x3C0;";
    // Lines of an odd length put the cuts at each of their bytes in turn. Past 1 MiB, a thread reads.
    for count in [3_000, 120_000] {
        let texts = crate::texts(Odf::new(&odf::code(line).repeat(count)).fodt());
        assert_eq!(texts.len(), count);
        assert_eq!(texts.iter().find(|text| *text != "é\u{FEFF}語&😀  <b>π"), None);
    }
}

#[test]
fn images_are_never_read() {
    let damaged = zips::with_declared_size(
        &zips::with(CHAPTER, "Pictures/a.png", "x"),
        "Pictures/a.png",
        u32::MAX - 1,
    );
    assert_eq!(blocks(damaged), blocks(CHAPTER));
}
