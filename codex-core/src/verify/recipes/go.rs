//! The recipe for Go.

use super::{NO_QUIRKS, Quirks, Recipe};
use crate::Language;
use crate::pattern::{NEVER, Pattern};
use crate::verify::Job;
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form, Split};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Batch, Compiler, NO_COMPILER, OUR_CHECKER, messages::Format, outside};

const PACKAGES: &str = "bufio bytes context encoding/json errors fmt io log math math/rand net/http os regexp sort strconv strings sync testing time unicode";

/// The package clause, and an import for each standard package that is used without one.
fn start(text: &str) -> String {
    if Pattern(r"^\s*package \w").matches(text) {
        return String::new();
    }
    let is_needed = |path: &&str| {
        let name = path.rsplit('/').next().unwrap_or(path);
        let is_used = |(at, _): (usize, &str)| {
            !text[..at].ends_with(|last: char| last.is_alphanumeric() || last == '.')
        };
        text.match_indices(&format!("{name}.")).any(is_used) && !text.contains(&format!("{name}\""))
    };
    let imports: String = PACKAGES
        .split(' ')
        .filter(is_needed)
        .flat_map(|path| ["; import \"", path, "\""])
        .collect();
    format!("package main{imports}")
}

const DECLARATIONS: Form = Form {
    suits: Pattern(r"^(package|func [\w(]|type |import )"),
    after_error: Pattern("syntax error"),
    closing: "func main() {}",
    ..BARE
};

const FAULTS: &[(Fault, Pattern)] = &[
    (
        Fault::Version,
        Pattern(
            r"requires go1|(?:undefined|undeclared name): (?:min|max|clear)$|cannot range over",
        ),
    ),
    (
        Fault::Package,
        Pattern(
            r#"(?:cannot find package|no required module provides package) "?([\w./-]+)|package ([\w./-]+) is not in|could not import ([\w./-]+)"#,
        ),
    ),
    (
        Fault::Unused,
        Pattern(
            "(?:declared|imported)(?: as \\w+)? (?:and|but) not used|is not used|evaluated but not used",
        ),
    ),
    (
        Fault::StandardName,
        Pattern(r"undefined: \w+\.(\w+)|(\w+) not (?:declared|exported) by package"),
    ),
    (Fault::MissingMember, Pattern(r"has no field or method (\w+)|unknown field '?(\w+)")),
    // Its methods can be in a later block.
    (Fault::Surroundings, Pattern("does not implement")),
    (Fault::MissingName, Pattern(r"(?:undefined|undeclared name): (\w+)")),
    (
        Fault::Surroundings,
        Pattern(
            "too many return values|no result values expected|(?:is )?not in (?:a loop|for)|missing function body|label \\w+ not (?:defined|declared)|main redeclared|function main is undeclared",
        ),
    ),
    (Fault::Redefinition, Pattern("redeclared|no new variables|already declared")),
    (Fault::Arguments, Pattern("(?:not enough|too many) arguments in call")),
    (
        Fault::Syntax,
        Pattern(
            "syntax error|expected|invalid character|illegal character|newline in|not terminated",
        ),
    ),
];

pub(super) const GO: Recipe = Recipe {
    language: Some(Language::GO),
    completion: Completion {
        whole: Pattern(r"^func main\s*\("),
        start,
        forms: &[
            DECLARATIONS,
            Form {
                suits: NEVER,
                after_error: Pattern("outside function body|expected declaration"),
                split: Split::AfterDefinitions,
                opening: "func main() {",
                closing: "}",
                ..BARE
            },
            Form {
                after_error: Pattern("outside function body|expected declaration"),
                opening: "func main() {",
                closing: "}",
                is_runnable: true,
                ..BARE
            },
        ],
        import: Pattern(r"\A\s*(package|import)\b"),
        definition: Pattern(r"^(func [\w(]|type )"),
        statement: Pattern(r"\A\s*([\w.]+(, \w+)* :?= |[\w.]+\(|(if|for|go|defer|switch) )"),
        takes_definitions: true,
        ..AS_PRINTED
    },
    compiler: Compiler {
        variable: "GO",
        programs: &["go"],
        version_options: &["version"],
        file: |_| "codex_block.go",
        // It fetches nothing, starts no C compiler, and keeps its cache and its counters to itself.
        variables: &[
            ("CGO_ENABLED", "0"),
            ("GO111MODULE", "off"),
            ("GOCACHE", Job::TOOL_CACHE),
            ("GOFLAGS", "-gcflags=-e"),
            ("GOPROXY", "off"),
            ("GOTOOLCHAIN", "local"),
            ("XDG_CONFIG_HOME", Job::FOLDER),
        ],
        check: &["{tool}", "build", "-o", "codex_program.exe", "{file}"],
        batch: Some(Batch {
            files: &[("codex_check.go", include_str!("codex_check.go"))],
            build: Some(&[
                "{tool}",
                "build",
                "-ldflags=-s -w",
                "-o",
                "codex_check.exe",
                "codex_check.go",
            ]),
            command: &["{folder}/codex_check.exe", "{files}"],
            leaks: Pattern(r#""C"|//go:build|\+build|/[/*]line "#),
            ..OUR_CHECKER
        }),
        run: &[
            &["{tool}", "build", "-o", "codex_program.exe", "{file}"],
            &["{folder}/codex_program.exe"],
        ],
        format: Format::Plain,
        faults: FAULTS,
        reaches_outside: outside::in_go,
        ..NO_COMPILER
    },
    quirks: Quirks {
        printing: super::printing(r#"fmt.Println("{}")"#, None),
        known_names: "fmt Println Printf Sprintf Errorf append string",
        foreign: Pattern(r"^(module|require) \S"),
        reads_input: Pattern(r"\bos\.(Stdin|Args)\b|\bfmt\.Scan"),
        ..NO_QUIRKS
    },
};
