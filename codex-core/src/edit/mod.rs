//! Creates and edits OpenDocument files: bytes in, bytes out.
//!
//! [`Package`] works on the members of any zip file. [`Editor`] works on a document's text, tables,
//! styles, pages, images and metadata. What an edit does not touch stays byte for byte, and an edit
//! that fails changes nothing.
//!
//! ```
//! use codex_core::edit::{Editor, Kind, NewParagraph, NewTable, PageBreak, Value};
//!
//! let mut editor = Editor::new(Kind::Text)?;
//! editor.append(NewParagraph::heading(1, "Timings"))?;
//! let table = editor.append(NewTable::new("Timings", 1, 2))?;
//! editor.set_cell(table, 0, 0, "sort")?;
//! editor.set_cell(table, 0, 1, 0.25)?;
//! let notes = editor.append(NewParagraph::heading(1, "Notes"))?;
//! editor.set_page_break(notes, &PageBreak::before())?;
//!
//! let saved = Editor::from_bytes(editor.to_bytes()?)?;
//! assert_eq!(saved.cell(saved.table("Timings")?, 0, 1)?, Value::Float(0.25));
//! # Ok::<(), codex_core::Error>(())
//! ```

mod bibliography;
mod bookmarks;
mod cells;
mod content;
mod editor;
mod element_styles;
mod grid;
mod ids;
mod images;
mod index;
mod inline;
mod length;
mod lists;
mod manifest;
mod media;
mod metadata;
mod new_image;
mod package;
mod page_break;
mod page_styles;
mod paragraphs;
mod position;
mod removal;
mod search;
mod sections;
mod skeleton;
mod slides;
mod style_definition;
mod styles;
mod tables;
mod user_fields;
mod value;

pub use bibliography::BibliographyEntry;
pub use content::Content;
pub use editor::Editor;
pub use ids::{ElementId, ImageId, ListId, PageId, ParagraphId, SectionId, TableId};
pub use length::Length;
pub use lists::NewList;
pub use metadata::MetadataField;
pub use new_image::{Anchor, NewImage};
pub use package::Package;
pub use page_break::PageBreak;
pub use page_styles::{MasterPage, PageLayout};
pub use paragraphs::NewParagraph;
pub use position::Position;
pub use sections::NewSection;
pub use skeleton::Kind;
pub use slides::NewPage;
pub use style_definition::{Area, Family, StyleDefinition};
pub use tables::NewTable;
pub use value::Value;

use crate::{Error, ErrorKind, error::excerpt};

fn not_found(what: &str, name: &str, hint: &str) -> Error {
    let message = format!("the document has no {what} \"{}\"", excerpt(name));
    Error::new(ErrorKind::NotFound, message, hint)
}
