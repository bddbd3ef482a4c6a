//! Gets the code out of a file that an editor has saved.

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::stray_header::{Header, remove_header};
use crate::{digest::digest, extract::header_offset};

/// A file's code, with LF line ends and no header.
pub(super) struct CodeFile {
    pub code: String,
    pub header: Header,
    /// It is not Unicode, and was read as Windows-1252.
    pub is_guessed: bool,
    /// It is Unicode and ends in a newline, as `--check` wants it.
    pub is_regular: bool,
    pub fingerprint: String,
}

/// The text with LF line ends and no byte-order mark, and whether its encoding is a guess.
pub(crate) fn decode(bytes: &[u8]) -> (String, bool) {
    let (text, _, is_guessed) = UTF_8.decode(bytes);
    let text = if is_guessed { WINDOWS_1252.decode_without_bom_handling(bytes).0 } else { text };
    (text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n"), is_guessed)
}

/// Whether a file holds `contents`, but for its line ends and a byte-order mark.
pub fn is_same_text(file: &[u8], contents: &str) -> bool {
    file == contents.as_bytes() || decode(file) == (contents.to_owned(), false)
}

/// A digest of a file's text.
pub(super) fn fingerprint(file: &[u8]) -> String {
    digest([decode(file).0])
}

impl CodeFile {
    /// `current` is the block's header, `recorded` the one that the file was written with, and
    /// `known_code` the block's code, whose lines are never taken for an edited header.
    pub fn read(bytes: &[u8], current: &str, recorded: Option<&str>, known_code: &str) -> Self {
        let (mut text, is_guessed) = decode(bytes);
        let (is_regular, fingerprint) = (!is_guessed && text.ends_with('\n'), digest([&text]));
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        let written = recorded.unwrap_or(current);
        let (before, rest) = text.split_at(header_offset(&text));
        let is_exact =
            |header: &&str| rest.starts_with(*header) && (!header.is_empty() || written.is_empty());
        let (code, header) =
            match [current, written].into_iter().filter(is_exact).max_by_key(|header| header.len())
            {
                Some(header) => {
                    let code = [before, &rest[header.len()..]].concat();
                    let is_current = header == current
                        && (header.is_empty() || header_offset(&code) == before.len());
                    (code, if is_current { Header::Current } else { Header::Replaceable })
                }
                None => remove_header(&text, written, known_code),
            };
        Self { code, header, is_guessed, is_regular, fingerprint }
    }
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
                Header::Current,
            ),
            ("/// @file a.c\n\n/// Listing 1-1. A wholly new title\nx;\n", "x;\n", Header::Edited),
            ("x;\n", "x;\n", Header::Replaceable),
            (
                "  /// @file\n  /// a.c\n\n  /// Listing 1-1.\n  /// Sorting\nx;\n",
                "x;\n",
                Header::Replaceable,
            ),
            (
                "/// @file a.c\n\n/// Listing 1-1.\n/// Sorting my own\nx;\n",
                "/// my own\nx;\n",
                Header::Replaceable,
            ),
            ("/// My own comment\nx;\n", "/// My own comment\nx;\n", Header::Replaceable),
        ] {
            let read = CodeFile::read(file.as_bytes(), header, None, "x;\n");
            assert_eq!((read.code.as_str(), read.header), (code, state), "{file}");
        }
    }

    #[test]
    fn a_block_comment_stays_out_however_it_is_wrapped() {
        for file in [
            "/**\n * Listing 1-1.\n * Sorting\n */\nx;\n",
            "/** Listing 1-1. Sorting\n */\nx;\n",
            "/** Listing 1-1. Sorting */ x;\n",
            "/** Listing 1-1. Sorting\n * quickly */\nx;\n",
        ] {
            assert_eq!(
                CodeFile::read(file.as_bytes(), "/** Listing 1-1. Sorting */\n", None, "x;\n").code,
                "x;\n",
                "{file}"
            );
        }
    }

    #[test]
    fn the_recorded_header_is_known_after_the_configuration_changes() {
        let read = CodeFile::read(b"# Listing 1\ny;\n", "", Some("# Listing 1\n"), "x;\n");
        assert_eq!((read.code.as_str(), read.header), ("y;\n", Header::Replaceable));
    }
}
