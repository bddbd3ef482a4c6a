//! Line numbers, typed in front of the code or standing in a column beside it.

use foldhash::HashMap;

use super::line::Line;
use crate::code::leading_number;
use crate::detect::text::text_odds;
use crate::paragraph::{Detected, TypedNumbers, is_blank};

/// Says which table cells are boxes, and bars the columns of numbers.
pub(super) fn read_tables(lines: &mut [Line]) {
    let row_of = |line: &Line| line.paragraph.layout.cell.map(|cell| cell.row);
    for row in lines
        .chunk_by_mut(|one, next| row_of(one) == row_of(next))
        .filter(|row| row_of(&row[0]).is_some())
    {
        let mut cells: Vec<_> = row
            .chunk_by_mut(|one, next| one.paragraph.layout.cell == next.paragraph.layout.cell)
            .collect();
        let is_numbered = cells.len() == 2 && is_number_column(cells[0], cells[1]);
        if is_numbered {
            for line in cells[0].iter_mut() {
                (line.is_barred, line.is_blank, line.is_code, line.detected) =
                    (true, true, false, Some(Detected::Language(None).into()));
            }
        }
        let is_box = is_numbered || cells.len() == 1;
        for line in cells.into_iter().flatten() {
            (line.look.is_boxed, line.look.is_tabular) = (is_box, !is_box);
        }
    }
}

fn is_number_column(cell: &[Line], beside: &[Line]) -> bool {
    let number = |line: &Line| {
        leading_number(line.text)
            .filter(|(_, end)| is_blank(&line.text[*end..]))
            .map(|(number, _)| number)
    };
    let Some(numbers) =
        cell.iter().filter(|line| !line.is_blank).map(number).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let is_one_line =
        numbers.len() == 1 && beside.iter().all(|line| line.is_code || line.look.is_monospace);
    (numbers.len() > 1 || is_one_line)
        && numbers.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1))
}

/// Notes how each block is numbered. What lies beyond the document's usual gap is indentation.
pub(super) fn find_typed(blocks: Vec<&mut [Line]>) {
    let (mut numbered, mut others) = (Vec::new(), Vec::new());
    for block in blocks {
        match typed_numbers(block) {
            Some(numbers) => numbered.push((numbers, block)),
            None => others.push(block),
        }
    }
    let mut by_label = HashMap::default();
    let mut all: Vec<_> =
        numbered.iter().map(|(numbers, _)| (numbers.gap, numbers.width)).collect();
    all.sort_unstable();
    // Most blocks can be excerpts, so a narrow gap that a quarter of them have is the usual one.
    let usual = all
        .chunk_by(|one, next| one.0 == next.0)
        .find(|alike| alike.len() * 4 >= all.len())
        .map(|alike| alike[0]);
    for (TypedNumbers { gap, width }, block) in numbered {
        let excess =
            usual.map(|usual| gap.saturating_sub(usual.0).min(width.saturating_sub(usual.1)));
        let indentation = excess.filter(|&excess| excess > 1).unwrap_or(0);
        let numbers = TypedNumbers { gap: gap - indentation, width: width - indentation };
        block.iter_mut().for_each(|line| line.numbers = Some(numbers));
        by_label.extend(block.iter().filter_map(|line| Some((label_of(line)?, numbers))));
    }
    // One line shows no run of numbers, so it goes by a block that has the same number, typed alike.
    for block in others {
        let mut nonblank = block.iter_mut().filter(|line| !line.is_blank);
        let (Some(line), None) = (nonblank.next(), nonblank.next()) else { continue };
        line.numbers = label_of(line).and_then(|label| by_label.get(&label).copied());
    }
}

/// The number in front of a line of code, with its full stop or the like.
fn label_of(line: &Line) -> Option<String> {
    let (label, code) = line.text.split_at(leading_number(line.text)?.1);
    let is_code = code
        .trim_start()
        .starts_with(|first: char| first.is_alphabetic() || "#/})_".contains(first));
    is_code.then(|| label.trim().to_owned())
}

/// How the lines of a block are numbered, if their numbers are no part of the code.
fn typed_numbers(block: &[Line]) -> Option<TypedNumbers> {
    let nonblank = || block.iter().filter(|line| !line.is_blank).map(|line| line.text);
    leading_number(nonblank().next()?)?;
    let numbered: Vec<_> = nonblank()
        .filter_map(|text| leading_number(text).map(|(number, end)| (number, text.split_at(end))))
        .collect();
    // A line that was wrapped by hand has no number, and a book may leave lines out.
    let steps =
        numbered.windows(2).filter(|pair| pair[1].0.checked_sub(pair[0].0) == Some(1)).count();
    if steps == 0 || steps * 10 < (nonblank().count() - 1) * 7 {
        return None;
    }
    let coded = || numbered.iter().map(|(_, parts)| *parts).filter(|(_, code)| !is_blank(code));
    let is_data = !coded().any(|(_, code)| code.contains(char::is_alphabetic))
        || coded().map(|(_, code)| text_odds(code)).sum::<f32>() < 0.0;
    if is_data || is_basic(coded().map(|(_, code)| code)) {
        return None;
    }
    let gap = |code: &str| code.chars().take_while(|space| space.is_whitespace()).count();
    Some(TypedNumbers {
        gap: coded().map(|(_, code)| gap(code)).min()?.try_into().ok()?,
        width: coded()
            .map(|(number, code)| number.chars().count() + gap(code))
            .min()?
            .try_into()
            .ok()?,
    })
}

fn is_basic<'l>(lines: impl Iterator<Item = &'l str>) -> bool {
    const STATEMENTS: [&str; 9] =
        ["PRINT", "INPUT", "LET", "REM", "GOTO", "GOSUB", "NEXT", "CLS", "POKE"];
    lines.into_iter().any(|line| {
        let is_statement =
            line.split_whitespace().next().is_some_and(|word| STATEMENTS.contains(&word));
        (is_statement || line.contains("GOTO ")) && !line.trim_end().ends_with(';')
    })
}
