//! Times `--project` beside `git grep -c fn` and extraction together, and at ten times the size.
//!
//! `cargo bench --bench project -- BOOK PROJECT [OPTIONS]`, where the project is in a git repository.

mod timing;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use codex_fixtures::word;
use timing::{median, run, seconds};

const CODEX: &str = env!("CARGO_BIN_EXE_codex");
const ROUNDS: usize = 11;

/// The exit status does not matter, since a real book differs somewhere.
fn compare(book: &Path, project: &Path, options: &[String]) -> f64 {
    let mut command = Command::new(CODEX);
    command
        .arg("--project")
        .args([project, book])
        .args(options)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    seconds(|| assert!(command.status().unwrap().code() < Some(2)))
}

fn body(file: usize, function: usize) -> String {
    format!(
        "let level{file}_{function} = gauge.read(station);\nlet height = level{file}_{function} * FEET;\nlog.record(station, height);"
    )
}

/// A project of 20 functions to a file, and a book with a block for every tenth file.
fn made_up(files: usize) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let (book, project) = (folder.path().join("book.docx"), folder.path().join("src"));
    fs::create_dir(&project).unwrap();
    for file in 0..files {
        let text: String = (0..20)
            .map(|function| format!("fn tide() {{\n{}\n}}\n", body(file, function)))
            .collect();
        fs::write(project.join(format!("{file}.rs")), text).unwrap();
    }
    let block = |file| word::code(&body(file, 3)) + &word::p("Normal", &word::run("Prose."));
    fs::write(&book, word::docx(&(0..files / 10).map(block).collect::<String>())).unwrap();
    median((0..5).map(|_| compare(&book, &project, &[])))
}

fn main() {
    println!(
        "20,000 files and 2,000 blocks ÷ a tenth of each: {:.1}",
        made_up(20_000) / made_up(2_000)
    );
    let arguments: Vec<_> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [book, project, options @ ..] = &arguments[..] else {
        return println!("name a book and its project too, by their absolute paths");
    };
    let round = |_| {
        let output = tempfile::tempdir().unwrap();
        let grep = run(Command::new("git").args(["grep", "-c", "fn"]).current_dir(project));
        let extraction =
            run(Command::new(CODEX).arg(book).args(options).arg("-o").arg(output.path()));
        compare(book.as_ref(), project.as_ref(), options) / (grep + extraction)
    };
    println!("--project ÷ (git grep + extraction): {:.2}", median((0..ROUNDS).map(round)));
}
