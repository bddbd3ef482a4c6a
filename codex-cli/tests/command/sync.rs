//! `--sync`: each row of the three-way table, and blocks that move.

use codex_fixtures::odf::*;
use codex_fixtures::{word, xml};

use crate::folder::{Folder, Run};

/// A manuscript with one snippet for each `(lead-in, code)`.
pub fn snippets(blocks: &[(&str, &str)]) -> Vec<u8> {
    odt(&blocks
        .iter()
        .map(|(lead_in, lines)| p("Standard", lead_in) + &code(lines))
        .collect::<String>())
}

pub fn one(line: &str) -> Vec<u8> {
    snippets(&[("Like this:", line)])
}

impl Folder {
    pub fn sync(&self, options: &str) -> Run {
        self.run(&format!("--sync -o out {options} doc.odt"))
    }

    pub fn synced(document: impl AsRef<[u8]>) -> Self {
        let folder = Self::with(document);
        folder.sync("").ok();
        folder
    }

    /// The code of each block in the manuscript.
    pub fn code(&self) -> Vec<String> {
        let code = |line| {
            serde_json::from_str::<serde_json::Value>(line).unwrap()["code"]
                .as_str()
                .unwrap()
                .to_owned()
        };
        self.run("--json doc.odt").ok().stdout.lines().map(code).collect()
    }

    #[track_caller]
    pub fn assert_untouched_by(&self, run: impl FnOnce(&Self) -> Run) -> Run {
        let before = self.state("");
        let run = run(self);
        assert!(self.state("") == before, "{run:#?}");
        run
    }
}

#[test]
fn nothing_changed_so_nothing_is_touched() {
    let run = Folder::synced(one("a")).assert_untouched_by(|folder| folder.sync("").ok());
    assert_eq!(run.stdout + &run.stderr, "");
}

#[test]
fn the_manuscript_changed_so_the_file_is_written() {
    let folder = Folder::synced(one("a"));
    folder.write("doc.odt", one("b"));
    folder.sync("").ok();
    assert_eq!(
        (folder.output(), folder.read("doc.odt")),
        (vec!["snip01.txt: b\n".to_owned()], one("b"))
    );
}

#[test]
fn the_file_changed_so_its_code_goes_back() {
    let body = caption("Listing 1. One") + &code("a");
    let word = word::docx(&(word::caption(&word::run("Listing 1. One")) + &word::code("a")));
    for document in [odt(&body), Odf::new(&body).fodt().into(), word] {
        let folder = Folder::with(&document);
        folder.sync("-l c").ok();
        folder.write(
            "out/list01.c",
            format!("\u{FEFF}{}  b\n", folder.text("out/list01.c")).replace('\n', "\r\n"),
        );
        assert_eq!(folder.sync("-l c").ok().stdout, "wrote list01.c back into doc.odt\n");
        assert_eq!(
            (folder.code(), folder.read("doc.odt.bak")),
            (vec!["a\n  b\n".to_owned()], document)
        );
        folder.assert_untouched_by(|folder| folder.sync("-l c").ok());
    }
}

#[test]
fn both_changed_or_no_record_is_a_conflict_until_one_side_is_preferred() {
    for has_record in [true, false] {
        for (side, winner) in [("document", "mine\n"), ("files", "theirs\n")] {
            let folder = if has_record { Folder::synced(one("a")) } else { Folder::new() };
            folder.write("doc.odt", snippets(&[("Like this:", "mine"), ("And:", "new")]));
            folder.write("out/snip01.txt", "theirs\n");
            folder.assert_untouched_by(|folder| {
                folder.sync("").expect(1, &["snip01.txt", "--prefer"])
            });
            folder.sync(&format!("--prefer {side}")).ok();
            assert_eq!([&folder.code()[0], &folder.text("out/snip01.txt")], [winner; 2]);
        }
    }
}

#[test]
fn both_changed_alike_is_no_conflict() {
    let folder = Folder::synced(one("a"));
    folder.write("doc.odt", one("b"));
    folder.write("out/snip01.txt", "b\n");
    folder.sync("").ok();
    assert_eq!(folder.read("doc.odt"), one("b"));
}

