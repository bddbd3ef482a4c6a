//! Spots code that would make its compiler read a file or a variable from outside the book. Such a
//! block is not built, since the compiler's messages could quote what it has read.

use crate::Language;
use crate::code::{Code, Kind, Syntax};
use crate::pattern::Pattern;

fn is_inside(path: &str) -> bool {
    !path.starts_with(['/', '\\', '~']) && !path.contains("..") && !path.contains([':', '\\'])
}

/// Anything but a plain `#include` of a relative path, however it is spelt.
pub(in crate::test) fn in_c(text: &str) -> bool {
    const DIRECTIVE: Pattern = Pattern(
        r"(?:#|%:|\?\?=)(?:[^\S\n]|/\*(?s:.*?)\*/)*(include|import|embed|line\b|\d+\s+\x22|pragma\s+GCC\s+dependency)(.*)",
    );
    let joined = Pattern(r"(\\|\?\?/)[^\S\n]*\n")
        .regex()
        .map(|splice| splice.replace_all(text, "").into_owned())
        .unwrap_or_default();
    let is_plain = |found: regex::Captures| {
        let path = Pattern(r#"\A\s*(?:<([^>]*)|"([^"]*)|\z|[“‘])"#);
        matches!(&found[1], "include" | "import")
            && path.matches(&found[2])
            && is_inside(path.capture(&found[2]).unwrap_or_default())
    };
    joined.contains("incbin")
        || !DIRECTIVE
            .regex()
            .iter()
            .flat_map(|directive| directive.captures_iter(&joined))
            .all(is_plain)
}

/// The macros that read, under their own names or passed on under others, and `#[path]`.
pub(in crate::test) fn in_rust(text: &str) -> bool {
    let code = Code::new(text, Syntax::of(Language::named("rust")));
    let has_macros = text.contains("macro_rules");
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
            text.contains("mod ")
                && (has_macros || (next == "=" && matches!(code.before(index), "[" | "," | "#")))
        }
        _ => false,
    };
    (0..code.tokens.len()).any(reaches)
}

/// An import by a path, which compiles the folder that it names.
pub(in crate::test) fn in_go(text: &str) -> bool {
    let code = Code::new(text, Syntax::of(Language::named("go")));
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
        ] {
            assert!(in_rust(text), "{text}");
        }
        assert!(!in_rust("use std::env;\nlet path = env::args();\ninclude_str!(\"poem.txt\");"));
    }
}
