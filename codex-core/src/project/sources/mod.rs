//! The files of a project, and which of them are passed over.

mod copies;
mod encoding;
mod notebook;

use std::collections::BTreeSet;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashSet};

use super::matching::Text;
use crate::book::{Book, Files, Memory};
use crate::code::Profile;
use crate::sync::Record;
use crate::{Error, ErrorKind, Result, limits::in_words, parallel};

pub(super) use copies::may_be_copy;
pub(super) use encoding::{encoding_of, foreign_words};

/// A file of more bytes than this is passed over, so [`Sources::read`] need give only one more.
pub const FILE_BYTES: usize = 4 << 20;
/// This many bytes show whether a file is text.
pub(crate) const START_BYTES: usize = 8_000;
const PROJECT_FILES: usize = 200_000;
const PROJECT_BYTES: usize = 1 << 30;

/// The files of a project. Names lead from its folder, and have `/` between their parts.
pub trait Sources: Sync {
    /// The name of each file. Leave out what `.gitignore` names, and links that lead out of the
    /// folder. Hidden and binary files, and those that codex wrote, are passed over anyway.
    fn names(&self) -> impl Iterator<Item = Result<String>>;

    /// The bytes of one of those files. It is also asked for the sync record of each folder.
    ///
    /// # Errors
    /// If the file is missing or cannot be read.
    fn read(&self, name: &str) -> io::Result<Vec<u8>>;

    /// What the project's folder is called in findings.
    fn name(&self) -> &str {
        ""
    }

    /// The folder that the book's code is extracted into, if that is in the project.
    fn output_folder(&self) -> Option<&str> {
        None
    }
}

