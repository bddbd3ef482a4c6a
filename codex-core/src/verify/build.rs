//! Builds a draft in the form that suits it, and then with what the book has shown before it.

use std::sync::Arc;

use super::Job;
use super::complete::{BARE, Completed, Draft, Form, Origin};
use super::context::Subject;
use super::diagnostic::{Diagnostic, Fault};
use super::printed_files::{base_name, collides, is_harmless, stem};
use super::recipes::Recipe;
use super::tool::{BUILD_TIME, Checker, Request, Step, Stop, Tool};

const PRELUDE: &str = "codex_prelude.h";
const MOST_ABSENT_HEADERS: usize = 8;

/// One way to make a file of a draft.
#[derive(Clone, PartialEq)]
struct Variant {
    form: &'static Form,
    prelude: Option<String>,
    /// What earlier blocks define.
    earlier: String,
    /// The headers that are not here, for each of which an empty one stands in.
    absent: Vec<String>,
}

/// What a tool has said of one variant.
pub(super) struct Attempt {
    variant: Variant,
    pub request: Request,
    pub source: Completed,
    /// Those in the block, at its lines.
    pub errors: Vec<Diagnostic>,
    /// What it was built with has errors of its own.
    pub needs_broken_file: bool,
}

impl Attempt {
    pub fn form(&self) -> &'static Form {
        self.variant.form
    }

    pub fn has_earlier_definitions(&self) -> bool {
        !self.variant.earlier.is_empty()
    }

    pub fn absent_header(&self) -> Option<&str> {
        self.variant.absent.first().map(String::as_str)
    }

    fn has(&self, fault: Fault) -> bool {
        self.errors.iter().any(|error| error.fault == fault)
    }

    /// Of two with a syntax error, the better has got further.
    fn merit(&self) -> (u8, Option<usize>) {
        match self.errors.iter().find(|error| error.is_syntax()) {
            Some(error) => (0, error.line),
            None if self.errors.is_empty() => (3, None),
            None => (1 + u8::from(self.errors.iter().all(Diagnostic::lacks_name)), None),
        }
    }
}

pub(super) struct Builder<'b> {
    subject: Subject<'b>,
    checker: &'b Checker<'b>,
    recipe: &'static Recipe,
    draft: &'b Draft,
    tool: Arc<Tool>,
    /// The files that the book has printed, and that the block mentions.
    files: Vec<(String, String)>,
    /// One of the compiler's other standards, or no option.
    standard: &'static [&'static str],
}

