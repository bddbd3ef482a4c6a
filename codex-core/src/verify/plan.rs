//! Has each block of a book tested, many at a time.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::context::{Context, Subject};
use super::judge::{Judged, judge};
use super::method::Method;
use super::tool::{Checker, Stop, Tools};
use super::verdict::Judgement;
use super::{
    Execution, Known, Report, Runner, Tested, Verdict, commands, prose, recipes, rules, run,
};
use crate::book::{Book, BookBlock, Manuscript};
use crate::finding::{Finding, Rule};
use crate::project::{Compared, Comparison};
use crate::{
    Error, ErrorKind, Language, Result, Warning, WarningKind, config::split_command, parallel,
};

const NOT_CHOSEN: &str = "not chosen";

/// A book, and how it is to be tested.
#[derive(Debug, Clone)]
pub struct Plan<'b> {
    pub(super) book: &'b Book,
    runs: bool,
    timeout: Duration,
    pub(super) known: Known,
    threads: usize,
    directory: PathBuf,
    /// For each block, if the book has been held against its project.
    origins: Vec<Origin>,
}

/// What the project says of a block.
#[derive(Debug, Clone, Copy, Default)]
struct Origin {
    language: Option<Language>,
    is_cut_out: bool,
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
            origins: Vec::new(),
        }
    }

    /// The same plan for a copy of its book that has other text in some blocks.
    pub(super) fn for_draft<'d>(&self, draft: &'d Book) -> Plan<'d> {
        let Self { runs, timeout, known, threads, directory, origins, book: _ } = self.clone();
        Plan { book: draft, runs, timeout, known, threads, directory, origins }
    }

    /// Also runs the programs, with all the rights that the runner gives them.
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

    /// What the project knows: a block that it has word for word is in its file's language, and the
    /// cut ends of an excerpt are no slip. The comparison of another book has no effect.
    #[must_use]
    pub fn with_comparison(self, comparison: &Comparison) -> Self {
        let results =
            comparison.results().iter().filter(|_| std::ptr::eq(comparison.book(), self.book));
        let origin = |compared: &Compared| Origin {
            language: compared.language(),
            is_cut_out: compared.is_cut_out(),
        };
        Self { origins: results.map(origin).collect(), ..self }
    }

    /// The absolute path that relative ones start from: that of `{config-dir}`, and those in `CC`.
    #[must_use]
    pub fn with_directory(self, directory: impl Into<PathBuf>) -> Self {
        Self { directory: directory.into(), ..self }
    }

    /// One for each document whose own choice of configuration has commands, which are not run.
    pub fn warnings(&self) -> impl Iterator<Item = (&'b str, Warning)> {
        self.untrusted().map(|(manuscript, warning)| (manuscript.name(), warning))
    }

    fn untrusted(&self) -> impl Iterator<Item = (&'b Manuscript, Warning)> {
        self.book.manuscripts().iter().filter(|manuscript| manuscript.chose_config()).filter_map(
            |manuscript| {
                manuscript.extractor()?.config().test_commands().first()?;
                let message = format!(
                    "the commands in {} are not run, because the document chose that configuration",
                    manuscript.config_path()?.display()
                );
                Some((
                    manuscript,
                    Warning::new(WarningKind::Property, message, "name it with -f if you trust it"),
                ))
            },
        )
    }

    /// What is known before any tool runs: what is to be said of the commands, and of the
    /// [text around the code](crate::book::Options::with_prose).
    pub fn findings(&self) -> Vec<Finding> {
        let untrusted = self.untrusted().map(|(manuscript, warning)| {
            manuscript.finding(Rule::UNTRUSTED_COMMANDS, warning.message(), warning.hint())
        });
        let message = "its <test> commands run, because the sync record names it";
        let recorded = self.recorded_configs().into_iter();
        let recorded = recorded.map(|path| {
            self.book.finding(Rule::RECORDED_COMMANDS, &path.to_string_lossy(), message, "")
        });
        untrusted.chain(recorded).flatten().chain(prose::findings(self.book)).collect()
    }

    /// The configurations whose commands will run because a sync record names them.
    pub fn recorded_configs(&self) -> Vec<&'b Path> {
        let recorded = self.with_commands().filter(|manuscript| manuscript.is_recorded());
        recorded.filter_map(Manuscript::config_path).collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn with_commands(&self) -> impl Iterator<Item = &'b Manuscript> {
        let has_commands = |manuscript: &Manuscript| {
            manuscript
                .extractor()
                .is_some_and(|extractor| !extractor.config().test_commands().is_empty())
        };
        self.book
            .manuscripts()
            .iter()
            .filter(move |manuscript| has_commands(manuscript) && !manuscript.chose_config())
    }

    /// A configuration that lies beside a stranger's manuscript may be the stranger's.
    fn refuse_unnamed_commands(&self) -> Result<()> {
        let unnamed =
            self.with_commands().find(|manuscript| manuscript.has_config_by_chance() && !self.runs);
        let Some(path) = unnamed.and_then(Manuscript::config_path) else { return Ok(()) };
        let message = format!("{} has <test> commands, and nobody has named it", path.display());
        Err(Error::new(
            ErrorKind::Refused,
            message,
            "name it with -f if you trust it, or use -f auto",
        ))
    }

    /// Tests every block.
    ///
    /// # Errors
    /// Those of `runner`, and if commands would run from a `default.xml` that nobody has named,
    /// without [`with_run`](Self::with_run). A block that fails is no error.
    pub fn run(&self, runner: &impl Runner) -> Result<Report<'b>> {
        self.run_and_show(runner, |_| {})
    }

    /// The same, but hands each result to `show` as soon as it and all before it are there.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_and_show(
        &self,
        runner: &impl Runner,
        mut show: impl FnMut(&Tested<'b>),
    ) -> Result<Report<'b>> {
        self.refuse_unnamed_commands()?;
        let blocks: Vec<_> = self.book.blocks().collect();
        let methods: Vec<_> = blocks
            .iter()
            .enumerate()
            .map(|(index, block)| Method::of(*block, self.origin(index).language))
            .collect();
        let context =
            Context::new(blocks.clone(), methods.iter().map(|method| method.language()).collect());
        let (tools, known) = (Tools::new(&self.directory), self.known.codes());
        let (mut results, mut waiting, mut failure) = (Vec::new(), BTreeMap::new(), None);
        let mut doubts = HashMap::<_, Vec<_>>::new();
        for (index, finding) in prose::findings_in_blocks(self.book) {
            doubts.entry(index).or_default().push(finding);
        }
        let groups = self.groups(&context);
        let tested: BTreeSet<_> = groups.iter().flatten().collect();
        let others = (0..blocks.len()).filter(|index| !tested.contains(index));
        waiting.extend(others.map(|index| (index, Judgement::skipped(NOT_CHOSEN))));
        let work = |group: &Vec<usize>| self.test_group(group, &methods, &context, &tools, runner);
        parallel::stream(&groups, self.threads, work, |judgements| {
            match judgements {
                Ok(judgements) => waiting.extend(judgements),
                Err(error) => failure = failure.take().or(Some(error)),
            }
            runner.progress(results.len() + waiting.len(), blocks.len());
            while let Some(judgement) = waiting.remove(&results.len()) {
                let block = blocks[results.len()];
                let own = doubts.remove(&results.len()).unwrap_or_default();
                let judgement = match block.is_chosen() {
                    true => unless_ignored(block, as_meant(block, judgement)),
                    false => {
                        Judgement { outputs: judgement.outputs, ..Judgement::skipped(NOT_CHOSEN) }
                    }
                };
                let tested = Tested::new(block, judgement, own, results.last(), &known);
                show(&tested);
                results.push(tested);
            }
        });
        failure.map_or_else(
            || {
                Ok(Report {
                    book: self.book,
                    results,
                    own_findings: self.findings(),
                    has_run: self.runs,
                })
            },
            Err,
        )
    }

    /// The blocks that one process checks, or that share their state, in the order of their first.
    fn groups(&self, context: &Context) -> Vec<Vec<usize>> {
        let (mut groups, mut open) = (Vec::<Vec<usize>>::new(), HashMap::<_, usize>::new());
        for (index, language) in context.languages.iter().enumerate() {
            let shares_state = self.runs && language.is_some_and(run::shares_interpreter);
            // A chosen block may be the output of the one before it, or go on from all before it.
            let reach = if shares_state { usize::MAX } else { 1 + usize::from(self.runs) };
            let later = (index..context.blocks.len()).take(reach);
            let mut later =
                later.take_while(|other| context.document_of(*other) == context.document_of(index));
            if !later.any(|other| context.blocks[other].is_chosen()) {
                continue;
            }
            let batch = language.and_then(|language| recipes::of(language).compiler.batch.as_ref());
            // Programs run one after another within a group.
            let size = batch.map_or(1, |batch| if self.runs { 8 } else { batch.size });
            let key = (*language, shares_state.then(|| context.document_of(index)));
            match open
                .get(&key)
                .map(|number| &mut groups[*number])
                .filter(|group| shares_state || group.len() < size)
            {
                Some(group) => group.push(index),
                None => {
                    open.insert(key, groups.len());
                    groups.push(vec![index]);
                }
            }
        }
        groups
    }

    fn origin(&self, index: usize) -> Origin {
        self.origins.get(index).copied().unwrap_or_default()
    }

    fn subject<'s>(
        &self,
        context: &'s Context,
        index: usize,
        runner: &'s dyn Runner,
    ) -> Subject<'s> {
        Subject {
            context,
            index,
            runner,
            timeout: self.timeout,
            runs: self.runs,
            is_cut_out: self.origin(index).is_cut_out,
        }
    }

    fn test_group(
        &self,
        group: &[usize],
        methods: &[Method],
        context: &Context,
        tools: &Tools,
        runner: &dyn Runner,
    ) -> Result<Vec<(usize, Judgement)>> {
        let checker = Checker::new(runner, tools, self.timeout);
        let (mut left, mut judged) = (group.to_vec(), BTreeMap::<usize, Judged>::new());
        while !left.is_empty() {
            for index in std::mem::take(&mut left) {
                let subject = self.subject(context, index, runner);
                let step = match methods[index] {
                    Method::Skip(why) => Ok(Judgement::skipped(why).into()),
                    Method::Own(command) => Ok(commands::test(
                        subject,
                        command,
                        &self.config_directory(context.blocks[index]),
                    )?
                    .into()),
                    Method::Recipe { language, is_guess } => {
                        judge(subject, &checker, language, is_guess)
                    }
                };
                match step {
                    Ok(result) => {
                        let is_skipped = result.judgement.verdict == Verdict::Skipped;
                        let slip = is_skipped
                            .then(|| rules::typography_in_command(subject.block().code()))
                            .flatten();
                        judged.insert(index, slip.map_or(result, Judged::from));
                    }
                    Err(Stop::Unanswered(why)) => {
                        drop(judged.insert(index, Judgement::skipped(why).into()))
                    }
                    Err(Stop::Waiting) => left.push(index),
                    Err(Stop::Error(error)) => return Err(error),
                }
            }
            checker.run_batches()?;
        }
        let mut judged: Vec<_> = judged
            .into_iter()
            .map(|(index, judged)| (self.subject(context, index, runner), judged))
            .collect();
        if self.runs {
            run::run_all(&mut judged, tools)?;
        }
        Ok(judged.into_iter().map(|(subject, judged)| (subject.index, judged.judgement)).collect())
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
        let context = Context::new(
            blocks.clone(),
            blocks.iter().map(|block| block.block().language()).collect(),
        );
        let done = AtomicUsize::new(0);
        let results = parallel::map(&Vec::from_iter(0..blocks.len()), self.threads, |&index| {
            let subject = self.subject(&context, index, runner);
            let result = commands::execute(
                subject,
                blocks[index],
                &words,
                &self.config_directory(blocks[index]),
            );
            runner.progress(done.fetch_add(1, Ordering::Relaxed) + 1, blocks.len());
            result
        });
        results.into_iter().collect()
    }

    fn config_directory(&self, block: BookBlock) -> String {
        let folder = block
            .manuscript()
            .config_path()
            .and_then(Path::parent)
            .filter(|folder| !folder.as_os_str().is_empty());
        self.directory.join(folder.unwrap_or(".".as_ref())).display().to_string()
    }
}

/// What follows from an ignored slip cannot be judged either.
fn unless_ignored(block: BookBlock, judgement: Judgement) -> Judgement {
    match judgement.rule.filter(|rule| block.ignores(*rule)) {
        Some(rule) => {
            Judgement::fragment(format!("the rule {rule} is ignored")).at(judgement.reason.line)
        }
        None => judgement,
    }
}

fn as_meant(block: BookBlock, judgement: Judgement) -> Judgement {
    match judgement.verdict {
        _ if !block.block().must_fail() => judgement,
        Verdict::Ok => Judgement::failing(
            Rule::DOES_NOT_FAIL,
            "it has the comment \"codex: fails\", but does not fail",
        ),
        Verdict::Fragment if judgement.reason.line.is_none() => judgement,
        Verdict::Failed | Verdict::Fragment => Judgement::ok(),
        _ => judgement,
    }
}
