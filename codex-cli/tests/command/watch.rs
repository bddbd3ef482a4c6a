//! `--watch`.

use std::fs::{self, File};
use std::process::Child;
use std::time::{Duration, Instant};

use codex_fixtures::odf::{code, odt};

use crate::folder::{CODEX, Folder};
use crate::project::{BODY, drifted};

struct Watching<'f> {
    folder: &'f Folder,
    child: Child,
}

impl<'f> Watching<'f> {
    fn start(folder: &'f Folder, arguments: &str) -> Self {
        let log = File::create(folder.path("log")).unwrap();
        let mut command = folder.command(CODEX);
        command
            .arg("--watch")
            .args(arguments.split(' '))
            .stdout(log.try_clone().unwrap())
            .stderr(log);
        let watching = Self { folder, child: command.spawn().unwrap() };
        watching.until(|| watching.runs() == 1);
        watching
    }

    fn runs(&self) -> usize {
        self.folder.text("log").matches("watching for saves").count()
    }

    #[track_caller]
    fn until(&self, condition: impl Fn() -> bool) {
        let start = Instant::now();
        while !condition() {
            assert!(start.elapsed() < Duration::from_secs(120), "{}", self.folder.text("log"));
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// Does something, and waits for the run that follows.
    #[track_caller]
    fn after(&self, action: impl FnOnce()) {
        let before = self.runs();
        action();
        self.until(|| self.runs() > before);
    }

    /// As a word processor does.
    fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        self.folder.write(".new", bytes);
        fs::rename(self.folder.path(".new"), self.folder.path(name)).unwrap();
    }
}

impl Drop for Watching<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn it_follows_saves_and_new_chapters_and_survives_a_broken_file() {
    let folder = Folder::new();
    folder.write("book/1.odt", odt(&code("first")));
    let watching = Watching::start(&folder, "-o code book");
    watching.after(|| watching.save("book/1.odt", "PK"));
    watching.after(|| watching.save("book/1.odt", odt(&code("second"))));
    watching.after(|| watching.save("book/2.odt", odt(&code("third"))));
    assert_eq!(
        [folder.text("code/snip01.txt"), folder.text("code/snip02.txt")],
        ["second\n", "third\n"]
    );
}

#[cfg(unix)]
#[test]
fn neither_its_own_files_nor_a_touch_wake_it() {
    let folder = drifted();
    let watching = Watching::start(&folder, "--project . --pull --report page.html doc.odt");
    watching.save("doc.odt", folder.read("doc.odt"));
    std::thread::sleep(Duration::from_secs(2));
    assert_eq!(watching.runs(), 1, "{}", folder.text("log"));
    watching.after(|| watching.save("src/tide.rs", BODY.replace("record", "insert")));
    assert!(folder.run("--json doc.odt").ok().stdout.contains("log.insert"));
}

#[cfg(unix)]
#[test]
fn a_log_that_another_program_keeps_in_the_project_does_not_wake_it() {
    let folder = drifted();
    let watching = Watching::start(&folder, "--project src doc.odt");
    watching.after(|| folder.write("src/copy.log", "started\n"));
    folder.write("src/copy.log", format!("started\n{}", folder.text("log")));
    std::thread::sleep(Duration::from_secs(2));
    assert_eq!(watching.runs(), 2, "{}", folder.text("log"));
}

#[test]
fn a_sync_waits_until_the_manuscript_is_closed() {
    let folder = Folder::with(odt(&code("retrun 0;")));
    let watching = Watching::start(&folder, "-o code --sync doc.odt");
    folder.write(".~lock.doc.odt#", "");
    watching.after(|| watching.save("code/snip01.txt", "return 0;\n"));
    assert!(folder.text("log").contains("which --watch waits for"));
    watching.after(|| fs::remove_file(folder.path(".~lock.doc.odt#")).unwrap());
    assert!(folder.run("--json doc.odt").ok().stdout.contains("return 0;"));
}
