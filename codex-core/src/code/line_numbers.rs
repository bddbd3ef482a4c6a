//! Line numbers that are typed in front of code.

use crate::{paragraph::TypedNumbers, pattern::Pattern};

/// The number that `line` starts with, and where it ends, with its full stop or the like.
pub(crate) fn leading_number(line: &str) -> Option<(u32, usize)> {
    if line.as_bytes().first().is_none_or(u8::is_ascii_alphabetic) {
        return None;
    }
    let digits = line.trim_start_matches([' ', '\t', '\u{A0}']);
    let rest = digits.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let number = digits[..digits.len() - rest.len()].parse().ok()?;
    let code = rest.strip_prefix(['.', ':', ')', '|']).or(rest.strip_prefix(" |")).unwrap_or(rest);
    let is_apart = code.chars().next().is_none_or(|next| {
        next.is_whitespace() || (code.len() < rest.len() && !next.is_ascii_digit())
    });
    is_apart.then_some((number, line.len() - code.len()))
}

/// The bytes of a label such as `c)`, by which a list counts its answers.
pub(crate) fn list_label(line: &str) -> Option<usize> {
    Pattern(r"\A(\s*[a-z](?:\)[\s.…]*|\.\s+))[A-Z]{3}").range(line).map(|label| label.end)
}

/// If a block's lines have typed numbers: for each line, the bytes that are no code. A line that was
/// wrapped by hand has none.
pub(crate) fn number_prefixes(code: &str) -> Option<Vec<usize>> {
    let nonblank = || code.lines().filter(|line| !line.trim().is_empty());
    leading_number(nonblank().next()?)?;
    let numbered: Vec<_> = nonblank()
        .filter_map(|line| leading_number(line).map(|(number, end)| (number, line.split_at(end))))
        .collect();
    let coded =
        || numbered.iter().map(|(_, parts)| *parts).filter(|(_, rest)| !rest.trim().is_empty());
    let (number, first) = coded().next()?;
    let is_operand = first
        .trim_start()
        .starts_with(|sign: char| sign.is_ascii_digit() || "+-*%=>&|^,".contains(sign))
        || first.starts_with(" / ")
        || first.starts_with(" < ");
    let is_marked = numbered.len() > 1
        || !number.ends_with(|last: char| last.is_ascii_digit())
        || first.starts_with("  ")
        || first.starts_with('\t');
    if is_operand
        || !is_marked
        || numbered.len() * 2 < nonblank().count()
        || !numbered.is_sorted_by(|one, next| one.0 < next.0)
    {
        return None;
    }
    let gap = |rest: &str| rest.chars().take_while(|space| space.is_whitespace()).count();
    let numbers = TypedNumbers {
        gap: coded().map(|(_, rest)| gap(rest)).min()?.try_into().ok()?,
        width: coded()
            .map(|(number, rest)| number.chars().count() + gap(rest))
            .min()?
            .try_into()
            .ok()?,
    };
    Some(code.lines().map(|line| numbers.prefix(line)).collect())
}

impl TypedNumbers {
    /// The bytes at the start of `line` that are no code.
    pub fn prefix(self, line: &str) -> usize {
        let Some((_, end)) = leading_number(line) else { return 0 };
        let room = usize::from(self.width)
            .saturating_sub(line[..end].chars().count())
            .max(self.gap.into());
        end + line[end..]
            .chars()
            .take(room)
            .take_while(|space| space.is_whitespace())
            .map(char::len_utf8)
            .sum::<usize>()
    }
}
