//! Formatting and links on text that is there already.

use std::ops::Range;

use crate::edit::{Editor, Family, ParagraphId};
use crate::xml::{Markup, NodeId, Spot, element};
use crate::{Error, ErrorKind, Result};

/// Escapes what would keep an address from being a URI: a `%` that starts no escape, a second `#`,
/// and brackets after the host.
pub(super) fn as_uri(address: &str) -> String {
    let host = address.find("//").map_or(0, |start| {
        address[start + 2..].find(['/', '?', '#']).map_or(address.len(), |end| start + 2 + end)
    });
    let is_escape = |at: usize| {
        address
            .get(at + 1..at + 3)
            .is_some_and(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
    };
    let escaped = |(at, sign): (usize, char)| match sign {
        '%' if !is_escape(at) => "%25".to_owned(),
        '#' if address[..at].contains('#') => "%23".to_owned(),
        '[' | ']' if at >= host => format!("%{:02X}", u32::from(sign)),
        _ => sign.to_string(),
    };
    address.char_indices().map(escaped).collect()
}

/// # Ranges of text
impl Editor {
    /// Sets `range` of a paragraph's text in a style of [`Family::Text`], over the formatting that it has.
    ///
    /// # Errors
    /// If the style is not defined, or an end of the range is not in the text or is within a field.
    #[doc(alias = "setSpan")]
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
    #[doc(alias = "setHyperlink")]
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
            &element("text:a").with("xlink:type", "simple").with("xlink:href", as_uri(url)),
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

    /// Calc drops every element within a link, and its text with it.
    fn check_plain_link(
        &self,
        paragraph: NodeId,
        range: &Range<usize>,
        wrapper: &Markup,
    ) -> Result<()> {
        let (tree, is_link) =
            (&self.content, matches!(wrapper, Markup::Element { name, .. } if name == "text:a"));
        let would_nest = |node: NodeId| match is_link {
            true => tree.is_element(node),
            false => tree.ancestors(node).any(|outer| tree.is(outer, "text:a")),
        };
        let pieces = self.inline(paragraph)?.pieces;
        let mut inside = pieces
            .iter()
            .filter(|piece| piece.range.start < range.end && range.start < piece.range.end);
        if self.sheet_cell_around(paragraph).is_none()
            || !inside.any(|piece| would_nest(piece.node))
        {
            return Ok(());
        }
        let message = "in a sheet, a link can hold no formatting, tab or run of spaces";
        Err(Error::new(
            ErrorKind::Refused,
            message,
            "link plain words, and format them before they are linked",
        ))
    }

    /// Puts each stretch of the range into a `wrapper`, within whatever it is in already.
    fn wrap(&mut self, paragraph: NodeId, range: Range<usize>, wrapper: &Markup) -> Result<()> {
        self.check_ends(paragraph, &range).and(wrapper.check())?;
        if range.is_empty() {
            return Ok(());
        }
        self.check_plain_link(paragraph, &range, wrapper)?;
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
