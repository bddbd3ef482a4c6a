//! Blocks that reprint lines of a listing, and differ from them.
//!
//! A book also changes its programs on purpose. So only a word or two may differ, no other block
//! may have the new line, and the text must not speak of a change.

use std::collections::HashMap;

use super::references::Listings;
use crate::Block;
use crate::book::{Book, BookBlock};
use crate::code::{
    Code, Profile, equal_items, is_elision, leading_number, likeness, number_prefixes,
};
use crate::finding::{Excerpt, Finding, Line, Row, Rule};
use crate::pattern::Pattern;

/// How many tokens of a line may differ.
const MOST_TOKENS: usize = 3;
/// A longer block is a program of its own.
const MOST_LINES: usize = 60;
/// How many blocks before and after a numbered excerpt are looked at for its listing.
const REACH: usize = 100;

const CHANGE: Pattern = Pattern(concat!(
    r"(?i)\b(chang|replac|modif|instead|rewr[io]t|updat|add(s|ed|ing)?\b|could|would|try|tried|suppose|imagine|version|equivalent|alternativ|similar|same as|compare|if (we|you))",
    r"|änder|ersetz|statt|remplac|cambi|reemplaz|substitu|измен|замен|вместо|修改|改为|変更",
));

/// A line of code, without its number and its comment.
struct Statement {
    /// In its block, from 1.
    line: usize,
    printed: Option<u32>,
    tokens: Vec<String>,
    /// The tokens with nothing between them.
    text: String,
}

fn statements(block: &Block) -> Vec<Statement> {
    let prefixes = number_prefixes(block.code());
    let prefix = |index: usize| prefixes.as_ref().map_or(0, |prefixes| prefixes[index]);
    let lines =
        block.code().lines().enumerate().flat_map(|(index, line)| [&line[prefix(index)..], "\n"]);
    let code = Code::new(lines.collect::<String>(), Profile::of(block.language()));
    let statement = |(line, text): (usize, &str)| {
        let tokens: Vec<_> = code.on_line(line).map(|index| code.at(index).to_owned()).collect();
        let typed = leading_number(text).filter(|_| prefixes.is_some()).map(|(number, _)| number);
        let printed = block.body().printed_lines.number_of(line).or(typed);
        (!tokens.is_empty() && !is_elision(code.line(line))).then(|| Statement {
            line,
            printed,
            text: tokens.concat(),
            tokens,
        })
    };
    (1..).zip(block.code().lines()).filter_map(statement).collect()
}

/// Whether a few tokens are all that differ.
fn is_slip(own: &Statement, other: &Statement) -> bool {
    let shared = equal_items(&own.tokens, &other.tokens).count();
    own.tokens.len().max(other.tokens.len()) - shared <= MOST_TOKENS
        && likeness(&own.text, &other.text) >= 0.75
}

struct Reprints<'b> {
    blocks: Vec<BookBlock<'b>>,
    statements: Vec<Vec<Statement>>,
    /// For each line of code, how often the book has it.
    counts: HashMap<String, usize>,
}