impl<'b> Builder<'b> {
    pub fn new(
        subject: Subject<'b>,
        checker: &'b Checker,
        recipe: &'static Recipe,
        draft: &'b Draft,
        tool: Arc<Tool>,
        standard: &'static [&'static str],
    ) -> Self {
        let extensions = recipe.compiler.extensions;
        let mut files = if extensions.is_empty() {
            Vec::new()
        } else {
            subject.context.files.files_for(subject.index)
        };
        let is_redefined = |name: &str| {
            draft.bare.contains(&format!("class {}", stem(name))) && !name.contains(".h")
        };
        files.retain(|(name, _)| {
            name.rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&extension))
                && !is_redefined(name)
                && stem(name) != "Codex"
        });
        Self { subject, checker, recipe, draft, tool, files, standard }
    }

    /// Whether it would make the compiler read what is no part of the book.
    pub fn reaches_outside(&self) -> bool {
        let texts =
            [&self.draft.code.text].into_iter().chain(self.files.iter().map(|(_, text)| text));
        texts.into_iter().any(|text| (self.recipe.compiler.reaches_outside)(text))
    }

    pub fn build(&self) -> Step<Attempt> {
        let attempt = self.with_absent_headers(self.attempt(self.first_variant())?)?;
        let attempt = self.with_earlier_definitions(self.in_best_form(attempt)?)?;
        self.with_unimported_marked(attempt)
    }

    /// Builds its draft as an earlier attempt has built another.
    pub fn build_like(&self, earlier: &Attempt) -> Step<Attempt> {
        self.attempt(earlier.variant.clone())
    }

    fn first_variant(&self) -> Variant {
        let (completion, bare) = (&self.recipe.completion, &self.draft.bare);
        let suits = |form: &&Form| form.suits.matches(bare) && !form.unless.matches(bare);
        let (form, prelude) = match self.draft.is_whole {
            true => (
                &completion.whole_form,
                self.subject.shared_headers().filter(|headers| self.starts_with(headers)),
            ),
            false => (
                completion.forms.iter().find(suits).unwrap_or(&BARE),
                completion.prelude.as_ref().map(|prelude| prelude.usual.to_owned()),
            ),
        };
        Variant { form, prelude, earlier: String::new(), absent: Vec::new() }
    }

    fn starts_with(&self, headers: &str) -> bool {
        let has = |line: &str| {
            line.split(' ').next_back().is_some_and(|name| self.draft.bare.contains(name))
        };
        !self.recipe.compiler.precompile.is_empty() && headers.lines().all(has)
    }

    /// A C compiler gives up at the first header that it cannot find.
    fn with_absent_headers(&self, mut attempt: Attempt) -> Step<Attempt> {
        while self.recipe.completion.prelude.is_some()
            && attempt.variant.absent.len() < MOST_ABSENT_HEADERS
        {
            let is_new = |name: &String| {
                is_harmless(name)
                    && !attempt.variant.absent.iter().any(|other| collides(other, name))
            };
            let Some(error) = attempt
                .errors
                .iter()
                .find(|error| error.fault == Fault::Package && is_new(&error.name))
            else {
                break;
            };
            let mut variant = attempt.variant.clone();
            variant.absent.push(error.name.clone());
            attempt = self.attempt(variant)?;
        }
        Ok(attempt)
    }

    /// Another form is tried only if an error calls for it, so that the wrong one cannot hide a slip.
    fn in_best_form(&self, mut best: Attempt) -> Step<Attempt> {
        let mut tried = vec![best.variant.clone()];
        loop {
            let mut variants = self.called_for(&best);
            variants.retain(|variant| !tried.contains(variant));
            let Some((first, others)) = variants.split_first() else { return Ok(best) };
            tried.push(first.clone());
            let attempt = self.attempt(first.clone());
            // A batch costs little more with the others in it, and they may be needed next.
            if matches!(attempt, Err(Stop::Waiting)) {
                others.iter().for_each(|other| drop(self.attempt(other.clone())));
            }
            best = std::cmp::max_by_key(attempt?, best, Attempt::merit);
        }
    }

    fn called_for(&self, best: &Attempt) -> Vec<Variant> {
        if self.draft.is_whole || self.draft.unpaired.is_some() {
            return Vec::new();
        }
        let completion = &self.recipe.completion;
        let is_called_for =
            |form: &&Form| best.errors.iter().any(|error| form.after_error.matches(&error.text()));
        let forms = completion
            .forms
            .iter()
            .filter(is_called_for)
            .map(|form| Variant { form, ..best.variant.clone() });
        let clashes = best.has(Fault::Redefinition)
            || best.errors.iter().any(|error| error.message.contains("ambiguous"));
        let preludes = completion.prelude.iter().flat_map(|prelude| {
            [(best.has(Fault::StandardName), prelude.all), (clashes, prelude.none)]
        });
        let preludes = preludes
            .filter(|(is_called_for, _)| *is_called_for)
            .map(|(_, text)| Variant { prelude: Some(text.to_owned()), ..best.variant.clone() });
        forms.chain(preludes).collect()
    }

    fn with_earlier_definitions(&self, alone: Attempt) -> Step<Attempt> {
        let missing: Vec<_> = alone
            .errors
            .iter()
            .filter(|error| error.lacks_name())
            .map(|error| error.name.as_str())
            .collect();
        if missing.is_empty() || !self.recipe.completion.takes_definitions {
            return Ok(alone);
        }
        let found = self.subject.definitions_for(&self.draft.code, self.draft.language, &missing);
        // Imports of whole modules seldom complete a part, and are not worth a process.
        let is_promising = self.draft.is_whole
            || self.recipe.compiler.batch.is_some()
            || found.iter().any(|definition| !definition.names.is_empty());
        let is_usable = |text: &&String| {
            !(self.recipe.compiler.reaches_outside)(text) && !text.starts_with("#include \"")
        };
        let earlier: String = found
            .iter()
            .map(|definition| &definition.text)
            .filter(is_usable)
            .flat_map(|text| [text, "\n"])
            .collect();
        if earlier.is_empty()
            || !is_promising
            || (self.recipe.compiler.reaches_outside)(&format!("{earlier}{}", self.draft.code.text))
        {
            return Ok(alone);
        }
        let together = self.attempt(Variant { earlier, ..alone.variant.clone() })?;
        let is_better = !together.needs_broken_file && together.merit().0 >= alone.merit().0.min(1);
        Ok(if is_better { together } else { alone })
    }

    /// A name that a whole program has once it is given all standard ones lacks only its import.
    fn with_unimported_marked(&self, mut attempt: Attempt) -> Step<Attempt> {
        let completion = &self.recipe.completion;
        let lacks_names = self.draft.is_whole && attempt.errors.iter().any(Diagnostic::lacks_name);
        let Some(form) = completion.standard.as_ref().filter(|_| lacks_names) else {
            return Ok(attempt);
        };
        let prelude = completion.prelude.as_ref().map(|prelude| prelude.all.to_owned());
        let supplied = self.attempt(Variant { form, prelude, ..attempt.variant.clone() })?;
        let is_supplied = |name: &str| {
            supplied.errors.iter().all(|error| error.name != name && !error.is_syntax())
        };
        for error in
            attempt.errors.iter_mut().filter(|error| error.lacks_name() && !error.name.is_empty())
        {
            if is_supplied(&error.name) && !supplied.needs_broken_file {
                error.fault = Fault::Unimported;
            }
        }
        Ok(attempt)
    }

    fn request(&self, variant: &Variant, source: &Completed) -> Request {
        let compiler = &self.recipe.compiler;
        let own = (compiler.options)(&self.tool, &self.draft.bare)
            .into_iter()
            .chain(self.standard.iter().copied())
            .filter(|option| !self.tool.overrides(option));
        let is_source = |(name, text): &&(String, String)| {
            let is_own = crate::Language::of_file(name) == Some(self.draft.language)
                && !name.contains('/')
                && !name.contains(".h");
            is_own
                && !source.text.contains(&format!("\"{name}\""))
                && !self.recipe.completion.whole.matches(text)
        };
        let mut request = Request {
            compiler,
            tool: Arc::clone(&self.tool),
            options: own.map(str::to_owned).collect(),
            files: [
                vec![((compiler.file)(&self.draft.bare).to_owned(), source.text.clone())],
                self.files.clone(),
            ]
            .concat(),
            sources: self.files.iter().filter(is_source).map(|(name, _)| name.clone()).collect(),
            name: (compiler.name)(&source.text),
            preparation: None,
        };
        request.files.extend(
            variant.absent.iter().map(|name| (format!("codex_absent/{name}"), String::new())),
        );
        if let Some(prelude) = &variant.prelude {
            let file = (PRELUDE.to_owned(), prelude.clone());
            let commands = vec![(request.command(compiler.precompile, &[]), BUILD_TIME)];
            let is_worth_it = !compiler.precompile.is_empty() && prelude.contains("#include");
            request.preparation = is_worth_it
                .then(|| Arc::new(Job { files: vec![file.clone()], commands, ..Job::default() }));
            request.files.push(file);
            request.options.extend(["-include", PRELUDE].map(str::to_owned));
        }
        request
    }

    fn attempt(&self, variant: Variant) -> Step<Attempt> {
        let source =
            Completed::new(self.draft, variant.form, &self.recipe.completion, &variant.earlier);
        let request = self.request(&variant, &source);
        let all = self.checker.check(request.clone())?.map_err(Stop::Unanswered)?;
        let is_in_other_file = |error: &Diagnostic| {
            self.files.iter().any(|(name, _)| error.elsewhere.as_deref() == Some(base_name(name)))
        };
        let own = all.iter().filter(|error| !is_in_other_file(error));
        let mut errors: Vec<_> =
            own.filter_map(|error| placed(error.clone(), &source, self.draft)).collect();
        let needs_broken_file = errors.len() < all.len();
        errors.retain(|error| {
            error.fault != Fault::Unused || (self.draft.is_whole && !error.is_added)
        });
        Ok(Attempt { variant, request, source, errors, needs_broken_file })
    }
}

/// At its place in the block, or `None` if it is in what an earlier block defines.
pub(super) fn placed(error: Diagnostic, source: &Completed, draft: &Draft) -> Option<Diagnostic> {
    match error.line.map(|line| source.origin(line)) {
        Some(Origin::Own(line)) => Some(Diagnostic { line: Some(line), ..error }),
        Some(Origin::Added(line)) => Some(Diagnostic {
            line: Some(line.min(draft.last_line())),
            column: None,
            is_added: true,
            ..error
        }),
        Some(Origin::EarlierBlock) => None,
        None => Some(error),
    }
}
