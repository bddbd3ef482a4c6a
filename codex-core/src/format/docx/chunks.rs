//! Documents that a Word file includes by `w:altChunk` (ECMA-376 part 1, 17.17.2.1).

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Package, parts::Relationships};
use crate::format::reading::Reading;
use crate::package::{Archive, SharedReader};
use crate::{Error, Paragraphs, Result, limits::in_words};

const MOST_LEVELS: usize = 3;

/// What a document shares with all that it includes.
#[derive(Clone, Default)]
pub(super) struct Inclusion {
    level: usize,
    /// One chunk can be included many times over, so all count against the limit on one part.
    bytes: Arc<AtomicU64>,
}

pub(super) struct Chunks {
    pub archive: Arc<Archive>,
    pub related: Relationships,
    pub inclusion: Inclusion,
}

impl Chunks {
    /// The paragraphs of the chunk with this relationship, if it is a Word file.
    pub fn read(&self, id: &str) -> Result<Option<Paragraphs>> {
        let Some(index) = self.related.target_by_id(id).and_then(|name| self.archive.find(name))
        else {
            return Ok(None);
        };
        let (mut head, limits) = (Vec::new(), self.archive.limits());
        self.archive.reader(index)?.take(2).read_to_end(&mut head).map_err(Error::from_io)?;
        if head != b"PK" {
            return Ok(None);
        }
        self.charge(self.archive.size(index).max(1 << 16))?;
        let archive =
            Arc::new(Archive::open(SharedReader::from_vec(self.archive.read(index)?), limits)?);
        self.charge(
            (0..archive.names().len())
                .map(|index| archive.size(index))
                .fold(0, u64::saturating_add),
        )?;
        let inclusion = Inclusion { level: self.inclusion.level + 1, ..self.inclusion.clone() };
        Ok(Package::open(&archive)?.map(|package| {
            Paragraphs::new(package.included_reader(Reading::everything(), inclusion))
        }))
    }

    fn charge(&self, bytes: u64) -> Result<()> {
        let most = self.archive.limits().part_bytes();
        if self.inclusion.level >= MOST_LEVELS
            || bytes > most
            || self.inclusion.bytes.fetch_add(bytes, Ordering::Relaxed) + bytes > most
        {
            let most = in_words(most);
            return Err(Error::limit(format_args!(
                "the included documents are past the limit of {most}, or of {MOST_LEVELS} levels"
            )));
        }
        Ok(())
    }
}
