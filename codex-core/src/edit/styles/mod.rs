//! The styles that a document defines.

pub(super) mod color;
pub(super) mod element_styles;
pub(super) mod number_format;
mod old_properties;
pub(super) mod page_break;
pub(super) mod page_styles;
pub(super) mod style_definition;

use crate::edit::{Area, Editor, Family, StyleDefinition};
use crate::format::odf::{decode_name, encode_name, find_style, office_child};
use crate::xml::{Markup, NodeId, Spot, Tree, element};
use crate::{Error, Result};

const NAMED: &str = "office:styles";
const AUTOMATIC: &str = "office:automatic-styles";

/// The child of the root's `container` that `accept`s and is stored or displayed as `name`.
pub(in crate::edit) fn find_displayed(
    tree: &Tree,
    container: &str,
    name: &str,
    accept: impl Fn(NodeId) -> bool,
) -> Option<NodeId> {
    let fits = |&node: &NodeId| {
        tree.parent(node).is_some_and(|parent| tree.is(parent, container)) && accept(node)
    };
    let by_stored_name = |name: &str| tree.named(name).find(fits);
    by_stored_name(name).or_else(|| by_stored_name(&encode_name(name))).or_else(|| {
        tree.elements_in(container)
            .find(|&node| tree.has(node, "style:display-name", name) && accept(node))
    })
}

pub(in crate::edit) fn displayed_name(tree: &Tree, node: NodeId) -> String {
    let stored = tree.string(node, "style:name").unwrap_or_default();
    match tree.string(node, "style:display-name") {
        Some(name) => name,
        // It can have no display name.
        None if tree.is(node, "style:page-layout") && !tree.is_openoffice1() => {
            decode_name(&stored)
        }
        None => stored,
    }
}

/// OpenOffice.org 1 stores a name as it is.
pub(in crate::edit) fn stored_name(tree: &Tree, name: &str) -> String {
    if tree.is_openoffice1() { name.to_owned() } else { encode_name(name) }
}

/// A new element whose stored name stands for `name`.
pub(in crate::edit) fn named_element(tree: &Tree, kind: &str, name: &str) -> Markup {
    let stored = stored_name(tree, name);
    element(kind)
        .with("style:name", &stored)
        .with_some("style:display-name", Some(name).filter(|name| *name != stored))
}

/// Sets a property of `style`, or takes it out.
pub(in crate::edit) fn put_property(
    tree: &mut Tree,
    style: NodeId,
    area: Area,
    name: &str,
    value: Option<&str>,
) {
    let (name, value) = if tree.is_openoffice1() {
        old_properties::stored(area, name, value)
    } else {
        (name, value)
    };
    match (value, tree.child(style, &area.element())) {
        (Some(value), _) => {
            let properties = properties_of(tree, style, area);
            tree.set_attribute(properties, name, value);
        }
        (None, Some(properties)) => tree.remove_attribute(properties, name),
        (None, None) => {}
    }
}

/// Sets a property that is an element, such as the tab stops.
fn put_part(tree: &mut Tree, style: NodeId, area: Area, part: &Markup) {
    let Markup::Element { name, .. } = part else { return };
    let properties = properties_of(tree, style, area);
    let old = tree.child(properties, name);
    if old.is_none_or(|old| tree.markup(old) != *part) {
        tree.insert(part, old.map_or(Spot::LastIn(properties), Spot::Before));
        old.into_iter().for_each(|old| tree.detach(old));
    }
}

fn properties_of(tree: &mut Tree, style: NodeId, area: Area) -> NodeId {
    let earlier: Vec<_> = Area::all().filter(|other| *other < area).map(Area::element).collect();
    let earlier: Vec<_> =
        earlier.iter().map(String::as_str).chain(["loext:graphic-properties"]).collect();
    tree.child_or_insert(style, &area.element(), tree.spot_after(style, &earlier))
}

fn put_definition(tree: &mut Tree, node: NodeId, style: &StyleDefinition) {
    for ((area, name), value) in &style.properties {
        let font = value
            .as_ref()
            .filter(|_| name.starts_with("style:font-name"))
            .and_then(|font| style.fonts.get_key_value(font));
        let value =
            font.map(|(name, family)| declare_font(tree, name, family)).or_else(|| value.clone());
        put_property(tree, node, *area, name, value.as_deref());
    }
    for (area, part) in &style.parts {
        put_part(tree, node, *area, part);
    }
}

