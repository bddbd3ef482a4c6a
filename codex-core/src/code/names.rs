//! The names that code declares, and how a slip of the finger changes one.

use super::{Code, Kind};

/// How a name differs from the one that was meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Typo {
    /// Two neighbouring letters have changed places.
    Swap,
    Case,
    /// One letter more, less or other.
    Letter,
}

pub(crate) fn is_swap(name: &str, meant: &str) -> bool {
    let (name, meant) = (name.as_bytes(), meant.as_bytes());
    let Some(at) = name.iter().zip(meant).position(|(one, other)| one != other) else {
        return false;
    };
    name.len() == meant.len()
        && at + 1 < name.len()
        && (name[at], name[at + 1]) == (meant[at + 1], meant[at])
        && name[at..at + 2]
            .iter()
            .all(|byte| byte.is_ascii_alphabetic() || (*byte == b'_' && at > 0))
        && name[at + 2..] == meant[at + 2..]
}

/// The words of `total_jars`, `totalJars` or `HTTPServer`.
pub(crate) fn name_parts(name: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let (letters, mut start) = (Vec::from_iter(part.char_indices()), 0);
        for (index, &(at, letter)) in letters.iter().enumerate().skip(1) {
            let before_small = letters.get(index + 1).is_some_and(|next| next.1.is_lowercase());
            if letter.is_uppercase() && (!letters[index - 1].1.is_uppercase() || before_small) {
                parts.push(&part[std::mem::replace(&mut start, at)..at]);
            }
        }
        parts.push(&part[start..]);
    }
    parts
}

impl Typo {
    /// `None` also for the ways in which names differ on purpose: by a digit, a plural, a first or
    /// last letter, or a capital that names an axis.
    pub fn of(name: &str, meant: &str) -> Option<Self> {
        if name == meant || name.len() < 3 || name.len().abs_diff(meant.len()) > 1 {
            return None;
        }
        if is_swap(name, meant) {
            return Some(Self::Swap);
        }
        if name.eq_ignore_ascii_case(meant) {
            return Some(Self::Case);
        }
        let (short, long) = if name.len() < meant.len() { (name, meant) } else { (meant, name) };
        let (short, long) = (short.as_bytes(), long.as_bytes());
        let at = short.iter().zip(long).take_while(|(one, other)| one == other).count();
        let is_replaced = short.len() == long.len();
        let is_doubled = at > 0 && long[at] == long[at - 1] && !is_replaced && long[at] != b's';
        let is_inner = at > 0
            && at + 1 < long.len()
            && (long[at] != b's' || long[at + 1].is_ascii_lowercase());
        let is_one = short[at + usize::from(is_replaced)..] == long[at + 1..];
        (is_one
            && (is_inner || is_doubled)
            && long[at].is_ascii_lowercase()
            && long.len() >= 5 + usize::from(is_replaced))
        .then_some(Self::Letter)
    }
}

/// After these a name is used. After any other word it is declared.
const USING: &str = "and assert await case del delete do echo elif else except extends if implements in instanceof is \
    match new not of or print puts raise return sizeof then throw throws typeof unless until when while with yield";

impl Code {
    /// Whether a name may be declared or assigned at this token. In doubt, it is.
    pub fn declares(&self, index: usize) -> bool {
        let (before, after) = (self.before(index), self.at(index + 1));
        let start = self.on_line(self.tokens[index].line).start.max(index.saturating_sub(60));
        let is_after_type = !self.starts_line(index)
            && match before {
                ">" | "]" | "?" => {
                    !matches!(self.before(index - 1), "=" | "-")
                        && self.touches(index - 1)
                        && !self.touches(index)
                }
                "*" | "&" => {
                    self.touches(index - 1) != self.touches(index)
                        && self.is(index.wrapping_sub(2), Kind::Word)
                        && self.before(index - 1) != "return"
                }
                _ => self.is(index - 1, Kind::Word) && !USING.split(' ').any(|word| word == before),
            };
        let is_assigned = |at: usize| {
            matches!((self.at(at), self.at(at + 1)), ("=", next) if next != "=")
                || (self.at(at), self.at(at + 1)) == (":", "=")
        };
        let list_end = (index + 1..index + 20).find(|&at| {
            !(self.at(at) == "," || (self.is(at, Kind::Word) && self.before(at) == ","))
        });
        let is_parameter = matches!(before, "(" | "," | "|" | "*" | "{")
            && matches!(after, ")" | "," | "|" | ":" | "}" | "")
            && (start..index).any(|at| {
                matches!(
                    self.at(at),
                    "def"
                        | "function"
                        | "fn"
                        | "func"
                        | "lambda"
                        | "import"
                        | "use"
                        | "catch"
                        | "|"
                )
            })
            && !(start..index).any(|at| matches!(self.at(at), "=" | "return"));
        self.is_name(index) && (is_after_type || is_parameter || list_end.is_some_and(is_assigned))
    }

    /// Whether the word at this token follows a `.`, a `->` or a `::`.
    pub fn is_member(&self, index: usize) -> bool {
        matches!(
            (self.before(index.wrapping_sub(1)), self.before(index)),
            ("-", ">") | (":", ":") | (_, ".")
        )
    }

    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        (0..self.tokens.len()).filter(|&index| self.declares(index)).map(|index| self.at(index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_on_purpose_are_no_slips() {
        for (name, meant) in
            [("totla", "total"), ("printn", "println"), ("totall", "total"), ("myname", "myName")]
        {
            assert!(Typo::of(name, meant).is_some(), "{name}");
        }
        for (name, meant) in [
            ("items", "item"),
            ("rect1", "rect2"),
            ("getName", "setName"),
            ("minXPos", "minYPos"),
            ("point", "print"),
            ("usersList", "userList"),
        ] {
            assert_eq!(Typo::of(name, meant), None, "{name}");
        }
    }
}
