//! Works out the labels of list items and numbered headings.

use std::sync::Arc;

use foldhash::HashMap;

use crate::Result;
use crate::format::reading::{Counters, Numerals, fill_pattern};
use crate::xml::{Fragment, Ns, Step, Tag};

pub(super) fn numerals_of(tag: &Tag) -> Numerals {
    match tag.attribute(Ns::Style, "num-format").as_deref() {
        Some("") => Numerals::None,
        Some("A") => Numerals::UpperLetter,
        Some("a") => Numerals::LowerLetter,
        Some("I") => Numerals::UpperRoman,
        Some("i") => Numerals::LowerRoman,
        Some(format) if format.starts_with("01") => Numerals::TwoDigits,
        _ => Numerals::Decimal,
    }
}

#[derive(Clone)]
struct Level {
    numerals: Numerals,
    start: u32,
    prefix: String,
    suffix: String,
    shown_levels: usize,
    /// LibreOffice's own pattern, such as `Listing %1%-%2%`, which beats the three above.
    pattern: Option<String>,
}

/// The numbered levels of a list style; a bulleted one is `None`.
#[derive(Default)]
struct ListStyle(Vec<Option<Level>>);

impl ListStyle {
    fn level(&self, index: usize) -> Option<&Level> {
        self.0.get(index)?.as_ref()
    }

    fn count(&self, counters: &mut Counters, level: usize, forced: Option<u32>) {
        counters.count(
            level,
            forced,
            |index| self.level(index).map_or(1, |level| level.start),
            |_| true,
        );
    }

    fn number(&self, counters: &Counters, index: usize) -> String {
        let write =
            |level: &Level| level.numerals.write(counters.get(index).unwrap_or(level.start));
        self.level(index).map(write).unwrap_or_default()
    }

    fn numbers(&self, counters: &Counters, levels: std::ops::Range<usize>) -> String {
        let numbers =
            levels.map(|index| self.number(counters, index)).filter(|number| !number.is_empty());
        numbers.collect::<Vec<_>>().join(".")
    }
}

/// A counted paragraph, from which its label can be had.
pub(super) struct Item {
    style: usize,
    level: usize,
    counters: Counters,
}

/// A list element that is open.
#[derive(Default)]
pub(super) struct OpenList {
    /// `None` until a paragraph's style has named one.
    style: Option<usize>,
    /// Which counters the outermost list uses; `None` until its style is known.
    counters: Option<usize>,
    id: Option<String>,
    continues_style: bool,
    /// The current item waits for its first paragraph, with the start value that it forces.
    pending: Option<Option<u32>>,
    /// The style that the current item has instead of the list's.
    item_style: Option<usize>,
}

pub(super) struct Lists {
    /// The first is the outline style.
    styles: Vec<ListStyle>,
    by_name: HashMap<String, usize>,
    defining: usize,
    /// The levels of the styles that no list has used yet.
    unread: HashMap<usize, Fragment>,
    counters: Vec<Counters>,
    counters_by_id: HashMap<String, usize>,
    last_counters_of_style: HashMap<usize, usize>,
    /// The lists around the current paragraph, outermost first.
    pub open: Vec<OpenList>,
}

const OUTLINE: usize = 0;

impl Lists {
    pub fn new() -> Self {
        Self {
            styles: vec![ListStyle::default()],
            by_name: HashMap::default(),
            defining: OUTLINE,
            unread: HashMap::default(),
            counters: vec![Counters::default()],
            counters_by_id: HashMap::default(),
            last_counters_of_style: [(OUTLINE, OUTLINE)].into_iter().collect(),
            open: Vec::new(),
        }
    }

    pub fn begin_style(&mut self, tag: &Tag) {
        self.defining = OUTLINE;
        if tag.name == "list-style" {
            self.defining = self.styles.len();
            self.styles.push(ListStyle::default());
        }
        if let Some(name) = tag.string(Ns::Style, "name") {
            self.by_name.insert(name, self.defining);
        }
    }

    pub fn defer_levels(&mut self, levels: Fragment) {
        self.unread.insert(self.defining, levels);
    }

    fn read_levels(&mut self, style: usize) -> Result<()> {
        let Some(levels) = self.unread.remove(&style) else { return Ok(()) };
        self.defining = style;
        levels.each_tag("a list style", |tag| {
            if tag.is(Ns::Text, "list-level-style-number") {
                self.define_level(tag);
            }
            Step::Skip
        })
    }

