//! `--sync` among editors, formatters and other runs: no work is lost.

use codex_fixtures::odf::*;
use codex_fixtures::{review, word};

use crate::folder::{CODEX, Folder};
use crate::sync::{one, snippets};

fn fixed() -> Folder {
    let folder = Folder::synced(one("bug();"));
    folder.write("out/snip01.txt", "fix();\n");
    folder.sync("").ok();
    folder
}

#[test]
fn an_older_copy_of_the_manuscript_does_not_undo_a_fix() {
    for older in [one("bug();"), snippets(&[("New:", "x"), ("Reworded:", "bug();")])] {
        let folder = fixed();
        folder.write("doc.odt", &older);
        folder.assert_untouched_by(|folder| {
            folder.sync("--merge").expect(1, &["older copy", "--prefer files"])
        });
        folder.run("-o out doc.odt").expect(1, &["older copy"]);
        assert_eq!(folder.text("out/snip01.txt"), "fix();\n");
        folder.sync("--prefer files").ok();
        assert_eq!(folder.code().last().unwrap(), "fix();\n");
    }
}

#[test]
fn a_fix_is_remembered_through_later_changes_and_can_be_dropped() {
    let folder = fixed();
    folder.write("doc.odt", snippets(&[("New:", "x"), ("Like this:", "fix();")]));
    folder.sync("").ok();
    folder.write("doc.odt", snippets(&[("New:", "x"), ("Like this:", "bug();")]));
    folder.sync("").expect(1, &["snip02.txt has a fix"]);
    folder.sync("--prefer document").ok();
    folder.assert_untouched_by(|folder| folder.sync("").ok());
}

#[test]
fn an_old_buffer_goes_into_no_other_block() {
    let sorting = ("Sorting:", "sort() {\nsplit();\nmerge();\n}");
    let folder = Folder::synced(snippets(&[sorting]));
    folder.write("doc.odt", snippets(&[("Install:", "make install"), sorting]));
    folder.sync("").ok();
    folder.write("out/snip01.txt", "sort() {\nsplit();\njoin();\n}\n");
    folder.assert_untouched_by(|folder| folder.sync("").expect(1, &["more like snip02.txt"]));
}

#[test]
fn one_chapter_does_not_take_the_files_of_another() {
    let folder = Folder::with(one("two"));
    folder.write("1.odt", one("one"));
    folder.sync("1.odt").ok();
    folder.assert_untouched_by(|folder| {
        folder.sync("--prefer document").expect(1, &["belongs to ../1.odt"])
    });
}

#[test]
fn runs_at_once_take_turns() {
    let folder = Folder::synced(odt(&(PROSE.repeat(3_000) + &code("old"))));
    folder.write("out/snip01.txt", "new\n");
    let start =
        |_| folder.command(CODEX).args(["-q", "--sync", "-o", "out", "doc.odt"]).spawn().unwrap();
    assert!([0; 3].map(start).iter_mut().all(|run| run.wait().unwrap().success()));
    assert_eq!([&folder.code()[0], &folder.text("out/snip01.txt")], ["new\n"; 2]);
}

#[test]
fn changes_to_different_lines_are_merged_on_request() {
    let folder = Folder::synced(one("a\nb\nc"));
    folder.write("doc.odt", one("A\nb\nc"));
    folder.write("out/snip01.txt", "a\nb\nC\n");
    folder.sync("").expect(1, &["--merge"]);
    folder.sync("--merge").ok();
    assert_eq!([&folder.code()[0], &folder.text("out/snip01.txt")], ["A\nb\nC\n"; 2]);
}

#[test]
fn only_unedited_files_without_a_block_are_pruned() {
    let folder = Folder::synced(snippets(&[("1", "a"), ("2", "b"), ("3", "c")]));
    folder.write("out/snip03.txt", "edited\n");
    folder.write("out/snip09.txt", "own\n");
    folder.write("doc.odt", snippets(&[("1", "a")]));
    folder
        .sync("--strict --prefer document")
        .expect(0, &["snip02.txt has no block", "snip03.txt has no block"]);
    folder.sync("--prune").ok();
    assert_eq!(folder.output(), ["snip01.txt: a\n", "snip03.txt: edited\n", "snip09.txt: own\n"]);
}

