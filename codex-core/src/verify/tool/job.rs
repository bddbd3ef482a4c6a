//! What a runner is asked to do, and what it answers.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Result;

/// Carries out jobs, several at a time.
pub trait Runner: Sync {
    /// Puts the job's files into a new folder, and runs its commands in turn until one fails.
    ///
    /// # Errors
    /// If no job can be run, or the user has interrupted. That ends the whole test.
    fn run(&self, job: &Job) -> Result<Outcome>;

    /// The value of an environment variable that names a compiler, such as `CC`.
    fn variable(&self, _name: &str) -> Option<String> {
        None
    }

    /// Told how many blocks are done.
    fn progress(&self, _done: usize, _total: usize) {}
}

/// Some files, and the commands to run on them with no shell and no input.
#[derive(Debug, Clone, Default)]
pub struct Job {
    pub(in crate::verify) files: Vec<(String, String)>,
    pub(in crate::verify) commands: Vec<(Vec<String>, Duration)>,
    pub(in crate::verify) variables: &'static [(&'static str, &'static str)],
    pub(in crate::verify) compiler: Option<String>,
    pub(in crate::verify) stays_outside: bool,
    pub(in crate::verify) preparation: Option<Arc<Job>>,
}

impl Job {
    /// In a command's words, it stands for the absolute path of the job's folder. No text of a
    /// document or a configuration can hold it.
    pub const FOLDER: &str = "\0";

    /// A variable with this value names a tool's own cache, which a runner may keep from job to job.
    pub(in crate::verify) const TOOL_CACHE: &str = "\0/.cache";

    /// Each relative path, with `/` between its parts, and the file's contents.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(name, contents)| (name.as_str(), contents.as_str()))
    }

    /// The words of each command, and how long it may take.
    pub fn commands(&self) -> impl Iterator<Item = (&[String], Duration)> {
        self.commands.iter().map(|(words, timeout)| (words.as_slice(), *timeout))
    }

    /// The environment variables that its commands need. A value can hold [`FOLDER`](Self::FOLDER).
    pub fn variables(&self) -> impl Iterator<Item = (&str, &str)> {
        self.variables.iter().copied()
    }

    /// The compiler's version, if the outcome rests only on that and on the job, and so may be cached.
    pub fn compiler(&self) -> Option<&str> {
        self.compiler.as_deref()
    }

    /// Whether the commands run in the caller's directory, and not in the job's folder.
    pub fn stays_outside(&self) -> bool {
        self.stays_outside
    }

    /// A job that many others share. The files that it makes, such as a precompiled header, speed
    /// this one up if they are in its folder.
    pub fn preparation(&self) -> Option<&Job> {
        self.preparation.as_deref()
    }
}

/// How a command ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ending {
    /// With this exit status.
    Status(i32),
    /// By a signal.
    Crashed,
    /// It was stopped when its time was up.
    TimedOut,
    /// It was stopped for printing too much.
    Flooded,
    /// Its program could not be started.
    NotStarted,
}

/// What became of the last of a job's commands that was run.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcome {
    pub(in crate::verify) command: usize,
    pub(in crate::verify) ending: Ending,
    pub(in crate::verify) stdout: String,
    pub(in crate::verify) stderr: String,
}

impl Outcome {
    /// `command` counts from 0. In the output, paths in the job's folder are to be relative.
    pub fn new(
        command: usize,
        ending: Ending,
        stdout: impl Into<String>,
        stderr: impl Into<String>,
    ) -> Self {
        Self { command, ending, stdout: stdout.into(), stderr: stderr.into() }
    }

    pub(in crate::verify) fn is_success(&self) -> bool {
        self.ending == Ending::Status(0)
    }

    pub(in crate::verify) fn printed(&self) -> String {
        format!("{}{}", self.stdout, self.stderr)
    }

    /// How it ended, as the rest of a sentence.
    pub(in crate::verify) fn told(&self) -> String {
        match self.ending {
            Ending::Status(status) => format!("ended with status {status}"),
            Ending::Crashed => "crashed".to_owned(),
            Ending::TimedOut => "did not end in time".to_owned(),
            Ending::Flooded => "printed more than 16 MiB".to_owned(),
            Ending::NotStarted => format!("could not be started: {}", self.stderr.trim()),
        }
    }
}
