//! `--project` and `--pull`.

use codex_fixtures::odf::{PROSE, caption, code, odt};

use crate::folder::{CODEX, Folder, Run};

pub const BODY: &str = "let level = gauge.read(station);\nlet height = level * FEET_PER_METRE;\nlog.record(station, height);\nOk(height)";

/// The project has changed a word.
pub fn drifted() -> Folder {
    let folder = Folder::with(odt(&(caption("Listing 3-4. Tides") + &code(BODY) + PROSE)));
    folder.write("src/tide.rs", BODY.replace("record", "append"));
    folder
}

#[test]
fn a_difference_is_shown_accepted_or_pulled() {
    let folder = drifted();
    let project = folder.state("src");
    let shown = folder.run("--project src doc.odt").expect(1, &[]).stdout;
    assert!(
        ["listing 3-4, line 3", "src/tide.rs:3", "--pull", "1 differs"]
            .iter()
            .all(|part| shown.contains(part)),
        "{shown}"
    );
    let before = folder.read("doc.odt");
    assert!(
        folder.run("--project src --pull --dry-run doc.odt").ok().stdout.contains("+log.append")
    );
    folder.run("-o accepted --project src --accept doc.odt").ok();
    folder.run("-o accepted --project src --pull doc.odt").ok();
    assert_eq!(folder.read("doc.odt"), before);
    assert!(
        folder
            .run("--project src --pull --track --width 20 doc.odt")
            .expect(0, &["now has 28"])
            .stdout
            .contains("tracked")
    );
    assert!(folder.run("--project src --json doc.odt").ok().stdout.ends_with(
        "\"match\":\"same\",\"source\":{\"file\":\"tide.rs\",\"start\":1,\"end\":4},\"rule\":null,\"severity\":null}\n"
    ));
    assert_eq!((folder.read("doc.odt.bak"), folder.state("src")), (before, project));
}

#[test]
fn with_a_test_there_is_one_report_and_one_status() {
    let folder = drifted();
    let run = folder.run("--test -l rust --project src --json doc.odt").expect(1, &[]);
    let line: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((&line["verdict"], &line["match"]), (&"fragment".into(), &"differs".into()));
    let summary = folder.run("--test -l rust --project src --pull doc.odt").ok().stdout;
    assert!(summary.ends_with("0 failed; against the project, 1 same, 0 differ\n"), "{summary}");
}

#[test]
fn github_gets_an_annotation_on_the_source_line() {
    let folder = drifted();
    let run: Run = folder
        .command(CODEX)
        .env("GITHUB_ACTIONS", "true")
        .args(["--project", "src", "doc.odt"])
        .output()
        .unwrap()
        .into();
    assert!(run.stdout.contains("::error file=src/tide.rs,line=3,title="), "{run:?}");
}

#[test]
fn an_open_manuscript_is_refused() {
    let folder = drifted();
    folder.write(".~lock.doc.odt#", "");
    folder.run("--project src --pull doc.odt").expect(2, &["open in a word processor"]);
}

#[test]
fn a_folder_that_is_missing_empty_or_a_file_is_named() {
    let folder = drifted();
    folder.write("empty/.hidden", "");
    folder.run("--project nowhere doc.odt").expect(2, &["nowhere"]);
    folder.run("--project empty doc.odt").expect(2, &["empty", "no file"]);
    folder.run("--project doc.odt doc.odt").expect(2, &["no folder"]);
}

#[test]
fn what_gitignore_names_and_what_codex_wrote_are_passed_over() {
    let folder = drifted();
    folder.write("src/.gitignore", "tide.*\n");
    folder.write("src/other.rs", "fn other() {}\n");
    folder.run("-o src/synced --sync doc.odt").ok();
    folder.run("-o src/plain doc.odt").ok();
    folder
        .run("-o src/plain --project src --report src/report.html doc.odt")
        .expect(0, &["no block of the book"]);
    #[cfg(unix)]
    {
        folder.write("private.rs", BODY);
        std::os::unix::fs::symlink("../private.rs", folder.path("src/link.rs")).unwrap();
    }
    folder.run("-o src/plain --project src doc.odt").expect(0, &["no block of the book"]);
}

#[test]
fn the_files_of_a_sync_record_follow_a_pull() {
    let folder = drifted();
    folder.run("-o out -e .rs --sync doc.odt").ok();
    folder.run("-o out --project src --pull doc.odt").ok();
    assert_eq!(folder.output(), [format!("list0304.rs: {}\n", BODY.replace("record", "append"))]);
    folder.run("-o out --check").ok();

    let own = BODY.replace("record", "append").replace("read", "sample");
    folder.write("out/list0304.rs", &own);
    folder.write("src/tide.rs", BODY.replace("record", "insert"));
    folder
        .run("-o out --project src --pull doc.odt")
        .expect(0, &["list0304.rs has been edited", "--merge"]);
    assert_eq!(folder.text("out/list0304.rs"), own);
}

#[test]
fn a_block_in_doubt_is_left_unless_the_files_are_preferred() {
    let folder = drifted();
    folder.write("src/tide.rs", BODY.replace("log.record(station, height);\n", ""));
    folder.run("--project src --pull doc.odt").expect(1, &["delete line 3", "--prefer files"]);
    folder.run("--project src --pull --prefer document doc.odt").expect(2, &["--accept"]);
    folder.run("--project src --pull --prefer files doc.odt").ok();
    folder.run("--project src doc.odt").ok();
}

#[test]
fn accepts_take_turns_and_keep_each_others_entries() {
    let folder = drifted();
    let names = ["1", "2", "3", "4"].map(|part| format!("{part}/doc.odt"));
    for name in &names {
        folder.write(name, odt(&(code(BODY) + PROSE + &code(&format!("{{\"{name}\" 1}}")))));
    }
    let options = ["-qo", "code", "--project", "src", "--test", "-l", "json", "--accept"];
    let runs =
        names.each_ref().map(|name| folder.command(CODEX).args(options).arg(name).spawn().unwrap());
    runs.into_iter().for_each(|mut run| assert!(run.wait().unwrap().success()));
    for stored in ["code/.codex-links.json", "code/.codex-known.json"] {
        assert!(
            names.iter().all(|name| folder.text(stored).contains(&format!("../{name}"))),
            "{stored}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_called_gitignore_and_a_name_that_is_no_unicode_hide_nothing() {
    use std::os::unix::ffi::OsStrExt;
    let folder = drifted();
    let odd = folder.path("src").join(std::ffi::OsStr::from_bytes(b"caf\xE9.rs"));
    std::fs::rename(folder.path("src/tide.rs"), odd).unwrap();
    assert!(folder.command("mkfifo").arg("src/.gitignore").status().unwrap().success());
    assert!(folder.run("--project src doc.odt").expect(1, &[]).stdout.contains("caf\u{FFFD}.rs"));
}
