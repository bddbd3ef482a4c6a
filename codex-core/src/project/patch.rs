//! `--patch`: the book's corrections to its project, as a patch.

use std::collections::{BTreeMap, btree_map::Entry};
use std::ops::Range;

use similar::group_diff_ops;

use super::pull::patched;
use super::sources::{Sources, encoding_of};
use super::{Compared, Comparison};
use crate::code::equal_items;
use crate::diff::diff;
use crate::finding::{Finding, Rule};
use crate::stored::PATCH_MARK;

/// How many unchanged lines stand around each change.
const CONTEXT: usize = 3;

/// The differences as changes to the project, for `git apply` or `patch -p1` in its folder.
#[derive(Debug, Clone)]
pub struct Patch {
    bytes: Vec<u8>,
    blocks: usize,
    findings: Vec<Finding>,
}

impl Patch {
    /// The patch. Each file's lines are in its own encoding, so it need not be UTF-8.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many blocks have a correction in it.
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// Why each other block that differs is left out.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings.clone()
    }

    /// Whether a file is a patch that codex has made, and so may be replaced by another.
    pub fn is_own(bytes: &[u8]) -> bool {
        bytes.starts_with(PATCH_MARK.as_bytes())
    }
}

/// Lines of a file, from 0, and the bytes that take their place.
type Change = (Range<usize>, Vec<u8>);

/// One file of the project, as it is on the disk.
struct File {
    bytes: Vec<u8>,
    changes: Vec<Change>,
}

fn lines_of(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|byte| *byte == b'\n').collect()
}

impl File {
    /// Takes the lines in which `new` differs from `old`. `text` is what the file was read as.
    fn add(&mut self, text: &str, old: &str, new: &str) -> Result<(), String> {
        let encoding = encoding_of(&self.bytes, text)
            .ok_or("a patch cannot hold the form that its source is saved in")?;
        let (raw, [whole, old, new]) =
            (lines_of(&self.bytes), [text, old, new].map(|text| Vec::from_iter(text.lines())));
        let (mut changes, mut start) = (Vec::<Change>::new(), (0, 0));
        for end in equal_items(&old, &new).chain([(old.len(), new.len())]) {
            let (lines, own) = (start.0..end.0, &new[start.1..end.1]);
            start = (end.0 + 1, end.1 + 1);
            if lines.is_empty() && own.is_empty() {
                continue;
            }
            if whole.get(lines.clone()) != Some(&old[lines.clone()]) {
                return Err("its source is a region of several parts".to_owned());
            }
            let model = raw
                .get(lines.start)
                .into_iter()
                .chain(raw.first())
                .find(|line| line.ends_with(b"\n"));
            let ending =
                if model.is_some_and(|line| line.ends_with(b"\r\n")) { "\r\n" } else { "\n" };
            let is_unended = lines.end == raw.len() && !self.bytes.ends_with(b"\n");
            let has_mark = lines == (0..lines.end)
                && !lines.is_empty()
                && self.bytes.starts_with("\u{FEFF}".as_bytes());
            let text = [
                if has_mark { "\u{FEFF}" } else { "" },
                if is_unended && lines.is_empty() { ending } else { "" },
                &own.join(ending),
                if is_unended || own.is_empty() { "" } else { ending },
            ]
            .concat();
            let (bytes, _, has_losses) = encoding.encode(&text);
            if has_losses {
                return Err(format!(
                    "its source is in {}, which lacks one of its letters",
                    encoding.name()
                ));
            }
            changes.push((lines, bytes.into_owned()));
        }
        changes.retain(|change| !self.changes.contains(change));
        let meet = |one: &Range<usize>, other: &Range<usize>| {
            one.start == other.start || (one.start < other.end && other.start < one.end)
        };
        if changes.iter().any(|own| self.changes.iter().any(|other| meet(&own.0, &other.0))) {
            return Err("an earlier block changes the same lines in another way".to_owned());
        }
        self.changes.extend(changes);
        Ok(())
    }

