//! Makes one block read as new code, and changes as little of it as it can.
//!
//! The block is compared as one run of tokens (`align`). Each new line is then put together from
//! old text, new text and callouts (`compose`), which gives the characters to delete and the text
//! to add (`splice`). Only `apply` touches the tree.

mod align;
mod apply;
mod asides;
mod changes;
mod compose;
mod line_numbers;
mod links;
mod looks;
mod positions;
mod raw;
mod splice;

pub(super) use apply::BlockEditor;
pub(super) use positions::Positions;

/// A line of the block, from 0, and why it cannot be changed.
pub(super) type Refusal = (usize, crate::format::rewriting::Refused);
