//! Cuts a formula, as people type it, into tokens.

use std::sync::LazyLock;

use regex::Regex;

use crate::edit::tables::references::Reference;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind {
    /// Its name in capitals. The token includes the bracket.
    Function(String),
    Reference(Reference),
    Number,
    /// A string, a name, an operator, or a reference that is in brackets already.
    Other,
}

#[derive(Debug, Clone)]
pub(super) struct Token<'t> {
    /// The white space before it.
    pub gap: &'t str,
    pub text: &'t str,
    pub kind: Kind,
}

static TOKEN: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let cell = r"\$?[A-Za-z]{1,3}\$?[0-9]+";
    let range = format!(
        r"{cell}(?::{cell})?\b|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}\b|\$?[0-9]+:\$?[0-9]+\b"
    );
    let reference = format!(r"(?:(?<sheet>\$?(?:'(?:[^']|'')+'|\w+))[.!])?(?<range>{range})");
    let number = r"(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\b";
    let kinds = format!(
        r#""[^"]*"|\[[^\]]*\]|(?<function>[A-Za-z][\w.]*)\s*\(|{reference}|{number}|[\w.]+|<>|[<>]=|\S"#
    );
    Regex::new(&format!(r"(?<gap>\s*)(?<text>{kinds})")).ok()
});

pub(super) fn tokens(typed: &str) -> Vec<Token<'_>> {
    let all = TOKEN.iter().flat_map(|token| token.captures_iter(typed));
    all.map(|found| {
        let group = |name| found.name(name).map(|group| group.as_str());
        let sheet = group("sheet").map(|sheet| format!("{sheet}.")).unwrap_or_default();
        let reference =
            group("range").and_then(|range| Reference::parse(&(sheet + &range.to_uppercase())));
        let kind = match (group("function"), reference, group("number")) {
            (Some(name), ..) => Kind::Function(name.to_uppercase()),
            (_, Some(reference), _) => Kind::Reference(reference),
            (.., Some(_)) => Kind::Number,
            _ => Kind::Other,
        };
        Token {
            gap: group("gap").unwrap_or_default(),
            text: group("text").unwrap_or_default(),
            kind,
        }
    })
    .collect()
}
