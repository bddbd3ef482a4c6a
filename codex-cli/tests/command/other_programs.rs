//! What other programs make of our output. `.ci/run` installs them and runs these tests.

use codex_fixtures::CHAPTER;
use codex_fixtures::programs::output_of;

use crate::folder::{CODEX, Folder};

/// The lines of the first code block in the tutorial that is marked as `language`.
fn from_tutorial(language: &str) -> &'static str {
    let tutorial = include_str!("../../../docs/tutorial.md");
    tutorial.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
}

#[test]
#[ignore = "needs g++"]
fn the_tutorial_works_as_written() {
    let folder = Folder::new();
    folder.write("book/chapter.odt", CHAPTER);

    let bin = std::path::Path::new(CODEX).parent().unwrap().display();
    let path = format!("{bin}:{}", std::env::var("PATH").unwrap());
    let shell = |script: &str| {
        let mut command = folder.command("sh");
        command.args(["-ec", script]).env("PATH", &path);
        command
    };
    let tutorial = include_str!("../../../docs/tutorial.md");
    let steps = tutorial.split("```sh\n").skip(2).map(|rest| rest.split_once("```").unwrap().0);
    let printed: String = steps.map(|script| output_of(&mut shell(script))).collect();
    assert!(
        printed.starts_with(from_tutorial("text")) && printed.contains("wrote list0301.cpp back"),
        "{printed}"
    );
    assert!(folder.run("--json book").ok().stdout.contains("{3, 1, 2, 5, 4}"));

    let gate = from_tutorial("yaml").lines().filter_map(|line| line.trim().strip_prefix("- run: "));
    let gate = gate.filter(|step| !step.starts_with("pipx install")).collect::<Vec<_>>().join("\n");
    output_of(&mut shell(&gate));
    folder.write("code/list0301.cpp", "int main() {}\n");
    assert!(!shell(&gate).output().unwrap().status.success());
}

#[test]
#[ignore = "needs doxygen"]
fn doxygen_takes_the_header_for_the_files_own() {
    for comments in ["-c /**␣ -C ␣*/", "-c ///␣"] {
        let folder = Folder::with(CHAPTER);
        folder.extract(&format!("-dS -e .cpp {comments}"));
        folder.write(
            "Doxyfile",
            "INPUT=out\nQUIET=YES\nGENERATE_XML=YES\nGENERATE_HTML=NO\nGENERATE_LATEX=NO\n",
        );
        output_of(&mut folder.command("doxygen"));
        // Only a file that has a @file comment gets its functions documented.
        let xml = folder.text("xml/list0301_8cpp.xml");
        let member =
            xml.split_once("<name>main</name>").unwrap().1.split_once("</memberdef>").unwrap().0;
        assert!(
            member.contains("Listing 3-1. Sorting a vector of numbers")
                && !xml.contains("<para>@file"),
            "{xml}"
        );
    }
}

#[test]
#[ignore = "needs groff, bash, zsh and fish"]
fn manual_pages_and_completions_are_well_formed() {
    let folder = Folder::new();
    let checks = [
        ("man", "groff -man -ww -z"),
        ("man5", "groff -man -ww -z"),
        ("bash", "bash -n"),
        ("zsh", "zsh -n"),
        ("fish", "fish -n"),
    ];
    for (what, check) in checks {
        folder.write(what, folder.run(&format!("--generate {what}")).ok().stdout);
        assert_eq!(
            output_of(folder.command("sh").args(["-c", &format!("{check} ./{what} 2>&1")])),
            ""
        );
    }
}
