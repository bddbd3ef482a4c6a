//! What a word processor's autocorrection does to code.

use super::{Warning, WarningKind};
use crate::code::typed;

/// The one warning for a block, with the first place and a count.
pub(super) fn check(code: &str) -> Option<Warning> {
    if code.is_ascii() {
        return None;
    }
    let is_letter = |character: Option<char>| character.is_some_and(char::is_alphabetic);
    let mut found = code.char_indices().filter(|&(offset, character)| {
        let (before, after) = (&code[..offset], &code[offset + character.len_utf8()..]);
        typed(character).is_some()
            && !(character == '’'
                && is_letter(before.chars().next_back())
                && is_letter(after.chars().next()))
    });
    let (offset, first) = found.next()?;
    let message = match found.count() {
        0 => format!("the code has 1 typographic character, {first}"),
        more => format!("the code has {} typographic characters, the first {first}", more + 1),
    };
    let mut warning = Warning::new(
        WarningKind::Typography,
        message,
        "retype what autocorrection changed, or use --straighten",
    );
    warning.line = Some(code[..offset].matches('\n').count() + 1);
    Some(warning)
}
