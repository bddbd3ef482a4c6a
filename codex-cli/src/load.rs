//! Reads all documents in parallel. The results are in the order of the arguments.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use codex_core::{Document, DocumentSettings, Link};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

use crate::args::Args;
use crate::atomic::directory_of;
use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::inputs::{self, Input, Reached};
use crate::settings::{Settings, Setup};

/// One document, and what a mode has made of it.
pub struct Loaded<T> {
    pub input: Input,
    /// `None` if it is no file.
    pub canonical: Option<PathBuf>,
    pub properties: DocumentSettings,
    pub outcome: Result<(Setup, T)>,
}

impl<T> Loaded<T> {
    fn failed(input: Input, failure: Failure) -> Self {
        Self {
            canonical: input.path.canonicalize().ok(),
            input,
            properties: DocumentSettings::default(),
            outcome: Err(failure),
        }
    }

    /// Prints what is to be said before a document's own output.
    pub fn announce(&self, args: &Args, console: &mut Console) {
        let name = self.input.name();
        console.verbose(1, &name);
        self.properties.warnings().iter().for_each(|warning| console.warning(&name, warning));
        match &self.outcome {
            Ok((setup, _)) => {
                setup
                    .reminders
                    .iter()
                    .filter(|_| !args.has_mode())
                    .for_each(|reminder| console.tell(&format!("{name}: {reminder}")));
                setup.detection.iter().for_each(|detection| console.note(&name, detection));
            }
            Err(failure) => console.error(Some(&name), failure),
        }
    }
}

/// What the chapters of a master document inherit.
#[derive(Default)]
struct Masters {
    paths: Vec<PathBuf>,
    properties: DocumentSettings,
    config_directory: PathBuf,
}

struct Loader<'l, F> {
    settings: &'l Settings<'l>,
    work: F,
}

pub fn load<T: Send>(
    args: &Args,
    settings: &Settings,
    console: &mut Console,
    work: impl Fn(&Document, &Setup) -> Result<T> + Sync,
) -> Vec<Loaded<T>> {
    let mut inputs = Vec::new();
    for argument in &args.documents {
        match inputs::expand(argument) {
            Ok((found, unreadable)) => {
                inputs.extend(found);
                for path in unreadable {
                    console.warn(
                        &path.display().to_string(),
                        "this format is passed over",
                        "save it as .docx or .odt if it is part of the book",
                    );
                }
            }
            Err(failure) => console.error(Some(&argument.display().to_string()), &failure),
        }
    }
    let (loader, progress) = (
        Loader { settings, work },
        ProgressBar::with_draw_target(Some(inputs.len() as u64), ProgressDrawTarget::hidden()),
    );
    let load_one = |input: &Input| {
        let loaded = loader.load(input.clone(), &Masters::default());
        progress.inc(1);
        loaded
    };
    // Where no thread can be had, the work is done on this one.
    let is_parallel = inputs.len() > 1
        && rayon::ThreadPoolBuilder::new().use_current_thread().build_global().is_ok();
    let load_all = || -> Vec<Loaded<T>> {
        if is_parallel {
            largest_first(&inputs, load_one).into_iter().flatten().collect()
        } else {
            inputs.iter().flat_map(load_one).collect()
        }
    };
    without_repeats(
        if console.is_interactive() { showing(&progress, load_all) } else { load_all() },
        args.sync,
    )
}

/// Works in parallel, so that no thread is left with a large document at the end.
fn largest_first<R: Send>(inputs: &[Input], work: impl Fn(&Input) -> R + Sync) -> Vec<R> {
    let mut queue: Vec<_> = inputs.iter().enumerate().collect();
    queue.sort_by_cached_key(|(_, input)| {
        Reverse(input.path.metadata().map_or(0, |file| file.len()))
    });
    let mut results: Vec<_> =
        queue.into_iter().par_bridge().map(|(index, input)| (index, work(input))).collect();
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Shows `progress` once `work` has taken long enough to be noticed.
fn showing<R>(progress: &ProgressBar, work: impl FnOnce() -> R) -> R {
    const PATIENCE: Duration = Duration::from_millis(400);
    let (done, wait) = std::sync::mpsc::channel::<()>();
    let started = Instant::now();
    std::thread::scope(|scope| {
        // Without a thread there is no progress to see, which does no harm.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            progress.set_style(
                ProgressStyle::with_template("{spinner} reading {bar:30} {pos}/{len} {elapsed}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            while wait.recv_timeout(PATIENCE / 4) == Err(std::sync::mpsc::RecvTimeoutError::Timeout)
            {
                if progress.is_hidden() && started.elapsed() > PATIENCE {
                    progress.set_draw_target(ProgressDrawTarget::stderr());
                }
                progress.tick();
            }
            progress.finish_and_clear();
        });
        let result = work();
        drop(done);
        result
    })
}

