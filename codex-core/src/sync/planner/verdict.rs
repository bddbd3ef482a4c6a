//! What becomes of one file.

use foldhash::HashMap;

use super::{Case, Planner, Prefer, Verdict};
use crate::digest::digest;
use crate::sync::identity::{Current, Identities};
use crate::sync::{merge::merge, record::Entry, stray_header::Header};

const BY_HAND: &str =
    "carry the edit over by hand and delete the file, or drop it with --prefer document";
const CHOOSE: &str = "merge them by hand, or choose with --prefer document or --prefer files";

/// An edit cannot follow its block if another edit wants that block, or that block's file is stuck.
pub(super) fn keep_edits_apart(cases: &mut [Case]) {
    loop {
        let mut claims = HashMap::<usize, usize>::default();
        cases
            .iter()
            .filter_map(Case::target)
            .for_each(|target| *claims.entry(target).or_default() += 1);
        let is_blocked = |target: usize| {
            claims[&target] > 1 || matches!(cases[target].verdict, Verdict::Conflict(..))
        };
        let blocked: Vec<_> = (0..cases.len())
            .filter(|&index| cases[index].target().is_some_and(is_blocked))
            .collect();
        if blocked.is_empty() {
            return;
        }
        for index in blocked {
            cases[index].verdict = Verdict::Conflict(
                "has been edited, but another edited file stands for the same block".to_owned(),
                BY_HAND,
            );
        }
    }
}

