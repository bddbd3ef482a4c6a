//! All that codex has to say about a book is a [`Finding`] of a named [`Rule`].
//!
//! Each result, from a [`Manuscript`](crate::book::Manuscript) to a [`Review`](crate::report::Review),
//! gives its `findings`. This module decides nothing: it has the table of rules, and draws a finding
//! for each outlet.

mod comment;
mod fix;
mod github;
mod json;
mod place;
mod rule;
mod severity;
mod shape;
mod table;
mod terminal;

pub(crate) use fix::{Edit, Fix};
pub use github::github_summary;
pub(crate) use json::serialize_gravest;
pub(crate) use place::Place;
pub use severity::Severity;
pub use shape::Finding;
pub(crate) use shape::{Excerpt, Line, Row};
pub use table::Rule;
