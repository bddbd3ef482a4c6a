//! The typed values of cells, user fields and properties.

use std::{fmt, sync::LazyLock};

use regex::Regex;

use crate::xml::{NodeId, Tree, check_text};
use crate::{Error, Result, error::excerpt};

/// What a cell, a user field or a user-defined property holds. `Display` gives the text that is
/// shown until the document is next opened in LibreOffice.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Nothing.
    #[default]
    Empty,
    /// Text, with `\n` between lines.
    Text(String),
    /// A finite number.
    Float(f64),
    /// A fraction: `0.25` is 25%.
    Percentage(f64),
    /// An amount, and its currency's code, such as `EUR`.
    Currency(f64, String),
    /// A date such as `2026-03-01`, or a date and time such as `2026-03-01T14:30:00`.
    Date(String),
    /// A time of day or a duration, such as `PT14H30M`.
    Time(String),
    /// True or false.
    Boolean(bool),
}

const VALUE_ATTRIBUTES: [&str; 7] = [
    "office:value-type",
    "office:value",
    "office:currency",
    "office:date-value",
    "office:time-value",
    "office:boolean-value",
    "office:string-value",
];

impl Value {
    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Empty | Self::Text(_) => "string",
            Self::Float(_) => "float",
            Self::Percentage(_) => "percentage",
            Self::Currency(..) => "currency",
            Self::Date(_) => "date",
            Self::Time(_) => "time",
            Self::Boolean(_) => "boolean",
        }
    }

    pub(super) fn check_for_cell(&self) -> Result<()> {
        self.check().and(super::text::inline::check_paragraph_text(&self.to_string()))
    }

    pub(super) fn check(&self) -> Result<()> {
        match self {
            Self::Float(number) | Self::Percentage(number) | Self::Currency(number, _)
                if !number.is_finite() =>
            {
                Err(Error::invalid(
                    format_args!("{number} cannot be stored"),
                    "give a finite number",
                ))
            }
            Self::Text(text) | Self::Currency(_, text) => check_text(text),
            Self::Date(date) => {
                check_form(is_date(date), date, "2026-03-01 or 2026-03-01T14:30:00")
            }
            Self::Time(time) => check_form(is_duration(time), time, "PT14H30M"),
            _ => Ok(()),
        }
    }

    /// The value of type `type_name` that is stored as `text`.
    pub(super) fn parse(type_name: &str, text: &str, currency: Option<String>) -> Option<Self> {
        let number = || text.trim().parse().ok();
        Some(match type_name {
            "float" => Self::Float(number()?),
            "percentage" => Self::Percentage(number()?),
            "currency" => Self::Currency(number()?, currency.unwrap_or_default()),
            "date" => Self::Date(text.to_owned()),
            "time" => Self::Time(text.to_owned()),
            "boolean" => Self::Boolean(matches!(text.trim(), "true" | "1")),
            _ => Self::Text(text.to_owned()),
        })
    }

    /// As an attribute or a property stores it.
    pub(super) fn stored(&self) -> String {
        match self {
            Self::Percentage(number) | Self::Currency(number, _) => number.to_string(),
            other => other.to_string(),
        }
    }

    /// The value in an element's attributes, if it has one there.
    pub(super) fn of_element(tree: &Tree, node: NodeId) -> Option<Self> {
        let type_name = tree.attribute(node, "office:value-type")?;
        let text = tree.attribute(node, attribute_for(&type_name))?;
        Self::parse(&type_name, &text, tree.string(node, "office:currency"))
    }

    /// Takes the value out of an element's attributes.
    pub(super) fn clear(tree: &mut Tree, node: NodeId) {
        Self::Empty.store(tree, node, false);
        // LibreOffice repeats the type in a namespace of its own, and trusts that copy.
        tree.remove_attribute(node, "calcext:value-type");
    }

    /// Stores the value in an element's attributes. Text goes there only if `with_text` is set.
    pub(super) fn store(&self, tree: &mut Tree, node: NodeId, with_text: bool) {
        let is_text = matches!(self, Self::Empty | Self::Text(_));
        let mut attributes = Vec::new();
        if with_text || *self != Self::Empty {
            attributes.push(("office:value-type", self.type_name().to_owned()));
        }
        if with_text || !is_text {
            attributes.push((attribute_for(self.type_name()), self.stored()));
        }
        if let Self::Currency(_, code) = self {
            attributes.push(("office:currency", code.clone()));
        }
        for name in VALUE_ATTRIBUTES {
            match attributes.iter().find(|attribute| attribute.0 == name) {
                Some((_, value)) => tree.set_attribute(node, name, value),
                None => tree.remove_attribute(node, name),
            }
        }
    }
}

fn attribute_for(type_name: &str) -> &'static str {
    match type_name {
        "float" | "percentage" | "currency" => "office:value",
        "date" => "office:date-value",
        "time" => "office:time-value",
        "boolean" => "office:boolean-value",
        _ => "office:string-value",
    }
}

pub(super) fn check_form(is_right: bool, text: &str, example: &str) -> Result<()> {
    let wrong = || format!("{:?} does not have the form that OpenDocument wants", excerpt(text));
    is_right
        .then_some(())
        .ok_or_else(|| Error::invalid(wrong(), format_args!("write it like {example}")))
}

/// Whether `text` is an `xsd:date` or an `xsd:dateTime`.
pub(super) fn is_date(text: &str) -> bool {
    static DATE: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let time = r"(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?";
        let zone = r"Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00)";
        Regex::new(&format!(r"(?-u)^(\d{{4}})-(\d\d)-(\d\d)(?:T{time})?(?:{zone})?$")).ok()
    });
    let Some(parts) = DATE.as_ref().and_then(|date| date.captures(text)) else { return false };
    let [year, month, day] = parts.extract().1.map(|part: &str| part.parse::<u32>().unwrap_or(0));
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    year > 0 && (1..=days).contains(&day)
}

/// Whether `text` is an `xsd:duration`.
pub(super) fn is_duration(text: &str) -> bool {
    static DURATION: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r"(?-u)^-?P(\d+Y)?(\d+M)?(\d+D)?(T(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?$").ok()
    });
    DURATION.as_ref().is_some_and(|duration| duration.is_match(text)) && !text.ends_with(['P', 'T'])
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) | Self::Date(text) | Self::Time(text) => formatter.write_str(text),
            Self::Float(number) => write!(formatter, "{number}"),
            // Rounding hides the error that multiplying brings in: 0.07 would be 7.000000000000001%.
            Self::Percentage(number) => write!(formatter, "{}%", (number * 1e10).round() / 1e8),
            Self::Currency(amount, code) => write!(formatter, "{amount} {code}"),
            Self::Boolean(truth) => write!(formatter, "{truth}"),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Float(number)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Float(number.into())
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        /// A number of more than 15 digits becomes text, since a spreadsheet would round it.
        impl From<$integer> for Value {
            fn from(number: $integer) -> Self {
                let float = number as f64;
                if float.abs() < 1e15 { Self::Float(float) } else { Self::Text(number.to_string()) }
            }
        }
    )*};
}

from_integers!(i8, i16, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}
