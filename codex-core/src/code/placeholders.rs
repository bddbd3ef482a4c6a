//! Words that stand for code, and sentences that have got among it.

use super::{Code, Kind, Typo};

/// Whether a line, in any language, only holds the place of a body that is still to be written.
pub(crate) fn is_stub(line: &str) -> bool {
    const STUBS: [&str; 6] = [
        "pass",
        "todo!",
        "unimplemented!",
        "TODO",
        "raise NotImplementedError",
        "throw new NotImplementedException",
    ];
    STUBS.contains(&line.trim().trim_end_matches(['(', ')', ';']))
}

impl Code {
    /// The most names that stand side by side on a line.
    fn adjacent_names(&self, line: usize) -> usize {
        let (mut most, mut run) = (0, 0);
        for index in self.on_line(line) {
            // Capitals are the macros of C.
            let is_macro = self.at(index).len() > 2
                && self.at(index).bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
            run = if self.is_name(index) && !is_macro { run + 1 } else { 0 };
            most = most.max(run);
        }
        most
    }

    /// Whether a line has a phrase that the language cannot have, as in `for each item in the list {`.
    pub fn has_words(&self, line: usize) -> bool {
        let (tokens, allowed) = (self.on_line(line), self.profile.adjacent_names);
        let words = tokens.clone().filter(|&index| self.is(index, Kind::Word)).count();
        let first = self.at(tokens.start);
        let is_misspelt = || {
            self.profile
                .keywords
                .split(' ')
                .any(|keyword| Typo::of(first, keyword).is_some_and(|typo| typo != Typo::Case))
        };
        let is_sentence = first.starts_with(char::is_uppercase)
            && self.is_name(tokens.start)
            && self.is(tokens.start + 1, Kind::Word)
            && words + 1 >= tokens.len()
            && matches!(self.before(tokens.end), ":" | "." | "?" | "!");
        // Chinese and Japanese have no spaces, so a whole clause is one word.
        let is_unspaced_sentence = matches!(self.before(tokens.end), "。" | "：" | "？" | "！")
            && !first.is_ascii()
            && self.is(tokens.start, Kind::Word);
        let names = self.adjacent_names(line);
        allowed > 0
            && first != "#"
            && tokens.len() > 1
            && (is_sentence
                || is_unspaced_sentence
                || (names > allowed && words > 2 && (names > allowed + 1 || !is_misspelt())))
    }

    /// Whether a line is nothing but such words.
    pub fn is_prose(&self, line: usize) -> bool {
        let tokens = self.on_line(line);
        let is_code = |index: usize| match self.at(index) {
            "(" | "[" => self.touches(index),
            sign => matches!(sign, "{" | "}" | ";" | "="),
        };
        let count = |sign| tokens.clone().filter(|&index| self.at(index) == sign).count();
        self.has_words(line)
            && !tokens.clone().any(is_code)
            && count("(") == count(")")
            && count("[") == count("]")
            && !self.is_continued(line)
    }

    /// Whether a line is only a row of one sign, as is drawn between two examples.
    pub fn is_separator(&self, line: usize) -> bool {
        let tokens = self.on_line(line);
        let sign = self.at(tokens.start);
        !self.profile.has_bare_text
            && tokens.len() >= 5
            && matches!(sign, "=" | "-" | "*" | "~")
            && tokens.into_iter().all(|index| self.at(index) == sign)
    }

    /// Whether a place to fill in, such as `<your name>`, starts at this token.
    pub fn has_placeholder(&self, index: usize) -> bool {
        let is_generic = (self.touches(index)
            && !matches!(self.before(index), "(" | "[" | "=" | "/" | "." | "," | ":" | "@"))
            || matches!(
                self.before(index),
                "include" | "template" | "import" | "public" | "static" | "private" | "protected"
            )
            || (self.before(index) == ":" && self.before(index - 1) == ":");
        let is_inner =
            |at: &usize| self.is(*at, Kind::Word) || matches!(self.at(*at), "-" | "." | "/" | "|");
        let length = (index + 1..index + 16).take_while(is_inner).count();
        self.at(index) == "<"
            && !is_generic
            && self.touches(index + 1)
            && self.at(index + 1).len() > 1
            && length > 0
            && self.at(index + 1 + length) == ">"
            && self.touches(index + 1 + length)
    }

    /// The lines of the comments that stand in place of a body or a value.
    pub fn comments_for_code(&self) -> impl Iterator<Item = usize> {
        let stands_in = |start: usize| {
            let next = self.tokens.partition_point(|token| token.start < start);
            matches!(
                (self.before(next), self.at(next)),
                ("{", "}")
                    | ("(" | ",", ")" | ",")
                    | ("=" | "return" | ":", ";" | "," | ")" | "}" | "")
            )
        };
        self.comments
            .iter()
            .filter(move |comment| stands_in(comment.start))
            .map(|comment| comment.line)
    }
}
