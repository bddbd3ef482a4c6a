//! Compares one block with one source.

mod align;
mod anchors;
mod comments;
mod hunks;

mod text;
mod windows;

pub(super) use align::{Alignment, Setting};
pub(super) use hunks::{Change, Hunk};
pub(super) use text::{Role, Text, columns, key_of, margin, visible};
