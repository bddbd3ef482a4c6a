//! The links between blocks and sources that an author has accepted.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::Path;

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::fit::Fit;
use super::matching::Text;
use crate::book::{BookBlock, Files, Places};
use crate::{Result, code::TokenBag, digest::digest, stored};

const STORED: stored::Kind = stored::Kind {
    version: 2,
    name: "the list of links",
    remedy: "restore it, or delete it and use --accept again",
};

/// How many lines on each side of a source are kept, to know its place by.
const CONTEXT_LINES: usize = 3;
/// How many tokens stand for them within a minified line.
const CONTEXT_TOKENS: usize = 24;

/// Which lines of the project each block is from, with the text of both when that was accepted.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Links {
    pub(super) links: Vec<Link>,
    pub(super) places: Places,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Link {
    /// The document's name without its folder.
    pub document: String,
    /// Its path from the output directory, which version 1 did not store.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    pub code: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pin: Option<String>,
    pub file: String,
    /// Its lines there, with `…` for each stretch that the block leaves out.
    pub source: String,
    pub before: String,
    pub after: String,
    /// A short digest of the name of each file that had similar code elsewhere. If the source is
    /// lost, that code must not be taken for it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub lookalikes: String,
}

#[derive(Serialize, Deserialize)]
struct Stored<L> {
    links: L,
}

fn short_digest(file: &str) -> String {
    digest([file])[..4].to_owned()
}

impl Link {
    /// `left_out` are the tokens of the fit's source that are none of the block's business.
    pub fn new(block: BookBlock, places: &Places, fit: &Fit, left_out: &[Range<usize>]) -> Self {
        let (text, reach) = (&fit.source, &fit.alignment.source);
        let first = (0..=reach.start).rfind(|&at| text.is_edge(at)).unwrap_or(0);
        let end = (reach.end..).find(|&at| text.is_edge(at)).unwrap_or(reach.end);
        let (mut source, mut start) = (String::new(), first);
        for tokens in left_out {
            let mut line_starts = (tokens.start..=tokens.end).filter(|&at| text.is_edge(at));
            let Some(cut) = line_starts.next().filter(|&cut| {
                cut >= start && (fit.setting.is_whole || (cut > first && cut < end))
            }) else {
                continue;
            };
            source += &(lines_of(text, start..cut) + "…\n");
            start = line_starts.next_back().unwrap_or(cut);
        }
        source += &lines_of(text, start..end);
        let context = |tokens: &mut dyn Iterator<Item = usize>| {
            let edges = tokens.filter(|&at| text.is_edge(at));
            let mut room = CONTEXT_LINES * CONTEXT_TOKENS;
            let within = edges.take_while(|&at| {
                let has_room = room > 0;
                room = room.saturating_sub(if text.is_minified(at) {
                    CONTEXT_LINES
                } else {
                    CONTEXT_TOKENS
                });
                has_room
            });
            within.last()
        };
        let before = context(&mut (0..first).rev()).unwrap_or(first)..first;
        let after = end..context(&mut (end + 1..=text.tokens.len())).unwrap_or(end);
        Self {
            document: block.manuscript().short_name(),
            path: Some(places.path_of(block.manuscript())),
            code: block.block().code().to_owned(),
            pin: block.block().pin().map(str::to_owned),
            file: fit.file.clone(),
            source,
            before: lines_of(text, before),
            after: lines_of(text, after),
            lookalikes: String::new(),
        }
    }

    pub fn with_lookalikes<'f>(self, files: impl Iterator<Item = &'f str>) -> Self {
        let mut digests: Vec<_> = files.map(short_digest).collect();
        digests.sort_unstable();
        digests.dedup();
        Self { lookalikes: digests.join(" "), ..self }
    }

    pub fn had_lookalike_in(&self, file: &str) -> bool {
        self.lookalikes.contains(&short_digest(file))
    }
}

