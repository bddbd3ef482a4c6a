//! Puts code into a manuscript, and proves by reading it back that nothing else has changed.

use std::collections::BTreeMap;
use std::fmt::Display;

use foldhash::HashSet;

use super::read_back::{Contents, Fault, ReadBack};
use super::rewrite::{BlockEditor, Positions};
use super::{Edit, Target, WriteOptions};
use crate::extract::Found;

use crate::format::rewriting::{Parts, Policy, Signature};
use crate::{Document, Error, ErrorKind, Extractor, Result};
use crate::{error::excerpt, paragraph::is_blank, xml::check_text};

const BY_HAND: &str = "make this edit in the word processor";

/// The bytes of `document` with new code in some of its blocks, which `extractor` must have found.
/// The edits are plain ones, whatever the document asks for: see [`write_back_with`].
///
/// Only the characters that differ are changed. The result has been read back: its blocks have
/// the code asked for and the names that they had, and its other text is the same.
///
/// # Errors
/// [`ErrorKind::Refused`], naming block and line, if an edit cannot be made without loss or would
/// not read back, or if the document is signed or protected.
pub fn write_back<'e>(
    document: &Document,
    extractor: &Extractor,
    edits: impl IntoIterator<Item = &'e Edit>,
) -> Result<Vec<u8>> {
    Policy::of(&document.storage)?;
    Rewriter::run_exactly(document, extractor, None, edits)
}

/// Like [`write_back`], with the edits as tracked changes if the options or the document ask for that.
///
/// # Errors
/// As [`write_back`].
pub fn write_back_with<'e>(
    document: &Document,
    extractor: &Extractor,
    edits: impl IntoIterator<Item = &'e Edit>,
    options: &WriteOptions,
) -> Result<Vec<u8>> {
    Rewriter::run_exactly(document, extractor, options.signature_for(document)?, edits)
}

fn as_one(errors: Vec<Error>) -> Error {
    let joined = |first: Error, next: Error| {
        Error::new(
            first.kind(),
            format_args!("{}; {}", first.message(), next.message()),
            first.hint(),
        )
    };
    errors
        .into_iter()
        .reduce(joined)
        .unwrap_or_else(|| Error::new(ErrorKind::Refused, "the edit was refused", BY_HAND))
}

/// One document that has been read, ready for its edits.
pub(crate) struct Rewriter<'d> {
    document: &'d Document,
    extractor: &'d Extractor,
    tracking: Option<Signature>,
    before: Contents,
}

/// A document with its edits, which has been read back.
pub(crate) struct Rewritten {
    pub bytes: Vec<u8>,
    /// It holds the new code, but the next reading will guess at other blocks.
    pub changes_blocks: bool,
    /// The same for a block's language.
    pub changes_languages: bool,
}

type Edits<'e> = BTreeMap<Target, &'e Edit>;

