//! Page layouts, and the master pages that use them.

use std::collections::BTreeMap;

use crate::Result;
use crate::edit::styles::style_definition::{check_property, check_style_name};
use crate::edit::styles::{displayed_name, find_displayed, named_element, stored_name};
use crate::edit::text::inline::check_paragraph_text;
use crate::edit::{Editor, Length, index::is_paragraph, text::inline};
use crate::format::odf::{decode_name, office_child};
use crate::xml::{NodeId, Spot, Tree, element};

const LAYOUTS: &str = "office:automatic-styles";
const MASTERS: &str = "office:master-styles";
const PROPERTIES: &str = "style:page-layout-properties";

/// The size and margins of a page.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PageLayout {
    name: String,
    properties: BTreeMap<String, String>,
}

impl PageLayout {
    /// A layout with no properties.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), properties: BTreeMap::new() }
    }

    /// Sets the size of the paper, and the orientation that follows from it.
    #[must_use]
    pub fn with_size(self, width: Length, height: Length) -> Self {
        let orientation = if width.to_cm() > height.to_cm() { "landscape" } else { "portrait" };
        self.with_property("fo:page-width", width)
            .with_property("fo:page-height", height)
            .with_property("style:print-orientation", orientation)
    }

    /// Sets all four margins.
    #[must_use]
    pub fn with_margins(self, margin: Length) -> Self {
        let sides = ["fo:margin-top", "fo:margin-right", "fo:margin-bottom", "fo:margin-left"];
        sides.into_iter().fold(self, |layout, side| layout.with_property(side, margin))
    }

    /// Sets an attribute of `style:page-layout-properties`, such as `fo:margin-top`.
    #[must_use]
    pub fn with_property(mut self, name: &str, value: impl ToString) -> Self {
        self.properties.insert(name.to_owned(), value.to_string());
        self
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value of a property.
    pub fn property(&self, name: &str) -> Option<&str> {
        self.properties.get(name).map(String::as_str)
    }

    /// The width and the height of the paper.
    pub fn size(&self) -> Option<(Length, Length)> {
        let length = |name| Length::parse(self.property(name)?);
        length("fo:page-width").zip(length("fo:page-height"))
    }
}

/// A page layout with a header and a footer: what Writer calls a page style.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MasterPage {
    name: String,
    layout: String,
    header: Option<String>,
    footer: Option<String>,
}

impl MasterPage {
    /// A master page with the page layout called `layout`.
    pub fn new(name: impl Into<String>, layout: impl Into<String>) -> Self {
        Self { name: name.into(), layout: layout.into(), header: None, footer: None }
    }

    /// Sets its page layout.
    #[must_use]
    #[doc(alias = "pageLayout")]
    pub fn with_layout(self, layout: impl Into<String>) -> Self {
        Self { layout: layout.into(), ..self }
    }

    /// Sets the text of its header's first paragraph.
    #[must_use]
    pub fn with_header(self, text: impl Into<String>) -> Self {
        Self { header: Some(text.into()), ..self }
    }

    /// Sets the text of its footer's first paragraph.
    #[must_use]
    pub fn with_footer(self, text: impl Into<String>) -> Self {
        Self { footer: Some(text.into()), ..self }
    }

    /// The name that LibreOffice displays.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of its page layout.
    pub fn layout(&self) -> &str {
        &self.layout
    }

    /// The text of its header's first paragraph.
    pub fn header(&self) -> Option<&str> {
        self.header.as_deref()
    }

    /// The text of its footer's first paragraph.
    pub fn footer(&self) -> Option<&str> {
        self.footer.as_deref()
    }
}

/// Calc prints a header or a footer only if the page layout says how high it is.
fn add_region_style(tree: &mut Tree, layout: &str, region: &str) -> Result<()> {
    let (layout, is_header) = (find_layout(tree, layout)?, region == "style:header");
    let earlier = ["style:page-layout-properties", "style:properties", "style:header-style"];
    let spot = tree.spot_after(layout, &earlier[..if is_header { 2 } else { 3 }]);
    let style = tree.child_or_insert(layout, &format!("{region}-style"), spot);
    if tree.elements(style).next().is_none() {
        let gap = if is_header { "fo:margin-bottom" } else { "fo:margin-top" };
        let properties = element("style:header-footer-properties")
            .with("fo:min-height", "0.75cm")
            .with(gap, "0.25cm");
        tree.insert(&properties, Spot::LastIn(style));
    }
    Ok(())
}

fn find_layout(tree: &Tree, name: &str) -> Result<NodeId> {
    let layout = find_displayed(tree, LAYOUTS, name, |node| tree.is(node, "style:page-layout"));
    layout.ok_or_else(|| {
        crate::edit::not_found("page layout", name, "add it with `define_page_layout`")
    })
}

pub(in crate::edit) fn find_master(tree: &Tree, name: &str) -> Result<NodeId> {
    let master = find_displayed(tree, MASTERS, name, |node| tree.is(node, "style:master-page"));
    master.ok_or_else(|| {
        crate::edit::not_found("master page", name, "add it with `define_master_page`")
    })
}

