//! Names that the prose sets as code, and that the listings spell otherwise or lack.
//!
//! About one name in ten in a book's prose is in none of its listings, and rightly so. So a name is
//! reported only if a listing beside it shows what was meant, or the text says where it should be.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::references::Reference;
use crate::Block;
use crate::book::{Book, Manuscript};
use crate::code::{Code, Profile, Typo, is_common_word, name_parts, words};
use crate::extract::Passage;
use crate::finding::{Edit, Finding, Fix, Rule};

/// How many blocks on each side of a paragraph are beside it.
const REACH: usize = 2;
/// A name that more paragraphs have is the author's habit.
const RARE: usize = 2;
/// Past so many names in one paragraph, the rest are not looked at.
const MOST_NAMES: usize = 200;

pub(super) struct Names<'b> {
    /// Every word of every block, its output, its label and its caption.
    in_code: HashSet<&'b str>,
    /// For each name in the prose, how many paragraphs have it.
    in_prose: HashMap<&'b str, usize>,
}

/// One document, with the words of each of its blocks.
pub(super) struct Chapter<'n> {
    names: &'n Names<'n>,
    manuscript: &'n Manuscript,
    words: Vec<BTreeSet<&'n str>>,
}

/// A name in a paragraph.
struct Mention<'m> {
    passage: &'m Passage,
    range: Range<usize>,
    name: &'m str,
}

impl<'b> Names<'b> {
    pub fn of(book: &'b Book) -> Self {
        let texts = book.blocks().map(|block| block.block()).flat_map(|block| {
            let caption = block.as_listing().map(|listing| listing.caption());
            [Some(block.code()), block.output(), block.label(), caption].into_iter().flatten()
        });
        let mut in_prose = HashMap::default();
        for passage in book.manuscripts().iter().flat_map(Manuscript::prose) {
            let names: HashSet<_> = passage.names().map(|(_, name)| name).collect();
            names.into_iter().for_each(|name| *in_prose.entry(name).or_default() += 1);
        }
        Self { in_code: texts.flat_map(words).collect(), in_prose }
    }

    pub fn in_chapter<'n>(&'n self, manuscript: &'n Manuscript) -> Chapter<'n> {
        let words = manuscript.blocks().iter().map(|block| words(block.code()).collect()).collect();
        Chapter { names: self, manuscript, words }
    }

    fn mentions(&self, name: &str) -> usize {
        self.in_prose.get(name).copied().unwrap_or(0)
    }
}

/// Single words and siblings such as `getName` and `setName` differ by a letter on purpose.
fn slip_between(name: &str, meant: &str) -> Option<Typo> {
    let has_several_words = name_parts(meant).len() > 1;
    let is_plural = |long: &str, short: &str| long.strip_suffix('s') == Some(short);
    match Typo::of(name, meant) {
        Some(Typo::Swap) => (has_several_words || name.len() > 5).then_some(Typo::Swap),
        _ if !has_several_words => None,
        // A type and its variable differ so, and a constant and its value.
        Some(Typo::Case) => {
            let changes =
                name.bytes().zip(meant.bytes()).filter(|(one, other)| one != other).count();
            (changes == 1 && name.get(..1) == meant.get(..1)).then_some(Typo::Case)
        }
        // The plural of a type is only English.
        None if is_plural(meant, name)
            || (is_plural(name, meant) && !name.starts_with(char::is_uppercase)) =>
        {
            Some(Typo::Letter)
        }
        typo => typo,
    }
}

fn has_word(block: &Block, name: &str) -> bool {
    let caption = block.as_listing().map(|listing| listing.caption());
    [Some(block.code()), block.output(), caption]
        .into_iter()
        .flatten()
        .flat_map(words)
        .any(|word| word == name)
}

