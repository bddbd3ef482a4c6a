//! Paragraphs and headings.

use std::ops::Range;

use crate::edit::text::inline::check_paragraph_text;
use crate::edit::{Content, ids::Seal};
use crate::edit::{Editor, ElementId, Family, ParagraphId, Position, text::inline::is_transparent};
use crate::xml::{Markup, NodeId, Spot, element};
use crate::{Error, Result, format::odf::inline_markup, format::rewriting::prune};

/// A paragraph or a heading for [`Editor::insert`]. Spaces, tabs and line breaks are kept.
///
/// ```
/// use codex_core::edit::{Editor, Kind, NewParagraph};
///
/// let mut editor = Editor::new(Kind::Text)?;
/// let hint = NewParagraph::new("Call ").with_span("sort()", "Source Text").with_text(" first.");
/// let hint = editor.append(hint.with_style("Text body"))?;
/// assert_eq!(editor.text(hint)?, "Call sort() first.");
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NewParagraph {
    /// Each stretch of text, with its text style.
    runs: Vec<(String, Option<String>)>,
    style: Option<String>,
    level: Option<u8>,
}

impl NewParagraph {
    /// A paragraph in the default style.
    pub fn new(text: impl Into<String>) -> Self {
        Self { runs: vec![(text.into(), None)], style: None, level: None }
    }

    /// A heading of `level`, from 1. Its style is `Heading 1` or the like, if the document has that.
    pub fn heading(level: u8, text: impl Into<String>) -> Self {
        Self { level: Some(level), ..Self::new(text) }
    }

    /// Sets its paragraph style.
    #[must_use]
    pub fn with_style(self, style: impl Into<String>) -> Self {
        Self { style: Some(style.into()), ..self }
    }

    /// Appends `text`.
    #[must_use]
    pub fn with_text(mut self, text: impl Into<String>) -> Self {
        self.runs.push((text.into(), None));
        self
    }

    /// Appends `text` in a text style.
    #[must_use]
    pub fn with_span(mut self, text: impl Into<String>, style: impl Into<String>) -> Self {
        self.runs.push((text.into(), Some(style.into())));
        self
    }

    pub(in crate::edit) fn or_style(self, style: &str) -> Self {
        if self.style.is_some() { self } else { self.with_style(style) }
    }

    pub(in crate::edit) fn markup(&self, editor: &Editor) -> Result<Markup> {
        let style = match (&self.style, self.level) {
            (_, Some(0)) => return Err(Error::invalid("a heading has level 0", "count from 1")),
            (Some(style), _) => Some(editor.stored_style_name(Family::Paragraph, style)?),
            (None, Some(level)) => {
                editor.stored_style_name(Family::Paragraph, &format!("Heading {level}")).ok()
            }
            (None, None) => None,
        };
        let mut markup = element(if self.level.is_some() { "text:h" } else { "text:p" })
            .with_some("text:style-name", style)
            .with_some("text:outline-level", self.level);
        for (text, style) in &self.runs {
            check_paragraph_text(text)?;
            let text = inline_markup(text);
            markup = match style {
                Some(style) => {
                    let style = editor.stored_style_name(Family::Text, style)?;
                    markup.child(element("text:span").with("text:style-name", style).children(text))
                }
                None => markup.children(text),
            };
        }
        Ok(markup)
    }
}

impl From<&str> for NewParagraph {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for NewParagraph {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

impl Content for NewParagraph {
    type Id = ParagraphId;

    fn add(self, editor: &mut Editor, position: Position, _: Seal) -> Result<ParagraphId> {
        let markup = self.markup(editor)?;
        let spot = match self.level {
            Some(_) => editor.spot_for_heading(position)?,
            None => editor.spot_for_text(position)?,
        };
        let node = editor.add_markup(&markup, spot);
        editor.note_edited(node);
        Ok(editor.paragraph_id(node))
    }
}

impl Content for &str {
    type Id = ParagraphId;

    fn add(self, editor: &mut Editor, position: Position, seal: Seal) -> Result<ParagraphId> {
        NewParagraph::new(self).add(editor, position, seal)
    }
}

/// # Paragraphs
impl Editor {
    pub(in crate::edit) fn paragraph_id(&self, node: NodeId) -> ParagraphId {
        ParagraphId(self.handle(node))
    }

    /// All paragraphs and headings in order, with those in lists, cells, frames and notes.
    /// Comments, headers, footers and the record of tracked deletions are left out.
    #[doc(alias = "getParagraphList")]
    pub fn paragraphs(&self) -> Vec<ParagraphId> {
        self.paragraph_nodes().iter().map(|&node| self.paragraph_id(node)).collect()
    }

    /// The paragraph at `index` among [`paragraphs`](Self::paragraphs).
    ///
    /// # Errors
    /// If there are not that many.
    #[doc(alias = "getParagraph")]
    pub fn paragraph(&self, index: usize) -> Result<ParagraphId> {
        let nodes = self.paragraph_nodes();
        let node = nodes.get(index).ok_or_else(|| {
            let hint = format!("it has {}, counted from 0", nodes.len());
            crate::edit::not_found("paragraph", &index.to_string(), &hint)
        })?;
        Ok(self.paragraph_id(*node))
    }

