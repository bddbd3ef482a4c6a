//! `--project` and `--pull`.

use std::path::Path;

use codex_core::project::{Compared, Comparison, Links, Match};
use codex_core::{Result, book::Book};

use super::{open, sync};
use crate::console::{Console, counted};
use crate::{
    args::Args, atomic, diff, disk::Disk, locks, manuscript, project::Folder, record, settings,
};

fn compare<'b>(
    book: &'b Book,
    path: &Path,
    links: &Links,
    args: &Args,
    console: &mut Console,
) -> Result<Comparison<'b>> {
    let (folder, name) = (Folder::open(path, args.output())?, path.display().to_string());
    let comparison = Comparison::new(book, &folder, links).map_err(|error| error.within(&name))?;
    for error in comparison.unread() {
        console.note(&name, &format!("passed over: {}", error.message()), error.hint());
    }
    if !comparison.has_found() && book.errors().next().is_none() {
        let hint = if comparison.results().is_empty() {
            "see which styles hold code with --styles"
        } else {
            "is it the book's project?"
        };
        console.warn(&name, "no block of the book is in this folder", hint);
    }
    for compared in comparison.results() {
        compared
            .error()
            .into_iter()
            .for_each(|error| console.error(Some(&compared.place()), error));
    }
    Ok(comparison)
}

fn save_links(new: &Links, old: &Links, args: &Args) -> Result<()> {
    match new == old {
        true => Ok(()),
        false => atomic::save(&args.output().join(Links::FILE_NAME), new.to_json().as_bytes()),
    }
}

pub fn run<'b>(
    book: &'b Book,
    path: &Path,
    args: &Args,
    console: &mut Console,
) -> Result<Comparison<'b>> {
    let links = record::read_links(args.output())?;
    let mut comparison = compare(book, path, &links, args, console)?;
    if args.accept {
        save_links(&comparison.accept(), &links, args)?;
    }
    let folder = path.display().to_string();
    comparison.results().iter().for_each(|compared| show(compared, &folder, args, console));
    Ok(comparison)
}

fn show(compared: &Compared, folder: &str, args: &Args, console: &mut Console) {
    match compared.status() {
        Match::Differs => {
            let is_drawn = !args.json && compared.error().is_none();
            console.fail_test(is_drawn.then_some(|has_colours| compared.draw(has_colours, folder)));
            console.tell_github(|| compared.github_command(folder));
        }
        Match::Shortened => console.note(
            &compared.place(),
            &compared.message(),
            "a line of ... would tell the reader",
        ),
        status => console.verbose(
            1,
            format_args!("{}: {}: {}", status.name(), compared.place(), compared.message()),
        ),
    }
}

pub fn pull(path: &Path, args: &Args, console: &mut Console) -> Result<()> {
    let (_locks, record) = locks::take(args, || record::read(args.output()))?;
    let (book, links) =
        (open::recorded_book(args, &record, false, console)?, record::read_links(args.output())?);
    let comparison =
        compare(&book, path, &links, args, console)?.with_files_preferred(args.prefer.is_some());
    let pull = comparison.plan_pull(&Disk::new(), &settings::writing(args));
    pull.refusals().iter().for_each(|(document, error)| console.error(Some(document), error));
    let mut pulled = pull.pulled().iter();
    for revision in pull.revisions() {
        let document = revision.manuscript().name();
        if !args.dry_run {
            manuscript::save(revision).map_err(|error| error.within(document))?;
        }
        revision.warning().iter().for_each(|warning| console.warning(document, warning));
        for (compared, edit) in pulled.by_ref().take(revision.edits().len()) {
            let (place, file) =
                (compared.place(), compared.source().map_or("", |source| source.file()));
            if args.dry_run {
                diff::print(console, (&place, edit.block().code()), (file, edit.code()));
            } else if !args.json {
                let how = if revision.is_tracked() { ", as tracked changes" } else { "" };
                console.tell(&format!("pulled {file} into {place}{how}"));
            }
            edit.warning().iter().for_each(|warning| console.warning(document, warning));
        }
    }
    if !args.dry_run {
        save_links(pull.links(), &links, args)?;
        sync::follow(pull.revisions(), &record, args, console)?;
    }
    for (compared, why) in pull.left_alone() {
        console.fail_check("left alone", &compared.place(), why.message(), why.hint());
    }
    let pulled = counted(pull.pulled().len(), "block");
    let pulled = if args.dry_run {
        format!("dry run: {pulled} to pull")
    } else {
        format!("{pulled} pulled")
    };
    console.summarize(format!("{pulled}, {} left alone", pull.left().len()));
    Ok(())
}
