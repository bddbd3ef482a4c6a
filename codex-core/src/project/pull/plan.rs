//! Plans the pull of a whole book.

use crate::book::{BookBlock, Files, Revision};
use crate::finding::{Finding, Rule};
use crate::project::{Compared, Comparison, Links, Match};
use crate::sync::{Edit, WriteOptions};
use crate::{Error, parallel};

/// All that a pull is to do. Nothing has been changed yet: save the revisions, and then the links.
#[derive(Debug, Clone)]
pub struct Pull<'b> {
    revisions: Vec<Revision<'b>>,
    left: Vec<(BookBlock<'b>, Error)>,
    refusals: Vec<(&'b str, Error)>,
    links: Links,
    pulled: Vec<(Compared<'b>, Edit)>,
    findings: Vec<Finding>,
}

impl<'b> Pull<'b> {
    /// The manuscripts to replace.
    pub fn revisions(&self) -> &[Revision<'b>] {
        &self.revisions
    }

    /// The blocks that differ and are left alone, each with the reason.
    pub fn left(&self) -> &[(BookBlock<'b>, Error)] {
        &self.left
    }

    /// Each edit of the revisions, with the difference that it settles.
    pub fn pulled(&self) -> &[(Compared<'b>, Edit)] {
        &self.pulled
    }

    /// What is to be said of the project, the refusals, the edits, and each block that is left alone.
    pub fn findings(&self) -> Vec<Finding> {
        let refusals =
            self.refusals.iter().map(|(document, error)| Finding::of_error(document, error));
        refusals
            .chain(self.revisions.iter().flat_map(Revision::findings))
            .chain(self.findings.iter().cloned())
            .collect()
    }

    fn leave(&mut self, compared: &Compared<'b>, (rule, why): (Rule, Error)) {
        let (line, message) =
            (compared.first_lines().map(|(own, _)| own), format!("left alone: {}", why.message()));
        self.findings.extend(compared.block.finding(rule, line, &message, why.hint()));
        self.left.push((compared.block, why));
    }

    /// Why documents, each given by name, are left out whole. The others go on.
    pub fn refusals(&self) -> &[(&'b str, Error)] {
        &self.refusals
    }

    /// The stored links, as they are once the revisions are saved.
    pub fn links(&self) -> &Links {
        &self.links
    }
}

/// A result's index, with the code that its block is to have.
type Wanted = (usize, Edit);

impl<'b> Comparison<'b> {
    /// Decides what `--pull` would do, and makes its edits in memory, by the rules of a sync.
    pub fn plan_pull(&self, files: &impl Files, options: &WriteOptions) -> Pull<'b> {
        let mut pull = Pull {
            revisions: Vec::new(),
            left: Vec::new(),
            refusals: Vec::new(),
            links: self.links.clone(),
            pulled: Vec::new(),
            findings: self.own_findings(),
        };
        let (mut wanted, mut renewed) = (Vec::<Wanted>::new(), Vec::new());
        for (at, compared) in
            self.results.iter().enumerate().filter(|(_, own)| own.block.is_chosen())
        {
            if compared.error().is_some()
                || (compared.status() == Match::Differs && compared.is_ignored())
            {
                pull.findings.extend(compared.finding(&self.folder));
                continue;
            }
            let block = compared.block.block();
            let proposal =
                compared.proposal.as_ref().filter(|_| compared.status() == Match::Differs);
            match proposal.map(|proposal| proposal.code(self.prefers_files)) {
                Some(Ok(code)) => wanted.push((at, Edit::new(block, code))),
                Some(Err(why)) => pull.leave(compared, why),
                None => renewed.extend(self.renewed_link(at, block.code())),
            }
        }
        let manuscript = |(at, _): &Wanted| self.results[*at].block.manuscript();
        let chapters: Vec<_> =
            wanted.chunk_by(|one, next| std::ptr::eq(manuscript(one), manuscript(next))).collect();
        let outcomes = parallel::map(&chapters, self.book.threads(), |edits| {
            let own: Vec<_> = edits.iter().map(|(_, edit)| edit.clone()).collect();
            Revision::of_all_that_fit(manuscript(&edits[0]), &own, files, options)
        });
        for (edits, outcome) in chapters.into_iter().zip(outcomes) {
            let name = manuscript(&edits[0]).name();
            let outcome = outcome.map_err(|errors| {
                pull.refusals.extend(errors.into_iter().map(|error| (name, error)))
            });
            let Ok((revision, refused)) = outcome else { continue };
            for ((at, edit), refusal) in edits.iter().zip(refused) {
                match refusal {
                    Some(why) => pull.leave(&self.results[*at], (Rule::LEFT_ALONE, why)),
                    None => {
                        renewed.extend(self.renewed_link(*at, edit.code()));
                        pull.pulled.push((self.results[*at].clone(), edit.clone()));
                    }
                }
            }
            pull.revisions.extend(revision);
        }
        pull.findings.extend(self.book.outdated_mentions(&pull.revisions, files));
        for (index, link) in renewed {
            match index {
                Some(index) => pull.links.links[index] = link,
                None => pull.links.links.push(link),
            }
        }
        pull
    }
}
