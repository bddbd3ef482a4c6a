//! Turns paragraphs into named listings and snippets. It knows no file format.

mod block;

mod advice;
mod chapter;
mod clean;
mod fidelity;
mod found;
mod header;
mod layout;
mod naming;
mod numbering;
mod pairing;
mod printed_lines;
mod properties;
mod prose;
mod roles;
mod scanner;
mod steering;

mod typography;
mod warning;
mod width;

use std::sync::Arc;

pub use block::{Block, Listing, Snippet};
pub use chapter::Chapter;
pub(crate) use clean::{Cleaner, Line};
pub(crate) use header::{header_offset, with_header};
pub use naming::{Extraction, Namer};
pub use properties::DocumentSettings;

pub(crate) use found::Found;
pub(crate) use prose::{Passage, Prose};
pub(crate) use steering::{directives, is_extension_mark};

pub use warning::{Warning, WarningKind};

use crate::detect::{Detector, Surveyed};
use crate::format::reading::Reading;
use crate::{Config, Document, Limits, Paragraph, Result, Role, Style, Survey};
use roles::{Roles, Rules};
pub(crate) use scanner::Scanned;
use scanner::Scanner;

/// Finds the code in a manuscript and works out each file's name and contents.
///
/// ```
/// use codex_core::{Block, Config, Extractor, Paragraph, Style};
///
/// let (caption, code) = (Style::new("Code Caption"), Style::new("Code"));
/// let paragraphs = [Paragraph::new(caption, "Listing 3-2. Sorting"), Paragraph::new(code, "sort();")];
///
/// let extractor = Extractor::new(Config::builtin("apress-cpp")?)?;
/// let extraction = extractor.extract_paragraphs(paragraphs)?;
/// let Block::Listing(listing) = &extraction.blocks()[0] else { panic!() };
/// assert_eq!(listing.file_name(), "list0302.cpp");
/// assert_eq!(listing.contents(), "// Listing 3-2. Sorting\nsort();\n");
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Extractor {
    config: Arc<Config>,
    rules: Arc<Rules>,
    pub(crate) cleaner: Cleaner,
    chapter: Option<Chapter>,
    layout: Option<layout::Layout>,
    snippets: bool,
    numbering_checks: bool,
    context: bool,
    pub(crate) reads_prose: bool,
    pub(crate) width: Option<crate::Width>,
    /// Nobody chose the configuration, so what it leaves out is worth a note.
    pub(crate) advises: bool,
}

/// One document's blocks before a [`Namer`] has named them. Documents can be scanned in parallel.
#[derive(Debug, Clone)]
pub struct Scan {
    extractor: Extractor,
    scanned: Scanned,
}

impl Scan {
    /// The code of its blocks, if their names can depend on what any document includes.
    pub(crate) fn codes_for_layout(&self) -> impl Iterator<Item = &str> {
        let blocks = self.extractor.layout.iter().flat_map(|_| &self.scanned.blocks);
        blocks.map(|found| found.code.as_str())
    }
}

impl Extractor {
    /// An extractor that takes snippets and checks the numbering.
    ///
    /// # Errors
    /// If `config` names no code style, a strip pattern is no regular expression, or its layout is wrong.
    pub fn new(config: Config) -> Result<Self> {
        config.check_has_code()?;
        let (rules, cleaner) = (Arc::new(Rules::new(&config)), Cleaner::new(&config)?);
        Ok(Self {
            layout: config.layout().map(layout::Layout::new).transpose()?,
            config: Arc::new(config),
            rules,
            cleaner,
            chapter: None,
            snippets: true,
            numbering_checks: true,
            context: false,
            reads_prose: false,
            width: None,
            advises: false,
        })
    }

    pub(crate) fn has_context(&self) -> bool {
        self.context
    }

    /// The configuration in effect.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Sets the chapter for snippet names and numbering checks.
    #[must_use]
    pub fn with_chapter(self, chapter: impl Into<Chapter>) -> Self {
        Self { chapter: Some(chapter.into()), ..self }
    }

    /// Sets whether snippets are extracted.
    #[must_use]
    pub fn with_snippets(self, snippets: bool) -> Self {
        Self { snippets, ..self }
    }

    /// Overrides [`Config::doxygen`].
    #[must_use]
    pub fn with_doxygen(self, doxygen: bool) -> Self {
        Self { config: Arc::new(Arc::unwrap_or_clone(self.config).with_doxygen(doxygen)), ..self }
    }

    /// Sets whether listing numbers are checked for gaps, repeats and the right chapter.
    #[must_use]
    pub fn with_numbering_checks(self, numbering_checks: bool) -> Self {
        Self { numbering_checks, ..self }
    }

    /// Keeps no-break spaces, no-break hyphens and zero-width characters as they are.
    #[must_use]
    pub fn with_verbatim(mut self, verbatim: bool) -> Self {
        self.cleaner.verbatim = verbatim;
        self
    }

    /// Turns curly quotes, dashes and `…` in code back into what was typed.
    #[must_use]
    pub fn with_straighten(mut self, straighten: bool) -> Self {
        self.cleaner.straighten = straighten;
        self
    }

    /// Also reads the prose in front of each block, by which [`sync`](crate::sync) tells apart
    /// blocks that have the same code. Turn it on for a [`Planner`](crate::sync::Planner).
    #[must_use]
    pub fn with_context(self, context: bool) -> Self {
        Self { context, ..self }
    }

