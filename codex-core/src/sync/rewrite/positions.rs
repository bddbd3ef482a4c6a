//! Keeps the styles of a block's first and last lines first and last.

use foldhash::HashMap;

use crate::{Paragraph, Style};
use crate::{extract::Found, paragraph::name_words};

/// Which ends of a block a paragraph is at, or a style is meant for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub first: bool,
    pub last: bool,
}

impl Position {
    pub fn of(index: usize, count: usize) -> Self {
        Self { first: index == 0, last: index + 1 == count }
    }
}

/// The position that a name speaks of, and its other words: `Code First Bold` is the first of `Code Bold`.
fn read_name(name: &str) -> (Position, Vec<String>) {
    let (mut position, mut family) = (Position::default(), Vec::<String>::new());
    for word in name_words(name) {
        let follows_code = family.last().is_some_and(|last| last == "code");
        match word.as_str() {
            "first" | "begin" | "start" | "top" => position.first = true,
            "last" | "end" | "bottom" => position.last = true,
            "single" | "one" | "only" => position = Position { first: true, last: true },
            "a" if follows_code => position.first = true,
            "c" if follows_code => position.last = true,
            "b" if follows_code => {}
            "line" | "middle" | "mid" => {}
            _ => family.push(word),
        }
    }
    (position, family)
}

/// What one document's code styles are for.
pub(in crate::sync) struct Positions {
    styles: HashMap<(Position, Vec<String>), Vec<Style>>,
    /// For styles whose names do not say: the one end that each is always found at.
    observed: HashMap<String, Position>,
}

impl Positions {
    pub fn new(code_styles: Vec<Style>, blocks: &[Found]) -> Self {
        let mut positions = Self { styles: HashMap::default(), observed: HashMap::default() };
        for style in code_styles {
            positions.styles.entry(read_name(style.name())).or_default().push(style);
        }
        for block in blocks {
            let (paragraphs, count) = (&block.paragraphs, block.paragraphs.len());
            for (index, paragraph) in paragraphs.iter().enumerate() {
                let position =
                    if count > 2 { Position::of(index, count) } else { Position::default() };
                let seen = positions.observed.get(paragraph.style().name());
                if count > 2 || seen.is_none_or(|seen| *seen != Position::of(index, count)) {
                    let position = if seen.is_none_or(|seen| *seen == position) {
                        position
                    } else {
                        Position::default()
                    };
                    positions.observed.insert(paragraph.style().name().to_owned(), position);
                }
            }
        }
        positions
    }

    fn meant_for(&self, style: &Style) -> Position {
        let (named, _) = read_name(style.name());
        if named == Position::default() {
            self.observed.get(style.name()).copied().unwrap_or(named)
        } else {
            named
        }
    }

    /// The style for a paragraph that has `style` and is now at `position` in what was `block`.
    pub(super) fn style_for<'s>(
        &'s self,
        style: &'s Style,
        position: Position,
        block: &'s [Paragraph],
    ) -> &'s Style {
        let (Some(first), Some(last)) =
            (block.first().map(Paragraph::style), block.last().map(Paragraph::style))
        else {
            return style;
        };
        // A block that did not mark an end does not start to.
        let wanted = Position {
            first: position.first && self.meant_for(first).first,
            last: position.last && self.meant_for(last).last,
        };
        if self.meant_for(style) == wanted {
            return style;
        }
        let likeness = |other: &&Style| {
            let common = other
                .name()
                .chars()
                .zip(style.name().chars())
                .take_while(|(one, other)| one == other)
                .count();
            (block.iter().any(|paragraph| paragraph.style().name() == other.name()), common)
        };
        let relative = self.styles.get(&(wanted, read_name(style.name()).1)).and_then(|family| {
            family.iter().filter(|other| self.meant_for(other) == wanted).max_by_key(likeness)
        });
        let in_block =
            || block.iter().map(Paragraph::style).find(|other| self.meant_for(other) == wanted);
        relative.or_else(in_block).unwrap_or(style)
    }
}
