//! The comments that open a file.

use crate::{Config, paragraph::is_direction_control};

pub(super) fn header(config: &Config, file_name: &str, caption: Option<&str>) -> String {
    let mut header = String::new();
    if config.comment_start().is_empty() {
        return header;
    }
    if config.doxygen() {
        header += &comment(config, file_name, &format!("{} {file_name}", config.file_tag()));
        // Doxygen would merge adjacent line comments into one.
        if config.comment_end().is_empty() {
            header.push('\n');
        }
    }
    header + &caption.map(|caption| comment(config, file_name, caption)).unwrap_or_default()
}

/// Where in `code` a header goes: after the lines that mean what they do only at the very top.
pub(crate) fn header_offset(code: &str) -> usize {
    let mut lines = code.split_inclusive('\n');
    let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let is_script = first.starts_with("#!") && !first[2..].trim_start().starts_with('[');
    match () {
        () if is_script && is_encoding_line(second) => first.len() + second.len(),
        () if is_script || is_encoding_line(first) || first.starts_with("<?xml ") => first.len(),
        () => 0,
    }
}

/// Python's, by PEP 263.
fn is_encoding_line(line: &str) -> bool {
    line.trim_start().starts_with('#') && (line.contains("coding:") || line.contains("coding="))
}

/// What a file holds.
pub(crate) fn with_header(header: &str, code: &str) -> String {
    let (before, after) = code.split_at(header_offset(code));
    [before, header, after].concat()
}

/// One comment that `text` cannot break out of, and that means nothing to a compiler.
fn comment(config: &Config, file_name: &str, text: &str) -> String {
    let is_break = |character: char| {
        character != '\t'
            && (character.is_control() || matches!(character, '\u{2028}' | '\u{2029}'))
    };
    let (mut text, end) = (text.replace(is_break, " "), config.comment_end());
    text.retain(|character| !is_direction_control(character));
    if is_encoding_line(&[config.comment_start(), &text].concat()) {
        text = text.replace("coding:", "coding :").replace("coding=", "coding =");
    }
    // JLS 3.3: javac reads \u even in a comment.
    if file_name.ends_with(".java") {
        text = text.replace("\\u", "\\ u");
    }
    // Two hyphens end an XML comment, whatever follows them.
    let closer = if end.trim() == "-->" { "--" } else { end.trim() };
    if closer.is_empty() {
        // C joins the next line to this one, even across trailing spaces.
        if text.ends_with('\\') || text.ends_with("??/") {
            text += " .";
        }
    } else {
        text = break_up(&text, closer);
        if [&text, end].concat().find(closer).is_some_and(|start| start < text.len()) {
            text.push(' ');
        }
    }
    [config.comment_start(), &text, end, "\n"].concat()
}

/// Puts a space before the last character of each `closer`, or in place of its only one.
fn break_up(text: &str, closer: &str) -> String {
    let mut broken = String::with_capacity(text.len());
    for character in text.chars() {
        broken.push(character);
        if broken.ends_with(closer) {
            broken.pop();
            broken.push(' ');
            broken.extend((closer.len() > character.len_utf8()).then_some(character));
        }
    }
    broken
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caption_stays_inside_its_comment() {
        for (start, end, caption, expected) in [
            ("/* ", " */", "a */\nb **// c", "/* a * / b ** // c */\n"),
            ("<!-- ", " -->", "a ---> b", "<!-- a - - -> b -->\n"),
            ("{ ", " }", "a } b", "{ a   b }\n"),
            ("\"\"\"", "\"\"\"", "say \"hi\"", "\"\"\"say \"hi\" \"\"\"\n"),
            ("# ", "", "Huffman coding: trees", "# Huffman coding : trees\n"),
            ("// ", "", "\u{202B}C:\\users\u{202C}", "// C:\\ users\n"),
            ("// ", "", "C:\\", "// C:\\ .\n"),
            ("// ", "", "a\r\u{2028}b\u{1B}", "// a  b \n"),
        ] {
            assert_eq!(
                comment(
                    &Config::new().with_comment_start(start).with_comment_end(end),
                    "A.java",
                    caption
                ),
                expected
            );
        }
    }
}
