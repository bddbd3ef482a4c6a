//! The manual's commands, as it spells them.

use std::path::Path;
use std::process::Command;

use codex_fixtures::programs::output_of;
use codex_fixtures::{escape, odf};

use crate::folder::{CODEX, Folder};

const README: &str = include_str!("../../../README.md");
const TUTORIAL: &str = include_str!("../../../docs/tutorial.md");
const TESTING: &str = include_str!("../../../docs/testing.md");

/// The blocks of a page that are marked as `language`.
fn blocks(page: &'static str, language: &str) -> Vec<&'static str> {
    let starts = page.split(&format!("```{language}\n")).skip(1).collect::<Vec<_>>();
    starts.into_iter().map(|rest| rest.split_once("```").unwrap().0).collect()
}

fn shell(folder: &Folder, script: &str) -> Command {
    let bin = Path::new(CODEX).parent().unwrap().display();
    let mut command = folder.command("sh");
    command.args(["-ec", script]).env("PATH", format!("{bin}:{}", std::env::var("PATH").unwrap()));
    command
}

fn copy_of_sample() -> Folder {
    let folder = Folder::new();
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/sample/.");
    output_of(folder.command("cp").args(["-r", sample, "."]));
    folder
}

/// Runs each line by itself, and returns their exit statuses and all that they print.
fn paste(folder: &Folder, blocks: &[&str]) -> (Vec<i32>, String) {
    let run = |line| {
        let output = shell(folder, line).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    blocks.iter().flat_map(|block| block.lines()).map(run).unzip()
}

#[test]
#[ignore = "needs a shell"]
fn the_readme_shows_what_the_sample_gives() {
    let (statuses, printed) = paste(&copy_of_sample(), &blocks(README, "sh")[1..]);
    assert_eq!(statuses, [1, 1, 0], "{printed}");
    assert!(printed.contains(blocks(README, "text")[0]), "{printed}");
}

#[test]
#[ignore = "needs a shell and Perl"]
fn the_tutorial_works_as_written() {
    let folder = copy_of_sample();
    let (statuses, printed) = paste(&folder, &blocks(TUTORIAL, "sh")[1..]);
    assert_eq!(statuses, [0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0], "{printed}");
    // In a pipe the list has tabs, and no first lines.
    for shown in &blocks(TUTORIAL, "text")[1..] {
        assert!(printed.contains(shown), "{shown} is not in {printed}");
    }
    assert!(folder.text("download/ch02/range.js").contains("[1, 5, 2, 4]"));
    assert!(folder.text("download/ch02/mooring.js").contains("= 0.5;"));

    let steps =
        blocks(TUTORIAL, "yaml")[0].lines().filter_map(|line| line.trim().strip_prefix("- run: "));
    let gate =
        steps.filter(|step| !step.starts_with("pipx install")).collect::<Vec<_>>().join("\n");
    output_of(&mut shell(&folder, &gate));
    folder.write("code/list0202.js", "tidalRange([]);\n");
    assert!(!shell(&folder, &gate).output().unwrap().status.success());
}

/// The program uses the package `tide`, which `setup` makes. Only the manual's recipe lets it be tested.
fn try_recipe(variable: &str, setup: &str, program: &str) {
    let folder = Folder::new();
    folder.write("book/chapter.odt", odf::odt(&odf::code(&escape(program))));
    let without = output_of(&mut shell(&folder, &format!("{setup}\ncodex --test --run book")));
    assert!(without.contains("1 fragment") && without.contains("tide"), "{without}");
    let recipe = blocks(TESTING, "sh").into_iter().find(|block| block.contains(variable)).unwrap();
    let with = output_of(&mut shell(&folder, recipe));
    assert!(with.contains("1 ok") && with.contains("1 output compared"), "{with}");
}

#[test]
#[ignore = "needs Python with venv"]
fn a_virtual_environment_supplies_packages() {
    let setup = r#"mkdir tide-1.dist-info
        printf 'Metadata-Version: 2.1\nName: tide\nVersion: 1\n' >tide-1.dist-info/METADATA
        printf 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\n' >tide-1.dist-info/WHEEL
        touch tide-1.dist-info/RECORD
        echo 'def height(): return 7' >tide.py
        python3 -m zipfile -c tide-1-py3-none-any.whl tide.py tide-1.dist-info
        echo ./tide-1-py3-none-any.whl >requirements.txt"#;
    try_recipe("PYTHON=", setup, "import tide\n\nprint(tide.height())  # prints 7");
}

#[test]
#[ignore = "needs a JDK"]
fn a_classpath_supplies_packages() {
    let setup = "echo 'package org.tide; public class Gauge { public static int height() { return 7; } }' >Gauge.java
        javac -d classes Gauge.java
        mkdir lib && jar cf lib/tide.jar -C classes .";
    let program = "import org.tide.Gauge;\n\npublic class Main {\n    public static void main(String[] args) {\n        System.out.println(Gauge.height()); // prints 7\n    }\n}";
    try_recipe("CLASSPATH=", setup, program);
}

#[test]
#[ignore = "needs Cargo and a shell"]
fn a_cargo_project_supplies_crates() {
    let setup = "cargo init -q --vcs none --name harbor
        cargo new -q --vcs none --lib tide
        cargo add -q --offline --path tide";
    let program = "use tide::add;\n\nfn main() {\n    println!(\"{}\", add(3, 4)); // prints 7\n}";
    try_recipe("RUSTC=", setup, program);
}
