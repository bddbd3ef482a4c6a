//! Bulleted and numbered lists.

use crate::edit::{Content, ids::Seal};
use crate::edit::{Editor, ListId, NewParagraph, Position};
use crate::xml::{Markup, Spot, element};
use crate::{Result, format::odf::office_child};

/// A list for [`Editor::insert`]. To nest one, insert it after an item's paragraph.
///
/// ```
/// use codex_core::edit::{Editor, Kind, NewList, Position};
///
/// let mut editor = Editor::new(Kind::Text)?;
/// let steps = editor.append(NewList::numbered(["Extract", "Test"]))?;
/// editor.insert(Position::item(steps, 1), "Compile")?;
/// assert_eq!(editor.text(editor.paragraphs_in(steps)?[1])?, "Compile");
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[doc(alias("appendItemList", "appendListItem"))]
pub struct NewList {
    items: Vec<NewParagraph>,
    is_numbered: bool,
    style: Option<String>,
}

impl NewList {
    /// A list with a bullet before each item.
    pub fn bulleted(items: impl IntoIterator<Item = impl Into<NewParagraph>>) -> Self {
        Self { items: items.into_iter().map(Into::into).collect(), is_numbered: false, style: None }
    }

    /// A list that counts its items.
    pub fn numbered(items: impl IntoIterator<Item = impl Into<NewParagraph>>) -> Self {
        Self { is_numbered: true, ..Self::bulleted(items) }
    }

    /// Takes the bullets or numbers from one of the document's list styles.
    #[must_use]
    pub fn with_style(self, style: impl Into<String>) -> Self {
        Self { style: Some(style.into()), ..self }
    }
}

fn list_style(name: &str, is_numbered: bool) -> Markup {
    let level = |level: u8| {
        let label = match is_numbered {
            true => element("text:list-level-style-number")
                .with("style:num-format", "1")
                .with("style:num-suffix", "."),
            false => element("text:list-level-style-bullet").with("text:bullet-char", "•"),
        };
        let indent = element("style:list-level-properties")
            .with("text:space-before", format!("{}mm", 6 * (level - 1)))
            .with("text:min-label-width", "6mm");
        label.with("text:level", level).child(indent)
    };
    element("text:list-style").with("style:name", name).children((1..=10).map(level))
}

impl Content for NewList {
    type Id = ListId;

    fn add(self, editor: &mut Editor, position: Position, _: Seal) -> Result<ListId> {
        let item = |item: &NewParagraph| Ok(element("text:list-item").child(item.markup(editor)?));
        let items = self.items.iter().map(item).collect::<Result<Vec<_>>>()?;
        let built_in = if self.is_numbered { "cxNumbers" } else { "cxBullets" };
        let style = match &self.style {
            Some(style) => editor.list_style_name(style).ok_or_else(|| {
                crate::edit::not_found("list style", style, "leave it out, or use one that it has")
            })?,
            None => built_in.to_owned(),
        };
        let spot = editor.spot_for_text(position)?;
        if self.style.is_none() && editor.list_style_name(built_in).is_none() {
            let container = office_child(&mut editor.content, "office:automatic-styles");
            editor.content.insert(&list_style(built_in, self.is_numbered), Spot::LastIn(container));
        }
        let is_ordered = self.is_numbered && editor.is_openoffice1();
        let list = element(if is_ordered { "text:ordered-list" } else { "text:list" })
            .with("text:style-name", style)
            .children(items);
        let node = editor.add_markup(&list, spot);
        Ok(ListId(editor.handle(node)))
    }
}

/// # Lists
impl Editor {
    /// All lists in order, nested ones included.
    pub fn lists(&self) -> Vec<ListId> {
        self.live_elements("text:list").map(|node| ListId(self.handle(node))).collect()
    }

    fn list_style_name(&self, name: &str) -> Option<String> {
        let is_automatic =
            self.content.named(name).any(|node| self.content.is(node, "text:list-style"));
        if is_automatic {
            return Some(name.to_owned());
        }
        let tree = self.styles_tree();
        let is_list_style = |node| tree.is(node, "text:list-style");
        tree.string(
            crate::edit::styles::find_displayed(tree, "office:styles", name, is_list_style)?,
            "style:name",
        )
    }
}
