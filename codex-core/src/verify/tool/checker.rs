//! Gets a tool's answer for a file, from one process for many files where that is quicker.
//!
//! A request for a batch is noted and answered with [`Stop::Waiting`]. Once all blocks of a group
//! have asked, [`Checker::run_batches`] gets the answers, and those blocks are judged again.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use foldhash::HashMap;

use super::{BUILD_TIME, Batch, Compiler, Tool, Tools, WRAPPER, messages};
use crate::verify::diagnostic::Diagnostic;
use crate::verify::{Ending, Job, Outcome, Runner};
use crate::{Error, Result, digest::digest, pattern::Pattern};

/// Why there is no result.
pub(in crate::verify) enum Stop {
    Waiting,
    /// The tool has not answered, for this reason.
    Unanswered(String),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub(in crate::verify) type Step<T> = std::result::Result<T, Stop>;

/// The errors in a file, or why the tool has not said.
pub(in crate::verify) type Answer = std::result::Result<Vec<Diagnostic>, String>;

/// One file to check or to run.
#[derive(Clone)]
pub(in crate::verify) struct Request {
    pub compiler: &'static Compiler,
    pub tool: Arc<Tool>,
    pub options: Vec<String>,
    /// The block's file is the first.
    pub files: Vec<(String, String)>,
    /// Those of the others that are compiled with it.
    pub sources: Vec<String>,
    pub name: String,
    pub preparation: Option<Arc<Job>>,
}

impl Request {
    /// The words of one of the compiler's commands. `files` stand for `{file}` and `{files}`.
    pub fn command(&self, template: &[&str], files: &[String]) -> Vec<String> {
        let (tool, mut words) = (&self.tool, Vec::new());
        for &word in template {
            match word {
                "{tool}" => words.extend(tool.words.iter().chain(&self.options).cloned()),
                "{options}" => {
                    words.extend(tool.words.iter().skip(1).chain(&self.options).cloned())
                }
                "{launcher}" => words.extend(tool.launcher.iter().cloned()),
                "{file}" | "{files}" => words.extend(files.iter().cloned()),
                "{sources}" => words.extend(self.sources.iter().cloned()),
                "{name}" => words.push(self.name.clone()),
                "{classpath}" => words.push(tool.classpath.clone()),
                _ => words.push(word.replace("{folder}", Job::FOLDER)),
            }
        }
        words
    }

    pub fn file(&self) -> &str {
        &self.files[0].0
    }

    /// A job with its files, and no command yet.
    pub fn job(&self) -> Job {
        Job {
            files: [&self.files[..], &self.tool.files].concat(),
            variables: self.compiler.variables,
            ..Job::default()
        }
    }

    /// The errors in what its tool has printed.
    pub fn errors(&self, printed: &str) -> Vec<Diagnostic> {
        let errors = messages::read(self.compiler.format, printed, self.file(), &self.files[0].1);
        errors.into_iter().map(|error| self.compiler.sorted(error)).collect()
    }

    fn key(&self) -> String {
        digest(self.options.iter().chain(self.files.iter().flat_map(|(name, text)| [name, text])))
    }
}

/// Whether the computer has stopped a tool, and the code has had no part in that.
pub(in crate::verify) fn is_machines_fault(outcome: &Outcome) -> bool {
    const TROUBLE: Pattern = Pattern(
        r"(?i)^\S*:? ?(fatal error: |error: |LLVM ERROR: |runtime: )?(out of memory|virtual memory exhausted|cannot allocate|Killed|error while loading shared|memory allocation of)|: (No space left on device|Disk quota exceeded|Too many open files|Cannot allocate memory)|^\S+ internal compiler error|java\.lang\.OutOfMemoryError",
    );
    !matches!(outcome.ending, Ending::Status(_))
        || (!outcome.is_success() && TROUBLE.matches(&outcome.stderr))
}

fn no_answer(outcome: &Outcome) -> Answer {
    let said = outcome
        .stderr
        .lines()
        .find(|line| !line.trim().is_empty())
        .map(|line| format!(": {}", crate::error::excerpt(line.trim())));
    Err(format!("the compiler {}{}", outcome.told(), said.unwrap_or_default()))
}

/// A language, and what its tool is told besides the files.
type Options = (&'static str, Vec<String>);

pub(in crate::verify) struct Checker<'c> {
    pub runner: &'c dyn Runner,
    pub tools: &'c Tools,
    time: Duration,
    answers: RefCell<HashMap<String, Answer>>,
    /// By their options, which one command must share, and then in the order of asking.
    waiting: RefCell<BTreeMap<Options, Vec<Request>>>,
}

impl<'c> Checker<'c> {
    pub fn new(runner: &'c dyn Runner, tools: &'c Tools, timeout: Duration) -> Self {
        Self {
            runner,
            tools,
            time: BUILD_TIME.max(timeout),
            answers: RefCell::default(),
            waiting: RefCell::default(),
        }
    }