/// The lines that these tokens are on. Of a minified one, only the tokens.
fn lines_of(text: &Text, tokens: Range<usize>) -> String {
    let tokens = Vec::from_iter(tokens);
    let lines = tokens.chunk_by(|_, &next| !text.starts_line(next)).map(|line| {
        match text.is_minified(line[0]) {
            true => &text.text[text.bytes(&(line[0]..line[line.len() - 1] + 1))],
            false => text.line(text.tokens[line[0]].line).trim_end(),
        }
    });
    lines.flat_map(|line| [line, "\n"]).collect()
}

impl Links {
    /// Its name in the output directory.
    pub const FILE_NAME: &str = ".codex-links.json";

    /// No link is stored.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    /// [`ErrorKind::Record`](crate::ErrorKind::Record) if it is damaged, or from a later version of codex.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        STORED
            .read(bytes.as_ref())
            .map(|Stored { links }| Self { links, places: Places::default() })
    }

    /// Says which folder the file is kept in. It tells documents apart by their path from there.
    #[must_use]
    pub fn in_folder(self, folder: impl AsRef<Path>, files: &impl Files) -> Self {
        let paths = self.links.iter().filter_map(|link| link.path.as_ref());
        Self { places: Places::new(folder.as_ref(), files, paths), ..self }
    }

    /// Whether a link's document is there, and is none of those at `paths`.
    pub(super) fn is_of_other_document(&self, link: &Link, paths: &HashSet<String>) -> bool {
        link.path
            .as_ref()
            .is_some_and(|path| !paths.contains(path) && !self.places.is_missing(path))
    }

    /// The same links always give the same text, which is fit to commit.
    pub fn to_json(&self) -> String {
        STORED.write(&Stored { links: &self.links })
    }

    /// The index of each block's link. A block is known by its code, and not by its number. `read`
    /// are the paths of the book's documents.
    pub(super) fn assign(
        &self,
        blocks: &[BookBlock],
        read: &HashSet<String>,
    ) -> Vec<Option<usize>> {
        let documents = blocks.iter().map(|block| block.manuscript());
        let documents: Vec<_> = documents
            .map(|document| (self.places.path_of(document), document.short_name()))
            .collect();
        let is_own = |link: usize, at: usize| match &self.links[link] {
            Link { path: Some(path), .. } if !self.places.is_missing(path) => {
                *path == documents[at].0
            }
            link => link.document == documents[at].1,
        };
        let mut by_code = HashMap::<_, VecDeque<_>>::default();
        for (index, link) in self.links.iter().enumerate() {
            by_code.entry(&*link.code).or_default().push_back(index);
        }
        let mut assigned = vec![None; blocks.len()];
        // A block can have moved to another document, and a document can have a new name.
        for may_have_moved in [false, true] {
            for (at, block) in blocks.iter().enumerate() {
                let Some(links) =
                    by_code.get_mut(block.block().code()).filter(|_| assigned[at].is_none())
                else {
                    continue;
                };
                let own = links.iter().position(|&link| may_have_moved || is_own(link, at));
                assigned[at] = own.and_then(|own| links.remove(own));
            }
        }
        let home =
            |link: usize| self.links[link].path.as_ref().unwrap_or(&self.links[link].document);
        let moves = assigned.iter().zip(&documents);
        let moves: HashSet<_> =
            moves.filter_map(|(link, document)| Some((home((*link)?), &document.0))).collect();
        let free = by_code.into_values().flatten();
        let free = free.filter(|&link| !self.is_of_other_document(&self.links[link], read));
        let free: Vec<_> = free.map(|link| (link, TokenBag::of(&self.links[link].code))).collect();
        let mut likely = Vec::new();
        for at in (0..blocks.len()).filter(|&at| assigned[at].is_none() && !free.is_empty()) {
            let own = TokenBag::of(blocks[at].block().code());
            let near = free.iter().filter(|(link, _)| {
                is_own(*link, at) || moves.contains(&(home(*link), &documents[at].0))
            });
            likely.extend(
                near.map(|(link, words)| (100 - own.likeness(words), at, *link))
                    .filter(|(percent, ..)| *percent <= 35),
            );
        }
        likely.sort_unstable();
        let mut taken = HashSet::default();
        for (_, at, link) in likely {
            if assigned[at].is_none() && taken.insert(link) {
                assigned[at] = Some(link);
            }
        }
        assigned
    }
}
