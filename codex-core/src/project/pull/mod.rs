//! Brings the project's text into the blocks that differ.

mod code;
mod edits;
mod gate;
mod indentation;
mod lines;
mod numbers;
mod plan;
mod proposal;
mod reverse;

pub use plan::Pull;
pub(super) use proposal::{Proposal, propose};
pub(super) use reverse::patched;
