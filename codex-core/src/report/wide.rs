//! The compact list of a chapter's lines that are too wide.

use serde::Serialize;

use super::card::{line_numbers, title};
use super::highlight::shown;
use super::review::Entry;
use crate::finding::{Finding, Rule};

#[derive(Serialize)]
pub(super) struct WideLine {
    block: String,
    page: Option<u32>,
    number: Option<usize>,
    message: String,
    /// The text on each side of the limit.
    fitting: String,
    rest: String,
    /// How many columns fit.
    limit: usize,
}

pub(super) fn wide_lines(entry: &Entry) -> Vec<WideLine> {
    let block = entry.block.block();
    let findings: Vec<_> =
        entry.findings.iter().filter(|finding| finding.rule == Rule::LINE_TOO_WIDE).collect();
    let numbers = if findings.is_empty() { Vec::new() } else { line_numbers(block) };
    let wide_line = |finding: &Finding| {
        let line = finding.line()?;
        let (text, end, limit) = block.overflow(line)?;
        Some(WideLine {
            block: title(block),
            page: finding.place.page,
            number: numbers.get(line - 1).copied().flatten(),
            message: finding.message.clone(),
            fitting: shown(&text[..end]),
            rest: shown(&text[end..]),
            limit,
        })
    };
    findings.into_iter().filter_map(wide_line).collect()
}
