//! Puts code into a manuscript, and proves by reading it back that nothing else has changed.

use std::collections::BTreeMap;
use std::{fmt::Display, hash::BuildHasher};

use foldhash::HashSet;

use super::rewrite::{BlockEditor, Positions};
use super::{Edit, WriteOptions};
use crate::extract::Found;
use crate::format::reading::Reading;
use crate::format::rewriting::{Parts, Policy, Signature};
use crate::{Document, Error, ErrorKind, Extractor, Paragraph, Result, Role, Style};
use crate::{paragraph::is_blank, xml::check_text};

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
    Rewriter::new(document, extractor, None)?.run(edits).map_err(as_one)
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
    Rewriter::new(document, extractor, options.signature_for(document)?)?.run(edits).map_err(as_one)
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
    /// No file goes by the blocks' names, so new code may get another guess at its language.
    pub may_change_languages: bool,
}

/// The edits by the index of their block.
type Edits<'e> = BTreeMap<usize, &'e Edit>;

impl<'d> Rewriter<'d> {
    pub fn new(
        document: &'d Document,
        extractor: &'d Extractor,
        tracking: Option<Signature>,
    ) -> Result<Self> {
        let before = Contents::read(document, extractor)?;
        Ok(Self { document, extractor, tracking, before, may_change_languages: false })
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

    /// The new bytes, or every refusal.
    pub fn run<'e>(
        &self,
        edits: impl IntoIterator<Item = &'e Edit>,
    ) -> std::result::Result<Vec<u8>, Vec<Error>> {
        let mut edits: Edits =
            edits.into_iter().map(|edit| (edit.block().body().index, edit)).collect();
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
        let reread = self
            .document
            .reopened(bytes.clone())
            .and_then(|edited| Contents::read(&edited, self.extractor));
        refusals.extend(verify(&self.before, reread, &edits, self.may_change_languages));
        if !refusals.is_empty() {
            return Err(refusals);
        }
        if later.is_empty() {
            return Ok(bytes);
        }
        let edited = self.document.reopened(bytes).map_err(|error| vec![error])?;
        let next = Rewriter::new(&edited, self.extractor, self.tracking.clone());
        Rewriter {
            may_change_languages: self.may_change_languages,
            ..next.map_err(|error| vec![error])?
        }
        .run(later)
    }

    /// Takes out the edits that must wait, because an earlier one is in the same paragraph.
    fn take_rivals<'e>(&self, edits: &mut Edits<'e>) -> Vec<&'e Edit> {
        let (mut taken, mut later) = (HashSet::default(), Vec::new());
        edits.retain(|&index, edit| {
            let paragraphs = self
                .before
                .blocks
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

    fn block_of(&self, index: usize, edit: &Edit) -> Result<&Found> {
        self.before.blocks.get(index).filter(|block| block.code == edit.block().code()).ok_or_else(
            || {
                let message =
                    format!("{} is not a block of this document", edit.block().file_name());
                Error::invalid(message, "extract the document again, with the same extractor")
            },
        )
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

/// A whole document as a reader sees it.
struct Contents {
    blocks: Vec<Found>,
    /// A hash of the style and text of each paragraph outside the blocks.
    prose: Vec<u64>,
    code_styles: Vec<Style>,
}

impl Contents {
    fn read(document: &Document, extractor: &Extractor) -> Result<Self> {
        let hasher = foldhash::quality::FixedState::default();
        let key = |paragraph: &Paragraph| {
            (hasher.hash_one(&paragraph.trace().part), paragraph.trace().elements.first().copied())
        };
        let (mut paragraphs, mut all) = (document.read(Reading::traced()), Vec::new());
        let note = |paragraph: &Result<Paragraph>| {
            all.extend(paragraph.iter().map(|paragraph| {
                (key(paragraph), hasher.hash_one((paragraph.style().name(), paragraph.text())))
            }))
        };
        let blocks =
            extractor.find(paragraphs.by_ref().inspect(note), true, document.limits)?.blocks;
        let in_blocks: HashSet<_> =
            blocks.iter().flat_map(|block| &block.paragraphs).map(key).collect();
        let prose = all
            .into_iter()
            .filter(|(key, _)| !in_blocks.contains(key))
            .map(|(_, hash)| hash)
            .collect();
        let styles = paragraphs.styles()?;
        let code_styles = extractor
            .roles(&styles)
            .into_iter()
            .zip(styles)
            .filter(|(role, _)| *role == Role::Code);
        Ok(Self { blocks, prose, code_styles: code_styles.map(|(_, style)| style).collect() })
    }
}

fn verify(
    before: &Contents,
    after: Result<Contents>,
    edits: &Edits,
    may_change_languages: bool,
) -> Vec<Error> {
    let collateral = |what: &str| {
        let names: Vec<_> = edits.values().map(|edit| edit.block().file_name()).take(5).collect();
        vec![Error::new(
            ErrorKind::Refused,
            format_args!("writing back {} would {what}", names.join(", ")),
            BY_HAND,
        )]
    };
    let after = match after {
        Ok(after) => after,
        Err(error) => {
            return collateral(&format!(
                "leave a document that cannot be read ({})",
                error.message()
            ));
        }
    };
    let mut misread = Vec::new();
    for (index, (old, new)) in before.blocks.iter().zip(&after.blocks).enumerate() {
        match edits.get(&index) {
            Some(edit) if new.code != edit.code() => {
                let lines = edit.code().split('\n').zip(new.code.split('\n'));
                let line = lines.take_while(|(wanted, read)| wanted == read).count();
                let hint = "look in it for a no-break space, or for what <strip> or --straighten would change; or make this edit in the word processor";
                misread.push(refusal(
                    old,
                    edit,
                    line,
                    "it would not read back from the manuscript as it is in the file",
                    hint,
                ));
                // The later blocks have shifted.
                if before.blocks.len() != after.blocks.len() {
                    break;
                }
            }
            _ if !misread.is_empty() => {}
            None if new.code != old.code => return collateral("change another block"),
            _ if new.naming() != old.naming()
                || (new.language != old.language && !may_change_languages) =>
            {
                return collateral("change a block's caption or name");
            }
            _ => {}
        }
    }
    if misread.is_empty()
        && (before.blocks.len() != after.blocks.len() || before.prose != after.prose)
    {
        return collateral("change the text around it");
    }
    misread
}
