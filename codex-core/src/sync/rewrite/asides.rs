//! What `<omit>` and `<strip>` take out of a line, such as a callout, and where in the new code it goes.

use std::ops::Range;

use super::align::{Origin, Tokens};
use super::raw::Raw;
use crate::paragraph::plain;

/// A place in a new line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Start,
    /// This many spaces in front of a new token.
    Before(usize, usize),
    After(usize),
    End,
}

#[derive(Debug, Clone)]
pub(super) struct Aside {
    pub raw: Range<usize>,
    pub place: Place,
}

/// The stretches of an old line that gave no code, each with the byte of its code that follows.
pub(super) fn left_out(raw: &Raw, line: usize) -> Vec<(Range<usize>, usize)> {
    let line = &raw.lines[line];
    let (mut found, mut done) = (Vec::new(), line.raw.start);
    if !line.is_trimmed {
        return found;
    }
    for (at, &origin) in line.origins.iter().chain([&line.raw.end]).enumerate() {
        if origin > done
            && raw.text[done..origin].chars().any(|character| plain(character).is_some())
        {
            found.push((done..origin, at));
        }
        done = done.max(origin + raw.char_at(origin).len_utf8());
    }
    found
}

pub(super) struct Placer<'a> {
    raw: &'a Raw<'a>,
    old: &'a Tokens<'a>,
    new: &'a Tokens<'a>,
    origins: &'a [Origin],
    /// What each old token, and each old line that has kept none, has become.
    images: Vec<Option<usize>>,
    line_images: Vec<Option<usize>>,
}

impl<'a> Placer<'a> {
    pub fn new(
        raw: &'a Raw,
        old: &'a Tokens,
        new: &'a Tokens,
        origins: &'a [Origin],
        pairs: &[Option<usize>],
    ) -> Self {
        let (mut images, mut line_images) =
            (vec![None; old.texts.len()], vec![None; old.lines.len()]);
        for (to, from) in
            origins.iter().enumerate().filter_map(|(to, source)| Some((to, source.old()?)))
        {
            images[from] = Some(to);
        }
        for (to, from) in pairs.iter().enumerate().filter_map(|(to, from)| Some((to, (*from)?))) {
            line_images[from] = Some(to);
        }
        Self { raw, old, new, origins, images, line_images }
    }

    /// The asides of each new line, in their old order.
    pub fn place_all(&self) -> Vec<Vec<Aside>> {
        let (mut placed, mut last_line) = (vec![Vec::new(); self.new.lines.len()], 0);
        for line in 0..self.old.lines.len() {
            for (raw, at) in left_out(self.raw, line) {
                let is_prefix = self.is_prefix(line, &raw, at);
                // A callout goes with a line that is deleted, but not with a brace that a formatter drops.
                let orphan =
                    (!is_prefix && !self.old.has_word(line)).then_some((last_line, Place::End));
                if let Some((to, place)) = self.place(line, &raw, at, is_prefix).or(orphan) {
                    placed[to].push(Aside { raw, place });
                }
            }
            let last_token = self.old.in_line(line).rev().find_map(|token| self.images[token]);
            last_line = last_token
                .map(|token| self.new.line_of(token))
                .or(self.line_images[line])
                .unwrap_or(last_line);
        }
        placed
    }

    /// Whether it is something that `<strip>` finds at a line's start, such as a number or a prompt.
    fn is_prefix(&self, line: usize, raw: &Range<usize>, at: usize) -> bool {
        let is_callout_alone = self.old.in_line(line).is_empty()
            && !self.raw.text[raw.clone()].trim_start().starts_with(char::is_numeric);
        at == 0 && !self.raw.is_omitted(raw.start) && !is_callout_alone
    }

    fn place(
        &self,
        line: usize,
        raw: &Range<usize>,
        at: usize,
        is_prefix: bool,
    ) -> Option<(usize, Place)> {
        let tokens = self.old.in_line(line);
        let next =
            tokens.clone().find(|&token| self.old.places[token].1.end > at).unwrap_or(tokens.end);
        let spaces = self
            .old
            .places
            .get(next)
            .filter(|_| next < tokens.end)
            .map_or(0, |(_, range)| range.start.saturating_sub(at));
        if let Some((from, to)) =
            (next..tokens.end).find_map(|token| Some((token, self.images[token]?)))
        {
            let to = if from == next { to } else { self.start_of_replacement(to) };
            return Some((
                self.new.line_of(to),
                if is_prefix { Place::Start } else { Place::Before(to, spaces) },
            ));
        }
        if let Some(to) = (tokens.start..next).rev().find_map(|token| self.images[token]) {
            let new_line = self.new.line_of(to);
            let is_joined = (to + 1..self.new.in_line(new_line).end)
                .any(|later| self.origins[later] != Origin::New);
            let stays = self.raw.is_omitted(raw.start) && is_joined;
            return Some((new_line, if stays { Place::After(to) } else { Place::End }));
        }
        let to = self.line_images[line]?;
        Some(match self.new.in_line(to).next() {
            _ if is_prefix => (to, Place::Start),
            Some(first) if next < tokens.end => (to, Place::Before(first, spaces)),
            _ => (to, Place::End),
        })
    }

    /// The first of the new tokens that stand right in front of `token` in its line.
    fn start_of_replacement(&self, token: usize) -> usize {
        let earlier = self.new.in_line(self.new.line_of(token)).start..token;
        earlier
            .rev()
            .take_while(|&earlier| self.origins[earlier] == Origin::New)
            .last()
            .unwrap_or(token)
    }
}
