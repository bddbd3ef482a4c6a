//! What the caller asks for, which beats the documents' properties and their configurations.

use std::path::PathBuf;

use crate::finding::Rule;
use crate::{
    CaptionPosition, Chapter, Config, DocumentSettings, Extractor, Result, StyleRule, Width,
};

/// The options of a [`Book`](super::Book), as on the command line. For each document they beat its
/// properties, which beat its configuration.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) config_name: Option<PathBuf>,
    pub(super) overrides: Config,
    pub(super) captions_below: bool,
    pub(super) chapter: Option<Chapter>,
    pub(super) doxygen: Option<bool>,
    pub(super) snippets: Option<bool>,
    pub(super) verbatim: bool,
    pub(super) straighten: bool,
    pub(super) skips_numbering_checks: bool,
    pub(super) sync: bool,
    pub(super) guesses: bool,
    pub(super) prose: bool,
    pub(super) threads: usize,
    pub(super) width: Option<Width>,
    pub(super) ignored: Vec<Rule>,
    /// They come from a sync record, which anyone may have written.
    pub(super) is_recorded: bool,
}

impl Options {
    /// No options: each document's properties and the configuration `default` decide.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the configuration, as `-f` does: a file, a built-in one, or `auto`.
    #[must_use]
    pub fn with_config_name(self, config_name: impl Into<PathBuf>) -> Self {
        Self { config_name: Some(config_name.into()), ..self }
    }

    /// What `overrides` sets replaces the configuration's. Strip patterns are added to it.
    #[must_use]
    pub fn with_overrides(self, overrides: Config) -> Self {
        Self { overrides, ..self }
    }

    /// Drops the findings of these rules, and all that follows from them, as `--ignore` does.
    #[must_use]
    pub fn with_ignored(self, rules: impl IntoIterator<Item = Rule>) -> Self {
        Self { ignored: rules.into_iter().collect(), ..self }
    }

    /// Puts all captions after their blocks.
    #[must_use]
    pub fn with_captions_below(self, captions_below: bool) -> Self {
        Self { captions_below, ..self }
    }

    /// As [`Extractor::with_chapter`].
    #[must_use]
    pub fn with_chapter(self, chapter: impl Into<Chapter>) -> Self {
        Self { chapter: Some(chapter.into()), ..self }
    }

    /// As [`Extractor::with_doxygen`].
    #[must_use]
    pub fn with_doxygen(self, doxygen: bool) -> Self {
        Self { doxygen: Some(doxygen), ..self }
    }

    /// As [`Extractor::with_snippets`].
    #[must_use]
    pub fn with_snippets(self, snippets: bool) -> Self {
        Self { snippets: Some(snippets), ..self }
    }

    /// As [`Extractor::with_verbatim`].
    #[must_use]
    pub fn with_verbatim(self, verbatim: bool) -> Self {
        Self { verbatim, ..self }
    }

    /// As [`Extractor::with_straighten`].
    #[must_use]
    pub fn with_straighten(self, straighten: bool) -> Self {
        Self { straighten, ..self }
    }

    /// As [`Extractor::with_numbering_checks`].
    #[must_use]
    pub fn with_numbering_checks(self, numbering_checks: bool) -> Self {
        Self { skips_numbering_checks: !numbering_checks, ..self }
    }

    /// Reads what [`Book::plan_sync`](super::Book::plan_sync) needs, and takes no document twice.
    #[must_use]
    pub fn with_sync(self, sync: bool) -> Self {
        Self { sync, ..self }
    }

    /// Goes by `auto` where no configuration is named, and tells each block's language where no
    /// language or extension is set, as `--test` does.
    #[must_use]
    pub fn with_guesses(self, guesses: bool) -> Self {
        Self { guesses, ..self }
    }

    /// Also keeps the text around the code, as `--test` does. A test then goes by what that says of the blocks.
    #[must_use]
    pub fn with_prose(self, prose: bool) -> Self {
        Self { prose, ..self }
    }

    /// Warns of each block with a wider line, whatever widths the configuration sets.
    #[must_use]
    pub fn with_width(self, width: Width) -> Self {
        Self { width: Some(width), ..self }
    }

    /// How many documents are worked on at once. The default is one, and the result is the same.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    pub(super) fn extractor(
        &self,
        config: Config,
        properties: &DocumentSettings,
    ) -> Result<Extractor> {
        let mut extractor = Extractor::new(self.applied_to(config))?
            .with_settings(properties)
            .with_numbering_checks(!self.skips_numbering_checks)
            .with_verbatim(self.verbatim)
            .with_straighten(self.straighten)
            .with_context(self.sync);
        extractor.width = self.width;
        extractor.reads_prose = self.prose;
        if let Some(doxygen) = self.doxygen {
            extractor = extractor.with_doxygen(doxygen);
        }
        if let Some(snippets) = self.snippets {
            extractor = extractor.with_snippets(snippets);
        }
        if let Some(chapter) = &self.chapter {
            extractor = extractor.with_chapter(chapter.clone());
        }
        Ok(extractor)
    }

    fn applied_to(&self, config: Config) -> Config {
        let position = config.caption_styles().first().map(StyleRule::position);
        let mut config = config.overridden_by(&self.overrides);
        if self.guesses && !config.sets_language() {
            config = config.with_auto_language();
        }
        // Caption styles that are given by name alone stand where the configuration's did.
        let is_inherited =
            !self.overrides.caption_styles().is_empty() && position == Some(CaptionPosition::Below);
        match self.captions_below || is_inherited {
            true => config.with_caption_position(CaptionPosition::Below),
            false => config,
        }
    }
}
