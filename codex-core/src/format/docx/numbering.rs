//! Works out the labels of numbered paragraphs (ECMA-376 part 1, 17.9).

use foldhash::HashMap;

use super::{is_on, value};
use crate::Result;
use crate::format::reading::{Counters, Numerals, fill_pattern};
use crate::xml::{Deferred, Fragment, Handler, Ns, Step, Stream, Tag};

const LEVELS: usize = 9;

#[derive(Clone, Default)]
struct Level {
    start: u32,
    numerals: Numerals,
    is_bullet: bool,
    /// All its numbers are decimal, whatever their own levels say.
    is_legal: bool,
    pattern: String,
    /// The deepest level, from 1, whose use restarts this one; 0 for none.
    restart_after: Option<usize>,
    paragraph_style: Option<String>,
}

/// A `w:abstractNum`, or a `w:num` with its overrides.
#[derive(Default)]
struct List {
    levels: Vec<Option<Level>>,
    /// A `w:num`'s abstract definition, or the numbering style that an abstract one defers to.
    link: Option<String>,
    /// Each applies once, when the `w:num` is first used at that level.
    start_overrides: [Option<u32>; LEVELS],
    counters: Counters,
    /// Its definition, until a paragraph uses it.
    unread: Option<Fragment>,
}

impl List {
    fn level(&self, index: usize) -> Option<&Level> {
        self.levels.get(index)?.as_ref()
    }
}

/// A counted paragraph, from which its label can be had.
#[derive(Clone, Copy)]
pub(super) struct Item {
    lists: [usize; 2],
    level: usize,
    counters: Counters,
}

#[derive(Default)]
pub(super) struct Numbering {
    lists: Vec<List>,
    abstracts: HashMap<String, usize>,
    instances: HashMap<String, usize>,
    by_numbering_style: HashMap<String, usize>,
    /// The list and the level being read.
    defining: usize,
    reading: usize,
}

impl Numbering {
    pub fn read(stream: Option<Stream>) -> Result<Self> {
        let mut numbering = Self::default();
        if let Some(stream) = stream {
            stream.deferring(&[Deferred::ContentOf(2, "abstractNum")]).run(&mut numbering)?;
        }
        Ok(numbering)
    }

    fn read_list(&mut self, index: usize) -> Result<()> {
        let Some(definition) = self.lists[index].unread.take() else { return Ok(()) };
        self.defining = index;
        definition.each_tag("a numbering definition", |tag| self.define(tag).unwrap_or(Step::Skip))
    }

    fn define(&mut self, tag: &Tag) -> Option<Step> {
        match (tag.depth, tag.name) {
            (1, _) => {}
            (2, "abstractNum" | "num") => {
                let (index, id) = if tag.name == "num" {
                    (&mut self.instances, "numId")
                } else {
                    (&mut self.abstracts, "abstractNumId")
                };
                index.insert(tag.string(Ns::Word, id)?, self.lists.len());
                self.defining = self.lists.len();
                self.lists.push(List::default());
            }
            (3, "abstractNumId" | "numStyleLink") => {
                self.lists.get_mut(self.defining)?.link = value(tag)
            }
            (3, "styleLink") => {
                self.by_numbering_style.insert(value(tag)?, self.defining);
            }
            (3 | 4, "lvl" | "lvlOverride") => {
                self.reading = tag.number(Ns::Word, "ilvl").filter(|&level| level < LEVELS)?;
                if tag.name == "lvl" {
                    let levels = &mut self.lists.get_mut(self.defining)?.levels;
                    levels.resize(LEVELS, None);
                    levels[self.reading] = Some(Level::default());
                }
            }
            (4, "startOverride") => {
                self.lists.get_mut(self.defining)?.start_overrides[self.reading] =
                    tag.number(Ns::Word, "val")
            }
            (4.., _) => {
                return read_level(
                    tag,
                    self.lists.get_mut(self.defining)?.levels.get_mut(self.reading)?.as_mut()?,
                );
            }
            _ => return None,
        }
        Some(Step::Enter)
    }

