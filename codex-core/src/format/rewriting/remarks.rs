//! Adds comments to a document.

use std::collections::{BTreeMap, btree_map::Entry};

use super::Signature;
use crate::format::{Storage, docx, odf};
use crate::{Limits, Result, xml::Tree};

/// A comment, at the end of a line. Nodes are given by their offsets in the part.
pub(crate) struct Remark {
    pub part: String,
    pub paragraph: usize,
    /// The line is the whole paragraph.
    pub is_all: bool,
    /// The line break that ends the line, if the paragraph goes on.
    pub before: Option<usize>,
    pub text: String,
    /// The line itself, to be quoted where the comment cannot stand on it.
    pub line: String,
}

impl Storage {
    pub(crate) fn with_remarks(
        &self,
        remarks: &[Remark],
        signature: &Signature,
        limits: Limits,
    ) -> Result<Vec<u8>> {
        let mut comments = match self {
            Storage::Word(package) => Some(docx::Comments::of(package)?),
            Storage::Odf(_) => None,
        };
        let mut trees = BTreeMap::new();
        for remark in remarks {
            let tree = match trees.entry(remark.part.clone()) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    entry.insert(Tree::parse(self.read_part(&remark.part)?, &remark.part, limits)?)
                }
            };
            match &mut comments {
                Some(comments) => comments.add(tree, remark, signature),
                None => odf::add_comment(tree, remark, signature),
            }
        }
        let parts = trees.into_iter().map(|(name, tree)| (name, tree.to_bytes()));
        self.with_parts(
            parts.chain(comments.into_iter().flat_map(docx::Comments::into_parts)).collect(),
        )
    }
}
