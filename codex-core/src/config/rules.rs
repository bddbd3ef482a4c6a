//! The entries of a configuration's lists. In a serde format each is a name, or a map with `name`.

use serde::{Deserialize, Serialize};

use super::Width;
use crate::CaptionPosition;

/// What a configuration makes of a paragraph style.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Its paragraphs are code.
    Code,
    /// Its paragraphs are captions.
    Caption(CaptionPosition),
    /// None of the others.
    Prose,
    /// Its paragraphs name the file of the block after them.
    Label,
    /// Its paragraphs are what the block before them prints.
    Output,
}

/// Picks out a paragraph style by its displayed or its stored name, ignoring case.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "StyleEntry")]
pub struct StyleRule {
    name: String,
    derived: bool,
    position: CaptionPosition,
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<Width>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a style's name, or a map of name, derived, position and width"
)]
enum StyleEntry {
    Name(String),
    Full {
        name: String,
        #[serde(default)]
        derived: bool,
        #[serde(default)]
        position: CaptionPosition,
        #[serde(default)]
        width: Option<Width>,
    },
}

impl From<StyleEntry> for StyleRule {
    fn from(entry: StyleEntry) -> Self {
        match entry {
            StyleEntry::Name(name) => Self::new(name),
            StyleEntry::Full { name, derived, position, width } => {
                Self { name, derived, position, width }
            }
        }
    }
}

impl StyleRule {
    /// The style of this name alone.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), derived: false, position: CaptionPosition::Above, width: None }
    }

    /// The style's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the named styles that derive from it count too.
    pub fn derived(&self) -> bool {
        self.derived
    }

    /// Where captions in this style stand. It means nothing for a code style.
    pub fn position(&self) -> CaptionPosition {
        self.position
    }

    /// Sets [`derived`](Self::derived).
    #[must_use]
    pub fn with_derived(self, derived: bool) -> Self {
        Self { derived, ..self }
    }

    /// For a style of code, how wide its lines may be.
    pub fn width(&self) -> Option<Width> {
        self.width
    }

    /// Sets [`width`](Self::width).
    #[must_use]
    pub fn with_width(self, width: Width) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Sets [`position`](Self::position).
    #[must_use]
    pub fn with_position(self, position: CaptionPosition) -> Self {
        Self { position, ..self }
    }
}

impl From<&str> for StyleRule {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

impl From<String> for StyleRule {
    fn from(name: String) -> Self {
        Self::new(name)
    }
}

/// Leaves the text in one character style or font out of code, as for callouts.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "OmitEntry")]
pub struct OmitRule {
    name: String,
    align: bool,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a character style's name, or a map of name and align"
)]
enum OmitEntry {
    Name(String),
    Full {
        name: String,
        #[serde(default)]
        align: bool,
    },
}

impl From<OmitEntry> for OmitRule {
    fn from(entry: OmitEntry) -> Self {
        match entry {
            OmitEntry::Name(name) => Self::new(name),
            OmitEntry::Full { name, align } => Self { name, align },
        }
    }
}

impl OmitRule {
    /// The character style or font of this name, ignoring case.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), align: false }
    }

    /// The name of the style or font.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether an odd indentation is made even where a callout stood in it. One in the margin
    /// takes its trailing space along; one within the indentation leaves a space behind.
    pub fn align(&self) -> bool {
        self.align
    }

    /// Sets [`align`](Self::align).
    #[must_use]
    pub fn with_align(self, align: bool) -> Self {
        Self { align, ..self }
    }
}

impl From<&str> for OmitRule {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

impl From<String> for OmitRule {
    fn from(name: String) -> Self {
        Self::new(name)
    }
}
