//! Links, permissions, resource limits and signals.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use codex_fixtures::odf::*;
use codex_fixtures::{word, xml, zips};

use crate::folder::{CODEX, Folder, Run};

impl Folder {
    /// Runs codex after `setup`, a line of shell.
    fn run_after(&self, setup: &str, arguments: &str) -> Run {
        self.command("sh")
            .args(["-c", &format!("{setup} && exec \"$0\" {arguments}"), CODEX])
            .output()
            .unwrap()
            .into()
    }
}

#[test]
fn a_symbolic_link_does_not_lead_out_of_the_output_directory() {
    let folder = Folder::with(odt(&code("a")));
    folder.write("steered.odt", odt(&code(&(comment("codex: file=link/x") + "a"))));
    folder.write("elsewhere/victim", "intact");
    fs::create_dir(folder.path("out")).unwrap();
    symlink("../elsewhere/victim", folder.path("out/snip01.txt")).unwrap();
    symlink("../elsewhere", folder.path("out/link")).unwrap();
    let before = folder.state("elsewhere");
    folder
        .run("-o out doc.odt steered.odt")
        .expect(2, &["snip01.txt would leave", "link/x would leave"]);
    assert_eq!(folder.state("elsewhere"), before);
}

#[test]
fn links_and_permissions_stay() {
    let folder = Folder::new();
    folder.write("real/book.odt", odt(&code("a")));
    symlink("real/book.odt", folder.path("doc.odt")).unwrap();
    folder.sync("").ok();
    let files = ["real/book.odt", "out/snip01.txt"];
    files.iter().for_each(|name| {
        fs::set_permissions(folder.path(name), Permissions::from_mode(0o750)).unwrap()
    });
    folder.write("out/snip01.txt", "b\n");
    folder.sync("").ok();
    assert!(folder.path("doc.odt").is_symlink() && folder.code() == ["b\n"]);
    folder.write("doc.odt", odt(&code("c")));
    folder.sync("").ok();
    assert_eq!(
        files.map(|name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777),
        [0o750; 2]
    );
}

/// A limit on the size of files stops the run in the middle of the backup, the manuscript, a code
/// file or the record, by a signal or by a failed write.
#[test]
fn a_run_that_is_cut_short_leaves_the_manuscript_whole_and_the_next_recovers() {
    let manuscript = |last: &str| {
        Odf::new(&xml![code("a"), PROSE, xml![code("x"), PROSE].repeat(40), code(last)]).fodt()
    };
    let (edit, grown) = ("fixed();\n".repeat(100), "g".repeat(600));
    let mut outcomes = std::collections::BTreeSet::new();
    for (blocks, trap) in
        (1..40).step_by(2).flat_map(|blocks| [(blocks, "true"), (blocks, "trap '' XFSZ")])
    {
        let folder = Folder::synced(manuscript("z"));
        folder.write("doc.odt", manuscript(&grown));
        folder.write("out/snip01.txt", &edit);
        let run = folder.run_after(
            &format!("{trap} && ulimit -c 0 && ulimit -f {blocks}"),
            "--sync -o out doc.odt",
        );
        let code = folder.code();
        assert!(folder.text("doc.odt") == manuscript(&grown) || code[0] == edit);
        outcomes.insert((run.status, code[0] == edit));

        folder.sync("").ok();
        assert_eq!(
            (&folder.code()[0], folder.text("out/snip42.txt").trim()),
            (&edit, grown.as_str())
        );
        assert_eq!(folder.state("").keys().find(|name| name.contains("-tmp-")), None);
    }
    assert!(
        [(None, false), (Some(2), false), (Some(0), true)]
            .iter()
            .all(|outcome| outcomes.contains(outcome)),
        "{outcomes:?}"
    );
}