/// The name by which the part knows `family`. That is `wanted`, unless it means another font there.
fn declare_font(tree: &mut Tree, wanted: &str, family: &str) -> String {
    let mut names =
        [wanted.to_owned()].into_iter().chain((1..).map(|number| format!("{wanted}{number}")));
    let name = names
        .find(|name| font_family(tree, name).is_none_or(|own| is_same_font(&own, family)))
        .unwrap_or_default();
    if font_family(tree, &name).is_none() {
        let fonts = office_child(tree, "office:font-face-decls");
        tree.insert(
            &element("style:font-face").with("style:name", &name).with("svg:font-family", family),
            Spot::LastIn(fonts),
        );
    }
    name
}

pub(in crate::edit) fn is_same_font(one: &str, other: &str) -> bool {
    one.trim_matches(['\'', '"']) == other.trim_matches(['\'', '"'])
}

/// The family of the font that the part declares as `name`.
pub(in crate::edit) fn font_family(tree: &Tree, name: &str) -> Option<String> {
    let font = tree.named(name).find(|&node| tree.is(node, "style:font-face"))?;
    tree.string(font, "svg:font-family").or_else(|| tree.string(font, "fo:font-family"))
}

/// A style that has been found.
#[derive(Clone, Copy)]
pub(in crate::edit) struct Found<'e> {
    pub tree: &'e Tree,
    pub node: NodeId,
    pub is_automatic: bool,
}

/// # Styles
impl Editor {
    /// The names of the named styles of a family.
    #[doc(alias = "getNamedStyleList")]
    pub fn style_names(&self, family: Family) -> Vec<String> {
        let tree = self.styles_tree();
        tree.elements_in(NAMED)
            .filter(|&node| is_style(tree, node, family))
            .map(|node| displayed_name(tree, node))
            .collect()
    }

    /// What a named or an automatic style says.
    ///
    /// # Errors
    /// If there is no such style.
    #[doc(alias = "getStyleAttributes")]
    pub fn style_definition(&self, family: Family, name: &str) -> Result<StyleDefinition> {
        let Found { tree, node, is_automatic } = self.require_style(family, name)?;
        let mut style =
            StyleDefinition::new(family, displayed_name(tree, node)).with_automatic(is_automatic);
        if let Some(parent) = tree.attribute(node, "style:parent-style-name") {
            style = style.with_parent(self.displayed_style_name(family, &parent));
        }
        for area in Area::all().filter(|area| !tree.is_openoffice1() || family.has(*area)) {
            let Some(properties) = tree.child(node, &area.element()) else { continue };
            for (name, value) in tree.attributes(properties) {
                let (own, name, value) = if tree.is_openoffice1() {
                    old_properties::read(family, &name, &value)
                } else {
                    (area, &*name, &*value)
                };
                if own == area {
                    style = style.with_property(area, name, value);
                }
            }
            // An image is a member of this package alone.
            let parts = tree.elements(properties).filter(|&part| {
                !tree.name(part).starts_with('?') && tree.attribute(part, "xlink:href").is_none()
            });
            let parts = parts.filter(|&part| {
                !tree.is_openoffice1()
                    || old_properties::read(family, tree.name(part), "").0 == area
            });
            style.parts.extend(parts.map(|part| (area, tree.markup(part))));
        }
        let fonts = style.properties().filter(|(_, name, _)| name.starts_with("style:font-name"));
        style.fonts = fonts
            .filter_map(|(.., font)| {
                font_family(tree, font).map(|family| (font.to_owned(), family))
            })
            .collect();
        Ok(style)
    }

    /// A paragraph style that starts out like the document's `Standard`, for [`define_style`](Self::define_style).
    /// Without one it is [`StyleDefinition::for_text`].
    #[doc(alias = "createTextStyle")]
    pub fn text_style(&self, name: &str) -> StyleDefinition {
        match self.style_definition(Family::Paragraph, "Standard") {
            Ok(standard) => standard.with_name(name).with_parent("Standard"),
            Err(_) => StyleDefinition::for_text(name),
        }
    }

