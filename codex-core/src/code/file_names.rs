//! The names of files that a label or a caption mentions.

use crate::Language;

fn is_file_name(word: &str) -> bool {
    const OTHERS: [&str; 11] =
        ["h", "m", "txt", "md", "cfg", "conf", "properties", "gradle", "csv", "jsx", "tsx"];
    let has_extension = word.rsplit_once('.').is_some_and(|(stem, extension)| {
        !stem.is_empty() && (OTHERS.contains(&extension) || Language::of_file(word).is_some())
    });
    has_extension
        && word.len() < 200
        && word
            .chars()
            .all(|character| character.is_alphanumeric() || "._-/\\+".contains(character))
}

/// The names of files that a caption mentions.
pub(crate) fn files_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|character: char| {
        character.is_whitespace() || "\"'“”‘’«»()<>,:;：（）".contains(character)
    });
    words.map(|word| word.trim_end_matches('.')).filter(|word| is_file_name(word))
}

/// The file that a line such as `src/main.rs`, `→ main.rs` or `Filename: src/main.rs` names.
pub(crate) fn file_named_by(line: &str) -> Option<&str> {
    // `-`, `*` and `>` alone are missing, since they start YAML, comments and commands.
    const POINTERS: [&str; 8] = ["->", "-->", "=>", "→", "⇒", "➔", "➢", "•"];
    let line = line.trim().trim_end_matches([':', '：']);
    let line = POINTERS.iter().find_map(|mark| line.strip_prefix(mark)).map_or(line, str::trim);
    let (lead, name) = line.rsplit_once([' ', '：', '\u{A0}']).unwrap_or(("", line));
    let lead = lead.trim_end_matches([':', ' ']).to_lowercase();
    let is_lead = [
        "",
        "file",
        "filename",
        "file name",
        "datei",
        "fichier",
        "archivo",
        "arquivo",
        "файл",
        "文件",
        "文件名",
    ]
    .contains(&lead.as_str());
    (is_lead && is_file_name(name)).then_some(name)
}
