//! Any code and any prose about it can be tested and fixed, and sure fixes leave nothing for a second run.
#![no_main]

use codex_core::book::{Book, Memory, Options};
use codex_core::sync::{Tracking, WriteOptions};
use codex_core::test::Plan;
use codex_core::{Config, Language};
use codex_fixtures::{escape, odf};
use codex_fuzz::NoTools;

fn open(bytes: &[u8], language: Language) -> Option<(Book, Memory)> {
    let files = Memory::new().with_file("a.fodt", bytes);
    let options =
        Options::new().with_prose(true).with_overrides(Config::new().with_language(language));
    Some((Book::open(["a.fodt"], &files, &options).ok()?.whole().ok()?, files))
}

/// What stands between backticks is set as code.
fn paragraph(text: &str) -> String {
    let span = |(index, part): (usize, &str)| match index % 2 {
        0 => escape(part),
        _ => odf::span("Literal", &escape(part)),
    };
    format!("<text:p>{}</text:p>", text.split('`').enumerate().map(span).collect::<String>())
}

// The text has listings and paragraphs by turns.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [language, flags, text @ ..] = bytes else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    let language = Language::all().nth(usize::from(*language) % Language::all().count()).unwrap();
    let part = |(index, text): (usize, &str)| match index % 2 {
        0 => {
            odf::caption(&format!("Listing 1-{}. A program", index / 2 + 1))
                + &odf::code(&escape(text))
        }
        _ => paragraph(text),
    };
    let manuscript = odf::Odf::new(&text.split('\u{7F}').enumerate().map(part).collect::<String>())
        .styles(&odf::text_style("Literal", ""))
        .fodt();
    let Some((book, files)) = open(manuscript.as_bytes(), language) else { return };
    Plan::for_book(&book).run(&NoTools).unwrap().to_string();
    let tracking = if flags & 1 == 0 { Tracking::On } else { Tracking::Off };
    let options = WriteOptions::new().with_tracking(tracking);
    let fixes = Plan::for_book(&book).plan_fixes(&NoTools, &files, &options).unwrap();
    for revision in fixes.revisions() {
        let (fixed, files) = open(revision.new_bytes(), language).unwrap();
        assert_eq!(fixed.blocks().count(), book.blocks().count());
        let again = Plan::for_book(&fixed).plan_fixes(&NoTools, &files, &options).unwrap();
        assert!(tracking == Tracking::On || again.revisions().is_empty());
    }
});
