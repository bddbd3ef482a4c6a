//! Formatting and links on text that is there already.

use std::ops::Range;

use crate::edit::{Editor, Family, ParagraphId};
use crate::xml::{Markup, NodeId, Spot, element};
use crate::{Error, ErrorKind, Result};

/// # Ranges of text
impl Editor {
    /// Sets `range` of a paragraph's text in a style of [`Family::Text`], over the formatting that it has.
    ///
    /// # Errors
    /// If the style is not defined, or an end of the range is not in the text or is within a field.
    pub fn format_range(
        &mut self,
        paragraph: ParagraphId,
        range: Range<usize>,
        style: &str,
    ) -> Result<()> {
        let this = self.of_mut(paragraph);
        let paragraph = this.node(paragraph)?;
        let span = element("text:span")
            .with("text:style-name", this.stored_style_name(Family::Text, style)?);
        this.wrap(paragraph, range, &span)
    }

    /// Makes `range` of a paragraph's text a link to `url`.
    ///
    /// # Errors
    /// If part of it is a link already, or an end of the range is not in the text or is within a field.
    pub fn insert_link(
        &mut self,
        paragraph: ParagraphId,
        range: Range<usize>,
        url: &str,
    ) -> Result<()> {
        let this = self.of_mut(paragraph);
        if this
            .links(paragraph)?
            .iter()
            .any(|(other, _)| other.start < range.end && range.start < other.end)
        {
            return Err(Error::new(
                ErrorKind::Refused,
                format_args!("{range:?} is a link already"),
                "choose other text",
            ));
        }
        this.wrap(
            this.node(paragraph)?,
            range,
            &element("text:a").with("xlink:type", "simple").with("xlink:href", url),
        )
    }

    /// The range and the address of each link in a paragraph.
    ///
    /// # Errors
    /// As [`text`](Self::text).
    pub fn links(&self, paragraph: ParagraphId) -> Result<Vec<(Range<usize>, String)>> {
        let this = self.of(paragraph);
        let (tree, node) = (&this.content, this.node(paragraph)?);
        let mut links = Vec::<(Range<usize>, String)>::new();
        for piece in this.inline(node)?.pieces.into_iter().filter(|piece| !piece.range.is_empty()) {
            let link = tree
                .ancestors(piece.node)
                .take_while(|&parent| parent != node)
                .find(|&parent| tree.is(parent, "text:a"));
            let Some(url) = link.and_then(|link| tree.string(link, "xlink:href")) else { continue };
            match links
                .last_mut()
                .filter(|(range, last)| range.end == piece.range.start && *last == url)
            {
                Some((range, _)) => range.end = piece.range.end,
                None => links.push((piece.range, url)),
            }
        }
        Ok(links)
    }

    /// Fails unless both ends of `range` lie between characters, and outside fields.
    pub(in crate::edit) fn check_ends(
        &self,
        paragraph: NodeId,
        range: &Range<usize>,
    ) -> Result<()> {
        let inline = self.inline(paragraph)?;
        inline.check_range(range)?;
        [range.start, range.end].into_iter().try_for_each(|end| inline.check_editable(&(end..end)))
    }

    /// Puts each stretch of the range into a `wrapper`, within whatever it is in already.
    fn wrap(&mut self, paragraph: NodeId, range: Range<usize>, wrapper: &Markup) -> Result<()> {
        self.check_ends(paragraph, &range).and(wrapper.check())?;
        if range.is_empty() {
            return Ok(());
        }
        [range.end, range.start]
            .into_iter()
            .try_for_each(|end| self.insert_inline(paragraph, end, &[]))?;
        let inline = self.inline(paragraph)?;
        let (tree, mut open) = (&mut self.content, None);
        for piece in inline.pieces.iter().filter(|piece| {
            range.start <= piece.range.start
                && piece.range.end <= range.end
                && !piece.range.is_empty()
        }) {
            let holder = open
                .filter(|&open| tree.previous(piece.node) == Some(open))
                .unwrap_or_else(|| tree.insert(wrapper, Spot::Before(piece.node)));
            tree.place(piece.node, Spot::LastIn(holder));
            open = Some(holder);
        }
        Ok(())
    }
}