impl<'d> Rewriter<'d> {
    /// `edits` are those that it will be asked to make.
    pub fn new<'e>(
        document: &'d Document,
        extractor: &'d Extractor,
        tracking: Option<Signature>,
        edits: impl IntoIterator<Item = &'e Edit>,
    ) -> Result<Self> {
        let targets: Vec<_> = edits.into_iter().map(|edit| edit.target).collect();
        let before = Contents::read(document, extractor, &targets)?;
        Ok(Self { document, extractor, tracking, before })
    }

    /// Whether the document has the blocks that an earlier reading of it gave.
    pub fn has_blocks(&self, blocks: &[crate::Block]) -> bool {
        blocks.iter().all(|block| {
            self.before
                .blocks
                .get(block.body().index)
                .is_some_and(|found| found.code == block.code())
        })
    }

    /// For a caller who counts on finding the same blocks again.
    fn run_exactly<'e>(
        document: &'d Document,
        extractor: &'d Extractor,
        tracking: Option<Signature>,
        edits: impl IntoIterator<Item = &'e Edit>,
    ) -> Result<Vec<u8>> {
        let edits: Vec<_> = edits.into_iter().collect();
        let rewriter = Self::new(document, extractor, tracking, edits.iter().copied())?;
        let rewritten = rewriter.run(edits).map_err(as_one)?;
        if rewritten.changes_blocks || rewritten.changes_languages {
            let message =
                "with the new code, the guess at the blocks or their languages would change";
            return Err(Error::new(
                ErrorKind::Refused,
                message,
                "name the code styles and the language",
            ));
        }
        Ok(rewritten.bytes)
    }

    /// The new bytes, or every refusal.
    pub fn run<'e>(
        &self,
        edits: impl IntoIterator<Item = &'e Edit>,
    ) -> std::result::Result<Rewritten, Vec<Error>> {
        let mut edits: Edits = edits.into_iter().map(|edit| (edit.target, edit)).collect();
        let later = self.take_rivals(&mut edits);
        let (mut refusals, mut count) = (Vec::new(), usize::MAX);
        // A refused edit may be half made, so the others are tried again without it.
        let bytes = loop {
            let bytes = self.edit(&mut edits, &mut refusals).map_err(|error| vec![error])?;
            if std::mem::replace(&mut count, refusals.len()) == refusals.len()
                || refusals.is_empty()
            {
                break bytes;
            }
        };
        let rewritten = match self.read_back(bytes, &edits) {
            Ok(rewritten) if refusals.is_empty() => rewritten,
            other => {
                return Err(refusals
                    .into_iter()
                    .chain(other.err().into_iter().flatten())
                    .collect());
            }
        };
        if later.is_empty() {
            return Ok(rewritten);
        }
        let edited = self.document.reopened(rewritten.bytes).map_err(|error| vec![error])?;
        let next =
            Rewriter::new(&edited, self.extractor, self.tracking.clone(), later.iter().copied());
        let last = next.map_err(|error| vec![error])?.run(later)?;
        Ok(Rewritten {
            changes_blocks: rewritten.changes_blocks || last.changes_blocks,
            changes_languages: rewritten.changes_languages || last.changes_languages,
            ..last
        })
    }

    fn read_back(
        &self,
        bytes: Vec<u8>,
        edits: &Edits,
    ) -> std::result::Result<Rewritten, Vec<Error>> {
        let collateral = |what: &str| {
            let names: Vec<_> =
                edits.values().map(|edit| edit.block().file_name()).take(5).collect();
            let message = format!("writing back {} would {what}", names.join(", "));
            vec![Error::new(ErrorKind::Refused, message, BY_HAND)]
        };
        let codes = edits.iter().map(|(&index, edit)| (index, edit.code())).collect();
        let edited = self.document.reopened(bytes.clone());
        let ReadBack { faults, changes_blocks, changes_languages } = edited
            .and_then(|edited| self.before.read_back(&edited, self.extractor, &codes))
            .map_err(|error| {
                collateral(&format!("leave a document that cannot be read ({})", error.message()))
            })?;
        let refused = |fault| match fault {
            Fault::Misread { block, line, read } => {
                let hint = "take out what extraction would change, such as a no-break space or what <strip> matches; or make this edit in the word processor";
                let wanted = edits[&block].code().lines().nth(line).unwrap_or_default();
                let hint = if wanted.is_ascii() && !self.extractor.cleaner.trims() {
                    BY_HAND
                } else {
                    hint
                };
                let why =
                    format!("it would read back from the manuscript as \"{}\"", excerpt(&read));
                Vec::from_iter(
                    self.before
                        .get(block)
                        .map(|found| refusal(found, edits[&block], line, why, hint)),
                )
            }
            Fault::Collateral => collateral("change the text around it"),
        };
        match (&faults[..], changes_blocks && !self.extractor.config().detect()) {
            ([], false) => Ok(Rewritten { bytes, changes_blocks, changes_languages }),
            ([], true) => Err(collateral("change where a block ends, or its caption or name")),
            _ => Err(faults.into_iter().flat_map(refused).collect()),
        }
    }

    /// Takes out the edits that must wait, because an earlier one is in the same paragraph.
    fn take_rivals<'e>(&self, edits: &mut Edits<'e>) -> Vec<&'e Edit> {
        let (mut taken, mut later) = (HashSet::default(), Vec::new());
        edits.retain(|&index, edit| {
            let paragraphs = self
                .before
                .get(index)
                .into_iter()
                .flat_map(|block| [block.paragraphs.first(), block.paragraphs.last()])
                .flatten();
            let keys: Vec<_> = paragraphs
                .filter_map(|paragraph| {
                    Some((&paragraph.trace().part, *paragraph.trace().elements.first()?))
                })
                .collect();
            let is_free = !keys.iter().any(|key| taken.contains(key));
            if is_free {
                taken.extend(keys)
            } else {
                later.push(*edit)
            }
            is_free
        });
        later
    }

    /// Makes the edits, and moves those that are refused from `edits` to `refusals`.
    fn edit(&self, edits: &mut Edits, refusals: &mut Vec<Error>) -> Result<Vec<u8>> {
        let positions = Positions::new(self.before.code_styles.clone(), &self.before.blocks);
        let (mut parts, prefers_breaks) = (
            Parts::new(&self.document.storage, self.document.limits, self.tracking.clone()),
            self.prefers_breaks(),
        );
        for (index, edit) in std::mem::take(edits) {
            let block = self.block_of(index, edit)?;
            if block.paragraphs.iter().any(|paragraph| paragraph.layout.is_included) {
                let hint = "open the manuscript in Word and save it, which makes that text its own";
                refusals.push(refusal(
                    block,
                    edit,
                    0,
                    "it is in a document that the manuscript includes",
                    hint,
                ));
                continue;
            }
            if block.paragraphs.iter().any(|paragraph| paragraph.trace().elements.is_empty()) {
                refusals.push(refusal(
                    block,
                    edit,
                    0,
                    "its paragraph holds too many other blocks",
                    BY_HAND,
                ));
                continue;
            }
            let (tree, dialect) = parts.get(&block.paragraphs[0].trace().part)?;
            let mut editor = BlockEditor {
                tree,
                dialect,
                cleaner: &self.extractor.cleaner,
                positions: &positions,
                prefers_breaks,
            };
            let outcome = check_code(block, edit).and_then(|()| {
                editor
                    .apply(&block.paragraphs, edit.code())
                    .map_err(|(line, why)| refusal(block, edit, line, why, BY_HAND))
            });
            match outcome {
                Ok(()) => drop(edits.insert(index, edit)),
                Err(refusal) => refusals.push(refusal),
            }
        }
        parts.finish()
    }

    fn block_of(&self, target: Target, edit: &Edit) -> Result<&Found> {
        self.before.get(target).filter(|block| block.code == edit.block().code()).ok_or_else(|| {
            let message = format!("{} is not a block of this document", edit.block().file_name());
            Error::invalid(message, "extract the document again, with the same extractor")
        })
    }

    fn prefers_breaks(&self) -> bool {
        let (single, several): (Vec<_>, Vec<_>) =
            self.before.blocks.iter().partition(|block| block.paragraphs.len() == 1);
        single.iter().filter(|block| block.paragraphs[0].text().contains('\n')).count()
            > several.len()
    }
}

