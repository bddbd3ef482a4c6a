//! Gets the code out of a file that an editor has saved.

use encoding_rs::{UTF_8, WINDOWS_1252};

/// A file's code, with LF line ends and no header.
pub(super) struct CodeFile {
    pub code: String,
    pub header: Header,
    /// It is not Unicode, and was read as Windows-1252.
    pub is_guessed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Header {
    /// It is the one that the block has now.
    Current,
    /// It is an older one, or missing, or out of place. Replacing it loses nothing.
    Replaceable,
    Edited,
}

/// The text with LF line ends and no byte-order mark, and whether its encoding is a guess.
fn decode(bytes: &[u8]) -> (String, bool) {
    let (text, _, is_guessed) = UTF_8.decode(bytes);
    let text = if is_guessed { WINDOWS_1252.decode_without_bom_handling(bytes).0 } else { text };
    (text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n"), is_guessed)
}

/// Whether a file holds `contents`, but for its line ends and a byte-order mark.
pub fn is_same_text(file: &[u8], contents: &str) -> bool {
    file == contents.as_bytes() || decode(file) == (contents.to_owned(), false)
}

impl CodeFile {
    /// `current` is the block's header, `recorded` the one that the file was written with, and
    /// `known_code` the block's code, whose lines are never taken for an edited header.
    pub fn read(bytes: &[u8], current: &str, recorded: Option<&str>, known_code: &str) -> Self {
        let (mut text, is_guessed) = decode(bytes);
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        let written = recorded.unwrap_or(current);
        let exact = [current, written].into_iter().filter(|header| {
            text.starts_with(header) && (!header.is_empty() || written.is_empty())
        });
        let (code, header) = match exact.max_by_key(|header| header.len()) {
            Some(header) => (
                text[header.len()..].to_owned(),
                if header == current { Header::Current } else { Header::Replaceable },
            ),
            None => remove_header(&text, written, known_code),
        };
        Self { code, header, is_guessed }
    }
}

/// Finds a header that has been pushed down, edited or partly deleted.
fn remove_header(text: &str, header: &str, known_code: &str) -> (String, Header) {
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    let (mut state, mut next, mut follows_removed) = (Header::Replaceable, 0, false);
    for wanted in header.split_inclusive('\n') {
        let is_code = |line: &str| known_code.split_inclusive('\n').any(|known| known == line);
        let found = if wanted == "\n" {
            Some(next).filter(|_| follows_removed && lines.get(next) == Some(&"\n"))
        } else if let Some(exact) =
            lines.iter().position(|line| line.trim() == wanted.trim() && !is_code(line))
        {
            Some(exact)
        } else {
            let similar = lines
                .iter()
                .take(next + 5)
                .position(|line| is_edited_comment(line, wanted) && !is_code(line));
            state = if similar.is_some() { Header::Edited } else { state };
            similar
        };
        follows_removed = found.is_some();
        if let Some(index) = found {
            lines.remove(index);
            next = index;
        }
    }
    (lines.concat(), state)
}

/// Whether `line` is the comment `original` with other wording or another number.
fn is_edited_comment(line: &str, original: &str) -> bool {
    let opening =
        |text: &str| text.split_whitespace().take(3).map(str::to_owned).collect::<Vec<_>>();
    let start = |text: &str| text.trim().chars().take(200).collect::<String>();
    let (words, original_words) = (opening(line), opening(original));
    words.first() == original_words.first()
        && (words == original_words
            || strsim::normalized_levenshtein(&start(line), &start(original)) >= 0.6)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_stay_out_of_the_code() {
        let header = "/// @file a.c\n\n/// Listing 1-1. Sorting\n";
        for (file, code, state) in [
            (
                "\u{FEFF}/// @file a.c\r\n\r\n/// Listing 1-1. Sorting\r\nx;",
                "x;\n",
                Header::Current,
            ),
            (
                "#!/bin/c\n/// @file a.c\n\n/// Listing 1-1. Sorting\nx;\n",
                "#!/bin/c\nx;\n",
                Header::Replaceable,
            ),
            ("/// @file a.c\n\n/// Listing 1-1. A wholly new title\nx;\n", "x;\n", Header::Edited),
            ("x;\n", "x;\n", Header::Replaceable),
            ("/// My own comment\nx;\n", "/// My own comment\nx;\n", Header::Replaceable),
        ] {
            let read = CodeFile::read(file.as_bytes(), header, None, "x;\n");
            assert_eq!((read.code.as_str(), read.header), (code, state), "{file}");
        }
    }

    #[test]
    fn the_recorded_header_is_known_after_the_configuration_changes() {
        let read = CodeFile::read(b"# Listing 1\ny;\n", "", Some("# Listing 1\n"), "x;\n");
        assert_eq!((read.code.as_str(), read.header), ("y;\n", Header::Replaceable));
    }
}
