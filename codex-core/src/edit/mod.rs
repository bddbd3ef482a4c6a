//! Creates and edits OpenDocument and OpenOffice.org 1 files: bytes in, bytes out.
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

mod content;
mod copying;
mod drawing;
mod editor;
mod ids;
mod index;
mod length;
mod metadata;
mod package;
mod position;
mod removal;
mod styles;
mod tables;
mod text;
mod value;
mod xml;

pub use content::Content;
pub use copying::Copied;
pub use drawing::new_image::{Anchor, NewImage};
pub use drawing::slides::NewPage;
pub use ids::{
    ElementId, Handle, ImageId, ListId, PageId, ParagraphId, RegionId, SectionId, TableId,
};
pub use length::Length;
pub use metadata::MetadataField;
pub use package::Package;
pub use package::skeleton::Kind;
pub use position::Position;
pub use styles::color::Color;
pub use styles::number_format::NumberFormat;
pub use styles::page_break::PageBreak;
pub use styles::page_styles::{MasterPage, PageLayout};
pub use styles::style_definition::{Area, Family, StyleDefinition};
pub use tables::NewTable;
pub use tables::address::Cells;
pub use text::bibliography::BibliographyEntry;
pub use text::lists::NewList;
pub use text::paragraphs::NewParagraph;
pub use text::regions::PageField;
pub use text::sections::NewSection;
pub use value::Value;
pub use xml::{XmlElement, XmlPart, XmlPosition};

use std::collections::BTreeSet;

use crate::xml::{NodeId, Tree};
use crate::{Error, ErrorKind, Limits, error::excerpt};
use index::Index;
use tables::{grid::Grids, results::Results};

/// An OpenDocument or OpenOffice.org 1 file being edited: a package, or a flat file such as `.fodt`.
///
/// Elements are addressed by handles such as [`ParagraphId`]. Indexes count
/// from 0, and offsets count bytes of a paragraph's [`text`](Self::text). A style is given by the
/// name that LibreOffice displays, or by its stored name. Edits are not tracked as changes, and
/// any edit invalidates a digital signature. A clone takes the handles that were valid when it was made.
///
/// ```
/// use codex_core::edit::{Editor, Kind, NewParagraph, Position};
///
/// let mut editor = Editor::new(Kind::Text)?;
/// let code = editor.append(NewParagraph::new("\tsort(v);").with_style("Preformatted Text"))?;
/// editor.insert(Position::before(code), "Sort the vector:")?;
/// assert_eq!(editor.replace_text("sort(", "stable_sort(")?, 1);
/// assert_eq!(editor.text(code)?, "\tstable_sort(v);");
/// # Ok::<(), codex_core::Error>(())
/// ```
pub struct Editor {
    /// `None` for a flat file, all of which is in `content`.
    parts: Option<Parts>,
    content: Tree,
    /// `office:text` or its like.
    body: NodeId,
    kind: Kind,
    index: Index,
    grids: Grids,
    results: Results,
    /// Members that an image has let go of. They are dropped on saving if nothing else uses them.
    released: BTreeSet<String>,
    limits: Limits,
    /// Tells this editor's handles from those of others.
    stamp: u64,
    /// The stamp of each editor that it is a clone of, with the newest node at that time.
    forebears: Vec<(u64, NodeId)>,
}

#[derive(Clone)]
struct Parts {
    package: Package,
    /// The styles part, which holds the headers and footers, edited like a flat file.
    margins: Box<Editor>,
    meta: Tree,
}

fn not_found(what: &str, name: &str, hint: &str) -> Error {
    let message = format!("the document has no {what} \"{}\"", excerpt(name));
    Error::new(ErrorKind::NotFound, message, hint)
}
