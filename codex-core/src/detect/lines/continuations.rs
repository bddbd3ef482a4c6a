//! Keeps a listing whole where its numbers, brackets or indentation show that it goes on.

use super::line::Line;
use crate::Role;
use crate::code::leading_number;
use crate::detect::text::shapes::is_sentence;
use crate::paragraph::is_blank;

/// More lines in a row that read as prose are prose, however they are set in.
const LONGEST_GAP: usize = 12;

/// `nonblank` has the index of each line that is not blank.
pub(super) fn complete(lines: &mut [Line], nonblank: &[usize]) {
    join_numbered(lines, nonblank);
    join_braced(lines, nonblank);
    join_nested(lines, nonblank);
    join_commented(lines, nonblank);
}

fn indent(text: &str) -> usize {
    text.chars().take_while(|space| space.is_whitespace()).count()
}

/// A line's typed number, and what follows it.
fn numbered<'p>(line: &Line<'p>) -> Option<(u32, &'p str)> {
    let (number, end) = line.is_open().then_some(line.text).and_then(leading_number)?;
    Some((number, &line.text[end..]))
}

/// Lines that count up are one listing if most are code. A list of steps counts up too, but it
/// numbers no blank line and indents none.
fn join_numbered(lines: &mut [Line], nonblank: &[usize]) {
    let follows = |&one: &usize, &next: &usize| {
        numbered(&lines[one]).zip(numbered(&lines[next])).is_some_and(
            |((before, _), (after, _))| {
                after.checked_sub(before) == Some(1) && lines[one].shares_flow(&lines[next])
            },
        )
    };
    let is_listing = |chain: &&[usize]| {
        let text_of = |index: usize| numbered(&lines[index]).map_or("", |(_, text)| text);
        let filled = || chain.iter().copied().filter(|&index| !is_blank(text_of(index)));
        let indents = || filled().map(|index| indent(text_of(index)));
        // A number of two digits can take the place of one space.
        let is_indented =
            indents().max().zip(indents().min()).is_some_and(|(most, least)| most > least + 1);
        let code = filled().filter(|&index| lines[index].is_code).count();
        (is_indented || filled().count() < chain.len()) && code * 2 > filled().count()
    };
    let listings: Vec<_> =
        nonblank.chunk_by(follows).filter(|chain| chain.len() > 2).filter(is_listing).collect();
    listings.into_iter().flatten().for_each(|&index| lines[index].is_code = true);
}

/// Where a run of code has got to.
struct Nesting {
    /// The indent of its first line.
    margin: usize,
    open_brackets: usize,
}

impl Nesting {
    fn read(&mut self, text: &str) {
        for byte in text.bytes() {
            match byte {
                b'(' | b'[' | b'{' => self.open_brackets += 1,
                b')' | b']' | b'}' => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
        }
    }

    fn is_closed_by(&self, line: &Line) -> bool {
        const CLOSING: [char; 3] = [')', ']', '}'];
        let text = line.text.trim();
        // The last argument of a call can be a string, which reads as prose.
        let ends_arguments = || {
            indent(line.text) > self.margin
                && text.trim_end_matches([';', ',']).ends_with(CLOSING)
                && text.matches(CLOSING).count() > text.matches(['(', '[', '{']).count()
        };
        self.open_brackets > 0 && (text.starts_with(CLOSING) || ends_arguments())
    }

    /// How many of the lines after `last` lead on to a closing bracket or to more nested code.
    fn gap<'l>(&self, last: &Line, following: impl Iterator<Item = &'l Line<'l>>) -> usize {
        for (passed, line) in following.take(LONGEST_GAP + 1).enumerate() {
            let (text, is_nested) = (line.text.trim(), indent(line.text) > self.margin);
            match () {
                () if !line.is_open() || !line.shares_flow(last) || is_sentence(text) => break,
                () if self.is_closed_by(line) || (is_nested && line.is_code) => return passed + 1,
                () if !is_nested || text.ends_with(['.', ':', '。', '：']) => break,
                () => {}
            }
        }
        0
    }
}

/// A closing bracket alone says little, and so does a nested line such as `result`.
fn join_nested(lines: &mut [Line], nonblank: &[usize]) {
    // With the position of the run's first line that it has not read.
    let mut run = None::<(Nesting, usize)>;
    for (position, &index) in nonblank.iter().enumerate() {
        let (line, following) = (&lines[index], &nonblank[position + 1..]);
        if !line.is_code || line.role != Role::Prose {
            run = None;
            continue;
        }
        let (nesting, unread) = run.get_or_insert_with(|| {
            (Nesting { margin: indent(line.text), open_brackets: 0 }, position)
        });
        let may_go_on = |next: &Line| !next.is_code && !next.text.starts_with(char::is_alphabetic);
        if following.first().is_some_and(|&next| may_go_on(&lines[next])) {
            let start = std::mem::replace(unread, position + 1);
            nonblank[start..=position].iter().for_each(|&read| nesting.read(lines[read].text));
            let gap = nesting.gap(line, following.iter().map(|&next| &lines[next]));
            following[..gap].iter().for_each(|&next| lines[next].is_code = true);
        }
    }
}

/// Lines that are set in between a `{` and a `}` are code, whatever they say.
fn join_braced(lines: &mut [Line], nonblank: &[usize]) {
    for (position, &index) in nonblank.iter().enumerate() {
        let first = &lines[index];
        if first.is_code
            || !first.is_open()
            || !first.text.trim_end().ends_with('{')
            || is_sentence(first.text)
        {
            continue;
        }
        let following = nonblank[position + 1..].iter().take(LONGEST_GAP).map(|&next| &lines[next]);
        let inner = following.take_while(|line| {
            line.is_open()
                && line.shares_flow(first)
                && (indent(line.text) > indent(first.text) || line.text.trim() == "}")
        });
        let length =
            inner.into_iter().position(|line| line.text.trim() == "}").map_or(0, |last| last + 2);
        nonblank[position..position + length].iter().for_each(|&index| lines[index].is_code = true);
    }
}

/// Comments read as prose. Between two lines of code, their signs give them away.
fn join_commented(lines: &mut [Line], nonblank: &[usize]) {
    const SIGNS: [&str; 9] = ["%", "'", "‘", "’", "REM ", "Rem ", "#", "//", "--"];
    let is_comment = |line: &Line| {
        !line.is_code
            && line.is_open()
            && SIGNS.iter().any(|sign| line.text.trim_start().starts_with(sign))
    };
    for (position, &index) in nonblank.iter().enumerate() {
        if !lines[index].is_code || lines[index].role != Role::Prose {
            continue;
        }
        let following = &nonblank[position + 1..];
        let count = following
            .iter()
            .take(LONGEST_GAP)
            .take_while(|&&next| is_comment(&lines[next]) && lines[next].shares_flow(&lines[index]))
            .count();
        if following
            .get(count)
            .is_some_and(|&next| lines[next].is_code && lines[next].shares_flow(&lines[index]))
        {
            following[..count].iter().for_each(|&comment| lines[comment].is_code = true);
        }
    }
}
