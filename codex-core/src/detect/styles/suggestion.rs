//! Works out a configuration from fonts, names and neighbours. It knows no publisher.

use std::collections::{BTreeMap, BTreeSet};

use super::names::{
    CODE_WORDS, COMPANION_WORDS, FIGURE_WORDS, OUTPUT_WORDS, TERMINAL_WORDS, is_named,
};
use super::survey::{Entry, StyleUse, Survey};
use crate::paragraph::caption::is_listing_word;
use crate::{CaptionPosition, Config, Font, StyleRule};

fn has_word(used: &StyleUse, words: &[&str]) -> bool {
    is_named(used.style().name(), words)
}

/// Whether at least `percent` of the lines that were read are `count`.
fn reads(used: &StyleUse, count: usize, percent: usize) -> bool {
    count * 100 >= used.read * percent
}

/// Whether `count` is at least `percent` of the style's paragraphs that are not blank.
fn share(used: &StyleUse, count: usize, percent: usize) -> bool {
    count * 100 >= used.nonblank * percent
}

/// Whether all paragraphs of a style can be taken unseen. Those of any other are judged one by one.
fn is_code_style(used: &StyleUse) -> bool {
    if used.read == 0
        || has_word(used, OUTPUT_WORDS)
        || has_word(used, TERMINAL_WORDS)
        || share(used, used.headings, 50)
    {
        return false;
    }
    let has_fixed_font =
        used.style().font().is_some_and(|font| font.is_fixed_pitch() && !Font::is_han(font));
    let is_fixed = share(used, used.fixed_pitch, 50);
    if has_word(used, COMPANION_WORDS) {
        return is_fixed
            && has_fixed_font
            && !has_word(used, &["label", "filename", "language"])
            && reads(used, used.like_code, 50);
    }
    if has_word(used, CODE_WORDS) {
        let is_set_apart = is_fixed || has_fixed_font || used.style().font().is_none();
        let has_prose = reads(used, used.like_prose, 25) && !reads(used, used.like_code, 60);
        return (is_set_apart || reads(used, used.like_code, 60)) && !has_prose;
    }
    let is_body = is_named(used.style().name(), &["normal", "standard", "body", "default"]);
    is_fixed
        && has_fixed_font
        && !is_body
        && reads(used, used.like_code, 60)
        && !reads(used, used.like_prose, 10)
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
    /// The configuration that seems to fit: the styles that can be trusted, and
    /// [`detect`](Config::detect) for all else.
    pub fn suggest_config(&self) -> Config {
        let is_code = self.code_styles();
        let names = |is_wanted: &dyn Fn(&StyleUse, bool) -> bool| -> Vec<&str> {
            let styles = self
                .styles
                .iter()
                .zip(&is_code)
                .filter(|(used, is_code)| used.nonblank > 0 && is_wanted(used, **is_code));
            styles.map(|(used, _)| used.style().name()).collect()
        };
        let is_label = |used: &StyleUse| {
            has_word(used, &["filename"])
                || (has_word(used, &["label"]) && has_word(used, CODE_WORDS))
        };
        let config = Config::new()
            .with_detect(true)
            .with_code_styles(names(&|_, is_code| is_code))
            .with_label_styles(names(&|used, is_code| !is_code && is_label(used)))
            .with_output_styles(names(&|used, _| {
                has_word(used, OUTPUT_WORDS)
                    && used.headings == 0
                    && !has_word(used, COMPANION_WORDS)
            }));
        let has_annotations = self
            .styles
            .iter()
            .any(|used| has_word(used, &["annotation", "annotations", "callout"]));
        let goes_by_font = !is_code.contains(&true);
        self.with_captions(self.callouts.leave_out(config, has_annotations), &|entry| {
            is_code[entry.style] || (goes_by_font && entry.is_monospace)
        })
    }

    fn code_styles(&self) -> Vec<bool> {
        let named: Vec<_> = self.styles.iter().map(is_code_style).collect();
        if named.contains(&true) {
            return named;
        }
        // A manual of commands has nothing else.
        let is_commands = |used: &StyleUse| {
            has_word(used, TERMINAL_WORDS) && used.nonblank > 0 && share(used, used.fixed_pitch, 50)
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
    let has_name = has_word(used, &["caption", "listing", "legend", "beschriftung"]);
    if beside_code == 0 || FIGURE_WORDS.contains(&tag) {
        return false;
    }
    if has_name {
        return is_listing_word(tag) || beside_code * 2 > group.all;
    }
    let reads_as_caption = group.running_on * 2 < group.all;
    if is_listing_word(tag) {
        // Captions typed in the body style are found one by one.
        return reads_as_caption && beside_code * 2 > group.all && share(used, numbered, 80);
    }
    !tag.is_empty()
        && reads_as_caption
        && used.headings == 0
        && share(used, numbered, 80)
        && beside_code * 5 >= group.all * 4
}