    /// Applies what a document's properties ask for, all but the configuration.
    #[must_use]
    pub fn with_settings(mut self, settings: &DocumentSettings) -> Self {
        self.chapter = settings.chapter().cloned().or(self.chapter);
        self.snippets = settings.snippets().unwrap_or(self.snippets);
        match settings.doxygen() {
            Some(doxygen) => self.with_doxygen(doxygen),
            None => self,
        }
    }

    /// What a paragraph in each of `styles` is, by its style alone.
    pub fn roles<'s>(&self, styles: impl IntoIterator<Item = &'s Style>) -> Vec<Role> {
        let mut roles = Roles::new(Arc::clone(&self.rules));
        styles.into_iter().map(|style| roles.of(style).role).collect()
    }

    /// Extracts one document on its own. Use [`scan`](Self::scan) for the chapters of a book.
    ///
    /// # Errors
    /// As [`scan`](Self::scan).
    pub fn extract(&self, document: &Document) -> Result<Extraction> {
        Ok(Namer::new().name(self.scan(document)?))
    }

    /// Like [`extract`](Self::extract), for paragraphs from another source.
    ///
    /// # Errors
    /// As [`scan_paragraphs`](Self::scan_paragraphs).
    pub fn extract_paragraphs(
        &self,
        paragraphs: impl IntoIterator<Item = Paragraph>,
    ) -> Result<Extraction> {
        Ok(Namer::new().name(self.scan_paragraphs(paragraphs)?))
    }

    /// Finds a document's blocks, for a [`Namer`].
    ///
    /// # Errors
    /// If the document is damaged or past the limits, or one of its comments asks for a file
    /// outside the output directory.
    pub fn scan(&self, document: &Document) -> Result<Scan> {
        self.scan_surveyed(document, None)
    }

    /// The same, with no second reading if a survey has begun one.
    pub(crate) fn scan_surveyed(
        &self,
        document: &Document,
        mut surveyed: Option<&mut Surveyed>,
    ) -> Result<Scan> {
        let mut own;
        let (mut scanned, rest) = match surveyed.as_deref_mut() {
            Some(surveyed) => {
                (self.find(&mut *surveyed, false, document.limits)?, &mut surveyed.reader)
            }
            None => {
                own = document.read(self.reading());
                (self.find(&mut own, false, document.limits)?, &mut own)
            }
        };
        if !rest.has_all_pages(scanned.fullest_page) {
            scanned.forget_pages();
        }
        self.check_widths(document, &mut scanned)?;
        let damage = document.damage.iter().map(|why| {
            (
                format!("the properties cannot be read ({why})"),
                "open the document in its word processor and save it again",
            )
        });
        let unread = damage
            .chain(rest.omissions())
            .map(|(what, hint)| Warning::new(WarningKind::Unread, what, hint));
        scanned.warnings.extend(unread);
        // The chapters of a master document are documents of their own.
        if scanned.blocks.is_empty() && !document.is_master() {
            scanned.warnings.push(match surveyed {
                Some(surveyed) => advice::no_code(surveyed.finish()?, self),
                None => advice::no_code(&Survey::of(document)?, self),
            });
        }
        Ok(Scan { extractor: self.clone(), scanned })
    }

    /// As little as this extractor needs.
    fn reading(&self) -> Reading {
        let by_look = self.config.monospace() || self.config.detect();
        let mut reading = Reading {
            spans: by_look || self.reads_prose || self.cleaner.omits(),
            ..Reading::everything()
        };
        if !by_look && !self.context && !self.reads_prose {
            let mut roles = Roles::new(Arc::clone(&self.rules));
            reading.wanted = Some(Box::new(move |style| roles.of(style).needs_text()));
        }
        reading
    }

    /// Like [`scan`](Self::scan), for paragraphs from another source.
    ///
    /// # Errors
    /// If a comment asks for a file outside the output directory.
    pub fn scan_paragraphs(&self, paragraphs: impl IntoIterator<Item = Paragraph>) -> Result<Scan> {
        let mut survey = Survey::new();
        let paragraphs = paragraphs.into_iter().inspect(|paragraph| survey.add(paragraph)).map(Ok);
        let mut scanned =
            self.find(paragraphs, false, Limits::default().with_blocks(usize::MAX))?;
        scanned.forget_pages();
        scanned.warnings.extend(scanned.blocks.is_empty().then(|| advice::no_code(&survey, self)));
        Ok(Scan { extractor: self.clone(), scanned })
    }

    pub(crate) fn find(
        &self,
        paragraphs: impl Iterator<Item = Result<Paragraph>>,
        keep_paragraphs: bool,
        limits: Limits,
    ) -> Result<Scanned> {
        let mut scanner = Scanner::new(self, keep_paragraphs, limits.blocks());
        if self.config.detect() {
            let mut roles = Roles::new(Arc::clone(&self.rules));
            let role_of = |style: &Style| roles.of(style).role;
            Detector::new(role_of, keep_paragraphs)
                .run(paragraphs, |paragraph| scanner.feed(paragraph))?;
        } else {
            for paragraph in paragraphs {
                scanner.feed(paragraph?)?;
            }
        }
        scanner.finish()
    }

    /// Whether `file_name`, relative to the output directory, has the shape of the names that
    /// this extractor gives.
    pub fn could_name(&self, file_name: &str) -> bool {
        naming::looks_generated(self, file_name)
    }
}