    /// Creates a style, or updates the one of that family and name. An update leaves alone what
    /// `style` does not mention, and whether the style is automatic.
    ///
    /// # Errors
    /// If its parent is not a named style or derives from it, or a property does not fit.
    #[doc(alias("createStyle", "updateStyle"))]
    pub fn define_style(&mut self, style: &StyleDefinition) -> Result<()> {
        style.check()?;
        let family = style.family();
        let existing = self.find_style(family, style.name());
        let parent =
            style.parent().map(|parent| self.check_parent(family, parent, existing)).transpose()?;
        let is_automatic = existing.map_or(style.is_automatic(), |found| found.is_automatic);
        let existing = existing.map(|found| found.node);
        let tree = if is_automatic { &mut self.content } else { self.styles_tree_mut() };
        let node = existing.unwrap_or_else(|| {
            let container = office_child(tree, if is_automatic { AUTOMATIC } else { NAMED });
            let new = named_element(tree, "style:style", style.name())
                .with("style:family", family.name());
            tree.insert(&new, Spot::LastIn(container))
        });
        if let Some(parent) = parent {
            tree.set_attribute(node, "style:parent-style-name", &parent);
        }
        put_definition(tree, node, style);
        Ok(())
    }

    fn check_parent(&self, family: Family, parent: &str, child: Option<Found>) -> Result<String> {
        let stored = self.stored_style_name(family, parent)?;
        let is_child = |found: Found| {
            child.is_some_and(|child| {
                (child.node, child.is_automatic) == (found.node, found.is_automatic)
            })
        };
        if self.lineage(family, &stored).any(|found| found.is_automatic || is_child(found)) {
            let message = format!("\"{parent}\" cannot be this style's parent");
            return Err(Error::invalid(
                message,
                "choose a named style that does not derive from it",
            ));
        }
        Ok(stored)
    }

    pub(in crate::edit) fn find_style(&self, family: Family, name: &str) -> Option<Found<'_>> {
        let automatic = |name: &str| find_style(&self.content, AUTOMATIC, family.name(), name);
        if let Some(node) = automatic(name).or_else(|| automatic(&encode_name(name))) {
            return Some(Found { tree: &self.content, node, is_automatic: true });
        }
        let tree = self.styles_tree();
        let node = find_displayed(tree, NAMED, name, |node| is_style(tree, node, family))?;
        Some(Found { tree, node, is_automatic: false })
    }

    pub(in crate::edit) fn require_style(&self, family: Family, name: &str) -> Result<Found<'_>> {
        self.find_style(family, name).ok_or_else(|| {
            let what = format!("{} style", family.name());
            crate::edit::not_found(&what, name, "see `style_names`, or add it with `define_style`")
        })
    }

    pub(in crate::edit) fn stored_style_name(&self, family: Family, name: &str) -> Result<String> {
        let found = self.require_style(family, name)?;
        Ok(found.tree.string(found.node, "style:name").unwrap_or_default())
    }

    pub(in crate::edit) fn displayed_style_name(&self, family: Family, stored: &str) -> String {
        self.find_style(family, stored)
            .map_or_else(|| decode_name(stored), |found| displayed_name(found.tree, found.node))
    }

    /// The stored name of the named style that `stored` is or derives from.
    pub(in crate::edit) fn nearest_named(&self, family: Family, stored: &str) -> Option<String> {
        match find_style(&self.content, AUTOMATIC, family.name(), stored) {
            Some(automatic) => self.content.string(automatic, "style:parent-style-name"),
            None => Some(stored.to_owned()),
        }
    }

    /// A style and those that it derives from, each once.
    pub(in crate::edit) fn lineage(
        &self,
        family: Family,
        stored: &str,
    ) -> impl Iterator<Item = Found<'_>> + use<'_> {
        let (tree, mut seen) = (self.styles_tree(), foldhash::HashSet::default());
        std::iter::successors(self.find_style(family, stored), move |found| {
            let parent = found.tree.attribute(found.node, "style:parent-style-name")?;
            let node = find_style(tree, NAMED, family.name(), &parent)
                .filter(|&node| seen.insert(node))?;
            Some(Found { tree, node, is_automatic: false })
        })
    }
}

fn is_style(tree: &Tree, node: NodeId, family: Family) -> bool {
    tree.is(node, "style:style") && tree.has(node, "style:family", family.name())
}
