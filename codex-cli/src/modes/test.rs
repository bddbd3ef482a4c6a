//! `--test` and `--exec`.

use anstyle::Style;
use codex_core::Result;
use codex_core::book::Book;
use codex_core::finding::Finding;
use codex_core::project::Comparison;
use codex_core::test::{Known, Plan, Report, Tested, Verdict};

use super::open;
use crate::console::{Console, counted};
use crate::{args::Args, runner::Watched};

pub fn plan<'b>(book: &'b Book, args: &Args) -> Plan<'b> {
    let plan = Plan::for_book(book)
        .with_run(args.run)
        .with_directory(std::env::current_dir().unwrap_or_default());
    args.timeout.into_iter().fold(plan, Plan::with_timeout)
}

pub fn run<'b>(
    book: &'b Book,
    comparison: Option<&Comparison>,
    known: &Known,
    args: &Args,
    console: &mut Console,
) -> Result<Report<'b>> {
    let plan = comparison
        .into_iter()
        .fold(plan(book, args), Plan::with_comparison)
        .with_known(known.clone());
    console.report(plan.findings());
    // Failures that are about to be accepted are no news.
    let shows_at_once = !args.accept;
    Watched::during(args, console, |runner, console| {
        plan.run_and_show(runner, |tested| {
            if shows_at_once && (args.verbose > 0 || !tested.findings().is_empty()) {
                runner.aside(|| show(tested, args, console));
            }
        })
    })
}

pub fn show(tested: &Tested, args: &Args, console: &mut Console) {
    if tested.verdict() != Verdict::Failed {
        let message = tested.message().map(|message| format!(": {message}")).unwrap_or_default();
        console
            .verbose(1, format_args!("{}: {}{message}", tested.verdict().name(), tested.place()));
    }
    let file = Some(args.output().join(tested.block().block().file_name()))
        .filter(|file| (args.sync || args.documents.is_empty()) && file.is_file());
    let advice = file
        .map(|file| format!("correct it in the manuscript, or in {} and --sync", file.display()));
    let advised = |finding: Finding| match advice.as_ref().filter(|_| finding.shows_code()) {
        Some(advice) => finding.with_help(advice),
        None => finding,
    };
    console.report(tested.findings().into_iter().map(advised));
    console.write(std::io::Write::flush);
}

pub fn execute(command: &str, args: &Args, console: &mut Console) -> Result<()> {
    let book = open::book(args, console)?;
    let executions =
        Watched::during(args, console, |runner, _| plan(&book, args).execute(command, runner))?;
    let mut failures = 0;
    for execution in &executions {
        execution.stdout().lines().for_each(|line| console.print(Style::new(), line));
        execution.stderr().lines().for_each(|line| console.pass_on_errors(line));
        failures += usize::from(execution.failure().is_some());
        console.report(execution.finding());
    }
    console.summarize(format!("{}, {failures} failed", counted(executions.len(), "run")));
    Ok(())
}
