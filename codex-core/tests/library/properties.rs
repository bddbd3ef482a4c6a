//! Seeded property tests.

use codex_core::edit::{Editor, Kind, NewTable, Value};
use codex_core::{Config, Document, Paragraph, Style};
use codex_fixtures::odf::{self, Odf};
use codex_fixtures::{config, word, xml, zips};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{blocks, builtin, editor_of, extract, reopened, rewritten, texts};

/// Text that is heavy in what XML and ODF treat specially.
const TEXT: &str =
    "([ \t\n\r<>&\"'\u{A0}\u{FEFF}\u{85}\u{2028}a-c😀]|]]>|[^\0-\x1F\u{FFFE}\u{FFFF}]){0,20}";
const LINE: &str = "[ \t<>&\"a-c;é😀]{0,8}";

/// Pieces of a paragraph, with white space in all the places where it collapses or does not.
fn odf_inline() -> impl Strategy<Value = String> {
    let pieces = vec![
        "a".to_owned(),
        "b c".to_owned(),
        " ".to_owned(),
        " \n a ".to_owned(),
        "&lt;".to_owned(),
        "<text:s text:c=\"3\"/>".to_owned(),
        "<text:tab/>".to_owned(),
        "<text:line-break/>".to_owned(),
        "<text:bookmark text:name=\"m\"/>".to_owned(),
        odf::span("Bold", " b "),
        odf::span("Bold", ""),
        odf::comment("Why?"),
        odf::mark("A note."),
        odf::change("change", "gone"),
        xml![odf::change("change-start", "new"), " c", odf::change("change-end", "new")],
    ];
    prop::collection::vec(select(pieces), 0..6).prop_map(|pieces| pieces.concat())
}

fn word_inline() -> impl Strategy<Value = String> {
    let pieces = vec![
        word::run("a"),
        word::run(" b c "),
        word::run("\t<"),
        word::run("a\nb"),
        word::run_with("<w:b/>", "b "),
        word::run_with("<w:vanish/>", "hidden"),
        "<w:r><w:t>c</w:t></w:r>".to_owned(),
        "<w:proofErr w:type=\"spellStart\"/>".to_owned(),
        word::reference("comment", 1),
        word::deleted("gone"),
        word::tracked("ins", &word::run(" c")),
    ];
    prop::collection::vec(select(pieces), 0..5).prop_map(|pieces| pieces.concat())
}

/// A document whose first block has lines of any make, in the body, a list, a cell or a frame.
fn manuscript() -> impl Strategy<Value = Vec<u8>> {
    let writer = (prop::collection::vec(odf_inline(), 0..5), 0..5).prop_map(|(lines, setting)| {
        let lines: Vec<_> = lines
            .iter()
            .map(String::as_str)
            .chain(["x"])
            .map(|line| odf::p("Code", line))
            .collect();
        let block = match setting {
            0 => odf::list("", &lines.iter().map(String::as_str).collect::<Vec<_>>()),
            1 => odf::table(&[&lines.concat()]),
            2 => odf::p("Standard", &odf::frame(&lines.concat())),
            _ => lines.concat(),
        };
        let record =
            odf::changes(&[("gone", "deletion", &odf::code("old")), ("new", "insertion", "")]);
        let document = Odf::new(&xml![record, odf::PROSE, block, odf::PROSE, odf::code("other")]);
        if setting == 3 { document.fodt().into() } else { document.odt() }
    });
    let word = (prop::collection::vec(word_inline(), 0..5), 0..3).prop_map(|(lines, setting)| {
        let lines =
            lines.iter().map(|line| word::p("Code", line)).collect::<String>() + &word::code("x");
        let block = match setting {
            0 => word::table(&[&lines]),
            1 => word::p("Normal", &word::text_box(&lines)),
            _ => lines,
        };
        word::docx(&xml![word::PROSE, block, word::PROSE, word::code("other")])
    });
    prop_oneof![writer, word]
}

fn prose(document: &[u8]) -> Vec<String> {
    let paragraphs = Document::from_bytes(document).unwrap().paragraphs().map(Result::unwrap);
    paragraphs
        .filter(|paragraph| paragraph.style().name() != "Code")
        .map(|paragraph| paragraph.text().to_owned())
        .collect()
}

/// Two places between the characters of `text`, in order.
fn range_in(text: &str, ends: [Index; 2]) -> std::ops::Range<usize> {
    let places: Vec<_> =
        text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
    let [one, other] = ends.map(|end| *end.get(&places));
    one.min(other)..one.max(other)
}

