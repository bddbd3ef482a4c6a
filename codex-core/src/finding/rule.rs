//! Rules by their names.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Severity;
use super::table::{Entry, Rule, TABLE};
use crate::{Error, error::excerpt};

impl Rule {
    /// Every rule, in the order of the manual.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..TABLE.len() as u8).map(Self)
    }

    fn entry(self) -> &'static Entry {
        &TABLE[usize::from(self.0)]
    }

    /// As `--ignore` takes it.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// That of its findings. One that rests on less evidence can have a lower one.
    pub fn severity(self) -> Severity {
        self.entry().severity
    }

    /// What it finds, as a phrase.
    pub fn summary(self) -> &'static str {
        self.entry().summary
    }

    /// Why that matters.
    pub fn reason(self) -> &'static str {
        self.entry().reason
    }

    /// An example, in Markdown.
    pub fn example(self) -> &'static str {
        self.entry().example
    }

    /// Whether its findings mean that work was not done, so that the exit status is 2.
    pub fn is_failure(self) -> bool {
        [Self::DOCUMENT_ERROR, Self::BROKEN_PIN].contains(&self)
    }

    /// To drop these would pass a run that has not done its work.
    pub(crate) fn can_be_ignored(self) -> bool {
        ![Self::DOCUMENT_ERROR, Self::SYNC_CONFLICT].contains(&self)
    }

    /// What an editor can do about it. `None` if it is about the run, and not about the book.
    pub(crate) fn remedy(self) -> Option<&'static str> {
        Some(self.entry().remedy).filter(|remedy| !remedy.is_empty())
    }
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        // A word processor makes a dash of a hyphen, and a capital of a comment's first letter.
        let plain = name.trim().to_lowercase().replace(['‐', '‑', '–', '—', '_'], "-");
        Self::all().find(|rule| rule.name() == plain).ok_or_else(|| {
            let start = excerpt(&plain);
            let nearest =
                Self::all().min_by_key(|rule| strsim::damerau_levenshtein(rule.name(), &start));
            let hint = format!("is it {}? --rules lists them all", nearest.map_or("", Self::name));
            Error::invalid(format_args!("the rule \"{}\" is unknown", excerpt(name.trim())), hint)
        })
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Rule").field(&self.name()).finish()
    }
}

impl Serialize for Rule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Rule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
