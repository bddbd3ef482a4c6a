//! What is made of a block.

use super::fit::{Fit, Words};
use super::matching::Hunk;
use crate::Error;

/// How a block stands to the project.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Match {
    /// The project has this text.
    Same,
    /// It has, with further whole lines where the book marks no elision.
    Shortened,
    /// It is plainly that code, and something differs; or its linked or pinned source is gone.
    Differs,
    /// It differs just as it did when that was accepted.
    Known,
    /// Nothing in the project is plainly its source.
    Absent,
}

impl Match {
    /// As in `--json`: `same`, `shortened`, `differs`, `known` or `absent`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Shortened => "shortened",
            Self::Differs => "differs",
            Self::Known => "known",
            Self::Absent => "absent",
        }
    }
}

/// What a pull may bring into a block that differs.
#[derive(Debug, Clone, Default)]
pub(super) enum Scope {
    /// Every difference, and a few omitted lines.
    #[default]
    Differences,
    /// All of a pinned source.
    Everything,
    /// What the project has changed since the link was stored: all but the hunks that say this.
    AllBut(Vec<Words>),
    /// Nothing, for this reason.
    Nothing(Error),
}

#[derive(Debug, Clone)]
pub(super) struct Standing {
    pub status: Match,
    pub fit: Option<Fit>,
    /// The hunks of the fit that make the status what it is.
    pub drift: Vec<Hunk>,
    pub scope: Scope,
    /// Its pin leads nowhere.
    pub is_error: bool,
    /// The block has changed since its link was stored, and the project has not followed.
    pub is_edited: bool,
    /// Its linked file cannot be read whole, so the link must stay as it is.
    pub is_cut_short: bool,
}

impl Standing {
    pub fn absent() -> Self {
        Self {
            status: Match::Absent,
            fit: None,
            drift: Vec::new(),
            scope: Scope::default(),
            is_error: false,
            is_edited: false,
            is_cut_short: false,
        }
    }

    /// By what the fit alone shows.
    pub fn of(fit: Fit) -> Self {
        let status = match fit.flaws() {
            (0, 0) => Match::Same,
            (0, _) => Match::Shortened,
            _ => Match::Differs,
        };
        let new_lines = fit.new_lines();
        let drift = fit.alignment.changes().filter(|hunk| {
            !hunk.is_left_out() || status == Match::Shortened || new_lines.contains(hunk)
        });
        Self { status, drift: drift.cloned().collect(), fit: Some(fit), ..Self::absent() }
    }

    pub fn lost(why: Error) -> Self {
        Self { status: Match::Differs, scope: Scope::Nothing(why), ..Self::absent() }
    }

    pub fn accepted(self) -> Self {
        let is_known = self.status == Match::Differs && self.fit.is_some();
        Self { status: if is_known { Match::Known } else { self.status }, is_edited: false, ..self }
    }

    /// Why a block that differs has no source to show.
    pub fn loss(&self) -> Option<&Error> {
        match &self.scope {
            Scope::Nothing(why) if self.fit.is_none() => Some(why),
            _ => None,
        }
    }
}
