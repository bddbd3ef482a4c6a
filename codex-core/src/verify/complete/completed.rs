//! Puts a file together, and keeps track of which lines are the block's.

use super::{Completion, Draft, Form, Split};
use crate::pattern::Pattern;

/// Where a line of a file comes from. The numbers are lines of the block.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::verify) enum Origin {
    Own(usize),
    /// It completes the block, near this line.
    Added(usize),
    EarlierBlock,
}

/// A completed block.
#[derive(Default)]
pub(in crate::verify) struct Completed {
    pub text: String,
    origins: Vec<Origin>,
}

/// The offset of each line that starts something new outside all brackets.
fn starts(draft: &Draft) -> impl Iterator<Item = usize> {
    let code = &draft.code;
    let follows_end = move |index: usize| {
        let line = code.on_line(code.tokens[index - 1].line).start;
        matches!(code.before(index), ";" | "}")
            || code.at(line) == "#"
            || !code.profile.ends_statements
    };
    let is_start = move |index: &usize| {
        code.starts_line(*index)
            && draft.pairing.within[*index].is_none()
            && (*index == 0 || follows_end(*index))
    };
    (0..code.tokens.len()).filter(is_start).map(|index| code.line_start(code.tokens[index].line))
}

fn blanked(text: &str, dropped: Pattern) -> String {
    let mut blanked = text.to_owned();
    for found in dropped.regex().iter().flat_map(|dropped| dropped.captures_iter(text)) {
        if let Some(part) = found.iter().skip(1).flatten().next() {
            blanked.replace_range(part.range(), &" ".repeat(part.len()));
        }
    }
    blanked
}

impl Completed {
    /// `earlier` is what earlier blocks define.
    pub fn new(draft: &Draft, form: &Form, completion: &Completion, earlier: &str) -> Self {
        let (text, rest) =
            (blanked(&draft.code.text, completion.dropped), |start: &usize| &draft.bare[*start..]);
        let imports_end = match completion.import.matches(&draft.bare) {
            true => starts(draft)
                .find(|start| !completion.import.matches(rest(start)))
                .unwrap_or(text.len()),
            false => 0,
        };
        let split = match form.split {
            Split::AfterImports => Some(imports_end),
            Split::AfterDefinitions => {
                let last = completion
                    .definition
                    .regex()
                    .and_then(|definition| Some(definition.find_iter(&draft.bare).last()?.end()));
                starts(draft).find(|start| {
                    *start >= last.unwrap_or(0).max(imports_end)
                        && completion.statement.matches(rest(start))
                })
            }
        };
        let unwrapped = Form { opening: "", closing: "", ..*form };
        let (form, split) = split.map_or((&unwrapped, imports_end), |split| (form, split));
        let (mut source, line) = (Self::default(), |offset| draft.code.line_at(offset));
        let (first, last) =
            (Origin::Added(line(split).min(draft.last_line())), Origin::Added(draft.last_line()));
        source.push(&(completion.start)(&format!("{}{earlier}", draft.code.text)), |_| {
            Origin::Added(1)
        });
        source.push(&text[..imports_end], |index| Origin::Own(1 + index));
        source.push(form.imports, |_| Origin::Added(1));
        source.push(&blanked(earlier, completion.dropped), |_| Origin::EarlierBlock);
        source.push(&text[imports_end..split], |index| Origin::Own(line(imports_end) + index));
        source.push(form.opening, |_| first);
        source.push(&draft.opening, |_| first);
        source.push(&text[split..], |index| Origin::Own(line(split) + index));
        source.push(&draft.closing, |_| last);
        source.push(form.closing, |_| last);
        source
    }

    fn push(&mut self, text: &str, origin: impl Fn(usize) -> Origin) {
        for (index, line) in text.lines().enumerate() {
            self.text.extend([line, "\n"]);
            self.origins.push(origin(index));
        }
    }

    /// An error past the end belongs to the last line.
    pub fn origin(&self, line: usize) -> Origin {
        match (self.origins.get(line.wrapping_sub(1)), self.origins.last()) {
            (Some(origin), _) => *origin,
            (None, Some(Origin::Own(last) | Origin::Added(last))) => Origin::Added(*last),
            _ => Origin::Added(1),
        }
    }
}
