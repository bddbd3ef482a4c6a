//! Holds a book against the project that its code was pasted from, and pulls changes in.
//!
//! A [`Comparison`] finds each block among the caller's [`Sources`], with no markers and in any
//! language. The project is only read.
//!
//! ```
//! use codex_core::book::{Book, Memory, Options};
//! use codex_core::project::{Comparison, Links, Match};
//!
//! # use codex_core::edit::{Editor, Kind, NewParagraph};
//! # let mut editor = Editor::new(Kind::Text)?;
//! # let code = "let level = gauge.read(station);\nlog.recrod(station, level * FEET);";
//! # editor.append(NewParagraph::new(code).with_style("Preformatted Text"))?;
//! # let files = Memory::new().with_file("book.odt", &editor.to_bytes()?);
//! let book = Book::open(["book.odt"], &files, &Options::new().with_guesses(true))?.whole()?;
//! let source = "let level = gauge.read(station);\nlog.record(station, level * FEET);\n";
//! let comparison = Comparison::new(&book, &Memory::new().with_file("src/tide.rs", source), &Links::new())?;
//! assert_eq!(comparison.results()[0].status(), Match::Differs);
//!
//! let pull = comparison.plan_pull(&files, &Default::default());
//! assert_eq!(pull.revisions()[0].edits()[0].code(), source);
//! # Ok::<(), codex_core::Error>(())
//! ```

mod compared;
mod comparison;

mod evidence;
mod findings;
mod fit;
mod follow;
mod index;
mod links;
mod matching;
mod patch;
mod pins;
mod pull;
mod rows;
mod search;
mod sources;
mod standing;
mod telling;
mod versions;

pub use compared::{Compared, Source};
pub use comparison::Comparison;
pub use links::Links;
pub use patch::Patch;
pub use pull::Pull;

pub use sources::{FILE_BYTES, Sources};
#[cfg(feature = "fs")]
pub(crate) use sources::{START_BYTES, is_text};
pub use standing::Match;
