//! The text around the code. It is kept only for the rules that read it.

use std::{ops::Range, sync::Arc};

use crate::code::{files_in, words_and_signs};
use crate::paragraph::{caption::Number, is_blank, plain};
use crate::{Paragraph, Span, detect, error::excerpt};

/// One paragraph that is no code.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Passage {
    /// Its place among its document's.
    pub index: usize,
    /// With plain spaces and hyphens in place of the no-break ones.
    pub text: String,
    /// The bytes of each stretch that is set as code.
    pub code: Vec<Range<usize>>,
    /// The index of the first block after it, among all of the document's.
    pub next_block: usize,
    pub page: Option<u32>,
    pub heading: Option<Arc<str>>,
    pub is_heading: bool,
}

/// All that a document has besides its code.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Prose {
    pub passages: Vec<Passage>,
    /// The number of each caption, whether or not code stands beside it.
    pub numbers: Vec<Number>,
}

impl Passage {
    /// Each name that is set as code, with its bytes. A path, an address or a command has none.
    pub fn names(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        let is_expression = |range: &&Range<usize>| {
            let text = self.text[(*range).clone()].trim();
            !text.contains(['/', '\\', '"', '“'])
                && !text.starts_with('-')
                && files_in(text).next().is_none()
        };
        self.code.iter().filter(is_expression).flat_map(|range| {
            let words = words_and_signs(&self.text[range.clone()]);
            let words = words.map(|word| range.start + word.start..range.start + word.end);
            let words = words.map(|word| (word.clone(), &self.text[word]));
            words.filter(|(_, word)| {
                word.starts_with(|first: char| first.is_alphabetic() || first == '_')
            })
        })
    }

    /// Some of its bytes with the words around them, by which an editor can search for the place.
    pub fn around(&self, words: Range<usize>) -> String {
        const CHARACTERS: usize = 30;
        let (before, after) = (&self.text[..words.start], &self.text[words.end..]);
        let start = before.char_indices().rev().nth(CHARACTERS).map(|(at, _)| at);
        let end = after.char_indices().nth(CHARACTERS).map(|(at, _)| at);
        let before = start.map_or(before.to_owned(), |start| {
            let cut = &before[start..];
            format!("…{}", cut.split_once(' ').map_or(cut, |(_, whole)| whole))
        });
        let after = end.map_or(after.to_owned(), |end| {
            let cut = &after[..end];
            format!("{}…", cut.rsplit_once(' ').map_or(cut, |(whole, _)| whole))
        });
        [before, excerpt(&self.text[words]), after].concat().trim().replace(['\n', '\t'], " ")
    }

    pub(super) fn of(
        paragraph: &Paragraph,
        index: usize,
        next_block: usize,
        heading: Option<Arc<str>>,
        is_heading: bool,
    ) -> Self {
        let is_fixed =
            |span: &Span| span.font().is_some_and(|font| font.is_fixed_pitch() && !font.is_han());
        let has_words = |span: &&Span| !is_blank(&paragraph.text()[span.range()]);
        // Where all the text is in a typewriter font, that font marks nothing.
        let is_typewritten = paragraph.spans().iter().filter(has_words).all(is_fixed);
        let is_code = |span: &Span| {
            (is_fixed(span) && !is_typewritten)
                || span.style().is_some_and(detect::is_named_as_inline_code)
        };
        let (mut text, mut code, mut read) = (String::new(), Vec::<Range<usize>>::new(), 0);
        let append = |text: &mut String, range: Range<usize>| {
            text.extend(paragraph.text()[range].chars().filter_map(plain))
        };
        for span in paragraph.spans().iter().filter(|span| is_code(span)) {
            append(&mut text, read..span.range.start);
            let start =
                code.pop_if(|last| last.end == text.len()).map_or(text.len(), |last| last.start);
            append(&mut text, span.range());
            code.push(start..text.len());
            read = span.range.end;
        }
        append(&mut text, read..paragraph.text().len());
        Self {
            index,
            text,
            code,
            next_block,
            page: Some(paragraph.layout.page),
            heading,
            is_heading,
        }
    }
}
