//! `--test` and `--exec`.

use codex_fixtures::odf::{Odf, PROSE, caption, code, comment, odt};
use codex_fixtures::{config, xml};

use crate::folder::{CODEX, Folder, Run};

const GOOD: &str = "fn main() {}";

fn with_typo() -> Folder {
    Folder::with(odt(&xml![
        PROSE,
        code(GOOD),
        PROSE,
        caption("Listing 2-7. Sum"),
        code("fn main() {\nlet sum = (1 + 2;\n}")
    ]))
}

#[test]
fn a_failure_is_drawn_with_its_place_and_nothing_is_written() {
    let folder = with_typo();
    let run = folder.run("--test doc.odt").expect(1, &[]);
    for part in [
        "--> doc.odt, listing 2-7, line 2",
        "2 | let sum = (1 + 2;",
        "^",
        "2 blocks: 1 ok, 1 failed",
    ] {
        assert!(run.stdout.contains(part), "{}", run.stdout);
    }
    assert!(folder.state("").keys().all(|name| name == "doc.odt" || name.starts_with("cache/")));
    let run = Run::from(
        folder
            .command(CODEX)
            .args(["--test", "doc.odt"])
            .env("GITHUB_ACTIONS", "true")
            .output()
            .unwrap(),
    );
    assert!(
        run.stdout.contains("\n::error file=doc.odt,title=doc.odt%2C listing 2-7%2C line 2::"),
        "{}",
        run.stdout
    );
}

#[test]
fn the_cache_is_used_and_its_damage_does_no_harm() {
    let folder = with_typo();
    let first = folder.run("--test --json doc.odt").expect(1, &[]).stdout;
    let cache = folder.state("cache");
    assert_eq!(cache.len(), 2);
    assert_eq!(folder.run("--test --json doc.odt").stdout, first);
    assert_eq!(folder.state("cache"), cache);
    for damage in [
        |text: String| text.replace("\"status\":1", "\"status\":0"),
        |text: String| text[..9].to_owned(),
    ] {
        cache.keys().for_each(|name| {
            folder.write(&format!("cache/{name}"), damage(folder.text(&format!("cache/{name}"))))
        });
        assert_eq!(folder.run("--test --json doc.odt").stdout, first);
    }
}

#[test]
fn accepted_failures_are_known_until_their_code_changes() {
    let folder = with_typo();
    folder.run("--test --accept -o out doc.odt").ok();
    folder.write("other.odt", odt(&code(GOOD)));
    folder.run("--test --accept -o out other.odt").ok();
    assert!(folder.run("--test -o out doc.odt").ok().stdout.contains("1 known"));
    folder.write("doc.odt", odt(&code("fn main() { ( }")));
    folder.run("--test -o out doc.odt").expect(1, &[]);
}

#[test]
fn a_block_can_be_meant_to_fail() {
    let meant = |text: &str| {
        Folder::with(odt(&code(&(comment("codex: fails") + text)))).run("--test -l rust doc.odt")
    };
    meant("fn main() { x }").ok();
    meant(GOOD).expect(1, &[]);
}

#[test]
fn without_a_compiler_the_run_is_no_success() {
    let run = Run::from(
        Folder::with(odt(&xml![code(GOOD), PROSE, code(GOOD)]))
            .command(CODEX)
            .args(["--test", "doc.odt"])
            .env("RUSTC", "no-such-rustc")
            .output()
            .unwrap(),
    );
    run.expect(2, &["nothing was tested", "no no-such-rustc: 2"]);
}

