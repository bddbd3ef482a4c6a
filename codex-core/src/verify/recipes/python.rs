//! The recipe for Python, whose names `check.py` resolves with Python's own `symtable`.

use super::{NO_QUIRKS, Quirks, Recipe};
use crate::Language;
use crate::Result;
use crate::pattern::Pattern;
use crate::verify::Runner;
use crate::verify::complete::{AS_PRINTED, Completion};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Batch, Compiler, NO_COMPILER, OUR_CHECKER, Tool, messages::Format};

const FAULTS: &[(Fault, Pattern)] = &[
    (Fault::Unimported, Pattern(r"^name '(\w+)' is not defined it is a standard module")),
    (Fault::MissingName, Pattern(r"^name '(\w+)' is not defined")),
    (Fault::StandardName, Pattern(r"has no attribute '(\w+)'")),
    (Fault::Arguments, Pattern(r"^\w+\(\) does not take these")),
    (
        Fault::Surroundings,
        Pattern(
            "' outside|not properly in loop|no binding for nonlocal|nonlocal declaration not allowed|expected 'except' or|must occur at the beginning|outside of an async",
        ),
    ),
    (
        Fault::Version,
        Pattern(
            "Missing parentheses in call to|multiple exception types|leading zeros|too many|too deep",
        ),
    ),
    (Fault::Indentation, Pattern("indent")),
    (Fault::Syntax, Pattern(".")),
];

/// A version manager's stand-in takes longer to start than Python does, so it is asked only once.
fn without_stand_in(mut tool: Tool, _: &dyn Runner) -> Result<Option<Tool>> {
    if let Some(program) =
        Pattern(r"^codex-python (.+)").capture(&tool.version).filter(|_| tool.words.len() == 1)
    {
        tool.words[0] = program.to_owned();
    }
    Ok(Some(tool).filter(|tool| !tool.version.starts_with('2')))
}

/// `-I` keeps a file of the book from being imported in place of a standard module.
const CHECK: &[&str] =
    &["{tool}", "-I", "-S", "-B", "-X", "utf8", "-W", "ignore", "codex_check.py", "{files}"];

pub(super) const PYTHON: Recipe = Recipe {
    language: Some(Language::PYTHON),
    completion: Completion {
        whole: Pattern(r"^if __name__ *== *0"),
        is_script: true,
        ..AS_PRINTED
    },
    compiler: Compiler {
        variable: "PYTHON",
        programs: &["python3", "python", "py"],
        version_options: &[
            "-E",
            "-X",
            "utf8",
            "-c",
            "import sys; print(sys.version); print('codex-python ' + sys.executable)",
        ],
        adapt: without_stand_in,
        file: |_| "codex_block.py",
        check: CHECK,
        batch: Some(Batch {
            files: &[("codex_check.py", include_str!("check.py"))],
            command: CHECK,
            ..OUR_CHECKER
        }),
        format: Format::Json,
        faults: FAULTS,
        ..NO_COMPILER
    },
    quirks: Quirks {
        printing: super::printing(r#"print("{}")"#, Some("print(repr(({})))")),
        known_names: "print range input self",
        foreign: Pattern(r"^(In ?\[\d*\]:|%%\w)|\{%|^\s*cdef "),
        other_version: Pattern(
            r"^\s*(type \w+.*=|(async )?(def|class) \w+\[|print\b *[^( ]|exec [^(]|raise \w+,)|<>|\b(ur|t)0|\bf0.*0|\b(raw_input|xrange|unicode)\b",
        ),
        ..NO_QUIRKS
    },
};
