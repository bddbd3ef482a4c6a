//! Builds one block in the forms that suit it, and weighs the errors.

use std::sync::Arc;

use super::complete::{Code, Source};
use super::diagnostics::{self, Diagnostic};
use super::oversights::{hidden_error, meant_by, missing_name};
use super::patterns::{NEVER, Pattern, words};
use super::recipe::{BARE, Form, Recipe};
use super::shelf::{self, base_name, collides, is_harmless};
use super::subject::{Finding, Subject};
use super::tools::{BUILD_TIME, Tool};
use super::{Ending, Job, Verdict};
use crate::Result;

/// One way to make a file of a block.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variant {
    pub form: &'static Form,
    prelude: Option<&'static str>,
}

pub(super) struct Attempt {
    pub variant: Variant,
    pub finding: Finding,
    errors: Vec<Diagnostic>,
}

pub(super) struct Builder<'s> {
    pub subject: &'s Subject<'s>,
    pub recipe: &'static Recipe,
    pub code: Code,
    pub file: String,
    tool: Tool,
    files: Vec<(String, String)>,
    /// The first header that the book has not printed. An empty one stands in for each.
    absent: Option<String>,
}

impl<'s> Builder<'s> {
    pub fn new(subject: &'s Subject<'s>, recipe: &'static Recipe, tool: Tool) -> Self {
        let code = Code::new(subject.block.code(), recipe);
        let named = recipe.files.iter().find(|(pattern, _)| pattern.matches(&code.bare));
        let file = named
            .map(|(pattern, name)| {
                name.replace("{}", pattern.capture(&code.bare).unwrap_or_default())
            })
            .unwrap_or_default();
        let mut files = subject.shelf.files_for(subject.index);
        files.retain(|(name, _)| !collides(base_name(name), &file));
        let mut absent = None;
        if let Some(include) = recipe.include.regex().filter(|_| !code.is_whole || code.is_elided) {
            for name in include
                .captures_iter(&code.text)
                .map(|found| found[1].to_owned())
                .filter(|name| is_harmless(name))
            {
                if !files.iter().any(|(other, _)| collides(other, &name)) {
                    absent.get_or_insert_with(|| name.clone());
                    files.push((name, String::new()));
                }
            }
        }
        Self { subject, recipe, code, file, tool, files, absent }
    }

    /// The best of the attempts. Another form is tried only if an error calls for it, so that the
    /// wrong form cannot hide a typo.
    pub fn build(&self) -> Result<Attempt> {
        let suits = |form: &&Form| {
            form.suits.matches(&self.code.bare) && !form.unless.matches(&self.code.bare)
        };
        let first = match self.code.is_whole {
            true => Variant {
                form: &BARE,
                prelude: self
                    .recipe
                    .prelude
                    .as_ref()
                    .map(|prelude| prelude.of_programs)
                    .filter(|(start, _)| start.matches(&self.code.bare))
                    .map(|(_, text)| text),
            },
            false => Variant {
                form: self.recipe.forms.iter().find(suits).unwrap_or(&BARE),
                prelude: self.recipe.prelude.as_ref().map(|prelude| prelude.text),
            },
        };
        let (mut best, mut tried) = (self.attempt(first)?, vec![first]);
        while let Some(variant) =
            self.others(&best).into_iter().find(|variant| !tried.contains(variant))
        {
            tried.push(variant);
            let attempt = self.attempt(variant)?;
            let merit = |attempt: &Attempt| match attempt.finding.verdict {
                Verdict::Ok => (2, None),
                Verdict::Fragment => (1, None),
                _ => (0, attempt.finding.reason.line),
            };
            if merit(&attempt) > merit(&best) {
                best = attempt;
            }
        }
        Ok(best)
    }

    fn others(&self, best: &Attempt) -> Vec<Variant> {
        if self.code.is_whole
            || best.finding.verdict != Verdict::Failed
            || self.recipe.lexical.matches(&best.finding.reason.message)
        {
            return Vec::new();
        }
        let has = |pattern: Pattern| best.errors.iter().any(|error| pattern.matches(&error.text()));
        let forms = self
            .recipe
            .forms
            .iter()
            .filter(|form| has(form.after_error))
            .map(|form| Variant { form, ..best.variant });
        let preludes = self
            .recipe
            .prelude
            .iter()
            .flat_map(|prelude| prelude.others)
            .filter(|(error, _)| has(*error));
        forms
            .chain(preludes.map(|(_, text)| Variant { prelude: Some(text), ..best.variant }))
            .collect()
    }

