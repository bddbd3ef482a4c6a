//! Manuscripts that have been written to, held against the schemas. `.ci/run` runs these.

use std::process::Command;

use codex_fixtures::programs::{folder_named_by, output_of, word_faults};
use codex_fixtures::{WORD_CHAPTER, settings, zips};

use crate::{builtin, rewritten, tracked};

const OLD: [&str; 4] = ["f(int a) {", "  g(a, 1);", "  h(a);", "}"];
const NEW: [&str; 3] =
    ["first();\nf(long a) { g(a,\n\t2);\n}\nlast();\n", "  h(a);\n", "f(int a)\n{\n  g(a, 1);\n"];

/// The document after each edit, plain and tracked, and after a second author's.
fn revisions(document: &[u8]) -> Vec<Vec<u8>> {
    let each = |code| {
        let once = tracked("Me", document, code).unwrap();
        [
            rewritten(&builtin("default"), document, code).unwrap(),
            tracked("You", &once, NEW[2]).unwrap(),
            once,
        ]
    };
    NEW.into_iter().flat_map(each).collect()
}

fn shapes(format: &str) -> Vec<Vec<u8>> {
    settings::all(&OLD)
        .into_iter()
        .filter(|(shape, _)| shape.starts_with(format))
        .map(|(_, document)| document)
        .collect()
}

#[test]
#[ignore = "needs xmllint and the OOXML schemas"]
fn written_word_files_gain_no_fault() {
    let scratch = tempfile::tempdir().unwrap();
    let faults =
        |document: &[u8]| word_faults(&zips::text(document, "word/document.xml"), scratch.path());
    let broken = zips::map(&shapes("Word")[0], |xml| xml.replace("<w:b/>", "<w:t/>"));
    assert!(!faults(&broken).is_empty());
    for document in shapes("Word").into_iter().chain([WORD_CHAPTER.to_vec()]) {
        let before = faults(&document);
        for revision in revisions(&document) {
            assert_eq!(faults(&revision).iter().find(|fault| !before.contains(fault)), None);
        }
    }
}

#[test]
#[ignore = "needs jing and the ODF schemas"]
fn written_writer_files_are_valid() {
    let scratch = tempfile::tempdir().unwrap();
    let mut jing = Command::new("jing");
    jing.arg("-i").arg(folder_named_by("ODF_SCHEMAS").join("OpenDocument-v1.3-schema.rng"));
    for (index, revision) in
        shapes("Writer").iter().flat_map(|document| revisions(document)).enumerate()
    {
        let path = scratch.path().join(format!("{index}.xml"));
        let xml = zips::text(&revision, "content.xml")
            .replace("office:version=\"1.2\"", "office:version=\"1.3\"");
        std::fs::write(&path, xml).unwrap();
        jing.arg(path);
    }
    assert_eq!(output_of(&mut jing), "");
}
