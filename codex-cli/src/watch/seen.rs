//! What a run has read and written, so that `--watch` can tell other people's saves from its own.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use crate::output_dir::resolve;

/// It is only there while a watched run lasts.
static SEEN: Mutex<Option<Seen>> = Mutex::new(None);

type List = Box<dyn Fn() -> BTreeSet<PathBuf> + Send>;

#[derive(Default)]
pub struct Seen {
    /// `None` for one that was missing.
    files: HashMap<PathBuf, Option<State>>,
    listings: Vec<(List, BTreeSet<PathBuf>)>,
    written: BTreeSet<PathBuf>,
}

#[derive(Clone, Copy)]
struct State {
    stamp: (u64, Option<SystemTime>),
    hash: u64,
}

fn current() -> MutexGuard<'static, Option<Seen>> {
    SEEN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn is_watching() -> bool {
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

/// `list` gives the canonical paths of some folders, and of those of their files that matter.
pub fn note_listing(list: impl Fn() -> BTreeSet<PathBuf> + Send + 'static) {
    if let Some(seen) = current().as_mut() {
        let paths = list();
        seen.listings.push((Box::new(list), paths));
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

    /// A file that was only touched has not.
    pub fn has_changed(&mut self) -> bool {
        let differs = |(path, state): (&PathBuf, &mut Option<State>)| {
            let before = std::mem::replace(state, State::of(path, *state));
            before.map(|before| before.hash) != state.map(|now| now.hash)
        };
        let is_news = |path: &PathBuf| !self.written.contains(path);
        self.files.iter_mut().any(differs)
            || self
                .listings
                .iter()
                .any(|(list, before)| list().symmetric_difference(before).any(is_news))
    }
}