    pub fn source(&self, variant: Variant) -> Source {
        self.code.completed(variant.form, self.recipe)
    }

    /// A job with the block's files, and no command yet.
    pub fn job(&self, variant: Variant) -> Job {
        let mut files = self.files.clone();
        files.push((self.file.clone(), self.source(variant).text));
        files.extend(
            self.recipe
                .prelude
                .iter()
                .zip(variant.prelude)
                .map(|(prelude, text)| (prelude.file.to_owned(), text.to_owned())),
        );
        Job { files, ..Job::default() }
    }

    /// The words of one of the recipe's commands. `options` follow the compiler's own.
    pub fn command(&self, template: &[&str], options: &[&str]) -> Vec<String> {
        let edition =
            self.recipe.editions.iter().find(|(pattern, _)| pattern.matches(&self.code.bare));
        let options = edition
            .iter()
            .flat_map(|(_, options)| *options)
            .chain(options)
            .map(|word| (*word).to_owned());
        let mut command = Vec::new();
        for &word in template {
            match word {
                "{tool}" => command.extend(self.tool.words.iter().cloned().chain(options.clone())),
                "{file}" => command.push(self.file.clone()),
                "{sources}" => command.extend(self.sources()),
                "{name}" => {
                    let package = self
                        .recipe
                        .package
                        .capture(&self.code.bare)
                        .map(|package| format!("{package}."));
                    command.push(package.unwrap_or_default() + shelf::stem(&self.file));
                }
                _ => command.push(word.replace("{folder}", Job::FOLDER)),
            }
        }
        command
    }

