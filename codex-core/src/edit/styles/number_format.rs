//! How numbers and dates are shown.

use crate::edit::Value;
use crate::format::odf::office_child;
use crate::xml::{Markup, Spot, Tree, element};
use crate::{Error, Result, digest::digest, error::excerpt};

/// How [`Editor::set_number_format`](crate::edit::Editor::set_number_format) has a value shown. The
/// decimal sign and the names of months are those of the reader's language.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NumberFormat {
    kind: &'static str,
    parts: Vec<Markup>,
}

/// Each code of a pattern, longest first, with its element and its style.
const CODES: [(&str, &str, &str); 14] = [
    ("YYYY", "year", "long"),
    ("YY", "year", "short"),
    ("MMMM", "month", "long"),
    ("MMM", "month", "short"),
    ("MM", "month", "long"),
    ("M", "month", "short"),
    ("DDDD", "day-of-week", "long"),
    ("DDD", "day-of-week", "short"),
    ("DD", "day", "long"),
    ("D", "day", "short"),
    ("hh", "hours", "long"),
    ("h", "hours", "short"),
    ("mm", "minutes", "long"),
    ("ss", "seconds", "long"),
];

fn digits(decimals: Option<u8>) -> Markup {
    element("number:number")
        .with_some("number:decimal-places", decimals)
        .with("number:min-integer-digits", 1)
}

fn literal(text: &str) -> Markup {
    element("number:text").text(text)
}

impl NumberFormat {
    /// Such as `1234.50`.
    pub fn number(decimals: u8) -> Self {
        Self { kind: "number", parts: vec![digits(Some(decimals))] }
    }

    /// Such as `1,234.50`.
    pub fn grouped(decimals: u8) -> Self {
        Self { kind: "number", parts: vec![digits(Some(decimals)).with("number:grouping", true)] }
    }

    /// Such as `12.5%`.
    pub fn percentage(decimals: u8) -> Self {
        Self { kind: "percentage", parts: vec![digits(Some(decimals)), literal("%")] }
    }

    /// Such as `1,234.50 €`.
    pub fn currency(symbol: &str, decimals: u8) -> Self {
        let amount = digits(Some(decimals)).with("number:grouping", true);
        Self {
            kind: "currency",
            parts: vec![amount, literal(" "), element("number:currency-symbol").text(symbol)],
        }
    }

    /// A date or a time by a pattern such as `D MMMM YYYY` or `DD.MM.YY hh:mm:ss`. `MMM` and `MMMM`
    /// are the month's name, and `DDD` and `DDDD` the day's.
    ///
    /// # Errors
    /// If it has no code, or a Latin letter that belongs to none.
    pub fn date(pattern: &str) -> Result<Self> {
        let (mut parts, mut text, mut rest) = (Vec::new(), String::new(), pattern);
        while let Some(first) = rest.chars().next() {
            let Some((code, name, style)) = CODES.iter().find(|(code, ..)| rest.starts_with(code))
            else {
                text.push(first);
                rest = &rest[first.len_utf8()..];
                continue;
            };
            parts.extend((!text.is_empty()).then(|| literal(&std::mem::take(&mut text))));
            parts.push(
                element(&format!("number:{name}"))
                    .with("number:style", style)
                    .with_some("number:textual", code.starts_with("MMM").then_some(true)),
            );
            rest = &rest[code.len()..];
        }
        let stray =
            CODES.iter().fold(pattern.to_owned(), |rest, (code, ..)| rest.replace(code, " "));
        if parts.is_empty() || stray.contains(|sign: char| sign.is_ascii_alphabetic()) {
            return Err(Error::invalid(
                format_args!("{:?} is no pattern of a date", excerpt(pattern)),
                "write it like YYYY-MM-DD hh:mm:ss",
            ));
        }
        parts.extend((!text.is_empty()).then(|| literal(&text)));
        Ok(Self { kind: if pattern.contains(['Y', 'M', 'D']) { "date" } else { "time" }, parts })
    }

    /// The one that shows a value much as it is stored. Text needs none.
    pub(in crate::edit) fn of_value(value: &Value) -> Option<Self> {
        match value {
            Value::Empty | Value::Text(_) => None,
            Value::Float(_) => Some(Self { kind: "number", parts: vec![digits(None)] }),
            Value::Percentage(_) => Some(Self::percentage(
                value.to_string().split_once('.').map_or(0, |(_, rest)| rest.len() as u8 - 1),
            )),
            Value::Currency(_, code) => Some(Self::currency(code, 2)),
            Value::Date(date) => {
                Self::date(if date.contains('T') { "YYYY-MM-DD hh:mm:ss" } else { "YYYY-MM-DD" })
                    .ok()
            }
            Value::Time(_) => Self::date("hh:mm:ss").ok(),
            Value::Boolean(_) => {
                Some(Self { kind: "boolean", parts: vec![element("number:boolean")] })
            }
        }
    }

    pub(in crate::edit) fn check(&self) -> Result<()> {
        self.parts.iter().try_for_each(Markup::check)
    }

    /// The name of its data style, which is added to the part if need be.
    pub(in crate::edit) fn define(&self, tree: &mut Tree) -> String {
        let name = format!("cxN{}", &digest([format!("{self:?}")])[..8]);
        if tree.named(&name).next().is_none() {
            let style = element(&format!("number:{}-style", self.kind)).with("style:name", &name);
            let style =
                style.with_some("style:family", tree.is_openoffice1().then_some("data-style"));
            let container = office_child(tree, "office:automatic-styles");
            tree.insert(&style.children(self.parts.clone()), Spot::FirstIn(container));
        }
        name
    }
}
