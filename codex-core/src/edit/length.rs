//! Lengths on the page.

use std::fmt;

use crate::{Error, Result};

/// The units of ODF, and how many of each make an inch.
const UNITS: [(&str, f64); 6] =
    [("cm", 2.54), ("mm", 25.4), ("in", 1.0), ("pt", 72.0), ("pc", 6.0), ("px", 96.0)];

/// A length with its unit. `Display` writes it as OpenDocument does: `2.5cm`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Length {
    value: f64,
    /// An index into [`UNITS`].
    unit: usize,
}

impl Length {
    /// A length in centimetres.
    pub fn cm(value: f64) -> Self {
        Self { value, unit: 0 }
    }

    /// A length in millimetres.
    pub fn mm(value: f64) -> Self {
        Self { value, unit: 1 }
    }

    /// A length in inches.
    pub fn inches(value: f64) -> Self {
        Self { value, unit: 2 }
    }

    /// A length in points, of which 72 make an inch.
    pub fn points(value: f64) -> Self {
        Self { value, unit: 3 }
    }

    /// The length in centimetres.
    pub fn to_cm(self) -> f64 {
        self.value * (UNITS[0].1 / UNITS[self.unit].1)
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let with_unit = |(unit, (name, _)): (usize, &(&str, f64))| {
            Some(Self {
                value: text.trim().replace("inch", "in").strip_suffix(name)?.parse().ok()?,
                unit,
            })
        };
        UNITS.iter().enumerate().find_map(with_unit)
    }

    pub(super) fn check_finite(self) -> Result<Self> {
        self.check(self.value.is_finite(), "give a finite length")
    }

    pub(super) fn check_positive(self) -> Result<Self> {
        self.check_finite()?.check(self.value > 0.0, "give a size that is more than 0")
    }

    fn check(self, is_right: bool, hint: &str) -> Result<Self> {
        is_right
            .then_some(self)
            .ok_or_else(|| Error::invalid(format_args!("{self} cannot be used"), hint))
    }
}

impl fmt::Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.value, UNITS[self.unit].0)
    }
}
