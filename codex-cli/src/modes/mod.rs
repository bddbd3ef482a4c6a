//! Picks the mode.

mod annotate;
mod check;
mod list;
mod open;
mod styles;
mod sync;
mod test;
mod write;

use anstyle::Style;
use codex_core::{Error, ErrorKind, Result, sync::Record};

use crate::args::{Args, SYNOPSIS};
use crate::{console::Console, manual};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    if let Some(what) = args.generate {
        console.write(|stdout| manual::generate(what, stdout));
        return Ok(());
    }
    if args.usage {
        console.print(Style::new(), &format!("Usage: {SYNOPSIS}"));
        return Ok(());
    }
    if !args.sync
        && (args.dry_run
            || args.prefer.is_some()
            || args.merge
            || args.prune
            || args.track
            || args.no_track)
    {
        return Err(Error::new(
            ErrorKind::InvalidInput,
            "--prefer, --merge, --prune, --track, --no-track and --dry-run go with --sync",
            "add --sync; to see what a plain run would change, use --check",
        ));
    }
    match args {
        _ if args.styles || args.print_config => styles::run(args, console),
        Args { test: true, sync: true, .. } => {
            sync::run(args, console)?;
            if !console.is_well() {
                return Ok(());
            }
            console.close_step();
            console.skip_announcements();
            test::run(args, console)
        }
        Args { test: true, .. } => test::run(args, console),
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
