//! Puts code into a manuscript, and proves by reading it back that nothing else has changed.

use std::collections::{BTreeMap, btree_map};
use std::fmt::Display;

use foldhash::HashSet;

use super::{Edit, apply::BlockEditor, positions::Positions};
use crate::digest::digest;
use crate::extract::Found;
use crate::format::reading::Reading;
use crate::package::Source;
use crate::xml::{Tree, check_text};
use crate::{
    Document, Error, ErrorKind, Extractor, Paragraph, Result, Role, Style, paragraph::is_blank,
};

const BY_HAND: &str = "make this edit in the word processor";

/// The bytes of `document` with new code in some of its blocks, which `extractor` must have found.
///
/// Only the characters that differ are changed. The result has been read back: its blocks have
/// the code asked for and the names that they had, and its other text is the same.
///
/// # Errors
/// [`ErrorKind::Refused`], naming block and line, if an edit cannot be made without loss or would
/// not read back, or if the document is signed. [`ErrorKind::Unsupported`] for OpenOffice.org 1.
pub fn write_back<'e>(
    document: &Document,
    extractor: &Extractor,
    edits: impl IntoIterator<Item = &'e Edit>,
) -> Result<Vec<u8>> {
    let dialect = crate::format::rewriting::dialect_of(document)?;
    let before = Contents::read(document, extractor)?;
    let edits: BTreeMap<usize, &Edit> =
        edits.into_iter().map(|edit| (edit.block().body().index, edit)).collect();
    let is_one_paragraph = |block: &&Found| block.paragraphs.len() == 1;
    let with_breaks = before
        .blocks
        .iter()
        .filter(is_one_paragraph)
        .filter(|block| block.paragraphs[0].text().contains('\n'))
        .count();
    let prefers_breaks =
        with_breaks > before.blocks.iter().filter(|block| !is_one_paragraph(block)).count();
    let positions = Positions::new(before.code_styles.clone(), &before.blocks);
    let editor =
        BlockEditor { dialect, cleaner: &extractor.cleaner, positions: &positions, prefers_breaks };

    let mut trees = BTreeMap::<&str, Tree>::new();
    for (&index, edit) in &edits {
        let block = before
            .blocks
            .get(index)
            .filter(|block| block.code == edit.block().code())
            .ok_or_else(|| {
                Error::invalid(
                    format_args!("{} is not a block of this document", edit.block().file_name()),
                    "extract the document again, with the same extractor",
                )
            })?;
        check_code(block, edit)?;
        let part = block.paragraphs.first().map_or("", |paragraph| &paragraph.trace().part);
        let tree = match trees.entry(part) {
            btree_map::Entry::Occupied(entry) => entry.into_mut(),
            btree_map::Entry::Vacant(entry) => entry.insert(Tree::parse(
                &document.storage.read_part(part)?,
                part,
                document.limits,
            )?),
        };
        editor
            .apply(tree, &block.paragraphs, edit.code())
            .map_err(|(line, why)| refusal(block, edit, line, why, BY_HAND))?;
    }

    let changed = trees.iter().filter(|(_, tree)| tree.is_changed());
    let bytes = document
        .storage
        .with_parts(changed.map(|(part, tree)| (part.to_string(), tree.to_bytes())).collect())?;
    let reread = Document::open(Source::from_vec(bytes.clone()), document.limits)
        .and_then(|edited| Contents::read(&edited, extractor));
    verify(&before, reread, &edits)?;
    Ok(bytes)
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
    for (line, text) in edit.code().split('\n').enumerate() {
        check_text(text)
            .map_err(|error| refusal(block, edit, line, error.message(), error.hint()))?;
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
    /// A digest of the style and text of each paragraph outside the blocks.
    prose: Vec<String>,
    code_styles: Vec<Style>,
}

impl Contents {
    fn read(document: &Document, extractor: &Extractor) -> Result<Self> {
        let key = |paragraph: &Paragraph| {
            (paragraph.trace().part.clone(), paragraph.trace().elements.first().copied())
        };
        let (mut paragraphs, mut all) = (document.read(Reading::traced()), Vec::new());
        let note = |paragraph: &Result<Paragraph>| {
            all.extend(paragraph.iter().map(|paragraph| {
                (key(paragraph), digest([paragraph.style().name(), paragraph.text()]))
            }))
        };
        let blocks = extractor.find(paragraphs.by_ref().inspect(note), true)?;
        let in_blocks: HashSet<_> =
            blocks.iter().flat_map(|block| &block.paragraphs).map(key).collect();
        let prose = all
            .into_iter()
            .filter(|(key, _)| !in_blocks.contains(key))
            .map(|(_, digest)| digest)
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
    edits: &BTreeMap<usize, &Edit>,
) -> Result<()> {
    let names = || {
        edits.values().map(|edit| edit.block().file_name()).take(5).collect::<Vec<_>>().join(", ")
    };
    let collateral = |what: &str| {
        Error::new(
            ErrorKind::Refused,
            format_args!("writing back {} would {what}", names()),
            BY_HAND,
        )
    };
    let after = after.map_err(|error| {
        collateral(&format!("leave a document that cannot be read ({})", error.message()))
    })?;
    for (index, (old, new)) in before.blocks.iter().zip(&after.blocks).enumerate() {
        match edits.get(&index) {
            Some(edit) if new.code != edit.code() => {
                let line = edit
                    .code()
                    .split('\n')
                    .zip(new.code.split('\n'))
                    .take_while(|(wanted, read)| wanted == read)
                    .count();
                let hint = "look in it for a no-break space, or for what <strip> or --straighten would change; or make this edit in the word processor";
                return Err(refusal(
                    old,
                    edit,
                    line,
                    "it would not read back from the manuscript as it is in the file",
                    hint,
                ));
            }
            None if new.code != old.code => return Err(collateral("change another block")),
            _ if new.naming() != old.naming() => {
                return Err(collateral("change a block's caption or name"));
            }
            _ => {}
        }
    }
    if before.blocks.len() != after.blocks.len() || before.prose != after.prose {
        return Err(collateral("change the text around it"));
    }
    Ok(())
}
