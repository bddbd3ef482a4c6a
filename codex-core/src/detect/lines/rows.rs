//! A listing in a table that has a row for each line, with its number beside it.

use std::ops::Range;

use crate::Paragraph;
use crate::code::leading_number;
use crate::detect::text::text_odds;
use crate::paragraph::{is_blank, is_monospace};

/// The number of the row that starts here, if that has two cells of one paragraph each.
fn number_at(paragraphs: &[Paragraph], at: usize) -> Option<u32> {
    let cell = |at: usize| paragraphs.get(at)?.layout.cell;
    let (first, second) = (cell(at)?, cell(at + 1)?);
    let is_outside = |at: usize| cell(at).is_none_or(|other| other.row != first.row);
    let text = paragraphs[at].text();
    let (number, end) = leading_number(text)?;
    let is_pair = first.row == second.row
        && first != second
        && is_outside(at.wrapping_sub(1))
        && is_outside(at + 2);
    (is_pair && is_blank(&text[end..])).then_some(number)
}

fn is_listing(rows: &[Paragraph]) -> bool {
    let lines = || rows.iter().skip(1).step_by(2).filter(|line| !line.is_blank());
    let is_code = |line: &&Paragraph| is_monospace(line, |_| false) || text_odds(line.text()) > 2.0;
    rows.len() >= 4 && lines().filter(is_code).count() * 2 > lines().count()
}

/// Makes each number the label of its line, and has the lines stand in one flow, as if they shared a cell.
pub(super) fn join(paragraphs: &mut Vec<Paragraph>) {
    let (mut listings, mut start) = (Vec::<Range<usize>>::new(), 0);
    while start < paragraphs.len() {
        let numbers = number_at(paragraphs, start).into_iter().flat_map(|first| first..u32::MAX);
        let rows = numbers
            .zip((start..).step_by(2))
            .take_while(|&(number, at)| number_at(paragraphs, at) == Some(number))
            .count();
        listings.extend(
            Some(start..start + 2 * rows).filter(|rows| is_listing(&paragraphs[rows.clone()])),
        );
        start += (2 * rows).max(1);
    }
    if listings.is_empty() {
        return;
    }
    let mut is_number = vec![false; paragraphs.len()];
    for rows in listings {
        let flow = paragraphs[rows.start + 1].flow;
        for at in rows.step_by(2) {
            (is_number[at], paragraphs[at + 1].flow) = (true, flow);
            paragraphs[at + 1].extras().label = Some(paragraphs[at].text().to_owned());
        }
    }
    let mut is_number = is_number.into_iter();
    paragraphs.retain(|_| is_number.next() == Some(false));
}
