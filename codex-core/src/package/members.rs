//! Changes the members of a zip file and writes it out.

use std::io::{Cursor, Write};
use std::sync::Arc;

use foldhash::HashMap;
use zip::{CompressionMethod, DateTime, ZipWriter, result::ZipError, write::SimpleFileOptions};

use super::{Archive, PartReader};
use crate::{Error, ErrorKind, Result};

#[derive(Clone)]
enum Content {
    /// Still compressed, in the archive it came from.
    Original(Arc<Archive>, usize),
    New(Arc<[u8]>),
}

/// The members of a zip file, in order. Those that are not replaced keep their compressed bytes.
#[derive(Clone, Default)]
pub(crate) struct Members {
    order: Vec<String>,
    contents: HashMap<String, Content>,
    comment: Vec<u8>,
}

impl Members {
    pub fn of(archive: &Arc<Archive>) -> Result<Self> {
        if archive.has_duplicate_names() {
            return Err(Error::damaged("two members of the package have the same name"));
        }
        let mut members = Self { comment: archive.comment(), ..Self::default() };
        for (index, name) in archive.names().iter().enumerate() {
            members.put(name, Content::Original(Arc::clone(archive), index));
        }
        Ok(members)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.order.iter().map(String::as_str)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.contents.contains_key(name)
    }

    fn content(&self, name: &str) -> Result<&Content> {
        self.contents.get(name).ok_or_else(|| {
            let message = format!("the package has no member \"{name}\"");
            Error::new(ErrorKind::NotFound, message, "list the members to see their names")
        })
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        match self.content(name)? {
            Content::Original(archive, index) => archive.read(*index),
            Content::New(bytes) => Ok(bytes.to_vec()),
        }
    }

    /// A member to be read bit by bit, and its size.
    pub fn reader(&self, name: &str) -> Result<(PartReader, u64)> {
        match self.content(name)? {
            Content::Original(archive, index) => {
                Ok((archive.reader(*index)?, archive.size(*index)))
            }
            Content::New(bytes) => {
                Ok((Box::new(Cursor::new(Arc::clone(bytes))), bytes.len() as u64))
            }
        }
    }

    fn put(&mut self, name: &str, content: Content) {
        if self.contents.insert(name.to_owned(), content).is_none() {
            self.order.push(name.to_owned());
        }
    }

    pub fn write(&mut self, name: &str, bytes: &[u8]) {
        self.put(name, Content::New(bytes.into()));
    }

    pub fn copy(&mut self, other: &Self, name: &str, new_name: &str) -> Result<()> {
        self.put(new_name, other.content(name)?.clone());
        Ok(())
    }

    pub fn remove(&mut self, name: &str) -> Result<()> {
        self.content(name)?;
        self.contents.remove(name);
        self.order.retain(|other| other != name);
        Ok(())
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        // ODF 1.3 part 2, 3.3: first, stored and with no extra field, however it came in.
        if self.contains("mimetype") {
            add(&mut zip, "mimetype", &self.read("mimetype")?, CompressionMethod::Stored)?;
        }
        for name in self.names().filter(|name| *name != "mimetype") {
            match self.content(name)? {
                Content::Original(archive, index) => archive.copy_to(*index, name, &mut zip)?,
                Content::New(bytes) => add(&mut zip, name, bytes, CompressionMethod::Deflated)?,
            }
        }
        zip.set_raw_comment(self.comment.clone().into()).map_err(unwritable)?;
        Ok(zip.finish().map_err(unwritable)?.into_inner())
    }
}

fn add(
    zip: &mut ZipWriter<Cursor<Vec<u8>>>,
    name: &str,
    bytes: &[u8],
    method: CompressionMethod,
) -> Result<()> {
    // A fixed time keeps the output the same from run to run.
    let options = SimpleFileOptions::default()
        .compression_method(method)
        .last_modified_time(DateTime::default())
        .large_file(bytes.len() as u64 >= u64::from(u32::MAX));
    zip.start_file(name, options).map_err(unwritable)?;
    zip.write_all(bytes).map_err(Error::from_io)
}

fn unwritable(error: ZipError) -> Error {
    Error::damaged(format_args!("the package cannot be written ({error})"))
}
