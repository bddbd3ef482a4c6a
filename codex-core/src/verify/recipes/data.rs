//! The recipes for data and queries, which codex reads by itself.

use super::{NO_QUIRKS, PLAIN, Quirks, Recipe};
use crate::pattern::Pattern;
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form};
use crate::verify::tool::{Compiler, NO_COMPILER, Parser, parsers};

/// A template for it is `foreign`.
const fn parsed(language: &'static str, parser: Option<Parser>, foreign: &'static str) -> Recipe {
    Recipe {
        language,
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
    ..parsed("json", parsers::JSON, r"\{\{|\{%|<%")
};

pub(super) const SQL: Recipe = parsed("sql", parsers::SQL, r"^\s*(SQL|mysql|\w+=)[>#] ");
pub(super) const TOML: Recipe = parsed("toml", parsers::TOML, r"\{\{|\{%");
pub(super) const XML: Recipe = parsed("xml", parsers::XML, r"<%|<\?php|\{%");
pub(super) const YAML: Recipe = parsed("yaml", parsers::YAML, r"\{\{|\{%|<%");
