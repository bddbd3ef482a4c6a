//! The text of fields, and the value of a sequence field that stores none.

use foldhash::HashMap;

use super::lists::{Lists, numerals_of};
use crate::format::reading::Sequences;
use crate::xml::{Ns, Tag};

/// A field that is being read.
#[derive(Default)]
pub(super) struct Field {
    pub offset: usize,
    pub text: String,
    pub shown: bool,
    /// A sequence field's name, with its computed value as a number and as text.
    sequence: Option<(String, u32, String)>,
}

#[derive(Default)]
pub(super) struct Fields {
    pub sequences: Sequences,
    /// For each sequence, the outline levels that it shows and what separates them from its count.
    chapters: HashMap<String, (usize, String)>,
    pub current: Field,
}

impl Fields {
    pub fn declare_sequence(&mut self, tag: &Tag) {
        let levels = tag.number(Ns::Text, "display-outline-level").unwrap_or(0_usize).min(10);
        let separator =
            tag.string(Ns::Text, "separation-character").unwrap_or_else(|| ".".to_owned());
        self.chapters.insert(tag.string(Ns::Text, "name").unwrap_or_default(), (levels, separator));
    }

    pub fn begin(&mut self, tag: &Tag, lists: &Lists) {
        let sequence = (tag.name == "sequence").then(|| self.compute(tag, lists));
        let shown = !tag.has(Ns::Text, "display", "none");
        self.current = Field { offset: tag.range.start, text: String::new(), shown, sequence };
    }

    fn compute(&self, tag: &Tag, lists: &Lists) -> (String, u32, String) {
        let name = tag.string(Ns::Text, "name").unwrap_or_default();
        let (levels, separator) =
            self.chapters.get(&name).map_or((0, ""), |(levels, separator)| (*levels, separator));
        let last = self.sequences.current(&name, levels);
        let formula = tag.attribute(Ns::Text, "formula").unwrap_or_default();
        let formula = formula.rsplit(':').next().unwrap_or_default();
        let term =
            |term: &str| if term.trim() == name { Some(last) } else { term.trim().parse().ok() };
        let sum = formula.split('+').try_fold(0_u32, |sum, next| sum.checked_add(term(next)?));
        let value = sum.unwrap_or(last.saturating_add(1));
        let (chapter, count) = (lists.outline_number(levels), numerals_of(tag).write(value));
        let text = if chapter.is_empty() { count } else { format!("{chapter}{separator}{count}") };
        (name, value, text)
    }

    /// Ends the current field, and gives it the text that it shows.
    pub fn end(&mut self) -> Field {
        let mut field = std::mem::take(&mut self.current);
        if let Some((name, value, text)) = field.sequence.take() {
            self.sequences.set(&name, &field.text, value);
            if field.text.is_empty() {
                field.text = text;
            }
        }
        if field.text.contains('\r') {
            field.text = field.text.replace("\r\n", "\n").replace('\r', "\n");
        }
        field
    }
}