#[test]
fn a_deleted_file_is_written_again_and_an_emptied_one_is_refused() {
    let folder = Folder::synced(one("a"));
    std::fs::remove_file(folder.path("out/snip01.txt")).unwrap();
    folder.sync("--prefer files").ok();
    assert_eq!(folder.output(), ["snip01.txt: a\n"]);
    folder.write("out/snip01.txt", "");
    folder.assert_untouched_by(|folder| folder.sync("").expect(2, &["no code left"]));
}

#[test]
fn plain_extraction_does_not_overwrite_an_edit() {
    let folder = Folder::synced(one("a"));
    folder.write("out/snip01.txt", "edited\n");
    folder.assert_untouched_by(|folder| {
        folder.run("-o out doc.odt").expect(1, &["snip01.txt", "--sync"])
    });
}

#[test]
fn a_dry_run_shows_both_directions() {
    let folder = Folder::synced(snippets(&[("1", "a"), ("2", "b")]));
    folder.write("doc.odt", snippets(&[("1", "a"), ("2", "from the book")]));
    folder.write("out/snip01.txt", "from the file\n");
    insta::assert_snapshot!(
        folder
            .assert_untouched_by(|folder| folder.sync("--dry-run").ok())
            .stdout
            .replace('\\', "/")
    );
}

#[test]
fn an_edit_follows_its_block_past_an_inserted_snippet() {
    let folder = Folder::synced(snippets(&[("One:", "a"), ("Two:", "b")]));
    folder.write("out/snip01.txt", "fixed\n");
    folder.write("doc.odt", snippets(&[("Zero:", "new"), ("One:", "a"), ("Two:", "b")]));
    folder.assert_untouched_by(|folder| folder.sync("").expect(1, &["snip02.txt"]));
    folder.sync("--prefer files").ok();
    assert_eq!(folder.code(), ["new\n", "fixed\n", "b\n"]);
    folder.run("--check -o out doc.odt").ok();
}

#[test]
fn an_edit_does_not_go_into_a_twin_that_was_inserted_before_its_block() {
    let folder = Folder::synced(snippets(&[("One:", "same")]));
    folder.write("out/snip01.txt", "fixed\n");
    folder.write("doc.odt", snippets(&[("Zero:", "same"), ("One:", "same")]));
    for options in ["", "--prefer files"] {
        folder.assert_untouched_by(|folder| folder.sync(options).expect(1, &["snip01.txt"]));
    }
}

#[test]
fn an_edit_follows_its_listing_through_renumbering() {
    let listings = |codes: [&str; 2]| {
        odt(&xml![caption("Listing 1"), code(codes[0]), caption("Listing 2"), code(codes[1])])
    };
    let folder = Folder::synced(listings(["a", "b"]));
    folder.write("out/list01.txt", "a fixed\n");
    folder.write("doc.odt", listings(["b", "a"]));
    folder.assert_untouched_by(|folder| folder.sync("").expect(1, &["list02.txt"]));
    folder.sync("--prefer files").ok();
    assert_eq!(folder.code(), ["b\n", "a fixed\n"]);
}

#[test]
fn an_edit_whose_block_is_gone_goes_into_no_other() {
    let folder = Folder::synced(snippets(&[("One:", "a"), ("Two:", "b")]));
    folder.write("out/snip01.txt", "fixed\n");
    folder.write("doc.odt", snippets(&[("Two:", "b")]));
    folder.assert_untouched_by(|folder| folder.sync("--prefer files").expect(1, &["unclear"]));
}

#[test]
fn a_changed_configuration_puts_no_code_into_the_wrong_block() {
    let folder = Folder::synced(odt(&xml![p("Output", "1 2 3"), PROSE, code("a")]));
    folder.write("out/snip01.txt", "fixed\n");
    let both_styles = "--code-style Code --code-style Output";
    folder.assert_untouched_by(|folder| folder.sync(both_styles).expect(1, &["snip02.txt"]));
}

