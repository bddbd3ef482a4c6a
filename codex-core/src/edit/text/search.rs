//! Finding paragraphs, and replacing text throughout the body.

use foldhash::HashMap;
use regex::Regex;

use crate::edit::text::inline::check_paragraph_text;
use crate::edit::{Editor, Family, ParagraphId, text::inline::Edit};
use crate::{Error, Result};

fn compile(pattern: &str) -> Result<Regex> {
    Regex::new(pattern).map_err(|error| {
        let hint = "write it in the syntax of Rust's regex crate";
        Error::invalid(format_args!("the pattern is no regular expression: {error}"), hint)
    })
}

/// # Searching
impl Editor {
    /// The paragraphs in this style, or in an automatic style that derives from it.
    pub fn paragraphs_with_style(&self, style: &str) -> Vec<ParagraphId> {
        let wanted = self.stored_style_name(Family::Paragraph, style);
        let wanted = wanted.unwrap_or_else(|_| crate::format::odf::encode_name(style));
        let mut matches = HashMap::default();
        let nodes = self.paragraph_nodes().iter().filter(|&&node| {
            let own = self.content.attribute(node, "text:style-name").unwrap_or("Standard".into());
            *matches.entry(own).or_insert_with_key(|own| {
                *own == wanted
                    || self.nearest_named(Family::Paragraph, own).as_ref() == Some(&wanted)
            })
        });
        nodes.map(|&node| self.paragraph_id(node)).collect()
    }

    /// The paragraphs whose text contains `text`.
    ///
    /// # Errors
    /// If a paragraph is past the limits.
    pub fn paragraphs_containing(&self, text: &str) -> Result<Vec<ParagraphId>> {
        self.paragraphs_where(|whole| whole.contains(text))
    }

    /// The paragraphs whose text matches the regular expression `pattern`.
    ///
    /// # Errors
    /// If `pattern` is invalid, or a paragraph is past the limits.
    pub fn paragraphs_matching(&self, pattern: &str) -> Result<Vec<ParagraphId>> {
        let pattern = compile(pattern)?;
        self.paragraphs_where(|whole| pattern.is_match(whole))
    }

    fn paragraphs_where(&self, accept: impl Fn(&str) -> bool) -> Result<Vec<ParagraphId>> {
        let found = self.paragraph_texts()?.filter(|(_, text)| accept(text));
        Ok(found.map(|(node, _)| self.paragraph_id(node)).collect())
    }

    /// Replaces `old` by `new` in each of the [`paragraphs`](Self::paragraphs), across spans, and
    /// says how often. A match that touches a field is left as it is. A cell that holds a number or
    /// a date keeps its value, whatever becomes of its text.
    ///
    /// # Errors
    /// If `new` has a carriage return or a character that XML cannot
    /// hold, or a paragraph is past the limits.
    pub fn replace_text(&mut self, old: &str, new: &str) -> Result<usize> {
        check_paragraph_text(new)?;
        let found = self.paragraphs_containing(old)?;
        self.replace_in(&found, |text| {
            let edit = |(start, _)| (start..start + old.len(), new.to_owned());
            text.match_indices(old).map(edit).collect()
        })
    }

    /// Like [`replace_text`](Self::replace_text) for a regular expression. In `template`, `${1}`
    /// and `${name}` stand for its groups. Empty matches are passed over.
    ///
    /// # Errors
    /// As [`replace_text`](Self::replace_text), and if `pattern` is invalid.
    pub fn replace_matches(&mut self, pattern: &str, template: &str) -> Result<usize> {
        check_paragraph_text(template)?;
        let pattern = compile(pattern)?;
        let found = self.paragraphs_where(|whole| pattern.is_match(whole))?;
        self.replace_in(&found, |text| {
            let edit = |groups: regex::Captures| {
                let mut new = String::new();
                groups.expand(template, &mut new);
                (groups.get_match().range(), new)
            };
            pattern.captures_iter(text).map(edit).collect()
        })
    }

    fn replace_in(
        &mut self,
        paragraphs: &[ParagraphId],
        find: impl Fn(&str) -> Vec<Edit>,
    ) -> Result<usize> {
        let mut count = 0;
        for paragraph in paragraphs {
            let inline = self.inline(paragraph.0.node)?;
            let mut edits = find(&inline.text);
            edits.retain(|(range, _)| !range.is_empty() && !inline.touches_field(range));
            if !edits.is_empty() {
                self.splice(paragraph.0.node, &inline, &edits);
            }
            count += edits.len();
        }
        Ok(count)
    }
}
