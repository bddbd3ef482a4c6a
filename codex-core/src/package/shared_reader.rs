//! One reader, shared between any number of cursors.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, Limits, Result, limits::in_words};

trait ReadSeek: Read + Seek + Send {}
impl<T: Read + Seek + Send> ReadSeek for T {}

/// A cursor over a document's bytes. Each clone has a position of its own.
#[derive(Clone)]
pub(crate) struct SharedReader {
    reader: Arc<Mutex<dyn ReadSeek>>,
    position: u64,
    len: u64,
}

impl SharedReader {
    pub fn new(mut reader: impl Read + Seek + Send + 'static) -> Result<Self> {
        let len = reader.seek(SeekFrom::End(0)).map_err(Error::from_io)?;
        Ok(Self { reader: Arc::new(Mutex::new(reader)), position: 0, len })
    }

    pub fn loaded(mut reader: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).map_err(Error::from_io)?;
        Ok(Self::from_vec(bytes))
    }

    pub fn from_vec(bytes: Vec<u8>) -> Self {
        let len = bytes.len() as u64;
        Self { reader: Arc::new(Mutex::new(Cursor::new(bytes))), position: 0, len }
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn at(&self, position: u64) -> Self {
        Self { position, ..self.clone() }
    }

    /// The first `count` bytes, or all if there are fewer.
    pub fn head(&self, count: u64) -> Result<Vec<u8>> {
        let count = count.min(self.len);
        let mut bytes = Vec::with_capacity(count as usize);
        self.at(0).take(count).read_to_end(&mut bytes).map_err(Error::from_io)?;
        Ok(bytes)
    }

    /// A cursor at the start of a flat file, which counts as one part.
    pub fn as_part(&self, limits: Limits) -> Result<Self> {
        if self.len > limits.part_bytes() {
            let most = in_words(limits.part_bytes());
            return Err(Error::limit(format_args!("the file is past the limit of {most}")));
        }
        Ok(self.at(0))
    }
}

impl Read for SharedReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.len {
            return Ok(0);
        }
        let mut reader = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
        reader.seek(SeekFrom::Start(self.position))?;
        let count = reader.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for SharedReader {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.len.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        }
        .ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
