//! `--test` and `--exec`.

use anstyle::Style;
use codex_core::Result;
use codex_core::book::Book;
use codex_core::project::Comparison;
use codex_core::test::{Known, Plan, Report, Tested, Verdict};

use super::{annotate, open};
use crate::console::{Console, counted};
use crate::{args::Args, atomic, record, runner::Watched};

fn plan<'b>(book: &'b Book, args: &Args) -> Plan<'b> {
    let plan = Plan::for_book(book)
        .with_run(args.run)
        .with_directory(std::env::current_dir().unwrap_or_default());
    args.timeout.into_iter().fold(plan, Plan::with_timeout)
}

pub fn run<'b>(
    book: &'b Book,
    comparison: Option<&Comparison>,
    args: &Args,
    console: &mut Console,
) -> Result<Report<'b>> {
    let known = record::read_known(args.output())?;
    let plan = comparison
        .into_iter()
        .fold(plan(book, args), Plan::with_comparison)
        .with_known(known.clone());
    plan.warnings().for_each(|(document, warning)| console.warning(document, &warning));
    for path in plan.recorded_configs() {
        console.note(
            &path.display().to_string(),
            "its <test> commands run, because the sync record names it",
            "",
        );
    }
    // Failures that are about to be accepted are no news.
    let shows_at_once = !args.accept;
    let mut report = Watched::during(args, console, |runner, console| {
        plan.run_and_show(runner, |tested| {
            if shows_at_once && (tested.verdict() == Verdict::Failed || args.verbose > 0) {
                runner.aside(|| show(tested, args, console));
            }
        })
    })?;
    if let Some(directory) = &args.annotate {
        annotate::write_copies(book, &report, directory, args, console)?;
    }
    if args.accept {
        let accepted = report.accept(&known);
        if accepted != known {
            atomic::save(&args.output().join(Known::FILE_NAME), accepted.to_json().as_bytes())?;
        }
    }
    report
        .results()
        .iter()
        .filter(|_| !shows_at_once)
        .for_each(|tested| show(tested, args, console));
    Ok(report)
}

fn show(tested: &Tested, args: &Args, console: &mut Console) {
    if tested.verdict() != Verdict::Failed {
        let message = tested.message().map(|message| format!(": {message}")).unwrap_or_default();
        return console
            .verbose(1, format_args!("{}: {}{message}", tested.verdict().name(), tested.place()));
    }
    let file = Some(args.output().join(tested.block().block().file_name()))
        .filter(|file| (args.sync || args.documents.is_empty()) && file.is_file());
    let advice = file
        .map(|file| format!("correct it in the manuscript, or in {} and --sync", file.display()));
    console.fail_test(
        (!args.json).then_some(|has_colours| tested.draw(has_colours, advice.as_deref())),
    );
    console.tell_github(|| tested.github_command());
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
        if let Some(failure) = execution.failure() {
            failures += 1;
            console.fail_check("failed", execution.block().block().file_name(), &failure, "");
        }
    }
    console.summarize(format!("{}, {failures} failed", counted(executions.len(), "run")));
    Ok(())
}