/// A directory often holds both a master document and its chapters. Each counts once, in the master's order.
fn without_repeats<T>(mut loaded: Vec<Loaded<T>>, even_named: bool) -> Vec<Loaded<T>> {
    let is_chapter = |loaded: &&Loaded<T>| loaded.input.reached == Reached::ByMaster;
    let chapters: HashSet<_> =
        loaded.iter().filter(is_chapter).filter_map(|loaded| loaded.canonical.clone()).collect();
    let mut seen = HashSet::new();
    loaded.retain(|loaded| match (&loaded.canonical, loaded.input.reached) {
        (None, _) => true,
        (Some(path), reached) if reached != Reached::ByMaster && chapters.contains(path) => false,
        (Some(path), reached) => {
            seen.insert(path.clone()) || (reached == Reached::Named && !even_named)
        }
    });
    loaded
}

impl<T, F: Fn(&Document, &Setup) -> Result<T>> Loader<'_, F> {
    fn load(&self, input: Input, masters: &Masters) -> Vec<Loaded<T>> {
        let document = match input.open() {
            Ok(document) => document,
            Err(failure) => return vec![Loaded::failed(input, failure)],
        };
        let own = DocumentSettings::from_properties(document.properties());
        let config_directory = if own.config_name().is_some() {
            directory_of(&input.path)
        } else {
            &masters.config_directory
        }
        .to_owned();
        let properties = own.or(&masters.properties);
        let canonical =
            input.path.canonicalize().ok().filter(|path| !input.is_stdin() && path.is_file());
        let mut loaded = Vec::new();
        let outcome = document.links().map_err(Failure::from).and_then(|links| {
            let paths = masters.paths.iter().chain(&canonical).cloned().collect();
            let masters = Masters {
                paths,
                properties: properties.clone(),
                config_directory: config_directory.clone(),
            };
            loaded.extend(links.iter().flat_map(|link| self.load_chapter(&input, link, &masters)));
            let setup =
                self.settings.for_document(Some(&document), &properties, &config_directory)?;
            let result = (self.work)(&document, &setup)?;
            Ok((setup, result))
        });
        loaded.push(Loaded { input, canonical, properties, outcome });
        loaded
    }

    fn load_chapter(&self, master: &Input, link: &Link, masters: &Masters) -> Vec<Loaded<T>> {
        /// Masters that link to one another many times over would otherwise multiply.
        const MOST_MASTERS: usize = 3;
        let refuse = |path: &Path, what: &str, hint: &str| {
            let failure =
                Failure::new(format_args!("this chapter of {} {what}", master.name()), hint);
            vec![Loaded {
                canonical: None,
                ..Loaded::failed(
                    Input { path: path.to_owned(), reached: Reached::ByMaster },
                    failure,
                )
            }]
        };
        let Some(path) =
            link.local_path().map(|path| master.path.parent().unwrap_or("".as_ref()).join(path))
        else {
            return refuse(
                link.target().as_ref(),
                "is not a local file",
                "save it beside the master document, and link to that",
            );
        };
        match path.canonicalize() {
            Ok(canonical)
                if masters.paths.contains(&canonical) || masters.paths.len() > MOST_MASTERS =>
            {
                refuse(
                    &path,
                    "links back to it, or is past the limit of 3 nested master documents",
                    "remove the link",
                )
            }
            Ok(canonical) if canonical.is_file() => {
                self.load(Input { path, reached: Reached::ByMaster }, masters)
            }
            _ => refuse(
                &path,
                "is missing",
                "put it there, or correct the link in Writer's Navigator",
            ),
        }
    }
}
