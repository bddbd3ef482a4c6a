//! Spots code that would make its compiler read a file or a variable from outside the book. Such a
//! block is not built, since the compiler's messages could quote what it has read.

use crate::Language;
use crate::code::{Code, Kind, Profile};
use crate::pattern::Pattern;

fn is_inside(path: &str) -> bool {
    !path.starts_with(['/', '\\', '~']) && !path.contains("..") && !path.contains([':', '\\'])
}

/// A directive that has not ended within so many bytes is taken to hide something.
const LONGEST_DIRECTIVE: usize = 4_000;

/// Anything but a plain `#include` of a relative path, however it is spelt.
pub(in crate::verify) fn in_c(text: &str) -> bool {
    let splice = Pattern(r"(\\|\?\?/)[^\S\r\n]*(\r\n?|\n)").regex();
    let joined = splice.map(|splice| splice.replace_all(text, "").into_owned()).unwrap_or_default();
    let joined = joined.replace("%:", "#").replace("??=", "#").replace('\r', "\n");
    // Compilers differ on what is a string or a comment, so the tokens are read anew from each `#`.
    let mut directives = joined.match_indices('#').map(|(at, _)| {
        let end = (at..=joined.len().min(at + LONGEST_DIRECTIVE))
            .rfind(|&end| joined.is_char_boundary(end));
        (&joined[at + 1..end.unwrap_or(at + 1)], end == Some(joined.len()))
    });
    ["incbin", "_Pragma", "__has_embed"].iter().any(|word| joined.contains(word))
        || directives.any(is_reaching_directive)
}

/// The text from its next token on, past white space and comments.
fn next_token(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|sign: char| {
            sign != '\n' && (sign.is_whitespace() || sign == '\0')
        });
        let Some(comment) = text.strip_prefix("/*") else { return text };
        text = comment.split_once("*/").map_or("", |(_, rest)| rest);
    }
}

/// The word that a text starts with, and the text from the token after it.
fn split_word(text: &str) -> (&str, &str) {
    let end =
        text.find(|sign: char| !sign.is_ascii_alphanumeric() && sign != '_').unwrap_or(text.len());
    (&text[..end], next_token(&text[end..]))
}

/// `text` follows a `#`, and `is_all` says that nothing follows it.
fn is_reaching_directive((text, is_all): (&str, bool)) -> bool {
    let (name, rest) = split_word(next_token(text));
    let line = rest.split('\n').next().unwrap_or_default();
    match (name, line.chars().next()) {
        _ if !is_all && !split_word(split_word(rest).1).1.contains('\n') => true,
        ("include" | "import", None | Some('“' | '‘')) => false,
        ("include" | "import", Some('<')) => !line[1..].split('>').next().is_some_and(is_inside),
        ("include" | "import", Some('"')) => !line[1..].split('"').next().is_some_and(is_inside),
        ("include" | "import" | "include_next" | "embed" | "line", _) => true,
        ("pragma", _) => {
            ["dependency", "pch_preprocess", "module"].contains(&split_word(split_word(rest).1).0)
        }
        // As in `# 1 "file"`, which has the compiler quote that file's lines.
        (number, next) => {
            number.starts_with(|first: char| first.is_ascii_digit()) && next == Some('"')
        }
    }
}

/// The macros that read, under their own names or passed on under others, and `#[path]`.
pub(in crate::verify) fn in_rust(text: &str) -> bool {
    let code = Code::new(text, Profile::of_language(Language::RUST));
    let has = |word: &str| (0..code.tokens.len()).any(|index| code.at(index) == word);
    let (has_macros, has_modules) = (has("macro_rules"), has("mod"));
    let reaches = |index: usize| match (code.at(index), code.at(index + 1)) {
        ("include" | "include_str" | "include_bytes", "!") => {
            let path = code.at(index + 3);
            !(code.is(index + 3, Kind::String) && path.starts_with('"') && is_inside(&path[1..]))
        }
        ("include_str" | "include_bytes" | "option_env" | "debugger_visualizer", _)
        | ("include" | "env", "!" | "as") => true,
        ("include" | "env", next) => {
            has_macros && next != ":" || (code.at(index + 4), code.at(index + 5)) == ("self", "as")
        }
        ("path", next) => {
            has_modules
                && (has_macros || (next == "=" && matches!(code.before(index), "[" | "," | "#")))
        }
        _ => false,
    };
    (0..code.tokens.len()).any(reaches)
}

/// An import by a path, which compiles the folder that it names.
pub(in crate::verify) fn in_go(text: &str) -> bool {
    let code = Code::new(text, Profile::of_language(Language::GO));
    let is_declaration =
        |index: &usize| matches!(code.at(*index), "func" | "type" | "var" | "const");
    let end = (0..code.tokens.len()).find(is_declaration).unwrap_or(code.tokens.len());
    text.contains("import")
        && (0..end).any(|index| code.is(index, Kind::String) && !is_inside(&code.at(index)[1..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_reach_is_seen() {
        for text in [
            "#include \"/a\"",
            "#include <../a>",
            "%:inc\\\nlude PATH",
            "#/**/ embed \"a\"",
            "#line 1 \"/a\"",
            "/* was #include <a.h> */ #include \"/a\"",
            "#include <a.h>\r#include /* \n */ \"/a\"",
            "#\0include_next <a>",
            "# 1/**/\"/a\"",
            "#pragma /**/ GCC /**/ dependency \"/a\"",
        ] {
            assert!(in_c(text), "{text}");
        }
        assert!(!in_c("#include <sys/types.h>\n#  include \"card.hpp\" // of a deck"));
        for text in [
            "env!(\"A\")",
            "use std::env as e;",
            "include!(concat!(\"/\", \"a\"))",
            "include_str!(\"../a\")",
            "#[path = \"/a\"] mod a;",
            "#[path = \"/a\"] mod/**/a;",
            "#[r#path = \"/a\"] mod\ta;",
        ] {
            assert!(in_rust(text), "{text}");
        }
        assert!(!in_rust("use std::env;\nlet path = env::args();\ninclude_str!(\"poem.txt\");"));
    }
}
