//! Chapter numbers.

use std::{fmt, str::FromStr};

use crate::{Error, error::excerpt};

/// The chapter that a document is: a number, an appendix's letter, or `auto`.
///
/// ```
/// use codex_core::Chapter;
///
/// assert_eq!("03".parse::<Chapter>()?, Chapter::from(3));
/// assert_eq!("b".parse::<Chapter>()?.to_string(), "B");
/// assert_eq!("auto".parse::<Chapter>()?, Chapter::auto());
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Chapter(pub(super) Option<String>);

impl Chapter {
    /// The chapter of each document's first listing.
    pub fn auto() -> Self {
        Self(None)
    }
}

impl From<u32> for Chapter {
    fn from(number: u32) -> Self {
        Self(Some(number.to_string()))
    }
}

impl FromStr for Chapter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        // A property of the number type can be stored as 3.0.
        let whole = text
            .split_once('.')
            .filter(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'));
        match (whole.map_or(text, |(whole, _)| whole).parse::<u32>(), text.as_bytes()) {
            (Ok(number), _) => Ok(number.into()),
            (_, [letter]) if letter.is_ascii_alphabetic() => {
                Ok(Self(Some(text.to_ascii_uppercase())))
            }
            _ if text.eq_ignore_ascii_case("auto") => Ok(Self::auto()),
            _ => Err(Error::invalid(
                format_args!("\"{}\" is no chapter number", excerpt(text)),
                "give a number, an appendix's letter, or auto",
            )),
        }
    }
}

impl fmt::Display for Chapter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.0.as_deref().unwrap_or("auto"))
    }
}
