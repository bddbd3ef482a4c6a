//! The library's runner, with a progress bar and a way out.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use codex_core::Result;
use codex_core::test::{Job, Local, Outcome, Runner};
use indicatif::ProgressBar;

use crate::{args::Args, console::Console, progress};

/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

static IS_BUSY: AtomicBool = AtomicBool::new(false);
static INTERRUPTION: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    // Without a handler, Ctrl-C still ends codex.
    let _ = ctrlc::set_handler(|| {
        INTERRUPTION.store(true, Ordering::SeqCst);
        if !IS_BUSY.load(Ordering::SeqCst) {
            std::process::exit(INTERRUPTED);
        }
    });
    Arc::default()
});

pub struct Watched {
    local: Local,
    bar: ProgressBar,
}

impl Watched {
    /// On Ctrl-C the process ends, once its children have ended and their folders are gone.
    pub fn during<R>(
        args: &Args,
        console: &mut Console,
        work: impl FnOnce(&Self, &mut Console) -> Result<R>,
    ) -> Result<R> {
        let local = Local::new().with_interruption(Arc::clone(&INTERRUPTION));
        let local = if args.sandbox { local.with_sandbox()? } else { local };
        let runner = Self { local, bar: progress::hidden().with_message("testing") };
        IS_BUSY.store(true, Ordering::SeqCst);
        let result = match console.is_interactive() {
            true => progress::showing(&runner.bar, || work(&runner, console)),
            false => work(&runner, console),
        };
        drop(runner);
        IS_BUSY.store(false, Ordering::SeqCst);
        if INTERRUPTION.load(Ordering::SeqCst) {
            std::process::exit(INTERRUPTED);
        }
        result
    }

    /// Takes the progress bar off the screen while `print` prints.
    pub fn aside(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }
}

impl Runner for Watched {
    fn run(&self, job: &Job) -> Result<Outcome> {
        self.local.run(job)
    }

    fn variable(&self, name: &str) -> Option<String> {
        self.local.variable(name)
    }

    fn progress(&self, done: usize, total: usize) {
        self.bar.set_length(total as u64);
        self.bar.set_position(done as u64);
    }
}
