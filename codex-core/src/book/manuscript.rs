//! One document of a book.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{inputs::Input, setup::Setup};
use crate::extract::Passage;
use crate::paragraph::caption::Number;
use crate::{Block, Error, Extraction, Extractor, Warning, WarningKind, finding::Rule};

/// One document of a [`Book`](super::Book).
#[derive(Debug, Clone)]
pub struct Manuscript {
    pub(super) input: Input,
    pub(super) name: String,
    pub(super) identity: Option<PathBuf>,
    /// Those that are about no block.
    pub(super) warnings: Vec<Warning>,
    pub(super) setup: Option<Setup>,
    pub(super) extraction: Option<Extraction>,
    pub(super) error: Option<Error>,
    /// The rules that the options ignore.
    pub(super) ignored: Vec<Rule>,
    /// For the first that goes by `auto`: what that has chosen for all of them.
    pub(super) said_choice: Option<String>,
    /// The indexes of the blocks that the work is limited to.
    pub(super) chosen: Option<BTreeSet<usize>>,
}

impl Manuscript {
    pub(super) fn new(input: Input, identity: Option<PathBuf>) -> Self {
        let name = input.path.display().to_string();
        Self {
            input,
            name,
            identity,
            warnings: Vec::new(),
            setup: None,
            extraction: None,
            error: None,
            ignored: Vec::new(),
            said_choice: None,
            chosen: None,
        }
    }

    pub(super) fn passed_over(input: Input) -> Self {
        let hint = "save it as .docx or .odt if it is part of the book";
        let warning = Warning::new(WarningKind::PassedOver, "this format is passed over", hint);
        Self { warnings: vec![warning], ..Self::new(input, None) }
    }

    /// Its path as it was given or linked to.
    pub fn path(&self) -> &Path {
        &self.input.path
    }

    pub(super) fn directory(&self) -> &Path {
        self.path().parent().unwrap_or("".as_ref())
    }

    /// Its path as text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name without its folder.
    pub(crate) fn short_name(&self) -> String {
        self.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Its name without its extension, fit to be part of a path on any system.
    pub(super) fn stem(&self) -> String {
        let stem = self.path().file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem
            .trim_matches(['.', ' '])
            .replace(|sign: char| sign.is_control() || "\\:<>\"|?*".contains(sign), "_");
        if stem.is_empty() || stem == "-" { "document".to_owned() } else { stem }
    }

    /// What [`Files::identity`](super::Files::identity) said of it.
    pub fn identity(&self) -> Option<&Path> {
        self.identity.as_deref()
    }

    /// Why it has no blocks, if it has failed.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Its listings and snippets.
    pub fn blocks(&self) -> &[Block] {
        self.extraction.as_ref().map_or(&[], Extraction::blocks)
    }

    /// The text around its code, if the options asked for that.
    pub(crate) fn prose(&self) -> &[Passage] {
        self.extraction.as_ref().map_or(&[], |extraction| &extraction.prose.passages)
    }

    /// The numbers of its captions, if the options asked for the text around the code.
    pub(crate) fn caption_numbers(&self) -> &[Number] {
        self.extraction.as_ref().map_or(&[], |extraction| &extraction.prose.numbers)
    }

    pub(crate) fn book_blocks(&self) -> impl Iterator<Item = BookBlock<'_>> {
        self.blocks().iter().map(|block| self.book_block(block))
    }

    pub(super) fn book_block<'b>(&'b self, block: &'b Block) -> BookBlock<'b> {
        BookBlock { manuscript: self, block }
    }

    /// What the author should look at.
    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().chain(self.extraction.iter().flat_map(Extraction::warnings))
    }

    /// Advice that leaves the files right.
    pub fn notes(&self) -> &[Warning] {
        self.extraction.as_ref().map_or(&[], Extraction::notes)
    }

    /// The extractor that its properties and the options add up to, unless it has not been read.
    pub fn extractor(&self) -> Option<&Extractor> {
        Some(&self.setup.as_ref()?.extractor)
    }

    /// The file that its configuration came from.
    pub fn config_path(&self) -> Option<&Path> {
        self.setup.as_ref()?.config_path.as_deref()
    }

    /// The name prefixes that the user chose. Only these may lead out of the output directory.
    pub fn own_prefixes(&self) -> &[String] {
        self.setup.as_ref().map_or(&[], |setup| &setup.own_prefixes)
    }

    /// Its properties that choose a configuration or a chapter and are in effect, as `name: value`.
    pub fn reminders(&self) -> &[String] {
        self.setup.as_ref().map_or(&[], |setup| &setup.reminders)
    }

    /// Whether the document itself named its configuration, which then may supply no command.
    pub(crate) fn chose_config(&self) -> bool {
        self.setup.as_ref().is_some_and(|setup| setup.is_documents_choice)
    }

    /// Whether its configuration is a file of the current directory that nobody named.
    pub(crate) fn has_config_by_chance(&self) -> bool {
        self.setup.as_ref().is_some_and(|setup| setup.is_found_by_chance)
    }

    /// Whether its options come from a sync record.
    pub(crate) fn is_recorded(&self) -> bool {
        self.setup.as_ref().is_some_and(|setup| setup.is_recorded)
    }

    /// In words, what the configuration `auto` chose for it.
    pub fn detection(&self) -> Option<&str> {
        self.setup.as_ref()?.detection.as_deref()
    }
}

/// A block with its document. Its serialization is a line of `--json`.
#[derive(Debug, Clone, Copy)]
pub struct BookBlock<'b> {
    manuscript: &'b Manuscript,
    block: &'b Block,
}

impl<'b> BookBlock<'b> {
    /// The document.
    pub fn manuscript(self) -> &'b Manuscript {
        self.manuscript
    }

    /// The block.
    pub fn block(self) -> &'b Block {
        self.block
    }

    /// The paragraphs between it and the block before it, and those up to the next block.
    pub(crate) fn prose_around(self) -> (&'b [Passage], &'b [Passage]) {
        let (prose, index) = (self.manuscript.prose(), self.block.body().index);
        let [before, after, end] = [0, 1, 2]
            .map(|step| prose.partition_point(|passage| passage.next_block < index + step));
        (&prose[before..after], &prose[after..end])
    }

    pub(crate) fn serialize_fields<M: SerializeMap>(self, map: &mut M) -> Result<(), M::Error> {
        map.serialize_entry("document", self.manuscript.name())?;
        self.block.serialize_fields(map)
    }
}

impl Serialize for BookBlock<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.serialize_fields(&mut map)?;
        crate::finding::serialize_gravest(&self.findings(), &mut map)?;
        map.end()
    }
}
