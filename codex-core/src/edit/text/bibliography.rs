//! Bibliography entries: the marks in the text from which Writer makes a bibliography.

use std::collections::BTreeMap;

use crate::edit::{Editor, ParagraphId};
use crate::xml::{NodeId, check_text, element};
use crate::{Error, Result};

const MARK: &str = "text:bibliography-mark";

/// The values of `text:bibliography-type` in ODF 1.3.
const KINDS: &str = "article book booklet conference custom1 custom2 custom3 custom4 custom5 email \
    inbook incollection inproceedings journal manual mastersthesis misc phdthesis proceedings \
    techreport unpublished www";

/// The other attributes of `text:bibliography-mark`.
const FIELDS: &str = "address annote author booktitle chapter custom1 custom2 custom3 custom4 \
    custom5 edition editor howpublished institution isbn issn journal month note number \
    organizations pages publisher report-type school series title url volume year";

/// A cited work. Its kind and its fields have the names that BibTeX uses.
///
/// ```
/// use codex_core::edit::{BibliographyEntry, Editor, Kind};
///
/// let mut editor = Editor::new(Kind::Text)?;
/// let paragraph = editor.append("See .")?;
/// let entry = BibliographyEntry::new("ODF13", "manual").with_field("year", "2021");
/// editor.insert_bibliography_entry(paragraph, 4, &entry)?;
/// assert_eq!(editor.text(paragraph)?, "See [ODF13].");
/// assert_eq!(editor.bibliography_entries(), [entry]);
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BibliographyEntry {
    identifier: String,
    kind: String,
    fields: BTreeMap<String, String>,
}

impl BibliographyEntry {
    /// An entry of a `kind` such as `book`, `article` or `www`, cited as `[identifier]`.
    pub fn new(identifier: impl Into<String>, kind: impl Into<String>) -> Self {
        Self { identifier: identifier.into(), kind: kind.into(), fields: BTreeMap::new() }
    }

    /// Sets a field such as `author`, `title` or `year`.
    #[must_use]
    pub fn with_field(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.fields.insert(name.into(), value.into());
        self
    }

    /// What it is cited as.
    pub fn identifier(&self) -> &str {
        &self.identifier
    }

    /// What sort of work it is.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// The value of a field.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.get(name).map(String::as_str)
    }

    /// The names and values of its fields.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &str)> {
        self.fields.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    fn attributes(&self) -> Result<Vec<(String, &str)>> {
        check_among("kind", &self.kind, KINDS)?;
        self.fields.keys().try_for_each(|name| check_among("field", name, FIELDS))?;
        let own = [("identifier", self.identifier()), ("bibliography-type", self.kind())];
        let attribute = |(name, value)| check_text(value).map(|()| (format!("text:{name}"), value));
        own.into_iter().chain(self.fields()).map(attribute).collect()
    }
}

fn check_among(what: &str, name: &str, known: &str) -> Result<()> {
    if known.split(' ').any(|known| known == name) {
        return Ok(());
    }
    let message = format!("{name:?} is no {what} of a bibliography entry");
    Err(Error::invalid(message, format_args!("use one of: {known}")))
}

/// # Bibliography
impl Editor {
    /// The entry of each citation, in order.
    #[doc(alias = "getBibliographyElements")]
    pub fn bibliography_entries(&self) -> Vec<BibliographyEntry> {
        let entry = |mark: NodeId| {
            let get = |name: &str| self.content.string(mark, &format!("text:{name}"));
            BibliographyEntry {
                identifier: get("identifier").unwrap_or_default(),
                kind: get("bibliography-type").unwrap_or_default(),
                fields: FIELDS
                    .split(' ')
                    .filter_map(|name| Some((name.to_owned(), get(name)?)))
                    .collect(),
            }
        };
        self.live_elements(MARK).map(entry).collect()
    }

    /// Cites `entry` at `offset` in a paragraph's text.
    ///
    /// # Errors
    /// If its kind or a field is unknown, or `offset` is not in the text or is within a field.
    #[doc(alias = "setBibliographyMark")]
    pub fn insert_bibliography_entry(
        &mut self,
        paragraph: ParagraphId,
        offset: usize,
        entry: &BibliographyEntry,
    ) -> Result<()> {
        let this = self.of_mut(paragraph);
        let mark = element(MARK).text(&format!("[{}]", entry.identifier));
        let mark =
            entry.attributes()?.iter().fold(mark, |mark, (name, value)| mark.with(name, value));
        this.insert_inline(this.node(paragraph)?, offset, &[mark])
    }

    /// Gives the kind and the fields of `entry` to each citation with its identifier. Other fields stay.
    ///
    /// # Errors
    /// If its kind or a field is unknown, or nothing cites it.
    #[doc(alias = "bibliographyEntryContent")]
    pub fn update_bibliography_entry(&mut self, entry: &BibliographyEntry) -> Result<()> {
        let attributes = entry.attributes()?;
        let cites = |&mark: &NodeId| self.content.has(mark, "text:identifier", &entry.identifier);
        let marks: Vec<_> = self.live_elements(MARK).filter(cites).collect();
        if marks.is_empty() {
            let hint = "cite it with `insert_bibliography_entry`";
            return Err(crate::edit::not_found("bibliography entry", &entry.identifier, hint));
        }
        for mark in marks {
            attributes
                .iter()
                .for_each(|(name, value)| self.content.set_attribute(mark, name, value));
        }
        Ok(())
    }
}
