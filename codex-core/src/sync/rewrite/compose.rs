//! Puts the new text of a block together from the old text and what has to be typed.

use std::ops::Range;

use super::align::{Origin, Tokens, align, pair_lines};
use super::asides::{Aside, Place, Placer, left_out};
use super::{line_numbers::LineNumbers, looks::colour_models, raw::Raw};

/// A stretch of the new text.
#[derive(Debug, Clone)]
pub(super) enum Item {
    /// Old text. These are in their old order.
    Kept(Range<usize>),
    /// Old text that is kept if it is in order too, and else typed again.
    Aside(Range<usize>),
    /// With the old character whose formatting it has, if it is no neighbour's.
    Typed(String, Option<usize>),
}

/// One way to set a line's asides. The first that reads back rightly is taken.
#[derive(Clone, Copy, Default)]
struct Layout {
    /// A callout in the indentation takes the room of this many spaces.
    indentation_taken: usize,
    /// Callouts at the end are one space apart, however they were padded.
    closes_up: bool,
    /// Only the first prefix is kept, as of two prompts.
    has_one_prefix: bool,
    moves_callouts_to_end: bool,
}

fn layouts() -> impl Iterator<Item = Layout> {
    let plain = Layout::default();
    let indented = [2, 1, 0].map(|indentation_taken| Layout { indentation_taken, ..plain });
    indented.into_iter().chain([
        Layout { closes_up: true, ..plain },
        Layout { has_one_prefix: true, ..plain },
        Layout { moves_callouts_to_end: true, ..plain },
    ])
}

struct Composer<'c> {
    raw: &'c Raw<'c>,
    old: &'c Tokens<'c>,
    new: &'c Tokens<'c>,
    origins: &'c [Origin],
    /// For each new token, the old one whose colour it takes.
    colours: Vec<Option<usize>>,
}

/// The items of the new text, with the end of each line. The block's last mark is always kept.
pub(super) fn compose(raw: &Raw, code: &str) -> Vec<Item> {
    let old = Tokens::of(raw.lines.iter().map(|line| line.text.as_str()).collect());
    let new = Tokens::of(code.split_terminator('\n').collect());
    let mut origins = align(&old, &new);
    retype_divided_characters(raw, &old, &new, &mut origins);
    let pairs = pair_lines(&old, &new, &origins);
    let asides = Placer::new(raw, &old, &new, &origins, &pairs).place_all();
    let (colours, numbers) = (colour_models(raw, &old, &new), LineNumbers::of(raw));
    let composer = Composer { raw, old: &old, new: &new, origins: &origins, colours };

    let (mut items, last) = (Vec::new(), raw.lines.len() - 1);
    for (line, mut asides) in asides.into_iter().enumerate() {
        let twin = pairs[line].filter(|&from| composer.is_twin(from, line, &asides));
        let mut start = twin.map_or(0, |from| raw.lines[from].raw.start);
        if let Some(numbers) = &numbers {
            let own = asides
                .iter()
                .find(|aside| aside.place == Place::Start)
                .map(|aside| aside.raw.clone());
            start = own.as_ref().map_or(start, |own| own.end);
            asides.retain(|aside| aside.place != Place::Start);
            let (prefix, is_blank) = (numbers.prefix(line), new.lines[line].is_empty());
            let is_right = |own: &Range<usize>| {
                raw.text[own.clone()] == prefix
                    || (is_blank && raw.text[own.clone()] == *prefix.trim_end())
            };
            items.push(
                own.filter(is_right)
                    .map_or(Item::Typed(prefix.clone(), Some(numbers.like)), Item::Aside),
            );
        }
        match twin {
            Some(from) => items.push(Item::Kept(start..raw.lines[from].raw.end)),
            None => items.extend(composer.best_line(
                line,
                &asides,
                numbers.as_ref().map(|numbers| numbers.prefix(line)),
            )),
        }
        let end = if line + 1 == new.lines.len() {
            Some(last)
        } else {
            pairs[line].filter(|&from| from != last)
        };
        let end = end.map(|from| raw.lines[from].raw.end);
        items.push(
            end.map_or_else(|| Item::Typed("\n".to_owned(), None), |end| Item::Kept(end..end + 1)),
        );
    }
    items
}

/// One character of the manuscript can be several tokens, as `…` is `...`. It stays only if all do.
fn retype_divided_characters(raw: &Raw, old: &Tokens, new: &Tokens, origins: &mut [Origin]) {
    let origin = |token: usize| raw.origin_of(old.line_of(token), &old.places[token].1);
    let shares =
        |token: usize| token + 1 < old.texts.len() && origin(token).end > origin(token + 1).start;
    let mut to = 0;
    while to < origins.len() {
        let Some(from) = origins[to].kept() else {
            to += 1;
            continue;
        };
        let touches = |at: usize| {
            new.line_of(at) == new.line_of(at + 1)
                && new.places[at].1.end == new.places[at + 1].1.start
        };
        let follows = |step: &usize| {
            shares(from + step)
                && origins.get(to + step + 1) == Some(&Origin::Kept(from + step + 1))
                && touches(to + step)
        };
        let count = 1 + (0..).take_while(follows).count();
        if (from > 0 && shares(from - 1)) || shares(from + count - 1) {
            origins[to..to + count].fill(Origin::New);
        }
        to += count;
    }
}

