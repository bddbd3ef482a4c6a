//! The parts of one document that are being edited.

use std::collections::{BTreeMap, btree_map::Entry};

use super::{Dialect, Policy, Signature};
use crate::format::{Storage, docx::WordDialect, odf::OdfDialect};
use crate::{Error, ErrorKind, Limits, Result, xml::Tree};

impl Policy {
    /// Fails for a document that must not be edited at all.
    pub fn of(storage: &Storage) -> Result<Self> {
        let refuse = |message, hint| Err(Error::new(ErrorKind::Refused, message, hint));
        if storage.is_signed() {
            let hint = "remove the signature in the word processor, and sign again afterwards";
            return refuse("the document is signed, and an edit would break the signature", hint);
        }
        let policy = match storage {
            Storage::Word(package) => package.policy()?,
            Storage::Odf(storage) => storage.policy()?,
        };
        if policy.forbids_edits {
            return refuse(
                "the document is protected against editing",
                "stop the protection under Review, Restrict Editing",
            );
        }
        Ok(policy)
    }
}

/// Each part is parsed when it is first asked for.
pub(crate) struct Parts<'d> {
    storage: &'d Storage,
    limits: Limits,
    tracking: Option<Signature>,
    open: BTreeMap<String, (Tree, Box<dyn Dialect>)>,
}

impl<'d> Parts<'d> {
    pub fn new(storage: &'d Storage, limits: Limits, tracking: Option<Signature>) -> Self {
        Self { storage, limits, tracking, open: BTreeMap::new() }
    }

    pub fn get(&mut self, part: &str) -> Result<(&mut Tree, &mut dyn Dialect)> {
        let (tree, dialect) = match self.open.entry(part.to_owned()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let storage = self.storage;
                let tree = Tree::parse(storage.read_part(part)?, part, self.limits)?;
                let dialect: Box<dyn Dialect> = match storage {
                    Storage::Word(package) => {
                        Box::new(WordDialect::new(package, part, self.tracking.clone())?)
                    }
                    Storage::Odf(_) => Box::new(OdfDialect::new(&tree, self.tracking.clone())),
                };
                entry.insert((tree, dialect))
            }
        };
        Ok((tree, &mut **dialect))
    }

    /// The bytes of the whole document.
    pub fn finish(self) -> Result<Vec<u8>> {
        let mut changed = Vec::new();
        for (name, (mut tree, mut dialect)) in self.open {
            changed.extend(dialect.finish(&mut tree));
            changed.extend(tree.is_changed().then(|| (name, tree.to_bytes())));
        }
        self.storage.with_parts(changed)
    }
}
