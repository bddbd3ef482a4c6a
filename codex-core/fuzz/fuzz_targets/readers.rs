//! No input makes a reader panic, and skipping unwanted text changes no block.
#![no_main]

use std::sync::LazyLock;

use codex_core::{Config, Extractor, Survey};
use codex_fixtures::{odf::Odf, word};

static DEFAULT: LazyLock<Config> = LazyLock::new(|| Config::builtin("default").unwrap());

fn read(bytes: Vec<u8>) -> Option<()> {
    let document = codex_fuzz::open(bytes)?;
    document.links().ok()?;
    let paragraphs = document.paragraphs().collect::<Result<Vec<_>, _>>().ok()?;
    for config in [DEFAULT.clone(), Survey::of(&document).ok()?.suggest_config()] {
        let extractor = Extractor::new(config).unwrap();
        let (lazy, whole) = (
            extractor.extract(&document).ok()?,
            extractor.extract_paragraphs(paragraphs.clone()).unwrap(),
        );
        assert_eq!(lazy.blocks(), whole.blocks());
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let xml = String::from_utf8_lossy(bytes);
    match bytes.first().map(|first| first % 8) {
        Some(0) => read(bytes.to_vec()),
        Some(1) => read(Odf::new(&xml).styles(&xml).fodt().into()),
        Some(2) => read(word::Word::new(&xml).styles(&xml).docx()),
        _ => read(codex_fuzz::manuscript(bytes)),
    };
});
