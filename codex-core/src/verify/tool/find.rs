//! Finds each language's tool, once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

use super::{BUILD_TIME, Compiler};
use crate::verify::{Job, Runner};
use crate::{Result, config::split_command};

#[derive(Debug, Clone, Default)]
pub(in crate::verify) struct Tool {
    pub words: Vec<String>,
    /// What runs the programs that it makes.
    pub launcher: Vec<String>,
    /// Where Java finds classes: in the job's folder, and where the user says.
    pub classpath: String,
    /// What programs need beside them.
    pub files: Vec<(String, String)>,
    pub version: String,
    /// It is years behind its language, so that its syntax errors prove nothing.
    pub is_dated: bool,
}

/// A tool, or the name of the one that is missing.
type Found = Result<std::result::Result<Arc<Tool>, String>>;

pub(in crate::verify) struct Tools {
    /// What the relative paths among the user's options start from.
    directory: PathBuf,
    found: Mutex<HashMap<&'static [&'static str], Arc<OnceLock<Found>>>>,
}

impl Tool {
    /// What a command prints, if it succeeds.
    pub fn ask(
        runner: &dyn Runner,
        compiler_words: &[String],
        options: &[&str],
        variables: &'static [(&str, &str)],
    ) -> Result<Option<String>> {
        let words = compiler_words
            .iter()
            .cloned()
            .chain(options.iter().map(|word| (*word).to_owned()))
            .collect();
        let outcome = runner.run(&Job {
            commands: vec![(words, BUILD_TIME)],
            variables,
            ..Job::default()
        })?;
        Ok(outcome.is_success().then(|| outcome.printed()))
    }

    /// Whether the user has given an option of this name, such as `-std` for `-std=c++17`.
    pub fn overrides(&self, option: &str) -> bool {
        let name = |word: &str| {
            word.split('=').next().unwrap_or_default().trim_start_matches('-').to_owned()
        };
        (option.starts_with("-std=") || option.starts_with("--"))
            && option.contains('=')
            && self.words.iter().skip(1).any(|word| name(word) == name(option))
    }
}

impl Tools {
    pub fn new(directory: &Path) -> Self {
        Self { directory: directory.to_owned(), found: Mutex::default() }
    }

    pub fn of(&self, compiler: &Compiler, runner: &dyn Runner) -> Found {
        let slot = Arc::clone(
            self.found
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(compiler.programs)
                .or_default(),
        );
        slot.get_or_init(|| self.find(compiler, runner)).clone()
    }

    /// A tool works in a folder of its own, so the folders that the user names are made absolute.
    fn anchored(&self, mut words: Vec<String>) -> Vec<String> {
        const SEARCHING: [&str; 7] =
            ["-I", "-L", "-isystem", "-iquote", "-include", "-cp", "-classpath"];
        for at in 1..words.len() {
            let start = match SEARCHING
                .iter()
                .find(|option| words[at].len() > option.len() && words[at].starts_with(**option))
            {
                _ if SEARCHING.contains(&words[at - 1].as_str()) && !words[at].starts_with('-') => {
                    0
                }
                Some(option) if option.len() == 2 => 2,
                _ => continue,
            };
            words[at] = format!(
                "{}{}",
                &words[at][..start],
                self.directory.join(&words[at][start..]).display()
            );
        }
        words
    }

    fn find(&self, compiler: &Compiler, runner: &dyn Runner) -> Found {
        let named = Some(compiler.variable)
            .filter(|name| !name.is_empty())
            .and_then(|name| runner.variable(name));
        let candidates: Vec<_> = match named.filter(|command| !command.trim().is_empty()) {
            // It can be a path with spaces in it, or a program with options.
            Some(command) => [Some(vec![command.clone()]), split_command(&command).ok()]
                .into_iter()
                .flatten()
                .collect(),
            None => compiler.programs.iter().map(|program| vec![(*program).to_owned()]).collect(),
        };
        for words in &candidates {
            let words = self.anchored(words.clone());
            let Some(version) =
                Tool::ask(runner, &words, compiler.version_options, compiler.variables)?
            else {
                continue;
            };
            if let Some(tool) =
                (compiler.adapt)(Tool { words, version, ..Tool::default() }, runner)?
            {
                return Ok(Ok(Arc::new(tool)));
            }
        }
        Ok(Err(candidates.first().map(|words| words.join(" ")).unwrap_or_default()))
    }
}
