//! `--watch`: repeats a run whenever what it read has been saved.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use codex_core::{Error, ErrorKind, Result};
use notify::{EventKind, RecursiveMode, Watcher};

use crate::{args::Args, seen::Seen};

/// A save is several steps, and a synced folder adds its own. They are over after this long a pause.
const QUIET: Duration = Duration::from_millis(300);
const LONGEST_BURST: Duration = Duration::from_secs(3);
/// A network drive sends no events, so everything is also looked at now and then.
const POLL: Duration = Duration::from_secs(5);

/// Ends only if it cannot begin.
pub fn repeat(args: &Args, run: impl Fn()) -> Result<()> {
    if args.documents.iter().any(|path| path.as_os_str() == "-") {
        return Err(Error::new(
            ErrorKind::InvalidInput,
            "--watch cannot read stdin again",
            "name the manuscript's file",
        ));
    }
    let is_terminal = std::io::stdout().is_terminal() && std::io::stderr().is_terminal();
    loop {
        if is_terminal {
            // If the terminal has gone, the run will say so.
            let _ = write!(std::io::stderr(), "\x1B[H\x1B[2J\x1B[3J");
        }
        let mut seen = Seen::during(&run);
        if !args.quiet {
            const WATCHING: &[u8] = b"watching for saves; Ctrl-C ends it\n";
            let _ = std::io::stderr().write_all(WATCHING);
            seen.add_printed(1, WATCHING);
        }
        wait(&seen);
    }
}

fn wait(seen: &Seen) {
    loop {
        let (sender, events) = channel();
        let forward = move |event: notify::Result<notify::Event>| {
            if !event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_))) {
                let _ = sender.send(());
            }
        };
        // Folders are watched, since a word processor saves by renaming. Where that fails, polling remains.
        let mut watcher = notify::recommended_watcher(forward).ok();
        for folder in seen.folders() {
            let _ =
                watcher.as_mut().map(|watcher| watcher.watch(&folder, RecursiveMode::NonRecursive));
        }
        match watcher {
            // A log may still be on its way to its file.
            _ if seen.has_changed() => settle(&events),
            Some(_) if events.recv_timeout(POLL).is_ok() => settle(&events),
            Some(_) => {}
            None => std::thread::sleep(POLL / 5),
        }
        if seen.has_changed() {
            return;
        }
    }
}

fn settle(events: &Receiver<()>) {
    let start = Instant::now();
    while events.recv_timeout(QUIET).is_ok() && start.elapsed() < LONGEST_BURST {}
}
