//! Finds the runs of lines that are most likely code, with edges where a reader would put them.

use super::{continuations, line::Line};
use crate::Role;
use crate::detect::text::{phrases::is_blank_to_fill, shapes::starts_sql_statement};

/// What it costs to go from prose to code, or back, between two lines that look alike.
const EDGE: f32 = 2.5;

fn edge_cost(before: &Line, after: &Line, is_parted: bool) -> f32 {
    let (one, other) = (before.look, after.look);
    let is_marked = (one.is_monospace, one.is_shaded, one.has_border, one.style)
        != (other.is_monospace, other.is_shaded, other.has_border, other.style);
    let is_announced = || before.text.trim_end().ends_with([':', '：']) && before.odds < 0.0;
    let is_set_in = |line: &Line, beside: &Line| {
        line.text.starts_with(['\t', ' '])
            && !beside.text.starts_with(['\t', ' '])
            && beside.odds < -2.0
    };
    match () {
        () if !before.shares_flow(after) || !before.is_open() || !after.is_open() || is_marked => {
            0.4 * EDGE
        }
        () if is_announced() => 0.4 * EDGE,
        () if is_set_in(before, after) || is_set_in(after, before) => 0.5 * EDGE,
        () if one != other || is_parted => 0.7 * EDGE,
        () if one.is_monospace || one.is_boxed || one.is_shaded || before.index == after.index => {
            1.6 * EDGE
        }
        () => EDGE,
    }
}

/// Sets `is_code` along the best path through the lines, by Viterbi's method.
pub(super) fn choose(lines: &mut [Line]) {
    const NEVER: f32 = -1e6;
    let nonblank: Vec<_> = (0..lines.len()).filter(|&index| !lines[index].is_blank).collect();
    // For each line, as prose and as code: whether the best path has the line before it as code.
    let mut paths = Vec::with_capacity(nonblank.len());
    // How far the best path that ends in code is ahead of the best that ends in prose.
    let (mut lead, mut previous) = (0.0, None::<usize>);
    for &index in &nonblank {
        let line = &lines[index];
        let cost = previous
            .map_or(0.4 * EDGE, |previous| edge_cost(&lines[previous], line, index > previous + 1));
        let carried = match previous {
            // What follows a code style is on its own: that the style ends says enough.
            Some(previous) if lines[previous].role != line.role => NEVER,
            Some(previous) if lines[previous].shares_flow(line) => lead,
            // No run goes on into another cell.
            _ => NEVER,
        };
        let as_prose = f32::max(0.0, lead - cost);
        paths.push([
            lead > cost,
            if carried == NEVER { lead > cost } else { carried > as_prose - cost },
        ]);
        let score = match line.role {
            Role::Code if line.is_code => -NEVER,
            _ if line.is_open() => line.score,
            _ => NEVER,
        };
        lead = (carried.max(as_prose - cost) + score - as_prose).clamp(-50.0, 50.0);
        previous = Some(index);
    }
    let mut is_code = lead > 0.4 * EDGE;
    for (&index, path) in nonblank.iter().zip(paths).rev() {
        lines[index].is_code = is_code;
        is_code = path[usize::from(is_code)];
    }
    continuations::complete(lines, &nonblank);
    fill_gaps(lines, &nonblank);
    drop_mentions(lines);
    part_answers(lines);
}

/// Blank lines between two lines of one run belong to it.
fn fill_gaps(lines: &mut [Line], nonblank: &[usize]) {
    /// More part two blocks that have no mark of their own.
    const MOST_BLANKS: usize = 3;
    for pair in nonblank.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        let (before, after, blanks) = (&lines[pair[0]], &lines[pair[1]], pair[0] + 1..pair[1]);
        let is_found = |line: &Line| line.is_code && line.role == Role::Prose;
        let is_unfinished = after.text.starts_with([' ', '\t', '}'])
            || before.text.trim_end().ends_with(['{', ',', '(']);
        let is_one_run =
            is_found(before) && is_found(after) && (blanks.len() <= MOST_BLANKS || is_unfinished);
        let flow = before.paragraph.flow();
        if is_one_run && before.shares_flow(after) {
            lines[blanks]
                .iter_mut()
                .filter(|line| line.paragraph.flow() == flow)
                .for_each(|line| line.is_code = true);
        }
    }
}

/// The runs of code, each within one flow.
pub(super) fn blocks<'l, 'p>(
    lines: &'l mut [Line<'p>],
) -> impl Iterator<Item = &'l mut [Line<'p>]> {
    lines
        .chunk_by_mut(|one, next| {
            one.is_code == next.is_code && one.shares_flow(next) && !next.starts_block
        })
        .filter(|run| run[0].is_code)
}

/// A table of identifiers only mentions code, and so do names that stand alone. A form has blanks to fill.
fn drop_mentions(lines: &mut [Line]) {
    for block in blocks(lines).filter(|block| block.iter().all(|line| line.role == Role::Prose)) {
        let nonblank = || block.iter().filter(|line| !line.is_blank).map(|line| line.text.trim());
        let is_name = |text: &str| {
            !text.trim_end_matches("()").contains(|character: char| {
                character.is_whitespace() || "({;=<".contains(character)
            })
        };
        let is_entry = block[0].look.is_tabular
            && nonblank().count() == 1
            && !nonblank().all(|text| text.ends_with(';'));
        let is_set_off = block[0].look.is_monospace && !block[0].look.is_tabular;
        // R Markdown sets what a program prints behind two hashes.
        let is_printed = nonblank().all(|text| text.starts_with("##") && !text.starts_with("###"));
        if is_entry
            || is_printed
            || ((nonblank().all(is_name) || nonblank().all(is_blank_to_fill)) && !is_set_off)
        {
            block.iter_mut().for_each(|line| line.is_code = false);
        }
    }
}

/// Queries that are listed as `2.` or `c)`, with no mark as code, are each an answer of their own.
fn part_answers(lines: &mut [Line]) {
    let is_answer = |line: &Line| {
        let label = line.text.trim_start().split_once(['.', ')']).filter(|(label, _)| {
            label.parse::<u8>().is_ok()
                || (label.len() == 1 && label.as_bytes()[0].is_ascii_lowercase())
        });
        label.is_some_and(|(_, rest)| {
            starts_sql_statement(rest.trim_start_matches([' ', '.', '…', '\t']))
        }) && line.role == Role::Prose
            && !line.look.is_monospace
    };
    for block in blocks(lines) {
        let mut last = 0;
        for at in 1..block.len() {
            if block[at].is_blank {
                continue;
            }
            if block[last].text.trim_end().ends_with(';') && is_answer(&block[at]) {
                block[at].starts_block = true;
                block[last + 1..at].iter_mut().for_each(|blank| blank.is_code = false);
            }
            last = at;
        }
    }
}