fn refusal(block: &Found, edit: &Edit, line: usize, why: impl Display, hint: &str) -> Error {
    let (name, line) = (edit.block().file_name(), line + 1);
    let place = if edit.block().as_listing().is_some() {
        format!("{} ({name})", block.place(name))
    } else {
        block.place(name)
    };
    Error::new(ErrorKind::Refused, format_args!("{place}, line {line}: {why}"), hint)
}

fn check_code(block: &Found, edit: &Edit) -> Result<()> {
    if is_blank(edit.code()) {
        return Err(refusal(
            block,
            edit,
            0,
            "the file has no code left",
            "delete the block in the word processor, or delete the file to get it back",
        ));
    }
    let rows =
        [block.paragraphs.first(), block.paragraphs.last()].map(|paragraph| paragraph?.layout.cell);
    if rows[0] != rows[1] && edit.code().lines().count() != block.code.lines().count() {
        let line =
            edit.code().lines().zip(block.code.lines()).take_while(|(new, old)| new == old).count();
        return Err(refusal(
            block,
            edit,
            line,
            "each line has a row of a table, so none can be added or taken out",
            BY_HAND,
        ));
    }
    for (line, text) in edit.code().split('\n').enumerate() {
        check_text(text)
            .map_err(|error| refusal(block, edit, line, error.message(), error.hint()))?;
        // A book about version control prints such lines.
        let is_marker = ["<<<<<<<", ">>>>>>>"].iter().any(|marker| {
            text.strip_prefix(marker).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        });
        if is_marker && !block.code.lines().any(|own| own.starts_with(&text[..7])) {
            return Err(refusal(
                block,
                edit,
                line,
                "it is a version-control conflict marker",
                "settle the conflict in the file",
            ));
        }
        if text.contains('\r') {
            return Err(refusal(
                block,
                edit,
                line,
                "it has a carriage return that ends no line",
                "remove it",
            ));
        }
    }
    Ok(())
}
