//! The pages of a presentation or a drawing.

use crate::Result;
use crate::edit::position::{misplaced, within};
use crate::edit::{Content, ids::Seal};
use crate::edit::{Editor, PageId, Position};
use crate::xml::{NodeId, Spot, element};

/// An empty slide, or an empty page of a drawing, for [`Editor::insert`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[doc(alias = "appendDrawPage")]
pub struct NewPage {
    name: String,
    master_page: Option<String>,
}

impl NewPage {
    /// A page called `name`, on the document's first master page.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), master_page: None }
    }

    /// Sets its master page.
    #[must_use]
    pub fn with_master_page(self, name: impl Into<String>) -> Self {
        Self { master_page: Some(name.into()), ..self }
    }
}

impl Content for NewPage {
    type Id = PageId;

    fn add(self, editor: &mut Editor, position: Position, _: Seal) -> Result<PageId> {
        editor.check_new_name("page", &["draw:page"], &self.name)?;
        let spot = editor.spot_for_page(position)?;
        let master = self.master_page.or_else(|| editor.master_page_names().into_iter().next());
        let master = editor.stored_master_page_name(&master.unwrap_or_default())?;
        let page =
            element("draw:page").with("draw:name", self.name).with("draw:master-page-name", master);
        let node = editor.add_markup(&page, spot);
        Ok(PageId(editor.handle(node)))
    }
}

/// # Slides
impl Editor {
    /// The slides of a presentation, or the pages of a drawing.
    pub fn pages(&self) -> Vec<PageId> {
        self.page_nodes().map(|node| PageId(self.handle(node))).collect()
    }

    pub(in crate::edit) fn spot_for_page(&self, position: Position) -> Result<Spot> {
        let (parent, spot) = match position.is_in_body() {
            Some(is_last) => (self.body, within(&self.content, self.body, is_last)),
            None => self.locate(position)?,
        };
        if !self.content.name(parent).starts_with("office:") || !self.kind.has_pages() {
            return Err(misplaced(
                "a page",
                "put it beside the pages of a presentation or drawing",
            ));
        }
        Ok(spot)
    }

    fn page_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.content.children(self.body).filter(|&node| self.content.is(node, "draw:page"))
    }

    /// The first or the last page.
    pub(in crate::edit) fn outer_page(&self, is_last: bool) -> Option<NodeId> {
        let mut pages = self.kind.has_pages().then(|| self.page_nodes())?;
        if is_last { pages.last() } else { pages.next() }
    }

    /// Where text goes that is put at `spot` on a page. It joins a text box that an earlier call
    /// made there, so that paragraphs do not cover one another.
    pub(in crate::edit) fn text_box_spot(&mut self, spot: Spot) -> Spot {
        const NAME: &str = "cxText";
        let tree = &mut self.content;
        let (Spot::Before(near) | Spot::After(near) | Spot::FirstIn(near) | Spot::LastIn(near)) =
            spot;
        let page =
            if tree.is(near, "draw:page") { near } else { tree.parent(near).unwrap_or(near) };
        let frame = tree.elements(page).find(|&frame| tree.has(frame, "draw:name", NAME));
        let frame = frame.unwrap_or_else(|| {
            let geometry = [("x", "2cm"), ("y", "2cm"), ("width", "17cm"), ("height", "2cm")];
            let frame = element(if tree.is_openoffice1() { "draw:text-box" } else { "draw:frame" })
                .with("draw:name", NAME);
            let frame = geometry
                .iter()
                .fold(frame, |frame, (name, value)| frame.with(&format!("svg:{name}"), value));
            tree.insert(&frame, spot)
        });
        let text_box = if tree.is_openoffice1() {
            frame
        } else {
            tree.child_or_insert(frame, "draw:text-box", Spot::FirstIn(frame))
        };
        if matches!(spot, Spot::FirstIn(_)) {
            Spot::FirstIn(text_box)
        } else {
            Spot::LastIn(text_box)
        }
    }
}