fn damaged(bytes: &[u8], damage: &[(Index, u8)]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (place, byte) in damage {
        *place.get_mut(&mut bytes) = *byte;
    }
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2006),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_survives_being_written_and_read(text in TEXT) {
        let mut editor = Editor::new(Kind::Text)?;
        editor.set_property("p", text.as_str())?;
        editor.set_user_field("f", text.as_str())?;
        let saved = reopened(&editor);
        prop_assert_eq!([saved.property("p"), saved.user_field("f")], [(); 2].map(|()| Some(Value::Text(text.clone()))));

        // A paragraph has no way to hold a carriage return.
        prop_assert!(!text.contains('\r') || editor.append(text.as_str()).is_err());
        let text = text.replace('\r', "");
        editor.append(text.as_str())?;
        prop_assert_eq!(texts(editor.to_bytes()?), [text.as_str()]);
        let table = editor.append(NewTable::new(format!("t{text}"), 1, 1))?;
        editor.set_cell(table, 0, 0, text.as_str())?;
        let saved = reopened(&editor);
        prop_assert_eq!(&saved.text(saved.paragraph(0)?)?, &text);
        prop_assert_eq!(&saved.cell(saved.table(&format!("t{text}"))?, 0, 0)?.to_string(), &text);
    }

    #[test]
    fn any_range_can_be_replaced_or_marked(inline in odf_inline(), edits in prop::collection::vec((any::<[Index; 2]>(), "[ \ta]{0,3}"), 1..4)) {
        let mut editor = editor_of(&odf::p("Code", &inline));
        let paragraph = editor.paragraph(0)?;
        let mut expected = editor.text(paragraph)?;
        for (index, (ends, text)) in edits.into_iter().enumerate() {
            editor.insert_bookmark(paragraph, range_in(&expected, ends), &index.to_string())?;
            let range = range_in(&expected, ends);
            editor.replace_range(paragraph, range.clone(), &text)?;
            expected.replace_range(range, &text);
        }
        prop_assert_eq!(texts(editor.to_bytes()?), [expected]);
    }

    #[test]
    fn edited_code_reads_back_and_the_prose_stays(
        document in manuscript(),
        edits in prop::collection::vec((0..4, any::<Index>(), any::<[Index; 2]>(), LINE), 1..5),
    ) {
        let extractor = builtin("default");
        let mut lines: Vec<_> = extract(&extractor, &document).blocks()[0].code().lines().map(str::to_owned).collect();
        for (kind, place, ends, text) in edits {
            let index = place.index(lines.len());
            match kind {
                0 => lines.insert(place.index(lines.len() + 1), text),
                1 if lines.len() > 1 => drop(lines.remove(index)),
                _ => {
                    let range = range_in(&lines[index], ends);
                    lines[index].replace_range(range, &text);
                }
            }
        }
        let code = lines.join("\n") + "\n";
        prop_assume!(!code.trim().is_empty());
        let edited = rewritten(&extractor, &document, &code)?;
        prop_assert_eq!(blocks(&edited), [format!("snip01.txt: {code}"), "snip02.txt: other\n".to_owned()]);
        prop_assert_eq!(prose(&edited), prose(&document));
    }

    #[test]
    fn a_damaged_package_is_refused_or_gives_the_same_code(document in manuscript(), damage in any::<[(Index, u8); 2]>()) {
        prop_assume!(document.starts_with(b"PK"));
        let read = Document::from_bytes(damaged(&document, &damage)).and_then(|document| builtin("default").extract(&document));
        if let Ok(extraction) = read {
            let intact = extract(&builtin("default"), &document);
            prop_assert_eq!(extraction.blocks(), intact.blocks());
        }
    }

    #[test]
    fn damaged_xml_ends_in_one_error_at_most(place in any::<Index>(), byte in select(b"<>&\"/: \xFF".to_vec())) {
        let content = zips::text(codex_fixtures::CHAPTER, "content.xml");
        let document = zips::with(codex_fixtures::CHAPTER, "content.xml", damaged(content.as_bytes(), &[(place, byte)]));
        let results: Vec<_> = Document::from_bytes(document)?.paragraphs().collect();
        prop_assert!(results.iter().rev().skip(1).all(Result::is_ok));
    }

    #[test]
    fn any_caption_stays_in_its_comment_and_gives_a_plain_name(text in "(Listing |[0-9A./\\\\*\n -]|語){0,12}") {
        let paragraphs = [Paragraph::new(Style::new("Code Caption"), text), Paragraph::new(Style::new("Code"), "x")];
        let block = &builtin("apress-javadoc").extract_paragraphs(paragraphs)?.into_blocks()[0];
        let stem = block.file_name().strip_suffix(".java").unwrap();
        prop_assert!(stem.bytes().all(|byte| byte.is_ascii_alphanumeric()), "{}", stem);
        let count = usize::from(block.as_listing().is_some());
        prop_assert_eq!([block.header().matches("*/").count(), block.header().lines().count()], [count; 2]);
    }

    #[test]
    fn any_setting_survives_being_saved(text in TEXT) {
        let config = Config::from_xml(config("<code>Code</code>"))?.with_comment_start(&text).with_prefix(&text);
        prop_assert_eq!(Config::from_xml(config.to_xml()?)?, config);
    }
}
