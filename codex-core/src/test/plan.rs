//! Decides how each block of a book is tested, and has that done.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::subject::{Finding, Subject};
use super::{Execution, Known, Report, Runner, Verdict};
use super::{
    build::Builder, commands, program, recipe::Recipe, recipes, session, shelf::Shelf, tools::Tools,
};
use crate::book::{Book, BookBlock};
use crate::code::{files_in, is_error_output, is_transcript};
use crate::detect::is_output;
use crate::{
    Error, Language, Result, TestCommand, Warning, WarningKind, config::split_command, parallel,
};

/// A book, and how it is to be tested.
#[derive(Debug, Clone)]
pub struct Plan<'b> {
    book: &'b Book,
    runs: bool,
    timeout: Duration,
    known: Known,
    threads: usize,
    directory: PathBuf,
}

enum Method<'b> {
    Skip(String),
    Own(&'b TestCommand),
    Json,
    Session(&'static Recipe),
    Recipe(&'static Recipe, Language),
}

impl<'b> Plan<'b> {
    /// Builds each block and runs none, on as many threads as the book was opened with.
    pub fn for_book(book: &'b Book) -> Self {
        let timeout = Duration::from_secs(10);
        Self {
            book,
            runs: false,
            timeout,
            known: Known::new(),
            threads: book.threads(),
            directory: PathBuf::new(),
        }
    }

    /// Also runs the programs, with all the rights of the caller. There is no sandbox.
    #[must_use]
    pub fn with_run(self, runs: bool) -> Self {
        Self { runs, ..self }
    }

    /// How long a program may run. The default is ten seconds.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// The failures that have been accepted.
    #[must_use]
    pub fn with_known(self, known: Known) -> Self {
        Self { known, ..self }
    }

    /// The absolute path that relative paths of configurations start from, for `{config-dir}`.
    #[must_use]
    pub fn with_directory(self, directory: impl Into<PathBuf>) -> Self {
        Self { directory: directory.into(), ..self }
    }

    /// One for each document whose own choice of configuration has commands, which are not run.
    pub fn warnings(&self) -> impl Iterator<Item = (&'b str, Warning)> {
        self.book.manuscripts().iter().filter(|manuscript| manuscript.chose_config()).filter_map(
            |manuscript| {
                manuscript.extractor()?.config().test_commands().first()?;
                let message = format!(
                    "the commands in {} are not run, because the document chose that configuration",
                    manuscript.config_path()?.display()
                );
                Some((
                    manuscript.name(),
                    Warning::new(WarningKind::Property, message, "name it with -f if you trust it"),
                ))
            },
        )
    }

    /// Tests every block.
    ///
    /// # Errors
    /// Those of `runner`. A block that fails is no error.
    pub fn run(&self, runner: &impl Runner) -> Result<Report<'b>> {
        let blocks: Vec<_> = self.book.blocks().collect();
        let (shelf, tools) =
            (Shelf::new(blocks.iter().map(|block| block.block()).collect()), Tools::default());
        let methods: Vec<_> = blocks.iter().map(|block| method_of(*block)).collect();
        let subject = |index: usize| Subject {
            block: blocks[index].block(),
            index,
            shelf: &shelf,
            runner,
            timeout: self.timeout,
        };
        let mut findings = self.each(&working_order(&blocks), runner, |index| {
            self.judge(&subject(index), &methods[index], blocks[index], &tools)
        })?;

        let python = (0..blocks.len()).filter(|&index| matches!(methods[index], Method::Session(recipe) | Method::Recipe(recipe, _) if recipe.language == "python"));
        let python: Vec<_> = python.map(subject).collect();
        let documents: Vec<_> = python
            .chunk_by(|one, next| {
                std::ptr::eq(blocks[one.index].manuscript(), blocks[next.index].manuscript())
            })
            .collect();
        let check_sessions = |subjects: &&[Subject]| {
            let recipe = subjects.iter().find_map(|subject| {
                if let Method::Session(recipe) = methods[subject.index] {
                    Some(recipe)
                } else {
                    None
                }
            });
            match recipe.map(|recipe| tools.of(recipe, runner)).transpose()? {
                Some(Ok(tool)) => session::check(subjects, &tool, self.runs),
                _ => Ok(Vec::new()),
            }
        };
        for sessions in parallel::map(&documents, self.threads, check_sessions) {
            sessions?.into_iter().for_each(|(index, finding)| findings[index] = finding);
        }
        let settled = blocks
            .into_iter()
            .zip(findings)
            .map(|(block, finding)| (block, as_meant(block, finding)));
        Ok(Report::new(self.book, settled).knowing(&self.known))
    }

    /// Runs one command on each block's file, as `--exec` does. `{}` is the file.
    ///
    /// # Errors
    /// If the command is empty or cannot be started, and those of `runner`.
    pub fn execute(&self, command: &str, runner: &impl Runner) -> Result<Vec<Execution<'b>>> {
        let (words, blocks) = (split_command(command)?, self.book.blocks().collect::<Vec<_>>());
        if command.contains(super::Job::FOLDER) {
            return Err(Error::invalid("the command holds a NUL character", "remove it"));
        }
        let shelf = Shelf::new(blocks.iter().map(|block| block.block()).collect());
        self.each(&Vec::from_iter(0..blocks.len()), runner, |index| {
            let subject = Subject {
                block: blocks[index].block(),
                index,
                shelf: &shelf,
                runner,
                timeout: self.timeout,
            };
            commands::execute(
                &subject,
                blocks[index],
                &words,
                &self.config_directory(blocks[index]),
            )
        })
    }

    /// `work` for each index of `order`, with the results by their index.
    fn each<R: Send>(
        &self,
        order: &[usize],
        runner: &dyn Runner,
        work: impl Fn(usize) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let done = AtomicUsize::new(0);
        let mut results = parallel::map(order, self.threads, |&index| {
            let result = work(index);
            runner.progress(done.fetch_add(1, Ordering::Relaxed) + 1, order.len());
            (index, result)
        });
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn config_directory(&self, block: BookBlock) -> String {
        let folder = block
            .manuscript()
            .config_path()
            .and_then(Path::parent)
            .filter(|folder| !folder.as_os_str().is_empty());
        self.directory.join(folder.unwrap_or(".".as_ref())).display().to_string()
    }

    fn judge(
        &self,
        subject: &Subject,
        method: &Method,
        block: BookBlock,
        tools: &Tools,
    ) -> Result<Finding> {
        let recipe = match method {
            Method::Skip(reason) => return Ok(Finding::new(Verdict::Skipped, reason)),
            Method::Own(command) => {
                return commands::test(subject, command, &self.config_directory(block), self.runs);
            }
            Method::Json => return Ok(super::json::check(subject.block.code())),
            Method::Session(recipe) | Method::Recipe(recipe, _) => recipe,
        };
        let (tool, language) = match (tools.of(recipe, subject.runner)?, method) {
            (Err(name), _) => return Ok(Finding::new(Verdict::Skipped, format!("no {name}"))),
            (Ok(tool), Method::Recipe(_, language)) => (tool, *language),
            // Its turn comes with the rest of its document.
            _ => return Ok(Finding::ok()),
        };
        let builder = Builder::new(subject, recipe, tool);
        let attempt = builder.build()?;
        match attempt.finding.verdict {
            Verdict::Ok if self.runs => program::run(&builder, attempt.variant),
            Verdict::Ok => Ok(attempt.finding),
            _ if recipe.foreign.matches(&builder.code.bare) => {
                Ok(Finding::new(Verdict::Skipped, format!("not plain {}", recipe.language)))
            }
            _ if !subject.block.must_fail() && is_output(subject.block.code(), language) => {
                Ok(Finding::new(Verdict::Skipped, "output"))
            }
            _ => Ok(attempt.finding),
        }
    }
}

fn method_of(block: BookBlock<'_>) -> Method<'_> {
    let (manuscript, block) = (block.manuscript(), block.block());
    let config = manuscript.extractor().map(crate::Extractor::config);
    let commands = config
        .filter(|_| !manuscript.chose_config())
        .into_iter()
        .flat_map(crate::Config::test_commands);
    let own = commands
        .filter(|command| block.file_name().ends_with(command.extension()))
        .max_by_key(|command| command.extension().len());
    let python = Language::named("python").and_then(recipes::of);
    match (own, python, config.and_then(|config| language_of(block, config))) {
        _ if is_transcript(block.code()) => Method::Skip("transcript".to_owned()),
        _ if is_error_output(block.code()) => Method::Skip("output".to_owned()),
        (Some(command), ..) => Method::Own(command),
        (_, Some(python), _) if session::is_session(block.code()) => Method::Session(python),
        (.., None) => Method::Skip("text".to_owned()),
        (.., Some(language)) if language.name() == "json" => Method::Json,
        (.., Some(language)) => match recipes::of(language) {
            Some(recipe) => Method::Recipe(recipe, language),
            None => Method::Skip(format!("no recipe for {}", language.name())),
        },
    }
}

/// A label or an extension mark can say that a block is data. A mark that means nothing to us, such
/// as `.func`, leaves it in the language of the other blocks.
fn language_of(block: &crate::Block, config: &crate::Config) -> Option<Language> {
    let is_data = |name: &str| {
        Language::of_file(name).is_none()
            && !name.ends_with(".h")
            && files_in(name).next().is_some()
    };
    let is_marked = ![config.extension(), config.snippet_extension()]
        .iter()
        .any(|own| block.file_name().ends_with(own));
    if block.label().is_some_and(is_data) || (is_marked && is_data(block.file_name())) {
        return None;
    }
    block
        .label()
        .and_then(Language::of_file)
        .or(block.language())
        .or_else(|| Language::of_file(config.extension()))
}

/// A few parts first, then the programs, then the other parts: while one thread precompiles the
/// header for the parts, the others have programs to build.
fn working_order(blocks: &[BookBlock]) -> Vec<usize> {
    let (programs, parts): (Vec<_>, Vec<_>) =
        (0..blocks.len()).partition(|&index| blocks[index].block().code().contains("main("));
    let (first, rest) = parts.split_at(parts.len().min(3));
    [first, &programs, rest].concat()
}

fn as_meant(block: BookBlock, finding: Finding) -> Finding {
    match finding.verdict {
        _ if !block.block().must_fail() => finding,
        Verdict::Ok => {
            Finding::new(Verdict::Failed, "it has the comment \"codex: fails\", but does not fail")
        }
        Verdict::Fragment if finding.reason.line.is_none() => finding,
        Verdict::Failed | Verdict::Fragment => Finding::ok(),
        _ => finding,
    }
}
