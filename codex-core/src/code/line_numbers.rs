//! Line numbers that are typed in front of code.

use crate::paragraph::TypedNumbers;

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
