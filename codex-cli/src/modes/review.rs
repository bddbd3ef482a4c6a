//! `--test` and `--project`, alone or together: one summary, one line of JSON for a block, one page.

use std::path::Path;

use codex_core::report::{self, Review};
use codex_core::{Error, ErrorKind, Result, book::Book, test::Report};

use super::{open, project, test};
use crate::atomic::{self, Owner};
use crate::{access::Access, args::Args, console::Console, locks, record};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    args.report.iter().try_for_each(|path| check_replaceable(path))?;
    let (_locks, record) = match args.accept {
        true => {
            // Only a folder that is there can be locked.
            let output = args.output();
            std::fs::create_dir_all(output).map_err(|error| Error::io("create", output, &error))?;
            locks::take(args, || record::read_if_needed(args))?
        }
        false => (Vec::new(), record::read_if_needed(args)?),
    };
    let book = open::recorded_book(args, &record, args.sync, console)?;
    let comparison =
        args.project.as_ref().map(|path| project::run(&book, path, args, console)).transpose()?;
    let tests =
        args.test.then(|| test::run(&book, comparison.as_ref(), args, console)).transpose()?;
    let review = tests.iter().fold(Review::new(&book), Review::with_tests);
    let review = comparison.iter().fold(review, Review::with_comparison);
    if let Some(path) = &args.report {
        write_page(&review.with_refresh(args.watch), &book, path)?;
    }
    let untested = tests.as_ref().filter(|tests| !tests.has_tested());
    if args.json {
        console.write(|stdout| review.write_json(stdout));
    }
    match untested.is_none() || comparison.is_some() {
        true if args.json => console.summarize(review.summary()),
        true => console.tell(&review.summary()),
        false => {}
    }
    untested
        .filter(|_| book.errors().next().is_none())
        .map_or(Ok(()), |tests| Err(nothing_tested(tests)))
}

fn nothing_tested(tests: &Report) -> Error {
    let (why, hint) = match tests.results().len() {
        0 => (", because no code was found".to_owned(), "see which styles hold it with --styles"),
        _ => (
            format!(": {}", tests.summary()),
            "install the compiler, name the language with -l, or give a <test> command",
        ),
    };
    Error::new(ErrorKind::NotFound, format_args!("nothing was tested{why}"), hint)
}

fn check_replaceable(path: &Path) -> Result<()> {
    let is_own =
        || std::fs::read(path).is_ok_and(|bytes| bytes.is_empty() || report::is_page(&bytes));
    if path.symlink_metadata().map_or(true, |metadata| metadata.is_file() && is_own()) {
        return Ok(());
    }
    let message = format!("{} is there already, and is no report of codex's", path.display());
    Err(Error::new(ErrorKind::Refused, message, "give --report another name, such as report.html"))
}

/// The page quotes the manuscripts, so a new one is as private as they are.
fn write_page(review: &Review, book: &Book, path: &Path) -> Result<()> {
    let page = review.to_html()?;
    check_replaceable(path)?;
    let mut manuscripts =
        book.manuscripts().iter().filter_map(|manuscript| Access::of(manuscript.identity()?).ok());
    match manuscripts.find(Access::is_private).filter(|_| !path.exists()) {
        Some(access) => atomic::save_as(path, page.as_bytes(), Owner::Like(&access)),
        None => atomic::save(path, page.as_bytes()),
    }
}
