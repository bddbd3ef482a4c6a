//! The namespaces that the readers know, and the prefixes that a part binds to them.

use std::{cell::Cell, sync::Arc};

use foldhash::HashMap;

/// A vocabulary. Its older and its strict URI count as the same one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Ns {
    None,
    Other,
    Xml,
    Office,
    Text,
    Style,
    Table,
    Draw,
    Fo,
    Svg,
    Meta,
    Dc,
    Xlink,
    Number,
    Manifest,
    Config,
    LibreOffice,
    Calc,
    Word,
    Math,
    Relationships,
    Compatibility,
    DrawingMl,
}

/// Each vocabulary's usual prefix, and its URIs with the one to write first.
#[rustfmt::skip]
const KNOWN: [(Ns, &str, &[&str]); 21] = [
    (Ns::Text, "text", &["urn:oasis:names:tc:opendocument:xmlns:text:1.0", "http://openoffice.org/2000/text"]),
    (Ns::Word, "w", &["http://schemas.openxmlformats.org/wordprocessingml/2006/main", "http://purl.oclc.org/ooxml/wordprocessingml/main"]),
    (Ns::Style, "style", &["urn:oasis:names:tc:opendocument:xmlns:style:1.0", "http://openoffice.org/2000/style"]),
    (Ns::Office, "office", &["urn:oasis:names:tc:opendocument:xmlns:office:1.0", "http://openoffice.org/2000/office"]),
    (Ns::Table, "table", &["urn:oasis:names:tc:opendocument:xmlns:table:1.0", "http://openoffice.org/2000/table"]),
    (Ns::Draw, "draw", &["urn:oasis:names:tc:opendocument:xmlns:drawing:1.0", "http://openoffice.org/2000/drawing"]),
    (Ns::Fo, "fo", &["urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0", "http://www.w3.org/1999/XSL/Format"]),
    (Ns::Svg, "svg", &["urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0", "http://www.w3.org/2000/svg"]),
    (Ns::Meta, "meta", &["urn:oasis:names:tc:opendocument:xmlns:meta:1.0", "http://openoffice.org/2000/meta"]),
    (Ns::Number, "number", &["urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0", "http://openoffice.org/2000/datastyle"]),
    (Ns::Manifest, "manifest", &["urn:oasis:names:tc:opendocument:xmlns:manifest:1.0", "http://openoffice.org/2001/manifest"]),
    (Ns::Config, "config", &["urn:oasis:names:tc:opendocument:xmlns:config:1.0", "http://openoffice.org/2001/config"]),
    (Ns::Relationships, "r", &["http://schemas.openxmlformats.org/officeDocument/2006/relationships", "http://purl.oclc.org/ooxml/officeDocument/relationships"]),
    (Ns::Dc, "dc", &["http://purl.org/dc/elements/1.1/"]),
    (Ns::Xlink, "xlink", &["http://www.w3.org/1999/xlink"]),
    (Ns::Xml, "xml", &["http://www.w3.org/XML/1998/namespace"]),
    (Ns::LibreOffice, "loext", &["urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0"]),
    (Ns::Calc, "calcext", &["urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"]),
    (Ns::Math, "m", &["http://schemas.openxmlformats.org/officeDocument/2006/math", "http://purl.oclc.org/ooxml/officeDocument/math"]),
    (Ns::Compatibility, "mc", &["http://schemas.openxmlformats.org/markup-compatibility/2006"]),
    (Ns::DrawingMl, "a", &["http://schemas.openxmlformats.org/drawingml/2006/main", "http://purl.oclc.org/ooxml/drawingml/main"]),
];

impl Ns {
    pub fn all() -> impl Iterator<Item = Self> {
        KNOWN.iter().map(|known| known.0)
    }

    pub fn of_uri(uri: &str) -> Self {
        let unknown = if uri.is_empty() { Self::None } else { Self::Other };
        KNOWN.iter().find(|(_, _, uris)| uris.contains(&uri)).map_or(unknown, |known| known.0)
    }

