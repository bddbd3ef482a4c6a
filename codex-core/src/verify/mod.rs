//! `--test`. Its public path is [`test`](mod@crate::test), which as a folder would read as this crate's tests.

mod build;
mod commands;
mod complete;
mod context;
mod copies;
mod cures;
mod diagnostic;
mod findings;
mod fixes;
mod judge;
mod known;
#[cfg(feature = "run")]
mod local;
mod method;
mod plan;
mod printed_files;
mod prose;
mod recipes;
mod report;
mod rules;
mod run;
mod tool;
mod verdict;

pub use commands::Execution;
pub use copies::Copies;
pub use fixes::Fixes;
pub use known::Known;
#[cfg(feature = "run")]
pub use local::Local;
pub use plan::Plan;
pub use report::{Report, Tested};
pub use tool::job::{Ending, Job, Outcome, Runner};
pub use verdict::Verdict;
