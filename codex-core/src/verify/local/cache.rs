//! Remembers what compilers have said. A cache that is damaged or cannot be written only costs time.

use std::path::PathBuf;
use std::sync::{Once, OnceLock};
use std::time::Duration;
use std::{env, fs, io::Write};

use serde::{Deserialize, Serialize};

use super::environment;
use crate::digest::digest;
use crate::verify::{Ending, Job, Outcome, tool::is_machines_fault};

const VERSION: u32 = 1;
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// With more files than this on the user's search paths, looking at them would cost more than the
/// cache saves.
const MOST_FILES: usize = 50_000;

#[derive(Debug)]
pub(super) struct Cache {
    directory: PathBuf,
    tidied: Once,
    surroundings: OnceLock<Option<String>>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    version: u32,
    /// A digest of the key and the outcome.
    check: String,
    outcome: Outcome,
}

pub(super) fn user_directory() -> Option<PathBuf> {
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let usual = || match () {
        () if cfg!(windows) => named("LOCALAPPDATA"),
        () if cfg!(target_os = "macos") => Some(env::home_dir()?.join("Library/Caches")),
        () => Some(env::home_dir()?.join(".cache")),
    };
    Some(named("XDG_CACHE_HOME").or_else(usual)?.join("codex").join("tests"))
}

pub(super) fn job_key(job: &Job) -> String {
    let commands: Vec<_> = job.commands().map(|(words, _)| words).collect();
    digest([serde_json::to_string(&(&job.compiler, commands, &job.files, job.variables))
        .unwrap_or_default()])
}

/// A digest of what changes a compiler's answer from outside: variables, and the size and time of
/// each file on the user's paths. Installing a package shows at the top of the system's headers.
fn surroundings() -> Option<String> {
    let variables = environment::SETTINGS.map(|name| (name, env::var_os(name))).into_iter();
    let paths = environment::search_paths().filter(|(name, _)| *name != "PATH");
    let mut facts: Vec<_> =
        variables.chain(paths).map(|variable| format!("{variable:?}")).collect();
    let mut unread: Vec<_> =
        environment::source_folders().into_iter().map(|folder| (folder, 12)).collect();
    unread.extend([("/usr/include".into(), 1), ("/usr/local/include".into(), 2)]);
    while let Some((path, depth)) = unread.pop() {
        let Ok(file) = path.metadata() else { continue };
        facts.push(format!("{path:?} {} {:?}", file.len(), file.modified().ok()));
        let entries = (depth > 0 && file.is_dir())
            .then(|| fs::read_dir(&path).ok())
            .flatten()
            .into_iter()
            .flatten()
            .flatten();
        let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        unread.extend(shown.map(|entry| (entry.path(), depth - 1)));
        if facts.len() > MOST_FILES {
            return None;
        }
    }
    facts.sort();
    Some(digest(facts))
}

fn check(key: &str, outcome: &Outcome) -> String {
    digest([key, &serde_json::to_string(outcome).unwrap_or_default()])
}

impl Cache {
    pub fn new(directory: PathBuf) -> Self {
        Self { directory, tidied: Once::new(), surroundings: OnceLock::new() }
    }

    /// `None` if it cannot be written in, since Go would then refuse to build.
    pub fn folder_for_tools(&self) -> Option<PathBuf> {
        let folder = std::path::absolute(self.directory.join("tools")).ok()?;
        fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder)).ok()?;
        Some(folder)
    }

    /// `None` if the job's outcome cannot be kept.
    pub fn key(&self, job: &Job, is_sandboxed: bool) -> Option<String> {
        let surroundings = self.surroundings.get_or_init(surroundings).as_deref()?;
        Some(digest([
            job_key(job).as_str(),
            surroundings,
            if is_sandboxed { "sandbox" } else { "" },
        ]))
    }

    pub fn get(&self, key: &str) -> Option<Outcome> {
        let entry: Entry =
            serde_json::from_slice(&fs::read(self.directory.join(format!("{key}.json"))).ok()?)
                .ok()?;
        (entry.version == VERSION && entry.check == check(key, &entry.outcome))
            .then_some(entry.outcome)
    }

    pub fn put(&self, key: &str, outcome: &Outcome) {
        // A failure that names no file of the job is not about the code.
        let is_about_code =
            outcome.is_success() || outcome.printed().to_lowercase().contains("codex");
        if !matches!(outcome.ending, Ending::Status(0..=2 | 255))
            || is_machines_fault(outcome)
            || !is_about_code
        {
            return;
        }
        self.tidied.call_once(|| self.remove_old_entries());
        let entry =
            Entry { version: VERSION, check: check(key, outcome), outcome: outcome.clone() };
        let write = || {
            fs::create_dir_all(&self.directory).ok()?;
            let mut file = tempfile::NamedTempFile::new_in(&self.directory).ok()?;
            file.write_all(&serde_json::to_vec(&entry).ok()?).ok()?;
            file.persist(self.directory.join(format!("{key}.json"))).ok()
        };
        write();
    }

    fn remove_old_entries(&self) {
        for entry in fs::read_dir(&self.directory).into_iter().flatten().flatten() {
            let is_entry = entry
                .file_name()
                .to_str()
                .and_then(|name| name.strip_suffix(".json"))
                .is_some_and(|key| key.len() == 32);
            let age = entry
                .metadata()
                .and_then(|metadata| metadata.modified())
                .ok()
                .and_then(|time| time.elapsed().ok());
            if is_entry && age.is_some_and(|age| age > LIFETIME) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}
