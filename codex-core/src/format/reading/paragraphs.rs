//! The iterator that everything else consumes.

use std::{fmt, iter::FusedIterator};

use super::Reader;
use crate::{Error, Paragraph, Result};

/// The paragraphs of a [`Document`](crate::Document), inflated and parsed as they are asked for.
/// It ends after an error.
pub struct Paragraphs {
    reader: Option<Box<dyn Reader>>,
    has_more: bool,
    /// Comes after the paragraphs that were read before it.
    error: Option<Error>,
}

impl Paragraphs {
    pub(crate) fn new(reader: Result<Box<dyn Reader>>) -> Self {
        match reader {
            Ok(reader) => Self { reader: Some(reader), has_more: true, error: None },
            Err(error) => Self { reader: None, has_more: false, error: Some(error) },
        }
    }

    /// Whether the pages of the paragraphs mean anything. It is known once all have been read.
    pub(crate) fn has_all_pages(&mut self, fullest_page: usize) -> bool {
        self.reader
            .as_mut()
            .is_some_and(|reader| reader.assembler().places.has_all_pages(fullest_page))
    }

    /// What the page shows and the paragraphs that were read lack, each with its remedy.
    pub(crate) fn omissions(&mut self) -> Vec<(String, &'static str)> {
        self.reader
            .as_mut()
            .map(|reader| std::mem::take(&mut reader.assembler().omissions))
            .unwrap_or_default()
    }

    /// The document's named paragraph styles, used or not.
    pub(crate) fn styles(&mut self) -> Result<Vec<crate::Style>> {
        self.reader
            .as_mut()
            .map_or(Ok(Vec::new()), |reader| reader.assembler().styles.paragraph_styles())
    }
}

impl Iterator for Paragraphs {
    type Item = Result<Paragraph>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(reader) = &mut self.reader {
            if let Some(paragraph) = reader.assembler().pop() {
                return Some(Ok(paragraph));
            }
            if !self.has_more {
                break;
            }
            self.has_more = reader.advance().unwrap_or_else(|error| {
                self.error = Some(error);
                false
            });
        }
        self.error.take().map(Err)
    }
}

impl FusedIterator for Paragraphs {}

impl fmt::Debug for Paragraphs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Paragraphs").finish_non_exhaustive()
    }
}
