//! Reads `TAG CC-NN. text`.

use super::plain;

/// More digits than this are no listing number, and more parts would make an endless file name.
const MOST_DIGITS: usize = 9;
const MOST_PARTS: usize = 8;

/// Words that introduce code, in the languages of the manuscripts seen and a few more.
#[rustfmt::skip]
const LISTING_WORDS: [&str; 34] = [
    "listing", "example", "code", "program", "programme", "snippet", "sample", "script", "source", "algorithm", "macro",
    "листинг", "пример", "код", "лістинг", "beispiel", "quelltext", "quellcode", "programm", "exemple", "listado", "listagem",
    "ejemplo", "exemplo", "esempio", "listato", "código", "kod", "výpis", "代码", "清单", "リスト", "예제", "코드",
];

pub(crate) fn is_listing_word(tag: &str) -> bool {
    let is_in = |known: &&str| {
        if known.is_ascii() {
            tag.split(' ').any(|word| word.trim_end_matches('s') == *known)
        } else {
            tag.contains(known)
        }
    };
    LISTING_WORDS.iter().any(is_in)
}

/// The start of a numbered caption.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Number {
    /// In lower case; it can be empty.
    pub tag: String,
    /// Digits without leading zeros, or for the first, capital letters.
    pub parts: Vec<String>,
    /// The word that follows at once, with no punctuation between, is in lower case.
    pub runs_on: bool,
}

impl Number {
    pub fn chapter(&self) -> Option<&str> {
        self.parts.first().filter(|_| self.parts.len() > 1).map(String::as_str)
    }

    pub fn text(&self) -> String {
        self.parts.join("-")
    }
}

/// A tag as it is compared.
pub(crate) fn fold_tag(tag: &str) -> String {
    let tag: String = tag.chars().filter_map(plain).collect();
    tag.trim_matches(is_filler).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// What may stand between the tag and the number.
fn is_filler(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '.' | ':' | '#' | '№' | '-' | '：' | '_' | '[' | '(' | '【')
}

fn digit(character: char) -> Option<char> {
    // The zeros of ASCII, Arabic, Persian, Devanagari, Bengali, Thai and full-width digits.
    let zeros = [0x30, 0x660, 0x6F0, 0x966, 0x9E6, 0xE50, 0xFF10];
    zeros.iter().find_map(|zero| char::from_digit(u32::from(character).checked_sub(*zero)?, 10))
}

/// A quick test, which every caption passes that [`parse`] reads with no configured tag.
pub(crate) fn may_be_numbered(text: &str) -> bool {
    let (mut words, mut is_counted) = (0, false);
    let mut bytes = text.trim_start().bytes().take(200).peekable();
    let may_be_digit = |byte: &u8| byte.is_ascii_digit() || !byte.is_ascii();
    while let Some(byte) = bytes.next().filter(|_| words <= 2) {
        // Capitals and the last sign may be a chapter's, so they make no word of the tag.
        if may_be_digit(&byte) || bytes.peek().is_some_and(may_be_digit) {
            return true;
        } else if byte == b' ' {
            is_counted = false;
        } else if !is_counted && !is_filler(byte.into()) && !byte.is_ascii_uppercase() {
            (words, is_counted) = (words + 1, true);
        }
    }
    false
}

/// `tags` are the configured ones, folded; each may have several words.
pub(crate) fn parse(caption: &str, tags: &[String]) -> Option<Number> {
    if tags.is_empty() && !may_be_numbered(caption) {
        return None;
    }
    let head: Vec<char> = caption.trim_start().chars().take(200).filter_map(plain).collect();
    // The number starts at the first digit, or at the chapter's letters just before it.
    let first_digit = head.iter().position(|&character| digit(character).is_some())?;
    let letters = chapter_letters(&head[..first_digit]);
    let start = letters.as_ref().map_or(first_digit, |letters| letters.start);
    let tag = fold_tag(&head[..start].iter().collect::<String>());
    let words = tag.split(' ').count();
    if !(words == 1 || tags.contains(&tag) || (words == 2 && tag.split(' ').all(is_listing_word))) {
        return None;
    }
    let mut parts: Vec<String> =
        letters.iter().map(|letters| head[letters.clone()].iter().collect()).collect();
    let mut separator = letters.and_then(|letters| head[letters.end..first_digit].first().copied());
    let (first, mut rest) = digits(&head[first_digit..])?;
    parts.push(first);
    while let Some((&between, after)) = rest.split_first().filter(|_| parts.len() < MOST_PARTS) {
        let Some((part, tail)) = digits(after) else { break };
        // "Listing 7 3D" and "Listing 3-2 64 bits" have no further part.
        let starts_text = between.is_whitespace()
            && (parts.len() > 1 || tail.first().is_some_and(|next| next.is_alphabetic()));
        if starts_text
            || (parts.len() > 1 && !matches!(between, '.' | '-') && Some(between) != separator)
        {
            break;
        }
        separator = Some(between);
        parts.push(part);
        rest = tail;
    }
    let runs_on =
        matches!(rest, [' ', next, ..] if next.is_lowercase()) || rest.first() == Some(&',');
    Some(Number { tag, parts, runs_on })
}

