//! Annotations and the step's summary, under GitHub Actions.

use std::io::Write;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use codex_core::finding::{Finding, github_summary};
use codex_core::{Error, Result, fs::resolve};

pub struct Github {
    findings: Vec<Finding>,
}

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// GitHub takes a path to lead from the repository's root, wherever the step runs.
fn from_root(path: &str) -> Option<String> {
    let path = resolve(Path::new(path)).ok()?;
    let repository = path.ancestors().find(|folder| folder.join(".git").exists());
    let workspace = || resolve(&variable("GITHUB_WORKSPACE")?).ok();
    let root = repository.map(Path::to_owned).or_else(workspace)?;
    let name = path.strip_prefix(root).ok()?.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    Some(name).filter(|name| !name.is_empty())
}

impl Github {
    /// `None` anywhere else.
    pub fn new() -> Option<Self> {
        (variable("GITHUB_ACTIONS")? == Path::new("true")).then(|| Self { findings: Vec::new() })
    }

    /// Keeps a finding for the summary, and gives its workflow command.
    pub fn add(&mut self, finding: &Finding) -> String {
        self.findings.push(finding.clone());
        finding.github_command(|path| from_root(path).unwrap_or_else(|| path.to_owned()))
    }

    pub fn write_summary(self) -> Result<()> {
        let Some(path) = variable("GITHUB_STEP_SUMMARY").filter(|_| !self.findings.is_empty())
        else {
            return Ok(());
        };
        let file = std::fs::File::options().create(true).append(true).open(&path);
        file.and_then(|mut file| file.write_all(github_summary(&self.findings).as_bytes()))
            .map_err(|error| Error::io("write", &path, &error))
    }
}