    /// It has no `diff --git` line, since with one the paths would lead from the repository's root.
    fn write_diff(mut self, name: &str, patch: &mut Vec<u8>) {
        self.changes.sort_by_key(|(lines, _)| lines.start);
        let (old, mut new, mut copied) = (lines_of(&self.bytes), Vec::new(), 0);
        for (lines, bytes) in &self.changes {
            new.extend(old[copied..lines.start].concat().iter().chain(bytes));
            copied = lines.end;
        }
        new.extend(old[copied..].concat());
        let new = lines_of(&new);
        patch.extend(
            format!("--- {}\n+++ {}\n", header_name("a", name), header_name("b", name)).bytes(),
        );
        for group in group_diff_ops(diff(&old, &new), CONTEXT) {
            let (first, last) = (group[0], group[group.len() - 1]);
            let span = |start: usize, end: usize| {
                format!("{},{}", start + usize::from(end > start), end - start)
            };
            let (from, to) = (
                span(first.old_range().start, last.old_range().end),
                span(first.new_range().start, last.new_range().end),
            );
            patch.extend(format!("@@ -{from} +{to} @@\n").bytes());
            for line in group.iter().flat_map(|operation| operation.iter_changes(&old, &new)) {
                patch.extend(line.tag().to_string().bytes().chain(line.value().iter().copied()));
                if !line.value().ends_with(b"\n") {
                    patch.extend(b"\n\\ No newline at end of file\n");
                }
            }
        }
    }
}

/// A name as Git writes it: quoted if it has a control or a quote, and before a tab if it has a space.
fn header_name(side: &str, name: &str) -> String {
    if !name.contains(|sign: char| sign.is_control() || sign == '"' || sign == '\\') {
        return format!("{side}/{name}{}", if name.contains(' ') { "\t" } else { "" });
    }
    let escaped = name.bytes().map(|byte| match byte {
        b' '..=b'~' if !b"\"\\".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{side}/{}\"", escaped.collect::<String>())
}

impl Comparison<'_> {
    /// The differences the other way, as `--patch` writes them. Each source keeps its indentation,
    /// wrapping, line ends and encoding, and gets no callout, elision or autocorrected character.
    /// `sources` are those that the book was compared with.
    pub fn patch(&self, sources: &impl Sources) -> Patch {
        let mut patch = Patch { bytes: PATCH_MARK.into(), blocks: 0, findings: Vec::new() };
        let mut files = BTreeMap::<&str, File>::new();
        for compared in self.differences().filter(|compared| !compared.is_ignored()) {
            match self.add_to(&mut files, compared, sources) {
                Ok(()) => patch.blocks += 1,
                Err(why) => {
                    let (line, message) = (
                        compared.first_lines().map(|(own, _)| own),
                        format!("left out of the patch: {why}"),
                    );
                    patch.findings.extend(compared.block.finding(
                        Rule::NOT_PATCHED,
                        line,
                        &message,
                        "",
                    ));
                }
            }
        }
        for (name, file) in files.into_iter().filter(|(_, file)| !file.changes.is_empty()) {
            file.write_diff(name, &mut patch.bytes);
        }
        patch
    }

    fn add_to<'c>(
        &'c self,
        files: &mut BTreeMap<&'c str, File>,
        compared: &'c Compared,
        sources: &impl Sources,
    ) -> Result<(), String> {
        let new = patched(compared)?;
        let found = compared
            .standing
            .fit
            .as_ref()
            .and_then(|fit| Some((fit, self.project.content_of(&fit.file)?)));
        let (fit, content) = found.ok_or("its source is gone")?;
        let file = match files.entry(&fit.file) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let bytes = sources
                    .read(&fit.file)
                    .map_err(|error| format!("{} cannot be read ({error})", fit.file))?;
                entry.insert(File { bytes, changes: Vec::new() })
            }
        };
        file.add(&content.text, &fit.source.text, &new)
    }
}
