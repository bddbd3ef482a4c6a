//! Several documents as one book, with the blocks, names and warnings that the `codex` command gives.
//!
//! [`Book::open`] follows master documents, passes their properties down, drops repeats and names
//! the blocks across chapters. It gets its bytes from the caller's [`Files`].
//!
//! ```
//! use codex_core::book::{Book, Memory, Options};
//!
//! # use codex_core::edit::{Editor, Kind, NewParagraph};
//! # let mut editor = Editor::new(Kind::Text)?;
//! # editor.append(NewParagraph::new("sort();").with_style("Preformatted Text"))?;
//! # let chapter = editor.to_bytes()?;
//! let files = Memory::new().with_file("book/1.odt", &chapter).with_file("book/2.odt", &chapter);
//! let book = Book::open(["book"], &files, &Options::new())?.whole()?;
//! assert_eq!(book.blocks_as_text(), "==> snip01.txt\nsort();\n==> snip02.txt\nsort();\n");
//!
//! let mut code = Memory::new().with_file("snip01.txt", "sort();\n");
//! assert_eq!(book.drift(&mut code, &Default::default()).differences()[0].block().file_name(), "snip02.txt");
//! # Ok::<(), codex_core::Error>(())
//! ```

mod annotate;
mod choice;
mod clashes;
mod code_folder;
mod draft;
mod drift;
mod files;
mod findings;
mod inputs;
mod load;
mod manuscript;
mod memory;
mod mentions;
mod options;
mod places;
mod revision;
mod runs;
mod setup;
mod styles;
mod sync;

use std::io::{self, Write};
use std::path::Path;

pub use code_folder::CodeFolder;
pub use drift::{Difference, Drift};
pub use files::Files;
pub use inputs::is_manuscript_name;
pub use manuscript::{BookBlock, Manuscript};
pub use memory::Memory;
pub use options::Options;
pub(crate) use places::Places;
pub use revision::Revision;
pub use styles::BookStyles;
pub use sync::{SyncOptions, SyncPlan};

use crate::code::Includes;
use crate::detect::Surveyed;
use crate::finding::{Finding, Place, Rule};
use crate::{Document, Error, Extraction, Namer, Result, Scan, Warning, terminal::write_json_line};
use load::{Loaded, Loader};
use runs::Request;
use setup::Setup;

/// The documents of one run, in order. One that has failed is among them, with its error.
#[derive(Debug, Clone)]
pub struct Book {
    manuscripts: Vec<Manuscript>,
    /// What it was opened with.
    requests: Vec<Request>,
    /// The options that nobody named and that a record has supplied, as they would be typed.
    taken_options: Option<String>,
    threads: usize,
}

impl Book {
    /// Reads the manuscripts, master documents and directories at `paths`.
    ///
    /// # Errors
    /// Only for what would make every document fail, such as a configuration that does not exist.
    /// For the rest see [`Manuscript::error`] or [`whole`](Self::whole).
    pub fn open(
        paths: impl IntoIterator<Item: AsRef<Path>>,
        files: &impl Files,
        options: &Options,
    ) -> Result<Self> {
        let paths: Vec<_> = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        let loader = Loader::new(files, options)?;
        let loaded = loader.load_all(&paths, scan);
        let codes = loaded.iter().flat_map(|own| &own.result).flat_map(Scan::codes_for_layout);
        let mut namer = Namer::for_book(Includes::of(codes));
        let name = |Loaded { mut manuscript, result }: Loaded<Scan>| {
            manuscript.extraction = result.map(|scan| namer.name_in(scan, &manuscript.stem()));
            manuscript.ignored.clone_from(&options.ignored);
            manuscript
        };
        let mut manuscripts: Vec<_> = loaded.into_iter().map(name).collect();
        clashes::fail_files_in_the_way_of_folders(&mut manuscripts);
        let request =
            Request { paths, options: options.clone(), config_file: loader.setups.named_file() };
        Ok(Self {
            manuscripts,
            requests: vec![request],
            taken_options: None,
            threads: options.threads,
        }
        .with_remarks_pooled())
    }

