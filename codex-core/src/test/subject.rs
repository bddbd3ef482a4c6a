//! One block under test, and what is made of it.

use std::time::Duration;

use super::{Runner, diagnostics::Diagnostic, shelf::Shelf};
use crate::Block;

pub(super) struct Subject<'s> {
    pub block: &'s Block,
    /// Its place in the book.
    pub index: usize,
    pub shelf: &'s Shelf<'s>,
    pub runner: &'s dyn Runner,
    pub timeout: Duration,
}

/// What a test says of a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It builds, by itself or completed.
    Ok,
    /// It leaves something out, or lacks only names from elsewhere.
    Fragment,
    /// It has an error.
    Failed,
    /// It has an error that has been accepted.
    Known,
    /// It is no code, or there is nothing here to test it with.
    Skipped,
}

impl Verdict {
    /// As in `--json`: `ok`, `fragment`, `failed`, `known` or `skipped`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Fragment => "fragment",
            Self::Failed => "failed",
            Self::Known => "known",
            Self::Skipped => "skipped",
        }
    }
}

/// A verdict with its reason. The reason's line is the block's.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Finding {
    pub verdict: Verdict,
    pub reason: Diagnostic,
}

impl Finding {
    pub fn ok() -> Self {
        Self::new(Verdict::Ok, "")
    }

    pub fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        Self { verdict, reason: Diagnostic { message: message.into(), ..Diagnostic::default() } }
    }

    pub fn failed(reason: Diagnostic) -> Self {
        Self { verdict: Verdict::Failed, reason }
    }

    pub fn at(mut self, line: Option<usize>) -> Self {
        self.reason.line = line;
        self
    }

    pub fn with_detail(mut self, detail: impl Into<String>) -> Self {
        self.reason.detail = detail.into();
        self
    }
}
