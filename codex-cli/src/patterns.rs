//! Expands `*.docx`, which the shells of Windows leave to the program.

use std::path::PathBuf;

use glob::{MatchOptions, glob_with};

/// The files that a pattern matches, or the path itself if it exists or matches nothing.
pub fn expand(path: PathBuf) -> Vec<PathBuf> {
    let pattern =
        path.to_str().filter(|text| text.contains(['*', '?']) && path.symlink_metadata().is_err());
    let options = MatchOptions {
        case_sensitive: false,
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    // A bracket is an ordinary character in a name.
    let matches = pattern.and_then(|pattern| glob_with(&pattern.replace('[', "[[]"), options).ok());
    let mut found: Vec<_> = matches.into_iter().flatten().flatten().collect();
    found.sort_by_cached_key(|path| natural_key(&path.to_string_lossy()));
    if found.is_empty() { vec![path] } else { found }
}

/// Puts `ch2` before `ch10`, as in a directory.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let name = name.to_lowercase();
    let runs = name.as_bytes().chunk_by(|one, next| one.is_ascii_digit() && next.is_ascii_digit());
    let key = |run: &[u8]| match run
        .iter()
        .copied()
        .skip_while(|&digit| digit == b'0')
        .collect::<Vec<_>>()
    {
        digits if run[0].is_ascii_digit() => (usize::from(b'0') << 16 | digits.len(), digits),
        _ => (usize::from(run[0]) << 16, Vec::new()),
    };
    runs.map(key).collect()
}