impl Chapter<'_> {
    /// One finding for each name, however often the paragraph has it.
    pub fn slips(&self, passage: &Passage, references: &[Reference]) -> Vec<Finding> {
        let mut seen = HashSet::default();
        let mentions =
            passage.names().take(MOST_NAMES).map(|(range, name)| Mention { passage, range, name });
        let judge = |mention: Mention| {
            let is_unknown = !self.names.in_code.contains(mention.name);
            let finding = (is_unknown.then(|| self.misspelt(&mention)).flatten())
                .or_else(|| self.not_in_listing(&mention, references))
                .or_else(|| is_unknown.then(|| self.renamed(&mention)).flatten())?;
            seen.insert(mention.name.to_owned()).then_some(finding)
        };
        mentions.filter(|mention| !is_common_word(mention.name)).filter_map(judge).collect()
    }

    /// The place among the blocks of the first one after a paragraph.
    fn next_block(&self, passage: &Passage) -> usize {
        self.manuscript.blocks().partition_point(|block| block.body().index < passage.next_block)
    }

    fn finding(&self, mention: &Mention, message: &str) -> Option<Finding> {
        self.manuscript.finding_in(
            mention.passage,
            mention.range.clone(),
            Rule::NAME_IN_PROSE,
            message,
        )
    }

    /// It is one slip away from a name in the blocks beside it.
    fn misspelt(&self, mention: &Mention) -> Option<Finding> {
        let (Mention { passage, name, .. }, next) = (mention, self.next_block(mention.passage));
        let beside =
            self.words[next.saturating_sub(REACH)..self.words.len().min(next + REACH)].iter();
        // A paragraph that has both spellings compares them, unless letters have changed places.
        let is_meant = |meant: &&&str| match slip_between(name, meant) {
            Some(Typo::Swap) => true,
            Some(_) => !words(&passage.text).any(|word| word == **meant),
            None => false,
        };
        let candidates: BTreeSet<_> = beside.flatten().filter(is_meant).collect();
        let meant = **candidates.first().filter(|_| self.names.mentions(name) <= RARE)?;
        let message = format!("no block has `{name}`; the code beside it has `{meant}`");
        let places = passage.names().filter(|(_, other)| other == name);
        let edits = places.map(|(range, _)| Edit::of_bytes(&passage.text, range, meant)).collect();
        let fix = (candidates.len() == 1).then_some(Fix::likely(edits));
        Some(Finding { fix, ..self.finding(mention, &message)? })
    }

    /// The words after it say that it is in a listing, as in "`moor` in Listing 3-2", and it is not.
    fn not_in_listing(&self, mention: &Mention, references: &[Reference]) -> Option<Finding> {
        let (text, name) = (&mention.passage.text, mention.name);
        let stretch =
            mention.passage.code.iter().find(|code| code.contains(&mention.range.start))?;
        let reference = references
            .iter()
            .filter(|reference| reference.range.start >= stretch.end)
            .min_by_key(|reference| reference.range.start)?;
        let (between, listing) = (&text[stretch.end..reference.range.start], reference.listing?);
        let is_plain = text[stretch.clone()]
            .trim_matches(|sign: char| !sign.is_alphanumeric() && sign != '_')
            == name;
        let has_other_code = mention
            .passage
            .code
            .iter()
            .any(|code| (stretch.end..reference.range.start).contains(&code.start));
        let is_said =
            is_plain && !has_other_code && !between.contains(['.', ';', ':', '?', '!', '(', '。']);
        if !is_said || has_word(listing.block(), name) {
            return None;
        }
        let (count, number) = (words(between).count(), listing.block().as_listing()?.number());
        if !self.names.in_code.contains(name) {
            let is_near = (1..=2).contains(&count) && !between.contains(',');
            return self
                .finding(
                    mention,
                    &format!("no block has `{name}`, and the text says that listing {number} does"),
                )
                .filter(|_| is_near);
        }
        // A number that is off by one leads to the neighbour of the only block that has the name.
        let blocks = self.manuscript.blocks();
        let [holder] = Vec::from_iter(
            (0..blocks.len()).filter(|&at| self.words[at].contains(name)).take(2),
        )[..] else {
            return None;
        };
        let other = blocks[holder].as_listing()?.number();
        let is_neighbour = std::ptr::eq(listing.manuscript(), self.manuscript)
            && blocks[holder].body().index.abs_diff(listing.block().body().index) == 1;
        let message = format!("listing {number} has no `{name}`; listing {other} does");
        self.finding(mention, &message)
            .filter(|_| is_neighbour && count <= 4 && name_parts(name).len() > 1)
    }

    /// The block right above defines one function with the same first word, of which the book says nothing.
    fn renamed(&self, mention: &Mention) -> Option<Finding> {
        let (passage, name, parts) = (mention.passage, mention.name, name_parts(mention.name));
        let before = self.manuscript.prose().get(passage.index.wrapping_sub(1));
        let is_first = before.is_none_or(|before| before.next_block < passage.next_block);
        let is_only =
            passage.names().all(|(_, other)| other == name) && self.names.mentions(name) == 1;
        let block = self.manuscript.blocks().get(self.next_block(passage).wrapping_sub(1));
        let block =
            block.filter(|_| is_first && is_only && parts.len() > 1 && !passage.is_heading)?;
        let code = Code::new(block.code(), Profile::of(block.language()));
        let is_defined = |index: &usize| {
            let has_body = code.line(code.tokens[*index].line).contains('{')
                && matches!(code.before(*index), "#" | "{" | "}" | ";");
            code.is_name(*index) && code.at(index + 1) == "(" && (code.declares(*index) || has_body)
        };
        let is_akin = |other: &&str| {
            let others = name_parts(other);
            others.len() == parts.len() && others[0] == parts[0]
        };
        let akin: BTreeSet<_> = (0..code.tokens.len())
            .filter(is_defined)
            .map(|index| code.at(index))
            .filter(is_akin)
            .collect();
        let meant =
            akin.first().filter(|meant| akin.len() == 1 && self.names.mentions(meant) == 0)?;
        self.finding(
            mention,
            &format!(
                "no block has `{name}`; the one above defines `{meant}`, which the text never names"
            ),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_of_several_words_are_near_by_a_letter() {
        for (name, meant) in [
            ("total_jar", "total_jars"),
            ("totaljars", "totalJars"),
            ("readDeph", "readDepth"),
            ("hravest", "harvest"),
        ] {
            assert!(slip_between(name, meant).is_some(), "{name}");
        }
        for (name, meant) in [
            ("encodeURI", "decodeURI"),
            ("setName", "getName"),
            ("HashMaps", "HashMap"),
            ("hashMap", "HashMap"),
            ("frame", "flame"),
            ("MAX_JARS", "max_jars"),
            ("row_1", "row_2"),
        ] {
            assert_eq!(slip_between(name, meant), None, "{name}");
        }
    }
}
