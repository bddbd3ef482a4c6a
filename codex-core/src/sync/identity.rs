//! Finds the block that a file came from. A name proves nothing: numbers shift.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::record::{Entry, Record};
use crate::Block;
use crate::code::TokenBag;

/// A block of this run, with what the record would say of it.
pub(super) struct Current<'e> {
    pub block: &'e Block,
    pub entry: Entry,
}

pub(super) struct Identities<'r> {
    current: &'r [Current<'r>],
    documents: HashSet<&'r str>,
    by_code: HashMap<&'r str, Vec<usize>>,
    /// The entries that are not stale, by document and code.
    recorded: HashMap<(&'r str, &'r str), Vec<(&'r str, &'r Entry)>>,
    /// The documents that have gained or lost a file name.
    rearranged: HashSet<&'r str>,
    bags: OnceCell<Vec<TokenBag>>,
}

impl<'r> Identities<'r> {
    /// `is_covered` says whether this run would have found an entry's block.
    pub fn new(
        current: &'r [Current<'r>],
        documents: HashSet<&'r str>,
        record: &'r Record,
        is_covered: impl Fn(&Entry) -> bool,
    ) -> Self {
        let mut identities = Self {
            current,
            documents,
            by_code: HashMap::default(),
            recorded: HashMap::default(),
            rearranged: HashSet::default(),
            bags: OnceCell::new(),
        };
        let mut unmatched = HashSet::default();
        for (name, entry) in record.files.iter().filter(|(_, entry)| !entry.stale) {
            identities
                .recorded
                .entry((&entry.document, &entry.code))
                .or_default()
                .push((name, entry));
            unmatched.extend(is_covered(entry).then_some((entry.document.as_str(), name.as_str())));
        }
        for (index, Current { block, entry }) in current.iter().enumerate() {
            identities.by_code.entry(&entry.code).or_default().push(index);
            if !unmatched.remove(&(entry.document.as_str(), block.file_name())) {
                identities.rearranged.insert(&entry.document);
            }
        }
        identities.rearranged.extend(unmatched.into_iter().map(|(document, _)| document));
        identities
    }

    /// The blocks that have this code now.
    pub fn with_code(&self, code: &str) -> impl Iterator<Item = usize> {
        self.by_code.get(code).into_iter().flatten().copied()
    }

    fn recorded_with_code(&self, document: &'r str, code: &'r str) -> &[(&'r str, &'r Entry)] {
        self.recorded.get(&(document, code)).map_or(&[], Vec::as_slice)
    }

    /// The block that `name` was written from, if that is unchanged and there is no doubt.
    pub fn origin(&self, name: &str, old: &'r Entry) -> Option<usize> {
        let entry = |index: usize| &self.current[index].entry;
        // A document that is not in this run may have been renamed.
        let is_present = self.documents.contains(old.document.as_str());
        let twins: Vec<_> = self
            .with_code(&old.code)
            .filter(|&index| !is_present || entry(index).document == old.document)
            .collect();
        let in_place: Vec<_> = twins
            .iter()
            .copied()
            .filter(|&index| old.context.is_some() && entry(index).context == old.context)
            .collect();
        let recorded = self.recorded_with_code(&old.document, &old.code);
        let is_named = |index: usize, name: &str| self.current[index].block.file_name() == name;
        if !old.stale && twins.len() != recorded.len() {
            // One of several alike has been edited. The others stay known if nothing else has moved.
            let own = twins
                .iter()
                .copied()
                .find(|&index| is_named(index, name) && entry(index).context == old.context);
            let all_known = twins.iter().all(|&index| {
                recorded
                    .iter()
                    .any(|(name, old)| is_named(index, name) && old.context == entry(index).context)
            });
            return own.filter(|_| is_present && all_known && self.is_same_layout(old));
        }
        if let ([only], true) = (
            &in_place[..],
            recorded.iter().filter(|(_, other)| other.context == old.context).count() <= 1,
        ) {
            return Some(*only);
        }
        if !is_present || old.stale {
            return None;
        }
        match twins[..] {
            [only] => Some(only).filter(|_| entry(only).style == old.style),
            _ => {
                let names: HashSet<_> = recorded.iter().map(|(name, _)| *name).collect();
                let is_settled = self.is_same_layout(old)
                    && twins
                        .iter()
                        .all(|&index| names.contains(self.current[index].block.file_name()));
                twins.iter().copied().find(|&index| {
                    is_settled
                        && is_named(index, name)
                        && (in_place.is_empty() || in_place.contains(&index))
                })
            }
        }
    }

    /// The block that `name` was written from, if it has gone back to what it was before a fix.
    pub fn reverted(&self, name: &str, old: &'r Entry) -> Option<usize> {
        let is_present = self.documents.contains(old.document.as_str());
        let is_near =
            |&index: &usize| !is_present || self.current[index].entry.document == old.document;
        let count = |code: &str| self.with_code(code).filter(is_near).count();
        let recorded = |code: &'r str| self.recorded_with_code(&old.document, code).len();
        if old.history.fixed.is_empty() || count(&old.code) >= recorded(&old.code).max(1) {
            return None;
        }
        let unexplained = old.history.fixed.iter().filter(|code| count(code) > recorded(code));
        let rank = |&index: &usize| {
            (
                self.current[index].entry.context == old.context,
                self.current[index].block.file_name() == name,
            )
        };
        unexplained.flat_map(|code| self.with_code(code)).filter(is_near).max_by_key(rank)
    }

    /// The block that an edited file is far more like than it is like its `own`, if there is one.
    pub fn likelier_owner(&self, code: &str, own: usize, old: &Entry) -> Option<usize> {
        /// Less code than this is like other code by chance.
        const LEAST_SIZE: usize = 5;
        let (file, block) = (TokenBag::of(code), TokenBag::of(self.current[own].block.code()));
        let own_likeness = file.likeness(&block);
        let is_nearer =
            |other: &TokenBag, lead: usize| file.likeness(other) >= (own_likeness + lead).max(50);
        // Less evidence will do where the name is known to have been the other block's.
        let mut former = old
            .history
            .former
            .iter()
            .flat_map(|code| self.with_code(code))
            .filter(|&index| index != own);
        if let Some(index) =
            former.find(|&index| is_nearer(&TokenBag::of(self.current[index].block.code()), 10))
        {
            return Some(index);
        }
        let has_only_grown = file.shared(&block) == block.len() && block.len() > 0;
        if own_likeness > 60 || file.len() < LEAST_SIZE || has_only_grown {
            return None;
        }
        let bags = self.bags.get_or_init(|| {
            self.current.iter().map(|current| TokenBag::of(current.block.code())).collect()
        });
        let nearest = (0..bags.len()).max_by_key(|&index| file.likeness(&bags[index]))?;
        (is_nearer(&bags[nearest], 35) && file.likeness(&bags[nearest]) >= 65).then_some(nearest)
    }

    fn is_same_layout(&self, old: &Entry) -> bool {
        !old.stale && !self.rearranged.contains(old.document.as_str())
    }

    /// Whether the block at `index` looks like the one that `name` was written from, changed.
    pub fn is_successor(&self, index: usize, name: &str, old: &Entry) -> bool {
        let current = self.current;
        let new = &current[index].entry;
        let mut recorded = self.recorded_with_code(&new.document, &new.code).iter();
        // It is another file's block, unless that one still has it too.
        let is_anothers = recorded.any(|(other, _)| {
            *other != name
                && !self.with_code(&new.code).any(|twin| current[twin].block.file_name() == *other)
        });
        let alike = current.iter().filter(|other| {
            other.entry.document == new.document && other.entry.context == old.context
        });
        let is_in_place = old.context.is_some() && new.context == old.context && alike.count() == 1;
        !is_anothers
            && (is_in_place
                || (new.document == old.document
                    && new.style == old.style
                    && self.is_same_layout(old)))
    }
}
