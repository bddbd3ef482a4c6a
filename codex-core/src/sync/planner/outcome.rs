//! Turns the verdicts into a plan, and into the next record.

use foldhash::HashMap;

use super::{Case, Planner, Verdict};
use crate::sync::identity::{Current, Identities};
use crate::sync::record::{Entry, History};
use crate::sync::{Edit, FileWrite, Plan, Problem, merge::line_digests, stray_header::Header};
use crate::{digest::digest, extract::with_header};

/// How many of a block's earlier states are remembered, besides the first.
const MOST_FIXES: usize = 20;

struct Outcome<'o, 'r> {
    plan: Plan,
    current: &'o [Current<'o>],
    identities: &'o Identities<'r>,
    /// By the index of the block: its new code, and what it was before earlier fixes.
    incoming: HashMap<usize, &'o str>,
    fixed: HashMap<usize, Vec<String>>,
}

impl Planner<'_> {
    pub(super) fn carry_out<'r>(
        &self,
        cases: &[Case<'r>],
        current: &[Current],
        identities: &Identities<'r>,
    ) -> Plan {
        let mut outcome = Outcome {
            plan: Plan { record: self.record.clone(), ..Plan::default() },
            current,
            identities,
            incoming: cases
                .iter()
                .filter_map(|case| Some((case.target()?, case.incoming()?)))
                .collect(),
            fixed: HashMap::default(),
        };
        cases.iter().for_each(|case| outcome.pass_fixes_on(case));
        // A block that has lost a fix stays out of the record until that is settled.
        let stuck = cases.iter().filter(|case| matches!(case.verdict, Verdict::Conflict(..)));
        let reverted: Vec<_> =
            stuck.filter_map(|case| identities.reverted(case.name, case.old?)).collect();
        for case in cases {
            match (&case.verdict, case.index) {
                (Verdict::Conflict(what, hint), _) => outcome.conflict(case, what, hint),
                (_, Some(index)) if reverted.contains(&index) => {}
                (_, Some(index)) => outcome.bring_into_step(case, index),
                (_, None) => outcome.leave_over(case, self.prune),
            }
        }
        let mut plan = outcome.plan;
        let is_idle = plan.writes.is_empty() && plan.edits.is_empty() && plan.deletions.is_empty();
        if self.record.is_first_version && is_idle && plan.record.is_same_in_version_1(&self.record)
        {
            plan.record.clone_from(&self.record);
        } else {
            plan.record.is_first_version = false;
        }
        plan
    }
}

