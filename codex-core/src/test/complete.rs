//! Makes a file of a block, and keeps track of which lines are the block's.

use super::patterns::Pattern;
use super::recipe::{Form, Recipe, Split};

/// A line that only says that something is left out, in a comment or not.
const ELISION: Pattern =
    Pattern(r"\A\s*(//+|#|/\*)?\s*[<\[(]?(\.\.\.|…|⋮|\. \. \.|[-–—]+ ?snip ?[-–—]+)");

/// A block's code, made ready for its recipe.
pub(super) struct Code {
    pub text: String,
    /// The same without comments and strings.
    pub bare: String,
    /// A line or a comment says that something is left out.
    pub is_elided: bool,
    /// `text` lacks such a line, or the block stops where something opens.
    pub is_cut: bool,
    pub is_whole: bool,
    /// How many characters were taken from the start of each line.
    pub margin: usize,
}

impl Code {
    pub fn new(code: &str, recipe: &Recipe) -> Self {
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let inked = code.lines().filter(|line| recipe.is_dedented && !line.trim().is_empty());
        let margin = inked.map(indentation).min().unwrap_or(0);
        let (blanked, mut text) = (recipe.inert.blank(code), String::new());
        let (mut is_elided, mut is_cut) = (false, false);
        for (line, bare) in code.lines().zip(blanked.lines()) {
            // Python's `...` and JavaScript's `...rest` are code.
            let is_code = (recipe.is_dedented && bare.trim() == "...")
                || Pattern(r"\A\s*\[?\.\.\.[\w.]+[,\])]*\s*\z").matches(bare);
            let is_elision = !is_code && ELISION.matches(line);
            let is_dropped = is_elision && !bare.trim().is_empty();
            text += if is_dropped { "" } else { line.get(margin..).unwrap_or_default() };
            text.push('\n');
            (is_elided, is_cut) = (is_elided || is_elision, is_cut || is_dropped);
        }
        let bare = recipe.inert.blank(&text);
        let is_whole = recipe.whole.matches(&bare);
        is_cut |= recipe.opens.matches(&bare);
        Self { is_elided: is_elided || is_cut, is_cut, is_whole, margin, text, bare }
    }

    pub fn line(&self, number: usize) -> &str {
        self.bare.lines().nth(number.wrapping_sub(1)).unwrap_or_default()
    }

    /// The offset of each line that starts something new outside all brackets.
    fn starts(&self) -> Vec<usize> {
        let (mut starts, mut offset, mut depth, mut is_open) = (Vec::new(), 0, 0, false);
        for line in self.bare.split_inclusive('\n') {
            let inked = line.trim();
            if !inked.is_empty() {
                starts.extend((depth == 0 && !is_open).then_some(offset));
                depth += inked.matches(['{', '(']).count() as isize
                    - inked.matches(['}', ')']).count() as isize;
                is_open = !inked.ends_with([';', '}']) && !inked.starts_with('#');
            }
            offset += line.len();
        }
        starts
    }

    fn split(&self, split: Split, recipe: &Recipe) -> Option<usize> {
        let rest = |start: &usize| &self.bare[*start..];
        match split {
            Split::First => Some(0),
            Split::AfterImports => Some(
                self.starts()
                    .into_iter()
                    .find(|start| !recipe.import.matches(rest(start)))
                    .unwrap_or(self.text.len()),
            ),
            Split::AfterDefinitions => {
                let last = recipe
                    .definition
                    .regex()?
                    .find_iter(&self.bare)
                    .last()
                    .map_or(0, |found| found.end());
                self.starts()
                    .into_iter()
                    .find(|start| *start >= last && recipe.statement.matches(rest(start)))
            }
        }
    }

    pub fn completed(&self, form: &Form, recipe: &Recipe) -> Source {
        let lines = self.text.trim_end().lines().count().max(1);
        let Some(split) = self.split(form.split, recipe) else {
            return Source { text: self.text.clone(), opening: None, lines };
        };
        let (head, tail) = self.text.split_at(split);
        let opening = (!form.opening.is_empty()).then(|| head.lines().count() + 1);
        let text = format!(
            "{head}{}{}{tail}{}\n",
            form.opening,
            if opening.is_some() { "\n" } else { "" },
            form.closing
        );
        Source { text, opening, lines }
    }
}

/// A completed block.
pub(super) struct Source {
    pub text: String,
    /// The line that was put in among the block's.
    opening: Option<usize>,
    lines: usize,
}

impl Source {
    /// The block's line for one of the file's, and whether it is the very line. An error in what
    /// was added goes to the nearest.
    pub fn block_line(&self, line: usize) -> (usize, bool) {
        let own = line - usize::from(self.opening.is_some_and(|opening| line > opening));
        (own.clamp(1, self.lines), own <= self.lines && Some(line) != self.opening)
    }
}
