//! Makes a document's text safe to print.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use crate::paragraph::is_direction_control;

/// Whether a terminal would act on `character` instead of showing it.
pub(crate) fn is_active(character: char) -> bool {
    character.is_control()
        || is_direction_control(character)
        || matches!(character, '\u{2028}' | '\u{2029}')
}

/// `text` with the controls that a terminal would act on spelled out. Tabs stay.
///
/// ```
/// assert_eq!(codex_core::inert("a\u{1B}[2J"), r"a\u{1b}[2J");
/// ```
pub fn inert(text: &str) -> Cow<'_, str> {
    let needs_escape = |character| character != '\t' && is_active(character);
    if !text.contains(needs_escape) {
        return text.into();
    }
    text.chars()
        .map(|character| {
            if needs_escape(character) {
                character.escape_default().to_string()
            } else {
                character.to_string()
            }
        })
        .collect()
}

/// Also escapes the characters that JSON allows but a terminal would act on.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if fragment.bytes().fold(0, u8::max) < 0x7F {
            return writer.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| match is_active(character) {
            true => write!(writer, "\\u{:04x}", u32::from(character)),
            false => writer.write_all(character.encode_utf8(&mut [0; 4]).as_bytes()),
        })
    }
}

/// Writes `value` as one line of JSON.
pub(crate) fn write_json_line(output: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *output, Inert))?;
    output.write_all(b"\n")
}
