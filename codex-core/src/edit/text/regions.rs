//! Headers and footers.

use similar::DiffTag;

use crate::diff::diff;
use crate::edit::index::is_paragraph;
use crate::edit::styles::page_styles::find_master;
use crate::edit::{Editor, ParagraphId, RegionId};
use crate::format::odf::inline_markup;
use crate::xml::{NodeId, Spot, Tree, element};
use crate::{Result, edit::text::inline::Inline};

/// A number that the word processor fills in on each page.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PageField {
    /// The number of this page.
    Number,
    /// How many pages there are.
    Count,
}

pub(in crate::edit) fn is_region(tree: &Tree, node: NodeId) -> bool {
    let local = tree
        .name(node)
        .strip_prefix("style:")
        .or(tree.name(node).strip_prefix("loext:"))
        .unwrap_or_default();
    matches!(
        local.strip_prefix("header").or(local.strip_prefix("footer")),
        Some("" | "-left" | "-first")
    )
}

/// # Headers and footers
impl Editor {
    /// The header of a master page, which [`MasterPage::with_header`](crate::edit::MasterPage::with_header) adds.
    ///
    /// Its [paragraphs](Self::paragraphs_in) are edited like any others, and it takes new content at
    /// [`Position::end_of`](crate::edit::Position::end_of).
    ///
    /// # Errors
    /// If there is no such master page.
    pub fn header(&self, master_page: &str) -> Result<Option<RegionId>> {
        self.margins().region(master_page, "style:header")
    }

    /// The same for the footer.
    ///
    /// # Errors
    /// If there is no such master page.
    pub fn footer(&self, master_page: &str) -> Result<Option<RegionId>> {
        self.margins().region(master_page, "style:footer")
    }

    /// Shows the page's number, or the number of pages, at `offset` in a paragraph's text.
    ///
    /// # Errors
    /// If the handle is not valid, or `offset` is not in the text or is within a field.
    pub fn insert_page_field(
        &mut self,
        paragraph: ParagraphId,
        offset: usize,
        field: PageField,
    ) -> Result<()> {
        let this = self.of_mut(paragraph);
        let field = match field {
            PageField::Number => element("text:page-number").with("text:select-page", "current"),
            PageField::Count => element("text:page-count"),
        };
        this.insert_inline(this.node(paragraph)?, offset, &[field.text("1")])
    }

    fn region(&self, master_page: &str, name: &str) -> Result<Option<RegionId>> {
        let region = self.content.child(find_master(&self.content, master_page)?, name);
        Ok(region
            .filter(|&region| !self.content.has(region, "style:display", "false"))
            .map(|region| RegionId(self.handle(region))))
    }

    pub(in crate::edit) fn region_around(&self, node: NodeId) -> Option<NodeId> {
        self.content.ancestors(node).find(|&node| is_region(&self.content, node))
    }

    /// Those of all headers and footers that are shown.
    pub(in crate::edit) fn region_paragraphs(&self) -> Vec<ParagraphId> {
        let tree = &self.content;
        let regions =
            tree.elements_in("office:master-styles").flat_map(|master| tree.elements(master));
        let shown = regions.filter(|&region| {
            is_region(tree, region) && !tree.has(region, "style:display", "false")
        });
        shown
            .flat_map(|region| self.paragraphs_below(region))
            .map(|node| self.paragraph_id(node))
            .collect()
    }

    /// Gives a region's first paragraph this text. A field stays where its text does.
    pub(in crate::edit) fn set_region_text(&mut self, region: NodeId, text: &str) -> Result<()> {
        self.content.remove_attribute(region, "style:display");
        let first =
            self.content.descendants(region).find(|&node| is_paragraph(&self.content, node));
        let Some(paragraph) = first else {
            let parent = self
                .content
                .elements(region)
                .find(|&node| self.content.name(node).starts_with("style:region"));
            self.add_markup(
                &element("text:p").children(inline_markup(text)),
                Spot::LastIn(parent.unwrap_or(region)),
            );
            return Ok(());
        };
        let old = self.inline(paragraph)?;
        let (before, after) = (tokens(&old.text, Some(&old)), tokens(text, None));
        let changes = diff(&before, &after);
        for change in changes.iter().rev().filter(|change| change.tag() != DiffTag::Equal) {
            let offset =
                |tokens: usize| before[..tokens].iter().map(|token| token.len()).sum::<usize>();
            let range = offset(change.old_range().start)..offset(change.old_range().end);
            let inline = self.inline(paragraph)?;
            for field in inline.pieces.iter().filter(|piece| {
                piece.is_field && piece.range.start < range.end && range.start < piece.range.end
            }) {
                self.content.insert_all(
                    &inline_markup(&inline.text[field.range.clone()]),
                    Spot::Before(field.node),
                );
                self.content.detach(field.node);
            }
            self.replace_range(
                self.paragraph_id(paragraph),
                range,
                &after[change.new_range()].concat(),
            )?;
        }
        Ok(())
    }
}

/// Runs of letters, runs of digits and single signs. A field starts and ends a token.
fn tokens<'t>(text: &'t str, inline: Option<&Inline>) -> Vec<&'t str> {
    let is_edge = |at: usize| {
        inline
            .iter()
            .flat_map(|inline| &inline.pieces)
            .any(|piece| piece.is_field && [piece.range.start, piece.range.end].contains(&at))
    };
    let kind = |sign: char| (sign.is_alphabetic(), sign.is_numeric());
    let (mut tokens, mut start, mut last) = (Vec::new(), 0, ' ');
    for (at, sign) in text.char_indices() {
        if at > 0 && (kind(sign) != kind(last) || !sign.is_alphanumeric() || is_edge(at)) {
            tokens.push(&text[std::mem::replace(&mut start, at)..at]);
        }
        last = sign;
    }
    tokens.extend(Some(&text[start..]).filter(|rest| !rest.is_empty()));
    tokens
}
