//! Finding paragraphs, and replacing text throughout the body, the headers and the footers.

use foldhash::HashMap;
use memchr::memmem::Finder;
use regex::Regex;

use crate::edit::text::inline::check_paragraph_text;
use crate::edit::{
    Editor, ElementId, Family, ParagraphId,
    text::inline::{Edit, Inline},
};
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
    #[doc(alias = "selectParagraphsByStyle")]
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

    /// The paragraphs whose text contains `text`: those of the body, then those of headers and footers.
    ///
    /// # Errors
    /// If a paragraph is past the limits.
    #[doc(alias = "selectElementsByContent")]
    pub fn paragraphs_containing(&self, text: &str) -> Result<Vec<ParagraphId>> {
        let finder = Finder::new(text);
        self.paragraphs_where(|whole| finder.find(whole.as_bytes()).is_some())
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
        let found = self.paragraph_nodes_where(&accept)?;
        let mut found: Vec<_> = found.into_iter().map(|node| self.paragraph_id(node)).collect();
        for paragraph in self.margins().region_paragraphs() {
            found.extend(accept(&self.text(paragraph)?).then_some(paragraph));
        }
        Ok(found)
    }

    /// Replaces `old` by `new` in the [`paragraphs`](Self::paragraphs), the headers and the footers,
    /// across spans, and says how often. A match that touches a field is left as it is. A cell that
    /// holds a number or a date keeps its value, whatever becomes of its text.
    ///
    /// # Errors
    /// If `new` has a carriage return or a character that XML cannot
    /// hold, or a paragraph is past the limits.
    #[doc(alias = "replaceText")]
    pub fn replace_text(&mut self, old: &str, new: &str) -> Result<usize> {
        let found = self.paragraphs_containing(old)?;
        self.replace_literal(&found, old, new)
    }

    /// Like [`replace_text`](Self::replace_text), within one element.
    ///
    /// # Errors
    /// As [`replace_text`](Self::replace_text), and if the handle is not valid.
    pub fn replace_text_in(
        &mut self,
        element: impl Into<ElementId>,
        old: &str,
        new: &str,
    ) -> Result<usize> {
        let paragraphs = self.paragraphs_in(element)?;
        paragraphs.iter().try_for_each(|&paragraph| self.text(paragraph).map(drop))?;
        self.replace_literal(&paragraphs, old, new)
    }

    /// The `paragraphs` have been read before, so none can fail once the first is edited.
    fn replace_literal(
        &mut self,
        paragraphs: &[ParagraphId],
        old: &str,
        new: &str,
    ) -> Result<usize> {
        check_paragraph_text(new)?;
        self.expect_edits(paragraphs.len());
        let (finder, mut edits, mut count) = (Finder::new(old), Vec::new(), 0);
        for &paragraph in paragraphs.iter().filter(|_| !old.is_empty()) {
            let inline = self.of(paragraph).inline(paragraph.0.node)?;
            let ranges =
                finder.find_iter(inline.text.as_bytes()).map(|start| start..start + old.len());
            edits.clear();
            edits.extend(
                ranges
                    .filter(|range| is_replaceable(&inline, range))
                    .map(|range| (range, new.to_owned())),
            );
            if !edits.is_empty() {
                self.of_mut(paragraph).splice(paragraph.0.node, &inline, &edits);
                count += edits.len();
            }
        }
        Ok(count)
    }

    /// Like [`replace_text`](Self::replace_text) for a regular expression. In `template`, `${1}`
    /// and `${name}` stand for its groups. Empty matches are passed over.
    ///
    /// # Errors
    /// As [`replace_text`](Self::replace_text), and if `pattern` is invalid.
    #[doc(alias = "substituteText")]
    pub fn replace_matches(&mut self, pattern: &str, template: &str) -> Result<usize> {
        check_paragraph_text(template)?;
        self.replace_groups(pattern, |groups| {
            let mut new = String::new();
            groups.expand(template, &mut new);
            Some(new)
        })
    }

    /// Like [`replace_matches`](Self::replace_matches), with the text that `replacement` gives. It
    /// gets the match and then each group, and `None` leaves that match as it is.
    ///
    /// ```
    /// # use codex_core::edit::{Editor, Kind};
    /// let mut editor = Editor::new(Kind::Text)?;
    /// let line = editor.append("Dear {name}, {other}")?;
    /// editor.replace_with(r"\{(\w+)\}", |found| (found[1] == "name").then(|| "Ann".to_owned()))?;
    /// assert_eq!(editor.text(line)?, "Dear Ann, {other}");
    /// # Ok::<(), codex_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`replace_matches`](Self::replace_matches).
    pub fn replace_with(
        &mut self,
        pattern: &str,
        mut replacement: impl FnMut(&[&str]) -> Option<String>,
    ) -> Result<usize> {
        self.replace_groups(pattern, |groups| {
            replacement(&Vec::from_iter(
                groups.iter().map(|group| group.map_or("", |group| group.as_str())),
            ))
        })
    }

    fn replace_groups(
        &mut self,
        pattern: &str,
        mut replacement: impl FnMut(&regex::Captures) -> Option<String>,
    ) -> Result<usize> {
        let pattern = compile(pattern)?;
        let found = self.paragraphs_where(|whole| pattern.is_match(whole))?;
        self.replace_in(&found, |inline| {
            let matches = pattern
                .captures_iter(&inline.text)
                .filter(|groups| is_replaceable(inline, &groups.get_match().range()));
            matches
                .filter_map(|groups| Some((groups.get_match().range(), replacement(&groups)?)))
                .collect()
        })
    }

    /// All edits are checked before any is made.
    fn replace_in(
        &mut self,
        paragraphs: &[ParagraphId],
        mut find: impl FnMut(&Inline) -> Vec<Edit>,
    ) -> Result<usize> {
        let mut planned = Vec::new();
        for &paragraph in paragraphs {
            let inline = self.of(paragraph).inline(paragraph.0.node)?;
            let edits = find(&inline);
            edits.iter().try_for_each(|(_, text)| check_paragraph_text(text))?;
            planned.extend((!edits.is_empty()).then_some((paragraph, inline, edits)));
        }
        self.expect_edits(planned.len());
        let mut count = 0;
        for (paragraph, inline, edits) in planned {
            self.of_mut(paragraph).splice(paragraph.0.node, &inline, &edits);
            count += edits.len();
        }
        Ok(count)
    }
}

fn is_replaceable(inline: &Inline, range: &std::ops::Range<usize>) -> bool {
    !range.is_empty() && !inline.touches_field(range)
}