    fn level(&self, [instance, base]: [usize; 2], index: usize) -> Option<&Level> {
        self.lists[instance].level(index).or(self.lists[base].level(index))
    }

    /// Counts a paragraph of the list `id`. With no level given, its style may have one.
    pub fn count(&mut self, id: &str, level: Option<u8>, style_id: &str) -> Result<Option<Item>> {
        let with_base = |&instance: &usize| {
            Some([instance, *self.abstracts.get(self.lists[instance].link.as_ref()?)?])
        };
        let Some(lists) = self.instances.get(id).and_then(with_base) else { return Ok(None) };
        self.read_list(lists[1])?;
        Ok(self.count_in(lists, level, style_id))
    }

    fn count_in(
        &mut self,
        [instance, base]: [usize; 2],
        level: Option<u8>,
        style_id: &str,
    ) -> Option<Item> {
        let linked =
            self.lists[base].link.as_ref().and_then(|style| self.by_numbering_style.get(style));
        let lists = [instance, linked.copied().unwrap_or(base)];
        let is_for_style = |&index: &usize| {
            self.level(lists, index)
                .is_some_and(|level| level.paragraph_style.as_deref() == Some(style_id))
        };
        let level = level.map(usize::from).or_else(|| (0..LEVELS).find(is_for_style)).unwrap_or(0);
        let forced = self.lists[instance].start_overrides.get_mut(level)?.take();
        let overrides = self.lists[instance].start_overrides;
        let start = |index| {
            overrides
                .get(index)
                .copied()
                .flatten()
                .or(self.level(lists, index).map(|level| level.start))
                .unwrap_or(1)
        };
        let restarts = |deeper| {
            self.level(lists, deeper)
                .and_then(|deeper| deeper.restart_after)
                .is_none_or(|after| level < after)
        };
        // All instances of one abstract definition count together.
        let mut counters = self.lists[lists[1]].counters;
        counters.count(level, forced, start, restarts);
        self.lists[lists[1]].counters = counters;
        Some(Item { lists, level, counters })
    }

    pub fn label(&self, item: &Item) -> String {
        let Some(own) = self.level(item.lists, item.level).filter(|level| !level.is_bullet) else {
            return String::new();
        };
        fill_pattern(&own.pattern, false, |index| {
            let Some(level) = self.level(item.lists, index) else { return String::new() };
            let numerals = if own.is_legal { Numerals::Decimal } else { level.numerals };
            numerals.write(item.counters.get(index).unwrap_or(level.start))
        })
    }
}

impl Handler for Numbering {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        Ok(self.define(tag).unwrap_or(Step::Skip))
    }

    fn deferred(&mut self, definition: Fragment) -> Result<()> {
        // Other lists can find this one by its style only once it has been read.
        let is_linked = definition.may_have("styleLink");
        self.lists[self.defining].unread = Some(definition);
        if is_linked { self.read_list(self.defining) } else { Ok(()) }
    }
}

fn read_level(tag: &Tag, level: &mut Level) -> Option<Step> {
    match tag.name {
        "start" => level.start = tag.number(Ns::Word, "val")?,
        "lvlText" => level.pattern = value(tag)?,
        "lvlRestart" => level.restart_after = tag.number(Ns::Word, "val"),
        "pStyle" => level.paragraph_style = value(tag),
        "isLgl" => level.is_legal = value(tag).is_none_or(|value| is_on(&value)),
        "numFmt" => {
            let format = tag.attribute(Ns::Word, "val")?;
            level.is_bullet = format == "bullet";
            level.numerals = match &*format {
                "decimalZero" => Numerals::TwoDigits,
                "upperLetter" => Numerals::UpperLetter,
                "lowerLetter" => Numerals::LowerLetter,
                "upperRoman" => Numerals::UpperRoman,
                "lowerRoman" => Numerals::LowerRoman,
                "none" => Numerals::None,
                _ => Numerals::Decimal,
            };
        }
        _ => {}
    }
    None
}
