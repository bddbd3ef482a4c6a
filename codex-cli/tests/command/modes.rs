//! `--list`, `--json`, `--styles`, `--check` and `--generate`.

use std::process::Stdio;

use codex_fixtures::odf::*;
use codex_fixtures::{CHAPTER, xml};

use crate::both;
use crate::folder::{CODEX, Folder, Run};

#[test]
fn reports_on_the_sample_chapter_write_nothing() {
    let folder = Folder::with(CHAPTER);
    let before = folder.state("");
    for mode in ["--list", "--json", "--styles", "--styles --print-config -f auto"] {
        let name = mode.split_whitespace().take(2).last().unwrap().trim_start_matches('-');
        insta::assert_snapshot!(name, folder.run(&format!("{mode} -l cpp doc.odt")).ok().stdout);
    }
    assert_eq!(folder.state(""), before);
}

#[test]
fn what_auto_chose_is_said_and_can_be_saved() {
    let body = xml![PROSE, p("Zeile", "x = 1;"), p("Titel", "Beispiel 2.1: Eins"), PROSE];
    let folder = Folder::with(Odf::new(&body).styles(&style("Zeile", "", COURIER)).odt());
    let auto = folder.run("-f auto --json doc.odt").expect(0, &["\"Zeile\"", "\"Titel\" below"]);
    assert!(auto.stdout.contains("list0201.txt"));
    folder.write("saved.xml", folder.run("-f auto --styles --print-config doc.odt").ok().stdout);
    assert_eq!(folder.run("-f saved --json doc.odt").ok().stdout, auto.stdout);
}

#[test]
fn check_reports_drift_as_a_diff() {
    let folder = Folder::with(odt(&both()));
    folder.extract("");
    folder.write("out/list0302.txt", "\u{FEFF}sort();\r\n");
    let clean = folder.run("--check -o out doc.odt").ok();
    assert_eq!(clean.stdout + &clean.stderr, "");

    folder.write("out/list0302.txt", "sort(); \n");
    std::fs::rename(folder.path("out/snip01.txt"), folder.path("out/snip09.txt")).unwrap();
    let before = folder.state("");
    let drifted = folder.run("--check -o out doc.odt").expect(1, &[]);
    insta::assert_snapshot!((drifted.stdout + &drifted.stderr).replace('\\', "/"));
    assert_eq!(folder.state(""), before);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let nasty = "&#x9B;2J&#x7F;&#x202E;&#27;]0;x";
    let body = xml![
        heading(nasty),
        caption(&format!("Listing 1 {nasty}")),
        code(nasty),
        caption(nasty),
        code("“")
    ];
    let folder = Folder::with(Odf::new(&body).property("codex-\u{9B}", "").odt());
    for mode in ["--list", "--json", "--styles", "--check", "--sync --dry-run", "-vvv"] {
        let run = folder.run(&format!("{mode} doc.odt"));
        let printed = run.stdout + &run.stderr;
        assert!(
            printed.contains("2J") && !printed.contains(['\u{9B}', '\u{7F}', '\u{202E}', '\u{1B}']),
            "{mode}: {printed:?}"
        );
    }
}

#[test]
fn colour_is_for_those_who_ask() {
    let folder = Folder::with(odt(&both()));
    let is_coloured = |variables: &[&str]| {
        let output = folder
            .command(CODEX)
            .args(["--check", "doc.odt"])
            .envs(variables.iter().map(|name| (name, "1")))
            .output();
        output.unwrap().stdout.contains(&0x1B)
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured),
        [false, true, false]
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(odt(&xml![code("x"), PROSE].repeat(5_000)));
    let mut child = folder
        .command(CODEX)
        .args(["--json", "doc.odt"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(Run::from(child.wait_with_output().unwrap()).ok().stderr, "");
}

#[test]
fn manual_pages_completions_and_the_reference_know_every_option() {
    let folder = Folder::new();
    let help = folder.run("--help").ok().stdout;
    let option = regex::Regex::new(r"(?m)^  (?:-., |    )--([a-z-]+)").unwrap();
    let options: Vec<_> = option.captures_iter(&help).map(|found| found[1].to_owned()).collect();
    assert!(options.len() > 30);
    let generated =
        |what| folder.run(&format!("--generate {what}")).ok().stdout.replace("\\-", "-");
    let reference = include_str!("../../../docs/reference.md").to_owned();
    for text in ["man", "bash", "zsh", "fish", "elvish", "powershell"]
        .map(generated)
        .iter()
        .chain([&reference])
    {
        assert_eq!(options.iter().find(|option| !text.contains(*option)), None);
    }
    for text in [generated("man5"), reference] {
        assert_eq!(codex_core::Config::elements().find(|(name, _)| !text.contains(name)), None);
    }
}
