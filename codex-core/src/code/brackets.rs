//! Which brackets have no partner.

use super::{Code, Kind};

/// Brackets are given by the indexes of their tokens.
#[derive(Debug, Clone, Default)]
pub(crate) struct Pairing {
    /// The first that no text before or after the block could pair.
    pub stray: Option<usize>,
    /// Those that close what the block has not opened.
    pub unopened: Vec<usize>,
    /// Those that are still open at the end, the outermost first.
    pub unclosed: Vec<usize>,
    /// For each token, the innermost bracket that is open before it.
    pub within: Vec<Option<usize>>,
    pub depth: usize,
}

impl Pairing {
    /// The bracket that goes with this one.
    pub fn partner(bracket: &str) -> &'static str {
        match bracket {
            "(" => ")",
            "[" => "]",
            "{" => "}",
            ")" => "(",
            "]" => "[",
            _ => "{",
        }
    }

    pub fn of(code: &Code) -> Self {
        let mut pairing = Self::default();
        for index in 0..code.tokens.len() {
            pairing.within.push(pairing.unclosed.last().copied());
            match code.at(index) {
                _ if !code.is(index, Kind::Sign) => {}
                "(" | "[" | "{" => pairing.unclosed.push(index),
                ")" | "]" | "}" => pairing.close(index, code),
                _ => {}
            }
            pairing.depth = pairing.depth.max(pairing.unclosed.len());
        }
        pairing
    }

    fn close(&mut self, index: usize, code: &Code) {
        let Some(&innermost) = self.unclosed.last() else { return self.unopened.push(index) };
        let partner = Self::partner(code.at(index));
        let skipped = self.unclosed.iter().rev().take(8).position(|open| code.at(*open) == partner);
        // A closing brace further left than the open bracket's line has its partner before the block.
        let [open, closing] =
            [innermost, index].map(|index| code.indentation(code.tokens[index].line));
        let is_outer = code.starts_line(index) && closing < open;
        let stray = match skipped {
            Some(0) => None,
            None if !is_outer && code.at(innermost) == "{" => Some(index),
            _ => Some(innermost),
        };
        self.stray = self.stray.or(stray);
        self.unclosed.truncate(self.unclosed.len() - skipped.map_or(0, |skipped| skipped + 1));
    }
}
