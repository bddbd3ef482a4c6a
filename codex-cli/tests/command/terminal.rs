//! What a terminal is told, and a pipe. `script` gives codex a terminal.

use codex_fixtures::book;

use crate::folder::{CODEX, Folder, Run};

fn chapters() -> Folder {
    let folder = Folder::new();
    (1..=12)
        .for_each(|chapter| folder.write(&format!("book/{chapter}.odt"), book::odt(chapter, 5)));
    folder
}

fn at_terminal(folder: &Folder, arguments: &str) -> String {
    let mut script = folder.command("script");
    script
        .args(["-qec", &format!("\"$CODEX\" {arguments}"), "/dev/null"])
        .env("CODEX", CODEX)
        .env("NO_COLOR", "1")
        .env("TERM", "dumb");
    Run::from(script.output().unwrap()).ok().stdout
}

#[test]
#[ignore = "needs script"]
fn a_terminal_is_told_each_thing_once() {
    let shown = at_terminal(&chapters(), "-f auto -o code --sync book");
    assert!(
        shown.lines().count() == 2
            && shown.contains("-f auto chose")
            && shown.contains("files written"),
        "{shown}"
    );
    let wide = at_terminal(&chapters(), "--width 5 -o code book");
    assert!(wide.matches("[line-too-wide]").count() == 3 && wide.contains("-v shows"), "{wide}");
    for all in [
        at_terminal(&chapters(), "-v -f auto -o code --sync book"),
        chapters().run("-f auto -o code --sync book").stdout,
    ] {
        assert!(all.matches("wrote code/").count() >= 60, "{all}");
    }
}

#[test]
#[ignore = "needs script"]
fn only_a_terminal_sees_the_first_line_of_a_snippet() {
    let folder = Folder::with(codex_fixtures::odf::odt(&crate::both()));
    assert!(at_terminal(&folder, "--list doc.odt").contains("x;"));
    assert!(folder.run("--list doc.odt").stdout.ends_with("snip01.txt\t-\t1\t\n"));
}
