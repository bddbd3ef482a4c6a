//! Sections of a text document.

use crate::edit::{Content, ids::Seal};
use crate::edit::{Editor, Position, SectionId};
use crate::{Result, xml::element};

/// An empty section for [`Editor::insert`]. Fill it at [`Position::end_of`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[doc(alias = "appendSection")]
pub struct NewSection {
    name: String,
    link: Option<String>,
    is_protected: bool,
}

impl NewSection {
    /// A section called `name`.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), link: None, is_protected: false }
    }

    /// Has Writer fill it from another document. A file beside a package is `../chapter1.odt`.
    #[must_use]
    pub fn with_link(self, url: impl Into<String>) -> Self {
        Self { link: Some(url.into()), ..self }
    }

    /// Sets whether Writer keeps it from being edited.
    #[must_use]
    pub fn with_protected(self, is_protected: bool) -> Self {
        Self { is_protected, ..self }
    }
}

impl Content for NewSection {
    type Id = SectionId;

    fn add(self, editor: &mut Editor, position: Position, _: Seal) -> Result<SectionId> {
        editor.check_new_name("section", &["text:section"], &self.name)?;
        let source = |url: &str| {
            element("text:section-source")
                .with("xlink:type", "simple")
                .with("xlink:href", super::ranges::as_uri(url))
        };
        let section = element("text:section")
            .with("text:name", self.name)
            .with_some("text:protected", self.is_protected.then_some(true))
            .children(self.link.as_deref().map(source));
        section.check()?;
        let node = editor.add_markup(&section, editor.spot_for_division("a section", position)?);
        Ok(SectionId(editor.handle(node)))
    }
}

/// # Sections
impl Editor {
    /// All sections in order, nested ones included.
    pub fn sections(&self) -> Vec<SectionId> {
        self.live_elements("text:section").map(|node| SectionId(self.handle(node))).collect()
    }

    /// The section called `name`.
    ///
    /// # Errors
    /// If there is none.
    #[doc(alias = "getSection")]
    pub fn section(&self, name: &str) -> Result<SectionId> {
        let node = self.find_named(&["text:section"], name);
        let node = node.ok_or_else(|| crate::edit::not_found("section", name, "see `sections`"))?;
        Ok(SectionId(self.handle(node)))
    }
}
