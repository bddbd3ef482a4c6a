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
//! let book = Book::open(["book.odt"], &files, &Options::new().with_guesses(true).with_prose(true))?.whole()?;
//! # #[cfg(feature = "run")] {
//! let report = test::Plan::for_book(&book).run(&test::Local::new().with_cache(None))?;
//! assert!(report.passed(), "{report}");
//! # }
//! # Ok::<(), codex_core::Error>(())
//! ```

#[cfg(feature = "run")]
pub use crate::verify::Local;
pub use crate::verify::{
    Copies, Ending, Execution, Fixes, Job, Known, Outcome, Plan, Report, Runner, Tested, Verdict,
};
