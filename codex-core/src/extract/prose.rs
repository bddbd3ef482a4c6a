//! The text around the code. It is kept only for the rules that read it.

use std::{ops::Range, sync::Arc};

use crate::paragraph::{is_blank, plain};
use crate::{Paragraph, Span, detect};

/// One paragraph that is neither code nor a caption.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Passage {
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

impl Passage {
    pub(super) fn of(
        paragraph: &Paragraph,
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
        Self { text, code, next_block, page: Some(paragraph.layout.page), heading, is_heading }
    }
}
