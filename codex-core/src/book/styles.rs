//! The styles of a book's documents, and the one configuration that is in effect for them.

use std::path::Path;

use super::load::{Loaded, Loader};
use super::{Files, Manuscript, Options};
use crate::finding::{Finding, Place};
use crate::{Config, DocumentSettings, Error, Extractor, Result, Survey, Warning, WarningKind};

/// What `--styles` and `--print-config` show.
#[derive(Debug, Clone)]
pub struct BookStyles {
    documents: Vec<(Manuscript, Option<Survey>)>,
    extractor: Option<Extractor>,
    is_detected: bool,
}

impl BookStyles {
    /// Surveys the documents that [`Book::open`](super::Book::open) would read. With no path, there
    /// is still a configuration.
    ///
    /// # Errors
    /// As `Book::open`, and if the configuration is `auto` and there is no path.
    pub fn open(
        paths: impl IntoIterator<Item: AsRef<Path>>,
        files: &impl Files,
        options: &Options,
    ) -> Result<Self> {
        let loader = Loader::new(files, options)?;
        let (mut paths, is_detected) = (paths.into_iter().peekable(), loader.setups.is_auto());
        if paths.peek().is_none() {
            if is_detected {
                return Err(Error::invalid("-f auto has no document to look at", "name one"));
            }
            let setup =
                loader.setups.for_document(None, &DocumentSettings::default(), ".".as_ref())?;
            return Ok(Self {
                documents: Vec::new(),
                extractor: Some(setup.extractor),
                is_detected,
            });
        }
        let loaded = loader.load_all(paths, |document, _, surveyed| {
            surveyed.map_or_else(|| Survey::of(document), |surveyed| surveyed.finish().cloned())
        });
        let documents = loaded.into_iter().map(|Loaded { manuscript, result }| {
            (Manuscript { ignored: options.ignored.clone(), ..manuscript }, result)
        });
        let mut styles = Self { documents: documents.collect(), extractor: None, is_detected };
        styles.extractor = styles.common_extractor(options)?;
        Ok(styles)
    }

    fn common_extractor(&self, options: &Options) -> Result<Option<Extractor>> {
        let Some(first) =
            self.documents.iter().find_map(|(manuscript, _)| manuscript.setup.as_ref())
        else {
            return Ok(None);
        };
        if !self.is_detected {
            return Ok(Some(first.extractor.clone()));
        }
        let mut whole = Survey::new();
        self.documents
            .iter()
            .flat_map(|(_, survey)| survey)
            .for_each(|survey| whole.append(survey));
        options.extractor(whole.suggest_config(), &first.properties).map(Some)
    }

    /// Each document, with its survey unless it has failed. They have no blocks.
    pub fn documents(&self) -> impl ExactSizeIterator<Item = (&Manuscript, Option<&Survey>)> {
        self.documents.iter().map(|(manuscript, survey)| (manuscript, survey.as_ref()))
    }

    /// The first document's configuration, or for `auto` one for all together. `None` if all have failed.
    pub fn config(&self) -> Option<&Config> {
        self.extractor.as_ref().map(Extractor::config)
    }

    /// The [`exceptions`](Self::exceptions), as findings.
    pub fn findings(&self) -> Vec<Finding> {
        let findings = self
            .exceptions()
            .into_iter()
            .map(|(name, warning)| warning.finding(Place::of_document(name)));
        findings.filter_map(|finding| self.documents[0].0.unless_ignored(finding)).collect()
    }

    /// A warning for each document, by name, that has another configuration.
    pub fn exceptions(&self) -> Vec<(&str, Warning)> {
        let mut read = self.documents().filter_map(|(manuscript, _)| {
            Some((manuscript.name(), manuscript.extractor()?.config()))
        });
        let Some((first, common)) = read.next().filter(|_| !self.is_detected) else {
            return Vec::new();
        };
        let message = format!("its configuration is not that of {first}, which is printed");
        let warning = Warning::new(WarningKind::PassedOver, message, "name it alone");
        read.filter(|(_, config)| *config != common)
            .map(|(name, _)| (name, warning.clone()))
            .collect()
    }
}
