//! The marks by which a book says that it leaves code out.

use super::{Code, Kind};
use crate::pattern::Pattern;

const MARK: Pattern = Pattern(concat!(
    r"(?i)\A\s*(//+|#+|/\*+|<!--|--|;+|%+|')?\s*[<\[({]?\s*(\.\.+|…|⋮|\. \. \.|[-–—]+ ?snip ?[-–—]+|snip(ped)?\s*([>\])]|\z))",
    r"|\A\s*(//+|#+|/\*+|<!--|--)[^;]*(\.\.\.|…)\s*(\*/|-->)?\s*\z",
    r"|\A\s*(//+|#+|/\*+|<!--|--).*\b(omitted|elided|for brevity|not shown|unchanged|unmodified|as before|rest of the|goes here)\b",
));

/// A line that only says that something is left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Elision {
    /// A compiler passes over it.
    Comment,
    Bare,
}

impl Elision {
    pub fn on(code: &Code, line: usize) -> Option<Self> {
        let (text, tokens) = (code.line(line), code.on_line(line));
        let has_sign = text.contains(['.', '…', '⋮', '/', '#'])
            || text.contains("--")
            || text.contains("snip");
        if !has_sign || !MARK.matches(text) || code.is_continued(line) {
            return None;
        }
        // `...rest`, `..base` and `../path` are code, and so is `#define F(x) ...`.
        let is_code =
            Pattern(r"\A\s*[\[({]?\.\.\.?[\w/(\[{$][^ ]*[^.…]\z|\A\s*#\s*(define|if|include)")
                .matches(text.trim_end());
        match tokens.is_empty() {
            true => Some(Self::Comment),
            false => Some(Self::Bare).filter(|_| !is_code),
        }
    }
}

/// Whether dots stand for code at this token, as in `sort(first, ...)`, and are no operator.
pub(crate) fn has_dots(code: &Code, index: usize) -> bool {
    let count = (index..index + 9).take_while(|&at| code.at(at) == ".").count();
    let is_spread = count == 3
        && code.touches(index + 3)
        && (code.is(index + 3, Kind::Word) || matches!(code.at(index + 3), "[" | "("));
    let is_alone =
        matches!(code.before(index), "(" | "{") && matches!(code.at(index + count), ")" | "}");
    let is_variadic = count == 3
        && code.touches(index)
        && code.is(index.wrapping_sub(1), Kind::Word)
        && code.is(index + 3, Kind::Word);
    code.at(index) == "…"
        || (code.before(index) != "."
            && (count >= 3 || (count == 2 && is_alone))
            && !is_spread
            && !is_variadic)
}
