//! The library's runner, with a progress bar and a way out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use codex_core::Result;
use codex_core::test::{Job, Local, Outcome, Runner};
use indicatif::ProgressBar;

use crate::{console::Console, progress};

/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

pub struct Watched {
    local: Local,
    bar: ProgressBar,
}

impl Watched {
    /// On Ctrl-C the process ends, once its children have ended and their folders are gone.
    pub fn during<R>(console: &Console, work: impl FnOnce(&Self) -> R) -> R {
        let (interruption, is_done) =
            (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
        let flags = (Arc::clone(&interruption), Arc::clone(&is_done));
        // Without a handler, Ctrl-C still ends codex.
        let _ = ctrlc::set_handler(move || {
            flags.0.store(true, Ordering::SeqCst);
            if flags.1.load(Ordering::SeqCst) {
                std::process::exit(INTERRUPTED);
            }
        });
        let runner = Self {
            local: Local::new().with_interruption(Arc::clone(&interruption)),
            bar: progress::hidden().with_message("testing"),
        };
        let result = console.with_progress(&runner.bar, || work(&runner));
        drop(runner);
        is_done.store(true, Ordering::SeqCst);
        if interruption.load(Ordering::SeqCst) {
            std::process::exit(INTERRUPTED);
        }
        result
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
