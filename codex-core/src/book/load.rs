//! Reads all documents in parallel, following masters. The results are in the order of the paths.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{cell::Cell, cmp::Reverse, rc::Rc};

use foldhash::HashSet;

use super::inputs::{self, Input, Reached};
use super::setup::{Setup, Setups};
use super::{Files, Manuscript, Options};
use crate::detect::Surveyed;
use crate::{Document, DocumentSettings, Error, ErrorKind, Link, Result, parallel};

/// Masters that link to one another many times over would otherwise multiply.
const MOST_MASTERS: usize = 3;
const MOST_CHAPTERS: usize = 10_000;

/// One document, and what has been made of it unless it has failed.
pub(super) struct Loaded<T> {
    pub manuscript: Manuscript,
    pub result: Option<T>,
}

impl<T> Loaded<T> {
    fn failed(input: Input, error: Error) -> Self {
        Self {
            manuscript: Manuscript { error: Some(error), ..Manuscript::new(input, None) },
            result: None,
        }
    }
}

/// What the chapters of a master document inherit.
#[derive(Default)]
struct Masters {
    identities: Vec<PathBuf>,
    properties: DocumentSettings,
    /// Where the configuration that the properties name is looked for.
    config_directory: PathBuf,
    /// How many chapters the outermost master has led to.
    chapters: Rc<Cell<usize>>,
}

/// What is done with each document.
pub(super) type Work<T> = fn(&Document, &Setup, Option<&mut Surveyed>) -> Result<T>;

pub(super) struct Loader<'l> {
    files: &'l dyn Files,
    options: &'l Options,
    pub setups: Setups<'l>,
}

impl<'l> Loader<'l> {
    pub fn new(files: &'l dyn Files, options: &'l Options) -> Result<Self> {
        Ok(Self { files, options, setups: Setups::new(files, options)? })
    }

    pub fn load_all<T: Send>(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        work: Work<T>,
    ) -> Vec<Loaded<T>> {
        let (mut inputs, mut loaded) = (Vec::new(), Vec::new());
        for path in paths {
            match inputs::expand(path.as_ref(), self.files) {
                Ok(found) => inputs.extend(found),
                Err(error) => {
                    let input = Input {
                        path: path.as_ref().to_owned(),
                        reached: Reached::Named,
                        section: None,
                    };
                    loaded.push(Loaded::failed(input, error));
                }
            }
        }
        loaded.extend(self.load_largest_first(&inputs, work));
        drop_repeats(&mut loaded, self.options.sync);
        loaded
    }

    /// In that order no thread is left with a large document at the end.
    fn load_largest_first<T: Send>(&self, inputs: &[Input], work: Work<T>) -> Vec<Loaded<T>> {
        let mut queue: Vec<_> = inputs.iter().enumerate().collect();
        queue.sort_by_cached_key(|(_, input)| Reverse(self.files.size(&input.path)));
        let done = AtomicUsize::new(0);
        let mut results = parallel::map(&queue, self.options.threads, |&(index, input)| {
            let loaded = self.load(input.clone(), &Masters::default(), work);
            self.files.progress(done.fetch_add(1, Ordering::Relaxed) + 1, inputs.len());
            (index, loaded)
        });
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().flat_map(|(_, loaded)| loaded).collect()
    }

    /// A document's chapters, if it has any, and then the document.
    fn load<T>(&self, input: Input, masters: &Masters, work: Work<T>) -> Vec<Loaded<T>> {
        if input.is_passed_over() {
            return vec![Loaded { manuscript: Manuscript::passed_over(input), result: None }];
        }
        let identity = self.files.identity(&input.path);
        let (mut manuscript, mut loaded) = (Manuscript::new(input, identity), Vec::new());
        let outcome = self.read(&mut manuscript, masters, work, &mut loaded);
        let result = outcome.map_err(|error| manuscript.error = Some(error)).ok();
        loaded.push(Loaded { manuscript, result });
        loaded
    }