#[test]
fn only_the_users_own_configuration_supplies_commands() {
    let folder = Folder::with(Odf::new(&code(GOOD)).property("codex-configfile", "my.xml").odt());
    folder.write("my.xml", config(r#"<code>Code</code><language>rust</language><test extension=".rs" build="rustc {config-dir}/absent.rs {}"/>"#));
    folder.run("--test doc.odt").expect(0, &["warning", "my.xml"]);
    folder.run("--test -f my.xml doc.odt").expect(1, &[]);
}

#[test]
fn exec_puts_the_manuscripts_place_into_the_output() {
    with_typo()
        .run("-l rust --exec rustc␣--emit=metadata␣{} doc.odt")
        .expect(1, &["--> doc.odt, listing 2-7, line 2"]);
    with_typo()
        .run("--exec no-such-program doc.odt")
        .expect(2, &["no-such-program could not be started"]);
}

#[test]
fn annotate_writes_copies_and_never_over_a_manuscript() {
    let folder = with_typo();
    let before = folder.read("doc.odt");
    folder.run("--test --annotate review doc.odt").expect(1, &["comments in review"]);
    assert!(
        codex_fixtures::zips::text(&folder.read("review/doc.odt"), "content.xml")
            .contains("[unpaired-bracket]")
    );
    folder.run("--test --annotate . doc.odt").expect(2, &["is a manuscript itself"]);
    assert_eq!(folder.read("doc.odt"), before);
}

#[cfg(target_os = "linux")]
#[test]
fn an_interruption_leaves_no_process_and_no_file() {
    let folder = Folder::new();
    let marker = folder.path("pid");
    folder.write(
        "doc.odt",
        odt(&code(&format!(
            "sleep 600 &amp; echo $! > {0}.new; mv {0}.new {0}; wait",
            marker.display()
        ))),
    );
    std::fs::create_dir(folder.path("tmp")).unwrap();
    let arguments = ["--test", "--run", "--timeout=600", "-l", "shell", "-f", "default", "doc.odt"];
    let mut codex =
        folder.command(CODEX).args(arguments).env("TMPDIR", folder.path("tmp")).spawn().unwrap();
    while !marker.exists() {
        assert!(codex.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    folder.command("sh").args(["-c", &format!("kill -INT {}", codex.id())]).status().unwrap();
    assert_eq!(codex.wait().unwrap().code(), Some(130));
    assert_eq!(std::fs::read_dir(folder.path("tmp")).unwrap().count(), 0);
    let status = || {
        std::fs::read_to_string(format!("/proc/{}/status", folder.text("pid").trim()))
            .unwrap_or_default()
    };
    assert!(!status().contains("(sleeping)"), "{}", status());
}

#[test]
fn one_command_syncs_and_tests() {
    let folder = with_typo();
    assert!(
        folder
            .run("-o out --sync --test *.ODT")
            .expect(1, &[])
            .stdout
            .contains("or in out/list0207.rs")
    );
    folder.write("out/list0207.rs", folder.text("out/list0207.rs").replace("2;", "2);"));
    assert!(folder.run("-o out --sync --test").ok().stdout.contains("2 ok"));
    assert!(!folder.run("-o out --check --strict").ok().stderr.contains("were made with"));
    assert_eq!(folder.run("-o out --sync").ok().stdout, "");
}

#[test]
fn an_extension_mark_leaves_the_language_unless_it_is_one_of_data() {
    let marked = |mark| code(&(codex_fixtures::odf::mark(mark) + GOOD)) + PROSE;
    let folder = Folder::with(odt(&[".func", ".txt", ".csv"].map(marked).concat()));
    assert!(folder.run("--test -e .rs doc.odt").ok().stdout.contains("1 ok, 0 failed, 2 skipped"));
}

#[test]
fn annotate_replaces_only_its_own_untouched_copies() {
    let folder = Folder::with(odt(&code("[1 2]")));
    let annotate = || folder.run("--test -f default -l json --annotate review doc.odt");
    annotate().expect(1, &["comments in review/doc.odt"]);
    annotate().expect(1, &["comments in review/doc.odt"]);
    folder.write("review/doc.odt", "a reviewer's work");
    annotate().expect(1, &["comments in review/2/doc.odt"]);
    assert_eq!(folder.text("review/doc.odt"), "a reviewer's work");
}

#[test]
fn a_manuscript_gives_a_ci_runner_no_command() {
    let folder = Folder::with(odt(&code("[1 2] ##[error]a ##vso[b]")));
    for mode in ["--test", "--test --json", "--check"] {
        let run = folder.run(&format!("{mode} -f default -l json doc.odt")).expect(1, &[]);
        let printed = run.stdout + &run.stderr;
        assert!(printed.contains("[error]a") && !printed.contains("##"), "{printed}");
    }
}