#[test]
fn an_open_manuscript_is_refused() {
    for lock in [".~lock.doc.odt#", "~$doc.odt"] {
        let folder = Folder::synced(one("a"));
        folder.write("out/snip01.txt", "b\n");
        folder.write(lock, "");
        folder.assert_untouched_by(|folder| folder.sync("").expect(2, &[lock]));
    }
}

#[test]
fn a_damaged_or_newer_record_is_an_error() {
    let folder = Folder::synced(one("a"));
    for (record, cause) in [("<<<<<<< HEAD", "damaged"), (r#"{"version": 99}"#, "upgrade")] {
        folder.write("out/.codex-sync.json", record);
        folder
            .assert_untouched_by(|folder| folder.sync("").expect(2, &[".codex-sync.json", cause]));
    }
}

/// The fixtures stand for what users have committed: they must never be regenerated.
#[test]
fn a_record_of_version_1_opens_whole_and_becomes_version_2_with_the_first_change() {
    let record = include_str!("../../../fixtures/sync-record-1.json");
    assert_eq!(codex_core::sync::Record::from_json(record).unwrap().to_json(), record);
    let folder = Folder::with(codex_fixtures::CHAPTER);
    folder.run("-l cpp -o out doc.odt").ok();
    folder.write("out/.codex-sync.json", record.replace('\n', "\r\n"));
    folder.assert_untouched_by(|folder| folder.sync("-l cpp").ok());
    folder.write("out/snip0301.cpp", "fixed\n");
    folder.sync("-l cpp").ok();
    assert_eq!(folder.code()[1], "fixed\n");
    assert_eq!(
        folder.text("out/.codex-sync.json"),
        include_str!("../../../fixtures/sync-record-2.json")
    );
}

#[test]
fn a_record_of_version_2_remembers_its_command_and_its_fixes() {
    let folder = Folder::with(codex_fixtures::CHAPTER);
    folder.run("-l cpp -o out doc.odt").ok();
    folder.write("out/snip0301.cpp", "fixed\n");
    folder.write("out/.codex-sync.json", include_str!("../../../fixtures/sync-record-2.json"));
    folder.assert_untouched_by(|folder| {
        folder.run("-o out --sync").expect(1, &["snip0301.cpp", "older copy"])
    });
}

#[test]
fn a_block_found_by_its_font_can_lose_the_line_beside_a_blank_one() {
    let line = |text| codex_fixtures::odf::p("Typed", text);
    let body = ["first();", "", "second();", "", "third();"].map(line).concat();
    let styles = codex_fixtures::odf::style("Typed", "Standard", codex_fixtures::odf::COURIER);
    let folder = Folder::with(codex_fixtures::odf::Odf::new(&body).styles(&styles).odt());
    folder.sync("--monospace").ok();
    folder.write("out/snip01.txt", "\nsecond();\n\n");
    folder.sync("--monospace").ok();
    assert_eq!(folder.text("out/snip01.txt"), "second();\n");
    folder.run("-o out --check").ok();
}

#[test]
fn a_block_cannot_name_another_document_as_its_file() {
    let folder =
        Folder::with(odt(&code(&(codex_fixtures::odf::comment("codex: file=b.docx") + "x"))));
    folder.write("b.docx", "precious");
    folder.run("doc.odt").expect(2, &["would overwrite a document"]);
    assert_eq!(folder.text("b.docx"), "precious");
}

#[test]
fn prose_that_a_rename_leaves_behind_is_named() {
    use codex_fixtures::odf::{code, odt, p};
    let prose = p("Standard", "We print total_jars last, as the harvest is in.");
    let folder = Folder::with(odt(&(code("total_jars = sum(harvest)") + &prose)));
    folder.run("--sync doc.odt").ok();
    folder.write("snip01.txt", "yearly_yield = sum([12, 7])\n");
    let said = folder.run("--sync --message-format short").stdout;
    assert_eq!(said.lines().count(), 1, "{said}");
    assert!(
        said.contains("still has `total_jars`, where the code now has `yearly_yield`"),
        "{said}"
    );
}
