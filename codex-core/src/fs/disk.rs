//! Manuscripts and configurations on the disk.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fmt, sync::Arc};

use super::{lock_file, resolve};
use crate::book::{Files, is_manuscript_name};
use crate::{Config, Document, Error, ErrorKind, Limits, Result};

/// The files of this machine. The path `-` is stdin, and a configuration is looked for where the command looks.
#[derive(Clone, Default)]
pub struct Disk {
    observer: Option<Arc<dyn Observer>>,
}

/// Is told what a [`Disk`] reads, so that it can watch for changes or show progress.
pub trait Observer: Send + Sync {
    /// A file is about to be read, or looked for.
    fn file(&self, _path: &Path) {}

    /// A folder is about to be listed. `list` gives the canonical paths that matter there, whenever it is called.
    fn listing(&self, _list: Box<dyn Fn() -> BTreeSet<PathBuf> + Send>) {}

    /// Of `total` documents, `done` have been read.
    fn progress(&self, _done: usize, _total: usize) {}

    /// A manuscript is to be replaced, and is neither open nor read-only.
    ///
    /// # Errors
    /// If the caller, who is to write it, knows of a further obstacle.
    fn check_replaceable(&self, _path: &Path) -> Result<()> {
        Ok(())
    }
}

impl Disk {
    /// With no observer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tells `observer` of all that is read.
    #[must_use]
    pub fn with_observer(self, observer: impl Observer + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)) }
    }

    pub(super) fn note_file(&self, path: &Path) {
        self.observer.iter().for_each(|observer| observer.file(path));
    }

    pub(super) fn note_listing(&self, list: impl Fn() -> BTreeSet<PathBuf> + Send + 'static) {
        if let Some(observer) = &self.observer {
            observer.listing(Box::new(list));
        }
    }
}

impl fmt::Debug for Disk {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Disk").finish_non_exhaustive()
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
        self.note_file(path);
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
        self.note_listing(move || {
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
        self.note_file(path);
        path.canonicalize().ok().filter(|canonical| !is_stdin(path) && canonical.is_file())
    }

    fn locate(&self, path: &Path) -> PathBuf {
        resolve(path).unwrap_or_else(|_| path.to_owned())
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
            .inspect(|path| self.note_file(path))
            .find(|path| path.is_file() || is_users_pipe(path));
        found.map(|path| read_config(&path).map(|config| (path, config))).transpose()
    }

    fn check_replaceable(&self, path: &Path) -> Result<()> {
        let real = path.canonicalize().map_err(|error| Error::io("read", path, &error))?;
        if let Some(lock) = lock_file(path) {
            self.note_file(&lock);
            let message = format!(
                "the manuscript is open in a word processor, as its lock file {} shows",
                lock.display()
            );
            let hint = "close it, which --watch waits for; if it is not open, delete the lock file";
            return Err(Error::new(ErrorKind::Refused, message, hint));
        }
        if real.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
            let hint = "make it writable if it is yours to change";
            return Err(Error::new(ErrorKind::Refused, "the manuscript is read-only", hint));
        }
        self.observer.iter().try_for_each(|observer| observer.check_replaceable(&real))
    }

    fn progress(&self, done: usize, total: usize) {
        self.observer.iter().for_each(|observer| observer.progress(done, total));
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
        false => [own(xdg.or(home)), None, Some("/usr/local/lib/codex".into())],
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
