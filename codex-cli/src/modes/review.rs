//! `--test` and `--project`, alone or together: one summary, one line of JSON for a block, one page.

use std::path::Path;

use codex_core::project::{Comparison, Patch};
use codex_core::report::{self, Review};
use codex_core::test::{Known, Report};
use codex_core::{Error, ErrorKind, Result, book::Book};

use super::{annotate, open, project, test};
use crate::atomic::{self, Owner};
use crate::{access::Access, args::Args, console::Console, disk, locks, record};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    args.report.iter().try_for_each(|path| check_replaceable(path, REPORT))?;
    args.patch.iter().try_for_each(|path| check_replaceable(path, PATCH))?;
    let (_locks, record) = match args.accept {
        true => {
            // Only a folder that is there can be locked.
            let output = args.output();
            std::fs::create_dir_all(output).map_err(|error| Error::io("create", output, &error))?;
            locks::take(args, || record::read_if_needed(args))?
        }
        false => (Vec::new(), record::read_if_needed(args)?),
    };
    let book = open::recorded_book(args, &record, false, console)?;
    let comparison =
        args.project.as_ref().map(|path| project::run(&book, path, args, console)).transpose()?;
    let mut known = match disk::new().known(args.output()) {
        Err(_) if !args.test && !args.accept => Known::new(),
        read => read?,
    };
    let run = || test::run(&book, comparison.as_ref(), &known, args, console);
    let mut tests = args.test.then(run).transpose()?;
    // The editor's copy also has the failures that are about to be accepted.
    if let Some(directory) = &args.annotate {
        let review = review_of(&book, &tests, &comparison).with_known(&known);
        annotate::write_copies(&book, &review, directory, args, console)?;
    }
    if args.accept {
        let accepted = tests.as_mut().map_or_else(|| known.clone(), |tests| tests.accept(&known));
        let accepted = review_of(&book, &tests, &comparison).accept_warnings(&accepted)?;
        if accepted != known {
            atomic::save(&args.output().join(Known::FILE_NAME), accepted.to_json().as_bytes())?;
        }
        known = accepted;
        tests.iter().flat_map(Report::results).for_each(|tested| test::show(tested, args, console));
    }
    let review = review_of(&book, &tests, &comparison).with_known(&known);
    if let Some(path) = &args.report {
        write_page(&review.with_refresh(args.watch), &book, path)?;
    }
    if args.json {
        console.write(|stdout| review.write_json(stdout));
    }
    match comparison.is_some() || tests.as_ref().is_some_and(Report::has_tested) {
        true if args.has_data() => console.summarize(review.summary()),
        true => console.tell(&review.summary()),
        false => {}
    }
    tests.as_ref().and_then(Report::error).map_or(Ok(()), Err)
}

fn review_of<'r>(
    book: &'r Book,
    tests: &'r Option<Report>,
    comparison: &'r Option<Comparison>,
) -> Review<'r> {
    let review = tests.iter().fold(Review::new(book), Review::with_tests);
    comparison.iter().fold(review, Review::with_comparison)
}

/// A kind of file that codex writes: its option, a name for it, and how one is known.
type Kind = (&'static str, &'static str, fn(&[u8]) -> bool);
const REPORT: Kind = ("report", "report.html", report::is_page);
const PATCH: Kind = ("patch", "book.patch", Patch::is_own);

fn check_replaceable(path: &Path, (kind, example, is_own): Kind) -> Result<()> {
    let is_own = || std::fs::read(path).is_ok_and(|bytes| bytes.is_empty() || is_own(&bytes));
    if path.symlink_metadata().map_or(true, |metadata| metadata.is_file() && is_own()) {
        return Ok(());
    }
    let message = format!("{} is there already, and is no {kind} of codex's", path.display());
    Err(Error::new(
        ErrorKind::Refused,
        message,
        format!("give --{kind} another name, such as {example}"),
    ))
}

/// The page quotes the manuscripts, so a new one is as private as they are.
fn write_page(review: &Review, book: &Book, path: &Path) -> Result<()> {
    let page = review.to_html()?;
    check_replaceable(path, REPORT)?;
    let mut manuscripts =
        book.manuscripts().iter().filter_map(|manuscript| Access::of(manuscript.identity()?).ok());
    match manuscripts.find(Access::is_private).filter(|_| !path.exists()) {
        Some(access) => atomic::save_as(path, page.as_bytes(), Owner::Like(&access)),
        None => atomic::save(path, page.as_bytes()),
    }
}
