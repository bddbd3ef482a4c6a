//! Colours.

use std::{fmt, str::FromStr};

use crate::{Error, Result, error::excerpt};

/// A colour. It parses from a CSS name such as `navy` or `light blue`, from `#336699` and from
/// `rgb(51, 102, 153)`. `Display` writes it as OpenDocument does.
///
/// ```
/// use codex_core::edit::Color;
///
/// assert_eq!("Dark Red".parse::<Color>()?, Color::rgb(139, 0, 0));
/// assert_eq!(Color::rgb(139, 0, 0).to_string(), "#8b0000");
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[doc(alias("odfColor", "rgbColor"))]
pub struct Color([u8; 3]);

impl Color {
    /// From its red, green and blue.
    pub fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue])
    }

    /// Its red, green and blue.
    pub fn to_rgb(self) -> [u8; 3] {
        self.0
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = if text.contains('(') { text.to_owned() } else { text.replace(' ', "") };
        match csscolorparser::parse(&name).map(|color| color.to_rgba8()) {
            Ok([red, green, blue, u8::MAX]) => Ok(Self::rgb(red, green, blue)),
            _ => Err(Error::invalid(
                format_args!("{:?} is no opaque colour", excerpt(text)),
                "write a CSS name such as navy, or #336699",
            )),
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
