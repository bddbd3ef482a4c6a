//! The documents and options that a sync record remembers, so that a command can be repeated.

use std::path::{Path, PathBuf};

use foldhash::HashSet;
use serde_json::{Map, Value};

use super::files::{relative, without_dots};
use super::{Book, Files, Manuscript, Options, Revision};
use crate::finding::{Finding, Rule};
use crate::sync::{Record, Run};
use crate::{Config, Error, ErrorKind, Result};

/// What a book was opened with.
#[derive(Debug, Clone)]
pub(super) struct Request {
    pub paths: Vec<PathBuf>,
    pub options: Options,
    /// The configuration, if the options name it by its path.
    pub config_file: Option<PathBuf>,
}

type Stored = Map<String, Value>;

/// The options that decide blocks and names, under their long names.
fn store(options: &Options) -> Stored {
    let Ok(Value::Object(mut stored)) = serde_json::to_value(&options.overrides) else {
        return Stored::new();
    };
    let switches = [
        ("captions-below", options.captions_below),
        ("verbatim", options.verbatim),
        ("straighten", options.straighten),
        ("test", options.guesses && options.sync),
    ];
    stored.extend(switches.map(|(name, is_on)| (name.to_owned(), is_on.into())));
    for (name, choice) in [("doxygen", options.doxygen), ("snippets", options.snippets)] {
        stored.extend(
            choice.map(|is_on| {
                (if is_on { name.to_owned() } else { format!("no{name}") }, true.into())
            }),
        );
    }
    stored.insert(
        "chapter-number".to_owned(),
        options.chapter.as_ref().map(ToString::to_string).into(),
    );
    stored.insert(
        "configfile".to_owned(),
        options.config_name.as_ref().map(|name| name.to_string_lossy()).into(),
    );
    stored.retain(|_, value| {
        !value.is_null() && *value != false && value.as_array().is_none_or(|list| !list.is_empty())
    });
    stored
}

/// `given`, with the `stored` options that it does not set itself.
fn restore(stored: &Stored, given: &Options, resolve: impl Fn(&str) -> PathBuf) -> Result<Options> {
    let (mut all, mut own) = (stored.clone(), store(given));
    own.remove("test");
    for (name, other) in [
        ("configfile", "config-path"),
        ("doxygen", "nodoxygen"),
        ("nodoxygen", "doxygen"),
        ("snippets", "nosnippets"),
        ("nosnippets", "snippets"),
    ] {
        all.retain(|stored, _| stored != other || !own.contains_key(name));
    }
    all.extend(own);
    let mut text = |name| all.remove(name).and_then(|value| value.as_str().map(str::to_owned));
    let mut options = Options { is_recorded: true, ..given.clone() };
    options.config_name =
        text("config-path").map(|path| resolve(&path)).or(text("configfile").map(PathBuf::from));
    options.chapter = text("chapter-number").map(|chapter| chapter.parse()).transpose()?;
    let mut switch = |name: &str| all.remove(name).is_some_and(|value| value == true);
    (options.captions_below, options.verbatim, options.straighten) =
        (switch("captions-below"), switch("verbatim"), switch("straighten"));
    // A sync must find the blocks under the names that it recorded.
    options.guesses = switch("test") || (given.guesses && !given.sync);
    let mut choice =
        |name: &str| switch(name).then_some(true).or(switch(&format!("no{name}")).then_some(false));
    (options.doxygen, options.snippets) = (choice("doxygen"), choice("snippets"));
    options.overrides = serde_json::from_value::<Config>(all.into()).map_err(|error| {
        Error::new(
            ErrorKind::Record,
            format_args!("the sync record has options that cannot be used ({error})"),
            "name the documents and options yourself",
        )
    })?;
    Ok(options)
}

/// A run that does not sync stores nothing of its guesses, which may be those that were recorded.
fn is_like(recorded: &Stored, now: &Stored, options: &Options) -> bool {
    let without_guesses = recorded.iter().filter(|(name, _)| *name != "test");
    recorded == now || (options.guesses && without_guesses.eq(now))
}

/// Stored options as they would be typed.
fn describe(stored: &Stored, resolve: impl Fn(&str) -> PathBuf) -> String {
    let mut words = Vec::new();
    for (name, value) in stored {
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            let mut text = value.as_str().or(value["name"].as_str()).map(str::to_owned);
            words.push(match name.as_str() {
                "code" | "caption" => format!("--{name}-style"),
                "config-path" => {
                    text = text.map(|path| resolve(&path).display().to_string());
                    "--configfile".to_owned()
                }
                _ => format!("--{name}"),
            });
            let is_plain = |text: &str| {
                !text.is_empty()
                    && text
                        .chars()
                        .all(|character| character.is_alphanumeric() || "._-/".contains(character))
            };
            words.extend(text.map(|text| if is_plain(&text) { text } else { format!("'{text}'") }));
        }
    }
    if words.is_empty() { "no options".to_owned() } else { words.join(" ") }
}

