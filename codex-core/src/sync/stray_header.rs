//! Finds a header that has been wrapped, indented, pushed down, edited or partly deleted.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Header {
    /// It is the one that the block has now.
    Current,
    /// It is an older one, or missing, or out of place. Replacing it loses nothing.
    Replaceable,
    Edited,
}

/// An edited header is looked for in this many lines after where it belongs.
const REACH: usize = 5;

/// One comment of a header.
struct Comment<'h> {
    opener: &'h str,
    /// Empty if the comment ends with its line.
    closer: &'h str,
    /// What it says, without spaces and signs, which a formatter may change.
    letters: Vec<char>,
    line: &'h str,
}

/// The lines that a comment takes, and what else stands on the last of them.
struct Found {
    count: usize,
    rest: Option<String>,
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|character| character.is_alphanumeric())
}

impl<'h> Comment<'h> {
    fn of(line: &'h str) -> Self {
        let line = line.trim();
        let signs =
            line.find(|character: char| character.is_alphanumeric() || character.is_whitespace());
        // An opener such as REM is a word.
        let end = signs.filter(|&end| end > 0).or_else(|| line.find(' ')).unwrap_or(line.len());
        let (opener, text) = line.split_at(end);
        let pairs = [
            ("/*", "*/"),
            ("<!--", "-->"),
            ("(*", "*)"),
            ("{-", "-}"),
            ("{", "}"),
            ("\"\"\"", "\"\"\""),
        ];
        let pair =
            pairs.iter().find(|(start, end)| opener.starts_with(start) && text.ends_with(end));
        Self {
            opener,
            closer: pair.map_or("", |pair| pair.1),
            letters: letters(text).collect(),
            line,
        }
    }

    /// A line's text after this comment's opener, which a formatter may have lengthened or shortened.
    fn opened<'l>(&self, line: &'l str) -> Option<&'l str> {
        let line = line.trim_start();
        line.strip_prefix(self.opener).or_else(|| line.strip_prefix(self.opener.get(..2)?))
    }

    /// The comment that starts `lines`, if it has the same letters as this one.
    fn same_at(&self, lines: &[String]) -> Option<Found> {
        if !self.closer.is_empty() {
            let (found, text) = self.closed_at(lines)?;
            return letters(&text).eq(self.letters.iter().copied()).then_some(found);
        }
        let mut wanted = self.letters.iter().peekable();
        for (index, line) in lines.iter().enumerate() {
            let text = self.opened(line).filter(|text| letters(text).next().is_some())?;
            for (offset, character) in
                text.char_indices().filter(|(_, character)| character.is_alphanumeric())
            {
                match wanted.next() {
                    Some(&letter) if letter == character => {}
                    Some(_) => return None,
                    // A formatter has pulled the code's own first comment up behind the overflow.
                    None if index > 0 && text[..offset].ends_with(' ') => {
                        return Some(Found {
                            count: index + 1,
                            rest: Some(format!("{} {}", self.opener, &text[offset..])),
                        });
                    }
                    None => return None,
                }
            }
            if wanted.peek().is_none() {
                return Some(Found { count: index + 1, rest: None });
            }
        }
        None
    }

    /// The block comment that starts `lines`, and its text.
    fn closed_at(&self, lines: &[String]) -> Option<(Found, String)> {
        let mut text = String::new();
        for (index, line) in lines.iter().enumerate().take(50) {
            let line = if index == 0 { self.opened(line)? } else { line };
            let Some((inside, rest)) = line.split_once(self.closer) else {
                text += line;
                continue;
            };
            let rest = Some(rest.trim_start()).filter(|rest| !rest.is_empty()).map(str::to_owned);
            return Some((Found { count: index + 1, rest }, text + inside));
        }
        None
    }

    /// The comment that starts `lines`, if it is this one with other wording or another number.
    fn edited_at(&self, lines: &[String]) -> Option<Found> {
        let first = self.opened(lines.first()?)?;
        let own: String = self.letters.iter().collect();
        let likeness = |text: &str| crate::code::likeness(&letters(text).collect::<String>(), &own);
        let (found, text) = if self.closer.is_empty() {
            let texts: Vec<_> =
                lines.iter().take(REACH).map_while(|line| self.opened(line)).collect();
            let score = |count: usize| likeness(&texts[..count].concat());
            let count = (1..texts.len())
                .find(|&count| score(count + 1) <= score(count) || score(count + 1) < 0.6)
                .unwrap_or(texts.len());
            (Found { count, rest: None }, texts[..count].concat())
        } else {
            self.closed_at(lines)?
        };
        let own = self.opened(self.line)?;
        let has_same_opening = first.split_whitespace().take(2).eq(own.split_whitespace().take(2));
        (has_same_opening || likeness(&text) >= 0.7).then_some(found)
    }
}

/// `text` without `header`. The lines of `known_code` are never taken for a part of it.
pub(super) fn remove_header(text: &str, header: &str, known_code: &str) -> (String, Header) {
    let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
    let (mut state, mut next, mut follows_removed) = (Header::Replaceable, 0, false);
    for wanted in header.lines() {
        if wanted.is_empty() {
            if follows_removed && lines.get(next).is_some_and(|line| line == "\n") {
                lines.remove(next);
            }
            continue;
        }
        let comment = Comment::of(wanted);
        let is_new = |index: usize, found: &Found| {
            !known_code.contains(&lines[index..index + found.count].concat())
        };
        let find = |end: usize, at: &dyn Fn(&[String]) -> Option<Found>| {
            (0..end.min(lines.len())).find_map(|index| {
                Some((index, at(&lines[index..]).filter(|found| is_new(index, found))?))
            })
        };
        let same = find(usize::MAX, &|lines| comment.same_at(lines));
        let is_same = same.is_some();
        let found = same.or_else(|| find(next + REACH, &|lines| comment.edited_at(lines)));
        follows_removed = found.is_some();
        if let Some((index, found)) = found {
            lines.splice(index..index + found.count, found.rest);
            (next, state) = (index, if is_same { state } else { Header::Edited });
        }
    }
    (lines.concat(), state)
}
