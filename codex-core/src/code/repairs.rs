//! The small changes that could mend a syntax error: those that undo a slip of the finger.
//!
//! They add, drop or change punctuation, and never a keyword or an operator. A newer release of a
//! language brings those, so that dropping one would make much correct code look like a slip.

use std::ops::Range;

use super::{Code, Kind, Pairing};
use crate::finding::Edit;

/// Puts `new` in the place of some bytes of a text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Repair {
    pub range: Range<usize>,
    pub new: String,
}

impl Repair {
    pub fn of_token(code: &Code, index: usize, new: &str) -> Self {
        Self { range: code.tokens[index].start..code.tokens[index].end, new: new.to_owned() }
    }

    pub fn after_token(code: &Code, index: usize, new: &str) -> Self {
        Self { range: code.tokens[index].end..code.tokens[index].end, new: new.to_owned() }
    }

    pub fn applied_to(&self, text: &str) -> String {
        [&text[..self.range.start], &self.new, &text[self.range.end..]].concat()
    }

    pub fn as_edit(&self, code: &Code) -> Edit {
        Edit::of_bytes(&code.text, self.range.clone(), &self.new)
    }

    /// What is wrong, if this mends it.
    pub fn told(&self, code: &Code) -> String {
        match (code.text[self.range.clone()].trim(), self.new.as_str()) {
            ("", new) => format!("a {new} is missing here"),
            (old, "") => format!("this {old} is one too many"),
            (old, new) => format!("this {old} should be {new}"),
        }
    }
}

struct Search<'s> {
    code: &'s Code,
    pairing: &'s Pairing,
}

impl Search<'_> {
    fn is_literal(&self, index: usize) -> bool {
        self.code.is(index, Kind::String) || self.code.is(index, Kind::Number)
    }

    fn is_value(&self, index: usize) -> bool {
        const WORDS: [&str; 9] =
            ["true", "false", "null", "nil", "True", "False", "None", "this", "self"];
        self.is_literal(index) || self.code.is_name(index) || WORDS.contains(&self.code.at(index))
    }

    fn ends_value(&self, index: usize) -> bool {
        let code = self.code;
        let is_step = matches!((code.before(index), code.at(index)), ("+", "+") | ("-", "-"));
        self.is_value(index)
            || is_step
            || matches!(code.at(index), ")" | "]" | "}" | "break" | "continue" | "return")
    }

    /// The bracket that is open after a token.
    fn bracket_after(&self, index: usize) -> &str {
        self.pairing
            .within
            .get(index + 1)
            .copied()
            .flatten()
            .map_or("", |opening| self.code.at(opening))
    }

    fn first_on_line(&self, index: usize) -> &str {
        self.code.at(self.code.on_line(self.code.tokens[index].line).start)
    }

    /// Whether the token ends a line that opens an indented body, as Python's `if` does.
    fn ends_head(&self, index: usize) -> bool {
        const HEADS: [&str; 11] = [
            "if", "elif", "else", "for", "while", "def", "class", "try", "except", "finally",
            "with",
        ];
        self.code.profile.is_indented
            && self.code.starts_line(index + 1)
            && self.bracket_after(index).is_empty()
            && HEADS.contains(&self.first_on_line(index))
    }

    /// Whether the token ends a line on which a `|` opens the parameters of a block, and none closes them.
    fn ends_open_parameters(&self, index: usize) -> bool {
        let code = self.code;
        let mut bars = code.on_line(code.tokens[index].line).filter(|&other| code.at(other) == "|");
        code.starts_line(index + 1)
            && bars.next().is_some_and(|bar| matches!(code.before(bar), "do" | "{"))
            && bars.next().is_none()
    }

    /// Whether the token ends a line of words that stand for code, as "statements" or "Double click" do.
    /// A variable that the line declared or returned would be somewhere else in the block too.
    fn ends_words(&self, index: usize) -> bool {
        let code = self.code;
        let mut line = code.on_line(code.tokens[index].line);
        let is_known = || {
            (0..code.tokens.len()).any(|other| other != index && code.at(other) == code.at(index))
        };
        let has_type = code.profile.is_keyword(code.before(index))
            && code.at(index).starts_with(char::is_lowercase);
        code.is_name(index)
            && code.starts_line(index + 1)
            && line.all(|other| code.is(other, Kind::Word))
            && (code.starts_line(index) || !(has_type || is_known()))
    }

    /// The signs that may have been lost after a token.
    fn lost_after(&self, index: usize) -> Vec<&'static str> {
        let (code, next, bracket) = (self.code, index + 1, self.bracket_after(index));
        // A block in which no statement has its `;` leaves them out on purpose, unless its only one returns.
        let has_semicolons = || {
            let is_lone_return = self.first_on_line(index) == "return" && code.at(next) == "}";
            code.profile.ends_statements
                && (is_lone_return || (0..code.tokens.len()).any(|other| code.at(other) == ";"))
        };
        let ends_statement =
            (code.starts_line(next) || code.at(next) == "}") && matches!(bracket, "" | "{");
        let is_in_for =
            || self.first_on_line(index) == "for" && bracket == "(" && self.is_value(next);
        // Two words side by side can be a type and its name, or stand for a value.
        let is_list_item = !bracket.is_empty()
            && (self.is_value(next) || matches!(code.at(next), "{" | "[" | "$"))
            && (code.starts_line(next) || !code.is_name(index) || !code.is_name(next));
        let is_joined = !code.starts_line(next)
            && (code.is(index, Kind::String) != code.is(next, Kind::String));
        let ends_value = self.ends_value(index) && next < code.tokens.len();
        let signs = [
            (
                ";",
                ends_value
                    && (ends_statement || is_in_for())
                    && has_semicolons()
                    && !self.ends_words(index),
            ),
            (":", self.ends_head(index) && code.at(index) != ":"),
            ("|", ends_value && self.ends_open_parameters(index)),
            (",", ends_value && is_list_item),
            ("+", ends_value && is_list_item && is_joined),
        ];
        signs.into_iter().filter(|(_, may_be_lost)| *may_be_lost).map(|(sign, _)| sign).collect()
    }

    /// What may have been meant in the place of a token. An empty text drops it.
    fn meant_for(&self, index: usize) -> Vec<&'static str> {
        let code = self.code;
        let (before, own, next) = (code.before(index), code.at(index), code.at(index + 1));
        // An excerpt can start or end with any punctuation.
        let is_inner = index > 0 && !next.is_empty();
        let is_single = own != before && own != next;
        let ends_statement =
            code.profile.ends_statements && code.starts_line(index + 1) && is_inner;
        match own {
            ";" if self.ends_head(index) => vec![":"],
            ";" if is_inner && !self.bracket_after(index).is_empty() => vec![",", ""],
            "," | "." | ":" if is_single && ends_statement => vec![";", ""],
            "," if is_inner => vec![""],
            "." if is_inner
                && is_single
                && !self.bracket_after(index).is_empty()
                && !code.touches(index + 1) =>
            {
                vec![",", ""]
            }
            "." if is_inner
                && own == next
                && code.touches(index)
                && before != "."
                && self.code.is_name(index + 2) =>
            {
                vec![""]
            }
            "=" if is_single
                && code.profile.is_indented
                && matches!(self.first_on_line(index), "if" | "elif" | "while") =>
            {
                vec!["=="]
            }
            // A word that closes a body is a bracket in all but its spelling.
            "end" | "fi" | "done" if own == before && !code.profile.continuations.is_empty() => {
                vec![""]
            }
            _ if code.is(index, Kind::Word) && own == before && !code.starts_line(index) => {
                vec![""]
            }
            _ => Vec::new(),
        }
    }
}

