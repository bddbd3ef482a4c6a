//! A document's styles and fonts. Each style is resolved once, when it is first used.

use std::{cell::OnceCell, sync::Arc};

use foldhash::{HashMap, HashSet};

use crate::{Font, Result, Style, xml::Fragment};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Paragraph,
    Character,
    Table,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct StyleId(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FontId(u32);

/// The inheritable properties that matter to a reader. `None` inherits.
#[derive(Debug, Clone, Default)]
pub(crate) struct Look {
    pub font: Option<FontId>,
    pub hidden: Option<bool>,
    /// From 1; 0 says that it is body text.
    pub outline_level: Option<u8>,
    /// The name of a list style, or the id of a numbering definition.
    pub list: Option<Arc<str>>,
    pub list_level: Option<u8>,
    pub caps: Option<bool>,
    /// As `0xRRGGBB`.
    pub colour: Option<u32>,
    pub shaded: Option<bool>,
    pub border: Option<bool>,
    /// In twentieths of a point.
    pub left_indent: Option<i32>,
    pub first_indent: Option<i32>,
    /// A hash of the place of the frame that a Word paragraph is set in.
    pub frame: Option<u32>,
    /// Whether there is a page break on each side.
    pub breaks_before: Option<bool>,
    pub breaks_after: Option<bool>,
}

impl Look {
    pub fn over(self, base: &Self) -> Self {
        Self {
            font: self.font.or(base.font),
            hidden: self.hidden.or(base.hidden),
            outline_level: self.outline_level.or(base.outline_level),
            list: self.list.or_else(|| base.list.clone()),
            list_level: self.list_level.or(base.list_level),
            caps: self.caps.or(base.caps),
            colour: self.colour.or(base.colour),
            shaded: self.shaded.or(base.shaded),
            border: self.border.or(base.border),
            left_indent: self.left_indent.or(base.left_indent),
            first_indent: self.first_indent.or(base.first_indent),
            frame: self.frame.or(base.frame),
            breaks_before: self.breaks_before.or(base.breaks_before),
            breaks_after: self.breaks_after.or(base.breaks_after),
        }
    }

    /// The format of text that has this look, and otherwise that of `outer`.
    pub fn format_over(&self, outer: Format) -> Format {
        Format {
            style: outer.style,
            font: self.font.or(outer.font),
            hidden: self.hidden.unwrap_or(outer.hidden),
            caps: self.caps.unwrap_or(outer.caps),
            colour: self.colour.unwrap_or(outer.colour),
            shaded: self.shaded.unwrap_or(outer.shaded),
        }
    }
}

/// How a stretch of text is set.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Format {
    pub style: Option<StyleId>,
    pub font: Option<FontId>,
    pub hidden: bool,
    pub caps: bool,
    pub colour: u32,
    pub shaded: bool,
}

/// A style as its file states it.
#[derive(Default)]
pub(crate) struct Definition {
    pub stored_name: String,
    pub name: String,
    pub parent: Option<String>,
    pub automatic: bool,
    pub look: Look,
    /// What is left to read of it when it is first used.
    pub rest: Option<Fragment>,
}

/// What differs between the formats.
pub(crate) struct Conventions {
    /// The stored name of the style of a paragraph that names none.
    pub default_paragraph: &'static str,
    /// The display name of a style that is used but not defined.
    pub name_of_undefined: fn(&str) -> String,
    /// A word that the definition of a style has if that hides text.
    pub hiding_word: &'static str,
    pub read_rest: fn(&mut Definition, Fragment, &mut Styles) -> Result<()>,
}

struct Resolved {
    /// The nearest named style; an automatic style may have none.
    named: Option<Style>,
    look: Look,
}

#[derive(Default)]
struct Table {
    named: HashMap<String, Definition>,
    automatic: HashMap<String, Definition>,
    folded_names: HashSet<String>,
    /// By the name that text refers to, which means an automatic style if there is one.
    used: HashMap<String, StyleId>,
    resolved_named: HashMap<String, StyleId>,
}