    pub fn prelude_options(&self, variant: Variant) -> &'static [&'static str] {
        self.recipe
            .prelude
            .as_ref()
            .filter(|_| variant.prelude.is_some())
            .map_or(&[], |prelude| prelude.options)
    }

    /// The earlier files in this language that are no programs themselves.
    fn sources(&self) -> impl Iterator<Item = String> {
        let is_source = |(name, code): &&(String, String)| {
            let is_own = crate::Language::of_file(name)
                .is_some_and(|language| language.name() == self.recipe.language);
            let is_included =
                self.recipe.include != NEVER && self.code.text.contains(name.as_str());
            is_own
                && !name.contains('/')
                && !name.contains(".h")
                && !is_included
                && !self.recipe.whole.matches(code)
        };
        self.files.iter().filter(is_source).map(|(name, _)| name.clone())
    }

    fn preparation(&self, variant: Variant) -> Option<Arc<Job>> {
        let prelude = self.recipe.prelude.as_ref().filter(|prelude| {
            (variant.prelude == Some(prelude.text) || self.code.is_whole)
                && !prelude.precompile.is_empty()
        })?;
        let files = vec![(prelude.file.to_owned(), variant.prelude?.to_owned())];
        Some(Arc::new(Job {
            files,
            commands: vec![(self.command(prelude.precompile, &[]), BUILD_TIME)],
            ..Job::default()
        }))
    }

    fn attempt(&self, variant: Variant) -> Result<Attempt> {
        let (versions, reporting) = self.recipe.reporting;
        let mut errors =
            self.errors(variant, versions.matches(&self.tool.version).then_some(reporting))?;
        // GCC's JSON does not say which line led to an error in a header, and its text does.
        if versions.matches(&self.tool.version)
            && errors.first().is_some_and(|error| error.line.is_none())
        {
            errors = self.errors(variant, None)?;
        }
        Ok(Attempt { variant, finding: self.weigh(&errors, variant), errors })
    }

    /// With their lines in the block.
    fn errors(&self, variant: Variant, reporting: Option<&str>) -> Result<Vec<Diagnostic>> {
        let options: Vec<_> =
            self.prelude_options(variant).iter().copied().chain(reporting).collect();
        let job = Job {
            commands: vec![(
                self.command(self.recipe.check, &options),
                BUILD_TIME.max(self.subject.timeout),
            )],
            compiler: Some(self.tool.version.clone()),
            preparation: self.preparation(variant),
            ..self.job(variant)
        };
        let outcome = self.subject.runner.run(&job)?;
        if outcome.is_success() {
            return Ok(Vec::new());
        }
        let mut errors = diagnostics::read(self.recipe.dialect, &outcome.printed(), &self.file);
        if errors.is_empty() || !matches!(outcome.ending, Ending::Status(_)) {
            let detail = outcome.stderr.lines().next().unwrap_or_default().to_owned();
            return Ok(vec![Diagnostic {
                message: format!("the compiler {}", outcome.told()),
                detail,
                ..Diagnostic::default()
            }]);
        }
        let source = self.source(variant);
        Ok(errors.drain(..).map(|error| self.placed(error, &source)).collect())
    }

    pub fn placed(&self, mut error: Diagnostic, source: &Source) -> Diagnostic {
        let place = error.line.map(|line| source.block_line(line));
        let by_mention = || {
            self.code.text.lines().position(|line| {
                error
                    .elsewhere
                    .as_ref()
                    .is_some_and(|file| words(line).any(|word| word == shelf::stem(file)))
            })
        };
        let line = place.map(|(line, _)| line).or_else(|| by_mention().map(|index| index + 1));
        error.column = error
            .column
            .filter(|_| place.is_some_and(|(_, is_own)| is_own))
            .map(|column| column + self.code.margin);
        Diagnostic { line, ..error }
    }

    pub fn is_missing(&self, error: &Diagnostic) -> bool {
        self.recipe.missing.matches(&error.text())
            && !self.recipe.never_missing.matches(&error.text())
    }

    /// A fragment, unless one of the missing names is a typo.
    pub fn lacking(&self, missing: &[&Diagnostic]) -> Finding {
        let typo = missing.iter().find_map(|error| {
            Some((*error, meant_by(error, &self.code, self.recipe, self.subject)?))
        });
        match typo {
            Some((error, meant)) => Finding::failed(error.clone())
                .with_detail(format!("no other block has this name; is it `{meant}`?")),
            None => Finding {
                verdict: Verdict::Fragment,
                reason: missing.first().copied().cloned().unwrap_or_default(),
            },
        }
    }

    fn weigh(&self, errors: &[Diagnostic], variant: Variant) -> Finding {
        let has_dots = |error: &Diagnostic| {
            error
                .line
                .is_some_and(|line| Pattern(r"\.\.\.|…|\. \. \.").matches(self.code.line(line)))
        };
        if let Some(error) = errors
            .iter()
            .find(|error| self.recipe.lexical.matches(&error.message) && !has_dots(error))
        {
            return Finding::failed(error.clone());
        }
        let is_in_elided = |error: &Diagnostic| {
            self.files.iter().any(|(name, code)| {
                error.elsewhere.as_ref() == Some(name) && Code::new(code, self.recipe).is_elided
            })
        };
        if errors.first().is_some_and(is_in_elided)
            || self.code.is_cut
            || (!errors.is_empty() && self.code.is_elided)
            || errors.iter().take(3).any(has_dots)
        {
            return Finding::new(Verdict::Fragment, "something is left out");
        }
        let missing: Vec<_> =
            errors.iter().filter(|error| !self.code.is_whole && self.is_missing(error)).collect();
        let first_missing =
            errors.iter().position(|error| missing.contains(&error)).unwrap_or(errors.len());
        if let Some((_, error)) = errors
            .iter()
            .enumerate()
            .find(|(index, error)| !self.is_excused(error, &missing, *index > first_missing))
        {
            return Finding::failed(error.clone());
        }
        if missing.is_empty() {
            return match &self.absent {
                Some(header) => {
                    Finding::new(Verdict::Fragment, format!("no earlier block is named {header}"))
                }
                None if variant.form.is_partial => {
                    Finding::new(Verdict::Fragment, "it is part of something larger")
                }
                None => Finding::ok(),
            };
        }
        let hidden =
            (self.recipe.hidden_syntax != NEVER).then(|| hidden_error(&self.code)).flatten();
        hidden.map_or_else(|| self.lacking(&missing), Finding::failed)
    }

    /// Whether an error is for a missing name, or may follow from one.
    fn is_excused(&self, error: &Diagnostic, missing: &[&Diagnostic], follows_one: bool) -> bool {
        let is_near = |other: &&Diagnostic| {
            let line = self.code.line(error.line.unwrap_or(0));
            other.line == error.line
                || missing_name(other).is_some_and(|name| words(line).any(|word| word == name))
        };
        match () {
            () if missing.contains(&error) => true,
            () if self.recipe.never_missing.matches(&error.text()) => false,
            () if self.recipe.hidden_syntax.matches(&error.message) => missing.iter().any(is_near),
            () => {
                self.recipe.consequences.matches(&error.text())
                    && (follows_one || missing.iter().any(is_near))
            }
        }
    }
}
