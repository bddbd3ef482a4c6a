//! Tells the brackets that an excerpt leaves unpaired from those that its author has.

use super::clean::{EXCERPT, Gap, LEFT_OUT};
use crate::code::{Code, Pairing};

pub(super) struct Excerpt<'e> {
    pub code: &'e Code,
    pub pairing: &'e Pairing,
    pub gaps: &'e [Gap],
    pub is_whole: bool,
}

/// Whether something has to follow this token.
fn opens(token: &str) -> bool {
    token.len() == 1 && "([{,:=+-*/|&.\\>".contains(token)
}

/// Where words close bodies, the indentation shows the cut ends: the lines that go on with what the
/// block has not opened, and a last line that is still within a body.
pub(super) fn cut_ends(code: &Code) -> Vec<Gap> {
    if code.profile.continuations.is_empty() {
        return Vec::new();
    }
    let goes_on = |line: usize| {
        let tokens = code.on_line(line);
        let first_bracket =
            tokens.clone().map(|index| code.at(index)).find(|sign| matches!(*sign, "(" | ")"));
        let is_case_pattern = code.profile.is_commands && first_bracket == Some(")");
        is_case_pattern
            || code.profile.continuations.split(' ').any(|word| word == code.at(tokens.start))
    };
    let (mut gaps, mut outermost) = (Vec::new(), usize::MAX);
    for line in code.code_lines() {
        let depth = code.indentation(line);
        // A `;;` is as deep as the commands that it ends.
        let is_outside = depth
            < outermost
                + usize::from(outermost < usize::MAX && code.at(code.on_line(line).start) == ";");
        match goes_on(line) {
            true if is_outside => gaps.push(Gap::altered(line, EXCERPT)),
            true => {}
            false => outermost = outermost.min(depth),
        }
    }
    let last = code.code_lines().last().filter(|line| code.indentation(*line) > outermost);
    gaps.extend(last.map(|line| Gap { line, why: EXCERPT, is_altered: false }));
    gaps
}

impl Excerpt<'_> {
    fn line(&self, index: usize) -> usize {
        self.code.tokens[index].line
    }

    fn indentation(&self, index: usize) -> usize {
        self.code.indentation(self.line(index))
    }

    fn elisions(&self) -> impl Iterator<Item = usize> {
        self.gaps.iter().filter(|gap| gap.why == LEFT_OUT).map(|gap| gap.line)
    }

    /// The block stops within these arguments, and each line so far has gone on with them.
    fn stops_in_arguments(&self, opening: usize) -> bool {
        let (code, end) = (self.code, self.code.tokens.len());
        let own =
            || (opening + 1..end).filter(|&index| self.pairing.within[index] == Some(opening));
        let has_statement = code.at(opening) == "("
            && code.before(opening) != "for"
            && own().any(|index| code.at(index) == ";");
        let goes_on = |index: usize| {
            opens(code.before(index))
                || opens(code.at(index))
                || self.indentation(index) > self.indentation(opening)
        };
        let is_innermost = self.pairing.unclosed.last() == Some(&opening);
        let stops = !is_innermost
            || opens(code.before(end))
            || self.elisions().any(|line| line > self.line(end - 1));
        stops && !has_statement && own().filter(|&index| code.starts_line(index)).all(goes_on)
    }

    /// The block stops within this body: it says so, or all that follows is indented as part of it.
    fn stops_in_body(&self, opening: usize) -> bool {
        let (code, end) = (self.code, self.code.tokens.len());
        let mut later = code.code_lines().filter(|line| *line > self.line(opening));
        let head = code.on_line(self.line(opening)).start;
        let head = if head == opening {
            code.on_line(self.line(opening.saturating_sub(1))).start
        } else {
            head
        };
        let is_container = (head..opening).any(|index| {
            matches!(code.at(index), "class" | "namespace" | "impl" | "mod" | "interface" | "trait")
        });
        // After a `return` or an inner body, only the brace can be missing.
        let has_ended = code.before(end) == "}"
            || (code.at(code.on_line(self.line(end - 1)).start) == "return"
                && self.pairing.unclosed.len() == 1);
        let is_cut = !self.is_whole && (!has_ended || is_container);
        let is_flat = !has_ended && code.code_lines().all(|line| code.indentation(line) == 0);
        let is_within =
            is_flat || later.all(|line| code.indentation(line) > self.indentation(opening));
        opens(code.before(end))
            || self.elisions().any(|line| line >= self.line(opening))
            || (is_cut && is_within)
    }

    /// The block starts within what this closes: it says so, or all before it is indented further.
    fn starts_within(&self, closing: usize) -> bool {
        let code = self.code;
        let is_first = (code.on_line(self.line(closing)).start..closing)
            .all(|index| matches!(code.at(index), ")" | "]" | "}" | ","));
        let mut earlier = code.code_lines().take_while(|line| *line < self.line(closing));
        is_first
            && (self.elisions().any(|line| line <= self.line(closing))
                || earlier.all(|line| code.indentation(line) > self.indentation(closing)))
    }

    /// Where a brace is missing, the later ones pair wrongly. The indentation shows the first that does.
    fn misplaced(&self, unclosed: usize) -> usize {
        let code = self.code;
        let closings = (unclosed..code.tokens.len())
            .filter(|&index| code.at(index) == "}" && code.starts_line(index));
        let mut pairs =
            closings.filter_map(|closing| Some((self.pairing.within[closing]?, closing)));
        pairs
            .find(|&(opening, closing)| self.indentation(closing) < self.indentation(opening))
            .map_or(unclosed, |(opening, _)| opening)
    }

    /// The token of the first bracket that no excerpt explains.
    pub fn unexplained(&self) -> Option<usize> {
        let is_brace = |index: usize| self.code.at(index) == "{" && !self.code.profile.is_indented;
        let unclosed =
            self.pairing.unclosed.iter().rev().copied().find(|&opening| match is_brace(opening) {
                true => !self.stops_in_body(opening),
                false => !self.stops_in_arguments(opening),
            });
        let unopened =
            self.pairing.unopened.iter().copied().find(|&closing| !self.starts_within(closing));
        // What a book leaves out can have the partner of a bracket before it.
        let stray = self.pairing.stray.filter(|&stray| {
            !is_brace(stray) || self.elisions().all(|line| line < self.line(stray))
        });
        stray.or(unopened).or(unclosed
            .map(|opening| if is_brace(opening) { self.misplaced(opening) } else { opening }))
    }
}