impl Sources for Memory {
    fn names(&self) -> impl Iterator<Item = Result<String>> {
        self.paths().map(|path| Ok(path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")))
    }

    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        Files::read(self, name.as_ref())
    }
}

/// A text, and the files that have it.
#[derive(Debug, Clone)]
pub(super) struct Content {
    pub text: String,
    pub profile: &'static Profile,
    /// Without the copies, so that it can be empty.
    pub names: Vec<String>,
    /// The words that are what they are only by a guess at the encoding.
    pub guessed_words: HashSet<String>,
    tokens: OnceLock<Arc<Text>>,
}

impl Content {
    pub fn tokens(&self) -> Arc<Text> {
        Arc::clone(self.tokens.get_or_init(|| Text::literal(&self.text, self.profile).into()))
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Project {
    pub contents: Vec<Content>,
    /// Each file's content. Only a pin or a stored link reaches a copy.
    pub files: HashMap<String, usize>,
    /// The original of each copy that has one.
    pub originals: HashMap<String, String>,
    /// Why a text file is left out, for each that is.
    pub unread: Vec<Error>,
    /// The files and folders that are there, but have given no text.
    passed_over: HashSet<String>,
}

pub(super) fn folder_of(name: &str) -> &str {
    &name[..name.rfind('/').map_or(0, |slash| slash + 1)]
}

pub(super) fn base_name(name: &str) -> &str {
    &name[folder_of(name).len()..]
}

impl Project {
    pub fn read(sources: &impl Sources, book: &Book) -> Result<Self> {
        let too_large = |what: String| {
            let hint =
                "name the folder that holds the book's code, or list the others in .gitignore";
            Error::new(
                ErrorKind::Limit,
                format_args!("the project is past the limit of {what}"),
                hint,
            )
        };
        let is_shown = |name: &String| !name.split('/').any(|part| part.starts_with('.'));
        let names = sources.names().filter(|name| name.as_ref().map_or(true, is_shown));
        let mut names = names.take(PROJECT_FILES + 1).collect::<Result<Vec<_>>>()?;
        if names.len() > PROJECT_FILES {
            return Err(too_large("200,000 files".into()));
        }
        names.sort_unstable();
        let own = own_files(sources, &names, book);
        names.retain(|name| !own.contains(name));
        let total = AtomicUsize::new(0);
        let words = book.blocks().flat_map(|block| foreign_words(block.block().code())).collect();
        let texts = parallel::map(&names, book.threads(), |name| {
            let text = if total.load(Ordering::Relaxed) > PROJECT_BYTES {
                None
            } else {
                content_of(sources, name, &words)?
            };
            total.fetch_add(
                text.as_ref().map_or(0, |content| content.text.len()),
                Ordering::Relaxed,
            );
            Ok(text)
        });
        if total.into_inner() > PROJECT_BYTES {
            return Err(too_large(format!("{} of text", in_words(PROJECT_BYTES as u64))));
        }
        let project = Self::new(&names, texts);
        if project.files.is_empty() {
            let hint = "name the folder that holds the book's code; hidden, binary and ignored files are passed over, and those that codex wrote";
            let empty =
                Error::new(ErrorKind::NotFound, "the project has no file to compare with", hint);
            return Err(project.unread.into_iter().next().unwrap_or(empty));
        }
        Ok(project)
    }

    fn new(names: &[String], contents: Vec<Result<Option<Content>>>) -> Self {
        let (mut project, mut read) = (Self::default(), Vec::new());
        for (name, content) in names.iter().zip(contents) {
            match content {
                Ok(Some(content)) => read.push((name.as_str(), content)),
                other => {
                    project.unread.extend(other.err());
                    project.passed_over.insert(name.clone());
                }
            }
        }
        let texts =
            Vec::from_iter(read.iter().map(|(name, content)| (*name, content.text.as_str())));
        let (copies, mut by_text) = (copies::find(&texts), HashMap::default());
        let index_of = |(_, text)| {
            let next = by_text.len();
            *by_text.entry(text).or_insert(next)
        };
        let indexes: Vec<_> = texts.into_iter().map(index_of).collect();
        for ((name, content), index) in read.into_iter().zip(indexes) {
            if index == project.contents.len() {
                project.contents.push(content);
            }
            project.files.insert(name.to_owned(), index);
            match copies.get(name) {
                Some(original) => project
                    .originals
                    .extend(original.map(|original| (name.to_owned(), original.to_owned()))),
                None => project.contents[index].names.push(name.to_owned()),
            }
        }
        project
    }

    pub fn content_of(&self, name: &str) -> Option<&Content> {
        Some(&self.contents[*self.files.get(name)?])
    }

    /// Whether a file may well be there, although it is unreadable, too large or no text.
    pub fn has_passed_over(&self, name: &str) -> bool {
        let folders = name.match_indices('/').map(|(slash, _)| &name[..slash]);
        folders.chain([name]).any(|name| self.passed_over.contains(name))
    }
}

/// Whether a file with this start is neither binary, nor a manuscript, nor a report or a patch of codex's.
pub(crate) fn is_text(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(START_BYTES)];
    let has = |part: &str| memchr::memmem::find(start, part.as_bytes()).is_some();
    let is_utf16 = start.starts_with(b"\xFF\xFE") || start.starts_with(b"\xFE\xFF");
    let is_binary = (has("\0") && !is_utf16) || start.starts_with(b"%PDF");
    !is_binary
        && !has("<office:document ")
        && !crate::stored::is_report(start)
        && !start.starts_with(crate::stored::PATCH_MARK.as_bytes())
}

/// `None` for a file that is no text.
fn content_of(
    sources: &impl Sources,
    name: &str,
    words: &HashSet<&str>,
) -> Result<Option<Content>> {
    let bytes = sources.read(name).map_err(|error| Error::io("read", name.as_ref(), &error))?;
    if !is_text(&bytes) {
        return Ok(None);
    }
    if bytes.len() > FILE_BYTES {
        let message = format!("{name} is past the limit of {}", in_words(FILE_BYTES as u64));
        return Err(Error::new(
            ErrorKind::Limit,
            message,
            "list it in .gitignore, if the book has nothing from it",
        ));
    }
    let (text, guessed_words) = encoding::read(&bytes, words);
    let cells = name.to_ascii_lowercase().ends_with(".ipynb").then(|| notebook::code_of(&text));
    let profile = Profile::of_file(name, &text);
    let (text, profile) = cells.flatten().unwrap_or((text, profile));
    Ok(Some(Content { text, profile, names: Vec::new(), guessed_words, tokens: OnceLock::new() }))
}

/// What codex has extracted would only prove that the book is like itself.
fn own_files(sources: &impl Sources, names: &[String], book: &Book) -> HashSet<String> {
    let folders =
        names.iter().flat_map(|name| name.match_indices('/').map(|(slash, _)| &name[..=slash]));
    let folders = Vec::from_iter(folders.chain([""]).collect::<BTreeSet<_>>());
    let recorded = parallel::map(&folders, book.threads(), |folder| {
        let record =
            Record::from_json(sources.read(&format!("{folder}{}", Record::FILE_NAME)).ok()?)
                .ok()?;
        Some(record.file_names().map(|name| format!("{folder}{name}")).collect::<Vec<_>>())
    });
    // A plain extraction leaves no record. No author would call a file `snip07`, but `list0304` can be theirs.
    let stem = |name| base_name(name).split('.').next().unwrap_or_default();
    let generated = book.blocks().filter(|block| !block.block().has_own_name());
    let is_snippet: HashMap<_, _> = generated
        .map(|block| (stem(block.block().file_name()), block.block().as_listing().is_none()))
        .collect();
    let snippets = names.iter().filter(|name| is_snippet.get(stem(name)) == Some(&true));
    let output = sources.output_folder().map(|folder| folder.trim_end_matches('/'));
    let outputs: HashSet<_> =
        snippets.map(|name| folder_of(name).trim_end_matches('/')).chain(output).collect();
    let extracted = names.iter().filter(|name| {
        is_snippet.contains_key(stem(name))
            && outputs.contains(folder_of(name).trim_end_matches('/'))
    });
    // A layout gives files the names that a project has too, so only their folder tells them apart.
    let laid_out = output.filter(|folder| !folder.is_empty()).into_iter().flat_map(|folder| {
        let blocks = book.blocks().filter(|block| {
            block.manuscript().extractor().is_some_and(|own| own.config().layout().is_some())
        });
        blocks.map(move |block| format!("{folder}/{}", block.block().file_name()))
    });
    recorded.into_iter().flatten().flatten().chain(extracted.cloned()).chain(laid_out).collect()
}
