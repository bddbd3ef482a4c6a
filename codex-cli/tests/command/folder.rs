//! A temporary folder to run the binary in.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::SystemTime;

pub const CODEX: &str = env!("CARGO_BIN_EXE_codex");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    /// Asserts the exit status, and that stderr has each of `words`.
    #[track_caller]
    pub fn expect(self, status: i32, words: &[&str]) -> Self {
        assert!(
            self.status == Some(status) && words.iter().all(|word| self.stderr.contains(word)),
            "{self:#?}"
        );
        self
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        self.expect(0, &[])
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with the manuscript `doc.odt`.
    pub fn with(document: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("doc.odt", document);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env("XDG_CONFIG_HOME", self.path("xdg"));
        command.env("XDG_CACHE_HOME", self.path("cache")).env_remove("GITHUB_ACTIONS");
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").env("COLUMNS", "100");
        command
    }

    /// Runs codex with these arguments, which are split at spaces. `␣` stands for a space in one.
    pub fn run(&self, arguments: &str) -> Run {
        let arguments = arguments.split_whitespace().map(|argument| argument.replace('␣', " "));
        self.command(CODEX).args(arguments).output().unwrap().into()
    }

    /// The bytes and the time of each file below `name`.
    pub fn state(&self, name: &str) -> BTreeMap<String, (Vec<u8>, SystemTime)> {
        fn below(folder: &Path) -> Vec<PathBuf> {
            let entries =
                fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
            entries.flat_map(|path| if path.is_dir() { below(&path) } else { vec![path] }).collect()
        }
        let describe = |path: PathBuf| {
            let relative =
                path.strip_prefix(self.path(name)).unwrap().to_str().unwrap().replace('\\', "/");
            (relative, (fs::read(&path).unwrap(), path.metadata().unwrap().modified().unwrap()))
        };
        below(&self.path(name)).into_iter().map(describe).collect()
    }

    /// Each file in `out` as `name: contents`, but for the sync record.
    pub fn output(&self) -> Vec<String> {
        let files = self.state("out").into_iter().filter(|(name, _)| name != ".codex-sync.json");
        files
            .map(|(name, (bytes, _))| format!("{name}: {}", String::from_utf8(bytes).unwrap()))
            .collect()
    }

    /// Runs codex on `doc.odt`, and returns what it wrote.
    #[track_caller]
    pub fn extract(&self, options: &str) -> Vec<String> {
        self.run(&format!("-o out {options} doc.odt")).ok();
        self.output()
    }
}
