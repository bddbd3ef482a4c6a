//! Reads the files that `sources.txt` names from clones of their repositories.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Of one kind of file in one repository, so that none outweighs the others.
const MOST_FILES: usize = 1_500;

pub struct Source {
    clone: PathBuf,
    commit: &'static str,
    /// Each extension of the source files that are taken, with their language.
    pub languages: Vec<(&'static str, &'static str)>,
    pub tags_output_as_shell: bool,
}

/// `clones` has each repository as `OWNER+NAME`, or as `OWNER+NAME/repo`.
pub fn all(clones: &Path) -> impl Iterator<Item = Source> {
    let lines = include_str!("sources.txt").lines().filter(|line| !line.starts_with('#'));
    lines.filter_map(move |line| {
        let mut words = line.split(' ');
        let folder = clones.join(words.next()?.replace('/', "+"));
        Some(Source {
            clone: Some(folder.join("repo")).filter(|inner| inner.is_dir()).unwrap_or(folder),
            commit: words.next()?,
            tags_output_as_shell: line.ends_with(" shell-is-output"),
            languages: words.filter_map(|word| word.split_once('=')).collect(),
        })
    })
}

impl Source {
    fn git(&self, arguments: &[&str]) -> Result<String, Box<dyn Error>> {
        let output = Command::new("git").arg("-C").arg(&self.clone).args(arguments).output()?;
        if !output.status.success() {
            return Err(format!("{} lacks files of {}", self.clone.display(), self.commit).into());
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    /// The texts of its files with this extension. Of too many, they are evenly spaced in the order of their paths.
    pub fn files(&self, extension: &str) -> Result<Vec<String>, Box<dyn Error>> {
        let (listing, ending) =
            (self.git(&["ls-tree", "-rz", self.commit])?, format!(".{extension}"));
        let rows = listing
            .split('\0')
            .filter(|row| row.starts_with("100") && row.to_lowercase().ends_with(&ending));
        let blobs: Vec<_> = rows.filter_map(|row| row.split([' ', '\t']).nth(2)).collect();
        let count = blobs.len().min(MOST_FILES);
        (0..count)
            .map(|number| self.git(&["cat-file", "blob", blobs[number * blobs.len() / count]]))
            .collect()
    }
}
