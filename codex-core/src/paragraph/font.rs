//! Fonts, and which of them have a fixed pitch.

use std::sync::Arc;

use super::{Paragraph, Span, is_blank};

/// A font family.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Font {
    name: Arc<str>,
    fixed_pitch: bool,
}

/// Parts of the names of fixed-pitch families, for documents that do not declare the pitch.
const FIXED_PITCH: [&str; 22] = [
    "courier",
    "consol",
    "menlo",
    "monaco",
    "typewriter",
    "fixed",
    "terminal",
    "terminus",
    "cousine",
    "cumberland",
    "lettergothic",
    "sourcecode",
    "firacode",
    "cascadia",
    "iosevka",
    "anonymouspro",
    "pragmata",
    "prestige",
    "ocra",
    "ocrb",
    "cmtt",
    "codepro",
];

/// East Asian body faces declare a fixed pitch because their ideographs have one.
const BODY_FACES: [&str; 7] = ["mincho", "明朝", "simsun", "宋体", "mingliu", "batang", "fangsong"];

impl Font {
    /// A font whose pitch is told from its name.
    pub fn new(name: &str) -> Self {
        Self::declared(name, false)
    }

    /// A font that a document lists, with or without a fixed pitch. Many leave the pitch out or
    /// get it wrong for a font that was not installed, so the name counts too.
    pub(crate) fn declared(name: &str, declares_fixed_pitch: bool) -> Self {
        let folded = name.to_lowercase().replace([' ', '-'], "").replace("monotype", "");
        let has = |parts: &[&str]| parts.iter().any(|part| folded.contains(part));
        let by_name =
            has(&FIXED_PITCH) || (has(&["mono"]) && !has(&["monoton"])) || folded == "hack";
        Self {
            name: name.into(),
            fixed_pitch: by_name || (declares_fixed_pitch && !has(&BODY_FACES)),
        }
    }

    /// Overrides [`is_fixed_pitch`](Self::is_fixed_pitch).
    #[must_use]
    pub fn with_fixed_pitch(self, fixed_pitch: bool) -> Self {
        Self { fixed_pitch, ..self }
    }

    /// The family's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it has pictures or other letters in the place of the Latin ones.
    pub(crate) fn is_symbolic(&self) -> bool {
        let name = self.name.to_lowercase();
        name == "symbol" || name.contains("dings") || name.contains("dingbats")
    }

    /// Whether all its characters have one width.
    pub fn is_fixed_pitch(&self) -> bool {
        self.fixed_pitch
    }
}

/// Whether the paragraph has ink, and all of it that is not left out is in a fixed-pitch font.
pub(crate) fn is_monospace(paragraph: &Paragraph, is_left_out: impl Fn(&Span) -> bool) -> bool {
    let is_fixed = |font: Option<&crate::Font>| font.is_some_and(|font| font.is_fixed_pitch());
    if paragraph.spans().is_empty() {
        return !paragraph.is_blank() && is_fixed(paragraph.style().font());
    }
    let mut inked = paragraph
        .spans()
        .iter()
        .filter(|span| !is_blank(&paragraph.text()[span.range()]) && !is_left_out(span))
        .peekable();
    inked.peek().is_some() && inked.all(|span| is_fixed(span.font()))
}
