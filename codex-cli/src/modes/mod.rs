//! Picks the mode, and does what the modes that work on blocks have in common.

mod check;
mod json;
mod list;
mod styles;
mod sync;
mod write;

use std::path::PathBuf;

use anstyle::Style;
use codex_core::{Document, Extraction, Namer, sync::Record};

use crate::args::{Args, SYNOPSIS};
use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::load::{Loaded, load};
use crate::output_dir::{OutputDir, Target};
use crate::settings::{Settings, Setup};
use crate::{inputs::Input, manual};

/// A document whose blocks have their names.
pub struct Chapter {
    pub input: Input,
    pub canonical: Option<PathBuf>,
    pub setup: Setup,
    pub extraction: Extraction,
}

impl Chapter {
    /// Where each block goes. If one has nowhere to go, the document is reported as a whole.
    fn targets(&self, output: &mut OutputDir, console: &mut Console) -> Option<Vec<Target>> {
        let targets = self
            .extraction
            .blocks()
            .iter()
            .map(|block| output.target(block.file_name(), &self.setup.own_prefixes));
        targets
            .collect::<Result<_>>()
            .map_err(|failure| console.error(Some(&self.input.name()), &failure))
            .ok()
    }
}

/// The documents of a run, which are announced and named one after another.
pub struct Book<'a> {
    args: &'a Args,
    loaded: std::vec::IntoIter<Loaded<codex_core::Scan>>,
    namer: Namer,
    /// The canonical paths of those that have failed so far.
    failed: Vec<PathBuf>,
    is_whole: bool,
}

impl Book<'_> {
    fn next(&mut self, console: &mut Console) -> Option<Chapter> {
        for loaded in self.loaded.by_ref() {
            loaded.announce(self.args, console);
            let Loaded { input, canonical, outcome: Ok((setup, scan)), .. } = loaded else {
                self.failed.extend(loaded.canonical);
                self.is_whole = false;
                continue;
            };
            let (extraction, name) = (self.namer.name(scan), input.name());
            extraction.warnings().iter().for_each(|warning| console.warning(&name, warning));
            for block in extraction.blocks() {
                console.verbose(2, format_args!("  {}", block.file_name()));
                block.as_listing().into_iter().for_each(|listing| {
                    console.verbose(3, format_args!("    {}", listing.caption()))
                });
            }
            return Some(Chapter { input, canonical, setup, extraction });
        }
        None
    }

    fn output_dir(&self) -> OutputDir {
        let loaded = self.loaded.as_slice();
        let configs = loaded.iter().filter_map(|loaded| {
            loaded.outcome.as_ref().ok()?.0.config_path.as_ref()?.canonicalize().ok()
        });
        let inputs = loaded.iter().filter_map(|loaded| loaded.canonical.clone()).chain(configs);
        OutputDir::new(self.args.output_dir.as_deref(), inputs.collect())
    }
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    if let Some(what) = args.generate {
        console.write(|stdout| manual::generate(what, stdout));
        return Ok(());
    }
    if args.usage {
        console.print(Style::new(), &format!("Usage: {SYNOPSIS}"));
        return Ok(());
    }
    if !args.sync && (args.dry_run || args.prefer.is_some()) {
        return Err(Failure::new(
            "--prefer and --dry-run go with --sync",
            "add --sync; to see what a plain run would change, use --check",
        ));
    }
    let record = args.output_dir.clone().unwrap_or_default().join(Record::FILE_NAME);
    let keeps_record = args.sync || (!args.has_mode() && record.symlink_metadata().is_ok());
    let settings = Settings::new(args, keeps_record)?;
    if args.styles || args.print_config {
        return styles::run(args, &settings, console);
    }
    let scan = |document: &Document, setup: &Setup| Ok(setup.extractor.scan(document)?);
    let book = Book {
        args,
        loaded: load(args, &settings, console, scan).into_iter(),
        namer: Namer::new(),
        failed: Vec::new(),
        is_whole: true,
    };
    match args {
        Args { json: true, .. } => json::run(book, console),
        Args { list: true, .. } => list::run(book, console),
        Args { check: true, .. } => check::run(book, console),
        _ if keeps_record => return sync::run(book, &record, console),
        _ => write::run(book, console),
    }
    Ok(())
}
