//! Says where a block's code is not all that the page shows.

use super::{Warning, WarningKind};
use crate::{Paragraph, Style};

/// Follows the paragraphs of one block.
#[derive(Default)]
pub(super) struct Margins {
    /// Of the first line in each style. Styles of their own are how templates hang a callout.
    known: Vec<(Style, i32)>,
    has_warned: bool,
}

impl Margins {
    /// In twentieths of a point: less than one character's width is no indentation.
    const LEAST: u32 = 100;
    const MOST_STYLES: usize = 16;

    /// The warning, if this is the block's first line to be indented by its margin.
    pub fn check(&mut self, paragraph: &Paragraph) -> Option<Warning> {
        let (style, indent) = (paragraph.style(), paragraph.layout.indent);
        let Some((_, first)) =
            self.known.iter().find(|(known, _)| known.identity() == style.identity())
        else {
            self.known
                .extend((self.known.len() < Self::MOST_STYLES).then(|| (style.clone(), indent)));
            return None;
        };
        (first.abs_diff(indent) >= Self::LEAST && !std::mem::replace(&mut self.has_warned, true)).then(|| {
            let message = "the line is indented with its paragraph's margin, so the file lacks that indentation";
            Warning::new(WarningKind::Unread, message, "indent it with spaces or tabs")
        })
    }
}

pub(super) fn unread(paragraph: &Paragraph) -> Option<Warning> {
    let object = paragraph.layout.has_object.then_some("an embedded object");
    let what = paragraph.unread().first().map(String::as_str).or(object)?;
    Some(Warning::new(
        WarningKind::Unread,
        format_args!("the code has {what}, whose text is not stored, so the file lacks it"),
        "type that text in its place",
    ))
}

/// A private-use character shows what its font pleases.
pub(super) fn private_use(code: &str) -> Option<Warning> {
    if code.is_ascii() {
        return None;
    }
    let (offset, character) =
        code.char_indices().find(|(_, character)| ('\u{F000}'..='\u{F0FF}').contains(character))?;
    let message = format!(
        "the code has U+{:04X}, a picture from a symbol font that is not known",
        u32::from(character)
    );
    let warning = Warning::new(
        WarningKind::Unread,
        message,
        "type the character that is meant, or leave the font out with <omit>",
    );
    Some(warning.on_line(code[..offset].matches('\n').count() + 1))
}
