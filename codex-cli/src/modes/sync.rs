//! `--sync`, and plain extraction into a directory that has a sync record.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::Path;

use codex_core::book::{Book, CodeFolder, SyncOptions, SyncPlan};
use codex_core::sync::{Prefer, Record};
use codex_core::{Error, ErrorKind, Result};

use super::open;
use crate::args::{Args, Side};
use crate::console::{Console, counted};
use crate::{atomic, diff, disk::Disk, manuscript, output_dir::OutputDir};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let book = open::book(args, true, console)?;
    let mut output = OutputDir::new(args.output(), &book)?;
    let _lock =
        File::open(output.location()).and_then(|directory| directory.lock().map(|()| directory));
    let record_path = args.output().join(Record::FILE_NAME);
    let record = read_record(&record_path)?;
    let sync = book.plan_sync(&Disk::new(), &mut output, &record, &options(args))?;
    report_problems(&sync, console);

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
    if *plan.record() != record {
        save_record(plan.record(), &record_path)?;
    }
    console.summarize(if args.sync {
        format!("{files} written, {blocks} written back")
    } else {
        format!("{files} written")
    });
    Ok(())
}

fn options(args: &Args) -> SyncOptions {
    let options = SyncOptions::new().with_write_back(args.sync);
    match args.prefer {
        Some(Side::Document) => options.with_prefer(Prefer::Document),
        Some(Side::Files) => options.with_prefer(Prefer::Files),
        None => options,
    }
}

fn read_record(path: &Path) -> Result<Record> {
    match fs::read(path) {
        Ok(bytes) => Record::from_json(bytes).map_err(|error| error.within(path.display())),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(Record::new()),
        Err(error) => Err(Error::io("read", path, &error)),
    }
}

fn save_record(record: &Record, path: &Path) -> Result<()> {
    let directory = atomic::directory_of(path);
    fs::create_dir_all(directory).map_err(|error| Error::io("create", directory, &error))?;
    let existing = path.symlink_metadata().ok().filter(fs::Metadata::is_file);
    atomic::replace_durably(path, record.to_json().as_bytes(), existing.as_ref())
}

fn report_problems(sync: &SyncPlan, console: &mut Console) {
    for (document, error) in sync.refusals() {
        console.error(Some(document), error);
    }
    for problem in sync.plan().warnings() {
        console.warn(sync.name_of(problem.document()), problem.message(), problem.hint());
    }
    for problem in sync.plan().conflicts() {
        console.fail_check(
            "conflict",
            sync.name_of(problem.document()),
            problem.message(),
            problem.hint(),
        );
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
    Ok(())
}

fn save_manuscripts(sync: &SyncPlan, console: &mut Console) -> Result<()> {
    for revision in sync.revisions() {
        let document = revision.manuscript().name();
        manuscript::save(revision).map_err(|error| error.within(document))?;
        for edit in revision.edits() {
            console.tell(&format!("wrote {} back into {document}", edit.block().file_name()));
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
    for write in sync.plan().writes() {
        let target = output.target_of(write.file_name())?;
        if target.has_changed() {
            let message = format!("{} changed while codex was running", target.shown.display());
            return Err(Error::new(ErrorKind::Refused, message, "run it again"));
        }
        target.write(write.contents())?;
        if names_them {
            console.tell(&format!("wrote {}", target.shown.display()));
        }
    }
    Ok(())
}
