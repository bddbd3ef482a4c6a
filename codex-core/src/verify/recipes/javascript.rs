//! The recipes for JavaScript and TypeScript.

use super::{NO_QUIRKS, Quirks, Recipe, Replay};
use crate::Language;
use crate::pattern::{ALWAYS, NEVER, Pattern};
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Batch, Compiler, NO_COMPILER, messages::Format, parsers};

const fn partial(opening: &'static str, closing: &'static str) -> Form {
    Form {
        suits: NEVER,
        after_error: Pattern(r"(?i)expected|\bname\b"),
        opening,
        closing,
        is_partial: true,
        ..BARE
    }
}

const COMPLETION: Completion = Completion {
    is_script: true,
    forms: &[
        Form { suits: Pattern(r"\A\s*\.\w"), opening: "globalThis", is_partial: true, ..BARE },
        Form { suits: Pattern(r"\A\s*else\b"), opening: "if (0) {}", is_partial: true, ..BARE },
        Form {
            suits: Pattern(r"\A\s*(catch|finally)\b"),
            opening: "try {}",
            is_partial: true,
            ..BARE
        },
        Form {
            suits: Pattern(r"\A\s*case\b"),
            opening: "switch (0) {",
            closing: "}",
            is_partial: true,
            ..BARE
        },
        Form {
            suits: Pattern(r"\A\s*\{\s*(\w+|0)\s*:(?s:.*)\}\s*\z"),
            opening: "(",
            closing: ")",
            ..BARE
        },
        BARE,
        partial("class Codex {", "}"),
        partial("({", "})"),
        partial("[", "]"),
        // Only TypeScript takes this.
        partial("type Codex =", ""),
    ],
    ..AS_PRINTED
};

const QUIRKS: Quirks = Quirks {
    printing: super::printing(r#"console.log("{}")"#, Some(r#"console.log("%O", ({}))"#)),
    known_names: "console document window require",
    // JSX, a page with a script in it, and a session in a console.
    foreign: Pattern(r"</[A-Za-z][\w.]*>|<[A-Za-z][^<>]*/>|</>|\A\s*> |<%|<\?|\{%"),
    reads_input: Pattern(r"\bstdin\b|\bprompt\(|\bargv\b"),
    replay: Some(Replay { marker: ";console.log('codex-start');", opening: ";{", closing: "}" }),
    ..NO_QUIRKS
};

fn file(bare: &str) -> &'static str {
    const MODULE: Pattern = Pattern(
        r"^\s*(import\s*[\w{*0]|export\s)|\bimport\.meta\b|^((const|let|var) [^=\n]*= |for |[\w.]+\()?await\s",
    );
    if MODULE.matches(bare) { "codex_block.mjs" } else { "codex_block.cjs" }
}

pub(super) const JAVASCRIPT: Recipe = Recipe {
    language: Some(Language::JAVASCRIPT),
    completion: COMPLETION,
    compiler: Compiler {
        variable: "NODE",
        programs: &["node", "nodejs"],
        file,
        parser: parsers::JAVASCRIPT,
        check: &["{tool}", "--check", "{file}"],
        run: &[&["{tool}", "{file}"]],
        format: Format::Node,
        faults: &[
            (Fault::MissingName, Pattern(r"(\w+) is not defined")),
            (Fault::Package, Pattern(r"Cannot find (?:module|package) '([^']+)")),
            (Fault::Surroundings, Pattern("Illegal (?:break|continue|return)|await is only valid")),
            (Fault::Redefinition, Pattern(r"'(\w+)' has already been declared")),
            (Fault::Syntax, Pattern("^SyntaxError")),
        ],
        ..NO_COMPILER
    },
    quirks: Quirks { superset: Some(Language::TYPESCRIPT), ..QUIRKS },
};

/// It follows no import, so it reads nothing but its own library.
const CHECK: &[&str] = &["{tool}", "--noEmit", "{files}"];

pub(super) const TYPESCRIPT: Recipe = Recipe {
    language: Some(Language::TYPESCRIPT),
    // A module shares no names with the other files of its batch.
    completion: Completion { start: |_| "export {};".to_owned(), ..COMPLETION },
    compiler: Compiler {
        variable: "TSC",
        programs: &["tsc", "tsc.cmd"],
        options: |_, _| {
            vec![
                "--noResolve",
                "--skipLibCheck",
                "--experimentalDecorators",
                "--pretty",
                "false",
                "--strict",
                "false",
                "--target",
                "esnext",
                "--module",
                "commonjs",
            ]
        },
        file: |_| "codex_block.ts",
        first_parser: parsers::TYPESCRIPT,
        check: CHECK,
        batch: Some(Batch {
            build: None,
            size: 400,
            files: &[],
            command: CHECK,
            stops_early: Some(Pattern(r"error TS1\d\d\d\b|^error")),
            wrapping: None,
            leaks: Pattern(r"declare\s+(global|module)|///\s*<reference|export as"),
        }),
        run: &[&["{tool}", "{file}"], &["node", "codex_block.js"]],
        format: Format::Microsoft,
        faults: &[
            (Fault::Package, Pattern(r"^TS(?:2307|2792|2664|2882) [^']*'([^']+)")),
            (
                Fault::MissingName,
                Pattern(r"^TS(?:2304|2552|2503|258\d|259[123]|18004|2662|2663) [^']*'([\w$]+)"),
            ),
            (
                Fault::StandardName,
                Pattern(r"^TS2339 [^']*'(\w+)' does not exist on type '(?:\w+\[\]|string)'"),
            ),
            (Fault::MissingMember, Pattern(r"^TS(?:2339|2551|2561) [^']*'(\w+)")),
            (
                Fault::Surroundings,
                Pattern(r"Codex|^TS(?:1104|1105|1108|1308|1375|1378|1432|1343|1163|1155|1206)"),
            ),
            (Fault::Version, Pattern("^TS2550")),
            (
                Fault::Redefinition,
                Pattern(r"^TS2451 [^']*'(\w+)|^TS(?:2300|2393|2403|2528|2323|2717)"),
            ),
            (Fault::Arguments, Pattern("^TS2554")),
            // Where our own parser has read it first, tsc is the one that lacks the syntax.
            (
                if parsers::TYPESCRIPT.is_some() { Fault::Version } else { Fault::Syntax },
                Pattern(r"^TS1\d\d\d\b"),
            ),
            // No setting or declaration elsewhere can mend these.
            (
                Fault::Other,
                Pattern(
                    r"^TS(?:2322|2345) [^']*'(?:string|number|boolean)'[^']*'(?:string|number|boolean)'|^TS(?:2588|2540|2341|2448)",
                ),
            ),
            // The rest depends on the project's settings, and on what it adds to the global types.
            (Fault::Surroundings, ALWAYS),
        ],
        ..NO_COMPILER
    },
    quirks: QUIRKS,
};
