//! The recipes for data and queries, which codex reads by itself.

use super::{NO_QUIRKS, PLAIN, Quirks, Recipe};
use crate::Language;
use crate::pattern::Pattern;
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form};
use crate::verify::tool::{Compiler, NO_COMPILER, Parser, parsers};

/// A template for it is `foreign`.
const fn parsed(language: Language, parser: Option<Parser>, foreign: &'static str) -> Recipe {
    Recipe {
        language: Some(language),
        compiler: Compiler { parser, ..NO_COMPILER },
        quirks: Quirks { foreign: Pattern(foreign), ..NO_QUIRKS },
        ..PLAIN
    }
}

pub(super) const JSON: Recipe = Recipe {
    completion: Completion {
        forms: &[
            Form {
                suits: Pattern(r"\A\s*0\s*:"),
                opening: "{",
                closing: "}",
                is_partial: true,
                ..BARE
            },
            BARE,
        ],
        ..AS_PRINTED
    },
    ..parsed(Language::JSON, parsers::JSON, r"\{\{|\{%|<%")
};

pub(super) const SQL: Recipe = parsed(Language::SQL, parsers::SQL, r"^\s*(SQL|mysql|\w+=)[>#] ");
pub(super) const TOML: Recipe = parsed(Language::TOML, parsers::TOML, r"\{\{|\{%");
pub(super) const XML: Recipe = parsed(Language::XML, parsers::XML, r"<%|<\?php|\{%");
pub(super) const YAML: Recipe = parsed(Language::YAML, parsers::YAML, r"\{\{|\{%|<%");