    /// The paragraphs of a list, a section, a table, a page, a header or a footer.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "getItemElementList")]
    pub fn paragraphs_in(&self, element: impl Into<ElementId>) -> Result<Vec<ParagraphId>> {
        let element = element.into();
        let this = self.of(element);
        Ok(this.paragraphs_below(this.node(element)?).map(|node| this.paragraph_id(node)).collect())
    }

    /// The headings among [`paragraphs`](Self::paragraphs).
    #[doc(alias = "getHeadingList")]
    pub fn headings(&self) -> Vec<ParagraphId> {
        let headings =
            self.paragraph_nodes().iter().filter(|&&node| self.content.is(node, "text:h"));
        headings.map(|&node| self.paragraph_id(node)).collect()
    }

    /// A heading's level, from 1.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "getOutlineLevel")]
    pub fn outline_level(&self, paragraph: ParagraphId) -> Result<Option<u8>> {
        let this = self.of(paragraph);
        let (tree, node) = (&this.content, this.node(paragraph)?);
        let level = tree.attribute(node, "text:outline-level").and_then(|level| level.parse().ok());
        Ok(tree.is(node, "text:h").then(|| level.unwrap_or(1)))
    }

    /// A paragraph's text, with `\t` for a tab and `\n` for a line break. Fields give their stored
    /// result, and text that a style hides counts. Notes, comments and frames do not.
    ///
    /// # Errors
    /// If the handle is not valid, or the text is past the limits.
    #[doc(alias = "getText")]
    pub fn text(&self, paragraph: ParagraphId) -> Result<String> {
        let this = self.of(paragraph);
        Ok(this.inline(this.node(paragraph)?)?.text)
    }

    /// Replaces a paragraph's text, spans and fields. Its style, bookmarks, notes, comments and
    /// frames stay. To keep the formatting too, use [`replace_range`](Self::replace_range).
    ///
    /// # Errors
    /// If the handle is not valid, or `text` has a carriage return or a character that XML cannot
    /// hold.
    #[doc(alias = "setText")]
    pub fn set_text(&mut self, paragraph: ParagraphId, text: &str) -> Result<()> {
        let this = self.of_mut(paragraph);
        check_paragraph_text(text)?;
        this.fill(this.node(paragraph)?, text)
    }

    pub(in crate::edit) fn fill(&mut self, paragraph: NodeId, text: &str) -> Result<()> {
        let inline = self.inline(paragraph)?;
        fill(&mut self.content, paragraph, &inline, text);
        self.note_edited(paragraph);
        Ok(())
    }

    /// Adds `text` to the end of a paragraph.
    ///
    /// # Errors
    /// As [`set_text`](Self::set_text).
    #[doc(alias = "extendText")]
    pub fn append_text(&mut self, paragraph: ParagraphId, text: &str) -> Result<()> {
        let end = self.text(paragraph)?.len();
        self.replace_range(paragraph, end..end, text)
    }

    /// Replaces `range` of a paragraph's text, across spans. `text` takes the formatting of the
    /// first character in the range. An empty range inserts it.
    ///
    /// # Errors
    /// As [`set_text`](Self::set_text), and if the range is not in the text or cuts into a field.
    #[doc(alias = "insertString")]
    pub fn replace_range(
        &mut self,
        paragraph: ParagraphId,
        range: Range<usize>,
        text: &str,
    ) -> Result<()> {
        let this = self.of_mut(paragraph);
        let paragraph = this.node(paragraph)?;
        let inline = this.inline(paragraph)?;
        inline.check_editable(&range)?;
        check_paragraph_text(text)?;
        match (range.is_empty(), text.is_empty()) {
            (true, true) => {}
            (true, false) => this.insert_inline(paragraph, range.start, &inline_markup(text))?,
            (false, _) => this.splice(paragraph, &inline, &[(range, text.to_owned())]),
        }
        Ok(())
    }
}

/// Puts `text` where the paragraph's text began, and takes the old text out.
pub(in crate::edit) fn fill(
    tree: &mut crate::xml::Tree,
    paragraph: NodeId,
    old: &crate::edit::text::inline::Inline,
    text: &str,
) {
    let first = old.pieces.first().and_then(|piece| tree.child_holding(paragraph, piece.node));
    tree.insert_all(&inline_markup(text), first.map_or(Spot::LastIn(paragraph), Spot::Before));
    for piece in &old.pieces {
        prune(tree, piece.node, |tree, node| {
            let is_bare_ruby =
                tree.is(node, "text:ruby") && tree.child(node, "text:ruby-base").is_none();
            node == piece.node
                || is_bare_ruby
                || (is_transparent(tree, node) && tree.last_child(node).is_none())
        });
    }
}
