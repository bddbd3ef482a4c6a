//! The library's way to manuscripts and configurations on disk.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use codex_core::{
    Config, Document, Error, ErrorKind, Limits, Result,
    book::{Files, is_manuscript_name},
};
use indicatif::ProgressBar;

use crate::{manuscript, progress, watch::seen};

pub const SYSTEM_DIRECTORY: &str = "/usr/local/lib/codex";

pub struct Disk {
    pub progress: ProgressBar,
}

impl Disk {
    pub fn new() -> Self {
        Self { progress: progress::hidden().with_message("reading") }
    }
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    fn open(&self, path: &Path) -> Result<Document> {
        if is_stdin(path) {
            return from_stream(io::stdin().lock(), 0)
                .map_err(|error| Error::io("read", "stdin".as_ref(), &error))?;
        }
        seen::note_file(path);
        let unreadable = |error| Error::io("read", "it".as_ref(), &error);
        let file = File::open(path).map_err(unreadable)?;
        // For a small file, one read costs less than the seeks between its members.
        match file.metadata().map_err(unreadable)? {
            metadata if metadata.is_file() && metadata.len() > 128 << 10 => {
                Document::from_reader(file)
            }
            metadata => from_stream(file, metadata.len()).map_err(unreadable)?,
        }
    }

    fn list(&self, path: &Path) -> io::Result<Option<Vec<PathBuf>>> {
        if is_stdin(path) || !path.is_dir() {
            return Ok(None);
        }
        let folder = self.locate(path);
        seen::note_listing(move || {
            let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
            entries
                .map(|entry| entry.path())
                .filter(|path| is_manuscript_name(path))
                .chain([folder.clone()])
                .collect()
        });
        let mut paths =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        // A broken link stays, to be reported.
        paths.retain(|path| path.is_file() || !path.exists());
        Ok(Some(paths))
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        seen::note_file(path);
        path.canonicalize().ok().filter(|canonical| !is_stdin(path) && canonical.is_file())
    }

    fn locate(&self, path: &Path) -> PathBuf {
        crate::output_dir::resolve(path).unwrap_or_else(|_| path.to_owned())
    }

    fn size(&self, path: &Path) -> u64 {
        path.metadata().map_or(0, |file| file.len())
    }

    fn find_config(
        &self,
        names: &[PathBuf],
        beside: Option<&Path>,
    ) -> Result<Option<(PathBuf, Config)>> {
        let near = [Some(PathBuf::new()), beside.map(Path::to_owned)];
        let directories: Vec<_> = near.into_iter().chain(config_directories()).collect();
        let candidates = directories
            .iter()
            .flatten()
            .flat_map(|directory| names.iter().map(|name| directory.join(name)));
        // The user may name a pipe, but a document must not make codex wait on one.
        let is_users_pipe = |path: &PathBuf| {
            beside.is_none() && names.first() == Some(path) && path.exists() && !path.is_dir()
        };
        let found = candidates
            .inspect(|path| seen::note_file(path))
            .find(|path| path.is_file() || is_users_pipe(path));
        found.map(|path| read_config(&path).map(|config| (path, config))).transpose()
    }

    fn check_replaceable(&self, path: &Path) -> Result<()> {
        manuscript::check_replaceable(path)
    }

    fn progress(&self, done: usize, total: usize) {
        self.progress.set_length(total as u64);
        self.progress.set_position(done as u64);
    }
}

/// A zip file is read from its end, so a pipe has to be taken in whole.
fn from_stream(stream: impl Read, expected_bytes: u64) -> io::Result<Result<Document>> {
    let most = Limits::default().part_bytes();
    let mut bytes = Vec::with_capacity(expected_bytes.min(1 << 20) as usize + 1);
    if stream.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
        return Ok(Err(Error::new(
            ErrorKind::Limit,
            "the stream is past the limit of 1 GiB",
            "save it to a file, and name that",
        )));
    }
    Ok(Document::from_reader(io::Cursor::new(bytes)))
}

fn config_directories() -> [Option<PathBuf>; 3] {
    // The XDG specification says to ignore a relative path.
    let named = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let (xdg, home) =
        (named("XDG_CONFIG_HOME"), std::env::home_dir().map(|home| home.join(".config")));
    let own = |directory: Option<PathBuf>| Some(directory?.join("codex"));
    match cfg!(windows) {
        true => [own(xdg), own(named("APPDATA")), own(home)],
        false => [own(xdg.or(home)), None, Some(SYSTEM_DIRECTORY.into())],
    }
}

fn read_config(path: &Path) -> Result<Config> {
    // The library refuses what is past its limit, so more need not be read.
    const ENOUGH: u64 = 2 << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(ENOUGH).read_to_end(&mut bytes))
        .map_err(|error| Error::io("read", path, &error))?;
    Config::from_xml(bytes).map_err(|error| error.within(path.display()))
}
