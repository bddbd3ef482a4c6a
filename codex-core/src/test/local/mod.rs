//! The runner that starts processes on this computer, and keeps a cache.
#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "this is the one door to the outside"
)]

mod cache;
mod process;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, fs};

use foldhash::HashMap;
use tempfile::TempDir;

use super::{Job, Outcome, Runner};
use crate::{Error, ErrorKind, Result};
use cache::Cache;

/// Runs jobs in temporary folders, with the compilers on the `PATH`. It is no sandbox.
///
/// A command that takes too long or prints too much is ended with all its children.
#[derive(Debug)]
pub struct Local {
    cache: Option<Cache>,
    interruption: Arc<AtomicBool>,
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
        job.preparation()
            .into_iter()
            .for_each(|preparation| self.link_prepared(preparation, &folder));
        let mut last = Outcome::new(0, super::Ending::Status(0), "", "");
        for index in 0..job.commands.len() {
            last = process::run(job, index, &folder, &self.interruption).map_err(unwritable)?;
            self.check_interruption()?;
            if !last.is_success() {
                break;
            }
        }
        Ok((last, scratch))
    }

    /// Without the files the job is only slower, so nothing here is an error.
    fn link_prepared(&self, preparation: &Job, folder: &Path) {
        let slot = Arc::clone(
            self.prepared
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(cache::key(preparation))
                .or_default(),
        );
        // After an edit of one or two blocks it would cost more than it saves.
        if slot.requests.fetch_add(1, Ordering::Relaxed) < 2 {
            return;
        }
        let prepare = || {
            self.carry_out(preparation)
                .ok()
                .filter(|(outcome, _)| outcome.is_success())
                .map(|(_, scratch)| scratch)
        };
        let Some(scratch) = slot.folder.get_or_init(prepare) else { return };
        for entry in fs::read_dir(scratch.path().join("job")).into_iter().flatten().flatten() {
            let _ = fs::hard_link(entry.path(), folder.join(entry.file_name()));
        }
    }
}

impl Runner for Local {
    fn run(&self, job: &Job) -> Result<Outcome> {
        self.check_interruption()?;
        let cache = self
            .cache
            .as_ref()
            .filter(|_| job.compiler().is_some())
            .map(|cache| (cache, cache::key(job)));
        if let Some(outcome) = cache.as_ref().and_then(|(cache, key)| cache.get(key)) {
            return Ok(outcome);
        }
        let (outcome, _) = self.carry_out(job)?;
        cache.iter().for_each(|(cache, key)| cache.put(key, job, &outcome));
        Ok(outcome)
    }

    fn variable(&self, name: &str) -> Option<String> {
        env::var(name).ok()
    }
}
