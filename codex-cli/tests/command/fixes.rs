//! `--only`, `--fix` and `--patch`.

use codex_fixtures::escape;
use codex_fixtures::odf::{PROSE, caption, code, odt};

use crate::folder::Folder;

const TIDE: &str = "let level = gauge.read(station);\nlet height = level * FEET_PER_METRE;\nlog.record(station, height);\n";
const LAMP: &str = "let lamp = install(south_mole_tower);\nlet period = flashes(lamp, winter);\npublish(mariner_notices, period);\n";

fn listings(texts: &[&str]) -> Folder {
    let listing = |(text, number): (&&str, u8)| {
        caption(&format!("Listing 1-{number}")) + &code(&escape(text.trim_end())) + PROSE
    };
    Folder::with(odt(&texts.iter().zip(1..).map(listing).collect::<String>()))
}

fn codes(folder: &Folder) -> Vec<String> {
    let code = |line| {
        serde_json::from_str::<serde_json::Value>(line).unwrap()["code"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    folder.run("--json doc.odt").stdout.lines().map(code).collect()
}

#[test]
fn only_the_chosen_blocks_are_tested_accepted_and_pulled() {
    let folder = listings(&["f(3;\ng();", "h(4;\ng();", "let level = 1;"]);
    let test = |options: &str| folder.run(&format!("--test -l javascript {options} doc.odt"));
    assert_eq!(test("--only 1.3").stdout, "1 block: 1 ok, 0 failed\n");
    assert_eq!(test("--only list0101.js --only 1-3 --json").stdout.lines().count(), 2);
    test("--accept --only 1-1").ok();
    test("--accept --only 1-3").ok();
    assert!(test("").stdout.contains("1 failed, 1 known"));
    assert!(test("--only 1-9").stderr.contains("no block has the number or the name \"1-9\""));

    let folder = listings(&[TIDE, LAMP]);
    let new = [TIDE.replace("record", "append"), LAMP.replace("winter", "summer")];
    folder.write("src/harbour.js", new.join("\n"));
    folder.run("--project src --pull --only 1-2 doc.odt").ok();
    assert_eq!(codes(&folder), [TIDE, &new[1]]);
}

#[test]
fn a_fix_is_tracked_mends_what_it_uncovers_and_is_made_once() {
    let right = "let total = f(\"a – b\", 12 - 7); // “old”\nconsole.log(total);\n";
    let wrong =
        right.replace("\"a – b\"", "“a – b”").replace("12 -", "12 –").replace("(total", "(totla");
    let folder = listings(&[&wrong, "f(3 * (4 + 5, 2);\ng();"]);
    let run = |options: &str| folder.run(&format!("--test -l javascript {options} doc.odt"));
    let bytes = || folder.read("doc.odt");
    let before = bytes();
    assert!(run("").stdout.ends_with("; --fix would mend 1\n"));
    assert!(run("--fix --dry-run").stdout.contains("+console.log(total);") && bytes() == before);
    assert!(run("--fix").stderr.contains("fixed 2 findings in doc.odt, as tracked changes"));
    assert_eq!(codes(&folder), [right, "f(3 * (4 + 5, 2);\ng();\n"]);
    let fixed = bytes();
    assert!(run("--fix").stdout.contains("[unpaired-bracket]") && bytes() == fixed);

    folder.write("doc.odt", before);
    run("--fix --no-track");
    assert_eq!(codes(&folder)[0], right.replace("(total", "(totla"));
    assert!(!codex_fixtures::zips::text(&bytes(), "content.xml").contains("text:change"));
}

#[test]
fn the_files_of_a_sync_follow_a_fix() {
    let folder = listings(&["f(“a”);"]);
    folder.run("--sync -l javascript -o code doc.odt").ok();
    folder.run("--test --fix -o code").ok();
    assert!(folder.text("code/list0101.js").ends_with("f(\"a\");\n"));
}

#[test]
#[ignore = "needs git"]
fn a_patch_changes_only_the_words_that_the_book_has_corrected() {
    let windows = |text: &str| {
        let lines: String = text.lines().flat_map(|line| ["\t", line, "\r\n"]).collect();
        format!("// Gr\u{F6}\u{DF}e\r\n{{\r\n{lines}}}")
            .chars()
            .map(|letter| letter as u8)
            .collect::<Vec<_>>()
    };
    let (old, new) = (
        format!("{TIDE}warn(\"the tide's to high\");\n"),
        format!("{TIDE}warn(\"the tide's too high\");\n"),
    );
    let printed =
        new.replace('\'', "’").replace("level * ", "level *\n").replace("height);", "height); ①");
    let folder = listings(&[&printed, &LAMP.replace("publish", "wait();\npublish")]);
    folder.write("src/the tide.js", windows(&old));
    folder.write("src/lamp.js", LAMP);
    folder
        .run("--project src --patch book.patch doc.odt")
        .expect(1, &["corrections of 1 block", "[not-patched]"]);
    assert!(
        folder
            .command("git")
            .current_dir(folder.path("src"))
            .args(["apply", "../book.patch"])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(
        (folder.read("src/the tide.js"), folder.text("src/lamp.js")),
        (windows(&new), LAMP.to_owned())
    );
    folder.run("--project src --patch doc.odt doc.odt").expect(2, &["no patch of codex's"]);
}

#[test]
fn a_patch_does_not_undo_what_the_project_has_changed_since_its_link() {
    let folder = listings(&[TIDE]);
    folder.write("src/tide.js", TIDE);
    folder.run("--project src --accept doc.odt").ok();
    folder.write("src/tide.js", TIDE.replace("record", "append"));
    folder
        .run("--project src --patch book.patch doc.odt")
        .expect(1, &["it is the project that has changed"]);
}
