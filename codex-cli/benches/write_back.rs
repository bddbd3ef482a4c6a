//! Times `--sync` with every block edited, beside `unzip` and `zip` replacing the same parts.
//!
//! `cargo bench --bench write_back`

mod timing;

use std::{fs, process::Command};

use codex_fixtures::book;
use timing::{median, run};

const CODEX: &str = env!("CARGO_BIN_EXE_codex");
const CHAPTERS: usize = 34;

/// The seconds that codex takes, and those that unzip and zip do.
fn round(extension: &str, listings: usize, how: &str) -> (f64, f64) {
    let folder = tempfile::tempdir().unwrap();
    let (build, part): (fn(_, _) -> _, _) = if extension == "odt" {
        (book::odt, "content.xml")
    } else {
        (book::docx, "word/document.xml")
    };
    let names: Vec<_> = (1..=CHAPTERS).map(|chapter| format!("{chapter}.{extension}")).collect();
    (1..).zip(&names).for_each(|(chapter, name)| {
        fs::write(folder.path().join(name), build(chapter, listings)).unwrap()
    });
    let in_folder = |program: &str, arguments: &[&str]| {
        run(Command::new(program).current_dir(folder.path()).args(arguments))
    };

    in_folder(CODEX, &["-o", "code", "--sync", "."]);
    for file in fs::read_dir(folder.path().join("code")).unwrap().map(|file| file.unwrap().path()) {
        if file.extension().is_some_and(|extension| extension == "txt") {
            fs::write(
                &file,
                fs::read_to_string(&file).unwrap().replacen('<', "<=", 1) + "done();\n",
            )
            .unwrap();
        }
    }
    let ours = in_folder(CODEX, &["-o", "code", "--sync", how]);
    (
        ours,
        names
            .iter()
            .map(|name| in_folder("unzip", &["-o", name, part]) + in_folder("zip", &[name, part]))
            .sum(),
    )
}

fn main() {
    println!(
        "| Book | Edits | codex | ÷ unzip and zip | ÷ time for a tenth |\n|---|---|---|---|---|"
    );
    for extension in ["odt", "docx"] {
        for how in ["--no-track", "--track"] {
            let [small, large] = [5, 50].map(|listings| {
                (0..5).map(|_| round(extension, listings, how)).collect::<Vec<_>>()
            });
            let time = |rounds: &[(f64, f64)]| median(rounds.iter().map(|round| round.0));
            let ratio = median(large.iter().map(|(ours, theirs)| ours / theirs));
            println!(
                "| {CHAPTERS} .{extension} chapters | {how} | {:.0} ms | {ratio:.2} | {:.1} |",
                1e3 * time(&large),
                time(&large) / time(&small)
            );
        }
    }
}
