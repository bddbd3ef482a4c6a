//! Edits as tracked changes, and among other people's.

use std::time::{Duration, SystemTime};

use codex_core::sync::{Edit, Tracking, WriteOptions, write_back_with};
use codex_core::{Document, ErrorKind};
use codex_fixtures::settings::{self, EDITOR};
use codex_fixtures::{odf, review, word, zips};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{builtin, extract, only_code, rewritten, tracked};

const LINES: [&str; 5] = ["void f(int a) {", "  g(a, 1);", "", "\th(a < b);", "}"];

fn edited(code: &str, edits: &[(usize, usize, &str)]) -> String {
    let mut code = code.to_owned();
    for &(at, length, text) in edits {
        let at = at % code.len().max(1);
        code.replace_range(at..code.len().min(at + length), text);
    }
    let code = if code.trim().is_empty() { "x".to_owned() } else { code };
    if code.ends_with('\n') { code } else { code + "\n" }
}

fn edits() -> impl Strategy<Value = Vec<(usize, usize, &'static str)>> {
    let texts = prop::sample::select(&["", "", "\n", " ", "new", "\nline();\n", "\n\n", "&\t"][..]);
    prop::collection::vec((0..100_usize, prop_oneof![0..3_usize, 0..25_usize], texts), 1..4)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn accepting_gives_the_new_code_and_rejecting_the_old_document(first in edits(), second in edits()) {
        for (shape, old) in settings::all(&LINES) {
            let code = edited(&only_code(&old), &first);
            let (plain, new) = (rewritten(&builtin("default"), &old, &code).unwrap(), tracked("Me", &old, &code).unwrap());
            prop_assert_eq!(only_code(&new), code.clone(), "{}", shape);
            prop_assert_eq!(review::text(&new, &[]), review::text(&plain, &[]), "{}", shape);
            prop_assert_eq!(review::text(&new, &["Me"]), review::text(&old, &[]), "{}", shape);
            // A second round meets the changes of the first, under the same name and under another.
            for author in ["Me", "You"] {
                let newer = tracked(author, &new, &edited(&code, &second)).unwrap();
                prop_assert_eq!(review::text(&newer, &["Me", "You"]), review::text(&old, &[]), "{}", shape);
                prop_assert_eq!(review::text(&newer, &["Me", "You", EDITOR]), review::text(&old, &[EDITOR]), "{}", shape);
            }
        }
    }
}

#[test]
fn new_text_is_never_under_the_editors_name() {
    for (shape, old) in
        settings::all(&["f(2)"]).into_iter().filter(|(shape, _)| shape.ends_with("insertion"))
    {
        let code = "f(2, mine)\n";
        for new in [
            rewritten(&builtin("default"), &old, code).unwrap(),
            tracked("Me", &old, code).unwrap(),
        ] {
            let text = review::text(&new, &[EDITOR]);
            assert!(text.contains(", mine") && !text.contains('2'), "{shape}: {text}");
        }
    }
}

fn with_settings(xml: &str) -> Vec<u8> {
    word::Word::new(&word::code("x = old;")).settings(xml).docx()
}

