//! The marks by which a book says that it leaves code out.

use super::{Code, Kind};
use crate::pattern::Pattern;

const MARK: Pattern = Pattern(concat!(
    r"(?i)\A\s*(//+|#+|/\*+|<!--|--|;+|%+|')?\s*[<\[({]?\s*(\.\.+|…|⋮|\. \. \.|[-–—]+ ?snip ?[-–—]+|snip(ped)?\s*([>\])]|-->|\*/|\z))",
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
        let text = code.line(line);
        if !has_mark(text) || code.is_continued(line) {
            return None;
        }
        match code.on_line(line).is_empty() {
            true => Some(Self::Comment),
            false => Some(Self::Bare).filter(|_| !is_code(text)),
        }
    }
}

fn has_mark(line: &str) -> bool {
    let has_sign =
        line.contains(['.', '…', '⋮', '/', '#']) || line.contains("--") || line.contains("snip");
    has_sign && MARK.matches(line)
}

/// `...rest`, `..base` and `../path` are code, and so is `#define F(x) ...`.
fn is_code(line: &str) -> bool {
    Pattern(r"\A\s*[\[({]?\.\.\.?[\w/(\[{$][^ ]*[^.…]\z|\A\s*#\s*(define|if|include)")
        .matches(line.trim_end())
}

fn has_dots_or_snip(line: &str) -> bool {
    line.contains(['…', '⋮']) || ["..", ". .", "snip"].iter().any(|sign| line.contains(sign))
}

/// Whether a line, in any language, only says that something is left out.
pub(crate) fn is_elision(line: &str) -> bool {
    const HERE: Pattern = Pattern(
        r"(?i)\A\s*(//|#|/\*|<!--)[\w\s']+\b(body|code|logic|methods?|members|implementation) here\W*\z",
    );
    let is_stand_in = line.contains(" here") && HERE.matches(line);
    is_stand_in || (!line.contains(['{', '}']) && has_mark(line) && !is_code(line))
}

/// The same, for a line that cannot be taken for a comment of the program's own.
pub(crate) fn is_wordless_elision(line: &str) -> bool {
    has_dots_or_snip(line)
        && super::words(line).all(|word| word.starts_with("snip"))
        && !line.contains([',', ';'])
        && is_elision(line)
}

/// The byte ranges in a line, of any language, where dots or a comment may stand for code.
pub(crate) fn dots_in(line: &str) -> Vec<std::ops::Range<usize>> {
    const DOTS: Pattern = Pattern(concat!(
        r"/\*\s*(?:\.\.+|…|[-–—]* ?snip ?[-–—]*)\s*\*/|(?://|#)\s*(?:\.\.+|…|[-–—]+ ?snip ?[-–—]+)\s*\z",
        r"|\[(?:\.\.\.|…)\]|\.\.\.+|…|\. \. \.",
    ));
    let Some(regex) = has_dots_or_snip(line).then(|| DOTS.regex()).flatten() else {
        return Vec::new();
    };
    let is_spread = |end: usize| line[end..].starts_with(char::is_alphabetic);
    regex.find_iter(line).map(|dots| dots.range()).filter(|dots| !is_spread(dots.end)).collect()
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