/// Where the `A` of `Listing A-` or the `IV` of `Listing IV.` stands in what precedes the digits.
fn chapter_letters(before: &[char]) -> Option<std::ops::Range<usize>> {
    let end = match before.last()? {
        last if last.is_ascii_uppercase() => before.len(),
        last if last.is_alphanumeric() => return None,
        _ => before.len() - 1,
    };
    let start = before[..end]
        .iter()
        .rposition(|letter| !letter.is_ascii_uppercase())
        .map_or(0, |index| index + 1);
    let letters = &before[start..end];
    let is_roman = letters.len() <= 7 && letters.iter().all(|letter| "IVXL".contains(*letter));
    // On its own, the "L" of "L 3" is the tag.
    let is_tag = start == 0 && before.last().is_some_and(|last| last.is_whitespace());
    (!letters.is_empty() && (letters.len() == 1 || is_roman) && !is_tag).then_some(start..end)
}

fn digits(text: &[char]) -> Option<(String, &[char])> {
    let digits: String = text.iter().map_while(|&character| digit(character)).collect();
    let number: u32 = digits.parse().ok().filter(|_| digits.len() <= MOST_DIGITS)?;
    Some((number.to_string(), &text[digits.len()..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn captions_give_their_numbers() {
        for (caption, tag, number) in [
            ("Listing 3-2. Sorting", "listing", "3-2"),
            ("Example 3.2: Sorting", "example", "3-2"),
            ("Listing\u{A0}3\u{2011}2 Sorting", "listing", "3-2"),
            ("Listing 03–02", "listing", "3-2"),
            ("Listing 3 2. Sorting", "listing", "3-2"),
            ("Listing 3-2 64 bits", "listing", "3-2"),
            ("Listing 3-2:64 bits", "listing", "3-2"),
            ("Listing 3-2a", "listing", "3-2"),
            ("Листинг 7 — 3D", "листинг", "7"),
            ("Листинг № 7", "листинг", "7"),
            ("Listing 7 3D graphics", "listing", "7"),
            ("Listing 1. 3D graphics", "listing", "1"),
            ("代码清单3-2 排序", "代码清单", "3-2"),
            ("代码清单A-2 排序", "代码清单", "A-2"),
            ("リスト３－２", "リスト", "3-2"),
            ("Listing A-1. Sorting", "listing", "A-1"),
            ("LISTING 4.1", "listing", "4-1"),
            ("LISTING4.1", "listing", "4-1"),
            ("Listing IV.2", "listing", "IV-2"),
            ("A-1 Sorting", "", "A-1"),
            ("3-2. Sorting", "", "3-2"),
            ("Lst. 4: Sorting", "lst", "4"),
            ("Code Listing 3-2", "code listing", "3-2"),
            ("Listing 1.2.3 Sorting", "listing", "1-2-3"),
            ("Listing 12-105.", "listing", "12-105"),
        ] {
            assert!(may_be_numbered(caption), "{caption}");
            let parsed = parse(caption, &[]).unwrap_or_else(|| panic!("{caption}"));
            assert_eq!((parsed.tag.as_str(), parsed.text().as_str()), (tag, number), "{caption}");
        }
    }

    #[test]
    fn a_digit_further_on_is_no_number() {
        for caption in [
            "",
            "Sorting",
            "Sorting in 3 steps",
            "Listing. Sort 3 things",
            "Code for 3D",
            "Listing 12345678901",
        ] {
            assert_eq!(parse(caption, &[]), None, "{caption}");
        }
    }

    #[test]
    fn a_configured_tag_can_have_several_words() {
        assert_eq!(
            parse("Try it out 3.1", &[fold_tag("Try  It Out")]).map(|number| number.text()),
            Some("3-1".to_owned())
        );
    }
}