impl Planner<'_> {
    pub(super) fn judge<'r>(
        &self,
        case: &Case<'r>,
        current: &[Current],
        identities: &Identities<'r>,
    ) -> Verdict {
        let Some(file) = &case.file else { return Verdict::Write };
        let (code, overwrites) =
            (digest([file.code.as_str()]), self.prefer == Some(Prefer::Document));
        let agrees = case.index.is_some_and(|index| current[index].entry.code == code);
        let reverted =
            case.old.filter(|_| !agrees).and_then(|old| identities.reverted(case.name, old));
        match (case.old, case.index) {
            (Some(old), None) if self.is_gone(old) => return Verdict::Keep,
            (Some(old), Some(_)) if self.is_anothers(old) => {
                let hint = "sync all of the book's documents together, or give each a chapter number or a folder of its own";
                return Verdict::Conflict(
                    format!("belongs to {}, which is not read in this run", old.document),
                    hint,
                );
            }
            _ => {}
        }
        let merged =
            (self.merge && self.write_back && !agrees && reverted.is_none() && !file.is_guessed)
                .then(|| merged(case, current, identities));
        if let Some(verdict) = merged.flatten() {
            return verdict;
        }
        // A run that was cut short may have put the edit into a block that has another name.
        let is_safe = |old: &Entry| {
            old.code == code
                || (old.context.is_some()
                    && identities.with_code(&code).any(|index| {
                        current[index].entry.context == old.context
                            && Some(index) != case.index
                            && identities.origin(case.name, old).is_none()
                    }))
        };
        let verdict = match (file.header, case.old) {
            (Header::Current, _) if agrees => return Verdict::Keep,
            (Header::Edited, _) if agrees && !overwrites => return Verdict::Keep,
            _ if agrees || overwrites => return Verdict::Write,
            _ if reverted.is_some() => {
                match reverted.filter(|_| self.prefer == Some(Prefer::Files)) {
                    Some(index) => Verdict::WriteBack(index),
                    None => {
                        let what = "has a fix that its block has lost again, as when an older copy of the manuscript comes back";
                        return Verdict::Conflict(
                            what.to_owned(),
                            "put it back with --sync --prefer files, or drop it with --sync --prefer document",
                        );
                    }
                }
            }
            (Header::Edited, Some(old)) if old.code == code && case.index.is_some() => {
                return Verdict::Conflict(
                    "has an edited header, and its block has changed".to_owned(),
                    "delete the file, or use --prefer document",
                );
            }
            (_, Some(old)) if is_safe(old) => return Verdict::Write,
            (_, Some(old)) => self.judge_edited(case, old, current, identities),
            (_, None) => match (identities.with_code(&code).next(), case.index, self.prefer) {
                (Some(other), ..) => Verdict::Conflict(
                    format!(
                        "has no record, and holds the code of {}",
                        current[other].block.file_name()
                    ),
                    "delete the file, or use --prefer document",
                ),
                (None, Some(index), Some(Prefer::Files)) => Verdict::WriteBack(index),
                _ => Verdict::Conflict(
                    "differs from its block, and there is no record of which one changed"
                        .to_owned(),
                    CHOOSE,
                ),
            },
        };
        match verdict {
            Verdict::WriteBack(_) | Verdict::Conflict(..) if !self.write_back => Verdict::Conflict(
                "has been edited, so it is not overwritten".to_owned(),
                "put the edit into the manuscript with --sync, or drop it by deleting the file",
            ),
            Verdict::WriteBack(index)
                if file.is_guessed
                    && file.code.chars().any(|character| {
                        !character.is_ascii() && !current[index].block.code().contains(character)
                    }) =>
            {
                Verdict::Conflict("is not in UTF-8".to_owned(), "save it as UTF-8")
            }
            verdict => verdict,
        }
    }

    fn judge_edited<'r>(
        &self,
        case: &Case<'r>,
        old: &'r Entry,
        current: &[Current],
        identities: &Identities<'r>,
    ) -> Verdict {
        let prefers_files = self.prefer == Some(Prefer::Files);
        match (identities.origin(case.name, old), case.index) {
            (Some(origin), _) if prefers_files => Verdict::WriteBack(origin),
            (Some(origin), own) if own == Some(origin) && !old.stale => {
                match case
                    .file
                    .as_ref()
                    .and_then(|file| identities.likelier_owner(&file.code, origin, old))
                {
                    Some(other) => Verdict::Conflict(
                        format!(
                            "has been edited, and is now far more like {} than like its own block",
                            current[other].block.file_name()
                        ),
                        "if an old buffer was saved, move it to that name; if the edit is meant, use --prefer files",
                    ),
                    None => Verdict::WriteBack(origin),
                }
            }
            (Some(origin), own) if own != Some(origin) => {
                let message = format!(
                    "has been edited, but its block is now {}",
                    current[origin].block.file_name()
                );
                Verdict::Conflict(
                    message,
                    "put the edit into that block with --prefer files, or drop it with --prefer document",
                )
            }
            (origin, Some(own))
                if origin.is_some() || identities.is_successor(own, case.name, old) =>
            {
                match prefers_files {
                    true => Verdict::WriteBack(own),
                    false if current[own].entry.code == old.code => Verdict::Conflict(
                        "has been edited, and blocks with the same code have come, gone or moved"
                            .to_owned(),
                        CHOOSE,
                    ),
                    false if merged(case, current, identities).is_some() => Verdict::Conflict(
                        "and its block have both changed, in different lines".to_owned(),
                        "join the changes with --merge, or choose with --prefer document or --prefer files",
                    ),
                    false => {
                        Verdict::Conflict("and its block have both changed".to_owned(), CHOOSE)
                    }
                }
            }
            _ => Verdict::Conflict(
                "has been edited, but it is unclear which block it now belongs to".to_owned(),
                BY_HAND,
            ),
        }
    }
}

/// The verdict that joins the changes of a file and of its block, if both have some and they fit together.
fn merged<'r>(
    case: &Case<'r>,
    current: &[Current],
    identities: &Identities<'r>,
) -> Option<Verdict> {
    let (own, old, file) = (case.index?, case.old?, case.file.as_ref()?);
    let have_both_changed = current[own].entry.code != old.code && digest([&file.code]) != old.code;
    if !have_both_changed
        || identities.origin(case.name, old).is_some()
        || !identities.is_successor(own, case.name, old)
    {
        return None;
    }
    merge(old.history.lines.as_ref()?, current[own].block.code(), &file.code)
        .map(|code| Verdict::Merge(own, code))
}