pub(crate) struct Styles {
    tables: [Table; 3],
    resolved: Vec<Resolved>,
    /// Each family, whether it is declared with a fixed pitch, and its font once that is asked for.
    fonts: Vec<(Box<str>, bool, OnceCell<Font>)>,
    font_ids: HashMap<String, FontId>,
    /// Whether any style may hide text.
    pub hides_text: bool,
    /// What every paragraph style inherits.
    pub defaults: Look,
    /// The stored name of the style of a paragraph that names none.
    pub default_paragraph: String,
    conventions: Conventions,
}

impl Styles {
    pub fn new(conventions: Conventions) -> Self {
        Self {
            tables: Default::default(),
            resolved: Vec::new(),
            fonts: Vec::new(),
            font_ids: HashMap::default(),
            hides_text: false,
            defaults: Look::default(),
            default_paragraph: conventions.default_paragraph.to_owned(),
            conventions,
        }
    }

    pub fn define(&mut self, family: Family, mut definition: Definition) {
        self.hides_text |= definition.look.hidden == Some(true)
            || definition
                .rest
                .as_ref()
                .is_some_and(|rest| rest.may_have(self.conventions.hiding_word));
        let table = &mut self.tables[family as usize];
        let table = if definition.automatic { &mut table.automatic } else { &mut table.named };
        table.insert(std::mem::take(&mut definition.stored_name), definition);
    }

    /// Keeps a style that is stored as `name` from being called by it, since another is displayed so.
    pub fn reserve_name(&mut self, family: Family, name: &str) {
        self.tables[family as usize].folded_names.insert(name.to_lowercase());
    }

    /// Reads what is left of `definition`.
    fn complete(&mut self, mut definition: Definition) -> Result<Definition> {
        if let Some(rest) = definition.rest.take() {
            (self.conventions.read_rest)(&mut definition, rest, self)?;
        }
        Ok(definition)
    }

    /// Makes `key` mean a font of `family` from here on.
    pub fn declare_font(&mut self, key: &str, family: &str, has_fixed_pitch: bool) -> FontId {
        let id = FontId(self.fonts.len() as u32);
        self.fonts.push((family.into(), has_fixed_pitch, OnceCell::new()));
        self.font_ids.insert(key.to_owned(), id);
        id
    }

    pub fn font_id(&mut self, key: &str) -> FontId {
        self.font_ids.get(key).copied().unwrap_or_else(|| self.declare_font(key, key, false))
    }

    pub fn font(&self, id: FontId) -> &Font {
        let (family, has_fixed_pitch, font) = &self.fonts[id.0 as usize];
        font.get_or_init(|| Font::declared(family, *has_fixed_pitch))
    }

    pub fn look(&self, id: StyleId) -> &Look {
        &self.resolved[id.0 as usize].look
    }

    pub fn named(&self, id: StyleId) -> Option<&Style> {
        self.resolved[id.0 as usize].named.as_ref()
    }

    /// Every named paragraph style, used or not, by stored name.
    pub fn paragraph_styles(&mut self) -> Result<Vec<Style>> {
        let table = &self.tables[Family::Paragraph as usize];
        let mut names: Vec<_> =
            table.named.keys().chain(table.resolved_named.keys()).cloned().collect();
        names.sort();
        let ids = names
            .iter()
            .map(|name| self.resolve_named(Family::Paragraph, name))
            .collect::<Result<Vec<_>>>()?;
        Ok(ids.into_iter().filter_map(|id| self.named(id).cloned()).collect())
    }

    pub fn paragraph_style(&mut self, name: Option<&str>) -> Result<StyleId> {
        match name.filter(|name| !name.is_empty()) {
            Some(name) => self.resolve(Family::Paragraph, name),
            None => self.resolve_named(Family::Paragraph, &self.default_paragraph.clone()),
        }
    }