/// The shortest way to write a recorded path that still leads where it should.
fn resolver<'f>(folder: &'f Path, files: &'f impl Files) -> impl Fn(&str) -> PathBuf + 'f {
    move |recorded| {
        let exact = folder.join(recorded);
        let short = Some(without_dots(&exact))
            .filter(|short| !short.as_os_str().is_empty())
            .unwrap_or_else(|| ".".into());
        if files.locate(&short) == files.locate(&exact) { short } else { exact }
    }
}

pub(super) fn exists(path: &Path, files: &impl Files) -> bool {
    files.identity(path).is_some() || matches!(files.list(path), Ok(Some(_)))
}

/// Whether a recorded run names `document`, or its directory.
fn covers(run: &Run, document: &str) -> bool {
    let directory = document.rsplit_once('/').map_or("", |(directory, _)| directory);
    run.documents.iter().any(|named| named == document || named == directory)
}

fn overlap(one: &Run, other: &Run) -> bool {
    one.documents.iter().any(|document| covers(other, document))
        || other.documents.iter().any(|document| covers(one, document))
}

impl Request {
    /// As the record of the folder at `location` would have it.
    fn run(&self, location: &Path, files: &impl Files) -> Run {
        let key = |path: &PathBuf| relative(&files.locate(path), location);
        let mut options = store(&self.options);
        if let Some(path) = &self.config_file {
            options.remove("configfile");
            options.insert("config-path".to_owned(), key(path).into());
        }
        Run {
            documents: self.paths.iter().filter(|path| exists(path, files)).map(key).collect(),
            options,
        }
    }
}

impl Book {
    /// Opens the documents that the `record` of the output directory `folder` remembers, with the
    /// options that it remembers. What `options` sets beats those.
    ///
    /// # Errors
    /// As [`open`](Self::open), and if the record remembers none.
    pub fn repeat(
        record: &Record,
        folder: impl AsRef<Path>,
        files: &impl Files,
        options: &Options,
    ) -> Result<Self> {
        if record.runs.is_empty() {
            let hint = "name the documents; the next --sync that changes anything will record them";
            return Err(Error::new(
                ErrorKind::NotFound,
                "no document is named, and the output directory remembers none",
                hint,
            ));
        }
        let resolve = resolver(folder.as_ref(), files);
        let open = |run: &Run| {
            let paths = run.documents.iter().map(|document| resolve(document));
            Self::open(paths, files, &restore(&run.options, options, &resolve)?)
        };
        Self::joined(record.runs.iter().map(open), options)
    }

