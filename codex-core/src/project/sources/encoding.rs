//! Reads a source that is not Unicode in the encoding in which it agrees with the book.

use encoding_rs::Encoding;
use foldhash::HashSet;

use crate::code::words_and_signs;
use crate::sync::decode;

/// The first is taken if nothing speaks for another.
const LEGACY: [&str; 22] = [
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "windows-1258",
    "windows-874",
    "iso-8859-2",
    "iso-8859-5",
    "iso-8859-7",
    "koi8-u",
    "ibm866",
    "macintosh",
    "gb18030",
    "big5",
    "shift_jis",
    "euc-jp",
    "euc-kr",
    "utf-8",
];

/// A word of fewer bytes can agree with the book by chance.
const TELLING_BYTES: usize = 5;

/// The words and signs of a text that are not ASCII.
pub(in crate::project) fn foreign_words(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter(|line| !line.is_ascii());
    let words = lines.flat_map(|line| words_and_signs(line).map(move |range| &line[range]));
    words.filter(|word| !word.is_ascii())
}

/// The text with LF line ends, and those of its words that another encoding might read otherwise.
/// `book` are the [`foreign_words`] of the book's code.
pub(super) fn read(bytes: &[u8], book: &HashSet<&str>) -> (String, HashSet<String>) {
    let (text, is_guessed) = decode(bytes);
    if !is_guessed {
        // A word or two in a legacy encoding can be right in UTF-8 by chance.
        let is_slight =
            !text.is_ascii() && bytes.iter().filter(|byte| !byte.is_ascii()).count() <= 12;
        let has_known_word = |text: &str| {
            foreign_words(text).any(|word| word.len() >= TELLING_BYTES && book.contains(word))
        };
        let other = (is_slight && !has_known_word(&text))
            .then(|| in_encoding(bytes, likeliest(bytes, book)));
        return other
            .filter(|other| has_known_word(&other.0))
            .unwrap_or((text, HashSet::default()));
    }
    let reading = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => (encoding, HashSet::default()),
        None if is_mostly_utf8(bytes) => (encoding_rs::UTF_8, HashSet::default()),
        None => likeliest(bytes, book),
    };
    in_encoding(bytes, reading)
}

/// The encoding in which `bytes` were read as `text`, unless it is one that no patch can be in.
pub(in crate::project) fn encoding_of(bytes: &[u8], text: &str) -> Option<&'static Encoding> {
    let legacy = LEGACY.iter().filter_map(|label| Encoding::for_label(label.as_bytes()));
    let gives_text = |encoding: &&'static Encoding| {
        encoding.decode_with_bom_removal(bytes).0.replace("\r\n", "\n") == text
    };
    [encoding_rs::UTF_8].into_iter().chain(legacy).find(gives_text)
}

/// An encoding, and the words that it only guesses at.
type Reading = (&'static Encoding, HashSet<String>);

fn in_encoding(bytes: &[u8], (encoding, guessed): Reading) -> (String, HashSet<String>) {
    (decode(encoding.decode(bytes).0.as_bytes()).0, guessed)
}

/// Legacy text seldom has a run of bytes that is right in UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let right =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|sign| !sign.is_ascii());
    right.count() >= 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn likeliest(bytes: &[u8], book: &HashSet<&str>) -> Reading {
    let lines = bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().collect();
    let labels = &LEGACY[..if book.is_empty() { 1 } else { LEGACY.len() }];
    let encodings = labels.iter().filter_map(|label| Encoding::for_label(label.as_bytes()));
    let texts: Vec<_> = encodings
        .map(|encoding| (encoding, encoding.decode_without_bom_handling(&sample).0))
        .collect();
    let readings = texts.iter().map(|(encoding, text)| {
        let words: HashSet<_> = foreign_words(text).collect();
        let agreement = words.iter().filter(|word| book.contains(*word)).map(|word| word.len());
        (agreement.sum::<usize>(), *encoding, words)
    });
    let mut readings: Vec<_> = readings.collect();
    let best = readings.iter().map(|reading| reading.0).max();
    readings.retain(|reading| Some(reading.0) == best);
    let (_, encoding, words) = &readings[0];
    let is_shown = words.iter().any(|word| word.len() >= TELLING_BYTES && book.contains(word));
    let is_sure = |word: &str| is_shown && readings.iter().all(|other| other.2.contains(word));
    (encoding, words.iter().filter(|word| !is_sure(word)).map(|word| (*word).to_owned()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_as(label: &str, text: &str, book: &str) -> (String, Vec<String>) {
        let bytes = Encoding::for_label(label.as_bytes()).unwrap().encode(text).0;
        let (text, guessed) = read(&bytes, &foreign_words(book).collect());
        (text, guessed.into_iter().collect())
    }

    #[test]
    fn the_books_words_tell_the_encoding() {
        assert!(LEGACY.iter().all(|label| Encoding::for_label(label.as_bytes()).is_some()));
        for (label, known, new) in [
            ("windows-1251", "Итого", "Сдача"),
            ("koi8-r", "Итого", "Сдача"),
            ("gbk", "合计", "找零"),
            ("shift_jis", "合計です", "おつり"),
            ("windows-1250", "Összeg", "Kérem"),
        ] {
            let text = format!("show('{known}', '{new}')\n");
            let (read, guessed) = read_as(label, &text, known);
            assert_eq!(read, text);
            assert!(guessed.is_empty() || label == "windows-1250", "{label}: {guessed:?}");
        }
    }

    #[test]
    fn a_word_is_a_guess_if_encodings_that_agree_equally_part_on_it() {
        assert_eq!(read_as("windows-1252", "Größe Höhe señor\n", "Größe").1, ["señor"]);
        assert_eq!(read_as("windows-1251", "Итого\n", "total").1, ["Èòîãî"]);
    }
}
