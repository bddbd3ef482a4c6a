//! Picks the mode.

mod annotate;
mod check;
mod fix;
mod list;
mod open;
mod project;
mod review;
mod styles;
mod sync;
mod test;
mod write;

use anstyle::Style;
use codex_core::{Error, ErrorKind, Result, sync::Record};

use crate::args::{Args, SYNOPSIS, Side};
use crate::{console::Console, disk, manual};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    if let Some(what) = args.generate {
        console.write(|stdout| manual::generate(what, stdout));
        return Ok(());
    }
    if args.usage {
        console.print(Style::new(), &format!("Usage: {SYNOPSIS}"));
        return Ok(());
    }
    if args.rules {
        list::rules(console);
        return Ok(());
    }
    check_companions(args)?;
    let is_review = args.test || args.project.is_some();
    if is_review {
        // A damaged list is reported by the step that cannot do without it.
        console.pass_over(disk::new().known(args.output()).unwrap_or_default());
    }
    match args {
        _ if args.styles || args.print_config => styles::run(args, console),
        Args { pull: true, project: Some(path), .. } => {
            project::pull(path, args, console)?;
            let has_sequel =
                (args.test || args.json || args.report.is_some() || args.annotate.is_some())
                    && !args.dry_run;
            if has_sequel { review_next(args, console) } else { Ok(()) }
        }
        Args { fix: true, .. } => {
            fix::run(args, console)?;
            if args.dry_run { Ok(()) } else { review_next(args, console) }
        }
        Args { sync: true, .. } if is_review => {
            sync::run(args, console)?;
            if console.is_well() && !args.dry_run { review_next(args, console) } else { Ok(()) }
        }
        _ if is_review => review::run(args, console),
        Args { exec: Some(command), .. } => test::execute(command, args, console),
        Args { json: true, .. } => list::json(args, console),
        Args { list: true, .. } => list::table(args, console),
        Args { check: true, .. } => check::run(args, console),
        _ if args.sync || args.output().join(Record::FILE_NAME).symlink_metadata().is_ok() => {
            sync::run(args, console)
        }
        _ => write::run(args, console),
    }
}

fn check_companions(args: &Args) -> Result<()> {
    let (message, hint) = if args.pull && args.prefer == Some(Side::Document) {
        (
            "--pull only ever changes the document",
            "leave --prefer out, or keep the differences with --accept",
        )
    } else if !args.sync && ((args.prefer.is_some() && !args.pull) || args.merge || args.prune) {
        ("--prefer, --merge and --prune go with --sync", "add --sync")
    } else if !args.sync && !args.pull && !args.fix && (args.dry_run || args.track || args.no_track)
    {
        (
            "--track, --no-track and --dry-run go with --sync, --pull or --fix",
            "add one; to see what a plain run would change, use --check",
        )
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::InvalidInput, message, hint))
}

/// Reads the manuscripts again, as the first step has left them.
fn review_next(args: &Args, console: &mut Console) -> Result<()> {
    console.close_step();
    console.skip_announcements();
    review::run(args, console)
}
