//! Formulas as a sheet stores them. `is_old` means the names of OpenOffice.org 1.

use super::function_names;
use super::tokens::{Kind, Token};
use crate::edit::tables::references::Syntax;
use crate::pattern::Pattern;

/// The error says what is wrong with it.
pub(super) fn stored(tokens: &[Token], is_old: bool) -> Result<String, String> {
    let (mut formula, mut open) = ("=".to_owned(), Vec::new());
    for token in tokens {
        formula += token.gap;
        formula += &match (&token.kind, token.text) {
            (Kind::Function(name), _) => format!("{}(", function_names::stored(name, is_old)),
            (Kind::Reference(reference), _) => format!("[{}]", reference.written(Syntax::Calc)),
            // An array has commas within a row, and semicolons between rows.
            (_, ";")
                if open.last() == Some(&"}") && tokens.iter().any(|token| token.text == ",") =>
            {
                "|".to_owned()
            }
            (_, ",") => ";".to_owned(),
            (_, text) => text.to_owned(),
        };
        match token.text {
            "{" => open.push("}"),
            ")" | "}" if open.pop() == Some(token.text) => {}
            ")" | "}" | "\"" | "'" => return Err("a bracket or a quote is not closed".to_owned()),
            text if text.ends_with('(') => open.push(")"),
            _ => {}
        }
    }
    if open.is_empty() { Ok(formula) } else { Err("a bracket or a quote is not closed".to_owned()) }
}

pub(super) fn typed(stored: &str, is_old: bool) -> String {
    const PART: Pattern =
        Pattern(r#""[^"]*"|\[((?:'[^']*'|[^\]'])*)\]|([A-Za-z][0-9A-Za-z_.]*)\("#);
    let plain = |found: &regex::Captures| match (found.get(1), found.get(2)) {
        (Some(reference), _) => reference.as_str().trim_start_matches('.').replace(":.", ":"),
        (_, Some(name)) => format!("{}(", function_names::shown(name.as_str(), is_old)),
        _ => found[0].to_owned(),
    };
    PART.regex().map_or(stored.into(), |part| part.replace_all(stored, plain)).into_owned()
}
