//! Named styles.

use std::{fmt, sync::Arc};

use super::Font;

/// A named paragraph or character style. Clones are cheap and share their data.
///
/// ```
/// use codex_core::{Font, Style};
///
/// let code = Style::new("Code").with_font(Font::new("Courier New"));
/// let first = Style::new("Code First").with_parent(code);
/// assert!(first.font().is_some_and(Font::is_fixed_pitch));
/// ```
#[derive(Clone)]
pub struct Style(Arc<Definition>);

#[derive(Clone)]
struct Definition {
    name: String,
    stored_name: String,
    /// Another style is displayed under this one's stored name.
    shadowed: bool,
    parent: Option<Style>,
    font: Option<Font>,
}

impl Style {
    /// A style with no parent and no font.
    pub fn new(name: impl Into<String>) -> Self {
        let name = name.into();
        Self::stored_as(name.clone(), name, false)
    }

    pub(crate) fn stored_as(name: String, stored_name: String, shadowed: bool) -> Self {
        Self(Arc::new(Definition { name, stored_name, shadowed, parent: None, font: None }))
    }

    /// Derives it from `parent`, whose font it takes unless it has its own.
    #[must_use]
    pub fn with_parent(mut self, parent: Style) -> Self {
        let definition = Arc::make_mut(&mut self.0);
        definition.font = definition.font.take().or_else(|| parent.font().cloned());
        definition.parent = Some(parent);
        self
    }

    /// Sets its font.
    #[must_use]
    pub fn with_font(mut self, font: Font) -> Self {
        Arc::make_mut(&mut self.0).font = Some(font);
        self
    }

    /// The name that the word processor displays, such as `Preformatted Text`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The name in the file, such as `Preformatted_20_Text` or a Word style id.
    pub fn stored_name(&self) -> &str {
        &self.0.stored_name
    }

    /// The style that it derives from.
    pub fn parent(&self) -> Option<&Style> {
        self.0.parent.as_ref()
    }

    /// Its own or its inherited font.
    pub fn font(&self) -> Option<&Font> {
        self.0.font.as_ref()
    }

    /// The names that a configuration may call it by, in lower case.
    pub(crate) fn folded_names(&self) -> impl Iterator<Item = String> {
        // Word appends a style's aliases to its name: "Code,c1".
        let unaliased = self.name().split_once(',').map(|(name, _)| name);
        let stored = Some(self.stored_name()).filter(|_| !self.0.shadowed);
        [Some(self.name()), unaliased, stored].into_iter().flatten().map(super::fold_name)
    }

    /// Tells it from every other style that is alive.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

impl fmt::Debug for Style {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Style").field(&self.name()).finish()
    }
}

impl Drop for Definition {
    /// Dropping a long chain by recursion would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut definition) = next.and_then(|style| Arc::into_inner(style.0)) {
            next = definition.parent.take();
        }
    }
}
