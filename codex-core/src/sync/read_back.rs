//! Reads an edited document again, and checks it paragraph by paragraph.
//!
//! Which paragraphs are code can be a guess, and any edit can tip a guess elsewhere. So the check goes
//! by the paragraphs that were written, and only reports whether the blocks come out the same.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use foldhash::{HashMap, HashSet};

use super::Target;
use crate::extract::{Cleaner, Found};
use crate::format::reading::Reading;
use crate::paragraph::{Detected, TypedNumbers};
use crate::{Document, Extractor, Flow, Paragraph, Result, Role, Style};

/// A whole document as a reader sees it.
pub(super) struct Contents {
    pub blocks: Vec<Found>,
    /// The output and the prose that are to be edited.
    texts: BTreeMap<Target, Found>,
    pub code_styles: Vec<Style>,
    paragraphs: Vec<Outline>,
}

/// What is kept of each paragraph.
struct Outline {
    place: Place,
    flow: Flow,
    /// Of its style and its text.
    hash: u64,
}

/// A hash of a paragraph's part, and its offset there.
type Place = (u64, Option<usize>);

pub(super) enum Fault {
    /// A line of an edited block, from 0, reads as this.
    Misread { block: Target, line: usize, read: String },
    /// A paragraph outside the edited blocks has changed.
    Collateral,
}

pub(super) struct ReadBack {
    pub faults: Vec<Fault>,
    pub changes_blocks: bool,
    pub changes_languages: bool,
}

impl Outline {
    fn of(paragraph: &Paragraph) -> Self {
        let (hasher, trace) = (foldhash::quality::FixedState::default(), paragraph.trace());
        Self {
            place: (hasher.hash_one(&trace.part), trace.elements.first().copied()),
            flow: paragraph.flow(),
            hash: hasher.hash_one((paragraph.style().name(), paragraph.text())),
        }
    }
}

impl Contents {
    /// Output and prose are kept only if they are among the `targets`.
    pub fn read(document: &Document, extractor: &Extractor, targets: &[Target]) -> Result<Self> {
        let mut extractor = extractor.clone();
        extractor.reads_prose = targets.iter().any(|target| matches!(target, Target::Passage(_)));
        let (mut reader, mut paragraphs) = (document.read(Reading::traced()), Vec::new());
        let noted = reader
            .by_ref()
            .inspect(|paragraph| paragraphs.extend(paragraph.iter().map(Outline::of)));
        let scanned = extractor.find(noted, true, document.limits)?;
        let text_of = |target: &Target| {
            let paragraphs: Vec<_> = match *target {
                Target::Code(_) => return None,
                Target::Output(block) => {
                    let own = scanned.output_paragraphs.iter().filter(|(owner, _)| *owner == block);
                    own.map(|(_, paragraph)| paragraph.clone()).collect()
                }
                Target::Passage(index) => vec![scanned.prose_paragraphs.get(index)?.clone()],
            };
            (!paragraphs.is_empty())
                .then(|| (*target, Found::of_text(paragraphs, &extractor.cleaner)))
        };
        let texts = targets.iter().filter_map(text_of).collect();
        let styles = reader.styles()?;
        let roles = extractor.roles(&styles).into_iter().zip(styles);
        let code_styles = roles.filter(|(role, _)| *role == Role::Code).map(|(_, style)| style);
        Ok(Self { blocks: scanned.blocks, texts, code_styles: code_styles.collect(), paragraphs })
    }

    pub fn get(&self, target: Target) -> Option<&Found> {
        match target {
            Target::Code(index) => self.blocks.get(index),
            _ => self.texts.get(&target),
        }
    }

    /// `codes` has the new text of all that has been edited.
    pub fn read_back(
        &self,
        edited: &Document,
        extractor: &Extractor,
        codes: &BTreeMap<Target, &str>,
    ) -> Result<ReadBack> {
        let mut check = Check::new(self, &extractor.cleaner, codes);
        let reader = edited.read(Reading::traced());
        let checked = reader.inspect(|paragraph| paragraph.iter().for_each(|own| check.take(own)));
        let blocks = extractor.find(checked, false, edited.limits)?.blocks;
        let pairs = || self.blocks.iter().zip(&blocks).enumerate();
        let is_as_meant = |(index, (old, new)): (usize, (&Found, &Found))| {
            new.code == codes.get(&Target::Code(index)).copied().unwrap_or(&old.code)
                && new.naming() == old.naming()
        };
        Ok(ReadBack {
            faults: check.finish(),
            changes_blocks: blocks.len() != self.blocks.len() || !pairs().all(is_as_meant),
            changes_languages: pairs().any(|(_, (old, new))| old.language != new.language),
        })
    }
}

