//! The library through its public API. One test program links faster than many.
#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "tests use files")]

mod awkward_shapes;
mod book;
mod configuration;
mod detection;
mod disk;
mod edit_copies;
mod edit_for_others;
mod edit_formulas;
mod edit_grids;
mod edit_images;
mod edit_openoffice1;
mod edit_package;
mod edit_ranges;
mod edit_sheets;
mod edit_styles;
mod edit_tables;
mod edit_text;
mod edit_xml;
mod extraction;
mod filled_templates;
mod findings;
mod fixes;
mod formats;
mod formatting;
mod module_order;
mod odf_reading;
mod other_programs;
mod outputs;
mod page_text;
mod project;
mod project_properties;
mod properties;
mod prose;
mod pull_gate;
mod refusals;

mod testing;
mod tracking;
mod unmarked;

mod verdicts;
mod whole_listings;
mod width;
mod word_reading;
mod write_back;
mod written_files;

use codex_core::edit::Editor;
use codex_core::sync::{Edit, Tracking, WriteOptions};
use codex_core::{Config, Document, Extraction, Extractor, Result};

/// A PNG file of one pixel.
const PIXEL: &[u8] =
    b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0\x3a\x7e\x9b\x55\
    \0\0\0\nIDATx\x9cc`\0\0\0\x02\0\x01\x48\xaf\xa4\x71\0\0\0\0IEND\xaeB`\x82";

const DOT: &str =
    r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-1 -1 2 2"><circle r="1"/></svg>"#;

fn builtin(name: &str) -> Extractor {
    Extractor::new(Config::builtin(name).unwrap()).unwrap()
}

/// An extractor for the styles `Code` and `Caption`, with further elements of a configuration.
fn extractor_with(elements: &str) -> Extractor {
    let xml =
        codex_fixtures::config(&format!("<code>Code</code><caption>Caption</caption>{elements}"));
    Extractor::new(Config::from_xml(xml).unwrap()).unwrap()
}

fn extract(extractor: &Extractor, document: impl AsRef<[u8]>) -> Extraction {
    extractor.extract(&Document::from_bytes(document).unwrap()).unwrap()
}

/// Each block as `file name: code`.
fn blocks_with(extractor: &Extractor, document: impl AsRef<[u8]>) -> Vec<String> {
    let extraction = extract(extractor, document);
    extraction
        .blocks()
        .iter()
        .map(|block| format!("{}: {}", block.file_name(), block.code()))
        .collect()
}

fn blocks(document: impl AsRef<[u8]>) -> Vec<String> {
    blocks_with(&builtin("default"), document)
}

/// The code of a document's one block.
#[track_caller]
fn only_code(document: impl AsRef<[u8]>) -> String {
    let extraction = extract(&builtin("default"), document);
    assert_eq!(extraction.blocks().len(), 1, "{:?}", extraction.blocks());
    extraction.blocks()[0].code().to_owned()
}

/// The text of each paragraph, as the streaming reader gives it.
fn texts(document: impl AsRef<[u8]>) -> Vec<String> {
    let paragraphs = Document::from_bytes(document).unwrap().paragraphs();
    paragraphs.map(|paragraph| paragraph.unwrap().text().to_owned()).collect()
}

/// The document with new code in its first block.
fn rewritten(extractor: &Extractor, document: impl AsRef<[u8]>, code: &str) -> Result<Vec<u8>> {
    let document = Document::from_bytes(document)?;
    let edit = Edit::new(&extractor.extract(&document)?.blocks()[0], code);
    codex_core::sync::write_back(&document, extractor, [&edit])
}

/// The same, as tracked changes by `author`.
fn tracked(author: &str, document: impl AsRef<[u8]>, code: &str) -> Result<Vec<u8>> {
    let (document, extractor) = (Document::from_bytes(document)?, builtin("default"));
    let edit = Edit::new(&extractor.extract(&document)?.blocks()[0], code);
    let options = WriteOptions::new().with_author(author).with_tracking(Tracking::On);
    codex_core::sync::write_back_with(&document, &extractor, [&edit], &options)
}

/// What is between the first `start` and the last `end`.
fn between(xml: &str, start: &str, end: &str) -> String {
    xml.split_once(start).unwrap().1.rsplit_once(end).unwrap().0.to_owned()
}

fn odf_body(package: &[u8]) -> String {
    between(&codex_fixtures::zips::text(package, "content.xml"), "<office:text>", "</office:text>")
}

fn editor_of(body: &str) -> Editor {
    Editor::from_bytes(codex_fixtures::odf::odt(body)).unwrap()
}

fn reopened(editor: &Editor) -> Editor {
    Editor::from_bytes(editor.to_bytes().unwrap()).unwrap()
}

// Programs rely on these too, so losing one would break them.
const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    const fn is_sendable<T: Send>() {}
    is_shareable::<(Document, Extractor, Extraction, codex_core::Scan, codex_core::Error)>();
    is_shareable::<(Editor, codex_core::edit::Package, codex_core::sync::Plan, codex_core::Survey)>(
    );
    is_sendable::<codex_core::Paragraphs>();
};
