//! Fields whose instruction says all that they show (ECMA-376 part 1, 17.16.5).

use crate::error::excerpt;

/// What a field with no stored result puts on the page.
pub(super) enum Shown {
    Text(String),
    /// A character, and the font that it is in.
    Symbol(char, Option<String>),
    /// With the field's name.
    Unknown(String),
}

/// The words of an instruction. What is in quotation marks is one.
pub(super) fn words(instruction: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, piece) in instruction.split('"').enumerate() {
        if index % 2 == 1 { words.push(piece) } else { words.extend(piece.split_whitespace()) }
    }
    words
}

pub(super) fn argument<'w>(words: &[&'w str], switch: &str) -> Option<&'w str> {
    words.windows(2).find(|pair| pair[0] == switch).map(|pair| pair[1])
}

pub(super) fn shown(name: &str, words: &[&str], instruction: &str) -> Shown {
    let known = match name {
        "XE" | "TC" | "TA" | "RD" | "SET" | "ASK" | "PRIVATE" | "ADVANCE" | "ADDIN" | "PRINT"
        | "HYPERLINK" | "TOC" | "FORMTEXT" => Some(Shown::Text(String::new())),
        "SYMBOL" => symbol(words),
        "MACROBUTTON" | "GOTOBUTTON" => {
            Some(Shown::Text(after_words(instruction, 2).trim().to_owned()))
        }
        "EQ" => base_of_guide(instruction).map(Shown::Text),
        _ => None,
    };
    known.unwrap_or_else(|| Shown::Unknown(excerpt(name)))
}

fn after_words(text: &str, count: usize) -> &str {
    (0..count).fold(text, |rest, _| {
        rest.trim_start().split_once(char::is_whitespace).map_or("", |(_, rest)| rest)
    })
}

fn symbol(words: &[&str]) -> Option<Shown> {
    let code = words.get(1)?.to_lowercase();
    let code = code
        .strip_prefix("0x")
        .map_or_else(|| code.parse(), |digits| u32::from_str_radix(digits, 16))
        .ok()?;
    let character = char::from_u32(code).filter(|character| !character.is_control())?;
    Some(Shown::Symbol(character, argument(words, "\\f").map(str::to_owned)))
}

/// The `山` of `EQ \o\ad(\s\up 9(やま),山)`.
fn base_of_guide(instruction: &str) -> Option<String> {
    let (_, guide) = instruction.split_once("\\o")?.1.split_once("\\up")?;
    let (_, base) = guide.split_once("),").or_else(|| guide.split_once(");"))?;
    Some(base.trim_end().strip_suffix(')')?.to_owned())
}
