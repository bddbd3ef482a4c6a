//! Tells a file's format from its content, and says what it is if it is no manuscript.

use std::{io::Read, sync::Arc};

use super::{Format, Storage};
use crate::package::{Archive, SharedReader};
use crate::xml::{Ns, Step, Stream};
use crate::{Error, ErrorKind, Limits, Result, format::docx, format::odf};

pub(super) struct Sniffed {
    pub storage: Storage,
    pub format: Format,
    pub is_master: bool,
}

const RESAVE: &str = "open it in Writer or Word and save it as .odt or .docx";

fn unsupported(what: &str, hint: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format_args!("this is {what}"), hint)
}

pub(super) fn sniff(source: SharedReader, limits: Limits) -> Result<Sniffed> {
    match open_archive(&source, limits)? {
        Some(archive) => sniff_package(archive),
        None => sniff_flat(source, limits),
    }
}

/// Opens a zip file. `None` says that it is XML; anything else is refused by name.
pub(crate) fn open_archive(source: &SharedReader, limits: Limits) -> Result<Option<Arc<Archive>>> {
    let head = source.head(512)?;
    if head.starts_with(b"PK") {
        return Archive::open(source.clone(), limits).map(|archive| Some(Arc::new(archive)));
    }
    if head.starts_with(&[0xD0, 0xCF, 0x11, 0xE0]) {
        return Err(compound_file(source)?);
    }
    // Without byte-order marks and the zeros of UTF-16, every encoding starts the same.
    let ascii: Vec<u8> = head.iter().copied().filter(|byte| (1..0x80).contains(byte)).collect();
    Err(match ascii.trim_ascii_start() {
        [b'<', ..] => return Ok(None),
        [] if head.len() < 512 => Error::new(
            ErrorKind::Damaged,
            "the file is empty",
            "restore it from a backup, or copy it again",
        ),
        [] if !ascii.is_empty() => return Ok(None),
        text if text.starts_with(b"{\\rtf") => unsupported("an RTF file", RESAVE),
        text if text.starts_with(b"%PDF") => unsupported(
            "a PDF file, which keeps no styles",
            "give codex the manuscript that it was made from",
        ),
        text if text.starts_with(b"version https://git-lfs") => unsupported(
            "a Git LFS pointer, not the document itself",
            "fetch the document with `git lfs pull`",
        ),
        _ => unsupported(
            "not a Writer or Word document",
            "give codex an .odt, .fodt, .sxw or .docx file",
        ),
    })
}

/// Word keeps both its legacy format and an encrypted package in a compound file.
fn compound_file(source: &SharedReader) -> Result<Error> {
    let bytes = source.head(64 << 20)?;
    let has_stream = |name: &str| {
        let name: Vec<u8> = name.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect();
        memchr::memmem::find(&bytes, &name).is_some()
    };
    Ok(match () {
        () if has_stream("EncryptedPackage") || has_stream("EncryptionInfo") => Error::encrypted(),
        () if has_stream("WordDocument") => unsupported("a legacy Word .doc file", RESAVE),
        () if has_stream("Workbook") => Error::not_text("spreadsheet"),
        () if has_stream("PowerPoint Document") => Error::not_text("presentation"),
        () => unsupported(
            "a legacy .doc file, or a password-protected one",
            "open it and save it as .docx or .odt, without a password",
        ),
    })
}

pub(crate) fn is_openoffice_1(media_type: &str) -> bool {
    media_type.starts_with("application/vnd.sun.xml.")
}

/// Whether a document of this media type is a master document. One that is no text is refused.
fn is_master(media_type: &str) -> Result<bool> {
    let is_text =
        media_type.is_empty() || [".text", ".writer"].iter().any(|kind| media_type.contains(kind));
    if !is_text {
        return Err(Error::not_text(media_type));
    }
    Ok(media_type.contains("text-master") || media_type.contains("writer.global"))
}

fn sniff_package(archive: Arc<Archive>) -> Result<Sniffed> {
    if let Some(package) = docx::Package::open(&archive)? {
        return Ok(Sniffed {
            storage: Storage::Word(package),
            format: Format::Word,
            is_master: false,
        });
    }
    if odf::is_encrypted(&archive) {
        return Err(Error::encrypted());
    }
    let mut media_type = Vec::new();
    if let Some(index) = archive.find("mimetype") {
        archive.reader(index)?.take(256).read_to_end(&mut media_type).map_err(Error::from_io)?;
    }
    let media_type = String::from_utf8_lossy(media_type.trim_ascii());
    let is_master = is_master(&media_type)?;
    if media_type.is_empty() && archive.find(odf::CONTENT).is_none() {
        if archive.names().iter().any(|name| {
            name.ends_with(".iwa") || name.ends_with("Index.zip") || name == "index.xml"
        }) {
            return Err(unsupported(
                "an Apple Pages file",
                "in Pages, choose File, Export To, Word",
            ));
        }
        return Err(unsupported(
            "a zip file, but not a Writer or Word document",
            "unpack it, and give codex the manuscripts in it",
        ));
    }
    let format = if is_openoffice_1(&media_type) { Format::OpenOffice1 } else { Format::Odf };
    Ok(Sniffed { storage: Storage::Odf(odf::Storage::Package(archive)), format, is_master })
}

fn sniff_flat(source: SharedReader, limits: Limits) -> Result<Sniffed> {
    let mut root = Err(unsupported("HTML", RESAVE));
    let head = String::from_utf8_lossy(&source.head(512)?).to_lowercase();
    if !head.contains("<!doctype html") && !head.contains("<html") {
        Stream::of_file(&source, limits)?.each_tag(|tag| {
            root = match (tag.ns, tag.name) {
                (Ns::Office, "document" | "document-content") => {
                    Ok(tag.string(Ns::Office, "mimetype").unwrap_or_default())
                }
                (_, "wordDocument" | "package") => Err(unsupported("a Word XML file", RESAVE)),
                _ => Err(unsupported(
                    "XML, but not a flat OpenDocument file",
                    "give codex a manuscript; a configuration goes after -f",
                )),
            };
            Step::Stop
        })?;
    }
    let is_master = is_master(&root?)?;
    Ok(Sniffed {
        storage: Storage::Odf(odf::Storage::Flat(source, limits)),
        format: Format::FlatOdf,
        is_master,
    })
}
