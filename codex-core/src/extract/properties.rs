//! The `codex-*` properties by which a document configures its own extraction.

use foldhash::HashSet;

use super::{Chapter, Warning, WarningKind};
use crate::error::excerpt;

const NAMES: [&str; 5] = [
    "codex-configfile",
    "codex-chapter-number",
    "codex-doxygen",
    "codex-snippets",
    "codex-nosnippets",
];

/// What a document's `codex-*` properties ask for.
///
/// ```
/// use codex_core::{Config, DocumentSettings, Extractor};
///
/// // Usually from `document.properties()`.
/// let settings = DocumentSettings::from_properties([("codex-configfile", "apress-cpp"), ("codex-doxygen", "")]);
/// let config = Config::builtin(settings.config_name().unwrap_or("default"))?;
/// assert!(Extractor::new(config)?.with_settings(&settings).config().doxygen());
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct DocumentSettings {
    config_name: Option<String>,
    chapter: Option<Chapter>,
    doxygen: Option<bool>,
    snippets: Option<bool>,
    warnings: Vec<Warning>,
}

fn switch(value: &str) -> Option<bool> {
    match value.to_lowercase().as_str() {
        "" | "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

impl DocumentSettings {
    /// Reads names and values. Of a repeated name the first counts.
    pub fn from_properties<'p>(properties: impl IntoIterator<Item = (&'p str, &'p str)>) -> Self {
        let (mut settings, mut seen) = (Self::default(), HashSet::default());
        for (name, value) in properties {
            let name = name.trim().to_lowercase();
            if name.starts_with("codex-") && seen.insert(name.clone()) {
                settings.read(&name, value.trim());
            }
        }
        settings
    }

    fn read(&mut self, name: &str, value: &str) {
        let either = "leave it empty for on, or write false";
        let outcome = match name {
            "codex-configfile" if value.contains(char::is_alphanumeric) => {
                self.config_name = Some(value.to_owned());
                Ok(())
            }
            "codex-configfile" => Err("name a configuration"),
            "codex-chapter-number" => value
                .parse()
                .map(|chapter| self.chapter = Some(chapter))
                .or(Err("give a number or an appendix's letter")),
            "codex-doxygen" => switch(value).map(|on| self.doxygen = Some(on)).ok_or(either),
            "codex-snippets" | "codex-nosnippets" => switch(value)
                .map(|on| self.snippets = self.snippets.or(Some(on == (name == "codex-snippets"))))
                .ok_or(either),
            _ => {
                let name = excerpt(name);
                let nearest =
                    NAMES.iter().min_by_key(|known| strsim::damerau_levenshtein(known, &name));
                let hint = format!("the nearest known name is {}", nearest.unwrap_or(&""));
                return self.warnings.push(Warning::new(
                    WarningKind::Property,
                    format_args!("the property {name} is unknown"),
                    hint,
                ));
            }
        };
        if let Err(hint) = outcome {
            let message =
                format!("the property {name} is \"{}\", which is ignored", excerpt(value));
            self.warnings.push(Warning::new(
                WarningKind::Property,
                message,
                format_args!("in the document's properties, {hint}"),
            ));
        }
    }

    /// Takes from `outer`, such as a master document's settings, what is not set here.
    #[must_use]
    pub fn or(self, outer: &Self) -> Self {
        Self {
            config_name: self.config_name.or_else(|| outer.config_name.clone()),
            chapter: self.chapter.or_else(|| outer.chapter.clone()),
            doxygen: self.doxygen.or(outer.doxygen),
            snippets: self.snippets.or(outer.snippets),
            warnings: self.warnings,
        }
    }

    /// From `codex-configfile`.
    pub fn config_name(&self) -> Option<&str> {
        self.config_name.as_deref()
    }

    /// From `codex-chapter-number`.
    pub fn chapter(&self) -> Option<&Chapter> {
        self.chapter.as_ref()
    }

    /// From `codex-doxygen`.
    pub fn doxygen(&self) -> Option<bool> {
        self.doxygen
    }

    /// From `codex-snippets` or `codex-nosnippets`, whichever comes first.
    pub fn snippets(&self) -> Option<bool> {
        self.snippets
    }

    /// The unknown `codex-` names, and the values that make no sense.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
