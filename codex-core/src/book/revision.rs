//! Works out a manuscript's new bytes.

use super::{Files, Manuscript};
use crate::finding::{Finding, Rule};
use crate::sync::{Edit, Rewriter, WriteOptions};
use crate::{Document, Error, ErrorKind};

/// A revision, and for each edit why it is not in there.
type Revised<'b> = (Option<Revision<'b>>, Vec<Option<Error>>);

/// A manuscript's new bytes, which have been read back and compared.
#[derive(Debug, Clone)]
pub struct Revision<'b> {
    manuscript: &'b Manuscript,
    old: Vec<u8>,
    new: Vec<u8>,
    edits: Vec<Edit>,
    is_tracked: bool,
    changes_guesses: bool,
}

impl<'b> Revision<'b> {
    /// The revision, or all that stands in its way.
    pub(crate) fn new(
        manuscript: &'b Manuscript,
        edits: Vec<Edit>,
        files: &impl Files,
        options: &WriteOptions,
    ) -> Result<Self, Vec<Error>> {
        let (replaceable, revision) = (
            files.check_replaceable(manuscript.path()),
            Self::made(manuscript, edits, files, options),
        );
        match replaceable {
            Ok(()) => revision,
            Err(error) => {
                Err([error].into_iter().chain(revision.err().into_iter().flatten()).collect())
            }
        }
    }

    /// An edit that is refused holds up no other.
    pub(crate) fn of_all_that_fit(
        manuscript: &'b Manuscript,
        edits: &[Edit],
        files: &impl Files,
        options: &WriteOptions,
    ) -> Result<Revised<'b>, Vec<Error>> {
        if manuscript.identity().is_none() {
            return Err(vec![Error::invalid(
                "a pipe cannot be written to",
                "name the manuscript's file",
            )]);
        }
        let new = |edits| Self::new(manuscript, edits, files, options);
        if let Ok(revision) = new(edits.to_vec()) {
            return Ok((Some(revision), vec![None; edits.len()]));
        }
        // With no edit at all, what is refused is the manuscript.
        new(Vec::new())?;
        let alone = |edit: &Edit| new(vec![edit.clone()]).err()?.into_iter().next();
        let refused: Vec<_> = edits.iter().map(alone).collect();
        let rest = edits.iter().zip(&refused).filter(|(_, refusal)| refusal.is_none());
        let rest: Vec<_> = rest.map(|(edit, _)| edit.clone()).collect();
        Ok(((!rest.is_empty()).then(|| new(rest)).transpose()?, refused))
    }

    fn made(
        manuscript: &'b Manuscript,
        edits: Vec<Edit>,
        files: &impl Files,
        options: &WriteOptions,
    ) -> Result<Self, Vec<Error>> {
        let (path, alone) = (manuscript.path(), |error| vec![error]);
        let old = files.read(path).map_err(|error| alone(Error::io("read", path, &error)))?;
        let document = manuscript.input.limited(Document::from_bytes(&old).map_err(alone)?);
        let tracking = options.signature_for(&document).map_err(alone)?;
        let is_tracked = tracking.is_some();
        let unread = || Error::invalid("the manuscript has not been read", "open the book again");
        let extractor = manuscript.extractor().ok_or_else(|| alone(unread()))?;
        let rewriter = Rewriter::new(&document, extractor, tracking, &edits).map_err(alone)?;
        if !rewriter.has_blocks(manuscript.blocks()) {
            let message = "the manuscript changed while codex was running";
            return Err(alone(Error::new(ErrorKind::Refused, message, "run it again")));
        }
        let rewritten = rewriter.run(&edits)?;
        // Only a book that was opened for a sync has files that go by its blocks' languages.
        let changes_guesses =
            rewritten.changes_blocks || (rewritten.changes_languages && extractor.has_context());
        Ok(Self { manuscript, old, new: rewritten.bytes, edits, is_tracked, changes_guesses })
    }
}

impl<'b> Revision<'b> {
    /// The document.
    pub fn manuscript(&self) -> &'b Manuscript {
        self.manuscript
    }

    /// The bytes that the edits were made to. Do not replace a file that no longer has them.
    pub fn old_bytes(&self) -> &[u8] {
        &self.old
    }

    /// The bytes to save.
    pub fn new_bytes(&self) -> &[u8] {
        &self.new
    }

    /// Whether the edits are tracked changes.
    pub fn is_tracked(&self) -> bool {
        self.is_tracked
    }

    /// Whether `-f auto` or `-l auto` will find other blocks or languages in the new bytes. Files that
    /// were extracted from the old ones are then out of date.
    pub fn changes_guesses(&self) -> bool {
        self.changes_guesses
    }

    /// The lines that the edits make too wide, and a guess that they change.
    pub fn findings(&self) -> Vec<Finding> {
        let too_wide = |edit: &Edit| {
            let (block, warnings) = (
                self.manuscript.block_at(edit.block().body().index),
                edit.block().check_width(edit.code()),
            );
            warnings.into_iter().filter_map(move |warning| block?.finding_of(&warning))
        };
        let message =
            "the edits are made, but with them codex guesses at other blocks or languages";
        let help = "see them with --list; a code style and a named language settle it for good";
        let guess = self
            .manuscript
            .finding(Rule::CHANGED_GUESS, message, help)
            .filter(|_| self.changes_guesses);
        self.edits.iter().flat_map(too_wide).chain(guess).collect()
    }

    /// The blocks that have new code.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}
