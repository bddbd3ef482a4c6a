//! Page breaks. Each lives in an automatic style, so that no other paragraph changes.

use crate::edit::styles::{Found, put_property};
use crate::edit::{
    Area, Editor, Family, ParagraphId,
    index::{is_list_or_section, is_paragraph},
};
use crate::xml::NodeId;
use crate::{
    Error, Result,
    format::odf::{derive_automatic, find_style, office_child},
};

const MASTER_PAGE: &str = "style:master-page-name";
const SIDES: [&str; 2] = ["fo:break-before", "fo:break-after"];

/// A page break before or after a paragraph. OpenDocument allows one to a paragraph.
///
/// ```
/// use codex_core::edit::{Editor, Kind, Length, MasterPage, PageBreak, PageLayout};
///
/// let mut editor = Editor::new(Kind::Text)?;
/// editor.define_page_layout(&PageLayout::new("Wide").with_size(Length::cm(29.7), Length::cm(21.0)))?;
/// editor.define_master_page(&MasterPage::new("Landscape", "Wide"))?;
/// editor.append("Upright")?;
/// let wide = editor.append("Sideways")?;
/// editor.set_page_break(wide, &PageBreak::before().with_master_page("Landscape"))?;
/// assert_eq!(editor.page_break(wide)?.unwrap().master_page(), Some("Landscape"));
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PageBreak {
    is_after: bool,
    master_page: Option<String>,
    style: Option<String>,
}

impl PageBreak {
    /// The paragraph starts a page.
    pub fn before() -> Self {
        Self { is_after: false, master_page: None, style: None }
    }

    /// The paragraph ends a page.
    pub fn after() -> Self {
        Self { is_after: true, master_page: None, style: None }
    }

    /// Switches to this master page at the break.
    #[must_use]
    pub fn with_master_page(self, name: impl Into<String>) -> Self {
        Self { master_page: Some(name.into()), ..self }
    }

    /// Has a new automatic style of this name carry the break, with the paragraph's other formatting.
    #[must_use]
    pub fn with_style(self, name: impl Into<String>) -> Self {
        Self { style: Some(name.into()), ..self }
    }

    /// Whether it comes after its paragraph.
    pub fn is_after(&self) -> bool {
        self.is_after
    }

    /// The master page that it switches to.
    pub fn master_page(&self) -> Option<&str> {
        self.master_page.as_deref()
    }
}

/// What the styles of a paragraph or a table say of breaks.
#[derive(Default, PartialEq)]
pub(in crate::edit) struct Breaks {
    /// Before and after.
    sides: [bool; 2],
    /// A stored name.
    master_page: Option<String>,
}

fn breaks_of<'e>(styles: impl Iterator<Item = Found<'e>>, area: Area) -> Breaks {
    let (mut sides, mut master_page) = (None, None);
    for Found { tree, node, .. } in styles {
        let properties = tree.child(node, &area.element());
        let own = SIDES.map(|side| tree.string(properties?, side));
        if own.iter().any(Option::is_some) {
            sides = sides.or(Some(own.map(|side| side.is_some_and(|side| side.ends_with("page")))));
        }
        master_page = master_page.or_else(|| tree.string(node, MASTER_PAGE));
    }
    Breaks {
        sides: sides.unwrap_or_default(),
        master_page: master_page.filter(|name| !name.is_empty()),
    }
}

