//! What is made of a block.

use super::diagnostic::Diagnostic;
use crate::finding::{Rule, Severity};

/// What a test says of a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It builds, by itself or completed.
    Ok,
    /// It does not build as it stands, but shows no slip: it leaves something out, say, or lacks
    /// names from elsewhere.
    Fragment,
    /// It has a slip that its author would correct.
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
pub(super) struct Judgement {
    pub verdict: Verdict,
    pub reason: Diagnostic,
    /// The one that has found something. If that is only a warning, the block is a fragment.
    pub rule: Option<Rule>,
    pub outputs: Outputs,
    /// The package or the header whose absence has kept it from being tested.
    pub absent: Option<String>,
}

/// What has come of holding a program's output against the book.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Outputs {
    pub compared: usize,
    /// The next block is taken for its output.
    pub is_in_next_block: bool,
    /// How that block differs, at a line of its own.
    pub next_doubt: Option<Diagnostic>,
    /// How a comment that may state a result differs.
    pub doubt: Option<Diagnostic>,
}

impl Judgement {
    pub fn ok() -> Self {
        Self::new(Verdict::Ok, "")
    }

    pub fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        Self {
            verdict,
            reason: Diagnostic { message: message.into(), ..Diagnostic::default() },
            rule: None,
            outputs: Outputs::default(),
            absent: None,
        }
    }

    pub fn fragment(why: impl Into<String>) -> Self {
        Self::new(Verdict::Fragment, why)
    }

    pub fn skipped(why: impl Into<String>) -> Self {
        Self::new(Verdict::Skipped, why)
    }

    pub fn failed(rule: Rule, reason: Diagnostic) -> Self {
        let verdict =
            if rule.severity() == Severity::Error { Verdict::Failed } else { Verdict::Fragment };
        Self { reason, rule: Some(rule), ..Self::new(verdict, "") }
    }

    /// The same, with only a message.
    pub fn failing(rule: Rule, message: impl Into<String>) -> Self {
        Self { rule: Some(rule), ..Self::new(Verdict::Failed, message) }
    }

    pub fn lacking(self, package: Option<&str>) -> Self {
        Self { absent: package.map(str::to_owned), ..self }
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
