//! What a writer of notes adds to a line of code, with no sign of a comment that its language knows.

use super::{Code, Kind};

impl Code {
    /// Whether a remark starts at this token. It follows an arrow from a font of symbols, which no
    /// language has, or `//` among commands.
    pub fn starts_remark(&self, index: usize) -> bool {
        let is_arrow = |sign| matches!(sign, '\u{1F800}'..='\u{1F8FF}' | '➔'..='➾');
        let is_slashes = self.profile.is_commands
            && !self.touches(index)
            && self
                .tokens
                .get(index)
                .is_some_and(|token| self.text[token.start..].starts_with("// "));
        self.is(index, Kind::Sign) && (is_slashes || self.at(index).starts_with(is_arrow))
    }

    /// Whether a token is part of a remark.
    pub fn is_in_remark(&self, index: usize) -> bool {
        (self.on_line(self.tokens[index].line).start..=index).any(|start| self.starts_remark(start))
    }
}
