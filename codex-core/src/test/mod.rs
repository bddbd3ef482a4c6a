//! Says whether the code in a book is right, and where it is wrong.
//!
//! A [`Plan`] completes each block, has a [`Runner`] build it, and reads the compiler's answer into
//! a [`Report`]. All of that is pure. With the feature `run`, `Local` is the runner that starts the
//! compilers of this computer, so that a project can test its book from a `#[test]`:
//!
//! ```
//! use codex_core::book::{Book, Memory, Options};
//! use codex_core::test;
//!
//! # use codex_core::edit::{Editor, Kind, NewParagraph};
//! # let mut editor = Editor::new(Kind::Text)?;
//! # editor.append(NewParagraph::new("fn main() { let x: u8 = 1; }").with_style("Preformatted Text"))?;
//! # let files = Memory::new().with_file("book.odt", &editor.to_bytes()?);
//! let book = Book::open(["book.odt"], &files, &Options::new().with_guesses(true))?.whole()?;
//! # #[cfg(feature = "run")] {
//! let report = test::Plan::for_book(&book).run(&test::Local::new().with_cache(None))?;
//! assert!(report.passed(), "{report}");
//! # }
//! # Ok::<(), codex_core::Error>(())
//! ```

mod annotate;
mod build;
mod commands;
mod complete;
mod context;
mod copies;
mod diagnostic;
mod draw;
mod judge;
mod known;
#[cfg(feature = "run")]
mod local;
mod method;
mod plan;
mod printed_files;
mod recipes;
mod report;
mod run;
mod tool;
mod verdict;
mod weigh;

pub use commands::Execution;
pub use copies::Copies;
pub use known::Known;
#[cfg(feature = "run")]
pub use local::Local;
pub use plan::Plan;
pub use report::{Report, Tested};
pub use tool::job::{Ending, Job, Outcome, Runner};
pub use verdict::Verdict;