#[test]
fn the_first_and_the_ten_latest_backups_are_kept() {
    let folder = Folder::synced(one("0"));
    for number in 1..=14 {
        folder.write("out/snip01.txt", format!("{number}\n"));
        folder.sync("").ok();
    }
    let kept = folder.state(".codex-backups");
    assert_eq!((kept.len(), &kept["doc.odt.1.bak"].0), (11, &one("0")));
    assert!(kept.contains_key("doc.odt.4.bak") && kept.contains_key("doc.odt.13.bak"));
    folder.write("doc.odt", odt(&code(&(comment("codex: file=doc.odt.bak") + "x"))));
    folder.run("doc.odt").expect(2, &["backup"]);
}

#[test]
fn a_check_passes_after_a_sync() {
    let files: [&[u8]; 4] = [
        b"// Listing 1. One\n\xE9 b",
        b"// Listing 1.\n// One\nb\n",
        b"// Listing 1. Other\nb\n",
        b"b\n",
    ];
    for file in files {
        let folder = Folder::with(odt(&(caption("Listing 1. One") + &code("é"))));
        folder.sync("-l cpp").ok();
        folder.write("out/list01.cpp", file);
        folder.sync("-l cpp").ok();
        assert!(!folder.code()[0].contains("//"));
        folder.run("-o out --check").ok();
    }
}

#[test]
fn the_folder_remembers_each_command() {
    let folder = Folder::new();
    folder.write("own.xml", codex_fixtures::config("<code>Code</code><language>rust</language>"));
    for (number, options) in [(1, "-f own"), (2, "-l c")] {
        folder.write(&format!("book/{number}.odt"), one("a"));
        folder.run(&format!("-o out --sync -n {number} {options} book/{number}.odt")).ok();
    }
    folder.assert_untouched_by(|folder| folder.run("-o out --sync -n 1 -f own book/1.odt").ok());
    folder.run("-o out --check book/2.odt").expect(1, &["--chapter-number 2 --language c"]);
    folder.write("out/snip0101.rs", "b\n");
    let mut elsewhere = folder.command(CODEX);
    let run: crate::folder::Run =
        elsewhere.current_dir(folder.path("out")).arg("--sync").output().unwrap().into();
    assert!(run.ok().stdout.contains("snip0101.rs back into"));
    folder.assert_untouched_by(|folder| folder.run("-o out --sync").ok());
    folder.run("-o none --sync").expect(2, &["remembers none"]);
}

#[test]
fn every_refusal_is_named_in_one_run() {
    let folder = Folder::synced(snippets(&[("1", "a"), ("2", "b"), ("3", "c")]));
    for (name, code) in [("1", "a\u{1B}\n"), ("2", "<<<<<<< HEAD\n"), ("3", "c\u{A0}\n")] {
        folder.write(&format!("out/snip0{name}.txt"), code);
    }
    let mut permissions = folder.path("doc.odt").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("doc.odt"), permissions).unwrap();
    folder.assert_untouched_by(|folder| {
        folder.sync("").expect(2, &["read-only", "snip01", "snip02", "snip03"])
    });
}

#[test]
fn changes_are_tracked_under_the_authors_name_and_only_its_own_lock_counts() {
    let folder = Folder::synced(word::docx(&word::code("old")));
    folder.write("~$oc.odt", "");
    folder.write("out/snip01.txt", "new\n");
    assert!(folder.sync("--track --author Ada").ok().stdout.contains("as tracked changes"));
    assert_eq!(review::text(&folder.read("doc.odt"), &["Ada"]), "old\n");
}

#[test]
fn a_script_keeps_its_first_line() {
    let folder = Folder::with(odt(&(caption("Listing 1") + &code("#!/bin/sh\nls"))));
    folder.sync("-l shell").ok();
    assert_eq!(folder.output(), ["list01.sh: #!/bin/sh\n# Listing 1\nls\n"]);
    folder.write("out/list01.sh", "#!/bin/bash\n# Listing 1\nls\n");
    folder.sync("-l shell").ok();
    assert_eq!(folder.code(), ["#!/bin/bash\nls\n"]);
}
