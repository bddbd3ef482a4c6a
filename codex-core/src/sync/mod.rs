//! Keeps a manuscript and its code files in step, in both directions.
//!
//! A [`Planner`] compares blocks, files and the last run's [`Record`], and says what is to be
//! done. [`write_back`] makes the manuscript's edits, on bytes. Reading and replacing files is the
//! caller's part: replace the manuscript first, then the files, then the record, and a run that is
//! cut short at any point is completed by the next.
//!
//! ```
//! use codex_core::sync::{Planner, Record, write_back};
//! use codex_core::{Config, Document, Error, Extractor};
//!
//! # use codex_core::edit::{Editor, Kind, NewParagraph};
//! # let mut editor = Editor::new(Kind::Text)?;
//! # editor.append(NewParagraph::new("retrun 0;").with_style("Preformatted Text"))?;
//! # let bytes = editor.to_bytes()?;
//! let document = Document::from_bytes(&bytes)?;
//! let extractor = Extractor::new(Config::builtin("default")?)?.with_context(true);
//! let extraction = extractor.extract(&document)?;
//!
//! // The first time, there is no file.
//! let first = Planner::new(Record::new()).with_document("ch1.odt", &extraction).plan(|_| Ok::<_, Error>(None))?;
//! assert_eq!(first.writes()[0].contents(), "retrun 0;\n");
//!
//! // The author corrects it.
//! let planner = Planner::new(first.record().clone()).with_document("ch1.odt", &extraction);
//! let second = planner.plan(|_| Ok::<_, Error>(Some(b"return 0;\n".to_vec())))?;
//! let corrected = write_back(&document, &extractor, second.edits_of("ch1.odt"))?;
//! assert_eq!(extractor.extract(&Document::from_bytes(corrected)?)?.blocks()[0].code(), "return 0;\n");
//! # Ok::<(), Error>(())
//! ```

mod code_file;
mod identity;

mod merge;
mod plan;
mod planner;

mod options;
mod read_back;
mod record;
mod rewrite;
mod stray_header;
mod write_back;

pub(crate) use code_file::decode;
pub use code_file::is_same_text;
pub use options::{Tracking, WriteOptions};
pub(crate) use plan::Target;
pub use plan::{Edit, FileWrite, Plan, Problem};
pub use planner::{Planner, Prefer};
pub use record::Record;
pub(crate) use record::Run;
pub(crate) use write_back::Rewriter;
pub use write_back::{write_back, write_back_with};
