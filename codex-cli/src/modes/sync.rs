//! `--sync`, and plain extraction into a directory that has a sync record.

use std::collections::HashMap;

use codex_core::Result;
use codex_core::book::{Book, CodeFolder, Options, Revision, SyncOptions, SyncPlan};
use codex_core::sync::{Prefer, Record};

use super::open;
use crate::args::{Args, Side};
use crate::console::{Console, counted};
use crate::{atomic, diff, disk, locks, manuscript, output_dir::OutputDir, record, settings};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let (_locks, record) = locks::take(args, || record::read(args.output()))?;
    let book = open::recorded_book(args, &record, true, console)?;
    let (mut output, disk) = (OutputDir::new(args.output(), &book)?, disk::new());
    let sync = book.plan_sync(&disk, &mut output, &record, &options(args))?;
    console.report(sync.findings());

    let plan = sync.plan();
    let (files, blocks) =
        (counted(plan.writes().len(), "file"), counted(sync.edits().count(), "block"));
    if args.dry_run {
        print_diffs(&book, &sync, &mut output, console)?;
        console.summarize(format!("dry run: {files} to write, {blocks} to write back"));
        return Ok(());
    }
    if args.sync && !plan.conflicts().is_empty() {
        console.summarize(format!(
            "{}, so nothing was written",
            counted(plan.conflicts().len(), "conflict")
        ));
        return Ok(());
    }
    // Manuscripts, then files, then the record: wherever this stops, the next run can go on.
    atomic::remove_leftovers(output.location());
    save_manuscripts(&sync, console)?;
    write_files(&sync, args.sync, &mut output, console)?;
    for name in plan.deletions() {
        output.target_of(name)?.delete()?;
        if !console.sums_up() {
            console.tell(&format!("deleted {}", output.shown(name)));
        }
    }
    if *plan.record() != record {
        record::save(plan.record(), args.output())?;
    }
    if sync.revisions().iter().any(Revision::changes_guesses) {
        follow(sync.revisions(), plan.record(), args, console)?;
    }
    console.summarize(if args.sync {
        let deleted = Some(plan.deletions().len())
            .filter(|&count| count > 0)
            .map(|count| format!(", {count} deleted"));
        format!("{files} written{}, {blocks} written back", deleted.unwrap_or_default())
    } else {
        format!("{files} written")
    });
    Ok(())
}

/// Brings the files of a sync record up to manuscripts that have just been saved. The caller has the locks.
pub fn follow(
    revisions: &[Revision],
    record: &Record,
    args: &Args,
    console: &mut Console,
) -> Result<()> {
    let (disk, options) = (disk::new(), Options::new().with_threads(settings::threads()));
    let Some(book) = Book::following(revisions, record, args.output(), &disk, &options)? else {
        return Ok(());
    };
    let mut output = OutputDir::new(args.output(), &book)?;
    let sync =
        book.plan_sync(&disk, &mut output, record, &SyncOptions::new().with_write_back(false))?;
    console.report(sync.findings_after(revisions));
    write_files(&sync, !args.json, &mut output, console)?;
    if sync.plan().record() != record {
        record::save(sync.plan().record(), args.output())?;
    }
    Ok(())
}

fn options(args: &Args) -> SyncOptions {
    let options = SyncOptions::new()
        .with_write_back(args.sync)
        .with_merge(args.merge)
        .with_prune(args.prune)
        .with_writing(settings::writing(args));
    match args.prefer {
        Some(Side::Document) => options.with_prefer(Prefer::Document),
        Some(Side::Files) => options.with_prefer(Prefer::Files),
        None => options,
    }
}

fn print_diffs(
    book: &Book,
    sync: &SyncPlan,
    output: &mut OutputDir,
    console: &mut Console,
) -> Result<()> {
    for (manuscript, edit) in sync.edits() {
        let name = format!("{} ({})", manuscript.name(), edit.block().file_name());
        diff::print(console, (&name, edit.block().code()), (&name, edit.code()));
    }
    let mut print = |name: &str, contents: &str| {
        output.file(name).map(|file| {
            diff::print_for_file(console, &output.shown(name), file.as_deref(), contents)
        })
    };
    for write in sync.plan().writes() {
        print(write.file_name(), write.contents())?;
    }
    let blocks: HashMap<_, _> =
        book.blocks().map(|block| (block.block().file_name(), block.block())).collect();
    for block in
        sync.plan().conflicts().iter().filter_map(|conflict| blocks.get(conflict.file_name()))
    {
        print(block.file_name(), &block.contents())?;
    }
    for name in sync.plan().deletions() {
        console.tell(&format!("would delete {}", output.shown(name)));
    }
    Ok(())
}

fn save_manuscripts(sync: &SyncPlan, console: &mut Console) -> Result<()> {
    for revision in sync.revisions() {
        let document = revision.manuscript().name();
        manuscript::save(revision).map_err(|error| error.within(document))?;
        let how = if revision.is_tracked() { " as tracked changes" } else { "" };
        let count = revision.edits().len();
        if console.sums_up() && count > 1 {
            console.tell(&format!("wrote {} back into {document}{how}", counted(count, "block")));
            continue;
        }
        for edit in revision.edits() {
            console.tell(&format!("wrote {} back into {document}{how}", edit.block().file_name()));
        }
    }
    Ok(())
}

fn write_files(
    sync: &SyncPlan,
    names_them: bool,
    output: &mut OutputDir,
    console: &mut Console,
) -> Result<()> {
    let mut written = Vec::new();
    for write in sync.plan().writes() {
        let target = output.target_of(write.file_name())?;
        target.check_unchanged()?;
        target.write(write.contents())?;
        written.push(target.path.clone());
        if names_them && !console.sums_up() {
            console.tell(&format!("wrote {}", target.shown.display()));
        }
    }
    atomic::flush(&written)
}
