//! A zip file whose manifest follows its members.

mod entries;
mod loose;
pub(super) mod manifest;
pub(super) mod media;
pub(super) mod skeleton;

use std::collections::BTreeSet;
use std::io::{Read, Write};
use std::{fmt, sync::Arc};

use crate::document::open_archive;
use crate::edit::package::manifest::{MANIFEST, Manifest};
use crate::edit::package::media::media_type_of_name;
use crate::format::odf::CONTENT;
use crate::package::{Archive, Members, SharedReader};
use crate::xml::{Ns, Step, Stream, Tag};
use crate::{Error, ErrorKind, Limits, Result, xml::check_text};

const MIMETYPE: &str = "mimetype";

/// Any zip file, such as an OpenDocument or OpenOffice.org 1 package.
///
/// `content`, `styles`, `meta` and `settings` are short for those members' names with `.xml`, in any
/// letter case. If the
/// package has a manifest, each change is entered there. Members that are not replaced are saved
/// with the compressed bytes that they came with.
///
/// ```
/// use codex_core::edit::{Editor, Kind, Package};
///
/// let mut package = Editor::new(Kind::Text)?.into_package()?;
/// package.write("Data/timings.csv", "sort,0.25\n")?;
///
/// let saved = Package::from_bytes(package.to_bytes()?)?;
/// assert_eq!(saved.media_type_of("Data/timings.csv").as_deref(), Some("text/csv"));
/// assert!(saved.read("content")?.starts_with(b"<?xml"));
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Package {
    members: Members,
    /// A broken manifest stands in the way of changes only.
    manifest: Result<Option<Manifest>>,
    read_only: BTreeSet<String>,
    pub(in crate::edit) limits: Limits,
}

impl Default for Package {
    fn default() -> Self {
        Self::new()
    }
}

