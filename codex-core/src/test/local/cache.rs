//! Remembers what compilers have said. A cache that is damaged or cannot be written only costs time.

use std::path::PathBuf;
use std::sync::Once;
use std::time::Duration;
use std::{env, fs, io::Write};

use serde::{Deserialize, Serialize};

use crate::digest::digest;
use crate::test::{Ending, Job, Outcome, patterns::Pattern};

const VERSION: u32 = 1;
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// What changes a compiler's answer from outside.
const VARIABLES: [&str; 7] = [
    "CPATH",
    "C_INCLUDE_PATH",
    "CPLUS_INCLUDE_PATH",
    "CLASSPATH",
    "JDK_JAVAC_OPTIONS",
    "NODE_OPTIONS",
    "RUSTC_BOOTSTRAP",
];

#[derive(Debug)]
pub(super) struct Cache {
    directory: PathBuf,
    tidied: Once,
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

pub(super) fn key(job: &Job) -> String {
    let commands: Vec<_> = job.commands().map(|(words, _)| words).collect();
    let all = (&job.compiler, commands, &job.files, VARIABLES.map(|name| env::var(name).ok()));
    digest([serde_json::to_string(&all).unwrap_or_default()])
}

fn check(key: &str, outcome: &Outcome) -> String {
    digest([key, &serde_json::to_string(outcome).unwrap_or_default()])
}

fn lacks_system_header(job: &Job, outcome: &Outcome) -> bool {
    let header =
        Pattern(r"([\w./+-]+)(?:: No such file|' file not found)").capture(&outcome.stderr);
    header.is_some_and(|header| job.files().any(|(_, code)| code.contains(&format!("<{header}>"))))
}

impl Cache {
    pub fn new(directory: PathBuf) -> Self {
        Self { directory, tidied: Once::new() }
    }

    pub fn get(&self, key: &str) -> Option<Outcome> {
        let entry: Entry =
            serde_json::from_slice(&fs::read(self.directory.join(format!("{key}.json"))).ok()?)
                .ok()?;
        (entry.version == VERSION && entry.check == check(key, &entry.outcome))
            .then_some(entry.outcome)
    }

    pub fn put(&self, key: &str, job: &Job, outcome: &Outcome) {
        // Another status is a crash, and a file that is missing today may be installed tomorrow.
        let lacks_system_header = lacks_system_header(job, outcome);
        if !matches!(outcome.ending, Ending::Status(0..=2)) || lacks_system_header {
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