impl<'r> Outcome<'_, 'r> {
    fn problem(&self, case: &Case, what: &str, hint: &'static str) -> Problem {
        let entry = case.index.map(|index| &self.current[index].entry).or(case.old);
        Problem {
            document: entry.map(|entry| entry.document.clone()).unwrap_or_default(),
            file_name: case.name.to_owned(),
            message: format!("{} {what}", case.name),
            hint,
        }
    }

    /// The history of fixes follows a block, whatever its name is now.
    fn pass_fixes_on(&mut self, case: &Case<'r>) {
        let Some(old) = case.old else { return };
        let successor =
            || case.index.filter(|&own| self.identities.is_successor(own, case.name, old));
        // A run that was cut short has saved the manuscript, but not the record.
        let has_arrived = matches!(case.verdict, Verdict::Keep)
            && case.index.is_some_and(|own| self.current[own].entry.code != old.code);
        if old.history.fixed.is_empty() && !has_arrived {
            return;
        }
        let heir = case.target().or_else(|| self.identities.origin(case.name, old));
        if let Some(heir) =
            heir.or_else(|| self.identities.reverted(case.name, old)).or_else(successor)
        {
            let mut fixed = old.history.fixed.clone();
            fixed.extend((has_arrived && Some(heir) == case.index).then(|| old.code.clone()));
            self.fixed.insert(heir, fixed);
        }
    }

    fn conflict(&mut self, case: &Case<'r>, what: &str, hint: &'static str) {
        self.plan.conflicts.push(self.problem(case, what, hint));
        let Some((old, kept)) = case.old.zip(self.plan.record.files.get_mut(case.name)) else {
            return;
        };
        let origin = self.identities.origin(case.name, old);
        let is_still_its_block = |own: usize| {
            let entry = &self.current[own].entry;
            origin == Some(own)
                || (origin.is_none() && entry.document != old.document)
                || (origin.is_none()
                    && entry.code != old.code
                    && self.identities.is_successor(own, case.name, old))
        };
        // The other entries move on, so this one must remember that they once disagreed.
        kept.stale |= !case.index.is_some_and(is_still_its_block);
    }

    /// For a file whose block is gone.
    fn leave_over(&mut self, case: &Case, prunes: bool) {
        let Some((file, old)) = case.file.as_ref().zip(case.old) else {
            self.plan.record.files.remove(case.name);
            return;
        };
        let code = digest([&file.code]);
        let is_edited = old.history.edited.is_some()
            || file.header == Header::Edited
            || (code != old.code && case.target().is_none());
        if prunes && !is_edited {
            self.plan.record.files.remove(case.name);
            return self.plan.deletions.push(case.name.to_owned());
        }
        self.plan.leftovers.push(match is_edited {
            true => self.problem(
                case,
                "has no block any more, and has been edited",
                "delete it if it is not needed",
            ),
            false => {
                self.problem(case, "has no block any more", "delete it, or run --sync --prune")
            }
        });
        // Its entry stays, so that a later block can take its name.
        let history = History {
            edited: is_edited.then(|| file.fingerprint.clone()),
            lines: None,
            ..old.history.clone()
        };
        let code = if matches!(case.verdict, Verdict::Keep) { old.code.clone() } else { code };
        self.plan
            .record
            .files
            .insert(case.name.to_owned(), Entry { stale: true, code, history, ..old.clone() });
    }

    fn bring_into_step(&mut self, case: &Case<'r>, index: usize) {
        let Current { block, entry } = &self.current[index];
        let code = self.incoming.get(&index).map_or(block.code(), |code| block.fitted(code));
        let (mut entry, mut fixed) = (entry.clone(), self.fixed.remove(&index).unwrap_or_default());
        if code != block.code() {
            self.plan.edits.push((entry.document.clone(), Edit::new(block, code)));
            let before = std::mem::replace(&mut entry.code, digest([code]));
            fixed.retain(|earlier| *earlier != before);
            fixed.push(before);
        }
        fixed.retain(|earlier| *earlier != entry.code);
        if fixed.len() > MOST_FIXES + 1 {
            fixed.remove(1);
        }
        let known_lines =
            case.old.filter(|old| old.code == entry.code).and_then(|old| old.history.lines.clone());
        let lines = known_lines.unwrap_or_else(|| line_digests(code));
        entry.history =
            History { lines: Some(lines), fixed, former: self.former(case, index), edited: None };

        match case.file.as_ref().filter(|file| file.code == code) {
            Some(file) if file.header == Header::Current && file.is_regular => {}
            Some(file)
                if file.header == Header::Edited && !matches!(case.verdict, Verdict::Write) =>
            {
                let what = "has an edited header, which does not go into the manuscript";
                self.plan.warnings.push(self.problem(
                    case,
                    what,
                    "edit the caption there, and delete the file to get it afresh",
                ));
                entry.header = case.old.map_or(entry.header, |old| old.header.clone());
                entry.history.edited = Some(file.fingerprint.clone());
            }
            _ => self.plan.writes.push(FileWrite {
                file_name: case.name.to_owned(),
                contents: with_header(block.header(), code),
            }),
        }
        self.plan.record.files.insert(case.name.to_owned(), entry);
    }

    /// The code of the other block that the name last stood for.
    fn former(&self, case: &Case<'r>, index: usize) -> Option<String> {
        let old = case.old?;
        let has_moved = old.code != self.current[index].entry.code
            && self.identities.origin(case.name, old).is_some_and(|origin| origin != index);
        if has_moved { Some(old.code.clone()) } else { old.history.former.clone() }
    }
}
