//! Every finding reaches every outlet.

use codex_fixtures::odf::{PROSE, code, comment, odt};
use codex_fixtures::{config, zips};

use crate::folder::{CODEX, Folder, Run};

const SOURCE: &str = "let level = gauge.read(station);\nlog.record(station, level * FEET);";

/// A slip, a difference and a wide line.
fn faulty() -> Folder {
    let blocks = [
        "log(“a”);",
        &SOURCE.replace("record", "append"),
        "const theHeightOfTheTideInTheHarbour = 1;",
    ];
    let folder = Folder::with(odt(&blocks.map(|text| code(text) + PROSE).concat()));
    folder.write("src/tide.js", SOURCE);
    folder
}

const REVIEW: &str = "-f default -l javascript --width 40 --test --project src doc.odt";
const RULES: [&str; 3] = ["line-too-wide", "project-differs", "typographic-character"];

#[test]
fn one_cause_is_one_line_and_stdout_has_nothing_else() {
    let run = faulty().run(&format!("{REVIEW} --message-format json")).expect(1, &[]);
    let rule = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["rule"].clone();
    assert_eq!(Vec::from_iter(run.stdout.lines().map(rule)), RULES);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn the_page_and_the_comments_have_them_all_and_name_no_option() {
    let folder = faulty();
    folder.run(&format!("{REVIEW} --report page.html --annotate copy")).expect(1, &[]);
    for text in [folder.text("page.html"), zips::text(&folder.read("copy/doc.odt"), "content.xml")]
    {
        assert!(RULES.iter().all(|rule| text.contains(rule)), "{text}");
        assert!(
            ["--pull", "--accept ", "--straighten"].iter().all(|option| !text.contains(option))
        );
    }
}

#[test]
fn github_gets_paths_from_the_root_and_the_whole_list() {
    let folder = Folder::new();
    folder.write(".git/HEAD", "");
    folder.write("book/doc.odt", odt(&code(&"too wide\n".repeat(30))));
    folder.write("summary.md", "An earlier step\n");
    let mut command = folder.command(CODEX);
    command.current_dir(folder.path("book")).args(["--check", "--width", "5", "doc.odt"]);
    command.env("GITHUB_ACTIONS", "true").env("GITHUB_STEP_SUMMARY", folder.path("summary.md"));
    let run = Run::from(command.output().unwrap());
    assert!(run.stdout.contains("\n::error file=book/doc.odt,"), "{}", run.stdout);
    let summary = folder.text("summary.md");
    assert!(summary.starts_with("An earlier step") && summary.contains("file-drift"));
    assert_eq!(summary.matches("line-too-wide").count(), 30);
}

#[test]
fn a_rule_is_ignored_by_a_configuration_or_for_one_block() {
    let marked = code(&(comment("codex: ignore=line-too-wide") + "too wide"));
    let folder = Folder::with(odt(&(marked + PROSE + &code("as wide"))));
    folder.run("--list --strict --width 5 doc.odt").expect(1, &["snip02", "1 warning"]);
    folder.write("own.xml", config("<code>Code</code><ignore>line-too-wide</ignore>"));
    folder.run("--list --strict --width 5 -f own.xml doc.odt").ok();
    folder.run("--ignore line-to-wide doc.odt").expect(2, &["line-too-wide"]);
}

#[test]
fn accepting_takes_in_warnings() {
    let folder = faulty();
    folder.run(&format!("{REVIEW} --strict --accept")).ok();
    assert_eq!(folder.run(&format!("{REVIEW} --strict --message-format short")).ok().stdout, "");
}

#[test]
fn a_pull_and_the_test_after_it_name_a_block_once() {
    let folder = faulty();
    folder.write("src/other.js", "log.append(station, level * FEET);\n");
    let run = folder.run(&format!("{REVIEW} --pull --message-format short")).expect(1, &[]);
    assert_eq!(run.stdout.matches("snip02").count(), 1, "{}", run.stdout);
}