impl Composer<'_> {
    /// Whether the new line `to` is the old line `from`, with nothing added to it or taken away.
    fn is_twin(&self, from: usize, to: usize, asides: &[Aside]) -> bool {
        self.old.lines[from] == self.new.lines[to]
            && self
                .old
                .in_line(from)
                .map(Origin::Kept)
                .eq(self.origins[self.new.in_line(to)].iter().copied())
            && left_out(self.raw, from)
                .iter()
                .map(|(range, _)| range)
                .eq(asides.iter().map(|aside| &aside.raw))
    }

    fn best_line(&self, line: usize, asides: &[Aside], number: Option<String>) -> Vec<Item> {
        let reads_back = |items: &Vec<Item>| {
            self.read(number.as_deref().unwrap_or_default(), items) == self.new.lines[line]
        };
        let candidates = layouts()
            .take_while(|_| !asides.is_empty())
            .map(|layout| self.line(line, asides, layout));
        // If none does, the check of the whole document names the line.
        { candidates }
            .find(reads_back)
            .unwrap_or_else(|| self.line(line, asides, Layout::default()))
    }

    /// The code that a line of these items would give.
    fn read(&self, prefix: &str, items: &[Item]) -> String {
        let mut characters: Vec<_> = prefix.chars().map(|character| (character, 0, None)).collect();
        for item in items {
            match item {
                Item::Kept(range) | Item::Aside(range) => {
                    characters.extend(
                        self.raw
                            .chars(range.clone())
                            .map(|(offset, character)| (character, 0, self.raw.span_at(offset))),
                    );
                }
                Item::Typed(text, _) => {
                    characters.extend(text.chars().map(|character| (character, 0, None)))
                }
            }
        }
        self.raw.cleaner.clean(&self.raw.paragraphs[0], characters.into_iter(), false).text
    }

    fn line(&self, line: usize, asides: &[Aside], layout: Layout) -> Vec<Item> {
        let place_of = |aside: &Aside| {
            if layout.moves_callouts_to_end && aside.place != Place::Start {
                Place::End
            } else {
                aside.place
            }
        };
        let at = |place: Place| {
            asides
                .iter()
                .filter(move |aside| place_of(aside) == place)
                .map(|aside| Item::Aside(aside.raw.clone()))
        };
        let typed = |text: &str| Item::Typed(text.to_owned(), None);
        let mut items: Vec<_> =
            at(Place::Start).take(if layout.has_one_prefix { 1 } else { usize::MAX }).collect();
        let (text, mut done, mut covered) = (self.new.lines[line], 0, 0..0);
        for token in self.new.in_line(line) {
            let range = self.new.places[token].1.clone();
            let kept = self.origins[token].kept().map(|from| self.origin(from));
            let mut space = &text[done..range.start];
            for aside in asides {
                let Place::Before(anchor, spaces) = place_of(aside) else { continue };
                // One within a word is kept with that word.
                if anchor == token
                    && !kept.as_ref().is_some_and(|kept| kept.contains(&aside.raw.start))
                {
                    if done == 0 {
                        space = &space[layout.indentation_taken.min(space.len())..];
                    }
                    let (before, after) = space.split_at(space.len().saturating_sub(spaces));
                    items.extend([typed(before), Item::Aside(aside.raw.clone())]);
                    space = after;
                }
            }
            items.push(typed(space));
            match (kept, self.origins[token].old()) {
                (Some(kept), _) => {
                    let start =
                        if covered.contains(&kept.start) { covered.end } else { kept.start };
                    items.push(Item::Kept(start..kept.end));
                    covered = kept;
                }
                (None, moved) => {
                    let like = moved
                        .or(self.colours[token])
                        .map(|from| self.origin(from).start)
                        .filter(|&like| self.raw.can_host(like));
                    items.push(Item::Typed(text[range.clone()].to_owned(), like));
                }
            }
            items.extend(at(Place::After(token)));
            done = range.end;
        }
        items.push(typed(&text[done..]));
        for (index, aside) in
            asides.iter().filter(|aside| place_of(aside) == Place::End).enumerate()
        {
            let mut range = aside.raw.clone();
            if layout.closes_up && index > 0 {
                range.start = range.end
                    - self.raw.text[range.clone()].trim_start_matches([' ', '\t', '|']).len();
                items.push(typed(" "));
            }
            items.push(Item::Aside(range));
        }
        items
    }

    fn origin(&self, token: usize) -> Range<usize> {
        self.raw.origin_of(self.old.line_of(token), &self.old.places[token].1)
    }
}
