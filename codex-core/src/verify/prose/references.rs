//! References to listings, in the word and the numbering of the book's own captions.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use regex::Regex;

use crate::book::{Book, BookBlock, Manuscript};
use crate::extract::Passage;
use crate::finding::{Finding, Rule};
use crate::paragraph::caption::{self, Number, is_listing_word};

/// A book whose captions start with more words than this has no word of its own for listings.
const MOST_TAGS: usize = 8;

/// The captions that start with one word, such as "Listing".
struct Series {
    /// As the first caption spells it.
    word: String,
    /// Finds the word, with any ending, up to the number.
    start: Regex,
    /// The count of each listing, by the other parts of its number.
    chapters: BTreeMap<Vec<String>, BTreeSet<u64>>,
}

/// The numbered listings of a book.
pub(super) struct Listings<'b> {
    /// By their word in lower case.
    series: BTreeMap<String, Series>,
    /// By that word and their number. There are several where a number is used twice.
    blocks: BTreeMap<(String, Vec<String>), Vec<BookBlock<'b>>>,
}

pub(super) struct Reference<'b> {
    /// Its bytes in the paragraph.
    pub range: Range<usize>,
    /// The one that it leads to, if there is just one.
    pub listing: Option<BookBlock<'b>>,
    tag: String,
    parts: Vec<String>,
}

impl Series {
    fn new(tag: &str, caption: &str) -> Option<Self> {
        let word: String = caption.chars().take(tag.chars().count()).collect();
        let (initial, rest) = word.split_at(word.chars().next()?.len_utf8());
        let [initial, rest] =
            [initial, rest].map(|text| regex::escape(&text.replace('\u{A0}', " ")));
        // "Example", "code" and "program" are everyday words too, unless they have their capital.
        let case = if tag.is_ascii() && tag != "listing" { "" } else { "(?i)" };
        let start = Regex::new(&format!(r"{case}{initial}(?i:{rest})(\p{{L}}{{0,3}}?)\.? ?(?:[#№] ?)?((?-i:[A-Z]{{1,4}})[-.–])?[0-9]")).ok()?;
        Some(Self { word, start, chapters: BTreeMap::new() })
    }

    fn add(&mut self, number: &Number) {
        if let Some((count, chapter)) = split(&number.parts) {
            self.chapters.entry(chapter.to_vec()).or_default().insert(count);
        }
    }

    /// The first and the last count of a chapter that is in the run and lacks this listing.
    fn lacks(&self, parts: &[String]) -> Option<(u64, u64)> {
        let (count, chapter) = split(parts)?;
        let counts = self.chapters.get(chapter).filter(|counts| !counts.contains(&count))?;
        let (first, last) = (*counts.first()?, *counts.last()?);
        // Numbers without a chapter go on in documents that may not be in the run.
        (!chapter.is_empty() || (first..=last + 1).contains(&count)).then_some((first, last))
    }
}

fn split(parts: &[String]) -> Option<(u64, &[String])> {
    let (count, chapter) = parts.split_last()?;
    Some((count.parse().ok()?, chapter))
}

/// The parts of the number that `text` starts with, and its length. A range such as `2-1–2-3` ends
/// at the first sign that differs.
fn number_at(text: &str) -> Option<(Vec<String>, usize)> {
    let (mut parts, mut end, mut separator) = (Vec::new(), 0, None);
    let mut rest = text;
    loop {
        let digits = rest.trim_start_matches(|sign: char| sign.is_ascii_digit());
        let after = match digits.len() == rest.len() && parts.is_empty() {
            true => rest.trim_start_matches(|sign: char| sign.is_ascii_uppercase()),
            false => digits,
        };
        let part = &rest[..rest.len() - after.len()];
        if part.is_empty() {
            break;
        }
        parts.push(part.parse::<u32>().map_or_else(|_| part.to_owned(), |count| count.to_string()));
        end = text.len() - after.len();
        match after.chars().next() {
            Some(sign @ ('-' | '.' | '–')) if *separator.get_or_insert(sign) == sign => {
                rest = &after[sign.len_utf8()..];
            }
            _ => break,
        }
    }
    split(&parts).is_some().then_some((parts, end))
}

/// The bytes of a comma, a dash or one short word, such as "and", that lead to a further number.
fn joint_length(text: &str) -> usize {
    let rest = text.trim_start_matches([',', ' ', '–', '、']);
    let after_word = rest.trim_start_matches(char::is_lowercase);
    let is_short = rest[..rest.len() - after_word.len()].chars().count() <= 7;
    text.len() - if is_short { after_word.trim_start() } else { rest }.len()
}