impl Reprints<'_> {
    /// The listing that the paragraph above the block refers to.
    fn named_listing(&self, at: usize, listings: &Listings) -> Option<usize> {
        let references = listings.references(&self.blocks[at].prose_around().0.last()?.text);
        let [reference] = &references[..] else { return None };
        let listing = reference.listing?.block();
        self.blocks[..at].iter().rposition(|block| std::ptr::eq(block.block(), listing))
    }

    /// The longer block of its document that has most of its lines under their numbers.
    fn numbered_listing(&self, at: usize) -> Option<usize> {
        let own = &self.statements[at];
        let (first, last) =
            (own.first()?.printed.filter(|first| *first > 1)?, own.last()?.printed?);
        let is_near = |other: &usize| {
            std::ptr::eq(self.blocks[*other].manuscript(), self.blocks[at].manuscript())
        };
        let covers = |other: &usize| {
            let theirs = &self.statements[*other];
            let mut numbers = theirs.iter().filter_map(|statement| statement.printed);
            theirs.len() > own.len() * 2
                && numbers.next().is_some_and(|start| start < first)
                && numbers.next_back() >= Some(last)
        };
        let agreement = |other: &usize| {
            let agrees = |own: &&Statement| {
                self.statements[*other].iter().any(|theirs| {
                    theirs.printed == own.printed
                        && (theirs.text == own.text || is_slip(own, theirs))
                })
            };
            own.iter().filter(agrees).count()
        };
        let near = at.saturating_sub(REACH)..self.blocks.len().min(at + REACH);
        near.filter(is_near)
            .filter(covers)
            .max_by_key(agreement)
            .filter(|best| agreement(best) * 2 > own.len())
    }

    /// The first line that differs, with the listing's, unless the block is something else than an excerpt.
    fn difference(
        &self,
        at: usize,
        listing: usize,
        is_numbered: bool,
    ) -> Option<(&Statement, &Statement)> {
        let (own, theirs) = (&self.statements[at], &self.statements[listing]);
        // A line may be wrapped otherwise.
        let whole: String = theirs.iter().map(|statement| &*statement.text).collect();
        let counterpart = |own: &Statement| {
            let is_free = |other: &&Statement| {
                !self.statements[at].iter().any(|line| line.text == other.text)
            };
            let candidates = theirs
                .iter()
                .filter(|other| {
                    (!is_numbered || other.printed == own.printed) && is_slip(own, other)
                })
                .filter(is_free);
            candidates.max_by(|one, other| {
                likeness(&own.text, &one.text).total_cmp(&likeness(&own.text, &other.text))
            })
        };
        let differing: Vec<_> = own.iter().filter(|own| !whole.contains(&own.text)).collect();
        let is_mostly_equal = differing.len() <= (own.len() / 4).max(1)
            && (is_numbered || own.len() > differing.len());
        let is_kept = differing.iter().any(|own| self.counts[&own.text] > 1);
        if !is_mostly_equal || is_kept || own.len() >= theirs.len() {
            return None;
        }
        let pairs = differing.into_iter().map(|own| Some((own, counterpart(own)?)));
        pairs.collect::<Option<Vec<_>>>()?.into_iter().next()
    }

    fn finding(&self, at: usize, listings: &Listings) -> Option<Finding> {
        let block = self.blocks[at];
        let is_announced =
            block.prose_around().0.last().is_some_and(|above| CHANGE.matches(&above.text));
        if block.block().as_listing().is_some()
            || self.statements[at].len() > MOST_LINES
            || is_announced
        {
            return None;
        }
        let numbered = self.numbered_listing(at);
        let listing = numbered.or_else(|| self.named_listing(at, listings))?;
        let (own, theirs) = self.difference(at, listing, numbered.is_some())?;
        // The book shows the line as it is, and then as it is to be.
        let before = at.checked_sub(1).filter(|before| *before != listing);
        if before.is_some_and(|before| {
            self.statements[before].iter().any(|line| line.text == theirs.text)
        }) {
            return None;
        }
        let source = self.blocks[listing].block();
        let name = source.as_listing().map_or_else(
            || "the whole program".to_owned(),
            |listing| format!("listing {}", listing.number()),
        );
        let message = format!("it reprints lines of {name}, and this one differs");
        let mut finding = block.finding(Rule::EXCERPT_DIFFERS, Some(own.line), &message, "")?;
        let text = block.block().line(own.line)?.to_owned();
        let marks = Vec::from_iter(Some(text.len() - text.trim_start().len()..text.len()));
        let book = Some(Line { number: own.line, text, marks });
        finding.excerpt = Some(Excerpt { rows: vec![Row { book, source: None }], source: None });
        finding.detail = format!("{name} has: {}", source.line(theirs.line)?.trim());
        Some(finding)
    }
}

/// Each with the index of its block in the book.
pub(super) fn findings(book: &Book, listings: &Listings) -> Vec<(usize, Finding)> {
    let blocks: Vec<_> = book.blocks().collect();
    let statements: Vec<_> = blocks.iter().map(|block| statements(block.block())).collect();
    let mut counts = HashMap::new();
    statements.iter().flatten().for_each(|line| *counts.entry(line.text.clone()).or_default() += 1);
    let reprints = Reprints { blocks, statements, counts };
    (0..reprints.blocks.len())
        .filter_map(|at| Some((at, reprints.finding(at, listings)?)))
        .collect()
}
