//! What a comparison has found.

use super::{Compared, Comparison, Match, standing::Scope, telling::told};
use crate::Error;
use crate::finding::{Excerpt, Finding, Rule};

fn in_folder(folder: &str, file: &str) -> String {
    match folder.trim_end_matches(['/', '\\']) {
        "" | "." => file.to_owned(),
        folder => format!("{}/{file}", folder.trim_start_matches("./")),
    }
}

impl Compared<'_> {
    /// Its finding, if it has one and that is not ignored. `folder` is what the project's is called.
    pub(crate) fn finding(&self, folder: &str) -> Option<Finding> {
        let (line, message) = (self.first_lines().map(|(own, _)| own), self.message());
        let rule = self.rule()?;
        match (self.status(), self.error()) {
            (Match::Shortened, _) => {
                self.block.finding(rule, line, &message, "a line of ... would tell the reader")
            }
            (_, Some(error)) => self.block.finding(rule, None, &message, error.hint()),
            _ => (!self.block.ignores(rule)).then(|| self.difference(folder)),
        }
    }

    fn difference(&self, folder: &str) -> Finding {
        let (own, other) = self.first_lines().unzip();
        let source = self.source().map(|source| (in_folder(folder, source.file()), other));
        let rule = self.rule().unwrap_or(Rule::PROJECT_DIFFERS);
        let finding = Finding::new(rule, self.block.place(own), self.message(), self.advice());
        let detail = self
            .standing
            .fit
            .as_ref()
            .map(|fit| told(fit, &self.standing.drift))
            .unwrap_or_default();
        Finding { excerpt: Some(Excerpt { rows: self.rows(), source }), detail, ..finding }
    }

    /// What would settle it. It offers a pull only if the gate would let that through.
    fn advice(&self) -> String {
        let accept = "or add --accept to keep the difference";
        let refusal = self.proposal.as_ref().and_then(|proposal| proposal.code(false).err());
        match (&self.standing.scope, refusal) {
            (Scope::Nothing(why), _) if self.standing.fit.is_none() => why.hint().to_owned(),
            (Scope::Nothing(why), _) => Error::to_string(why),
            _ if self.standing.is_edited => format!("make the same change in the project, {accept}"),
            (_, Some((rule, why))) => format!("{} ({rule}); correct one of the two, {accept}", why.message()),
            _ => "correct one of the two; --pull takes the project's text, and --accept keeps the difference".to_owned(),
        }
    }

    /// The difference as [`Finding::draw`] gives it. `folder` is what the project's folder is to be called.
    pub fn draw(&self, has_colours: bool, folder: &str) -> String {
        self.difference(folder).draw(has_colours)
    }

    /// The difference as [`Finding::github_command`] gives it. `folder` leads from the repository to the project.
    pub fn github_command(&self, folder: &str) -> String {
        self.difference(folder).github_command(str::to_owned)
    }
}

impl Comparison<'_> {
    /// What is to be said of the project, and then of each block.
    pub fn findings(&self) -> Vec<Finding> {
        let of_blocks = self.results.iter().filter_map(|compared| compared.finding(&self.folder));
        self.own_findings().into_iter().chain(of_blocks).collect()
    }

    /// Those that are about no block.
    pub(crate) fn own_findings(&self) -> Vec<Finding> {
        let folder = if self.folder.is_empty() { "the project" } else { &self.folder };
        let unread = self.unread().iter().map(|error| {
            let message = format!("passed over: {}", error.message());
            self.book.finding(Rule::SOURCE_PASSED_OVER, folder, &message, error.hint())
        });
        let help = match self.results.is_empty() {
            true => "see which styles hold code with --styles",
            false => "is it the book's project?",
        };
        let is_foreign = !self.has_found() && self.book.errors().next().is_none();
        let foreign = self.book.finding(
            Rule::NOT_IN_PROJECT,
            folder,
            "no block of the book is in this folder",
            help,
        );
        unread.flatten().chain(foreign.filter(|_| is_foreign)).collect()
    }
}
