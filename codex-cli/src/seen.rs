//! What a run has read and written, so that `--watch` can tell other people's saves from its own.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hasher};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use codex_core::fs::resolve;

/// It is only there while a watched run lasts.
static SEEN: Mutex<Option<Seen>> = Mutex::new(None);

const TAIL_BYTES: usize = 4 << 10;

type List = Box<dyn Fn() -> BTreeSet<PathBuf> + Send>;

#[derive(Default)]
pub struct Seen {
    /// `None` for one that was missing.
    files: HashMap<PathBuf, Option<State>>,
    listings: Vec<(List, BTreeSet<PathBuf>)>,
    written: BTreeSet<PathBuf>,
    /// The ends of what has been printed on stdout and on stderr.
    printed: [Vec<u8>; 2],
}

#[derive(Clone, Copy)]
struct State {
    stamp: (u64, Option<SystemTime>),
    hash: u64,
}

fn current() -> MutexGuard<'static, Option<Seen>> {
    SEEN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn is_watching() -> bool {
    current().is_some()
}

/// To be called before a file is read, or looked for.
pub fn note_file(path: &Path) {
    let Some(path) = is_watching().then(|| resolve(path).ok()).flatten() else { return };
    let state = State::of(&path, None);
    current().as_mut().map(|seen| seen.files.entry(path).or_insert(state));
}

/// To be called after a file has been written or deleted.
pub fn note_written(path: &Path) {
    let Some(path) = is_watching().then(|| resolve(path).ok()).flatten() else { return };
    if let Some(seen) = current().as_mut() {
        seen.files.entry(path.clone()).and_modify(|state| *state = State::of(&path, None));
        seen.written.extend(path.ancestors().map(Path::to_owned));
    }
}

/// To be called with what is printed on stdout (0) or on stderr (1).
pub fn note_printed(stream: usize, bytes: &[u8]) {
    if let Some(seen) = current().as_mut() {
        seen.add_printed(stream, bytes);
    }
}

/// `list` gives the canonical paths of some folders, and of those of their files that matter.
pub fn note_listing(list: List) {
    if let Some(seen) = current().as_mut() {
        let paths = list();
        seen.listings.push((list, paths));
    }
}

impl State {
    fn of(path: &Path, earlier: Option<Self>) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        if !metadata.is_file() || is_own_output(&metadata) {
            return Some(Self { stamp: (0, None), hash: 0 });
        }
        let stamp = (metadata.len(), metadata.modified().ok());
        earlier
            .filter(|earlier| earlier.stamp == stamp)
            .or_else(|| Some(Self { stamp, hash: hash(path).ok()? }))
    }
}

fn hash(path: &Path) -> std::io::Result<u64> {
    let (mut file, mut hasher, mut buffer) =
        (fs::File::open(path)?, DefaultHasher::new(), [0; 1 << 16]);
    while let count @ 1.. = file.read(&mut buffer)? {
        hasher.write(&buffer[..count]);
    }
    Ok(hasher.finish())
}

/// Whether stdout or stderr goes to this file.
#[cfg(unix)]
fn is_own_output(metadata: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    let is_it = |stream: Metadata| (stream.dev(), stream.ino()) == (metadata.dev(), metadata.ino());
    ["/dev/stdout", "/dev/stderr"].into_iter().any(|stream| fs::metadata(stream).is_ok_and(is_it))
}

#[cfg(not(unix))]
fn is_own_output(_: &Metadata) -> bool {
    false
}

impl Seen {
    pub fn during(run: impl FnOnce()) -> Self {
        *current() = Some(Self::default());
        run();
        current().take().unwrap_or_default()
    }

    /// The folders in which a change would show.
    pub fn folders(&self) -> BTreeSet<PathBuf> {
        let listed = self.listings.iter().flat_map(|(_, paths)| paths).map(PathBuf::as_path);
        let near: BTreeSet<_> = self
            .files
            .keys()
            .filter_map(|path| path.parent())
            .chain(listed.filter(|path| !self.files.contains_key(*path) || path.is_dir()))
            .collect();
        near.into_iter()
            .filter_map(|path| path.ancestors().find(|folder| folder.is_dir()))
            .map(Path::to_owned)
            .collect()
    }

    pub fn add_printed(&mut self, stream: usize, bytes: &[u8]) {
        let printed = &mut self.printed[stream];
        printed.extend(bytes);
        printed.drain(..printed.len().saturating_sub(TAIL_BYTES));
    }

    /// Whether a file has grown from `length` bytes by what the run has printed, as a log does that
    /// another program keeps. A short last line, such as `}`, could be anyone's.
    fn is_log(&self, path: &Path, length: u64) -> bool {
        let mut added = Vec::new();
        if !path.is_file() {
            return false;
        }
        let read = fs::File::open(path).and_then(|mut file| {
            let end = file.metadata()?.len();
            file.seek(SeekFrom::Start(length.max(end.saturating_sub(16 * TAIL_BYTES as u64))))?;
            file.read_to_end(&mut added)
        });
        let is_added = |printed: &Vec<u8>| {
            let last = printed.rsplit(|byte| *byte == b'\n').find(|line| line.len() >= 20);
            last.is_some_and(|line| added.windows(line.len()).any(|part| part == line))
        };
        read.is_ok() && self.printed.iter().any(is_added)
    }

    /// A file that was only touched has not, and neither has a log of the run.
    pub fn has_changed(&self) -> bool {
        let differs = |(path, before): (&PathBuf, &Option<State>)| {
            before.map(|before| before.hash) != State::of(path, *before).map(|now| now.hash)
                && !self.is_log(path, before.map_or(0, |before| before.stamp.0))
        };
        let is_news = |path: &PathBuf| !self.written.contains(path) && !self.is_log(path, 0);
        self.files.iter().any(differs)
            || self
                .listings
                .iter()
                .any(|(list, before)| list().symmetric_difference(before).any(is_news))
    }
}
