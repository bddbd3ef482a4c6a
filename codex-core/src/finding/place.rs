//! Where a finding is.

use std::fmt;

use crate::error::excerpt;

/// A place in a manuscript, as exact as is known.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Place {
    /// The manuscript's path. For a finding that is about no manuscript, the file or folder.
    pub document: String,
    /// The block's index among all of its document's.
    pub block: Option<usize>,
    /// For a finding in the prose, the paragraph's index among those that are kept.
    pub passage: Option<usize>,
    /// The name of the block's file.
    pub file: Option<String>,
    pub number: Option<String>,
    /// That of the line.
    pub page: Option<u32>,
    pub heading: Option<String>,
    /// In the block, from 1.
    pub line: Option<usize>,
    /// The number that the book prints beside that line.
    pub printed_line: Option<u32>,
}

impl Place {
    pub fn of_document(document: &str) -> Self {
        Self { document: document.to_owned(), ..Self::default() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.document)?;
        self.page.iter().try_for_each(|page| write!(formatter, ", page {page}"))?;
        match (&self.number, &self.file, &self.heading) {
            (Some(number), ..) => write!(formatter, ", listing {number}")?,
            (None, Some(file), Some(heading)) => {
                write!(formatter, ", {file} under \"{}\"", excerpt(heading))?
            }
            (None, Some(file), None) => write!(formatter, ", {file}")?,
            (None, None, Some(heading)) => write!(formatter, ", under \"{}\"", excerpt(heading))?,
            (None, None, None) => {}
        }
        self.line.iter().try_for_each(|line| write!(formatter, ", line {line}"))?;
        match self.printed_line.filter(|printed| Some(*printed as usize) != self.line) {
            Some(printed) => write!(formatter, " (printed as {printed})"),
            None => Ok(()),
        }
    }
}
