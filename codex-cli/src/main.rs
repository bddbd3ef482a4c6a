//! The `codex` command: arguments, inputs, files and printing. The rules are in `codex-core`.

mod access;
mod args;
mod atomic;
mod backups;
mod console;
mod diff;
mod disk;
mod locks;
mod manual;
mod manuscript;
mod modes;
mod output_dir;
mod patterns;
mod progress;
mod record;
mod repeats;
mod runner;
mod settings;
mod table;

use std::process::ExitCode;

use clap::Parser;

use args::Args;
use console::Console;

/// Reading a book is a tenth faster with it than with the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let mut args = Args::parse();
    args.documents = args.documents.into_iter().flat_map(patterns::expand).collect();
    let mut console = Console::new(&args);
    if let Err(failure) = modes::run(&args, &mut console) {
        console.error(None, &failure);
    }
    console.finish()
}
