//! Has a compiler or a parser read a file, and sorts what it says.

mod checker;
mod find;
pub(super) mod job;
pub(super) mod messages;
pub(super) mod outside;
pub(super) mod parsers;

use std::time::Duration;

#[cfg(feature = "run")]
pub(super) use checker::is_machines_fault;
pub(super) use checker::{Checker, Request, Step, Stop};
pub(super) use find::{Tool, Tools};

use super::Runner;
use super::diagnostic::{Diagnostic, Fault};
use crate::Result;
use crate::pattern::{NEVER, Pattern};
use messages::Format;

/// The least time that a compiler is given, since `--timeout` is meant for programs.
pub(super) const BUILD_TIME: Duration = Duration::from_secs(60);

/// With its number, the name of what a block is wrapped in.
const WRAPPER: &str = "codex_batch";

/// Reads a file within codex.
pub(super) type Parser = fn(&str) -> Vec<Diagnostic>;

/// How one process checks many blocks. Each has a folder, `b0` and so on, and each line that is
/// printed about it starts with that.
#[derive(Debug)]
pub(super) struct Batch {
    pub size: usize,
    pub files: &'static [(&'static str, &'static str)],
    /// What builds the checker first, if it needs that.
    pub build: Option<&'static [&'static str]>,
    /// `{files}` are the blocks.
    pub command: &'static [&'static str],
    /// What its tool prints if it has not been through all blocks, so that its silence clears none.
    /// It is `None` for a checker of our own, which ends with the line `codex-done`.
    pub stops_early: Option<Pattern>,
    /// The lines before and after each block that keep its names apart. `{block}` is a name for it.
    pub wrapping: Option<(&'static str, &'static str)>,
    /// What could change another block's verdict, and so is checked alone.
    pub leaks: Pattern,
}

pub(super) const OUR_CHECKER: Batch = Batch {
    size: 400,
    files: &[],
    build: None,
    command: &[],
    stops_early: None,
    wrapping: None,
    leaks: NEVER,
};

impl Batch {
    /// A wrapping keeps only the block's own file apart.
    fn takes(&self, request: &Request) -> bool {
        !self.leaks.matches(&request.files[0].1)
            && (self.wrapping.is_none() || request.sources.is_empty())
    }

    fn wrapped(&self, number: usize, text: &str) -> String {
        let (before, after) = self.wrapping.unwrap_or_default();
        [&before.replace("{block}", &format!("{WRAPPER}{number}")), text, after].concat()
    }

    fn own_files(&self) -> impl Iterator<Item = (String, String)> {
        self.files.iter().map(|(name, text)| ((*name).to_owned(), (*text).to_owned()))
    }
}

/// How a language's tool is called. In a command, `{tool}` is the compiler with its options,
/// `{options}` only those, `{launcher}` what runs its programs, `{file}` the block, `{name}` what
/// it is called when run, and `{sources}` the earlier files to link with it.
#[derive(Debug)]
pub(super) struct Compiler {
    /// The environment variable that names it, and what is tried without that.
    pub variable: &'static str,
    pub programs: &'static [&'static str],
    pub version_options: &'static [&'static str],
    /// Fills in what the version says, or turns the tool down.
    pub adapt: fn(Tool, &dyn Runner) -> Result<Option<Tool>>,
    /// Ours, given the code without comments and strings. The user's of the same name win.
    pub options: fn(&Tool, &str) -> Vec<&'static str>,
    /// Further options, each list of which reads a block by another standard that a book may go by.
    pub other_standards: &'static [&'static [&'static str]],
    pub file: fn(&str) -> &'static str,
    pub name: fn(&str) -> String,
    /// The only files of the book that it sees while it builds, so that none can steer it.
    pub extensions: &'static [&'static str],
    pub variables: &'static [(&'static str, &'static str)],
    /// It is used in place of `check`, and needs no tool.
    pub parser: Option<Parser>,
    /// It reads the syntax first, so that the tool is started only for what passes.
    pub first_parser: Option<Parser>,
    pub check: &'static [&'static str],
    pub batch: Option<Batch>,
    pub precompile: &'static [&'static str],
    /// The last command is the program, and the others make it.
    pub run: &'static [&'static [&'static str]],
    pub format: Format,
    /// The first that matches an error sorts it, and its group is the name that it is about.
    pub faults: &'static [(Fault, Pattern)],
    /// Whether building this text would read a file or a variable from outside the book.
    pub reaches_outside: fn(&str) -> bool,
}

pub(super) const NO_COMPILER: Compiler = Compiler {
    variable: "",
    programs: &[],
    version_options: &["--version"],
    adapt: |tool, _| Ok(Some(tool)),
    options: |_, _| Vec::new(),
    other_standards: &[],
    file: |_| "codex_block",
    name: |_| String::new(),
    extensions: &[],
    variables: &[],
    parser: None,
    first_parser: None,
    check: &[],
    batch: None,
    precompile: &[],
    run: &[],
    format: Format::Plain,
    faults: &[],
    reaches_outside: |_| false,
};

impl Compiler {
    pub fn sorted(&self, mut error: Diagnostic) -> Diagnostic {
        let text = error.text();
        if let Some((fault, pattern)) =
            self.faults.iter().find(|(_, pattern)| pattern.matches(&text))
        {
            error.fault = *fault;
            error.name = pattern.capture(&text).map_or(error.name, str::to_owned);
        }
        error.in_scope.extend(
            Pattern(r"(?i)did you mean '(?:[\w:]*::)?(\w+)'|but does have \w* ?(\w+)")
                .capture(&text)
                .map(str::to_owned),
        );
        error
    }
}
