//! Media types, told from a name or from an image's first bytes.

use crate::{Error, Result};

const BY_EXTENSION: [(&str, &str); 17] = [
    ("xml", "text/xml"),
    ("rdf", "application/rdf+xml"),
    ("txt", "text/plain"),
    ("csv", "text/csv"),
    ("json", "application/json"),
    ("pdf", "application/pdf"),
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("svg", "image/svg+xml"),
    ("bmp", "image/bmp"),
    ("tif", "image/tiff"),
    ("tiff", "image/tiff"),
    ("webp", "image/webp"),
    ("emf", "image/x-emf"),
    ("wmf", "image/x-wmf"),
];

pub(in crate::edit) fn media_type_of_name(name: &str) -> &'static str {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let known = BY_EXTENSION.iter().find(|known| known.0.eq_ignore_ascii_case(extension));
    known.map_or("application/octet-stream", |known| known.1)
}

/// The extension, with its dot, for an image with these bytes.
pub(in crate::edit) fn image_extension(bytes: &[u8]) -> Result<&'static str> {
    let has = |offset: usize, mark: &[u8]| bytes.get(offset..offset + mark.len()) == Some(mark);
    let head = &bytes[..bytes.len().min(4096)];
    Ok(match () {
        () if has(0, b"\x89PNG") => ".png",
        () if has(0, b"\xFF\xD8\xFF") => ".jpg",
        () if has(0, b"GIF8") => ".gif",
        () if has(0, b"BM") => ".bmp",
        () if has(0, b"II*\0") || has(0, b"MM\0*") => ".tif",
        () if has(0, b"RIFF") && has(8, b"WEBP") => ".webp",
        () if has(40, b" EMF") => ".emf",
        () if has(0, b"\xD7\xCD\xC6\x9A") => ".wmf",
        () if has(0, b"%PDF") => ".pdf",
        () if memchr::memmem::find(head, b"<svg").is_some() => ".svg",
        () => {
            let hint = "give a PNG, JPEG, GIF, SVG, BMP, TIFF, WebP, EMF, WMF or PDF file's bytes";
            return Err(Error::invalid("the image's format is not known", hint));
        }
    })
}
