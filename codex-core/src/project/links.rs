//! The links between blocks and sources that an author has accepted.

use std::collections::VecDeque;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::fit::Fit;
use super::matching::Text;
use crate::book::BookBlock;
use crate::{Result, code::words, digest::digest, stored};

const STORED: stored::Kind = stored::Kind {
    version: 1,
    name: "the list of links",
    remedy: "restore it, or delete it and use --accept again",
};

/// How many lines on each side of a source are kept, to know its place by.
const CONTEXT_LINES: usize = 3;

/// Which lines of the project each block is from, with the text of both when that was accepted.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Links {
    pub(super) links: Vec<Link>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Link {
    /// The document's name without its folder.
    pub document: String,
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
    pub fn new(block: BookBlock, fit: &Fit, left_out: &[Range<usize>]) -> Self {
        let (text, reach) = (&fit.source, &fit.alignment.source);
        let first = (0..=reach.start).rfind(|&at| text.starts_line(at)).unwrap_or(0);
        let end = (reach.end..).find(|&at| text.starts_line(at)).unwrap_or(reach.end);
        let (mut source, mut start) = (String::new(), first);
        for tokens in left_out {
            let mut line_starts = (tokens.start..=tokens.end).filter(|&at| text.starts_line(at));
            let Some(cut) = line_starts.next().filter(|&cut| {
                cut >= start && (fit.setting.is_whole || (cut > first && cut < end))
            }) else {
                continue;
            };
            source.extend(lines_of(text, start..cut).chain(["…\n".to_owned()]));
            start = line_starts.next_back().unwrap_or(cut);
        }
        source.extend(lines_of(text, start..end));
        let before: Vec<_> = lines_of(text, 0..first).rev().take(CONTEXT_LINES).collect();
        Self {
            document: block.manuscript().short_name(),
            code: block.block().code().to_owned(),
            pin: block.block().pin().map(str::to_owned),
            file: fit.file.clone(),
            source,
            before: before.into_iter().rev().collect(),
            after: lines_of(text, end..text.tokens.len()).take(CONTEXT_LINES).collect(),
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

/// The lines that start among these tokens.
fn lines_of(text: &Text, tokens: Range<usize>) -> impl DoubleEndedIterator<Item = String> {
    tokens
        .filter(|&at| text.starts_line(at))
        .map(|at| format!("{}\n", text.line(text.tokens[at].line).trim_end()))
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
        STORED.read(bytes.as_ref()).map(|Stored { links }| Self { links })
    }

    /// The same links always give the same text, which is fit to commit.
    pub fn to_json(&self) -> String {
        STORED.write(&Stored { links: &self.links })
    }

    /// The index of each block's link. A block is known by its code, and not by its number.
    pub(super) fn assign(&self, blocks: &[BookBlock]) -> Vec<Option<usize>> {
        let documents: Vec<_> =
            blocks.iter().map(|block| block.manuscript().short_name()).collect();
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
                let own = links
                    .iter()
                    .position(|&link| may_have_moved || self.links[link].document == documents[at]);
                assigned[at] = own.and_then(|own| links.remove(own));
            }
        }
        let mut names: HashSet<_> = documents.iter().map(|name| (name, name)).collect();
        names.extend(
            assigned
                .iter()
                .zip(&documents)
                .filter_map(|(link, name)| Some((&self.links[(*link)?].document, name))),
        );
        let free: Vec<_> = by_code
            .into_values()
            .flatten()
            .map(|link| (link, bag(&self.links[link].code)))
            .collect();
        let mut likely = Vec::new();
        for at in (0..blocks.len()).filter(|&at| assigned[at].is_none() && !free.is_empty()) {
            let own = bag(blocks[at].block().code());
            let near = free
                .iter()
                .filter(|(link, _)| names.contains(&(&self.links[*link].document, &documents[at])));
            likely.extend(
                near.map(|(link, words)| (unlikeness(&own, words), at, *link))
                    .filter(|(percent, ..)| *percent <= 40),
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

fn bag(code: &str) -> HashSet<&str> {
    words(code).collect()
}

/// In percent.
fn unlikeness(one: &HashSet<&str>, other: &HashSet<&str>) -> usize {
    100 - 200 * one.intersection(other).count() / (one.len() + other.len()).max(1)
}
