//! Surveys a document and hands on its paragraphs, in one reading.

use std::{iter::Flatten, vec::IntoIter};

use super::survey::Survey;
use crate::{Config, Document, Paragraph, Paragraphs, Result};

/// How much of a document's start is held until a configuration is chosen from it.
const MOST_KEPT_BYTES: usize = 16 << 20;

/// They are held in batches, since one vector would be copied each time it grew.
const BATCH: usize = 512;

/// The paragraphs of a document whose start has been surveyed. The rest is surveyed as it is read.
pub(crate) struct Surveyed {
    survey: Survey,
    config: Config,
    /// The configuration comes from only the start.
    is_provisional: bool,
    kept: Flatten<IntoIter<Vec<Paragraph>>>,
    kept_count: usize,
    pub reader: Paragraphs,
}

impl Surveyed {
    pub fn start(document: &Document) -> Result<Self> {
        let (mut survey, mut reader) = (Survey::new(), document.paragraphs());
        let (mut kept, mut bytes) = (Vec::<Vec<_>>::new(), 0);
        while bytes <= MOST_KEPT_BYTES
            && let Some(paragraph) = reader.next().transpose()?
        {
            survey.add(&paragraph);
            bytes +=
                size_of::<Paragraph>() + paragraph.text().len() + size_of_val(paragraph.spans());
            match kept.last_mut().filter(|batch| batch.len() < BATCH) {
                Some(batch) => batch.push(paragraph),
                None => kept.push(vec![paragraph]),
            }
        }
        Ok(Self {
            config: survey.suggest_config(),
            is_provisional: bytes > MOST_KEPT_BYTES,
            kept_count: kept.iter().map(Vec::len).sum(),
            kept: kept.into_iter().flatten(),
            survey,
            reader,
        })
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The survey of the whole document. The paragraphs that were left are passed over.
    pub fn finish(&mut self) -> Result<&Survey> {
        self.try_for_each(|paragraph| paragraph.map(drop))?;
        Ok(&self.survey)
    }

    /// Starts again, and says so, if the whole document suggests another configuration than its start.
    pub fn reconsider(&mut self, document: &Document) -> Result<bool> {
        if !self.is_provisional {
            return Ok(false);
        }
        let config = self.finish()?.suggest_config();
        let is_other = config != self.config;
        if is_other {
            (self.config, self.is_provisional) = (config, false);
            self.reader = document.paragraphs();
        }
        Ok(is_other)
    }
}

impl Iterator for Surveyed {
    type Item = Result<Paragraph>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(paragraph) = self.kept.next() {
            self.kept_count -= 1;
            return Some(Ok(paragraph));
        }
        let next = self.reader.next();
        if let (Some(Ok(paragraph)), true) = (&next, self.is_provisional) {
            self.survey.add(paragraph);
        }
        next
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.kept_count, None)
    }
}
