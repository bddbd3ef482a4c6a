//! The runner that starts processes on this computer, and keeps a cache.
#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "this is the one door to the outside"
)]

mod cache;
mod environment;
mod process;
#[cfg_attr(not(target_os = "linux"), path = "no_sandbox.rs")]
mod sandbox;
#[cfg(target_os = "linux")]
mod strays;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, fs};

use foldhash::HashMap;
use tempfile::TempDir;

use super::{Job, Outcome, Runner};
use crate::{Error, ErrorKind, Result};
use cache::Cache;

/// Runs jobs in temporary folders, with the compilers on the `PATH`.
///
/// A command that takes too long or prints too much is ended with all its children.
#[derive(Debug)]
pub struct Local {
    cache: Option<Cache>,
    interruption: Arc<AtomicBool>,
    is_sandboxed: bool,
    /// By the key of their job.
    prepared: Mutex<HashMap<String, Arc<Shared>>>,
}

/// A job that prepares for others.
#[derive(Debug, Default)]
struct Shared {
    requests: AtomicUsize,
    folder: OnceLock<Option<TempDir>>,
}

impl Default for Local {
    fn default() -> Self {
        Self::new()
    }
}

impl Local {
    /// With its cache in the user's cache directory.
    pub fn new() -> Self {
        Self {
            cache: cache::user_directory().map(Cache::new),
            interruption: Arc::default(),
            is_sandboxed: false,
            prepared: Mutex::default(),
        }
    }

    /// Keeps the cache in another directory, or keeps none.
    #[must_use]
    pub fn with_cache(self, directory: Option<PathBuf>) -> Self {
        Self { cache: directory.map(Cache::new), ..self }
    }

    /// Once `flag` is set, as by a handler of Ctrl-C, running commands are ended and every job fails.
    #[must_use]
    pub fn with_interruption(self, flag: Arc<AtomicBool>) -> Self {
        Self { interruption: flag, ..self }
    }

    /// Lets each command write only in its own folder, and read only that, the system and its
    /// toolchain. It has no network, and only the variables that toolchains need.
    ///
    /// # Errors
    /// If this system cannot do that. It takes Linux 6.2, with Landlock.
    pub fn with_sandbox(self) -> Result<Self> {
        sandbox::confined(&env::temp_dir(), &[], || ()).map_err(|why| {
            let hint = "it takes Linux 6.2 or later, with Landlock; elsewhere use a container or a virtual machine";
            Error::new(ErrorKind::Refused, format_args!("this system has no sandbox: {why}"), hint)
        })?;
        Ok(Self { is_sandboxed: true, ..self })
    }

    fn check_interruption(&self) -> Result<()> {
        match self.interruption.load(Ordering::Relaxed) {
            true => Err(Error::new(ErrorKind::Refused, "interrupted", "")),
            false => Ok(()),
        }
    }

    /// The outcome, and the temporary folder, in which the job's is `job`.
    fn carry_out(&self, job: &Job) -> Result<(Outcome, TempDir)> {
        let unwritable = |error| Error::io("write in", &env::temp_dir(), &error);
        let scratch =
            tempfile::Builder::new().prefix("codex-test-").tempdir().map_err(unwritable)?;
        let folder = std::path::absolute(scratch.path().join("job")).map_err(unwritable)?;
        fs::create_dir(&folder).map_err(unwritable)?;
        for (name, contents) in job.files() {
            let path = folder.join(name);
            path.parent()
                .map_or(Ok(()), fs::create_dir_all)
                .and_then(|()| fs::write(&path, contents))
                .map_err(unwritable)?;
        }
        let prepared =
            job.preparation().and_then(|preparation| self.link_prepared(preparation, &folder));
        let place = process::Place {
            folder: &folder,
            sandbox: self.is_sandboxed.then(|| Vec::from_iter(prepared)),
            // What a sandboxed program writes must not outlast it.
            tool_cache: self
                .cache
                .as_ref()
                .filter(|_| {
                    !self.is_sandboxed && job.variables().any(|(_, value)| value == Job::TOOL_CACHE)
                })
                .and_then(Cache::folder_for_tools),
            interruption: &self.interruption,
        };
        let mut last = Outcome::new(0, super::Ending::Status(0), "", "");
        for index in 0..job.commands.len() {
            last = process::run(job, index, &place).map_err(unwritable)?;
            self.check_interruption()?;
            if !last.is_success() {
                break;
            }
        }
        Ok((last, scratch))
    }

    /// Gives the folder that the files are from. Without them the job is only slower, so nothing
    /// here is an error.
    fn link_prepared(&self, preparation: &Job, folder: &Path) -> Option<PathBuf> {
        let slot = Arc::clone(
            self.prepared
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(cache::job_key(preparation))
                .or_default(),
        );
        // After an edit of one or two blocks it would cost more than it saves. No job waits for it.
        if slot.requests.fetch_add(1, Ordering::Relaxed) == 2 {
            let made = self.carry_out(preparation).ok().filter(|(outcome, _)| outcome.is_success());
            let _ = slot.folder.set(made.map(|(_, scratch)| scratch));
        }
        let source = slot.folder.get()?.as_ref()?.path().join("job");
        for entry in fs::read_dir(&source).into_iter().flatten().flatten() {
            let _ = fs::hard_link(entry.path(), folder.join(entry.file_name()));
        }
        Some(source)
    }
}

impl Runner for Local {
    fn run(&self, job: &Job) -> Result<Outcome> {
        self.check_interruption()?;
        let cache = self
            .cache
            .as_ref()
            .filter(|_| job.compiler().is_some())
            .and_then(|cache| Some((cache, cache.key(job, self.is_sandboxed)?)));
        if let Some(outcome) = cache.as_ref().and_then(|(cache, key)| cache.get(key)) {
            return Ok(outcome);
        }
        let (outcome, _) = self.carry_out(job)?;
        cache.iter().for_each(|(cache, key)| cache.put(key, &outcome));
        Ok(outcome)
    }

    fn variable(&self, name: &str) -> Option<String> {
        env::var(name).ok()
    }
}
