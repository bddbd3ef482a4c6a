//! JSON, with the comments that books put into it.

use serde::de::IgnoredAny;

use crate::Language;
use crate::code::{Code, Profile};
use crate::verify::diagnostic::{Diagnostic, Fault};

pub(super) fn check(text: &str) -> Vec<Diagnostic> {
    let code = Code::new(text, Profile::of_language(Language::JSON));
    let mut plain = text.to_owned();
    for comment in &code.comments {
        let blanks: String = code
            .text_of(*comment)
            .bytes()
            .map(|byte| if byte == b'\n' { '\n' } else { ' ' })
            .collect();
        plain.replace_range(comment.start..comment.end, &blanks);
    }
    // The dialect that has comments, as in tsconfig.json, also has a last comma.
    for (index, token) in code.tokens.iter().enumerate().filter(|_| !code.comments.is_empty()) {
        if code.at(index) == "," && matches!(code.at(index + 1), "}" | "]") {
            plain.replace_range(token.start..token.end, " ");
        }
    }
    let Some(error) =
        serde_json::Deserializer::from_str(&plain).into_iter::<IgnoredAny>().find_map(Result::err)
    else {
        return Vec::new();
    };
    let offset = code.line_start(error.line()) + error.column().saturating_sub(1);
    let token = code.tokens.partition_point(|token| token.end <= offset);
    let fault = match code.at(token) {
        // One of several values, or a type in place of one.
        "," if code.tokens.len() == token + 1 => Fault::Surroundings,
        "|" | "<" | "$" | "%" | "?" | "*" | "/" => Fault::Syntax,
        word if code.before(token) == ":"
            && (word.starts_with(char::is_alphabetic) || word == "{") =>
        {
            Fault::Syntax
        }
        _ if !text.contains(['"', '“']) && !text.trim_start().starts_with('[') => Fault::Syntax,
        _ => Fault::Malformed,
    };
    let message = error.to_string();
    vec![
        Diagnostic::new(fault, message.split(" at line ").next().unwrap_or_default())
            .at_offset(text, offset),
    ]
}
