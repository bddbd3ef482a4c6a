//! The configurations that are compiled in.

use super::{Config, config_error};
use crate::{Result, error::excerpt};

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", env!("CODEX_CONFIGS"), "/", $name, ".xml")))),*]
    };
}

const BUILTIN: &[(&str, &str)] = embed![
    "default",
    "apress-cpp",
    "apress-cpp-dox",
    "apress-java",
    "apress-javadoc",
    "apress-perl",
    "oreilly-cpp",
    "oreilly-cpp-dox",
    "oreilly-java",
    "oreilly-javadoc",
    "oreilly-perl",
    "manning",
    "nostarch",
    "openoffice",
    "packt",
];

impl Config {
    /// The built-in configuration of this name, in any case, with or without `.xml`.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn builtin(name: &str) -> Result<Self> {
        let folded = name.to_lowercase();
        let stem = folded.strip_suffix(".xml").unwrap_or(&folded);
        let (_, xml) = BUILTIN.iter().find(|(known, _)| *known == stem).ok_or_else(|| {
            let hint = format!(
                "the built-in ones are {}",
                Self::builtin_names().collect::<Vec<_>>().join(", ")
            );
            config_error(format_args!("there is no configuration \"{}\"", excerpt(name)), hint)
        })?;
        Self::from_xml(xml)
    }

    /// The names that [`builtin`](Self::builtin) takes.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        BUILTIN.iter().map(|(name, _)| *name)
    }
}
