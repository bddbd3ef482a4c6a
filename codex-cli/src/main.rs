//! The `codex` command: arguments, inputs, files and printing. The rules are in `codex-core`.

mod access;
mod args;
mod atomic;
mod backups;
mod console;
mod diff;
mod disk;
mod github;
mod locks;
mod manual;
mod manuscript;
mod modes;
mod output_dir;
mod patterns;
mod progress;
mod seen;

mod record;
mod repeats;
mod runner;
mod settings;
mod table;

mod watch;

use std::process::ExitCode;

use args::Args;
use console::Console;

/// Reading a book is a tenth faster with it than with the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let args = Args::read();
    if !args.watch {
        return run(&args, modes::run);
    }
    run(&args, |_, _| watch::repeat(&args, || _ = run(&args, modes::run)))
}

fn run(args: &Args, mode: impl Fn(&Args, &mut Console) -> codex_core::Result<()>) -> ExitCode {
    let documents = args.documents.iter().cloned().flat_map(patterns::expand).collect();
    let args = Args { documents, ..args.clone() };
    let mut console = Console::new(&args);
    if let Err(failure) = mode(&args, &mut console) {
        console.error(&failure);
    }
    console.finish()
}
