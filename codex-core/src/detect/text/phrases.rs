//! Short prose, which the model alone lets pass when it stands between two pieces of code.

use crate::code::{file_named_by, leading_number};

/// Words that statements in Basic and SQL start with, and instructions to a student too.
const KEYWORDS: &str = "Alter Begin Call Case Class Const Create Declare Delete Dim Do Drop Else ElseIf End Exit For From Function \
    Grant Group If Implements Imports Inherits Insert Loop Module Next On Option Order Print Private Protected Public Return \
    Select Set Sub Then Update Values Where While With";

/// Such as `5. Display all departments in 'NY'`: it starts like a sentence, and has nothing of code's.
pub fn is_instruction(line: &str) -> bool {
    let number = leading_number(line);
    let text = line[number.map_or(0, |(_, end)| end)..].trim();
    let first = text.split(' ').next().unwrap_or_default();
    let is_capitalized = first.starts_with(char::is_uppercase)
        && first.chars().skip(1).all(char::is_lowercase)
        && first.len() > 1;
    if !is_capitalized
        || (number.is_none() && line.starts_with(char::is_whitespace))
        || text.contains([';', '=', '{', '}', '<', '>', '*', '[', '\t', '"'])
    {
        return false;
    }
    let words: Vec<_> = text.split_whitespace().collect();
    let has_call = words.iter().any(|word| word.find('(') > Some(0));
    let has_article =
        words.iter().any(|word| ["the", "a", "an", "all", "of", "whose", "who"].contains(word));
    let may_be_statement = KEYWORDS.split_whitespace().any(|keyword| keyword == first)
        && !has_article
        && number.is_none();
    words.len() >= 3 && !has_call && !may_be_statement && !text.ends_with([',', '(', '_'])
}

/// One word and a colon that can be no label and no key: a file's name, or a word of prose.
pub fn is_heading(line: &str) -> bool {
    const WORDS: [&str; 10] = [
        "output",
        "implementation",
        "code",
        "example",
        "program",
        "solution",
        "query",
        "answer",
        "syntax",
        "explanation",
    ];
    line.trim_end() == "OUTPUT"
        || line.trim_end().strip_suffix([':', '：', '–']).map(str::trim_end).is_some_and(|word| {
            let is_foreign = !word.is_ascii() && word.chars().all(char::is_alphabetic);
            let is_usual = word.starts_with(char::is_uppercase)
                && WORDS.iter().any(|usual| usual.eq_ignore_ascii_case(word));
            is_foreign
                || is_usual
                || (!word.starts_with(char::is_whitespace) && file_named_by(word).is_some())
        })
}

/// Arithmetic among words, or signs that only mathematics has.
pub fn is_formula(text: &str) -> bool {
    if text.contains([';', '"', '\'', '“', '#', '{']) || text.contains("//") {
        return false;
    }
    let is_mathematical = |sign: char| {
        matches!(sign, '∀'..='⋿' | 'α'..='ω' | 'Δ' | 'Σ' | '×' | '÷' | '±' | '·' | '²' | '³' | '⁰'..='₟')
            && sign != '−'
            && sign != '⋮'
    };
    let has_words = || {
        let words: Vec<_> = text.split_whitespace().collect();
        let is_plain = |word: &&str| word.bytes().all(|letter| letter.is_ascii_lowercase());
        let is_little = |word: &&str| ["on", "of", "to", "the", "per"].contains(word);
        !is_plain(&words[0])
            && words.windows(4).any(|four| four.iter().all(is_plain) && four.iter().any(is_little))
    };
    (!text.is_ascii() && text.contains(is_mathematical))
        || (text.len() > 30
            && !text.starts_with(|first: char| !first.is_alphanumeric() || first.is_uppercase())
            && has_words())
}

/// Only such as `<first name>`.
pub fn is_blank_to_fill(text: &str) -> bool {
    let is_blank = |part: &str| {
        part.trim().strip_prefix('<').is_some_and(|name| {
            name.chars().all(|letter| letter.is_alphanumeric() || " _-".contains(letter))
        })
    };
    text.ends_with('>') && text.split_terminator('>').all(is_blank)
}