#[test]
fn a_run_that_stopped_after_the_manuscript_is_completed() {
    let folder = Folder::synced(odt(&code("a")));
    let old_record = folder.read("out/.codex-sync.json");
    folder.write("out/snip01.txt", "b\n");
    folder.sync("").ok();
    let new_record = folder.read("out/.codex-sync.json");
    folder.write("out/.codex-sync.json", old_record);
    folder.sync("").ok();
    assert_eq!(
        (folder.code(), folder.read("out/.codex-sync.json")),
        (vec!["b\n".to_owned()], new_record)
    );
}

#[test]
fn input_past_a_limit_is_refused_within_a_cap_on_memory() {
    let good = odt(&code("a"));
    let content = zips::text(&good, "content.xml");
    let head = content.split("</text:p>").next().unwrap();
    let entities = codex_fixtures::entity_bomb();
    let laughs = Odf::new(&code("&e9;")).fodt().replacen(
        "<office:document",
        &format!("<!DOCTYPE d [{entities}]><office:document"),
        1,
    );
    let bomb = zips::bomb(&good, "content.xml", head, " ", 1_025);
    let cases = [
        (zips::with_declared_size(&bomb, "content.xml", 100_000), "declared size"),
        (bomb, "1 GiB"),
        (laughs.into(), "entities"),
        (odt(&code(&"<text:span>".repeat(200_000))), "1000 levels"),
        (word::docx(&"<w:sdt>".repeat(200_000)), "1000 levels"),
        (odt(&code("<text:s text:c=\"4000000000\"/>")), "10000 spaces"),
        (odt(&code(&"<text:s text:c=\"10000\"/>".repeat(1_000_000))), "256 MiB"),
    ];
    for (document, limit) in cases {
        let folder = Folder::with(document);
        folder
            .run_after("ulimit -d 700000", "-o out doc.odt")
            .expect(2, &["doc.odt", "limit", limit]);
        assert_eq!(folder.output(), [""; 0]);
    }
}

#[test]
fn a_manuscript_with_hard_links_is_refused() {
    let folder = Folder::with(odt(&code("a")));
    folder.sync("").ok();
    fs::hard_link(folder.path("doc.odt"), folder.path("twin")).unwrap();
    folder.write("out/snip01.txt", "b\n");
    folder.sync("").expect(2, &["has hard links"]);
    assert_eq!(folder.code(), ["a\n"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_access_list_passes_to_the_manuscript_its_backup_and_its_annotated_copy() {
    const NAME: &str = "system.posix_acl_access";
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let entries = [(1, 6, !0), (2, 6, 65534), (4, 4, !0), (16, 6, !0), (32, 0, !0)];
    let list = [vec![2, 0, 0, 0], entries.map(entry).concat()].concat();
    let folder = Folder::with(odt(&code("[1]")));
    xattr::set(folder.path("doc.odt"), NAME, &list).unwrap();
    folder.sync("-l json").ok();
    folder.write("out/snip01.json", "[1 2]\n");
    folder.sync("-l json").ok();
    folder.run("--test -f default -l json --annotate review doc.odt").expect(1, &[]);
    for name in ["doc.odt", "doc.odt.bak", "review/doc.odt"] {
        assert_eq!(xattr::get(folder.path(name), NAME).unwrap().as_ref(), Some(&list), "{name}");
    }
}

#[test]
fn a_repeated_run_waits_for_the_folder_that_only_the_record_names() {
    let folder = Folder::new();
    folder.write("book/a.odt", odt(&code("a")));
    folder.run("-o out --sync book").ok();
    folder.write("out/snip01.txt", "b\n");
    let (before, lock) = (folder.read("book/a.odt"), fs::File::open(folder.path("book")).unwrap());
    lock.lock().unwrap();
    let mut run = folder.command(CODEX).args(["-q", "-o", "out", "--sync"]).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert_eq!(folder.read("book/a.odt"), before);
    drop(lock);
    assert!(run.wait().unwrap().success() && folder.read("book/a.odt") != before);
}
