//! Files that are no manuscript, and the limits.

use std::io::Cursor;

use codex_core::{Document, Error, ErrorKind, Limits};
use codex_fixtures::odf::*;
use codex_fixtures::{word, zips};

fn failure(bytes: Vec<u8>, limits: Limits) -> Option<Error> {
    let document = Document::from_reader_with_limits(Cursor::new(bytes), limits);
    document.and_then(|document| crate::builtin("default").extract(&document)).err()
}

fn compound_file(stream: &str) -> Vec<u8> {
    let name = stream.encode_utf16().chain([0]).flat_map(u16::to_le_bytes);
    b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1".iter().copied().chain([0; 504]).chain(name).collect()
}

#[test]
fn each_names_its_cause_and_remedy() {
    let good = odt(&code("a"));
    let content = zips::text(&good, "content.xml");
    let with_content = |xml: &str| zips::with(&good, "content.xml", xml);
    let encrypted = zips::text(&good, "META-INF/manifest.xml").replace(
        "\"text/xml\"/>",
        "\"text/xml\"><manifest:encryption-data/></manifest:file-entry>",
    );
    let files: [(&str, Vec<u8>); 22] = [
        ("empty", Vec::new()),
        ("text", b"Chapter 1".into()),
        ("RTF", b"{\\rtf1\\ansi x}".into()),
        ("PDF", b"%PDF-1.7\n".into()),
        ("HTML", b"<!DOCTYPE html><html><p>".into()),
        ("LFS", b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n".into()),
        (".doc", compound_file("WordDocument")),
        ("Word password", compound_file("EncryptedPackage")),
        ("ODF password", zips::with(&good, "META-INF/manifest.xml", encrypted)),
        ("ODF 1.4 password", zips::archive([("mimetype", TEXT), ("encrypted-package", "x")])),
        (".ods", Odf::new("").package("application/vnd.oasis.opendocument.spreadsheet")),
        (".odp", Odf::new("").package("application/vnd.oasis.opendocument.presentation")),
        (".xlsx", zips::with(&word::docx(""), "word/document.xml", "<workbook/>")),
        ("zip", zips::archive([("a.txt", "a")])),
        ("configuration", codex_fixtures::config("").into()),
        ("cut zip", good[..300].to_vec()),
        ("wrong size", zips::with_declared_size(&good, "content.xml", 9)),
        ("cut XML", with_content(content.split("</office:text>").next().unwrap())),
        ("crossed tags", odt(&code("<text:span>a"))),
        ("entity", odt(&code("&nbsp;"))),
        ("prefix", odt(&code("<x:y/>"))),
        ("not UTF-8", zips::with(&good, "content.xml", [content.as_bytes(), b"\xFF"].concat())),
    ];
    let row = |(name, bytes)| {
        let error = failure(bytes, Limits::default()).unwrap_or_else(|| panic!("{name} was read"));
        format!("{name} ({:?}): {error}\n", error.kind())
    };
    insta::assert_snapshot!(files.map(row).concat());
}

#[test]
fn each_limit_can_be_changed() {
    let limits = Limits::default();
    let nested = format!("{}a{}", "<text:span>".repeat(20), "</text:span>".repeat(20));
    let cases = [
        (odt(&code(&"a".repeat(5_000))), limits.with_part_bytes(5_000)),
        (Odf::new(&code(&"a".repeat(5_000))).fodt().into(), limits.with_part_bytes(5_000)),
        (odt(&code(&nested)), limits.with_nesting(20)),
        (odt(&code("a<text:s text:c=\"11\"/>")), limits.with_spaces(10)),
        (odt(&code("a<text:s text:c=\"500\"/>").repeat(3)), limits.with_text_bytes(1_000)),
        (word::docx(&word::code(&"a".repeat(2_000))), limits.with_text_bytes(1_000)),
    ];
    for (index, (bytes, lower)) in cases.into_iter().enumerate() {
        assert!(failure(bytes.clone(), limits).is_none(), "{index}");
        assert_eq!(
            failure(bytes, lower).map(|error| error.kind()),
            Some(ErrorKind::Limit),
            "{index}"
        );
    }
}
