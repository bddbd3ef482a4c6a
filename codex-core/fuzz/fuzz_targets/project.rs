//! Any block can be tested, compared with any source and pulled, and a pull settles what it touches.
#![no_main]

use codex_core::book::{Book, Memory, Options};
use codex_core::project::{Comparison, Links, Match};
use codex_core::test::Plan;
use codex_core::{Config, Language, report::Review};
use codex_fixtures::{escape, odf};
use codex_fuzz::NoTools;

fn open(bytes: &[u8], language: Language) -> Option<(Book, Memory)> {
    let files = Memory::new().with_file("a.fodt", bytes);
    let options = Options::new().with_overrides(Config::new().with_language(language));
    Some((Book::open(["a.fodt"], &files, &options).ok()?.whole().ok()?, files))
}

// The text is a program. The block prints it, and the project has it with one stretch replaced.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [language, start, length, flags, text @ ..] = bytes else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    let (old, insertion) = text.split_once('\u{7F}').unwrap_or((text, "x"));
    let start = old.floor_char_boundary(old.len() * usize::from(*start) / 255);
    let new = [
        &old[..start],
        insertion,
        &old[old.floor_char_boundary(start + usize::from(*length % 32))..],
    ]
    .concat();
    let language = Language::all().nth(usize::from(*language) % Language::all().count()).unwrap();
    let name = format!("source{}", language.extension());
    let pin =
        if flags & 1 == 0 { String::new() } else { odf::comment(&format!("codex: source={name}")) };
    let manuscript = odf::Odf::new(&odf::code(&(pin + &escape(old)))).fodt();
    let Some((book, files)) = open(manuscript.as_bytes(), language) else { return };
    let [before, after] = [old, &new].map(|text| Memory::new().with_file(&name, text));
    let accepted = Comparison::new(&book, &before, &Links::new()).ok().filter(|_| flags & 2 != 0);
    let links = accepted.map(|mut comparison| comparison.accept()).unwrap_or_default();
    let Ok(comparison) = Comparison::new(&book, &after, &links) else { return };
    comparison.to_string();
    let tests = Plan::for_book(&book).run(&NoTools).unwrap();
    Review::new(&book).with_tests(&tests).with_comparison(&comparison).to_html().unwrap();
    let pull = comparison.plan_pull(&files, &Default::default());
    for revision in pull.revisions() {
        let (book, files) = open(revision.new_bytes(), language).unwrap();
        let again = Comparison::new(&book, &after, pull.links()).unwrap();
        if again.results()[0].status() != Match::Differs {
            assert!(again.plan_pull(&files, &Default::default()).revisions().is_empty());
        }
    }
});
