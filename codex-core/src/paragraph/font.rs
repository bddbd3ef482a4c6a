//! Fonts, and which of them have a fixed pitch.

use std::{ops::Range, sync::Arc};

use super::{Paragraph, Span, is_blank, is_ideographic};

/// A font family.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Font(Arc<Family>);

/// Every span has a font, so this is shared.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Family {
    name: String,
    fixed_pitch: bool,
    symbols: Option<&'static str>,
    is_han: bool,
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

/// The advance of a character over the em, with the starts of the families' names.
const PITCHES: [(f64, &str); 6] = [
    (
        1229.0 / 2048.0,
        "couriernew liberationmono cousine cumberland andalemono monaco notomono droidsansmono robotomono",
    ),
    (
        0.6,
        "courier nimbusmono freemono sourcecodepro firamono jetbrainsmono ibmplexmono notosansmono ptmono",
    ),
    (
        1233.0 / 2048.0,
        "dejavusansmono bitstreamverasansmono menlo hack lucidaconsole lucidasanstypewriter",
    ),
    (1200.0 / 2048.0, "cascadia"),
    (1126.0 / 2048.0, "consolas"),
    (0.5, "ubuntumono inconsolata iosevka"),
];

/// East Asian body faces declare a fixed pitch because their ideographs have one.
const BODY_FACES: [&str; 7] = ["mincho", "明朝", "simsun", "宋体", "mingliu", "batang", "fangsong"];

const HAN_FACES: [&str; 10] = [
    "simhei", "kaiti", "dengxian", "gothic", "gulim", "dotum", "gungsuh", "song", "youyuan", "lisu",
];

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
        Self(Arc::new(Family {
            name: name.into(),
            is_han: !has(&["letter"]) && (has(&HAN_FACES) || name.contains(is_ideographic)),
            symbols: super::symbols::table_of(&folded),
            fixed_pitch: by_name || (declares_fixed_pitch && !has(&BODY_FACES)),
        }))
    }

    /// Overrides [`is_fixed_pitch`](Self::is_fixed_pitch).
    #[must_use]
    pub fn with_fixed_pitch(self, fixed_pitch: bool) -> Self {
        Self(Arc::new(Family { fixed_pitch, ..Arc::unwrap_or_clone(self.0) }))
    }

    /// The family's name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether it has pictures or other letters in the place of the Latin ones.
    pub(crate) fn is_symbolic(&self) -> bool {
        self.0.symbols.is_some()
    }

    /// The character that it shows for a stored one.
    pub(crate) fn shown(&self, stored: char) -> char {
        self.0.symbols.map_or(stored, |table| super::symbols::shown(table, stored))
    }

    /// What was typed before autocorrection put this character of Wingdings in its place.
    pub(crate) fn typed(&self, stored: char) -> Option<&'static str> {
        const CORRECTED: [(u32, &str); 8] = [
            (0xE0, "-->"),
            (0xDF, "<--"),
            (0xE8, "==>"),
            (0xE7, "<=="),
            (0xF3, "<=>"),
            (0x4A, ":)"),
            (0x4B, ":|"),
            (0x4C, ":("),
        ];
        let (_, typed) =
            CORRECTED.iter().find(|(code, _)| [*code, code + 0xF000].contains(&stored.into()))?;
        self.0.name.eq_ignore_ascii_case("wingdings").then_some(typed)
    }

    /// Whether it is made for East Asian text. All of those declare a fixed pitch.
    pub(crate) fn is_han(&self) -> bool {
        self.0.is_han
    }

    /// How wide each character is, as a share of the font's size, if that is known.
    pub(crate) fn pitch(&self) -> Option<f64> {
        let folded = self.0.name.to_lowercase().replace([' ', '-'], "");
        let is_it = |names: &str| names.split_whitespace().any(|name| folded.starts_with(name));
        PITCHES.iter().find(|(_, names)| is_it(names)).map(|(pitch, _)| *pitch)
    }

    /// Whether all its characters have one width.
    pub fn is_fixed_pitch(&self) -> bool {
        self.0.fixed_pitch
    }
}

/// Whether the paragraph is not blank, and all of it that is not left out is in a fixed-pitch font.
pub(crate) fn is_monospace(paragraph: &Paragraph, is_left_out: impl Fn(&Span) -> bool) -> bool {
    is_monospace_in(paragraph, 0..paragraph.text().len(), is_left_out)
}

/// The same for a part of its text.
pub(crate) fn is_monospace_in(
    paragraph: &Paragraph,
    range: Range<usize>,
    is_left_out: impl Fn(&Span) -> bool,
) -> bool {
    let is_fixed = |font: Option<&Font>| font.is_some_and(Font::is_fixed_pitch);
    if paragraph.spans().is_empty() {
        return !paragraph.is_blank() && is_fixed(paragraph.style().font());
    }
    let (text, mut has_fixed, mut symbols) = (paragraph.text(), false, 0);
    for span in paragraph.spans_in(range.clone()) {
        let own = span.range().start.max(range.start)..span.range().end.min(range.end);
        if is_blank(&text[own.clone()]) || is_left_out(span) {
            continue;
        }
        if is_fixed(span.font()) {
            has_fixed = true;
        } else if span.font().is_some_and(Font::is_symbolic)
            || is_fallback(&text[..own.start], &text[own.clone()])
        {
            symbols += text[own]
                .chars()
                .filter(|character| !character.is_whitespace() && !is_ideographic(*character))
                .count();
        } else {
            return false;
        }
    }
    has_fixed && symbols <= MOST_FALLBACKS
}

const MOST_FALLBACKS: usize = 12;

/// Whether `own` has only what a code font lacks: symbols, or Han text in a comment or a string.
fn is_fallback(before: &str, own: &str) -> bool {
    let is_quoted = || {
        let mut line = before.chars().rev().take_while(|&character| character != '\n').take(200);
        line.any(|character| "\"'#/*;%>".contains(character)) || before.trim_end().ends_with("--")
    };
    let is_lacking = |character: char| {
        character.is_whitespace()
            || is_ideographic(character)
            || (!character.is_ascii() && !character.is_alphabetic())
    };
    own.chars().all(is_lacking) && (!own.contains(is_ideographic) || is_quoted())
}