    /// Opens documents as [`open`](Self::open) does. But if `options` say nothing of blocks or names, it
    /// takes those that the `record` of the output directory `folder` has for each document, so that no
    /// file gets a twin.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_as_recorded(
        paths: impl IntoIterator<Item: AsRef<Path>>,
        record: &Record,
        folder: impl AsRef<Path>,
        files: &impl Files,
        options: &Options,
    ) -> Result<Self> {
        let (location, resolve) = (files.locate(folder.as_ref()), resolver(folder.as_ref(), files));
        let is_open = store(options).keys().all(|name| name == "test");
        let recorded = |path: &Path| {
            let own = Run {
                documents: vec![relative(&files.locate(path), &location)],
                options: Stored::new(),
            };
            record.runs.iter().rfind(|run| is_open && overlap(run, &own)).map(|run| &run.options)
        };
        let paths: Vec<_> = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        // A new chapter is taken as the recorded ones beside it are.
        let usual = paths.iter().find_map(|path| recorded(path));
        let Some(usual) = usual else { return Self::open(paths, files, options) };
        let stored = |path: &PathBuf| recorded(path).unwrap_or(usual);
        let open = |paths: &[PathBuf]| {
            let restored = restore(stored(&paths[0]), options, &resolve)?;
            Self::open(
                paths,
                files,
                &Options { is_recorded: !stored(&paths[0]).is_empty(), ..restored },
            )
        };
        let parts = paths.chunk_by(|one, next| stored(one) == stored(next)).map(open);
        let is_telling = usual.keys().any(|name| name != "test");
        let taken_options = is_telling.then(|| describe(usual, &resolve));
        Ok(Self { taken_options, ..Self::joined(parts, options)? })
    }

    fn joined(parts: impl Iterator<Item = Result<Self>>, options: &Options) -> Result<Self> {
        let mut book = Self {
            manuscripts: Vec::new(),
            requests: Vec::new(),
            taken_options: None,
            threads: options.threads,
        };
        for part in parts {
            let part = part?;
            // The later run of a document is the one that its files are from.
            let repeated: HashSet<_> =
                part.manuscripts.iter().filter_map(Manuscript::identity).collect();
            book.manuscripts.retain(|earlier| {
                earlier.identity().is_none_or(|identity| !repeated.contains(identity))
            });
            book.manuscripts.extend(part.manuscripts);
            book.requests.extend(part.requests);
        }
        book.fail_rival_names();
        Ok(book.with_remarks_pooled())
    }

    /// The book of a sync record, opened again so that its files can follow `revisions` that have been
    /// saved. `None` if the record has none of their documents, or remembers no run.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn following(
        revisions: &[Revision],
        record: &Record,
        folder: impl AsRef<Path>,
        files: &impl Files,
        options: &Options,
    ) -> Result<Option<Self>> {
        let (location, documents) = (files.locate(folder.as_ref()), record.documents());
        let is_recorded =
            |revision: &Revision| documents.contains(&*revision.manuscript().path_from(&location));
        (!record.runs.is_empty() && revisions.iter().any(is_recorded))
            .then(|| Self::repeat(record, folder, files, &options.clone().with_sync(true)))
            .transpose()
    }

    /// Each run names its blocks by itself, so two can claim one name.
    fn fail_rival_names(&mut self) {
        let mut taken = HashSet::default();
        for manuscript in &mut self.manuscripts {
            let mut names =
                manuscript.blocks().iter().map(|block| block.file_name().to_lowercase());
            if let Some(name) = names.find(|name| !taken.insert(name.clone())) {
                let error = Error::invalid(
                    format_args!("another document has the name {name} too"),
                    "name all the documents in one command",
                );
                (manuscript.error, manuscript.extraction) = (Some(error), None);
            }
        }
    }

    /// The options that the files in `folder` were made with, as they would be typed, if its
    /// `record` has others for these documents than the book was opened with.
    pub fn other_options(
        &self,
        record: &Record,
        folder: impl AsRef<Path>,
        files: &impl Files,
    ) -> Option<String> {
        let location = files.locate(folder.as_ref());
        let differing =
            self.requests.iter().filter(|_| !record.runs.is_empty()).find_map(|request| {
                let now = request.run(&location, files);
                let earlier: Vec<_> = record.runs.iter().filter(|run| overlap(run, &now)).collect();
                earlier.last().copied().filter(|_| {
                    earlier.iter().all(|run| !is_like(&run.options, &now.options, &request.options))
                })
            })?;
        Some(describe(&differing.options, resolver(folder.as_ref(), files)))
    }

    /// The same as a finding, or else the options that [were taken](Self::open_as_recorded) from the record.
    pub fn options_finding(
        &self,
        record: &Record,
        folder: impl AsRef<Path>,
        files: &impl Files,
    ) -> Option<Finding> {
        let (options, help) = match self.other_options(record, &folder, files) {
            Some(other) => (other, "to repeat that, name no document and no such option"),
            None => (self.taken_options.clone()?, "this run takes those options too"),
        };
        let message = format!("its files were made with {options}");
        let folder = folder.as_ref().to_string_lossy();
        self.finding(
            Rule::OTHER_OPTIONS,
            if folder.is_empty() { "." } else { &folder },
            &message,
            help,
        )
    }

    /// Adds what the book was opened with to the record of the folder at `location`.
    pub(super) fn remember(&self, record: &mut Record, location: &Path, files: &impl Files) {
        let read: HashSet<_> = self
            .manuscripts
            .iter()
            .filter_map(|manuscript| Some(relative(manuscript.identity()?, location)))
            .collect();
        let runs: Vec<_> = self
            .requests
            .iter()
            .map(|request| request.run(location, files))
            .filter(|run| !run.documents.is_empty())
            .collect();
        let is_replaced = |document: &String| {
            read.contains(document)
                || runs.iter().any(|run| covers(run, document))
                || !exists(&location.join(document), files)
        };
        let is_in_effect = |run: &Run, earlier: &[Run]| {
            let last_of =
                |document: &String| earlier.iter().rfind(|earlier| covers(earlier, document));
            run.documents
                .iter()
                .all(|document| last_of(document).is_some_and(|last| last.options == run.options))
        };
        // A run that is replaced by its equal keeps its place.
        record
            .runs
            .retain(|earlier| runs.contains(earlier) || !earlier.documents.iter().all(is_replaced));
        for run in runs {
            if !is_in_effect(&run, &record.runs) {
                record.runs.retain(|earlier| *earlier != run);
                record.runs.push(run);
            }
        }
    }
}