    /// What `auto` has chosen is said once, and a document without code is no fault among others that have some.
    fn with_remarks_pooled(mut self) -> Self {
        let has_code = self.blocks().next().is_some();
        let guessed = self.manuscripts.iter().filter(|own| own.detection().is_some());
        let configs: Vec<_> = guessed.filter_map(|own| Some(own.extractor()?.config())).collect();
        let mut choice = Some(setup::describe(&configs));
        for manuscript in &mut self.manuscripts {
            manuscript.said_choice = choice.take_if(|_| manuscript.detection().is_some());
            manuscript
                .extraction
                .iter_mut()
                .filter(|_| has_code)
                .for_each(Extraction::excuse_lack_of_code);
        }
        self
    }

    /// The book, if none of its documents has failed.
    ///
    /// # Errors
    /// That of the first which has, with its name.
    pub fn whole(self) -> Result<Self> {
        let failure = self.errors().next().map(|(name, error)| error.clone().within(name));
        failure.map_or(Ok(self), Err)
    }

    /// Its documents. The chapters of a master document come before the master's own text.
    pub fn manuscripts(&self) -> &[Manuscript] {
        &self.manuscripts
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// The blocks of all documents.
    pub fn blocks(&self) -> impl Iterator<Item = BookBlock<'_>> {
        self.manuscripts.iter().flat_map(Manuscript::book_blocks)
    }

    /// Each warning, with the name of its document.
    pub fn warnings(&self) -> impl Iterator<Item = (&str, &Warning)> {
        self.manuscripts.iter().flat_map(|manuscript| {
            manuscript.warnings().map(|warning| (manuscript.name(), warning))
        })
    }

    /// A finding about a file or a folder, unless every document ignores its rule.
    pub(crate) fn finding(
        &self,
        rule: Rule,
        path: &str,
        message: &str,
        help: &str,
    ) -> Option<Finding> {
        let is_ignored = self.manuscripts.iter().all(|manuscript| manuscript.ignores(rule));
        (!is_ignored).then(|| Finding::new(rule, Place::of_document(path), message, help))
    }

    /// The name of each document that has failed, with the cause.
    pub fn errors(&self) -> impl Iterator<Item = (&str, &Error)> {
        self.manuscripts
            .iter()
            .filter_map(|manuscript| Some((manuscript.name(), manuscript.error()?)))
    }

    /// Each file's name and contents in one text, as for a snapshot test. A document that has failed
    /// gives its error, so that a mistyped path makes no empty snapshot.
    pub fn blocks_as_text(&self) -> String {
        let errors = self.errors().map(|(name, error)| format!("error: {name}: {error}\n"));
        let blocks = self.manuscripts.iter().flat_map(Manuscript::blocks);
        errors
            .chain(blocks.map(|block| format!("==> {}\n{}", block.file_name(), block.contents())))
            .collect()
    }

    /// Writes what `--json` prints: the serialization of each block, on a line of its own.
    ///
    /// # Errors
    /// If `output` fails.
    pub fn write_json(&self, mut output: impl Write) -> io::Result<()> {
        self.write_json_to(&mut output)
    }

    /// Not being generic, it is optimized with this crate, whatever the caller's settings.
    fn write_json_to(&self, output: &mut dyn Write) -> io::Result<()> {
        /// How many blocks one thread serializes at a time.
        const BATCH: usize = 100;
        let blocks: Vec<_> = self.blocks().collect();
        let serialize = |batch: &&[BookBlock]| {
            let mut lines = Vec::new();
            batch.iter().try_for_each(|block| write_json_line(&mut lines, block)).map(|()| lines)
        };
        for round in blocks.chunks(BATCH * 4 * self.threads.max(1)) {
            let batches =
                crate::parallel::map(&Vec::from_iter(round.chunks(BATCH)), self.threads, serialize);
            batches.into_iter().try_for_each(|lines| output.write_all(&lines?))?;
        }
        Ok(())
    }
}

fn scan(document: &Document, setup: &Setup, surveyed: Option<&mut Surveyed>) -> Result<Scan> {
    setup.extractor.scan_surveyed(document, surveyed)
}