    pub fn resolve(&mut self, family: Family, name: &str) -> Result<StyleId> {
        if let Some(&id) = self.tables[family as usize].used.get(name) {
            return Ok(id);
        }
        let id = match self.tables[family as usize].automatic.remove(name) {
            Some(definition) => {
                let definition = self.complete(definition)?;
                let implied = (family == Family::Paragraph).then(|| self.default_paragraph.clone());
                let parent = definition
                    .parent
                    .or(implied)
                    .map(|parent| self.resolve_named(family, &parent))
                    .transpose()?;
                let named = parent.and_then(|parent| self.named(parent).cloned());
                let look = self.inherit(family, definition.look, parent);
                self.add(Resolved { named, look })
            }
            None => self.resolve_named(family, name)?,
        };
        self.tables[family as usize].used.insert(name.to_owned(), id);
        Ok(id)
    }

    fn resolve_named(&mut self, family: Family, name: &str) -> Result<StyleId> {
        if let Some(&id) = self.tables[family as usize].resolved_named.get(name) {
            return Ok(id);
        }
        let mut own = self.take_named(family, name)?;
        let mut seen: HashSet<String> = [name.to_owned()].into_iter().collect();
        let (mut ancestors, mut parent, mut next) = (Vec::new(), None, own.parent.take());
        while let Some(name) = next.filter(|name| seen.insert(name.clone())) {
            parent = self.tables[family as usize].resolved_named.get(&name).copied();
            if parent.is_some() {
                break;
            }
            let mut ancestor = self.take_named(family, &name)?;
            next = ancestor.parent.take();
            ancestors.push(ancestor);
        }
        for ancestor in ancestors.into_iter().rev() {
            parent = Some(self.add_named(family, ancestor, parent));
        }
        Ok(self.add_named(family, own, parent))
    }

    fn take_named(&mut self, family: Family, name: &str) -> Result<Definition> {
        match self.tables[family as usize].named.remove_entry(name) {
            Some((stored_name, definition)) => {
                self.complete(Definition { stored_name, ..definition })
            }
            None => Ok(Definition {
                stored_name: name.to_owned(),
                name: (self.conventions.name_of_undefined)(name),
                ..Definition::default()
            }),
        }
    }

    fn add_named(
        &mut self,
        family: Family,
        definition: Definition,
        parent: Option<StyleId>,
    ) -> StyleId {
        let Definition { stored_name, name, look, .. } = definition;
        let look = self.inherit(family, look, parent);
        let reserved = &self.tables[family as usize].folded_names;
        let folded =
            Some(&stored_name).filter(|_| !reserved.is_empty()).map(|name| name.to_lowercase());
        let shadowed = folded
            .is_some_and(|folded| folded != name.to_lowercase() && reserved.contains(&folded));
        let mut style = Style::stored_as(name, stored_name.clone(), shadowed);
        if let Some(font) = look.font {
            style = style.with_font(self.font(font).clone());
        }
        if let Some(parent) = parent.and_then(|parent| self.named(parent)) {
            style = style.with_parent(parent.clone());
        }
        let id = self.add(Resolved { named: Some(style), look });
        self.tables[family as usize].resolved_named.insert(stored_name, id);
        id
    }

    fn inherit(&self, family: Family, look: Look, parent: Option<StyleId>) -> Look {
        match (parent, family) {
            (Some(parent), _) => look.over(self.look(parent)),
            (None, Family::Paragraph) => look.over(&self.defaults),
            (None, _) => look,
        }
    }

    fn add(&mut self, resolved: Resolved) -> StyleId {
        self.resolved.push(resolved);
        StyleId(self.resolved.len() as u32 - 1)
    }
}

/// A colour written as six hexadecimal digits, with or without `#`. All else is black.
pub(crate) fn colour_of(value: &str) -> u32 {
    u32::from_str_radix(value.trim_start_matches('#'), 16).unwrap_or(0)
}

/// Whether a background of this value shows on white paper.
pub(crate) fn is_shade(value: &str) -> bool {
    !matches!(value, "auto" | "none" | "transparent" | "") && colour_of(value) != 0xFF_FFFF
}
