//! The recipe for Rust.

use super::{NO_QUIRKS, Quirks, Recipe};
use crate::Language;
use crate::pattern::{NEVER, Pattern};
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Compiler, NO_COMPILER, Tool, messages::Format, outside};

/// Imports by a glob, which the block's own names win over.
macro_rules! with_imports {
    ($text:literal) => {
        concat!(
            $text,
            "\nuse codex_names::*;\nmod codex_names { pub use std::{cell::*, cmp::{self, Ordering}, collections::*, env, error::Error, ",
            "fmt::{self, Debug, Display}, fs::{self, File}, io::{self, prelude::*, ErrorKind}, mem, ops::{Add, Deref, DerefMut, Mul, Sub}, ",
            "path::{Path, PathBuf}, process, rc::Rc, slice, sync::{Arc, Mutex, RwLock, mpsc}, thread, time::{Duration, Instant}}; }"
        )
    };
}

const ITEMS: Form = Form {
    suits: Pattern(
        r"\A\s*(#!\[.*\s*)*(#\[|(pub|fn|use|mod|struct|enum|trait|impl|type|extern|macro_rules)\b)",
    ),
    unless: Pattern(
        r"^(let|for|while|loop|if|match)\b|^(print|assert|dbg|panic)\w*!|^[\w:.]+\(.*;",
    ),
    closing: with_imports!("fn main() {}"),
    ..BARE
};

const BODY: Form = Form {
    after_error: Pattern("expected item|non-item macro|expected one of `!` or `::`"),
    opening: "fn main() { let _ = {",
    closing: with_imports!("}; }"),
    is_runnable: true,
    ..BARE
};

const fn partial(after_error: &'static str, opening: &'static str, closing: &'static str) -> Form {
    Form {
        suits: NEVER,
        after_error: Pattern(after_error),
        opening,
        closing,
        is_partial: true,
        ..BARE
    }
}

const FAULTS: &[(Fault, Pattern)] = &[
    (
        Fault::StandardName,
        Pattern(
            r"could not find `(\w+)` in `(?:std|core)`|unresolved import `std::(?:\w+::)*(\w+)`|`(\w+)` in (?:module|crate) `std|named `(\w+)` found for \w+ `&?(?:mut )?(?:Vec|String|str|HashMap|Option|Result)\b",
        ),
    ),
    (Fault::Package, Pattern(r"^E0(?:432|463|583)[^`]*`(\w+)|couldn't read")),
    (Fault::MissingMember, Pattern(r"^E0(?:599|609|560|026|559) .*?(?:named|field) `(\w+)`")),
    (
        Fault::MissingName,
        Pattern(
            r"^(?:E0(?:405|412|422|425|433|531) |cannot find)[^`]*`(\w+)|^E0(?:405|412|422|425|433|531)",
        ),
    ),
    (
        Fault::Surroundings,
        Pattern(
            r"^E0(?:116|261|267|268|282|283|284|392|411|424|426|601|728|752|790)|Codex|because of return type|without (?:a )?body|only allowed in associated|too many leading|doc comment|expected item after",
        ),
    ),
    (Fault::Version, Pattern(r"^E0(?:554|658|782)|edition|Rust 20")),
    (Fault::Redefinition, Pattern(r"^E0(?:119|201|252|255|428|592)")),
    (Fault::Arguments, Pattern("^E0061")),
    (
        Fault::Syntax,
        Pattern(
            r"^(?:expected|unexpected|no rules expected|unknown start|unclosed|mismatched closing|this file contains|prefix `|non-item macro|missing |macros that expand|visibility)|^E07(?:58|62|65)",
        ),
    ),
];

fn options(_: &Tool, bare: &str) -> Vec<&'static str> {
    let has_let_chain = Pattern(r"&&\s*let\b|\b(if|while) let\b[^{]*&&").matches(bare);
    let has_tests = Pattern(r"#\[(test|cfg\(test\))\]").matches(bare);
    let edition = if has_let_chain { "--edition=2024" } else { "--edition=2021" };
    ["--error-format=json", "-Awarnings", edition]
        .into_iter()
        .chain(has_tests.then_some("--test"))
        .collect()
}

pub(super) const RUST: Recipe = Recipe {
    language: Some(Language::RUST),
    completion: Completion {
        whole: Pattern(r"^\s{0,3}(pub |async )*fn main\s*\("),
        forms: &[
            Form {
                suits: Pattern(r"\A\s*\.\w"),
                opening: "fn main() { let _ = { codex_value",
                closing: with_imports!("}; }"),
                is_partial: true,
                ..BARE
            },
            Form {
                suits: Pattern(r"\A\s*[A-Z]\w*<[^;{}=\n]*>\s*\z"),
                opening: "type Codex =",
                closing: with_imports!("; fn main() {}"),
                is_partial: true,
                ..BARE
            },
            Form {
                suits: Pattern(r"\A\s*(pub )?fn [^{};]*;?\s*\z"),
                opening: "struct Codex; impl Codex {",
                closing: with_imports!("{ loop {} } } fn main() {}"),
                unless: Pattern(";"),
                is_partial: true,
                ..BARE
            },
            ITEMS,
            BODY,
            Form {
                suits: NEVER,
                after_error: Pattern("the `.` operator can only|E0728"),
                opening: "async fn codex_body() -> Result<(), Box<dyn Error>> { let _ = {",
                closing: with_imports!("}; Ok(()) } fn main() {}"),
                ..BARE
            },
            partial(
                "only allowed in associated functions|E0411",
                "struct Codex; impl Codex {",
                with_imports!("} fn main() {}"),
            ),
            partial("without (a )?body", "trait Codex {", with_imports!("} fn main() {}")),
            partial("found `=>`", "fn main() { let _ = match codex_value {", with_imports!("}; }")),
        ],

        standard: Some(Form { closing: with_imports!(""), ..BARE }),
        import: Pattern(r"\A\s*#!\["),
        takes_definitions: true,
        ..AS_PRINTED
    },
    compiler: Compiler {
        variable: "RUSTC",
        programs: &["rustc"],
        version_options: &["-vV"],
        options,
        file: |_| "codex_block.rs",
        extensions: &["rs", "txt", "md", "json", "csv", "html"],
        variables: &[("RUSTUP_AUTO_INSTALL", "0")],
        // With less than MIR, rustc does not see an index out of bounds or an overflow.
        check: &["{tool}", "--emit=mir", "{file}"],
        run: &[&["{tool}", "{file}", "-o", "codex_program.exe"], &["{folder}/codex_program.exe"]],
        format: Format::Rustc,
        faults: FAULTS,
        reaches_outside: outside::in_rust,
        ..NO_COMPILER
    },
    quirks: Quirks {
        printing: super::printing(r#"println!("{}")"#, None),
        known_names: "println print format vec assert assert_eq String Some None Option Result usize unwrap collections",
        // Cargo's manifest, and a crate of procedural macros.
        foreign: Pattern(r"\A\s*\[[\w.-]+\]\s*$|#\[proc_macro"),
        reads_input: Pattern(r"\bstdin\b|\bargs\(\)"),
        ..NO_QUIRKS
    },
};