    pub fn check(&self, request: Request) -> Step<Answer> {
        if let Some(parser) = request.compiler.parser {
            return Ok(Ok(parser(&request.files[0].1)));
        }
        let errors = request.compiler.first_parser.map(|parser| parser(&request.files[0].1));
        if let Some(errors) = errors.filter(|errors| errors.iter().any(Diagnostic::is_syntax)) {
            return Ok(Ok(errors));
        }
        let key = request.key();
        if let Some(answer) = self.answers.borrow().get(&key) {
            return Ok(answer.clone());
        }
        if request.compiler.batch.as_ref().is_some_and(|batch| batch.takes(&request)) {
            self.waiting
                .borrow_mut()
                .entry((request.compiler.variable, request.options.clone()))
                .or_default()
                .push(request);
            return Err(Stop::Waiting);
        }
        let answer = self.check_alone(&request)?;
        self.answers.borrow_mut().insert(key, answer.clone());
        Ok(answer)
    }

    fn check_alone(&self, request: &Request) -> Result<Answer> {
        let mut job = Job {
            commands: vec![(
                request.command(request.compiler.check, &[request.file().to_owned()]),
                self.time,
            )],
            compiler: Some(request.tool.version.clone()),
            preparation: request.preparation.clone(),
            ..request.job()
        };
        job.files.extend(request.compiler.batch.iter().flat_map(Batch::own_files));
        let outcome = self.runner.run(&job)?;
        let errors = request.errors(&outcome.printed());
        Ok(match is_machines_fault(&outcome) || (errors.is_empty() && !outcome.is_success()) {
            true => no_answer(&outcome),
            false => Ok(errors),
        })
    }

    /// Answers at least one of the requests that wait.
    pub fn run_batches(&self) -> Result<()> {
        for requests in self.waiting.take().into_values() {
            let Some(batch) = &requests[0].compiler.batch else { continue };
            let mut answers = self.run_batch(batch, &requests)?;
            // One block can bring a tool down, and an old tool cannot do batches at all.
            if answers.iter().all(Option::is_none) {
                answers = requests
                    .iter()
                    .map(|request| self.check_alone(request).map(Some))
                    .collect::<Result<_>>()?;
            }
            let answered = requests
                .iter()
                .zip(answers)
                .filter_map(|(request, answer)| Some((request.key(), answer?)));
            self.answers.borrow_mut().extend(answered);
        }
        Ok(())
    }

    fn run_batch(&self, batch: &Batch, requests: &[Request]) -> Result<Vec<Option<Answer>>> {
        let mut files: Vec<_> = batch.own_files().collect();
        let mut blocks = Vec::new();
        for (number, request) in requests.iter().enumerate() {
            files.extend(
                request
                    .files
                    .iter()
                    .map(|(name, text)| (format!("b{number}/{name}"), batch.wrapped(number, text))),
            );
            blocks.push(format!("b{number}/{}", request.file()));
        }
        let time = self.time.saturating_add(Duration::from_secs(requests.len() as u64));
        let first = &requests[0];
        let commands = batch.build.into_iter().chain([batch.command]);
        let job = Job {
            files,
            commands: commands.map(|command| (first.command(command, &blocks), time)).collect(),
            compiler: Some(first.tool.version.clone()),
            ..first.job()
        };
        let outcome = self.runner.run(&job)?;
        let (mut said, mut current) = (vec![String::new(); requests.len()], None);
        for line in outcome.printed().lines() {
            let number = line
                .strip_prefix('b')
                .and_then(|rest| rest.split(['/', '\\']).next()?.parse::<usize>().ok());
            current = number.or(current.filter(|_| line.starts_with([' ', '\t'])));
            if let Some((number, said)) =
                current.and_then(|number| Some((number, said.get_mut(number)?)))
            {
                said.extend([&line.replace(&format!("{WRAPPER}{number}."), ""), "\n"]);
            }
        }
        let is_done = match batch.stops_early {
            None => outcome.is_success() && outcome.stdout.trim_end().ends_with("codex-done"),
            Some(sign) => {
                outcome.is_success()
                    || (said.iter().any(|said| !said.is_empty())
                        && !sign.matches(&outcome.printed()))
            }
        };
        let answer = |(request, said): (&Request, &String)| {
            let errors = request.errors(said);
            (!is_machines_fault(&outcome)
                && (is_done || (!errors.is_empty() && batch.stops_early.is_some())))
            .then_some(Ok(errors))
        };
        Ok(requests.iter().zip(&said).map(answer).collect())
    }
}
