//! Which style an element has.

use super::{displayed_name, put_definition};
use crate::edit::{Editor, ElementId, Family};
use crate::{Error, Result, xml::NodeId};

/// # The style of an element
impl Editor {
    /// The style that LibreOffice shows for a paragraph, an image, a table, a section or a page.
    /// An automatic style counts as its parent.
    ///
    /// # Errors
    /// If the handle is not valid, or is a list's.
    pub fn style(&self, element: impl Into<ElementId>) -> Result<Option<String>> {
        let element = element.into();
        let this = self.of(element);
        let (node, family, attribute) = this.styled(element)?;
        let named = this
            .content
            .attribute(node, attribute)
            .and_then(|own| this.nearest_named(family, &own));
        Ok(named.map(|named| this.displayed_style_name(family, &named)))
    }

    /// The automatic style, such as `P1`, that holds an element's direct formatting.
    ///
    /// # Errors
    /// As [`style`](Self::style).
    pub fn automatic_style(&self, element: impl Into<ElementId>) -> Result<Option<String>> {
        let element = element.into();
        let this = self.of(element);
        let (node, family, attribute) = this.styled(element)?;
        let own =
            this.content.attribute(node, attribute).and_then(|own| this.find_style(family, &own));
        Ok(own.filter(|own| own.is_automatic).map(|own| displayed_name(own.tree, own.node)))
    }

    /// Replaces an element's style. A page break that was set on a paragraph stays.
    ///
    /// # Errors
    /// As [`style`](Self::style), and if `style` is not defined.
    pub fn set_style(&mut self, element: impl Into<ElementId>, style: &str) -> Result<()> {
        let element = element.into();
        let this = self.of_mut(element);
        let (node, family, attribute) = this.styled(element)?;
        let style = this.stored_style_name(family, style)?;
        let kept = this.direct_break(node);
        this.content.set_attribute(node, attribute, &style);
        if family == Family::Graphic {
            this.wrap_graphic_style(node);
        } else if let Some(kept) = kept {
            this.apply_break(node, &kept);
        }
        Ok(())
    }

    /// Writer takes a frame for a mere shape unless its style is automatic and has a parent.
    pub(in crate::edit) fn wrap_graphic_style(&mut self, frame: NodeId) {
        let Some(style) = self.content.string(frame, "draw:style-name") else { return };
        if self.find_style(Family::Graphic, &style).is_some_and(|found| !found.is_automatic) {
            let automatic = crate::format::odf::derive_automatic(
                &mut self.content,
                "graphic",
                Some(&style),
                |_, _| {},
            );
            self.content.set_attribute(frame, "draw:style-name", &automatic);
        }
    }

    /// An automatic style that says by itself all that a style inherits.
    pub(in crate::edit) fn flattened_style(&mut self, family: Family, name: &str) -> String {
        let lineage: Vec<_> = self.lineage(family, name).collect();
        if lineage.iter().all(|style| style.is_automatic) {
            return name.to_owned();
        }
        let data_style =
            lineage.iter().find_map(|style| style.tree.string(style.node, "style:data-style-name"));
        let definitions = lineage.iter().rev().filter_map(|style| {
            self.style_definition(family, &displayed_name(style.tree, style.node)).ok()
        });
        let definitions: Vec<_> = definitions.collect();
        crate::format::odf::derive_automatic(
            &mut self.content,
            family.name(),
            Some(name),
            |tree, style| {
                definitions.iter().for_each(|definition| put_definition(tree, style, definition));
                data_style
                    .iter()
                    .for_each(|name| tree.set_attribute(style, "style:data-style-name", name));
            },
        )
    }

    /// An element, the family of its style, and the attribute that names that.
    fn styled(&self, element: ElementId) -> Result<(NodeId, Family, &'static str)> {
        let node = self.node(element)?;
        Ok(match self.content.name(node) {
            "text:p" | "text:h" => (node, Family::Paragraph, "text:style-name"),
            "text:section" => (node, Family::Section, "text:style-name"),
            "table:table" => (node, Family::Table, "table:style-name"),
            "draw:frame" | "draw:image" => (node, Family::Graphic, "draw:style-name"),
            "draw:page" => (node, Family::DrawingPage, "draw:style-name"),
            _ => {
                return Err(Error::invalid(
                    "a list, a header or a footer has no style of a family",
                    "style its paragraphs",
                ));
            }
        })
    }
}