    /// Splits a name that is written with its usual prefix, such as `text:p`.
    pub fn split_usual(name: &str) -> (Self, &str) {
        let Some((prefix, local)) = name.split_once(':') else { return (Self::None, name) };
        (KNOWN.iter().find(|known| known.1 == prefix).map_or(Self::Other, |known| known.0), local)
    }

    pub fn usual_prefix(self) -> &'static str {
        KNOWN.iter().find(|known| known.0 == self).map_or("?", |known| known.1)
    }

    /// The URI in OpenDocument, or the one in OpenOffice.org 1.
    pub fn uri_in(self, is_openoffice1: bool) -> &'static str {
        let old = KNOWN.iter().find(|known| known.0 == self).and_then(|known| known.2.get(1));
        old.filter(|_| is_openoffice1).map_or(self.uri(), |uri| uri)
    }

    pub fn uri(self) -> &'static str {
        KNOWN.iter().find(|known| known.0 == self).map_or("", |known| known.2[0])
    }
}

/// Splits a qualified name into its prefix, which may be empty, and its local name.
pub(super) fn split_name(name: &str) -> (&str, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (&name[..colon], &name[colon + 1..]),
        None => ("", name),
    }
}

/// The prefix that an `xmlns` attribute declares.
pub(super) fn declared_prefix(attribute: &str) -> Option<&str> {
    match split_name(attribute) {
        ("", "xmlns") => Some(""),
        ("xmlns", prefix) => Some(prefix),
        _ => None,
    }
}

/// What each prefix means. Fragments share it.
pub(super) type Prefixes = Arc<HashMap<String, Ns>>;

/// The prefixes in scope at one point of a part.
pub(super) struct Bindings {
    pub current: Prefixes,
    /// The depth of each declaration, and what its prefix meant before.
    shadowed: Vec<(usize, String, Option<Ns>)>,
    /// Short prefixes that were looked up lately, each packed into a number.
    recent: [Cell<(u64, Ns)>; 32],
}

const NO_PREFIX: (u64, Ns) = (u64::MAX, Ns::None);

impl Bindings {
    pub fn new() -> Self {
        let current = [(String::new(), Ns::None), ("xml".to_owned(), Ns::Xml)];
        Self::of(Arc::new(current.into_iter().collect()))
    }

    pub fn of(current: Prefixes) -> Self {
        Self { current, shadowed: Vec::new(), recent: [const { Cell::new(NO_PREFIX) }; 32] }
    }

    /// The namespace and the local name that a qualified name stands for.
    #[inline]
    pub fn resolve_name<'n>(&self, name: &'n str) -> Option<(Ns, &'n str)> {
        let mut packed = 1_u64;
        for (index, byte) in name.bytes().take(8).enumerate() {
            if byte == b':' {
                let slot =
                    &self.recent[(packed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 59) as usize];
                if slot.get().0 != packed {
                    slot.set((packed, self.resolve(&name[..index])?));
                }
                return Some((slot.get().1, &name[index + 1..]));
            }
            packed = packed << 8 | u64::from(byte);
        }
        let (prefix, local) = split_name(name);
        Some((self.resolve(prefix)?, local))
    }

    fn resolve(&self, prefix: &str) -> Option<Ns> {
        self.current.get(prefix).copied()
    }

    pub fn declare(&mut self, depth: usize, prefix: &str, uri: &str) {
        let before = Arc::make_mut(&mut self.current).insert(prefix.to_owned(), Ns::of_uri(uri));
        self.shadowed.push((depth, prefix.to_owned(), before));
        self.recent.fill(Cell::new(NO_PREFIX));
    }

    /// Whether the innermost open element, which is at `depth`, declares a prefix.
    pub fn declares(&self, depth: usize) -> bool {
        self.shadowed.last().is_some_and(|entry| entry.0 >= depth)
    }

    /// Ends the declarations of the element at `depth`.
    #[cold]
    pub fn leave(&mut self, depth: usize) {
        while let Some((_, prefix, before)) = self.shadowed.pop_if(|entry| entry.0 >= depth) {
            match before {
                Some(namespace) => Arc::make_mut(&mut self.current).insert(prefix, namespace),
                None => Arc::make_mut(&mut self.current).remove(&prefix),
            };
        }
        self.recent.fill(Cell::new(NO_PREFIX));
    }
}
