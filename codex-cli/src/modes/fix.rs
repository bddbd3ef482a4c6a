//! `--fix`.

use codex_core::{Result, test::Plan};

use super::{open, sync, test};
use crate::console::{Console, counted};
use crate::{args::Args, diff, disk, locks, manuscript, record, runner::Watched, settings};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let (_locks, record) = locks::take(args, || record::read(args.output()))?;
    let (book, disk) = (open::recorded_book(args, &record, false, console)?, disk::new());
    let comparison =
        args.project.as_ref().map(|path| disk.compare(&book, path, args.output())).transpose()?;
    let plan = comparison
        .iter()
        .fold(test::plan(&book, args), Plan::with_comparison)
        .with_known(disk.known(args.output())?);
    let fixes = Watched::during(args, console, |runner, _| {
        plan.plan_fixes(runner, &disk, &settings::writing(args))
    })?;
    console.report(fixes.findings());
    for revision in fixes.revisions() {
        let document = revision.manuscript().name();
        if args.dry_run {
            for edit in revision.edits() {
                let name = format!("{document} ({})", edit.block().file_name());
                diff::print(console, (&name, edit.block().code()), (&name, edit.code()));
            }
            continue;
        }
        manuscript::save(revision).map_err(|error| error.within(document))?;
        let mended = fixes.mended().iter().filter(|finding| finding.document() == document);
        let how = if revision.is_tracked() { ", as tracked changes" } else { "" };
        console
            .mention(&format!("fixed {} in {document}{how}", counted(mended.count(), "finding")));
    }
    if args.dry_run {
        console.summarize(format!("dry run: {} to fix", counted(fixes.mended().len(), "finding")));
        return Ok(());
    }
    sync::follow(fixes.revisions(), &record, args, console)
}
