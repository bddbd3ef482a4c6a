//! `--project` and `--pull`.

use std::path::Path;

use codex_core::project::{Comparison, Links, Match};
use codex_core::{Result, book::Book};

use super::{open, sync};
use crate::console::{Console, counted};
use crate::{args::Args, atomic, diff, disk, locks, manuscript, record, settings};

fn save_links(links: &Links, args: &Args) -> Result<()> {
    match *links == disk::new().links(args.output())? {
        true => Ok(()),
        false => atomic::save(&args.output().join(Links::FILE_NAME), links.to_json().as_bytes()),
    }
}

pub fn run<'b>(
    book: &'b Book,
    path: &Path,
    args: &Args,
    console: &mut Console,
) -> Result<Comparison<'b>> {
    let mut comparison = disk::new().compare(book, path, args.output())?;
    if args.accept {
        save_links(&comparison.accept(), args)?;
    }
    // A pull has already said why each difference is left.
    if !args.pull {
        console.report(comparison.findings());
    }
    if let Some(file) = &args.patch {
        let patch = disk::new().patch(&comparison, path)?;
        console.report(patch.findings());
        atomic::save(file, patch.bytes())?;
        console.mention(&format!(
            "{} has the corrections of {}",
            file.display(),
            counted(patch.blocks(), "block")
        ));
    }
    for compared in comparison.results().iter().filter(|_| args.verbose > 0) {
        let (status, place) = (compared.status(), compared.place());
        if !matches!(status, Match::Differs | Match::Shortened) {
            console.verbose(1, format_args!("{}: {place}: {}", status.name(), compared.message()));
        }
    }
    Ok(comparison)
}

pub fn pull(path: &Path, args: &Args, console: &mut Console) -> Result<()> {
    let (_locks, record) = locks::take(args, || record::read(args.output()))?;
    let (book, disk) = (open::recorded_book(args, &record, false, console)?, disk::new());
    let comparison =
        disk.compare(&book, path, args.output())?.with_files_preferred(args.prefer.is_some());
    let pull = comparison.plan_pull(&disk, &settings::writing(args));
    console.report(pull.findings());
    let mut pulled = pull.pulled().iter();
    for revision in pull.revisions() {
        let document = revision.manuscript().name();
        if !args.dry_run {
            manuscript::save(revision).map_err(|error| error.within(document))?;
        }

        for (compared, edit) in pulled.by_ref().take(revision.edits().len()) {
            let (place, file) =
                (compared.place(), compared.source().map_or("", |source| source.file()));
            if args.dry_run {
                diff::print(console, (&place, edit.block().code()), (file, edit.code()));
            } else if !args.json {
                let how = if revision.is_tracked() { ", as tracked changes" } else { "" };
                console.tell(&format!("pulled {file} into {place}{how}"));
            }
        }
    }
    if !args.dry_run {
        save_links(pull.links(), args)?;
        sync::follow(pull.revisions(), &record, args, console)?;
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
