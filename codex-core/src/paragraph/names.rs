//! What the name of a style says.

use super::characters::is_zero_width;

/// Whether a style is called something like `Heading 2`, `HeadA`, `.Head 1` or `Chapter Title`.
pub(crate) fn is_heading_name(name: &str) -> bool {
    // It is asked of hundreds of styles in each document.
    if !name
        .chars()
        .find(|first| first.is_alphanumeric())
        .is_some_and(|first| "hcaHCA".contains(first))
    {
        return false;
    }
    let words = name_words(name);
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    match words[..] {
        ["head" | "heading", level, ..] => level.len() == 1,
        ["chapter" | "appendix", "title"] | ["chaptertitle"] => true,
        _ => false,
    }
}

/// The words of a style's name in lower case: `CodeA_last2` has `code`, `a`, `last` and `2`.
pub(crate) fn name_words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for character in name.chars().take(200) {
        let starts = !previous.is_alphanumeric()
            || (character.is_uppercase() && previous.is_lowercase())
            || character.is_numeric() != previous.is_numeric();
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if !starts => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
        previous = character;
    }
    words
}

/// A style's name as it is compared: in lower case, with every kind of space as a plain one.
pub(crate) fn fold_name(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ') {
        return name.to_ascii_lowercase();
    }
    let visible = name.chars().filter(|&character| !is_zero_width(character));
    visible
        .map(|character| if character.is_whitespace() { ' ' } else { character })
        .flat_map(char::to_lowercase)
        .collect()
}
