//! The Windows binary. `.ci/windows` prepares Wine, and runs these tests.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use codex_fixtures::odf::{Odf, PROSE, caption, code, comment, odt};
use codex_fixtures::programs::folder_named_by;
use codex_fixtures::{WORD_CHAPTER, config, word, xml, zips};

use crate::folder::{Folder, Run};

fn wine(folder: &Folder, program: &str, arguments: &str) -> Command {
    let mut command = folder.command("wine");
    command
        .arg(folder_named_by("WINDOWS_BIN").join(program))
        .args(arguments.split(' ').map(|word| word.replace('␣', " ")));
    command.env("LC_ALL", "C.UTF-8");
    command
}

fn codex(folder: &Folder, arguments: &str) -> Run {
    wine(folder, "codex.exe", arguments).output().unwrap().into()
}

fn named(name: &str) -> Vec<u8> {
    odt(&code(&(comment(&format!("codex: file={name}")) + "x;")))
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_the_files_are_those_of_linux() {
    let folder = Folder::new();
    folder.write("Bücher [1]/ch10.DOCX", WORD_CHAPTER);
    folder.write("Bücher [1]/ch2.docx", word::docx(&word::code("first;")));
    folder.write("Bücher [1]/~$ch2.docx", "lock");
    codex(&folder, r"-l cpp -o out\sub Bücher␣[1]\*.docx").ok();
    folder.run("-l cpp -o out/sub --check Bücher␣[1]").ok();
    codex(&folder, r"-l cpp -o OUT/SUB --check --strict bücher␣[1]").ok();
    folder.write("out/sub/snip01.cpp", "other;\r\n");
    codex(&folder, r"-l cpp -o out\sub --check Bücher␣[1]").expect(1, &["snip01.cpp differs"]);
    codex(&folder, "*.odt").expect(2, &["*.odt", "check the name"]);
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_a_record_moves_between_systems() {
    let folder = Folder::new();
    folder.write(
        "book/one.odt",
        odt(&xml![code("a;"), PROSE, code(&(comment(r"codex: file=src\Main.java") + "b;"))]),
    );
    folder.write("conf/my.xml", config("<code>Code</code>"));
    codex(&folder, r"-f conf\my.xml -r parts\s -o out --sync BOOK\One.odt").ok();
    assert!(
        !folder.text("out/.codex-sync.json").contains('\\'),
        "{}",
        folder.text("out/.codex-sync.json")
    );
    let before = folder.state("");
    folder.run("-o out --sync").ok();
    assert_eq!(folder.state(""), before);

    folder.write("out/parts/s01.txt", "fixed;\r\n");
    folder.write("out/.codex-sync.json", folder.text("out/.codex-sync.json").replace('\n', "\r\n"));
    codex(&folder, "-o out --sync").ok();
    assert!(
        folder.run("--json book").stdout.contains(r#""fixed;\n""#)
            && folder.path("book/one.odt.bak").exists()
    );
    folder.write("out/src/Main.java", "again;\n");
    folder.run("-o out --sync").ok();
    codex(&folder, "-o out --check").ok();
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_a_name_that_windows_cannot_hold_is_refused() {
    for name in ["CON", "src/nul.c", "what?", "end."] {
        let folder = Folder::with(named(name));
        codex(&folder, "-o out doc.odt").expect(2, &["Windows cannot hold"]);
        assert!(folder.output().is_empty());
    }
    let folder = Folder::with(Odf::new(&code("x;")).property("codex-configfile", "my.xml").odt());
    folder.write("my.xml", config("<code>Code</code><snippet-prefix>a:b</snippet-prefix>"));
    codex(&folder, "-o out doc.odt").expect(2, &["Windows cannot hold"]);
    folder.run("-o out doc.odt").expect(0, &["note", "Windows cannot hold"]);
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_a_change_of_letter_case_loses_no_file() {
    let folder = Folder::with(named("Main.c"));
    codex(&folder, "-o out --sync doc.odt").ok();
    folder.write("doc.odt", named("main.c"));
    codex(&folder, "-o out --sync --prune doc.odt").ok();
    codex(&folder, "-o out --check --strict").ok();
    folder.write("doc.odt", named("DOC.ODT"));
    codex(&folder, "doc.odt").expect(2, &["would overwrite an input"]);
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_a_manuscript_that_is_held_open_is_read_but_not_written() {
    let folder = Folder::with(odt(&code("a;")));
    let mut holder = wine(&folder, "hold.exe", "doc.odt")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    assert!(
        BufReader::new(holder.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap()
            .starts_with("held")
    );
    codex(&folder, "-o out --sync doc.odt").ok();
    folder.write("out/snip01.txt", "b;\n");
    let before = folder.state("");
    codex(&folder, "-o out --sync").expect(2, &["close it in the program that has it open"]);
    assert_eq!(folder.state(""), before);
    holder.wait().unwrap();
    codex(&folder, "-o out --sync").ok();
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_runs_take_turns() {
    // A manuscript of this size is read from its open file, which must be closed before it is replaced.
    let noise: String =
        (0..60_000_u32).map(|number| format!("{:x}", number.wrapping_mul(2_654_435_761))).collect();
    let folder =
        Folder::with(zips::with(&odt(&(code("x;") + PROSE).repeat(4)), "noise.txt", &noise));
    assert!(folder.read("doc.odt").len() > 128 << 10);
    let sync = |number| format!("-o out{number} --sync doc.odt");
    for number in 1..=4 {
        codex(&folder, &sync(number)).ok();
        folder.write(&format!("out{number}/snip0{number}.txt"), format!("edit{number};\n"));
    }
    let runs = [1, 2, 3, 4].map(|number| {
        wine(&folder, "codex.exe", &sync(number)).stdout(Stdio::null()).spawn().unwrap()
    });
    assert!(runs.map(|mut run| run.wait().unwrap().success()) == [true; 4]);
    assert_eq!(folder.run("--json doc.odt").stdout.matches("edit").count(), 4);
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_a_configuration_is_found_in_appdata() {
    let folder = Folder::with(odt(&code("a;")));
    let users = folder_named_by("WINEPREFIX").join("drive_c/users").read_dir().unwrap();
    for directory in users.map(|user| user.unwrap().path().join("AppData/Roaming/codex")) {
        std::fs::create_dir_all(&directory).unwrap();
        std::fs::write(
            directory.join("house.xml"),
            config("<code>Code</code><extension>.h</extension>"),
        )
        .unwrap();
    }
    codex(&folder, "-f house -o out doc.odt").ok();
    assert_eq!(folder.output(), ["snip01.h: a;\n"]);
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_blocks_are_tested_and_commands_run() {
    let folder = Folder::with(odt(&xml![
        code(r#"{"a": 1}"#),
        PROSE,
        caption("Listing 1. Wrong"),
        code("{\n\"a\": 1\n\"b\": 2\n}")
    ]));
    let run = codex(&folder, r"--test -l json --annotate review\copies doc.odt").expect(1, &[]);
    assert!(
        run.stdout.contains("--> doc.odt, listing 1, line 3")
            && folder.path("review/copies/doc.odt").exists(),
        "{run:?}"
    );
    codex(&folder, "--test -l json --accept doc.odt").ok();
    folder.run("--test -l json doc.odt").ok();
    assert!(codex(&folder, "--exec cmd␣/c␣type␣{} doc.odt").ok().stdout.contains("\"b\": 2"));
    folder.write("c.odt", odt(&code("int x;")));
    codex(&folder, "--test -l c c.odt").expect(2, &["nothing was tested"]);
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_the_built_in_languages_are_checked() {
    for (language, right, wrong) in [
        ("xml", "&lt;a>&lt;b/>&lt;/a>", "&lt;a>&lt;b>&lt;/c>&lt;/a>"),
        ("yaml", "boats: [1, 2]", "boats: [1, 2\nfees: 3"),
        ("toml", "name = \"Gull\"", "name = \"Gull"),
        ("sql", "SELECT name FROM boats;", "SELECT max(length FROM boats;"),
        ("javascript", "let level = 1;\nshow(level);", "let level = 1;\nshow(levle);"),
    ] {
        let folder = Folder::with(odt(&xml![code(right), PROSE, code(wrong)]));
        let run =
            codex(&folder, &format!("--test -f default -l {language} doc.odt")).expect(1, &[]);
        assert!(run.stdout.contains("1 failed") && !run.stdout.contains("skipped"), "{run:?}");
    }
}

#[test]
#[ignore = "needs Wine"]
fn under_wine_a_project_is_compared_and_pulled() {
    let folder = crate::project::drifted();
    folder.write("src/sea/tide.rs", folder.text("src/tide.rs").replace('\n', "\r\n"));
    std::fs::remove_file(folder.path("src/tide.rs")).unwrap();
    let run = codex(&folder, r"--project SRC --json --report out\page.html doc.odt").expect(1, &[]);
    assert!(
        run.stdout.contains(r#""file":"sea/tide.rs""#) && folder.path("out/page.html").exists(),
        "{run:?}"
    );
    codex(&folder, "--project src --pull doc.odt").ok();
    folder.run("--project src doc.odt").ok();
}