impl Package {
    /// Opens a copy of `bytes`.
    ///
    /// # Errors
    /// If they are no zip file, or a damaged one.
    #[doc(alias = "odfContainer")]
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Self::open(&SharedReader::from_vec(bytes.as_ref().to_vec()), Limits::default())
    }

    /// Reads all of `reader`, so the package can be saved over the file that it came from.
    ///
    /// # Errors
    /// As [`from_bytes`](Self::from_bytes), and if `reader` fails.
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        Self::from_reader_with_limits(reader, Limits::default())
    }

    /// Like [`from_reader`](Self::from_reader), with other limits than the default ones.
    ///
    /// # Errors
    /// As [`from_reader`](Self::from_reader).
    pub fn from_reader_with_limits(reader: impl Read, limits: Limits) -> Result<Self> {
        Self::open(&SharedReader::loaded(reader)?, limits)
    }

    fn open(source: &SharedReader, limits: Limits) -> Result<Self> {
        let archive = open_archive(source, limits)?.ok_or_else(|| {
            let hint = "open a flat OpenDocument file with `Editor`";
            Error::new(ErrorKind::Unsupported, "this is XML, not a zip file", hint)
        })?;
        Self::of_archive(&archive)
    }

    pub(in crate::edit) fn of_archive(archive: &Arc<Archive>) -> Result<Self> {
        let (members, limits) = (Members::of(archive)?, archive.limits());
        let read = || Manifest::parse(&members.read(MANIFEST)?, limits);
        let manifest = members.contains(MANIFEST).then(read).transpose();
        Ok(Self { members, manifest, read_only: BTreeSet::new(), limits })
    }

    /// A package with no member. It gets a manifest once its `mimetype` says that it is a document.
    pub fn new() -> Self {
        Self {
            members: Members::default(),
            manifest: Ok(None),
            read_only: BTreeSet::new(),
            limits: Limits::default(),
        }
    }

    /// Sets whether a member is kept from being replaced or deleted, for as long as the package is open.
    /// An [`Editor`](crate::edit::Editor) that has changed it then fails to save.
    #[doc(alias = "read_only")]
    pub fn set_read_only(&mut self, name: &str, is_read_only: bool) {
        let name = self.full_name(name).to_owned();
        if is_read_only {
            self.read_only.insert(name)
        } else {
            self.read_only.remove(&name)
        };
    }

    /// Whether a member is read-only.
    pub fn is_read_only(&self, name: &str) -> bool {
        self.read_only.contains(self.full_name(name))
    }

    /// What its `mimetype` member says, or else its manifest.
    #[doc(alias = "getMainType")]
    pub fn media_type(&self) -> Option<String> {
        match self.members.read(MIMETYPE) {
            Ok(bytes) => Some(String::from_utf8_lossy(bytes.trim_ascii()).into_owned()),
            Err(_) => self.media_type_of("/"),
        }
    }

    /// The media type that the manifest gives a member.
    #[doc(alias = "getType")]
    pub fn media_type_of(&self, name: &str) -> Option<String> {
        self.listed()?.media_type(self.full_name(name))
    }

    /// The names of its members, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.members.names()
    }

    /// Whether it has this member.
    pub fn contains(&self, name: &str) -> bool {
        self.members.contains(self.full_name(name))
    }

    /// The inflated bytes of a member.
    ///
    /// # Errors
    /// If there is no such member, or it is damaged, encrypted or past the limits.
    #[doc(alias("extract", "raw_export"))]
    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        let name = self.full_name(name);
        match self.listed() {
            Some(manifest) if manifest.is_encrypted(name) => Err(Error::encrypted()),
            Some(manifest) if name == MANIFEST => Ok(manifest.to_bytes()),
            _ => self.members.read(name),
        }
    }

    /// Adds or replaces a member. A new one gets the media type that its extension suggests.
    ///
    /// # Errors
    /// If `name` is no relative path, is the manifest's or is read-only, or the manifest is broken.
    #[doc(alias = "raw_import")]
    pub fn write(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        let name = self.full_name(name);
        let media_type = self.media_type_of(name);
        self.write_with_media_type(
            name,
            bytes,
            media_type.as_deref().unwrap_or(media_type_of_name(name)),
        )
    }

    /// Adds or replaces a member, and gives it `media_type` in the manifest.
    ///
    /// # Errors
    /// As [`write`](Self::write).
    pub fn write_with_media_type(
        &mut self,
        name: &str,
        bytes: impl AsRef<[u8]>,
        media_type: &str,
    ) -> Result<()> {
        let (name, bytes) = (self.full_name(name), bytes.as_ref());
        if name == MIMETYPE {
            check_text(&String::from_utf8_lossy(bytes)).and(self.check_writable(name))?;
        }
        match name {
            MIMETYPE => self.list("/", String::from_utf8_lossy(bytes).trim())?,
            _ => self.list(check_name(name)?, media_type)?,
        }
        self.members.write(name, bytes);
        self.follow(name)
    }

    /// Copies the member `name` of `other` to `new_name`, without inflating it.
    ///
    /// # Errors
    /// As [`read`](Self::read) and [`write`](Self::write).
    pub fn copy_from(&mut self, other: &Self, name: &str, new_name: &str) -> Result<()> {
        let (name, new_name) = (other.full_name(name), self.full_name(new_name));
        let is_plain = other.members.contains(name)
            && !other.listed().is_some_and(|manifest| manifest.is_encrypted(name));
        if !is_plain || name == MANIFEST || new_name == MIMETYPE {
            return self.write(new_name, other.read(name)?);
        }
        let media_type = other.media_type_of(name);
        let media_type = media_type.as_deref().unwrap_or(media_type_of_name(new_name));
        self.list(check_name(new_name)?, media_type)?;
        self.members.copy(&other.members, name, new_name)?;
        self.follow(new_name)
    }

    /// Deletes a member.
    ///
    /// # Errors
    /// If there is no such member, it is the manifest, or the manifest is broken.
    #[doc(alias = "raw_delete")]
    pub fn remove(&mut self, name: &str) -> Result<()> {
        let name = self.full_name(name);
        if self.members.contains(name) {
            self.manifest_for(name)?;
        }
        self.members.remove(name)?;
        if let Ok(Some(manifest)) = &mut self.manifest {
            manifest.unlist(name, |directory| {
                self.members.names().any(|name| name.starts_with(directory))
            });
        }
        Ok(())
    }

    /// The zip file.
    ///
    /// # Errors
    /// If a member cannot be copied from the file that was opened.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let Some(manifest) = self.listed().filter(|manifest| manifest.is_changed()) else {
            return self.members.to_bytes();
        };
        let mut members = self.members.clone();
        members.write(MANIFEST, &manifest.to_bytes());
        members.to_bytes()
    }

    /// Writes the zip file to `writer`, which gets nothing unless the whole file could be made.
    ///
    /// # Errors
    /// As [`to_bytes`](Self::to_bytes), and if `writer` fails.
    pub fn write_to(&self, writer: impl Write) -> Result<()> {
        write_all(writer, &self.to_bytes()?)
    }

    pub(in crate::edit) fn check_changeable(&self) -> Result<()> {
        self.manifest.as_ref().map(drop).map_err(Clone::clone)
    }

    pub(in crate::edit) fn full_name<'n>(&self, name: &'n str) -> &'n str {
        let parts = ["content.xml", "styles.xml", "meta.xml", "settings.xml"];
        let long = parts.into_iter().find(|part| {
            part.eq_ignore_ascii_case(name)
                || part[..part.len() - ".xml".len()].eq_ignore_ascii_case(name)
        });
        long.filter(|_| !self.members.contains(name)).unwrap_or(name)
    }

    fn listed(&self) -> Option<&Manifest> {
        self.manifest.as_ref().ok()?.as_ref()
    }

    /// The manifest to enter a change in. An OpenDocument package that lacks one gets one.
    fn manifest(&mut self) -> Result<Option<&mut Manifest>> {
        if matches!(self.manifest, Ok(None))
            && let Some(media_type) = self.media_type()
            && ["application/vnd.oasis.opendocument.", "application/vnd.sun.xml."]
                .iter()
                .any(|start| media_type.starts_with(start))
        {
            let mut manifest = Manifest::listing(&media_type, self.members.names())?;
            self.content_version()
                .iter()
                .for_each(|version| manifest.set_version(version.as_deref()));
            self.members.write(MANIFEST, &manifest.to_bytes());
            self.manifest = Ok(Some(manifest));
        }
        self.manifest.as_mut().map(Option::as_mut).map_err(|error| error.clone())
    }

    /// Brings the manifest up to date with what `written` says of the whole package.
    fn follow(&mut self, written: &str) -> Result<()> {
        let version = (written == CONTENT).then(|| self.content_version()).flatten();
        if let (Some(manifest), Some(version)) = (self.manifest()?, version)
            && manifest.version().is_some_and(|listed| Some(&listed) != version.as_ref())
        {
            manifest.set_version(version.as_deref());
        }
        Ok(())
    }

    /// The `office:version` of the content, if there is any content to read.
    fn content_version(&self) -> Option<Option<String>> {
        self.content_root(|tag| tag.string(Ns::Office, "version"))
    }

    fn content_root<T>(&self, read: impl Fn(&Tag) -> T) -> Option<T> {
        let (reader, length) = self.members.reader(CONTENT).ok()?;
        let (stream, mut found) = (Stream::new(reader, length, CONTENT, self.limits).ok()?, None);
        stream
            .each_tag(|tag| {
                found = Some(read(tag));
                Step::Stop
            })
            .ok()?;
        found
    }

    fn check_writable(&self, name: &str) -> Result<()> {
        match self.read_only.contains(name) {
            true => Err(Error::new(
                ErrorKind::Refused,
                format_args!("the member \"{name}\" is read-only"),
                "lift that with `set_read_only`",
            )),
            false => Ok(()),
        }
    }

    fn manifest_for(&mut self, changed: &str) -> Result<Option<&mut Manifest>> {
        self.check_writable(changed)?;
        if changed == MANIFEST {
            let hint = "change the members, and the manifest follows";
            return Err(Error::invalid("the manifest cannot be changed directly", hint));
        }
        self.manifest()
    }

    fn list(&mut self, name: &str, media_type: &str) -> Result<()> {
        check_text(media_type)?;
        if let Some(manifest) = self.manifest_for(name)? {
            manifest.list(name, media_type);
        }
        Ok(())
    }
}

pub(in crate::edit) fn write_all(mut writer: impl Write, bytes: &[u8]) -> Result<()> {
    writer.write_all(bytes).and_then(|()| writer.flush()).map_err(Error::from_io)
}

fn check_name(name: &str) -> Result<&str> {
    check_text(name)?;
    let is_plain = |part: &str| !matches!(part, "" | "." | "..");
    let is_odd = |character: char| character == '\\' || character.is_control();
    if !name.split('/').all(is_plain) || name.contains(is_odd) || name.len() > usize::from(u16::MAX)
    {
        let message = format!("{:?} cannot be a member's name", crate::error::excerpt(name));
        return Err(Error::invalid(message, "use a relative path such as \"Pictures/logo.png\""));
    }
    Ok(name)
}

impl fmt::Debug for Package {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.names().collect();
        formatter.debug_struct("Package").field("names", &names).finish_non_exhaustive()
    }
}