fn names(tree: &Tree, container: &str, kind: &str) -> Vec<String> {
    tree.elements_in(container)
        .filter(|&node| tree.is(node, kind))
        .map(|node| displayed_name(tree, node))
        .collect()
}

fn first_paragraph(tree: &Tree, master: NodeId, region: &str) -> Option<NodeId> {
    tree.descendants(tree.child(master, region)?).find(|&node| is_paragraph(tree, node))
}

/// # Page styles
impl Editor {
    /// The names of the page layouts.
    pub fn page_layout_names(&self) -> Vec<String> {
        names(self.styles_tree(), LAYOUTS, "style:page-layout")
    }

    /// What a page layout says.
    ///
    /// # Errors
    /// If there is no such layout.
    #[doc(alias = "getPageLayoutAttributes")]
    pub fn page_layout(&self, name: &str) -> Result<PageLayout> {
        let tree = self.styles_tree();
        let node = find_layout(tree, name)?;
        let properties = tree.child(node, PROPERTIES).map(|node| tree.attributes(node));
        Ok(PageLayout {
            name: displayed_name(tree, node),
            properties: properties.into_iter().flatten().collect(),
        })
    }

    /// Creates a page layout, or sets these properties in the one of that name.
    ///
    /// # Errors
    /// If the name is empty, or a property's name has no known prefix.
    #[doc(alias("createPageLayout", "updatePageLayout"))]
    pub fn define_page_layout(&mut self, layout: &PageLayout) -> Result<()> {
        check_style_name(&layout.name)?;
        layout.properties.iter().try_for_each(|(name, value)| check_property(name, value))?;
        layout
            .size()
            .map(|(width, height)| width.check_positive().and(height.check_positive()))
            .transpose()?;
        let tree = self.styles_tree_mut();
        let node = find_layout(tree, &layout.name).unwrap_or_else(|_| {
            let container = office_child(tree, LAYOUTS);
            let new =
                element("style:page-layout").with("style:name", stored_name(tree, &layout.name));
            tree.insert(&new, Spot::LastIn(container))
        });
        let properties = tree.child_or_insert(node, PROPERTIES, Spot::FirstIn(node));
        layout
            .properties
            .iter()
            .for_each(|(name, value)| tree.set_attribute(properties, name, value));
        Ok(())
    }

    /// The names of the master pages.
    pub fn master_page_names(&self) -> Vec<String> {
        names(self.styles_tree(), MASTERS, "style:master-page")
    }

    /// A master page, with the name of its layout.
    ///
    /// # Errors
    /// If there is no such master page.
    #[doc(alias("masterPageHeader", "masterPageFooter"))]
    pub fn master_page(&self, name: &str) -> Result<MasterPage> {
        let tree = self.styles_tree();
        let node = find_master(tree, name)?;
        let text = |region| {
            let paragraph = first_paragraph(tree, node, region);
            paragraph
                .map(|paragraph| Ok(inline::read(tree, paragraph, self.limits)?.text))
                .transpose()
        };
        Ok(MasterPage {
            name: displayed_name(tree, node),
            layout: decode_name(
                &tree.attribute(node, "style:page-layout-name").unwrap_or_default(),
            ),
            header: text("style:header")?,
            footer: text("style:footer")?,
        })
    }

    /// Creates a master page, or updates the one of that name. A header or footer that is not
    /// given stays as it is. Otherwise only the words that differ change, so a field such as the page
    /// number stays wherever the new text has what the field shows.
    ///
    /// # Errors
    /// If its layout is not defined, or its text has a carriage return or a character that XML cannot
    /// hold.
    #[doc(alias = "createMasterPage")]
    pub fn define_master_page(&mut self, master: &MasterPage) -> Result<()> {
        check_style_name(&master.name)?;
        let regions = [("style:header", master.header()), ("style:footer", master.footer())];
        regions.iter().try_for_each(|(_, text)| check_paragraph_text(text.unwrap_or_default()))?;
        let is_sheet = self.kind == crate::edit::Kind::Spreadsheet;
        let editor = self.margins_mut();
        let tree = &mut editor.content;
        let layout =
            tree.string(find_layout(tree, &master.layout)?, "style:name").unwrap_or_default();
        let node = find_master(tree, &master.name).unwrap_or_else(|_| {
            let container = office_child(tree, MASTERS);
            tree.insert(
                &named_element(tree, "style:master-page", &master.name),
                Spot::LastIn(container),
            )
        });
        tree.set_attribute(node, "style:page-layout-name", &layout);
        let headers =
            ["style:header", "style:header-left", "style:header-first", "loext:header-first"];
        for ((name, text), earlier) in regions.into_iter().zip([&[][..], &headers]) {
            let Some(text) = text else { continue };
            let spot = editor.content.spot_after(node, earlier);
            let region = editor.content.child_or_insert(node, name, spot);
            editor.set_region_text(region, text)?;
            if is_sheet {
                add_region_style(&mut editor.content, &master.layout, name)?;
            }
        }
        Ok(())
    }

    pub(in crate::edit) fn stored_master_page_name(&self, name: &str) -> Result<String> {
        let tree = self.styles_tree();
        Ok(tree.string(find_master(tree, name)?, "style:name").unwrap_or_default())
    }
}
