//! The output directory, and the guard that keeps a document's names inside it.

use std::collections::{HashMap, HashSet};
use std::fs::{self, Metadata};
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf, is_separator};

use crate::access::Access;
use crate::atomic::{self, Owner};
use crate::seen;
use codex_core::book::{Book, CodeFolder, Manuscript};
use codex_core::{Error, Result, fs::resolve};

pub struct OutputDir {
    root: PathBuf,
    /// The root with every link followed.
    location: PathBuf,
    /// Where the blocks of the documents that were admitted go, by name.
    targets: HashMap<String, Target>,
    /// The name prefixes that the user chose.
    prefixes: Vec<String>,
    /// The canonical paths of the manuscripts and configurations.
    inputs: HashSet<PathBuf>,
    /// The name that each canonical path was given out for.
    claimed: HashMap<PathBuf, String>,
    /// Directories by their path as given, with every link followed.
    directories: HashMap<PathBuf, PathBuf>,
}

/// A file that may be written.
pub struct Target {
    /// As the user would write it.
    pub shown: PathBuf,
    pub path: PathBuf,
    existing: Option<Metadata>,
}

/// Two paths with one key are one file.
fn key_of(path: &Path) -> PathBuf {
    let ignores_case = cfg!(any(windows, target_os = "macos"));
    if ignores_case { path.to_string_lossy().to_lowercase().into() } else { path.to_owned() }
}

impl OutputDir {
    pub fn new(root: &Path, book: &Book) -> Result<Self> {
        let (mut inputs, mut prefixes) = (HashSet::new(), Vec::new());
        for manuscript in book.manuscripts() {
            inputs.extend(manuscript.identity().map(Path::to_owned));
            inputs.extend(manuscript.config_path().and_then(|path| path.canonicalize().ok()));
            prefixes.extend_from_slice(manuscript.own_prefixes());
        }
        prefixes.sort();
        prefixes.dedup();
        Ok(Self {
            root: root.to_owned(),
            location: resolve(root).map_err(|error| Error::io("follow", root, &error))?,
            targets: HashMap::new(),
            prefixes,
            inputs,
            claimed: HashMap::new(),
            directories: HashMap::new(),
        })
    }

    /// Where a block of an admitted document goes, or a name from the record that stays inside.
    pub fn target_of(&mut self, name: &str) -> Result<&Target> {
        if !self.targets.contains_key(name) {
            let target = self.target(name, &self.prefixes.clone())?;
            self.targets.insert(name.to_owned(), target);
        }
        Ok(&self.targets[name])
    }

    fn directory(&mut self, path: &Path) -> Result<PathBuf> {
        if let Some(known) = self.directories.get(path) {
            return Ok(known.clone());
        }
        let resolved = resolve(path).map_err(|error| Error::io("follow", path, &error))?;
        self.directories.insert(path.to_owned(), resolved.clone());
        Ok(resolved)
    }

    /// Where `name` goes. It may lead elsewhere only by starting with one of the user's `prefixes`.
    fn target(&mut self, name: &str, prefixes: &[String]) -> Result<Target> {
        let shown = self.root.join(name);
        let escapes = || {
            let hint = "correct the document's configuration or comment, or remove the symbolic link; to write elsewhere, use -o";
            Error::new(
                codex_core::ErrorKind::Refused,
                format_args!("{name} would leave the output directory or be hidden"),
                hint,
            )
        };
        let prefix = prefixes
            .iter()
            .filter(|prefix| name.starts_with(*prefix))
            .max_by_key(|prefix| prefix.len())
            .map_or("", String::as_str);
        let (own_directory, rest) =
            name.split_at(prefix.rfind(is_separator).map_or(0, |slash| slash + 1));
        if cfg!(windows) && !codex_core::suits_windows(rest) {
            let hint = r#"choose a name without <>:"|?* that is no device's, such as CON or NUL"#;
            return Err(Error::new(
                codex_core::ErrorKind::Refused,
                format_args!("Windows cannot hold a file called {name}"),
                hint,
            ));
        }
        let may_be_hidden = |index| index == 0 && prefix.len() > own_directory.len();
        let is_plain = |(index, component): (usize, Component)| match component {
            Component::Normal(part) => {
                may_be_hidden(index) || !part.as_encoded_bytes().starts_with(b".")
            }
            other => other == Component::CurDir,
        };
        let is_contained = Path::new(rest).components().enumerate().all(is_plain)
            && !name.contains(char::is_control)
            && !rest.ends_with(is_separator);
        let (true, Some(file_name)) = (is_contained, shown.file_name()) else {
            return Err(escapes());
        };

        let mut path =
            self.directory(shown.parent().unwrap_or(&self.root.clone()))?.join(file_name);
        let mut existing = metadata(&path, &shown)?;
        if existing.as_ref().is_some_and(Metadata::is_symlink) {
            path = path.canonicalize().map_err(|_| escapes())?;
            existing = metadata(&path, &shown)?;
        }
        if !path.starts_with(self.directory(&self.root.join(own_directory))?) {
            return Err(escapes());
        }
        self.check_free(name, &path, existing.as_ref())?;
        Ok(Target { shown, path, existing })
    }