    fn read<T>(
        &self,
        manuscript: &mut Manuscript,
        masters: &Masters,
        work: Work<T>,
        chapters: &mut Vec<Loaded<T>>,
    ) -> Result<T> {
        let document = manuscript.input.limited(self.files.open(manuscript.path())?);
        let own = masters.with(manuscript, &document);
        manuscript.warnings.extend_from_slice(own.properties.warnings());
        let links = document.links()?;
        own.chapters.set(own.chapters.get() + links.len());
        let has_room = || own.chapters.get() <= MOST_CHAPTERS;
        for link in links.iter().take_while(|_| has_room()) {
            chapters.extend(self.load_chapter(manuscript, link, &own, work));
        }
        if !has_room() {
            chapters.clear();
            return Err(Error::new(
                ErrorKind::Limit,
                "it leads to more than the limit of 10,000 chapters",
                "remove the repeated links, or split the master document",
            ));
        }
        let (setup, result) = self.set_up_and_work(&document, &own, work)?;
        manuscript.setup = Some(setup);
        Ok(result)
    }

    fn set_up_and_work<T>(
        &self,
        document: &Document,
        own: &Masters,
        work: Work<T>,
    ) -> Result<(Setup, T)> {
        let is_detected = self.setups.is_detected(&own.properties)?;
        let mut surveyed = is_detected.then(|| Surveyed::start(document)).transpose()?;
        loop {
            let suggested = surveyed.as_ref().map(Surveyed::config);
            let setup =
                self.setups.for_document(suggested, &own.properties, &own.config_directory)?;
            let result = work(document, &setup, surveyed.as_mut());
            if !surveyed.as_mut().map_or(Ok(false), |surveyed| surveyed.reconsider(document))? {
                return Ok((setup, result?));
            }
        }
    }

    fn load_chapter<T>(
        &self,
        master: &Manuscript,
        link: &Link,
        masters: &Masters,
        work: Work<T>,
    ) -> Vec<Loaded<T>> {
        let local = link.local_path().map(|path| master.directory().join(path));
        let fault = self.fault_of(local.as_deref(), masters);
        let input = Input {
            path: local.unwrap_or_else(|| link.target().into()),
            reached: Reached::ByMaster,
            section: link.section().map(str::to_owned),
        };
        let Some((what, hint)) = fault else { return self.load(input, masters, work) };
        let message = format!("this chapter of {} {what}", master.name());
        vec![Loaded::failed(input, Error::new(ErrorKind::NotFound, message, hint))]
    }

    /// Why a link cannot be followed, and the remedy.
    fn fault_of(
        &self,
        chapter: Option<&Path>,
        masters: &Masters,
    ) -> Option<(&'static str, &'static str)> {
        let Some(chapter) = chapter else {
            return Some((
                "is not a local file",
                "save it beside the master document, and link to that",
            ));
        };
        let Some(identity) = self.files.identity(chapter) else {
            return Some(("is missing", "put it there, or correct the link in Writer's Navigator"));
        };
        (masters.identities.contains(&identity) || masters.identities.len() > MOST_MASTERS)
            .then_some((
                "links back to it, or is past the limit of 3 nested master documents",
                "remove the link",
            ))
    }
}

impl Masters {
    /// What holds within `document`, which these masters link to.
    fn with(&self, manuscript: &Manuscript, document: &Document) -> Self {
        let own = DocumentSettings::from_properties(document.properties());
        let config_directory = if own.config_name().is_some() {
            manuscript.directory()
        } else {
            &self.config_directory
        };
        Self {
            identities: self.identities.iter().chain(&manuscript.identity).cloned().collect(),
            config_directory: config_directory.to_owned(),
            properties: own.or(&self.properties),
            chapters: Rc::clone(&self.chapters),
        }
    }
}

/// A directory often holds both a master document and its chapters. Each counts once, in the master's order.
fn drop_repeats<T>(loaded: &mut Vec<Loaded<T>>, even_named: bool) {
    let manuscripts = loaded.iter().map(|loaded| &loaded.manuscript);
    let chapters: HashSet<_> = manuscripts
        .filter(|manuscript| manuscript.input.reached == Reached::ByMaster)
        .filter_map(|manuscript| manuscript.identity.clone())
        .collect();
    let mut seen = HashSet::default();
    loaded.retain(|Loaded { manuscript, .. }| {
        match (&manuscript.identity, manuscript.input.reached) {
            (None, _) => true,
            (Some(path), reached) if reached != Reached::ByMaster && chapters.contains(path) => {
                false
            }
            (Some(path), reached) => {
                seen.insert((path.clone(), manuscript.input.section.clone()))
                    || (reached == Reached::Named && !even_named)
            }
        }
    });
}
