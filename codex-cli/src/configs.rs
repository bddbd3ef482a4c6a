//! Finds a configuration by its name.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use codex_core::Config;

use crate::failure::{Failure, Result};

pub const SYSTEM_DIRECTORY: &str = "/usr/local/lib/codex";

#[derive(Clone)]
pub struct FoundConfig {
    pub config: Config,
    /// `None` for a built-in one.
    pub path: Option<PathBuf>,
}

fn user_directory() -> Option<PathBuf> {
    // The XDG specification says to ignore a relative path.
    let xdg =
        std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(xdg.or_else(|| Some(std::env::home_dir()?.join(".config")))?.join("codex"))
}

/// `beside` is the directory of the document that gave the name, if one did.
pub fn find(name: &Path, beside: Option<&Path>) -> Result<FoundConfig> {
    let mut with_xml = name.as_os_str().to_owned();
    with_xml.push(".xml");
    let has_xml = name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
    let spellings =
        [name.to_owned(), if has_xml { name.with_extension("") } else { with_xml.into() }];
    let directories = [
        Some(PathBuf::new()),
        beside.map(Path::to_owned),
        user_directory(),
        Some(SYSTEM_DIRECTORY.into()),
    ];
    let mut candidates = directories
        .iter()
        .flatten()
        .flat_map(|directory| spellings.iter().map(|spelling| directory.join(spelling)));
    // The user may name a pipe, but a document must not make codex wait on one.
    let is_usable = |path: &PathBuf| {
        path.is_file() || (beside.is_none() && path == name && path.exists() && !path.is_dir())
    };
    if let Some(path) = candidates.find(is_usable) {
        return Ok(FoundConfig { config: read(&path)?, path: Some(path) });
    }
    // A document from another machine can name a stock configuration by its path there.
    let name = name.to_string_lossy();
    let stock =
        name.strip_prefix(SYSTEM_DIRECTORY).map_or(&*name, |rest| rest.trim_start_matches('/'));
    let config = Config::builtin(stock).map_err(|error| {
        Failure::new(error.message(), format_args!("name a file or auto with -f; {}", error.hint()))
    })?;
    Ok(FoundConfig { config, path: None })
}

fn read(path: &Path) -> Result<Config> {
    // The library refuses what is past its limit, so more need not be read.
    const ENOUGH: u64 = 2 << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(ENOUGH).read_to_end(&mut bytes))
        .map_err(|error| Failure::io("read", path, &error))?;
    Config::from_xml(bytes).map_err(|error| Failure::from(error).within(path.display()))
}
