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

/// GitHub Actions, Azure Pipelines and TeamCity obey these anywhere in a line.
const LOG_MARKS: [&str; 3] = ["##[", "##vso[", "##teamcity["];

/// GitHub Actions also obeys these, after `::` at the start of a line.
#[rustfmt::skip]
const WORKFLOW_COMMANDS: [&str; 15] = [
    "add-mask", "add-matcher", "add-path", "debug", "echo", "endgroup", "error", "group", "notice",
    "remove-matcher", "save-state", "set-env", "set-output", "stop-commands", "warning",
];

fn starts_with_any(text: &str, starts: &[&str]) -> bool {
    starts
        .iter()
        .any(|start| text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start)))
}

fn starts_log_mark(text: &str) -> bool {
    text.starts_with("##") && starts_with_any(text, &LOG_MARKS)
}

/// `text` with what a terminal or a CI runner would act on spelled out. Tabs stay.
///
/// ```
/// assert_eq!(codex_core::inert("a\u{1B}[2J"), r"a\u{1b}[2J");
/// assert_eq!(codex_core::inert("x ##[error]"), r"x #\u{23}[error]");
/// assert_eq!(codex_core::inert(" ::error::x"), r" :\u{3a}error::x");
/// ```
pub fn inert(text: &str) -> Cow<'_, str> {
    let margin = text.len() - text.trim_start().len();
    let is_command = text[margin..]
        .strip_prefix("::")
        .is_some_and(|rest| starts_with_any(rest, &WORKFLOW_COMMANDS) && rest.contains("::"));
    let needs_escape = |&(offset, character): &(usize, char)| match character {
        '\t' => false,
        '#' => text[..offset].ends_with('#') && starts_log_mark(&text[offset - 1..]),
        ':' => is_command && offset == margin + 1,
        _ => is_active(character),
    };
    if !text.char_indices().any(|place| needs_escape(&place)) {
        return text.into();
    }
    let shown = |(offset, character): (usize, char)| match needs_escape(&(offset, character)) {
        true if character.is_ascii_graphic() => character.escape_unicode().to_string(),
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.char_indices().map(shown).collect()
}

/// Also escapes the characters that JSON allows but a terminal or a CI runner would act on.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if fragment.bytes().fold(0, u8::max) < 0x7F && !fragment.contains("##") {
            return writer.write_all(fragment.as_bytes());
        }
        let needs_escape =
            |offset: usize, character| is_active(character) || starts_log_mark(&fragment[offset..]);
        fragment.char_indices().try_for_each(|(offset, character)| {
            match needs_escape(offset, character) {
                true => write!(writer, "\\u{:04x}", u32::from(character)),
                false => writer.write_all(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        })
    }
}

/// Writes `value` as one line of JSON.
pub(crate) fn write_json_line(output: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *output, Inert))?;
    output.write_all(b"\n")
}
