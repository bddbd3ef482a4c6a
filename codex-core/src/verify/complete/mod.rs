//! Makes a file of a block: takes out what print has put in, and adds what the book takes for granted.

mod clean;
mod completed;
mod draft;
mod excerpt;
mod indentation;
mod pieces;

pub(super) use completed::{Completed, Origin};
pub(super) use draft::Draft;
pub(super) use pieces::{Piece, pieces};

use crate::pattern::{ALWAYS, NEVER, Pattern};

/// The line of a block before which a form's `opening` goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Split {
    AfterImports,
    /// The first statement that no definition follows. With none, nothing is added.
    AfterDefinitions,
}

/// One way to complete what is no whole program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Form {
    /// The first form that suits the code is tried first.
    pub suits: Pattern,
    pub unless: Pattern,
    /// It is also tried when another form has drawn this error.
    pub after_error: Pattern,
    /// The standard ones, which follow the block's own.
    pub imports: &'static str,
    pub split: Split,
    pub opening: &'static str,
    pub closing: &'static str,
    /// It supplies so much that the block is a fragment at best.
    pub is_partial: bool,
    /// With it, the block is a program.
    pub is_runnable: bool,
}

pub(super) const BARE: Form = Form {
    suits: ALWAYS,
    unless: NEVER,
    after_error: NEVER,
    imports: "",
    split: Split::AfterImports,
    opening: "",
    closing: "",
    is_partial: false,
    is_runnable: false,
};

/// The standard headers, which go into a file of their own so that they can be precompiled.
#[derive(Debug)]
pub(super) struct Prelude {
    pub usual: &'static str,
    pub all: &'static str,
    /// For a block that defines a standard name itself.
    pub none: &'static str,
}

/// How one language's blocks are completed. Patterns see the code without comments and strings.
#[derive(Debug)]
pub(super) struct Completion {
    /// What makes a block a whole program.
    pub whole: Pattern,
    pub whole_form: Form,
    /// It runs from its first line, whole or not.
    pub is_script: bool,
    /// What goes before the first line, given all the rest of the file.
    pub start: fn(&str) -> String,
    /// Its group is blanked out, in the block and in what earlier blocks define.
    pub dropped: Pattern,
    pub forms: &'static [Form],
    /// What gives a whole program all standard names.
    pub standard: Option<Form>,
    pub prelude: Option<Prelude>,
    pub import: Pattern,
    pub definition: Pattern,
    pub statement: Pattern,
    /// Whether earlier blocks' definitions are put into the file. Otherwise only their names count.
    pub takes_definitions: bool,
}

pub(super) const AS_PRINTED: Completion = Completion {
    whole: NEVER,
    whole_form: BARE,
    is_script: false,
    start: |_| String::new(),
    dropped: NEVER,
    forms: &[BARE],
    standard: None,
    prelude: None,
    import: NEVER,
    definition: NEVER,
    statement: NEVER,
    takes_definitions: false,
};
