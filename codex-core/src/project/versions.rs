//! What the paths of files say about which version of them a block is from.

use foldhash::HashMap;

use super::sources::{Project, base_name, folder_of};
use crate::{Block, code::Includes};

fn numbers_in(part: &str) -> Vec<&str> {
    let runs = part.split(|sign: char| !sign.is_ascii_digit()).filter(|run| !run.is_empty());
    runs.collect()
}

fn unpadded(digits: &str) -> &str {
    Some(digits.trim_start_matches('0')).filter(|rest| !rest.is_empty()).unwrap_or("0")
}

/// The listing numbers that a path may carry, as in `listing-03-02`, `list0302` or `ch3/02`.
fn listings_in(path: &str) -> Vec<String> {
    const WORDS: [&str; 8] =
        ["list", "ex", "fig", "sample", "program", "code", "beispiel", "snippet"];
    let (mut listings, mut chapter) = (Vec::new(), None);
    for part in path.to_lowercase().split('/') {
        let has_word = WORDS.iter().any(|word| part.starts_with(word));
        let is_bare = part.starts_with(|first: char| first.is_ascii_digit());
        let is_chapter = chapter_in(part).is_some() && !is_bare;
        match numbers_in(part)[..] {
            [one] if is_chapter => chapter = Some(unpadded(one).to_owned()),
            [one] if has_word || is_bare => {
                listings
                    .extend(chapter.as_ref().map(|chapter| format!("{chapter}-{}", unpadded(one))));
                listings.extend(has_word.then(|| unpadded(one).to_owned()));
                let halves =
                    one.len().checked_sub(2).filter(|_| one.len() > 2).map(|at| one.split_at(at));
                listings.extend(halves.map(|(chapter, number)| {
                    format!("{}-{}", unpadded(chapter), unpadded(number))
                }));
            }
            [chapter, number] if has_word || is_bare => {
                listings.push(format!("{}-{}", unpadded(chapter), unpadded(number)))
            }
            _ => {}
        }
    }
    listings
}

/// The chapter that a part of a path is named for.
fn chapter_in(part: &str) -> Option<&str> {
    const WORDS: [&str; 10] =
        ["", "ch", "chap", "chapter", "chapitre", "kap", "kapitel", "cap", "capitulo", "lesson"];
    let digits = part.find(|sign: char| sign.is_ascii_digit())?;
    let word = part[..digits].trim_end_matches(['-', '_', ' ', '.']);
    WORDS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word))
        .then(|| unpadded(numbers_in(part)[0]))
}

/// The project's files by what a book may call them.
pub(super) struct Names<'p> {
    by_listing: HashMap<String, Vec<&'p str>>,
    by_base_name: HashMap<String, Vec<&'p str>>,
}

/// What a block says of its file.
pub(super) struct Clues<'p> {
    /// The files that have its number.
    pub numbered: Vec<&'p str>,
    /// The files with the name that the book gives it, if those are few.
    pub labelled: Vec<&'p str>,
    labels: Vec<String>,
    chapter: Option<String>,
}

impl<'p> Names<'p> {
    pub fn new(project: &'p Project) -> Self {
        let mut names = Self { by_listing: HashMap::default(), by_base_name: HashMap::default() };
        for name in project.contents.iter().flat_map(|content| &content.names) {
            names.by_base_name.entry(base_name(name).to_lowercase()).or_default().push(name);
            for listing in listings_in(name) {
                names.by_listing.entry(listing).or_default().push(name);
            }
        }
        names
    }

    pub fn clues(&self, block: &Block, includes: &Includes) -> Clues<'p> {
        const FEW: usize = 3;
        let listing = block.as_listing();
        let parts: Vec<_> =
            listing.iter().flat_map(|listing| listing.number().split('-')).map(unpadded).collect();
        let mut clues = Clues {
            numbered: self.by_listing.get(&parts.join("-")).cloned().unwrap_or_default(),
            labelled: Vec::new(),
            labels: Vec::from_iter(
                block
                    .printed_name(includes)
                    .map(|name| name.trim_start_matches(['.', '/']).to_lowercase()),
            ),
            chapter: parts.first().filter(|_| parts.len() > 1).map(|chapter| (*chapter).to_owned()),
        };
        let namesakes = clues
            .labels
            .iter()
            .filter_map(|label| self.by_base_name.get(base_name(label)))
            .flatten();
        let labelled: Vec<_> =
            namesakes.copied().filter(|name| clues.has_label(name)).take(FEW + 1).collect();
        clues.labelled = if labelled.len() > FEW { Vec::new() } else { labelled };
        clues
    }
}

impl Clues<'_> {
    pub fn has_label(&self, name: &str) -> bool {
        let ends_with = |label: &String| {
            name.to_lowercase()
                .strip_suffix(label)
                .is_some_and(|rest| rest.is_empty() || rest.ends_with('/'))
        };
        self.labels.iter().any(ends_with)
    }

    /// A folder that is named for another listing is that one's, whatever its chapter.
    pub fn has_chapter(&self, name: &str) -> bool {
        let is_own = |part| chapter_in(part) == self.chapter.as_deref();
        self.chapter.is_some() && folder_of(name).split('/').any(is_own) && !is_numbered(name)
    }

    pub fn has_other_chapter(&self, name: &str) -> bool {
        let chapters = || folder_of(name).split('/').filter_map(chapter_in);
        self.chapter
            .as_deref()
            .is_some_and(|own| chapters().next().is_some() && chapters().all(|other| other != own))
    }

    pub fn names(&self, name: &str) -> bool {
        self.numbered.contains(&name) || self.labelled.contains(&name)
    }
}

pub(super) fn is_numbered(name: &str) -> bool {
    !listings_in(name).is_empty()
}

/// How many parts two paths start with in common.
pub(super) fn nearness(one: &str, other: &str) -> usize {
    one.split('/').zip(other.split('/')).take_while(|(one, other)| one == other).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_carry_listing_numbers_in_many_ways() {
        for path in [
            "ch03-x/listing-03-02/src/main.rs",
            "list0302.cpp",
            "Chapter 3/02/a.c",
            "Example3_2.java",
            "3.2/a.py",
        ] {
            assert!(listings_in(path).contains(&"3-2".to_owned()), "{path}");
        }
        for path in ["ch03/no-listing-02-x/a.rs", "jquery-3.2.js", "v3/utf2.c"] {
            assert_eq!(listings_in(path), [""; 0], "{path}");
        }
    }
}
