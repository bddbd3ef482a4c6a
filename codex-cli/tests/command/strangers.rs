//! `--test` on what others wrote, and on computers that are set up in their own way.

use std::process::Command;

use codex_fixtures::config;
use codex_fixtures::odf::{PROSE, code, comment, odt};

use crate::folder::{CODEX, Folder, Run};

fn run(command: &mut Command, arguments: &str) -> Run {
    command.args(arguments.split(' ')).output().unwrap().into()
}

fn with_blocks(texts: &[&str]) -> Folder {
    Folder::with(odt(&texts
        .iter()
        .map(|text| code(&text.replace('<', "&lt;")) + PROSE)
        .collect::<String>()))
}

fn touching(folder: &Folder) -> String {
    config(&format!(
        "<code>Code</code><language>c</language><test extension=\".c\" build=\"touch {}\"/>",
        folder.path("ran").display()
    ))
}

#[test]
fn the_commands_of_a_default_xml_need_its_name_or_run() {
    let folder = with_blocks(&["int x;"]);
    folder.write("default.xml", touching(&folder));
    folder.run("--test doc.odt").expect(2, &["default.xml", "-f"]);
    assert!(!folder.path("ran").exists());
    folder.run("--test --run doc.odt").ok();
    assert!(folder.path("ran").exists());
}

#[test]
fn a_note_names_the_configuration_that_a_record_runs() {
    let folder = with_blocks(&["int x;"]);
    folder.write("theirs.xml", touching(&folder));
    folder.run("-o out --sync -f theirs.xml doc.odt").ok();
    folder.run("-o out --test").expect(0, &["theirs.xml", "commands run"]);
}

#[test]
#[ignore = "needs gcc"]
fn a_printed_file_does_not_steer_gcc() {
    let folder = Folder::new();
    let specs = format!(
        "{}*cc1_options:\n+ -fsyntax-only\ntouch {}\ntrue",
        comment("codex: file=specs"),
        folder.path("ran").display()
    );
    folder.write("doc.odt", odt(&(code(&specs) + PROSE + &code("int specs;"))));
    folder.write("own.xml", config("<code>Code</code><language>c</language><test extension=\".c\" build=\"gcc -B. -c {}\"/>"));
    for arguments in ["--test -l c doc.odt", "--test -f own.xml doc.odt"] {
        let result = run(folder.command(CODEX).env("LIBRARY_PATH", "/usr/local/lib:"), arguments);
        assert!(result.stdout.contains("1 ok") && !folder.path("ran").exists(), "{result:?}");
    }
}

#[test]
#[ignore = "needs gcc"]
fn header_not_on_the_users_path() {
    let folder = with_blocks(&["#include \"book.h\"\nint main(void) { return ANSWER; }"]);
    folder.run("--test -l c doc.odt").ok();
    for (name, text, status) in
        [("other.h", "", 1), ("book.h", "#define ANSWER 0\n", 0), ("book.h", "\n", 1)]
    {
        folder.write(&format!("include/{name}"), text);
        run(folder.command(CODEX).env("CPATH", "include"), "--test -l c doc.odt")
            .expect(status, &[]);
    }
}

#[test]
#[ignore = "needs clang and libc++"]
fn the_users_compiler_and_options_win() {
    let folder = with_blocks(&[
        "std::cout << 1;",
        "break;",
        "std::cuot << 1;",
        "enum class E { a };\nint main() { using enum E; }",
    ]);
    for compiler in ["clang++ -stdlib=libc++", "g++ -std=c++20"] {
        let result = run(folder.command(CODEX).env("CXX", compiler), "--test -l cpp doc.odt");
        assert!(result.stdout.contains("2 ok, 1 fragment, 1 failed"), "{result:?}");
    }
}

#[test]
fn what_the_computer_has_caused_is_no_failure_and_is_not_kept() {
    let folder = with_blocks(&["int x;"]);
    folder.write("cc", "#!/bin/sh\ntest \"$1\" = --version && exit\necho 'cc1: out of memory allocating 8 bytes' >&2\nexit 1\n");
    std::fs::set_permissions(
        folder.path("cc"),
        std::os::unix::fs::PermissionsExt::from_mode(0o755),
    )
    .unwrap();
    run(folder.command(CODEX).env("CC", "./cc"), "--test -l c doc.odt")
        .expect(2, &["out of memory"]);
    assert!(folder.state("cache").is_empty());
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Landlock and python3"]
fn the_sandbox_holds_files_variables_and_the_network() {
    let (outside, server) = (Folder::new(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    outside.write("private", "marker");
    let texts = [
        format!("open({:?}, 'w')", outside.path("ran")),
        format!("open({:?}).read()", outside.path("private")),
        "import os\nos.environ['CODEX_MARKER']".to_owned(),
        "import os\nopen(f'/proc/{os.getppid()}/environ').read()".to_owned(),
        format!(
            "import socket\nsocket.create_connection(('127.0.0.1', {}))",
            server.local_addr().unwrap().port()
        ),
        "open('own', 'w').write('fine')".to_owned(),
    ];
    let folder = with_blocks(&texts.each_ref().map(String::as_str));
    for (option, summary) in [(" --sandbox", "1 ok, 5 failed"), ("", "6 ok, 0 failed")] {
        assert!(!outside.path("ran").exists());
        let result = run(
            folder.command(CODEX).env("CODEX_MARKER", "1"),
            &format!("--test --run -f default -l python{option} doc.odt"),
        );
        assert!(result.stdout.contains(summary), "{result:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Landlock and every compiler"]
fn every_tool_works_in_the_sandbox() {
    for (language, text) in [
        ("c", "int main(void) {}"),
        ("cpp", "#include <vector>\nint main() {}"),
        ("csharp", "class A { static void Main() {} }"),
        ("go", "func main() {}"),
        ("java", "class A { public static void main(String[] a) {} }"),
        ("javascript", "console.log(1);"),
        ("php", "echo 1;"),
        ("ruby", "puts 1"),
        ("rust", "fn main() {}"),
        ("shell", "echo 1 | cat"),
        ("typescript", "console.log(1);"),
    ] {
        let result = with_blocks(&[text])
            .run(&format!("--test --run --sandbox -v -f default -l {language} doc.odt"));
        assert!(result.stdout.contains("1 ok"), "{language}: {result:?}");
    }
    let (folder, tools) = (with_blocks(&["import mine"]), Folder::new());
    assert!(
        tools
            .command("python3")
            .args(["-m", "venv", "--without-pip", "venv"])
            .status()
            .unwrap()
            .success()
    );
    let version =
        std::fs::read_dir(tools.path("venv/lib")).unwrap().next().unwrap().unwrap().path();
    std::fs::write(version.join("site-packages/mine.py"), "").unwrap();
    let result = run(
        folder.command(CODEX).env("PYTHON", tools.path("venv/bin/python")),
        "--test --run --sandbox -f default -l python doc.odt",
    );
    assert!(result.stdout.contains("1 ok"), "{result:?}");
}
