//! `--check`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::is_separator;

use codex_core::{Extractor, sync::is_same_text};

use super::Book;
use crate::console::{Console, counted};
use crate::{diff, output_dir::OutputDir};

pub fn run(mut book: Book, console: &mut Console) {
    let mut output = book.output_dir();
    let (mut extractors, mut checked, mut drifted) = (Vec::new(), 0, 0);
    while let Some(chapter) = book.next(console) {
        let Some(targets) = chapter.targets(&mut output, console) else {
            book.is_whole = false;
            continue;
        };
        let document = chapter.input.name();
        for (block, target) in chapter.extraction.blocks().iter().zip(targets) {
            let (contents, name) = (block.contents(), target.shown.display().to_string());
            checked += 1;
            match target.read() {
                Ok(Some(file)) if is_same_text(&file, &contents) => {}
                Ok(file) => {
                    drifted += 1;
                    diff::print_for_file(console, &name, file.as_deref(), &contents);
                    let source = block.as_listing().map_or_else(
                        || "its snippet".to_owned(),
                        |listing| format!("listing {}", listing.number()),
                    );
                    let (message, hint) = match file {
                        Some(_) => (
                            format!("{name} differs from {source}"),
                            "extract it again, or put the file's code into the manuscript with --sync",
                        ),
                        None => (format!("{name} is missing"), "extract it"),
                    };
                    console.fail_check("drift", &document, &message, hint);
                }
                Err(failure) => console.error(Some(&document), &failure),
            }
        }
        extractors.push(chapter.setup.extractor);
    }
    // The files of a document that failed would all look like strays.
    if book.is_whole {
        for name in strays(&mut output, &extractors) {
            console.warn(
                &output.root().join(name).display().to_string(),
                "this file looks generated, but has no block",
                "delete it, or name its document too",
            );
        }
    }
    console
        .summarize(format!("{} checked, {drifted} missing or different", counted(checked, "file")));
}

fn strays(output: &mut OutputDir, extractors: &[Extractor]) -> BTreeSet<String> {
    let mut by_directory = BTreeMap::<&str, Vec<&Extractor>>::new();
    for extractor in extractors {
        for prefix in [extractor.config().prefix(), extractor.config().snippet_prefix()] {
            by_directory
                .entry(&prefix[..prefix.rfind(is_separator).map_or(0, |slash| slash + 1)])
                .or_default()
                .push(extractor);
        }
    }
    let mut strays = BTreeSet::new();
    for (directory, extractors) in by_directory {
        let Ok(path) = output.directory(&output.root().join(directory)) else { continue };
        for entry in path
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| !output.is_claimed(&entry.path()) && !entry.path().is_symlink())
        {
            let name = format!("{directory}{}", entry.file_name().to_string_lossy());
            strays.extend(
                extractors.iter().any(|extractor| extractor.could_name(&name)).then_some(name),
            );
        }
    }
    strays
}
