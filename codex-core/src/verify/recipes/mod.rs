//! The built-in recipes, which are data. A language whose tool checks a file's syntax needs only a
//! few lines.

mod c_family;
mod csharp;
mod data;
mod go;
mod java;
mod javascript;
mod python;
mod rust;
mod scripts;

use super::complete::{AS_PRINTED, Completion};
use super::tool::{Compiler, NO_COMPILER};
use crate::Language;
use crate::pattern::{NEVER, Pattern};

/// How one language is tested.
#[derive(Debug)]
pub(super) struct Recipe {
    pub language: Option<Language>,
    pub completion: Completion,
    pub compiler: Compiler,
    pub quirks: Quirks,
}

/// What weighing and running need to know. Patterns see the code without comments and strings.
#[derive(Debug)]
pub(super) struct Quirks {
    /// An unknown name makes its compiler invent syntax errors, and pass over real ones.
    pub hides_syntax: bool,
    /// The standard names that are used most, with spaces between them.
    pub known_names: &'static str,
    /// What goes by the language's name, but is not for its compiler.
    pub foreign: Pattern,
    /// A line that only a recent version has, or only an ancient one.
    pub other_version: Pattern,
    /// A language that extends it, and whose blocks are easily taken for it.
    pub superset: Option<Language>,
    pub reads_input: Pattern,
    pub replay: Option<Replay>,
    pub printing: Option<Printing>,
}

/// Statements that print a line, with `{}` in place of what they print.
#[derive(Debug)]
pub(super) struct Printing {
    pub text: &'static str,
    /// Only a script can show any value.
    pub value: Option<&'static str>,
}

const fn printing(text: &'static str, value: Option<&'static str>) -> Option<Printing> {
    Some(Printing { text, value })
}

/// How a script is run after the earlier ones whose state it needs.
#[derive(Debug)]
pub(super) struct Replay {
    /// Prints the line `codex-start`.
    pub marker: &'static str,
    /// They let a script declare a name again.
    pub opening: &'static str,
    pub closing: &'static str,
}

const NO_QUIRKS: Quirks = Quirks {
    hides_syntax: false,
    known_names: "",
    foreign: NEVER,
    other_version: NEVER,
    superset: None,
    reads_input: NEVER,
    replay: None,
    printing: None,
};

/// For a language of which only the tokens are known.
pub(super) static NO_RECIPE: Recipe = PLAIN;
const PLAIN: Recipe =
    Recipe { language: None, completion: AS_PRINTED, compiler: NO_COMPILER, quirks: NO_QUIRKS };

static RECIPES: [Recipe; 17] = [
    c_family::C,
    c_family::CPP,
    csharp::CSHARP,
    data::JSON,
    data::SQL,
    data::TOML,
    data::XML,
    data::YAML,
    go::GO,
    java::JAVA,
    javascript::JAVASCRIPT,
    javascript::TYPESCRIPT,
    python::PYTHON,
    rust::RUST,
    scripts::PHP,
    scripts::RUBY,
    scripts::SHELL,
];

pub(super) fn of(language: Language) -> &'static Recipe {
    RECIPES.iter().find(|recipe| recipe.language == Some(language)).unwrap_or(&NO_RECIPE)
}
