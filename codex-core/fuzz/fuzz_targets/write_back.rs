//! An edit, plain or tracked, is refused by name, or reads back as it was asked for.
#![no_main]

use codex_core::sync::{Edit, Tracking, WriteOptions, write_back_with};
use codex_core::{Config, ErrorKind, Extractor};

fn edit(code: &str, choices: &[u8]) -> String {
    let mut characters: Vec<_> = code.chars().collect();
    for choice in choices.chunks_exact(2) {
        let index = usize::from(choice[0]) % (characters.len() + 1);
        match ['x', ' ', '\t', '\n', '<', 'é'].get(usize::from(choice[1] % 12)) {
            Some(&character) => characters.insert(index, character),
            None => drop(
                characters
                    .drain(index..characters.len().min(index + usize::from(choice[1] % 6) + 1)),
            ),
        }
    }
    characters.into_iter().collect()
}

fn attempt(bytes: &[u8]) -> Option<()> {
    let (edits, markup) = bytes.split_at_checked(8)?;
    let document = codex_fuzz::open(codex_fuzz::manuscript(markup))?;
    let config = Config::new()
        .with_code_styles(["Code", "Code First", "Code Last"])
        .with_caption_styles(["Caption"]);
    let config = match edits[0] % 16 {
        0 => config.with_strip_patterns([" #A$"]),
        1..4 => config.with_omitted(["Callout"]),
        4..6 => config.with_monospace(true),
        _ => config,
    };
    let extractor = Extractor::new(config).unwrap().with_straighten(edits[1] % 4 == 0);
    let blocks = extractor.extract(&document).ok()?.into_blocks();
    let edit = Edit::new(blocks.first()?, edit(blocks[0].code(), &edits[2..]));
    let tracking = [Tracking::Off, Tracking::On][usize::from(edits[1] / 4 % 2)];
    // The changes in the documents have no author, so the empty name makes them our own.
    let options = WriteOptions::new()
        .with_tracking(tracking)
        .with_author(["codex", ""][usize::from(edits[1] / 8 % 2)]);
    match write_back_with(&document, &extractor, [&edit], &options) {
        Ok(edited) => assert_eq!(
            extractor.extract(&codex_fuzz::open(edited).unwrap()).unwrap().blocks()[0].code(),
            edit.code()
        ),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Refused, "{error}"),
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    attempt(bytes);
});
