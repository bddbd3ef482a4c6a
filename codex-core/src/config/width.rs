//! How wide a line of code may be.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::config_error;
use crate::{Error, error::excerpt};

/// The most columns in a line of code. It is parsed from a number, or from `auto`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "String")]
#[non_exhaustive]
pub enum Width {
    /// As many as fit on the page, where the font is known.
    Auto,
    /// So many, as a terminal counts them.
    Columns(u16),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Written {
    Number(i64),
    Text(String),
}

impl FromStr for Width {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().parse() {
            Ok(columns @ 1..) => Ok(Self::Columns(columns)),
            _ if text.trim().eq_ignore_ascii_case("auto") => Ok(Self::Auto),
            _ => Err(config_error(
                format_args!("the width cannot be \"{}\"", excerpt(text)),
                "give a number of columns from 1 to 65535, or auto",
            )),
        }
    }
}

impl TryFrom<Written> for Width {
    type Error = Error;

    fn try_from(written: Written) -> Result<Self, Error> {
        match written {
            Written::Number(number) => number.to_string().parse(),
            Written::Text(text) => text.parse(),
        }
    }
}

impl fmt::Display for Width {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => formatter.pad("auto"),
            Self::Columns(columns) => columns.fmt(formatter),
        }
    }
}

impl From<Width> for String {
    fn from(width: Width) -> Self {
        width.to_string()
    }
}