/// The repairs to try for an error on a line, and at a token of it if the tool has named one. The likeliest come first.
pub(crate) fn repairs_near(
    code: &Code,
    pairing: &Pairing,
    line: usize,
    token: Option<usize>,
) -> Vec<Repair> {
    let (search, tokens) = (Search { code, pairing }, code.on_line(line));
    // A tool notices a slip at the next token, which can be on the next line.
    let near = token.into_iter().flat_map(|token| [token.wrapping_sub(1), token, token + 1]);
    let all = tokens.clone().filter(|_| token.is_none());
    let mut places: Vec<usize> = Vec::new();
    for place in
        near.chain([tokens.start, tokens.end].map(|next| next.wrapping_sub(1))).chain(all.take(100))
    {
        places.extend((place < code.tokens.len() && !places.contains(&place)).then_some(place));
    }
    let of_place = |index: usize| {
        let added = search
            .lost_after(index)
            .into_iter()
            .map(move |sign| Repair::after_token(code, index, sign));
        added.chain(
            search.meant_for(index).into_iter().map(move |new| Repair::of_token(code, index, new)),
        )
    };
    places.into_iter().flat_map(of_place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Profile;

    fn repaired(language: &str, text: &str, line: usize) -> Vec<String> {
        let code = Code::new(text, Profile::of(language.parse().ok()));
        repairs_near(&code, &Pairing::of(&code), line, None)
            .iter()
            .map(|repair| repair.applied_to(text))
            .collect()
    }

    #[test]
    fn punctuation_is_added_dropped_or_changed() {
        for (language, text, line, meant) in [
            ("java", "a = 1\nb = 2;", 2, "a = 1;\nb = 2;"),
            ("java", "Tide next\nnext = b();", 1, "Tide next;\nnext = b();"),
            ("java", "a = 1:\nb = 2;", 1, "a = 1;\nb = 2;"),
            ("csharp", "int F() {\n  return a.b\n}", 2, "int F() {\n  return a.b;\n}"),
            ("python", "if a\n  b", 1, "if a:\n  b"),
            ("python", "if a = 1:\n  b", 1, "if a == 1:\n  b"),
            ("python", "f(1 2)", 1, "f(1, 2)"),
            ("go", "a..b()", 1, "a.b()"),
        ] {
            assert!(repaired(language, text, line).contains(&meant.to_owned()), "{text}");
        }
    }

    #[test]
    fn keywords_operators_and_a_habit_are_left_alone() {
        for (language, text) in [
            ("php", "echo new Tide()->hour;"),
            ("java", "import module java.base;"),
            ("java", "a()\nb()"),
            ("c", "statements\nb();"),
            ("java", "Double click\nb();"),
            ("java", "throw Instance\nb();"),
        ] {
            assert_eq!(repaired(language, text, 1), Vec::<String>::new(), "{text}");
        }
    }
}
