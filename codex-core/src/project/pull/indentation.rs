//! Indents a line of the source as the block would.

use crate::code::RegionMark;
use crate::project::fit::Fit;
use crate::project::matching::{Change, Text, columns, margin};

/// A line that both have.
struct Model<'m> {
    /// Its first token in the source.
    at: usize,
    source: usize,
    book: &'m str,
}

pub(super) struct Indentation<'m> {
    models: Vec<Model<'m>>,
}

impl<'m> Indentation<'m> {
    pub fn new(fit: &'m Fit) -> Self {
        let (book, source, alignment) = (&fit.book, &fit.source, &fit.alignment);
        let is_astray = |at: usize| {
            alignment
                .hunks
                .iter()
                .any(|hunk| hunk.change == Change::Nesting && hunk.source.start == at)
        };
        let changed =
            alignment.differences().filter(|hunk| !hunk.book.is_empty() && !hunk.source.is_empty());
        let pairs = alignment
            .pairs
            .iter()
            .copied()
            .chain(changed.map(|hunk| (hunk.book.start, hunk.source.start)));
        let lines = pairs.filter(|&(own, other)| {
            book.starts_line(own) && source.starts_line(other) && !is_astray(other)
        });
        Self {
            models: lines
                .map(|(own, at)| Model {
                    at,
                    source: columns(source.margin(at)),
                    book: book.margin(own),
                })
                .collect(),
        }
    }

    /// For a line near the source's token `at` that starts with `margin` there.
    pub fn of(&self, at: usize, margin: &str) -> String {
        let wanted = columns(margin);
        let nearest = |model: &&Model| (model.source.abs_diff(wanted), model.at.abs_diff(at));
        let Some(model) = self.models.iter().min_by_key(nearest) else { return margin.to_owned() };
        if model.source == wanted {
            return model.book.to_owned();
        }
        let step = |other: &Model| {
            (columns(other.book) as f32 - columns(model.book) as f32)
                / (other.source as f32 - model.source as f32)
        };
        let others =
            self.models.iter().filter(|other| other.source != model.source && step(other) > 0.0);
        let scale = others.min_by_key(nearest).map_or(1.0, step);
        let width = (columns(model.book) as f32 + (wanted as f32 - model.source as f32) * scale)
            .round()
            .max(0.0) as usize;
        match self.models.iter().any(|model| model.book.contains('\t')) {
            true => "\t".repeat(width / 4) + &" ".repeat(width % 4),
            false => " ".repeat(width),
        }
    }
}

/// The lines of a text without the blank ones at its ends, without their common margin and
/// without region marks.
pub(super) fn dedented(text: &Text) -> String {
    let lines = text.text.lines().filter(|line| RegionMark::on(line).is_none()).map(str::trim_end);
    let lines: Vec<_> = lines.skip_while(|line| line.is_empty()).collect();
    let margins = lines.iter().filter(|line| !line.is_empty()).map(|line| margin(line));
    let common = margins.min_by_key(|margin| margin.len()).unwrap_or_default();
    let mut code = String::new();
    for line in lines {
        // The lines between two parts of a region are blank here.
        if !line.is_empty() || !code.ends_with("\n\n\n") {
            code.extend([line.strip_prefix(common).unwrap_or(line), "\n"]);
        }
    }
    code.trim_end().to_owned() + "\n"
}
