//! Bookmarks.

use std::ops::Range;

use crate::edit::{Editor, ParagraphId, index::is_paragraph};
use crate::xml::{NodeId, element};
use crate::{Error, Result};

const STARTS: [&str; 2] = ["text:bookmark", "text:bookmark-start"];

fn missing(name: &str) -> Error {
    crate::edit::not_found("bookmark", name, "see `bookmarks`")
}

/// # Bookmarks
impl Editor {
    /// The names of the bookmarks, in order.
    pub fn bookmarks(&self) -> Vec<String> {
        let tree = &self.content;
        let starts = self.live_nodes(self.body).filter(|&node| STARTS.contains(&tree.name(node)));
        starts.filter_map(|node| tree.string(node, "text:name")).collect()
    }

    /// The paragraph in which a bookmark starts.
    ///
    /// # Errors
    /// If there is no such bookmark.
    #[doc(alias = "selectElementByBookmark")]
    pub fn bookmark(&self, name: &str) -> Result<ParagraphId> {
        let mark = self.find_anywhere(&STARTS, name).ok_or_else(|| missing(name))?;
        let editor = self.of(mark);
        Ok(editor.paragraph_id(editor.paragraph_around(mark.node).ok_or_else(|| missing(name))?))
    }

    /// Marks `range` of a paragraph's text, or a point if the range is empty.
    ///
    /// # Errors
    /// If `name` is taken, or an end of the range is not in the text or is within a field.
    #[doc(alias("setBookmark", "setRangeBookmark"))]
    pub fn insert_bookmark(
        &mut self,
        paragraph: ParagraphId,
        range: Range<usize>,
        name: &str,
    ) -> Result<()> {
        let this = self.of_mut(paragraph);
        let paragraph = this.node(paragraph)?;
        this.check_new_name("bookmark", &STARTS, name)?;
        let mark = |kind| [element(kind).with("text:name", name)];
        this.check_ends(paragraph, &range)?;
        if range.is_empty() {
            return this.insert_inline(paragraph, range.start, &mark("text:bookmark"));
        }
        this.insert_inline(paragraph, range.end, &mark("text:bookmark-end"))?;
        this.insert_inline(paragraph, range.start, &mark("text:bookmark-start"))
    }

    /// Deletes a bookmark. The text stays.
    ///
    /// # Errors
    /// If there is no such bookmark.
    #[doc(alias = "deleteBookmark")]
    pub fn remove_bookmark(&mut self, name: &str) -> Result<()> {
        let start = self.find_anywhere(&STARTS, name).ok_or_else(|| missing(name))?;
        let end = self.find_anywhere(&["text:bookmark-end"], name);
        end.into_iter().chain([start]).for_each(|mark| self.of_mut(mark).content.detach(mark.node));
        Ok(())
    }

    pub(in crate::edit) fn paragraph_around(&self, node: NodeId) -> Option<NodeId> {
        self.content.ancestors(node).find(|&node| is_paragraph(&self.content, node))
    }
}