    pub fn define_level(&mut self, tag: &Tag) {
        let Some(number @ 1..=10) = tag.number::<usize>(Ns::Text, "level") else { return };
        let levels = &mut self.styles[self.defining].0;
        levels.resize(levels.len().max(number), None);
        let affix =
            |name| tag.attribute(Ns::Style, name).unwrap_or_default().chars().take(200).collect();
        levels[number - 1] = Some(Level {
            numerals: numerals_of(tag),
            start: tag.number(Ns::Text, "start-value").unwrap_or(1),
            prefix: affix("num-prefix"),
            suffix: affix("num-suffix"),
            shown_levels: tag.number(Ns::Text, "display-levels").unwrap_or(1),
            pattern: tag.string(Ns::LibreOffice, "num-list-format"),
        });
    }

    pub fn begin_list(&mut self, tag: &Tag) {
        let own_style = tag
            .attribute(Ns::Text, "style-name")
            .and_then(|name| self.by_name.get(&*name).copied());
        let continued = tag
            .attribute(Ns::Text, "continue-list")
            .and_then(|id| self.counters_by_id.get(&*id).copied());
        self.open.push(OpenList {
            style: own_style.or_else(|| self.open.last()?.style),
            counters: continued,
            id: tag.string(Ns::Xml, "id"),
            continues_style: tag.has(Ns::Text, "continue-numbering", "true"),
            pending: None,
            item_style: None,
        });
    }

    pub fn begin_item(&mut self, tag: &Tag) {
        if let Some(list) = self.open.last_mut() {
            list.item_style = tag
                .attribute(Ns::Text, "style-override")
                .and_then(|name| self.by_name.get(&*name).copied());
            list.pending = (tag.name == "list-item").then(|| tag.number(Ns::Text, "start-value"));
        }
    }

    /// Opens the lists that a `text:numbered-paragraph` stands for, and says how many.
    pub fn begin_numbered_paragraph(&mut self, tag: &Tag) -> usize {
        let levels = tag.number(Ns::Text, "level").unwrap_or(1_usize).clamp(1, 10);
        let outermost = self.open.len();
        (0..levels).for_each(|_| self.begin_list(tag));
        let id = tag.string(Ns::Text, "list-id");
        let counters = id.as_ref().and_then(|id| self.counters_by_id.get(id).copied());
        (self.open[outermost].id, self.open[outermost].counters) = (id, counters);
        self.open[outermost + levels - 1].pending = Some(tag.number(Ns::Text, "start-value"));
        levels
    }

    /// Counts a paragraph if it is the first of a list item. Its own style may name the list style.
    pub fn count_item(&mut self, paragraph_list: Option<&Arc<str>>) -> Result<Option<Item>> {
        let Some(innermost) = self.open.last_mut() else { return Ok(None) };
        let Some(forced) = innermost.pending.take() else { return Ok(None) };
        let style = innermost.style.or_else(|| self.by_name.get(&**paragraph_list?).copied());
        let own = innermost.item_style;
        let (Some(style), level) = (style.or(own), self.open.len() - 1) else { return Ok(None) };
        let own = own.unwrap_or(style);
        self.read_levels(own)?;
        let outermost = &mut self.open[0];
        let counters = *outermost.counters.get_or_insert_with(|| {
            let last =
                self.last_counters_of_style.get(&style).filter(|_| outermost.continues_style);
            last.copied().unwrap_or_else(|| {
                self.counters.push(Counters::default());
                self.counters.len() - 1
            })
        });
        if let Some(id) = outermost.id.take() {
            self.counters_by_id.insert(id, counters);
        }
        self.last_counters_of_style.insert(style, counters);
        self.styles[own].count(&mut self.counters[counters], level, forced);
        Ok(Some(Item { style: own, level, counters: self.counters[counters] }))
    }

    /// Counts a heading that is in no list.
    pub fn count_heading(&mut self, tag: &Tag, outline_level: u8) -> Option<Item> {
        if tag.has(Ns::Text, "is-list-header", "true") {
            return None;
        }
        let level = usize::from(outline_level.checked_sub(1)?);
        self.styles[OUTLINE].count(
            &mut self.counters[OUTLINE],
            level,
            tag.number(Ns::Text, "start-value"),
        );
        Some(Item { style: OUTLINE, level, counters: self.counters[OUTLINE] })
    }

    /// The number of the current chapter or section, down to `levels`.
    pub fn outline_number(&self, levels: usize) -> String {
        let begun =
            (0..levels).take_while(|&level| self.counters[OUTLINE].get(level).is_some()).count();
        self.styles[OUTLINE].numbers(&self.counters[OUTLINE], 0..begun)
    }

    pub fn label(&self, item: &Item) -> String {
        let style = &self.styles[item.style];
        let Some(level) = style.level(item.level) else { return String::new() };
        if let Some(pattern) = &level.pattern {
            return fill_pattern(pattern, true, |index| style.number(&item.counters, index));
        }
        let shown = (item.level + 1).saturating_sub(level.shown_levels.max(1))..item.level + 1;
        format!("{}{}{}", level.prefix, style.numbers(&item.counters, shown), level.suffix)
    }
}
