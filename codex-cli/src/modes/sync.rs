//! `--sync`, and plain extraction into a directory that has a sync record.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use codex_core::sync::{Plan, Planner, Prefer, Record};

use super::{Book, Chapter};
use crate::args::{Args, Side};
use crate::console::{Console, counted};
use crate::failure::{Failure, Result};
use crate::manuscript::Revision;
use crate::output_dir::{OutputDir, Target};
use crate::{atomic, diff};

struct Run<'a> {
    args: &'a Args,
    output: OutputDir,
    /// The output directory with every link followed.
    root: PathBuf,
    record: Record,
    /// Each with its name in the record.
    chapters: Vec<(String, Chapter)>,
    failed: Vec<String>,
    targets: HashMap<String, Target>,
}

pub fn run(mut book: Book, record_path: &Path, console: &mut Console) -> Result<()> {
    let (args, mut output) = (book.args, book.output_dir());
    let root = output.resolved_root()?;
    // Runs on one directory, as under `make -j`, take turns. Not every system can lock a directory.
    let _lock = File::open(&root).and_then(|directory| directory.lock().map(|()| directory));
    let record = read_record(record_path)?;
    let mut run = Run {
        args,
        output,
        root,
        record,
        chapters: Vec::new(),
        failed: Vec::new(),
        targets: HashMap::new(),
    };
    while let Some(chapter) = book.next(console) {
        run.add(chapter, console);
    }
    run.failed.extend(book.failed.iter().map(|path| relative(path, &run.root)));

    let (plan, revisions) = run.plan(console)?;
    for problem in plan.warnings() {
        console.warn(&run.shown(problem.document()), problem.message(), problem.hint());
    }
    for problem in plan.conflicts() {
        console.fail_check(
            "conflict",
            &run.shown(problem.document()),
            problem.message(),
            problem.hint(),
        );
    }
    let (files, blocks) = (
        counted(plan.writes().len(), "file"),
        counted(run.chapters.iter().flat_map(|(key, _)| plan.edits_of(key)).count(), "block"),
    );
    if args.dry_run {
        run.print_diffs(&plan, console)?;
        console.summarize(format!("dry run: {files} to write, {blocks} to write back"));
    } else if args.sync && !plan.conflicts().is_empty() {
        console.summarize(format!(
            "{}, so nothing was written",
            counted(plan.conflicts().len(), "conflict")
        ));
    } else {
        run.carry_out(&plan, revisions, record_path, console)?;
        console.summarize(if args.sync {
            format!("{files} written, {blocks} written back")
        } else {
            format!("{files} written")
        });
    }
    Ok(())
}

fn read_record(path: &Path) -> Result<Record> {
    match fs::read(path) {
        Ok(bytes) => {
            Record::from_json(bytes).map_err(|error| Failure::from(error).within(path.display()))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Record::new()),
        Err(error) => Err(Failure::io("read", path, &error)),
    }
}

