//! Reads the members of a zip file.

use std::io::{self, BufReader, Read, Seek, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use flate2::bufread::DeflateDecoder;
use foldhash::HashMap;
use zip::{CompressionMethod, ZipArchive, ZipWriter, result::ZipError};

use super::{PartReader, SharedReader};
use crate::{Error, Limits, Result, limits::in_words};

/// An open zip file. Only its directory is read until a member is asked for.
pub(crate) struct Archive {
    source: SharedReader,
    zip: Mutex<ZipArchive<BufReader<SharedReader>>>,
    names: Vec<String>,
    by_folded_name: HashMap<String, usize>,
    limits: Limits,
}

/// Word ignores the case of part names, and some Windows tools write them with backslashes.
fn folded(name: &str) -> String {
    name.trim_start_matches('/').replace('\\', "/").to_ascii_lowercase()
}

fn unreadable(error: ZipError) -> Error {
    Error::damaged(format_args!("the file is truncated or damaged ({error})"))
}

impl Archive {
    pub fn open(source: SharedReader, limits: Limits) -> Result<Self> {
        let zip = ZipArchive::new(BufReader::new(source.at(0))).map_err(unreadable)?;
        let names = zip.file_names().map(|name| Ok(name.map_err(unreadable)?.into_owned()));
        let names = names.collect::<Result<Vec<_>>>()?;
        let by_folded_name = names.iter().map(|name| folded(name)).zip(0..).collect();
        Ok(Self { source, zip: Mutex::new(zip), names, by_folded_name, limits })
    }

    fn zip(&self) -> MutexGuard<'_, ZipArchive<BufReader<SharedReader>>> {
        self.zip.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn comment(&self) -> Vec<u8> {
        self.zip().comment().to_vec()
    }

    pub fn has_duplicate_names(&self) -> bool {
        self.zip().has_duplicate_names()
    }

    /// The index of the member that `name` means.
    pub fn find(&self, name: &str) -> Option<usize> {
        let exact = self.zip().index_for_name(name);
        exact.or_else(|| self.by_folded_name.get(&folded(name)).copied())
    }

    /// The inflated size that the directory declares.
    pub fn size(&self, index: usize) -> u64 {
        self.zip().by_index_raw(index).map_or(0, |member| member.size())
    }

    /// Inflates a member as it is read. The reader does not borrow the archive.
    pub fn reader(&self, index: usize) -> Result<PartReader> {
        let name = &self.names[index];
        let mut zip = self.zip();
        let member = zip.by_index_raw(index).map_err(unreadable)?;
        if member.encrypted() {
            return Err(Error::encrypted());
        }
        if member.size() > self.limits.part_bytes() {
            let most = in_words(self.limits.part_bytes());
            return Err(Error::limit(format_args!("{name} inflates past the limit of {most}")));
        }
        let start = member.data_start().ok_or_else(|| unreadable(ZipError::FileNotFound))?;
        let stored = self.source.at(start).take(member.compressed_size());
        let bytes: PartReader = match member.compression() {
            CompressionMethod::Stored => Box::new(stored),
            CompressionMethod::Deflated => {
                let capacity = member.compressed_size().clamp(1, 32 << 10) as usize;
                Box::new(DeflateDecoder::new(BufReader::with_capacity(capacity, stored)))
            }
            other => {
                let message =
                    format!("{name} is compressed with {other}, which documents never use");
                return Err(Error::damaged(message));
            }
        };
        let (name, remaining, crc) = (name.clone(), member.size(), member.crc32());
        Ok(Box::new(Verified { bytes, checksum: crc32fast::Hasher::new(), name, remaining, crc }))
    }

    pub fn read(&self, index: usize) -> Result<Vec<u8>> {
        // The declared size is trusted only so far, since it may be wrong.
        let mut bytes = Vec::with_capacity(self.size(index).min(16 << 20) as usize);
        self.reader(index)?.read_to_end(&mut bytes).map_err(Error::from_io)?;
        Ok(bytes)
    }

    /// Copies a member without inflating it.
    pub fn copy_to<W: Write + Seek>(
        &self,
        index: usize,
        name: &str,
        to: &mut ZipWriter<W>,
    ) -> Result<()> {
        let mut zip = self.zip();
        let member = zip.by_index_raw(index).map_err(unreadable)?;
        if name == self.names[index] {
            to.raw_copy_file(member)
        } else {
            to.raw_copy_file_rename(member, name)
        }
        .map_err(unreadable)
    }
}

/// Holds a member to the size and checksum that the directory declares.
struct Verified {
    bytes: PartReader,
    /// flate2 has one too, but that is slow unless the whole program is optimized.
    checksum: crc32fast::Hasher,
    name: String,
    remaining: u64,
    crc: u32,
}

impl Read for Verified {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |why: &str| {
            io::Error::other(Error::damaged(format_args!("{} is damaged: {why}", self.name)))
        };
        let count = self.bytes.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                damaged("it does not inflate")
            }
            io::ErrorKind::UnexpectedEof => damaged("it is truncated"),
            _ => error,
        })?;
        let remaining = self.remaining.checked_sub(count as u64);
        self.remaining =
            remaining.ok_or_else(|| damaged("it inflates past the limit of its declared size"))?;
        self.checksum.update(&buffer[..count]);
        let at_end = count == 0 && !buffer.is_empty();
        if at_end && (self.remaining > 0 || self.checksum.clone().finalize() != self.crc) {
            return Err(damaged("its size or checksum is wrong"));
        }
        Ok(count)
    }
}