/// # Page breaks
impl Editor {
    /// The paragraph's page break, whether it was set on it or comes with its style.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn page_break(&self, paragraph: ParagraphId) -> Result<Option<PageBreak>> {
        let this = self.of(paragraph);
        let node = this.node(paragraph)?;
        let mut holders = [false, true]
            .into_iter()
            .filter_map(|is_after| Some((this.break_holder(node, is_after)?, is_after)));
        let holder = holders.find(|&(holder, is_after)| {
            let breaks = this.breaks(holder, |_| true);
            breaks.sides[usize::from(is_after)] || (!is_after && breaks.master_page.is_some())
        });
        let node = holder.map_or(node, |(holder, _)| holder);
        let (is_after, master_page) = match this.breaks(node, |_| true) {
            Breaks { sides: [false, false], master_page: None } => return Ok(None),
            Breaks { sides: [false, true], master_page: None } => (
                true,
                this.block_after(node).and_then(|next| this.breaks(next, |_| true).master_page),
            ),
            Breaks { master_page, .. } => (false, master_page),
        };
        let displayed = |stored: String| {
            this.master_page(&stored).map_or(stored, |master| master.name().to_owned())
        };
        Ok(Some(PageBreak { is_after, master_page: master_page.map(displayed), style: None }))
    }

    /// Gives a paragraph a page break, in place of any that it has. Before the first row of a table or
    /// after its last, the break goes onto the table.
    ///
    /// # Errors
    /// If the master page is not defined, the style's name is taken, or a break would have no effect
    /// there, as in a frame or in the middle of a table. A master page after a paragraph is stored
    /// with the paragraph or table that follows, so there must be one.
    #[doc(alias = "setPageBreak")]
    pub fn set_page_break(&mut self, paragraph: ParagraphId, page_break: &PageBreak) -> Result<()> {
        let this = self.of_mut(paragraph);
        let node = this.break_holder(this.node(paragraph)?, page_break.is_after);
        let node = node.ok_or_else(|| {
            crate::edit::position::misplaced(
                "a page break",
                "set it in the running text, or at the start or the end of a table",
            )
        })?;
        let (family, ..) = this.break_style(node);
        if let Some(name) = &page_break.style {
            super::style_definition::check_style_name(name)?;
            if this.find_style(family, name).is_some() {
                return Err(Error::invalid(
                    format_args!("the style name \"{name}\" is already taken"),
                    "choose another name",
                ));
            }
        }
        let master_page =
            page_break.master_page().map(|name| this.stored_master_page_name(name)).transpose()?;
        let next = this.block_after(node).filter(|_| page_break.is_after && master_page.is_some());
        if page_break.is_after && master_page.is_some() && next.is_none() {
            let message = "nothing follows the paragraph, so no master page can start after it";
            return Err(Error::invalid(message, "add the next paragraph first"));
        }
        this.release_next(node);
        let own = master_page.clone().filter(|_| !page_break.is_after);
        let sides = [!page_break.is_after, page_break.is_after];
        this.apply_break(node, &Breaks { sides, master_page: own });
        if let Some(next) = next {
            this.apply_break(next, &Breaks { master_page, ..this.breaks(next, |_| true) });
        }
        page_break.style.iter().for_each(|name| this.name_own_style(node, name));
        Ok(())
    }

    /// Takes away a paragraph's page break, with its switch of master page.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "removePageBreak")]
    pub fn remove_page_break(&mut self, paragraph: ParagraphId) -> Result<()> {
        let this = self.of_mut(paragraph);
        let node = this.node(paragraph)?;
        let holders = [false, true].map(|is_after| this.break_holder(node, is_after));
        for holder in holders.into_iter().flatten().chain([node]) {
            this.release_next(holder);
            this.apply_break(holder, &Breaks::default());
        }
        Ok(())
    }

    /// Gives the element an automatic style of this name, which is like the one that it has.
    fn name_own_style(&mut self, node: NodeId, name: &str) {
        let (family, _, attribute) = self.break_style(node);
        let current = self.content.string(node, attribute);
        let named = super::named_element(&self.content, "style:style", name);
        let tree = &mut self.content;
        let own = current.as_ref().and_then(|current| {
            find_style(tree, "office:automatic-styles", family.name(), current)
        });
        let style = match own {
            Some(own) => tree.copy(own),
            None => tree.build(
                &named
                    .with("style:family", family.name())
                    .with_some("style:parent-style-name", current),
            ),
        };
        let stored = super::stored_name(tree, name);
        tree.set_attribute(style, "style:name", &stored);
        if stored != *name {
            tree.set_attribute(style, "style:display-name", name);
        }
        let container = office_child(tree, "office:automatic-styles");
        tree.place(style, crate::xml::Spot::LastIn(container));
        tree.set_attribute(node, attribute, &stored);
    }

    /// The element whose style must carry a break on one side of `paragraph`, if Writer heeds any.
    fn break_holder(&self, paragraph: NodeId, is_after: bool) -> Option<NodeId> {
        let tree = &self.content;
        let outer = |node| {
            tree.ancestors(node).find(|&parent| {
                !is_list_or_section(tree, parent)
                    && !matches!(
                        tree.name(parent),
                        "text:numbered-paragraph" | "text:index-body" | "text:index-title"
                    )
                    && !tree.name(parent).ends_with("-index")
                    && !tree.is(parent, "text:table-of-content")
            })
        };
        let container = outer(paragraph)?;
        if tree.is(container, "office:text") {
            return Some(paragraph);
        }
        let row = tree.parent(container).filter(|&row| tree.is(row, "table:table-row"))?;
        let table = tree
            .ancestors(row)
            .find(|&node| tree.is(node, "table:table"))
            .filter(|&table| outer(table).is_some_and(|body| tree.is(body, "office:text")))?;
        let edge = if is_after { self.last_row(table) } else { self.row_run(table, 0) };
        (edge?.node == row).then_some(table)
    }

    /// Undoes the switch of master page that goes with a break after `node`.
    fn release_next(&mut self, node: NodeId) {
        if let Some(next) = self.block_after(node).filter(|_| self.breaks(node, |_| true).sides[1])
        {
            let own = self.breaks(next, |_| true);
            if !own.sides[0] {
                let master_page = self.breaks(next, |found| !found.is_automatic).master_page;
                self.apply_break(next, &Breaks { master_page, ..own });
            }
        }
    }

    /// The paragraph or table that comes next in the same text.
    fn block_after(&self, node: NodeId) -> Option<NodeId> {
        let tree = &self.content;
        let is_open = |node| is_list_or_section(tree, node);
        let levels =
            std::iter::once(node).chain(tree.ancestors(node).take_while(|&node| is_open(node)));
        let later =
            levels.flat_map(|node| std::iter::successors(tree.next(node), |&node| tree.next(node)));
        later
            .flat_map(|node| tree.walk(node, is_open))
            .find(|&node| is_paragraph(tree, node) || tree.is(node, "table:table"))
    }

    fn break_style(&self, node: NodeId) -> (Family, Area, &'static str) {
        match self.content.is(node, "table:table") {
            true => (Family::Table, Area::Table, "table:style-name"),
            false => (Family::Paragraph, Area::Paragraph, "text:style-name"),
        }
    }

    /// What those of the element's styles say that `counts` accepts.
    fn breaks(&self, node: NodeId, counts: impl Fn(&Found) -> bool) -> Breaks {
        let (family, area, attribute) = self.break_style(node);
        let style = self.content.string(node, attribute);
        breaks_of(style.iter().flat_map(|style| self.lineage(family, style)).filter(counts), area)
    }

    /// The break that a paragraph's automatic style sets.
    pub(in crate::edit) fn direct_break(&self, node: NodeId) -> Option<Breaks> {
        let own = is_paragraph(&self.content, node)
            .then(|| self.breaks(node, |found| found.is_automatic));
        own.filter(|own| *own != Breaks::default())
    }

    pub(in crate::edit) fn apply_break(&mut self, node: NodeId, wanted: &Breaks) {
        if self.breaks(node, |_| true) == *wanted {
            return;
        }
        let (family, area, attribute) = self.break_style(node);
        let inherited = self.breaks(node, |found| !found.is_automatic);
        let has_break = wanted.sides.contains(&true);
        let current = self.content.string(node, attribute);
        let style = derive_automatic(
            &mut self.content,
            family.name(),
            current.as_deref(),
            |tree, style| {
                for (index, side) in SIDES.into_iter().enumerate() {
                    let cancelled = (inherited.sides[index] && !has_break).then_some("auto");
                    put_property(
                        tree,
                        style,
                        area,
                        side,
                        wanted.sides[index].then_some("page").or(cancelled),
                    );
                }
                match wanted.master_page.as_deref().or(inherited.master_page.map(|_| "")) {
                    Some(master_page) => tree.set_attribute(style, MASTER_PAGE, master_page),
                    None => tree.remove_attribute(style, MASTER_PAGE),
                }
            },
        );
        self.content.set_attribute(node, attribute, &style);
    }
}
