//! The comments that open a file.

use crate::Config;

pub(super) fn header(config: &Config, file_name: &str, caption: Option<&str>) -> String {
    let mut header = String::new();
    if config.comment_start().is_empty() {
        return header;
    }
    if config.doxygen() {
        header += &comment(config, &format!("{} {file_name}", config.file_tag()));
        // Doxygen would merge adjacent line comments into one.
        if config.comment_end().is_empty() {
            header.push('\n');
        }
    }
    header + &caption.map(|caption| comment(config, caption)).unwrap_or_default()
}

/// One comment that `text` cannot break out of.
fn comment(config: &Config, text: &str) -> String {
    let is_break = |character: char| {
        character != '\t'
            && (character.is_control() || matches!(character, '\u{2028}' | '\u{2029}'))
    };
    let (mut text, end) = (text.replace(is_break, " "), config.comment_end());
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
            ("// ", "", "C:\\", "// C:\\ .\n"),
            ("// ", "", "a\r\u{2028}b\u{1B}", "// a  b \n"),
        ] {
            assert_eq!(
                comment(&Config::new().with_comment_start(start).with_comment_end(end), caption),
                expected
            );
        }
    }
}
