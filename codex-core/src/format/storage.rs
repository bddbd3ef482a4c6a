//! The one door to a document's bytes, whatever its format.

use std::{io::Read, sync::Arc};

use super::{docx, measuring::Ruler, odf};
use crate::package::{Archive, Members};
use crate::{Error, Limits, Result, xml::Tree};

#[derive(Clone)]
pub(crate) enum Storage {
    Odf(odf::Storage),
    Word(docx::Package),
}

impl Storage {
    /// `None` for a flat file.
    fn archive(&self) -> Option<&Arc<Archive>> {
        match self {
            Self::Word(package) => Some(&package.archive),
            Self::Odf(odf::Storage::Package(archive)) => Some(archive),
            Self::Odf(odf::Storage::Flat(..)) => None,
        }
    }

    pub fn is_signed(&self) -> bool {
        match self {
            Self::Word(package) => package.is_signed(),
            Self::Odf(_) => self.archive().is_some_and(|archive| odf::is_signed(archive)),
        }
    }

    /// The bytes of a member. A flat file is one part, whatever it is called.
    pub fn read_part(&self, part: &str) -> Result<Vec<u8>> {
        if let Self::Odf(odf::Storage::Flat(source, _)) = self {
            let mut bytes = Vec::new();
            source.at(0).read_to_end(&mut bytes).map_err(Error::from_io)?;
            return Ok(bytes);
        }
        let found = self.archive().and_then(|archive| Some((archive, archive.find(part)?)));
        let (archive, index) =
            found.ok_or_else(|| Error::damaged(format_args!("the package has no {part}")))?;
        archive.read(index)
    }

    pub fn ruler(&self, part: &str, limits: Limits) -> Result<Box<dyn Ruler>> {
        let read = |name: &str| Tree::parse(self.read_part(name)?, name, limits);
        Ok(match self {
            Self::Word(package) => Box::new(docx::WordRuler::new(package, part, read)?),
            Self::Odf(_) => Box::new(odf::OdfRuler::new(part, read)?),
        })
    }

    /// The whole file, with these parts replaced or added.
    pub fn with_parts(&self, mut parts: Vec<(String, Vec<u8>)>) -> Result<Vec<u8>> {
        let Some(archive) = self.archive() else {
            return parts.pop().map_or_else(|| self.read_part(""), |(_, bytes)| Ok(bytes));
        };
        let mut members = Members::of(archive)?;
        for (name, bytes) in &parts {
            members.write(archive.find(name).map_or(name, |index| &archive.names()[index]), bytes);
        }
        members.to_bytes()
    }
}
