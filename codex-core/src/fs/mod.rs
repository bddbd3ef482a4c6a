//! Reads manuscripts, configurations and projects from the disk, as the command does. It writes nothing.
//!
//! This test gives the answer of `codex -o code --project src book`:
//!
//! ```no_run
//! use codex_core::book::{Book, Options};
//! use codex_core::fs::Disk;
//!
//! let disk = Disk::new();
//! let book = Book::open(["book"], &disk, &Options::new().with_guesses(true))?;
//! let comparison = disk.compare(&book, "src", "code")?;
//! assert!(comparison.passed(), "{comparison}");
//! # Ok::<(), codex_core::Error>(())
//! ```
#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "its job is the disk")]

mod disk;
mod folder;
mod paths;
mod stored;
mod tracked;
mod walk;

pub use disk::{Disk, Observer};
pub use paths::{lock_file, resolve};
