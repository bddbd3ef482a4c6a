//! What becomes of each construct of OpenDocument.

use codex_core::Document;
use codex_fixtures::odf::*;
use codex_fixtures::{xml, zips};

use crate::{blocks, blocks_with, builtin, only_code};

#[test]
fn inline_markup_reads_as_it_is_printed() {
    let cases = [
        (
            r#"<text:s text:c="4"/>a <text:s/>b<text:tab/> c<text:line-break/><text:s/>d"#,
            "    a  b\t c\n d",
        ),
        ("\n  e \n <text:span> f</text:span>", "e f"),
        ("a &lt;&lt; b &amp;&amp; c&#62;&#x3c0; <![CDATA[<d>]]>", "a << b && c>π <d>"),
        (
            r#"<text:span>a</text:span><text:span> </text:span><text:a xlink:href="x">b<text:s/></text:a>c"#,
            "a b c",
        ),
        (r#"a <text:bookmark text:name="m"/><text:soft-page-break/> b"#, "a b"),
        (&xml!["a", comment("why?"), "b", note(PROSE)], "ab"),
        (&xml!["a ", mark("A note."), " b"], "a  b"),
        (r#"a<text:alphabetical-index-mark text:string-value="x"/>b"#, "ab"),
        ("v<text:variable-get>1.2</text:variable-get>", "v1.2"),
        ("\u{A0}\u{202F}a\u{AD}b\u{2011}c\u{200B}", "  ab-c"),
        (r#"a<x:y xmlns:x="urn:other">b</x:y>"#, "ab"),
        (r#"a<text:s xmlns:text="urn:other"/>b<text:s/>c"#, "ab c"),
    ];
    for (markup, text) in cases {
        assert_eq!(only_code(odt(&p("Code", markup))), format!("{text}\n"), "{markup}");
    }
}

#[test]
fn verbatim_keeps_invisible_characters() {
    let extractor = builtin("default").with_verbatim(true);
    assert_eq!(
        blocks_with(&extractor, odt(&code("\u{A0}a\u{AD}"))),
        ["snip01.txt: \u{A0}a\u{AD}\n"]
    );
}

#[test]
fn an_automatic_style_counts_as_its_parent() {
    let document = Odf::new(&(p("P1", "a") + &p("Preformatted Text", "b"))).automatic(&style(
        "P1",
        "Preformatted Text",
        "",
    ));
    assert_eq!(only_code(document.odt()), "a\nb\n");
}

#[test]
fn a_package_needs_only_its_content() {
    let document = odt(&p("Preformatted Text", "a"));
    assert_eq!(
        only_code(zips::without(&document, &["meta.xml", "styles.xml", "META-INF/manifest.xml"])),
        "a\n"
    );
}

#[test]
fn hidden_text_is_left_out() {
    let body = xml![
        code(&xml!["a", span("T1", "no"), "b"]),
        p("P1", "no"),
        format!(r#"<text:section text:name="s" text:display="none">{}</text:section>"#, code("no")),
        code("c"),
    ];
    let document =
        Odf::new(&body).automatic(&(text_style("T1", HIDDEN) + &style("P1", "Code", HIDDEN)));
    assert_eq!(only_code(document.odt()), "ab\nc\n");
}

#[test]
fn lists_and_sections_are_transparent() {
    let section = format!(r#"<text:section text:name="s">{}</text:section>"#, code("c"));
    assert_eq!(only_code(odt(&(list("", &[&code("a"), &code("b")]) + &section))), "a\nb\nc\n");
}

#[test]
fn tracked_changes_count_as_accepted() {
    let [start, end, point] =
        ["change-start", "change-end", "change"].map(|kind| change(kind, "c"));
    let cases = [
        (changes(&[("c", "deletion", &code("old"))]), format!("a{point}b")),
        (changes(&[("c", "deletion", "")]), format!("a{start}old{end}b")),
        (changes(&[("c", "deletion", "")]), format!("a{start}old\nolder\n{end}b")),
        (changes(&[("c", "insertion", "")]), format!("a{start}b{end}")),
    ];
    for (record, lines) in cases {
        assert_eq!(only_code(odt(&(record + &code(&lines)))), "ab\n", "{lines}");
    }
}

#[test]
fn cells_frames_and_notes_are_flows_of_their_own() {
    let cells = caption("Listing 1-1. x") + &table(&[&code("a"), &code("b")]) + &code("c");
    assert_eq!(blocks(odt(&cells)), ["list0101.txt: a\n", "snip01.txt: b\n", "snip02.txt: c\n"]);
    for anchored in [frame(&code("inner")), note(&code("inner"))] {
        assert_eq!(
            blocks(odt(&code(&format!("a{anchored}\nb")))),
            ["snip01.txt: a\nb\n", "snip02.txt: inner\n"]
        );
    }
}

#[test]
fn an_index_holds_no_blocks() {
    let index = format!(
        "<text:illustration-index><text:index-body>{}</text:index-body></text:illustration-index>",
        code("no")
    );
    assert_eq!(only_code(odt(&(index + &code("a")))), "a\n");
}

#[test]
fn writers_caption_in_a_frame_is_found() {
    let inner = p("Listing", r#"Listing <text:sequence text:name="Listing">4</text:sequence>: x"#)
        + &code("a");
    let document =
        Odf::new(&p("Standard", &frame(&inner))).styles(&style("Listing", "Caption", ""));
    assert_eq!(blocks(document.odt()), ["list04.txt: a\n"]);
}

#[test]
fn a_sequence_with_no_stored_result_is_counted() {
    let listing = caption(r#"Listing <text:sequence text:name="Listing" style:num-format="1"/>"#)
        + &code("a");
    assert_eq!(blocks(odt(&listing.repeat(2))), ["list01.txt: a\n", "list02.txt: a\n"]);
}

#[test]
fn a_list_gives_a_caption_its_label() {
    let numbering = r#"<text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-prefix="Listing 4-" style:num-suffix=":" style:num-format="1"/></text:list-style>"#;
    let first = list("L", &[&caption("One")]);
    let second = first.replace("<text:list ", r#"<text:list text:continue-numbering="true" "#);
    let document = Odf::new(&xml![first, code("a"), second, code("b")]).styles(numbering);
    assert_eq!(blocks(document.odt()), ["list0401.txt: a\n", "list0402.txt: b\n"]);
}

#[test]
fn a_master_document_reports_its_links_and_not_their_stale_text() {
    let master = Odf::new(&xml![
        linked("../one%20two.odt"),
        code("own"),
        linked("https://example.org/x.odt")
    ])
    .odm();
    let links = Document::from_bytes(&master).unwrap().links().unwrap();
    let paths: Vec<_> = links.iter().map(|link| link.local_path()).collect();
    assert_eq!(paths, [Some("one two.odt".into()), None]);
    assert_eq!(only_code(master), "own\n");
}

#[test]
fn a_mark_survives_the_tracked_deletion_of_the_rest_of_its_paragraph() {
    let first = p("Standard", &xml![mark(".h"), change("change-start", "c"), "old"]);
    let body =
        xml![changes(&[("c", "deletion", "")]), first, code(&(change("change-end", "c") + "a"))];
    assert_eq!(blocks(odt(&body)), ["snip01.h: a\n"]);
}
