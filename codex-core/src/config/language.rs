//! The programming languages whose extension and comments are known.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::config_error;
use crate::{Error, error::excerpt};

/// A programming language: a file extension and a comment style.
///
/// ```
/// let python: codex_core::Language = "Python".parse()?;
/// assert_eq!((python.extension(), python.comment_start()), (".py", "# "));
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Language(usize);

/// Names (the first is the usual one), extension, comment start and comment end.
/// JSON has no comments, and in PHP and XML a header would come before `<?php` or `<?xml`, and
/// in a Dockerfile before `# syntax=`.
#[rustfmt::skip]
const LANGUAGES: [(&[&str], &str, &str, &str); 41] = [
    (&["ada"], ".adb", "-- ", ""),
    (&["basic", "vb", "vba"], ".bas", "' ", ""),
    (&["c"], ".c", "/* ", " */"),
    (&["clojure"], ".clj", ";; ", ""),
    (&["cpp", "c++", "cxx"], ".cpp", "// ", ""),
    (&["csharp", "c#"], ".cs", "// ", ""),
    (&["css"], ".css", "/* ", " */"),
    (&["dart"], ".dart", "// ", ""),
    (&["dockerfile", "docker"], ".dockerfile", "", ""),
    (&["elixir"], ".ex", "# ", ""),
    (&["erlang"], ".erl", "% ", ""),
    (&["fortran"], ".f90", "! ", ""),
    (&["go", "golang"], ".go", "// ", ""),
    (&["haskell"], ".hs", "-- ", ""),
    (&["html"], ".html", "<!-- ", " -->"),
    (&["ini"], ".ini", "; ", ""),
    (&["java"], ".java", "// ", ""),
    (&["javascript"], ".js", "// ", ""),
    (&["json"], ".json", "", ""),
    (&["julia"], ".jl", "# ", ""),
    (&["kotlin"], ".kt", "// ", ""),
    (&["lisp"], ".lisp", ";; ", ""),
    (&["lua"], ".lua", "-- ", ""),
    (&["matlab", "octave"], ".m", "% ", ""),
    (&["objective-c", "objc"], ".m", "// ", ""),
    (&["pascal", "delphi"], ".pas", "// ", ""),
    (&["perl"], ".pl", "# ", ""),
    (&["php"], ".php", "", ""),
    (&["powershell", "pwsh"], ".ps1", "# ", ""),
    (&["python"], ".py", "# ", ""),
    (&["r"], ".R", "# ", ""),
    (&["ruby"], ".rb", "# ", ""),
    (&["rust"], ".rs", "// ", ""),
    (&["scala"], ".scala", "// ", ""),
    (&["shell", "bash"], ".sh", "# ", ""),
    (&["sql"], ".sql", "-- ", ""),
    (&["swift"], ".swift", "// ", ""),
    (&["toml"], ".toml", "# ", ""),
    (&["typescript"], ".ts", "// ", ""),
    (&["xml"], ".xml", "", ""),
    (&["yaml", "yml"], ".yaml", "# ", ""),
];

impl Language {
    /// Every known language, in alphabetical order.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..LANGUAGES.len()).map(Self)
    }

    /// Its usual name, in lower case. Parsing also takes its extension, without the dot.
    pub fn name(self) -> &'static str {
        LANGUAGES[self.0].0[0]
    }

    /// The extension of its files, with the dot.
    pub fn extension(self) -> &'static str {
        LANGUAGES[self.0].1
    }

    /// What opens a comment; empty if a file cannot start with one.
    pub fn comment_start(self) -> &'static str {
        LANGUAGES[self.0].2
    }

    /// What closes a comment.
    pub fn comment_end(self) -> &'static str {
        LANGUAGES[self.0].3
    }
}

/// Declares a constant for each language, in the order of [`LANGUAGES`].
macro_rules! constants {
    ($($name:ident)*) => {
        #[allow(clippy::upper_case_acronyms, non_camel_case_types, reason = "it only counts the constants")]
        enum Index { $($name),* }

        impl Language {
            $(pub(crate) const $name: Self = Self(Index::$name as usize);)*
        }

        #[test]
        fn each_constant_is_its_language() {
            $(assert_eq!(Language::$name.name().replace('-', "_").to_uppercase(), stringify!($name));)*
        }
    };
}

constants!(
    ADA BASIC C CLOJURE CPP CSHARP CSS DART DOCKERFILE ELIXIR ERLANG FORTRAN GO HASKELL
    HTML INI JAVA JAVASCRIPT JSON JULIA KOTLIN LISP LUA MATLAB OBJECTIVE_C PASCAL PERL PHP
    POWERSHELL PYTHON R RUBY RUST SCALA SHELL SQL SWIFT TOML TYPESCRIPT XML YAML
);

impl Language {
    /// The language that goes by this name or, without its dot, extension.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.trim();
        Self::all().find(|language| {
            let mut names =
                LANGUAGES[language.0].0.iter().copied().chain([&language.extension()[1..]]);
            names.any(|known| known.eq_ignore_ascii_case(name))
        })
    }

    /// The language that a file's name stands for. `.h` can be C or C++, and `.m` MATLAB or
    /// Objective-C, so they stand for none.
    pub(crate) fn of_file(name: &str) -> Option<Self> {
        let extension = name.rsplit_once('.')?.1.to_ascii_lowercase();
        match extension.as_str() {
            "txt" | "m" => None,
            "cc" | "hpp" | "hh" | "hxx" | "cp" => Some(Self::CPP),
            "mjs" | "cjs" => Some(Self::JAVASCRIPT),
            "htm" => Some(Self::HTML),
            "pm" => Some(Self::PERL),
            other => Self::named(other),
        }
    }
}

/// What `<language>` holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(super) enum Choice {
    Auto,
    Named(Language),
}

impl TryFrom<String> for Choice {
    type Error = Error;

    fn try_from(name: String) -> Result<Self, Error> {
        if name.trim().eq_ignore_ascii_case("auto") {
            Ok(Self::Auto)
        } else {
            name.parse().map(Self::Named)
        }
    }
}

impl From<Choice> for String {
    fn from(choice: Choice) -> Self {
        match choice {
            Choice::Auto => "auto".to_owned(),
            Choice::Named(language) => language.into(),
        }
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).ok_or_else(|| {
            let known = Self::all().map(Self::name).collect::<Vec<_>>().join(", ");
            let hint = format!(
                "set the extension and the comment delimiters yourself, or use one of {known}"
            );
            config_error(format_args!("the language \"{}\" is unknown", excerpt(name)), hint)
        })
    }
}

impl TryFrom<String> for Language {
    type Error = Error;

    fn try_from(name: String) -> Result<Self, Error> {
        name.parse()
    }
}

impl From<Language> for String {
    fn from(language: Language) -> Self {
        language.name().to_owned()
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Language").field(&self.name()).finish()
    }
}
