//! A manuscript in any format.

mod link;
mod sniff;

use std::fmt;
use std::io::{Read, Seek};

pub use link::Link;
pub(crate) use sniff::{is_openoffice_1, open_archive};

use crate::format::reading::{Paragraphs, Reading};
use crate::package::SharedReader;
use crate::{Error, ErrorKind, Limits, Result, format::Storage};

/// How a [`Document`] is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An OpenDocument package: `.odt`, `.ott` or `.odm`.
    Odf,
    /// OpenDocument as one XML file: `.fodt`.
    FlatOdf,
    /// OpenOffice.org 1: `.sxw`, `.stw` or `.sxg`.
    OpenOffice1,
    /// Word: `.docx`, `.docm`, `.dotx` or `.dotm`, transitional or strict.
    Word,
}

/// A manuscript. Opening one reads its properties; the text is read as it is asked for.
///
/// ```
/// use codex_core::{Document, edit::{Editor, Kind, NewParagraph}};
///
/// # let mut editor = Editor::new(Kind::Text)?;
/// # editor.append(NewParagraph::new("fn main() {}").with_style("Preformatted Text"))?;
/// # let bytes = editor.to_bytes()?;
/// let document = Document::from_bytes(&bytes)?;
/// for paragraph in document.paragraphs() {
///     let paragraph = paragraph?;
///     assert_eq!(paragraph.style().name(), "Preformatted Text");
///     assert_eq!(paragraph.text(), "fn main() {}");
/// }
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    pub(crate) storage: Storage,
    pub(crate) limits: Limits,
    format: Format,
    is_master: bool,
    properties: Vec<(String, String)>,
    /// Why its properties could not be read.
    pub(crate) damage: Option<String>,
    section: Option<String>,
}

impl Document {
    /// Opens a copy of `bytes`, whose format is told from the content.
    ///
    /// # Errors
    /// If the bytes are no text document, or one that is damaged, encrypted or past the limits.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Self::open(SharedReader::from_vec(bytes.as_ref().to_vec()), Limits::default())
    }

    /// Opens a document without loading it. Its images are never read.
    ///
    /// # Errors
    /// As [`from_bytes`](Self::from_bytes), and if `reader` fails.
    pub fn from_reader(reader: impl Read + Seek + Send + 'static) -> Result<Self> {
        Self::from_reader_with_limits(reader, Limits::default())
    }

    /// Like [`from_reader`](Self::from_reader), with other limits than the default ones.
    ///
    /// # Errors
    /// As [`from_reader`](Self::from_reader).
    pub fn from_reader_with_limits(
        reader: impl Read + Seek + Send + 'static,
        limits: Limits,
    ) -> Result<Self> {
        Self::open(SharedReader::new(reader)?, limits)
    }

    pub(crate) fn open(source: SharedReader, limits: Limits) -> Result<Self> {
        let sniff::Sniffed { storage, format, is_master } = sniff::sniff(source, limits)?;
        let properties = match &storage {
            Storage::Odf(storage) => storage.properties(),
            Storage::Word(package) => package.properties(),
        };
        // In a package they are a part of their own, so the text can still be read.
        let is_damage = |error: &Error| {
            format != Format::FlatOdf
                && matches!(error.kind(), ErrorKind::MalformedXml | ErrorKind::Damaged)
        };
        let (properties, damage) = match properties {
            Err(error) if is_damage(&error) => (Vec::new(), Some(error.message().to_owned())),
            other => (other?, None),
        };
        Ok(Self { storage, limits, format, is_master, properties, damage, section: None })
    }

    /// Leaves out all but the named section of an OpenDocument file, as for a [`Link::section`].
    #[must_use]
    pub fn with_section(self, name: impl Into<String>) -> Self {
        Self { section: Some(name.into()), ..self }
    }

    /// Other bytes, read as this document is.
    pub(crate) fn reopened(&self, bytes: Vec<u8>) -> Result<Self> {
        Ok(Self {
            section: self.section.clone(),
            ..Self::open(SharedReader::from_vec(bytes), self.limits)?
        })
    }

    /// How it is stored.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The names and values of its user-defined properties, in order. A name can repeat.
    pub fn properties(&self) -> impl Iterator<Item = (&str, &str)> {
        self.properties.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Whether it is a master document. If so, its chapters are in [`links`](Self::links), and
    /// [`paragraphs`](Self::paragraphs) gives only the text between them.
    pub fn is_master(&self) -> bool {
        self.is_master
    }

    /// The chapters that a master document links to, in order. Other documents have none.
    ///
    /// # Errors
    /// If the document is damaged or past the limits.
    pub fn links(&self) -> Result<Vec<Link>> {
        match &self.storage {
            Storage::Odf(storage) if self.is_master => {
                let in_package = self.format == Format::Odf;
                Ok(storage
                    .links()?
                    .into_iter()
                    .map(|(target, section)| Link::new(target, in_package).with_section(section))
                    .collect())
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Its paragraphs in reading order. Each call starts from the top.
    pub fn paragraphs(&self) -> Paragraphs {
        self.read(Reading::everything())
    }

    pub(crate) fn read(&self, reading: Reading) -> Paragraphs {
        Paragraphs::new(match &self.storage {
            Storage::Odf(storage) => {
                storage.reader(reading, self.is_master, self.section.as_deref())
            }
            Storage::Word(package) => package.reader(reading),
        })
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Document").field("format", &self.format).finish_non_exhaustive()
    }
}
