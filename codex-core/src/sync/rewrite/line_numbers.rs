//! Line numbers that were typed into a listing, and that `<strip>` takes out.

use std::ops::Range;

use super::{asides::left_out, raw::Raw};

/// How a block whose numbers count evenly writes them.
pub(super) struct LineNumbers {
    first: usize,
    step: usize,
    /// The number of its first line: the text around it, and the room that it is set in.
    before: String,
    width: usize,
    padding: Padding,
    after: String,
    /// Where that number is, for its formatting.
    pub like: usize,
}

#[derive(Clone, Copy)]
enum Padding {
    Spaces,
    Zeros,
    /// The spaces after it give way as it grows.
    Trailing,
}

fn digits_in(prefix: &str) -> Option<Range<usize>> {
    let start = prefix.find(|character: char| character.is_ascii_digit())?;
    Some(start..start + prefix[start..].bytes().take_while(u8::is_ascii_digit).count())
}

impl LineNumbers {
    pub fn of(raw: &Raw) -> Option<Self> {
        let prefix = |line| {
            left_out(raw, line)
                .into_iter()
                .find(|(range, at)| *at == 0 && !raw.is_omitted(range.start))
        };
        let prefixes: Vec<_> =
            (0..raw.lines.len()).map(|line| Some(prefix(line)?.0)).collect::<Option<_>>()?;
        let texts: Vec<_> = prefixes.iter().map(|range| &raw.text[range.clone()]).collect();
        let numbers: Vec<usize> = texts
            .iter()
            .map(|text| text[digits_in(text)?].parse::<u32>().ok().map(|number| number as usize))
            .collect::<Option<_>>()?;
        let step = numbers.get(1).map_or(Some(1), |second| second.checked_sub(numbers[0]))?;
        if step == 0 || numbers.windows(2).any(|pair| pair[1] != pair[0] + step) {
            return None;
        }
        // A blank line may lack the space after its number.
        let model = raw.lines.iter().position(|line| !line.text.is_empty()).unwrap_or(0);
        let (text, digits) = (texts[model], digits_in(texts[model])?);
        let before = text[..digits.start].trim_end_matches(' ');
        let (width, after) = (digits.end - before.len(), &text[digits.end..]);
        let padding = match () {
            () if digits.len() > 1 && text[digits.clone()].starts_with('0') => Padding::Zeros,
            () if width == digits.len() && after.ends_with("  ") => Padding::Trailing,
            () => Padding::Spaces,
        };
        let like = prefixes[model].start + digits.start;
        Some(Self {
            first: numbers[0],
            step,
            before: before.to_owned(),
            width,
            padding,
            after: after.to_owned(),
            like,
        })
    }

    /// The prefix of the line at `index`.
    pub fn prefix(&self, index: usize) -> String {
        let Self { before, width, after, .. } = self;
        let number = self.first.saturating_add(index.saturating_mul(self.step));
        match self.padding {
            Padding::Spaces => format!("{before}{number:width$}{after}"),
            Padding::Zeros => format!("{before}{number:0width$}{after}"),
            Padding::Trailing => {
                let room = before.len() + width + after.len() - 1;
                format!("{:room$} ", format!("{before}{number}{}", after.trim_end()))
            }
        }
    }
}
