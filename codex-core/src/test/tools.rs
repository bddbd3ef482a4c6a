//! Finds each recipe's compiler, once.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use foldhash::HashMap;

use super::{Job, Runner, recipe::Recipe};
use crate::{Result, config::split_command};

/// The least time that a compiler is given, since `--timeout` is meant for programs.
pub(super) const BUILD_TIME: Duration = Duration::from_secs(60);

#[derive(Debug, Clone)]
pub(super) struct Tool {
    pub words: Vec<String>,
    pub version: String,
}

/// A compiler, or the name of the one that is missing.
type Found = Result<std::result::Result<Tool, String>>;

#[derive(Default)]
pub(super) struct Tools(Mutex<HashMap<&'static str, Arc<OnceLock<Found>>>>);

impl Tools {
    pub fn of(&self, recipe: &Recipe, runner: &dyn Runner) -> Found {
        let slot = Arc::clone(
            self.0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(recipe.language)
                .or_default(),
        );
        slot.get_or_init(|| find(recipe, runner)).clone()
    }
}

fn find(recipe: &Recipe, runner: &dyn Runner) -> Found {
    let named = Some(recipe.variable)
        .filter(|name| !name.is_empty())
        .and_then(|name| runner.variable(name));
    let candidates: Vec<_> = match named.filter(|command| !command.trim().is_empty()) {
        // It can be a path with spaces in it, or a program with options.
        Some(command) => [Some(vec![command.clone()]), split_command(&command).ok()]
            .into_iter()
            .flatten()
            .collect(),
        None => recipe.programs.iter().map(|program| vec![(*program).to_owned()]).collect(),
    };
    for words in &candidates {
        let command = words
            .iter()
            .cloned()
            .chain(recipe.version_options.iter().map(|word| (*word).to_owned()))
            .collect();
        let outcome =
            runner.run(&Job { commands: vec![(command, BUILD_TIME)], ..Job::default() })?;
        if outcome.is_success() {
            return Ok(Ok(Tool { words: words.clone(), version: outcome.printed() }));
        }
    }
    Ok(Err(candidates.first().map(|words| words.join(" ")).unwrap_or_default()))
}
