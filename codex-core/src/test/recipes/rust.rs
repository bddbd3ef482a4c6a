//! The recipe for Rust.

use crate::test::patterns::{ALWAYS, NEVER, Pattern};
use crate::test::recipe::{BARE, Dialect, Form, PLAIN, Recipe};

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
        r"\A\s*(#!?\[|(pub|fn|use|mod|struct|enum|trait|impl|type|extern|macro_rules)\b)",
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

pub(super) const RUST: Recipe = Recipe {
    language: "rust",
    variable: "RUSTC",
    programs: &["rustc"],
    version_options: &["-vV"],
    editions: &[
        (Pattern(r"&&\s*let\b|\b(if|while) let\b[^{]*&&"), &["--edition=2024"]),
        (ALWAYS, &["--edition=2021"]),
    ],
    files: &[(ALWAYS, "codex_block.rs")],
    check: &["{tool}", "--error-format=json", "-Awarnings", "--emit=metadata", "{file}"],
    run: &[
        &["{tool}", "--error-format=json", "-Awarnings", "{file}", "-o", "codex_program.exe"],
        &["{folder}/codex_program.exe"],
    ],
    dialect: Dialect::Rustc,
    inert: Pattern(
        r##"//.*|/\*(?s:.*?)\*/|r#"(?s:.*?)"#|"(?:[^"\\]|\\(?s:.))*"|'(?:[^'\\\n]|\\[^'\n]*'?)'"##,
    ),
    whole: Pattern(r"^\s{0,3}(pub |async )*fn main\s*\("),
    // Cargo's manifest, and a crate of procedural macros.
    foreign: Pattern(r"\A\s*\[[\w.-]+\]\s*$|#\[proc_macro"),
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
    reads_input: Pattern(r"\bstdin\b|\bargs\(\)"),
    lexical: Pattern("unknown start of token|unterminated"),
    missing: Pattern(
        r"^E0(116|261|267|268|405|411|412|422|424|425|426|432|433|463|531|583)|^ ?cannot find|couldn't read|Codex|because of return type",
    ),
    never_missing: Pattern(
        r"could not find `\w+` in `(std|core)`|unresolved imports? `std::|in (module|crate) `std",
    ),
    consequences: Pattern("^E0(119|282|283|392|599)|prefix `"),
    keywords: "println print format vec assert String Some None Option Result self true false usize",
    ..PLAIN
};