/// A line that the paragraphs of an edited block must have.
enum Wanted<'c> {
    /// With its index in the code.
    Code(usize, &'c str),
    /// Other text in the block's first or last paragraph.
    Around(&'c str),
}

/// An edited block whose paragraphs are being read.
struct Written<'c> {
    block: Target,
    flows: HashSet<Flow>,
    numbers: Option<TypedNumbers>,
    /// The lines that are still to come, the last first.
    lines: Vec<Wanted<'c>>,
}

/// Walks the old paragraphs and the new ones side by side.
struct Check<'c> {
    cleaner: &'c Cleaner,
    /// Each old paragraph, with the edited block that it is in.
    old: std::iter::Peekable<std::vec::IntoIter<(u64, Option<Target>)>>,
    waiting: HashMap<Target, Written<'c>>,
    open: Vec<Written<'c>>,
    faults: Vec<Fault>,
}

impl<'c> Written<'c> {
    fn new(block: Target, paragraphs: &'c [Paragraph], code: &'c str) -> Self {
        let before = paragraphs.first().map(|first| &first.text()[..first.code_range().start]);
        let after = paragraphs.last().map(|last| &last.text()[last.code_range().end..]);
        let before = before.into_iter().flat_map(|text| text.split_terminator('\n'));
        let after = after.into_iter().flat_map(|text| text.split('\n').skip(1));
        let code =
            code.split_terminator('\n').enumerate().map(|(line, text)| Wanted::Code(line, text));
        let mut lines: Vec<_> =
            before.map(Wanted::Around).chain(code).chain(after.map(Wanted::Around)).collect();
        lines.reverse();
        let numbers = paragraphs.iter().find_map(|paragraph| match paragraph.detected.as_deref() {
            Some(Detected::Code { numbers, .. }) => *numbers,
            _ => None,
        });
        Self { block, flows: HashSet::default(), numbers, lines }
    }

    /// The first fault in the block's next paragraph.
    fn take(&mut self, paragraph: &Paragraph, cleaner: &Cleaner) -> Option<Fault> {
        let (mut code, range) = (paragraph.clone(), 0..paragraph.text().len());
        code.detected =
            Some(Box::new(Detected::Code { range, numbers: self.numbers, starts_block: false }));
        let faults = cleaner.lines(&code).into_iter().filter_map(|read| match self.lines.pop() {
            Some(Wanted::Code(line, text)) => (read.text != text).then_some(Fault::Misread {
                block: self.block,
                line,
                read: read.text,
            }),
            Some(Wanted::Around(text)) if paragraph.text()[read.raw] == *text => None,
            _ => Some(Fault::Collateral),
        });
        Vec::from_iter(faults).into_iter().next()
    }
}

impl<'c> Check<'c> {
    fn new(before: &'c Contents, cleaner: &'c Cleaner, codes: &BTreeMap<Target, &'c str>) -> Self {
        let (mut owners, mut waiting) = (HashMap::default(), HashMap::default());
        for (&block, code) in codes {
            let paragraphs = before.get(block).map_or(&[][..], |found| &found.paragraphs);
            owners.extend(paragraphs.iter().map(|paragraph| (Outline::of(paragraph).place, block)));
            waiting.insert(block, Written::new(block, paragraphs, code));
        }
        let old = before.paragraphs.iter().map(|paragraph| {
            let owner = owners.get(&paragraph.place).copied();
            if let Some(written) = owner.and_then(|block| waiting.get_mut(&block)) {
                written.flows.insert(paragraph.flow);
            }
            (paragraph.hash, owner)
        });
        let old = Vec::from_iter(old).into_iter().peekable();
        Self { cleaner, old, waiting, open: Vec::new(), faults: Vec::new() }
    }

    fn take(&mut self, paragraph: &Paragraph) {
        while let Some((_, Some(block))) = self.old.next_if(|(_, owner)| owner.is_some()) {
            self.open.extend(self.waiting.remove(&block));
        }
        let fault = match self.open.iter_mut().find(|open| open.flows.contains(&paragraph.flow())) {
            Some(written) => written.take(paragraph, self.cleaner),
            None => {
                let is_same =
                    self.old.next().is_some_and(|old| old.0 == Outline::of(paragraph).hash);
                (!is_same).then_some(Fault::Collateral)
            }
        };
        self.open.retain(|open| !open.lines.is_empty());
        // After one fault the two readings may be out of step, so only a block's first counts.
        let is_news = |fault: &Fault| match (fault, self.faults.last()) {
            (_, None) => true,
            (Fault::Misread { block, .. }, Some(Fault::Misread { block: last, .. })) => {
                block != last
            }
            _ => false,
        };
        self.faults.extend(fault.filter(is_news));
    }

    fn finish(mut self) -> Vec<Fault> {
        if self.faults.is_empty() && (self.old.next().is_some() || !self.open.is_empty()) {
            self.faults.push(Fault::Collateral);
        }
        self.faults
    }
}