#[test]
fn the_document_decides_unless_it_is_overruled_and_does_not_enforce() {
    let enforcing = r#"<w:documentProtection w:edit="trackedChanges" w:enforcement="1"/>"#;
    let writer = |record: &str| odf::odt(&(record.to_owned() + &odf::code("x = old;")));
    for (document, tracking, is_tracked) in [
        (with_settings("<w:trackRevisions/>"), Tracking::AsDocument, true),
        (with_settings("<w:trackRevisions/>"), Tracking::Off, false),
        (with_settings(r#"<w:trackRevisions w:val="0"/>"#), Tracking::AsDocument, false),
        (with_settings(enforcing), Tracking::Off, true),
        (
            with_settings(r#"<w:documentProtection w:formatting="1" w:enforcement="1"/>"#),
            Tracking::AsDocument,
            false,
        ),
        (writer("<text:tracked-changes/>"), Tracking::AsDocument, true),
        (
            writer(r#"<text:tracked-changes text:track-changes="false"/>"#),
            Tracking::AsDocument,
            false,
        ),
        (writer(r#"<text:tracked-changes text:protection-key="a2V5"/>"#), Tracking::Off, true),
    ] {
        let extractor = builtin("default");
        let edit = Edit::new(&extract(&extractor, &document).blocks()[0], "x = new;");
        let time = SystemTime::UNIX_EPOCH + Duration::from_secs(86_400);
        let options =
            WriteOptions::new().with_tracking(tracking).with_author("A <&> B").with_time(time);
        let new = write_back_with(
            &Document::from_bytes(&document).unwrap(),
            &extractor,
            [&edit],
            &options,
        )
        .unwrap();
        assert_eq!(
            review::text(&new, &["A <&> B"]),
            if is_tracked { "x = old;\n" } else { "x = new;\n" }
        );
        let has_time = zips::members(&new)
            .iter()
            .any(|(_, xml)| String::from_utf8_lossy(xml).contains("1970-01-02T00:00:00Z"));
        assert_eq!(has_time, is_tracked);
        let plain = rewritten(&extractor, &document, "x = new;").unwrap();
        assert_eq!(review::text(&plain, &["codex"]), "x = new;\n");
    }
}

#[test]
fn what_is_protected_is_refused() {
    let control = |properties: &str| {
        word::docx(&format!(
            "<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt>",
            word::code("a")
        ))
    };
    let section = format!(
        r#"<text:section text:name="s" text:protected="true">{}</text:section>"#,
        odf::code("a")
    );
    for (document, cause) in [
        (
            with_settings(r#"<w:documentProtection w:edit="comments" w:enforcement="1"/>"#),
            "protected against editing",
        ),
        (control(r#"<w:lock w:val="sdtContentLocked"/>"#), "locked"),
        (control(r#"<w:dataBinding w:xpath="/a"/>"#), "bound"),
        (odf::odt(&section), "protected section"),
    ] {
        let error = rewritten(&builtin("default"), document, "a\nb\n").unwrap_err();
        assert!(error.kind() == ErrorKind::Refused && error.message().contains(cause), "{error}");
    }
}

#[test]
fn a_tracked_link_keeps_its_old_address_for_the_old_text() {
    let link = r#"<text:a xlink:type="simple" xlink:href="http://old.example/">http://old.example/</text:a>"#;
    let old = odf::odt(&odf::code(&format!("curl {link}")));
    let new = tracked("Me", &old, "curl http://new.example/\n").unwrap();
    let (record, body) = zips::text(&new, "content.xml")
        .split_once("</text:tracked-changes>")
        .map(|(record, body)| (record.to_owned(), body.to_owned()))
        .unwrap();
    assert!(record.contains(link) && body.contains(&link.replace("old", "new")), "{record}{body}");
}

#[test]
fn a_link_in_a_field_follows_each_tracked_edit_outside_all_other_insertions() {
    let link = word::field("HYPERLINK \"http://a.org/1\"", &word::run("http://a.org/1"));
    for (link, second) in [(word::tracked("ins", &link), "Me"), (link.clone(), "Me"), (link, "You")]
    {
        let once = tracked("Me", word::docx(&word::p("Code", &link)), "http://a.org/2").unwrap();
        let xml =
            zips::text(&tracked(second, once, "http://a.org/3").unwrap(), "word/document.xml");
        let instructions: Vec<_> = xml.split("<w:instrText").skip(1).collect();
        assert!(instructions.len() == 1 && instructions[0].contains("\"http://a.org/3\""), "{xml}");
        assert!(xml.split("</w:ins>").all(|part| part.matches("<w:ins ").count() <= 1), "{xml}");
    }
}