    fn check_free(&mut self, name: &str, path: &Path, existing: Option<&Metadata>) -> Result<()> {
        // On a file system that ignores case, the path can be an input's in other letters.
        let is_input = |input: &PathBuf| {
            input.as_os_str().eq_ignore_ascii_case(path)
                && path.canonicalize().is_ok_and(|path| path == *input)
        };
        let refuse = |what: &str| {
            Err(Error::new(
                codex_core::ErrorKind::Refused,
                format_args!("{name} {what}"),
                "choose another output directory, prefix or name",
            ))
        };
        let is_backup =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bak"))
                && self
                    .inputs
                    .iter()
                    .any(|input| input.as_os_str().eq_ignore_ascii_case(path.with_extension("")));
        match existing {
            _ if is_backup => return refuse("is the name of a manuscript's backup"),
            Some(_) if self.inputs.iter().any(is_input) => {
                return refuse("would overwrite an input");
            }
            Some(existing) if !existing.is_file() => {
                return refuse("exists and is no ordinary file");
            }
            Some(_) if is_document(path) => return refuse("would overwrite a document"),
            _ => {}
        }
        match self.claimed.entry(key_of(path)).or_insert_with(|| name.to_owned()) {
            other if other != name => refuse(&format!("is the same file as {other}")),
            _ => Ok(()),
        }
    }
}

impl CodeFolder for OutputDir {
    fn file(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        // A name from the record that leads elsewhere is not followed.
        let Ok(target) = self.target_of(name) else { return Ok(None) };
        seen::note_file(&target.path);
        target.read()
    }

    fn names_in(&mut self, directory: &str) -> Vec<String> {
        let Ok(path) = self.directory(&self.root.join(directory)) else { return Vec::new() };
        let is_foreign = |path: &Path| {
            !self.claimed.contains_key(&key_of(path))
                && !self.inputs.contains(path)
                && !path.is_symlink()
        };
        let entries = path.read_dir().into_iter().flatten().flatten();
        entries
            .filter(|entry| is_foreign(&entry.path()))
            .map(|entry| entry.file_name().to_string_lossy().into_owned())
            .collect()
    }

    fn location(&self) -> &Path {
        &self.location
    }

    fn shown(&self, name: &str) -> String {
        self.root.join(name).display().to_string()
    }

    fn admit(&mut self, manuscript: &Manuscript) -> Result<()> {
        for block in manuscript.blocks() {
            let target = self.target(block.file_name(), manuscript.own_prefixes())?;
            self.targets.insert(block.file_name().to_owned(), target);
        }
        Ok(())
    }
}

/// Whether a file is of a kind that codex never writes, as a block that names a chapter would have it.
fn is_document(path: &Path) -> bool {
    const EXTENSIONS: [&str; 17] = [
        "doc", "docm", "docx", "dotm", "dotx", "fodt", "odm", "odp", "ods", "odt", "ott", "pdf",
        "pptx", "rtf", "stw", "sxw", "xlsx",
    ];
    path.extension().is_some_and(|own| EXTENSIONS.iter().any(|name| own.eq_ignore_ascii_case(name)))
}

fn metadata(path: &Path, shown: &Path) -> Result<Option<Metadata>> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some).map_err(|error| Error::io("look at", shown, &error)),
    }
}

impl Target {
    /// `None` if there is no such file.
    pub fn read(&self) -> Result<Option<Vec<u8>>> {
        const MOST_BYTES: u64 = 256 << 20;
        match &self.existing {
            Some(existing) if existing.len() > MOST_BYTES => Err(Error::new(
                codex_core::ErrorKind::Refused,
                format_args!("{} is past the limit of 256 MiB", self.shown.display()),
                "check that it is the right file",
            )),
            Some(_) => fs::read(&self.path)
                .map(Some)
                .map_err(|error| Error::io("read", &self.shown, &error)),
            None => Ok(None),
        }
    }

    /// Writes the file unless it already has `contents`, and says whether it did.
    pub fn write(&self, contents: &str) -> Result<bool> {
        let has_same_length =
            self.existing.as_ref().is_some_and(|existing| existing.len() == contents.len() as u64);
        if has_same_length
            && self.read().is_ok_and(|bytes| bytes.as_deref() == Some(contents.as_bytes()))
        {
            return Ok(false);
        }
        let access = self.existing.as_ref().and_then(|_| Access::of(&self.path).ok());
        let owner = access.as_ref().map_or(Owner::User, Owner::Like);
        let replace = || atomic::replace(&self.path, contents.as_bytes(), owner);
        replace().or_else(|failure| {
            let directory = atomic::directory_of(&self.path);
            if directory.is_dir() {
                return Err(failure);
            }
            fs::create_dir_all(directory)
                .map_err(|error| Error::io("create", atomic::directory_of(&self.shown), &error))?;
            replace()
        })?;
        Ok(true)
    }

    /// Fails if someone has created or changed the file since it was looked at.
    pub fn check_unchanged(&self) -> Result<()> {
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        if fs::symlink_metadata(&self.path).ok().as_ref().map(stamp)
            == self.existing.as_ref().map(stamp)
        {
            return Ok(());
        }
        let message = format!("{} changed while codex was running", self.shown.display());
        Err(Error::new(codex_core::ErrorKind::Refused, message, "run it again"))
    }

    pub fn delete(&self) -> Result<()> {
        self.check_unchanged()?;
        fs::remove_file(&self.shown).map_err(|error| Error::io("delete", &self.shown, &error))?;
        seen::note_written(&self.path);
        Ok(())
    }
}