/// The way from `base` to `path`, both canonical, with `/` on every system.
fn relative(path: &Path, base: &Path) -> String {
    let shared =
        path.components().zip(base.components()).take_while(|(one, other)| one == other).count();
    let steps = base
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(path.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

impl Run<'_> {
    fn add(&mut self, chapter: Chapter, console: &mut Console) {
        let key = chapter
            .canonical
            .as_ref()
            .map_or_else(|| "-".to_owned(), |path| relative(path, &self.root));
        let mut names =
            chapter.extraction.blocks().iter().map(|block| block.file_name().to_owned());
        let refusal = match (self.args.sync, &chapter.canonical) {
            (true, None) => {
                Some(Failure::new("--sync cannot write to a pipe", "name the manuscript's file"))
            }
            (true, _) if names.clone().any(|name| Path::new(&name).is_absolute()) => {
                Some(Failure::new(
                    "--sync keeps relative names only, and a prefix is absolute",
                    "give the directory with -o",
                ))
            }
            _ => None,
        };
        refusal.iter().for_each(|failure| console.error(Some(&chapter.input.name()), failure));
        match refusal.is_none().then(|| chapter.targets(&mut self.output, console)).flatten() {
            Some(targets) => {
                self.targets.extend(names.by_ref().zip(targets));
                self.chapters.push((key, chapter));
            }
            None => self.failed.push(key),
        }
    }

    /// A document's name as the user gave it.
    fn shown(&self, key: &str) -> String {
        self.chapters
            .iter()
            .find(|(known, _)| known == key)
            .map_or_else(|| key.to_owned(), |(_, chapter)| chapter.input.name())
    }

    /// Plans and prepares every edit in memory. A manuscript that refuses one is left out whole.
    fn plan(&mut self, console: &mut Console) -> Result<(Plan, Vec<Revision>)> {
        loop {
            let plan = self.plan_once()?;
            let (mut revisions, before) = (Vec::new(), self.chapters.len());
            self.chapters.retain(|(key, chapter)| {
                let edits: Vec<_> = plan.edits_of(key).collect();
                if edits.is_empty() || !plan.conflicts().is_empty() {
                    return true;
                }
                let prepared =
                    Revision::prepare(chapter, &edits).map(|revision| revisions.push(revision));
                if let Err(failure) = &prepared {
                    console.error(Some(&chapter.input.name()), failure);
                    self.failed.push(key.clone());
                }
                prepared.is_ok()
            });
            if self.chapters.len() == before {
                return Ok((plan, revisions));
            }
        }
    }

    fn plan_once(&mut self) -> Result<Plan> {
        let planner = Planner::new(self.record.clone()).with_write_back(self.args.sync);
        let planner = self.chapters.iter().fold(planner, |planner, (key, chapter)| {
            planner.with_document(key, &chapter.extraction)
        });
        let planner = self.failed.iter().fold(planner, Planner::with_failed_document);
        let planner = match self.args.prefer {
            Some(Side::Document) => planner.with_prefer(Prefer::Document),
            Some(Side::Files) => planner.with_prefer(Prefer::Files),
            None => planner,
        };
        let prefixes: Vec<_> = self
            .chapters
            .iter()
            .flat_map(|(_, chapter)| chapter.setup.own_prefixes.clone())
            .collect();
        planner.plan(|name| match self.targets.get(name) {
            Some(target) => target.read(),
            // A name from the record that leads elsewhere is not followed.
            None => self.output.target(name, &prefixes).map_or(Ok(None), |target| target.read()),
        })
    }

    fn print_diffs(&self, plan: &Plan, console: &mut Console) -> Result<()> {
        for (key, chapter) in &self.chapters {
            for edit in plan.edits_of(key) {
                let name = format!("{} ({})", chapter.input.name(), edit.block().file_name());
                diff::print(console, (&name, edit.block().code()), (&name, edit.code()));
            }
        }
        let blocks: HashMap<_, _> = self
            .chapters
            .iter()
            .flat_map(|(_, chapter)| chapter.extraction.blocks())
            .map(|block| (block.file_name(), block))
            .collect();
        let conflicts = plan.conflicts().iter().filter_map(|conflict| {
            Some((conflict.file_name(), blocks.get(conflict.file_name())?.contents()))
        });
        for (name, contents) in plan
            .writes()
            .iter()
            .map(|write| (write.file_name(), write.contents().to_owned()))
            .chain(conflicts)
        {
            let target = &self.targets[name];
            diff::print_for_file(
                console,
                &target.shown.display().to_string(),
                target.read()?.as_deref(),
                &contents,
            );
        }
        Ok(())
    }

    /// Manuscripts, then files, then the record: wherever this stops, the next run can go on.
    fn carry_out(
        &self,
        plan: &Plan,
        revisions: Vec<Revision>,
        record_path: &Path,
        console: &mut Console,
    ) -> Result<()> {
        atomic::remove_leftovers(&self.root);
        for revision in revisions {
            revision.save(console)?;
        }
        for write in plan.writes() {
            let target = &self.targets[write.file_name()];
            if target.has_changed() {
                return Err(Failure::new(
                    format_args!("{} changed while codex was running", target.shown.display()),
                    "run it again",
                ));
            }
            target.write(write.contents())?;
            if self.args.sync {
                console.tell(&format!("wrote {}", target.shown.display()));
            }
        }
        if *plan.record() != self.record {
            fs::create_dir_all(&self.root)
                .map_err(|error| Failure::io("create", &self.root, &error))?;
            let existing = record_path.symlink_metadata().ok().filter(fs::Metadata::is_file);
            atomic::replace_durably(
                record_path,
                plan.record().to_json().as_bytes(),
                existing.as_ref(),
            )?;
        }
        Ok(())
    }
}