impl<'b> Listings<'b> {
    pub fn of(book: &'b Book) -> Self {
        let (mut series, mut blocks) =
            (BTreeMap::<String, Series>::new(), BTreeMap::<_, Vec<_>>::new());
        for block in book.blocks() {
            let Some(listing) = block.block().as_listing() else { continue };
            let Some(number) = caption::parse(listing.caption(), &[]) else { continue };
            blocks.entry((number.tag.clone(), number.parts)).or_default().push(block);
            // A figure can be a picture that has no caption of ours.
            let is_new = is_listing_word(&number.tag) && !series.contains_key(&number.tag);
            if is_new && series.len() < MOST_TAGS {
                series.extend(
                    Series::new(&number.tag, listing.caption()).map(|new| (number.tag, new)),
                );
            }
        }
        for manuscript in book.manuscripts() {
            // A caption in another style, or beside a picture, still has its number.
            let unstyled =
                manuscript.prose().iter().filter_map(|passage| caption::parse(&passage.text, &[]));
            let unstyled = unstyled.filter(|number| !number.runs_on);
            for number in manuscript.caption_numbers().iter().cloned().chain(unstyled) {
                series.get_mut(&number.tag).into_iter().for_each(|series| series.add(&number));
            }
        }
        Self { series, blocks }
    }

    pub fn references(&self, text: &str) -> Vec<Reference<'b>> {
        let mut references = Vec::new();
        for (tag, series) in &self.series {
            for found in series.start.captures_iter(text) {
                let whole = found.get(0).map_or(0..0, |whole| whole.range());
                let is_within_word =
                    tag.is_ascii() && text[..whole.start].ends_with(char::is_alphanumeric);
                let mut start = found.get(2).map_or(whole.end - 1, |letters| letters.start());
                let (mut from, is_plural) = (whole.start, !found[1].is_empty());
                while let Some((parts, length)) =
                    number_at(&text[start..]).filter(|_| !is_within_word)
                {
                    let (end, has_chapter) = (start + length, parts.len() > 1);
                    let all = self.blocks.get(&(tag.clone(), parts.clone()));
                    let listing = all.filter(|all| all.len() == 1).map(|all| all[0]);
                    references.push(Reference {
                        range: from..end,
                        listing,
                        tag: tag.clone(),
                        parts,
                    });
                    start = end + joint_length(&text[end..]);
                    from = start;
                    if !is_plural || !has_chapter || start == end {
                        break;
                    }
                }
            }
        }
        references
    }

    /// A finding for each reference to a listing that its chapter lacks.
    pub fn missing(
        &self,
        manuscript: &Manuscript,
        passage: &Passage,
        references: &[Reference],
    ) -> impl Iterator<Item = Finding> {
        references.iter().filter_map(|reference| {
            let series = self.series.get(&reference.tag)?;
            let (first, last) = series.lacks(&reference.parts)?;
            let chapter = &reference.parts[..reference.parts.len() - 1];
            let [first, last] =
                [first, last].map(|count| [chapter, &[count.to_string()]].concat().join("-"));
            let known =
                if first == last { format!("only {first}") } else { format!("{first} to {last}") };
            let message = format!(
                "there is no {} {}; the captions have {known}",
                series.word,
                reference.parts.join("-")
            );
            manuscript.finding_in(passage, reference.range.clone(), Rule::MISSING_LISTING, &message)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_has_the_word_of_the_captions_in_any_form() {
        for (caption, text, numbers) in [
            (
                "Listing",
                "See listing 2.1. Listings 3-1, 3-2 and A-4 agree with Figure 2-5.",
                "2-1 3-1 3-2 A-4",
            ),
            (
                "Listing",
                "Listings 2-1–2-3; Listing 2.1 takes 2.5 seconds; delisting 4",
                "2-1 2-3 2-1",
            ),
            ("Example", "For example 1.5 is Example 7, and not Example IV.02", "7 IV-2"),
            ("Листинг", "Как в листинге 3.2 и листингах № 4", "3-2 4"),
            ("代码清单", "如代码清单3-2所示", "3-2"),
        ] {
            let tag = caption.to_lowercase();
            let listings = Listings {
                series: [(tag.clone(), Series::new(&tag, caption).unwrap())].into(),
                blocks: BTreeMap::new(),
            };
            let found = listings.references(text).into_iter().map(|found| found.parts.join("-"));
            assert_eq!(Vec::from_iter(found).join(" "), numbers, "{text}");
        }
    }
}
