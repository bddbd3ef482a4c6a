//! Gets the code out of books and manuals written in Writer or Word, exactly as printed, and puts
//! corrected code back.
//!
//! | To | Start at |
//! |---|---|
//! | read paragraphs | [`Document`] |
//! | take several documents as one, as the command does | [`book`] |
//! | get listings and snippets | [`Extractor`], with a [`Config`] |
//! | work out a configuration | [`Survey`] |
//! | find out whether the code is right | [`test`](mod@test) |
//! | hold a book against its project | [`project`] |
//! | go through all that is found, whatever the source | [`finding`] |
//! | show both as JSON or as a page | [`report`] |
//! | write corrected code back | [`sync`] |
//! | create or edit OpenDocument files | [`edit`] |
//!
//! The library takes and gives bytes. It touches no file, environment variable, clock or terminal.
//! The exceptions are `fs::Disk` and `test::Local`, behind the features `fs` and `run`.
//!
//! ```
//! use codex_core::{Block, Config, Document, Extractor};
//!
//! # use codex_core::edit::{Editor, Kind, NewParagraph};
//! # let mut editor = Editor::new(Kind::Text)?;
//! # editor.append(NewParagraph::new("Listing 3-2. Sorting").with_style("Caption"))?;
//! # editor.append(NewParagraph::new("    sort();").with_style("Preformatted Text"))?;
//! # let bytes = editor.to_bytes()?;
//! let document = Document::from_bytes(&bytes)?;
//! let extraction = Extractor::new(Config::builtin("default")?)?.extract(&document)?;
//! for block in &extraction {
//!     match block {
//!         Block::Listing(listing) => println!("{} {}", listing.number(), listing.file_name()),
//!         Block::Snippet(snippet) => println!("{}", snippet.code()),
//!     }
//! }
//! assert_eq!(extraction.blocks()[0].code(), "    sort();\n");
//! # Ok::<(), codex_core::Error>(())
//! ```

pub mod book;
mod code;
mod config;
mod detect;
mod diff;
mod digest;
mod document;
pub mod edit;
mod error;
mod extract;
pub mod finding;
mod format;
#[cfg(feature = "fs")]
pub mod fs;
mod limits;
mod package;
mod paragraph;
mod parallel;
mod pattern;
mod portable;
pub mod project;
pub mod report;
mod stored;
pub mod sync;
mod terminal;
pub mod test;
mod verify;
mod xml;

pub use config::{Config, Language, OmitRule, Role, StyleRule, TestCommand, Width};
pub use detect::{StyleUse, Survey};
pub use document::{Document, Format, Link};
pub use error::{Error, ErrorKind, Result};
pub use extract::{
    Block, Chapter, DocumentSettings, Extraction, Extractor, Listing, Namer, Scan, Snippet,
    Warning, WarningKind,
};
pub use format::reading::Paragraphs;
pub use limits::Limits;
pub use paragraph::{CaptionPosition, Flow, Font, Paragraph, Span, Style};
pub use portable::suits_windows;
pub use terminal::inert;
