//! Works out a configuration from fonts, names and neighbours. It knows no publisher.

use std::collections::{BTreeMap, BTreeSet};

use super::survey::{Entry, StyleUse, Survey};
use crate::paragraph::{caption::is_listing_word, name_words};

use crate::{CaptionPosition, Config, StyleRule};

const CODE_WORDS: &[&str] = &[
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
const OUTPUT_WORDS: &[&str] = &[
    "result",
    "results",
    "output",
    "ausgabe",
    "вывод",
    "screen",
    "console",
    "terminal",
    "command",
    "transcript",
];
/// These go with code, as in `Code Caption`.
const COMPANION_WORDS: &[&str] = &[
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
];
#[rustfmt::skip]
const FIGURE_WORDS: &[&str] = &[
    "figure", "fig", "table", "tab", "illustration", "image", "drawing", "diagram", "chart", "chapter", "step", "equation",
    "abbildung", "abb", "tabelle", "tableau", "figura", "tabla", "рисунок", "рис", "таблица", "图", "表", "図",
];

fn has_word(used: &StyleUse, words: &[&str]) -> bool {
    name_words(used.style().name()).iter().any(|word| words.contains(&word.as_str()))
}

/// Whether `count` is at least `percent` of the style's paragraphs that have ink.
fn share(used: &StyleUse, count: usize, percent: usize) -> bool {
    count * 100 >= used.inked * percent
}

fn is_code_style(used: &StyleUse) -> bool {
    if used.inked == 0 || has_word(used, OUTPUT_WORDS) || share(used, used.headings, 50) {
        return false;
    }
    let has_fixed_font = used.style().font().is_some_and(|font| font.is_fixed_pitch());
    let is_fixed = share(used, used.fixed_pitch, 50);
    if has_word(used, COMPANION_WORDS) {
        return is_fixed && has_fixed_font && share(used, used.like_code, 50);
    }
    if has_word(used, CODE_WORDS) {
        return is_fixed
            || has_fixed_font
            || share(used, used.like_code, 30)
            || used.style().font().is_none();
    }
    // A body style that is sometimes set in a fixed-pitch font by hand is left to `<monospace/>`.
    is_fixed && has_fixed_font && !share(used, used.like_prose, 50)
}

/// How the paragraphs of one style that start with one tag stand to code.
#[derive(Default)]
struct Neighbours {
    all: usize,
    before_code: usize,
    after_code: usize,
    /// They read like "Listing 3-2 shows".
    running_on: usize,
}

impl Survey {
    /// The configuration that seems to fit. Where no style looks like code, it goes by the font.
    pub fn suggest_config(&self) -> Config {
        let is_code = self.code_styles();
        let count = |is_wanted: &dyn Fn(&Entry) -> bool| {
            self.sequence.iter().filter(|entry| is_wanted(entry)).count()
        };
        let is_output: Vec<_> =
            self.styles.iter().map(|used| has_word(used, OUTPUT_WORDS)).collect();
        let by_style = count(&|entry| is_code[entry.style]);
        let by_font =
            count(&|entry| entry.is_monospace && !is_code[entry.style] && !is_output[entry.style]);
        let monospace = by_style == 0 || (by_font > 4 * by_style && !is_output.contains(&true));
        let names = self
            .styles
            .iter()
            .zip(&is_code)
            .filter(|(_, is_code)| **is_code)
            .map(|(used, _)| used.style().name());
        let config = Config::new().with_code_styles(names).with_monospace(monospace);
        self.with_captions(config, &|entry| {
            is_code[entry.style] || (monospace && entry.is_monospace)
        })
    }

    fn code_styles(&self) -> Vec<bool> {
        let named: Vec<_> = self.styles.iter().map(is_code_style).collect();
        if named.contains(&true) {
            return named;
        }
        // A manual of commands has nothing else.
        let is_commands = |used: &StyleUse| {
            has_word(used, &["command", "console", "terminal", "screen"])
                && used.inked > 0
                && share(used, used.fixed_pitch, 50)
        };
        self.styles.iter().map(is_commands).collect()
    }

    fn with_captions(&self, config: Config, is_code: &dyn Fn(&Entry) -> bool) -> Config {
        let mut groups = BTreeMap::<(usize, &str), Neighbours>::new();
        for (index, entry) in self.sequence.iter().enumerate().filter(|(_, entry)| !is_code(entry))
        {
            let Some(number) = &entry.number else { continue };
            let group = groups.entry((entry.style, &number.tag)).or_default();
            group.all += 1;
            group.before_code += usize::from(self.sequence.get(index + 1).is_some_and(is_code));
            group.after_code += usize::from(self.sequence[..index].last().is_some_and(is_code));
            group.running_on += usize::from(number.runs_on);
        }
        let (mut votes, mut tags) = (BTreeMap::<usize, (usize, usize)>::new(), BTreeSet::new());
        let mut numbered = vec![0; self.styles.len()];
        groups.iter().for_each(|(&(style, _), group)| numbered[style] += group.all);
        for (&(style, tag), group) in groups.iter().filter(|&(&(style, tag), group)| {
            is_caption(&self.styles[style], numbered[style], tag, group)
        }) {
            let (above, below) = votes.entry(style).or_default();
            (*above, *below) = (*above + group.before_code, *below + group.after_code);
            tags.insert(tag);
        }
        let rules = votes.iter().map(|(&style, (above, below))| {
            let position =
                if below > above { CaptionPosition::Below } else { CaptionPosition::Above };
            StyleRule::new(self.styles[style].style().name()).with_position(position)
        });
        // Tags are needed only where a caption style also serves something else.
        let is_shared =
            groups.keys().any(|(style, tag)| votes.contains_key(style) && !tags.contains(tag));
        let needs_tags = is_shared && !tags.contains("");
        config.with_caption_styles(rules).with_tags(tags.into_iter().filter(|_| needs_tags))
    }

    /// The styles that look like code.
    pub(crate) fn likely_code_styles(&self) -> impl Iterator<Item = &StyleUse> {
        self.styles
            .iter()
            .zip(self.code_styles())
            .filter(|(_, is_code)| *is_code)
            .map(|(used, _)| used)
    }

    pub(crate) fn has_monospace(&self) -> bool {
        self.sequence.iter().any(|entry| entry.is_monospace)
    }
}

/// `numbered` is how many paragraphs of the style start like a caption, with any tag.
fn is_caption(used: &StyleUse, numbered: usize, tag: &str, group: &Neighbours) -> bool {
    let beside_code = group.before_code.max(group.after_code);
    let is_named = has_word(used, &["caption", "listing", "legend", "beschriftung"]);
    if beside_code == 0 || FIGURE_WORDS.contains(&tag) {
        return false;
    }
    if is_named {
        return is_listing_word(tag) || beside_code * 2 > group.all;
    }
    let reads_as_caption = group.running_on * 2 < group.all;
    if is_listing_word(tag) {
        // Captions typed in the body style count if they keep to their code.
        return reads_as_caption
            && beside_code * 2 > group.all
            && (share(used, numbered, 50) || group.running_on == 0);
    }
    !tag.is_empty()
        && reads_as_caption
        && used.headings == 0
        && share(used, numbered, 80)
        && beside_code * 5 >= group.all * 4
}
