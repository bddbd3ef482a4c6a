//! `--fix`: makes the repairs that findings know of.

use std::collections::{BTreeMap, BTreeSet};

use super::{Plan, Runner};
use crate::book::{Book, Files, Revision};
use crate::finding::{Finding, Rule};
use crate::sync::{Edit, Target, Tracking, WriteOptions};
use crate::{Error, Result, parallel};

/// One slip can hide another, so what has been mended is tested again, this often at most.
const MOST_ROUNDS: usize = 8;

/// All that a fix is to do. Nothing has been changed yet: save the revisions.
#[derive(Debug, Clone)]
pub struct Fixes<'b> {
    revisions: Vec<Revision<'b>>,
    mended: Vec<Finding>,
    findings: Vec<Finding>,
}

impl<'b> Fixes<'b> {
    /// The manuscripts to replace.
    pub fn revisions(&self) -> &[Revision<'b>] {
        &self.revisions
    }

    /// The findings that the revisions mend.
    pub fn mended(&self) -> &[Finding] {
        &self.mended
    }

    /// What is to be said of the fixes that cannot be made, and of the edits. Test the saved book
    /// for what is left.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings.clone()
    }
}

/// A block's code, its output or a paragraph, as the fixes so far have left it.
struct Mended {
    text: String,
    findings: Vec<Finding>,
}

/// By the index of the document.
type Texts = BTreeMap<(usize, Target), Mended>;

fn target_of(book: &Book, finding: &Finding) -> Option<(usize, Target)> {
    let place = &finding.place;
    let is_its_own = |manuscript: &crate::book::Manuscript| {
        let file = place
            .block
            .and_then(|index| manuscript.block_at(index))
            .map(|block| block.block().file_name());
        manuscript.name() == place.document && file == place.file.as_deref()
    };
    let target = match (place.passage, finding.fix.as_ref()?.is_in_output) {
        (Some(index), _) => Target::Passage(index),
        (None, true) => Target::Output(place.block?),
        (None, false) => Target::Code(place.block?),
    };
    Some((book.manuscripts().iter().position(is_its_own)?, target))
}

/// Applies the fixes of some findings, and says whether a block has changed.
fn mend(
    texts: &mut Texts,
    book: &Book,
    findings: impl DoubleEndedIterator<Item = Finding>,
) -> bool {
    let mut changed = BTreeSet::new();
    // From the last on, so that one fix in a paragraph does not move the next.
    for finding in findings.rev() {
        let Some((key, fix)) = target_of(book, &finding).zip(finding.fix.as_ref()) else {
            continue;
        };
        let old =
            texts.get(&key).map(|own| own.text.clone()).or_else(|| book.text_at(key.0, key.1));
        let new = old
            .as_deref()
            .and_then(|old| fix.applied_to(old))
            .filter(|new| Some(new) != old.as_ref());
        // A second fix to a block was made for its old text, so it waits for the next round.
        let is_in_prose = matches!(key.1, Target::Passage(_));
        let Some(text) = new.filter(|_| is_in_prose || changed.insert(key)) else { continue };
        let findings = texts.remove(&key).into_iter().flat_map(|earlier| earlier.findings);
        texts.insert(key, Mended { text, findings: findings.chain([finding]).collect() });
    }
    !changed.is_empty()
}

fn edit_of(book: &Book, (document, target): (usize, Target), text: &str) -> Option<Edit> {
    let manuscript = &book.manuscripts()[document];
    let name = match target {
        Target::Code(index) => return Some(Edit::new(manuscript.block_at(index)?.block(), text)),
        Target::Output(index) => {
            format!("the output of {}", manuscript.block_at(index)?.block().file_name())
        }
        Target::Passage(_) => "the text".to_owned(),
    };
    Some(Edit::of_text(target, name, book.text_at(document, target)?, text.to_owned()))
}

impl<'b> Plan<'b> {
    /// Tests the book, and makes each finding's repair in memory, by the rules of a sync. The edits are
    /// tracked changes. With [`Tracking::Off`] they are plain, and only the sure ones are made: those
    /// of characters that autocorrection has put in.
    ///
    /// # Errors
    /// As for [`run`](Self::run). A manuscript that takes no edits is among the [findings](Fixes::findings).
    pub fn plan_fixes(
        &self,
        runner: &impl Runner,
        files: &impl Files,
        options: &WriteOptions,
    ) -> Result<Fixes<'b>> {
        let is_plain = options.tracking() == Tracking::Off;
        let options =
            if is_plain { options.clone() } else { options.clone().with_tracking(Tracking::On) };
        let (book, texts) = (self.book, self.mended_texts(runner, is_plain)?);
        let edits = texts.into_iter().filter_map(|(key, mended)| {
            Some((key.0, edit_of(book, key, &mended.text)?, mended.findings))
        });
        let edits: Vec<_> = edits.collect();
        let chapters: Vec<_> = edits.chunk_by(|one, next| one.0 == next.0).collect();
        let outcomes = parallel::map(&chapters, book.threads(), |own| {
            let edits: Vec<_> = own.iter().map(|(_, edit, _)| edit.clone()).collect();
            Revision::of_all_that_fit(&book.manuscripts()[own[0].0], &edits, files, &options)
        });
        let mut fixes = Fixes { revisions: Vec::new(), mended: Vec::new(), findings: Vec::new() };
        for (own, outcome) in chapters.into_iter().zip(outcomes) {
            let manuscript = &book.manuscripts()[own[0].0];
            let of_error = |error: Error| Finding::of_error(manuscript.name(), &error);
            let Ok((revision, refusals)) =
                outcome.map_err(|errors| fixes.findings.extend(errors.into_iter().map(of_error)))
            else {
                continue;
            };
            for ((_, _, findings), refusal) in own.iter().zip(refusals) {
                match refusal {
                    Some(why) => fixes.findings.extend(manuscript.finding(
                        Rule::NOT_FIXED,
                        why.message(),
                        why.hint(),
                    )),
                    None => fixes.mended.extend(findings.iter().cloned()),
                }
            }
            fixes.revisions.extend(revision);
        }
        fixes.findings.extend(fixes.revisions.iter().flat_map(Revision::findings));
        fixes.findings.extend(book.outdated_mentions(&fixes.revisions, files));
        Ok(fixes)
    }

    fn mended_texts(&self, runner: &impl Runner, is_sure_only: bool) -> Result<Texts> {
        let is_wanted = |finding: &Finding| {
            finding.fix.as_ref().is_some_and(|fix| fix.is_sure || !is_sure_only)
                && !self.known.has(finding)
        };
        let mut texts = Texts::new();
        let mut has_changed =
            mend(&mut texts, self.book, self.run(runner)?.findings().into_iter().filter(is_wanted));
        for _ in 1..MOST_ROUNDS {
            if !has_changed {
                break;
            }
            let draft =
                self.book.with_texts(texts.iter().map(|(key, own)| (key.0, key.1, &*own.text)));
            let findings = self.for_draft(&draft).run(runner)?.findings();
            has_changed = mend(&mut texts, &draft, findings.into_iter().filter(is_wanted));
        }
        Ok(texts)
    }
}
