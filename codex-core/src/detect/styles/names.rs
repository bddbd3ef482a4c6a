//! What the name of a style says of its use.

use crate::Style;
use crate::paragraph::{is_heading_name, is_ideographic, name_words};

pub(super) const CODE_WORDS: &[&str] = &[
    "code",
    "sourcecode",
    "preformatted",
    "program",
    "programlisting",
    "verbatim",
    "snippet",
    "код",
    "quellcode",
    "quelltext",
    "código",
    "代码",
];
/// What a program prints, and what is typed at a prompt, is set like code but is none.
#[rustfmt::skip]
pub(super) const OUTPUT_WORDS: &[&str] = &[
    "result", "results", "output", "ausgabe", "programmausgabe", "bildschirmausgabe", "konsolenausgabe", "ergebnis", "sortie",
    "résultat", "salida", "resultado", "saída", "risultato", "uitvoer", "utdata", "wynik", "wyjście", "výstup", "kimenet",
    "tuloste", "çıktı", "вывод", "результат", "输出", "运行结果", "輸出", "出力", "実行結果", "출력",
];
pub(super) const TERMINAL_WORDS: &[&str] = &[
    "screen",
    "console",
    "terminal",
    "command",
    "transcript",
    "konsole",
    "consola",
    "konsola",
    "écran",
    "консоль",
    "терминал",
    "控制台",
];
/// These go with code, as in `Code Caption`.
pub(super) const COMPANION_WORDS: &[&str] = &[
    "caption",
    "title",
    "label",
    "heading",
    "head",
    "header",
    "annotation",
    "annotations",
    "callout",
    "filename",
    "language",
    "toc",
];
#[rustfmt::skip]
pub(super) const FIGURE_WORDS: &[&str] = &[
    "figure", "fig", "table", "tab", "illustration", "image", "drawing", "diagram", "chart", "chapter", "step", "equation",
    "abbildung", "abb", "tabelle", "tableau", "figura", "tabla", "рисунок", "рис", "таблица", "图", "表", "図",
];

pub(super) fn is_named(name: &str, words: &[&str]) -> bool {
    // Chinese and Japanese have no spaces between words.
    let is_within = |own: &str, word: &str| {
        word.starts_with(is_ideographic) && word.chars().count() > 1 && own.contains(word)
    };
    name_words(name).iter().any(|own| words.iter().any(|word| own == word || is_within(own, word)))
}

/// What the name of a style says of its paragraphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hint {
    Code,
    NoCode,
    Heading,
    Nothing,
}

impl Hint {
    pub fn of(style: &Style) -> Self {
        let has = |words| is_named(style.name(), words);
        match () {
            () if is_heading_name(style.name()) => Self::Heading,
            () if has(OUTPUT_WORDS) || has(TERMINAL_WORDS) || has(COMPANION_WORDS) => Self::NoCode,
            () if has(CODE_WORDS) => Self::Code,
            () => Self::Nothing,
        }
    }
}

/// Whether a style is for code, by its name and its font alone.
pub(crate) fn is_set_as_code(style: &Style) -> bool {
    let is_fixed = style.font().map(|font| font.is_fixed_pitch() && !font.is_han());
    match Hint::of(style) {
        Hint::Code => is_fixed != Some(false),
        Hint::Nothing => {
            is_fixed == Some(true)
                && style.parent().is_some_and(|parent| parent.font() != style.font())
        }
        _ => false,
    }
}

/// Whether a character style is for code within a sentence, by its name.
pub(crate) fn is_named_as_inline_code(style: &Style) -> bool {
    is_named(style.name(), CODE_WORDS)
        || is_named(style.name(), &["literal", "source", "teletype", "monospace"])
}

pub(crate) fn is_caption_name(name: &str) -> bool {
    is_named(name, &["caption", "listing"]) && !is_named(name, FIGURE_WORDS)
}
