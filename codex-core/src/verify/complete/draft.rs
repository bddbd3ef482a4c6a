//! A block's code as it would stand in a program.

use super::clean::{EXCERPT, Gap, UNOPENED, WORDS, clean, inner_gaps};
use super::excerpt::{Excerpt, cut_ends};
use super::{Completion, Piece, indentation};
use crate::Language;
use crate::code::{Code, Pairing, Profile, Repair};

#[derive(Clone)]
pub(in crate::verify) struct Draft {
    pub language: Language,
    pub code: Code,
    /// Its text without comments and strings.
    pub bare: String,
    pub pairing: Pairing,
    /// The token of a bracket that has no partner, and that no excerpt explains.
    pub unpaired: Option<usize>,
    pub gaps: Vec<Gap>,
    pub is_whole: bool,
    /// What opens the branches in which it starts, and closes those in which it stops.
    pub(super) opening: String,
    pub(super) closing: String,
    shifts: Vec<usize>,
}

impl Draft {
    pub fn new(mut piece: Piece, completion: &Completion) -> Self {
        let syntax = Profile::of_language(piece.language);
        let (mut gaps, mut opening) = (clean(&mut piece), String::new());
        if syntax.is_indented && !syntax.has_bare_text {
            let indented = Code::new(piece.text(), syntax);
            indentation::remove_margin(&mut piece, &indented);
            let code = Code::new(piece.text(), syntax);
            opening = indentation::complete(&mut piece, &code, &mut gaps);
        }
        let code = Code::new(piece.text(), syntax);
        gaps.extend(inner_gaps(&code).into_iter().chain(cut_ends(&code)));
        let bare = code.bare();
        let is_whole = completion.whole.matches(&bare);
        let pairing = match Pairing::of(&code) {
            pairing if syntax.has_bare_text => {
                Pairing { within: pairing.within, ..Pairing::default() }
            }
            pairing => pairing,
        };
        let is_shallow = pairing.unclosed.len() + pairing.unopened.len() < 200;
        let unpaired = is_shallow
            .then(|| {
                Excerpt { code: &code, pairing: &pairing, gaps: &gaps, is_whole }.unexplained()
            })
            .flatten();
        let partners = |brackets: &[usize]| -> String {
            brackets
                .iter()
                .rev()
                .filter(|_| unpaired.is_none())
                .map(|&index| Pairing::partner(code.at(index)))
                .collect()
        };
        let (before, closing) = (partners(&pairing.unopened), partners(&pairing.unclosed));
        gaps.extend((!before.is_empty()).then_some(Gap::altered(0, UNOPENED)));
        gaps.extend((!closing.is_empty()).then_some(Gap::altered(0, EXCERPT)));
        gaps.sort_by_key(|gap| gap.line);
        Self {
            language: piece.language,
            opening: opening + &before,
            shifts: piece.shifts,
            code,
            bare,
            pairing,
            unpaired,
            gaps,
            is_whole,
            closing,
        }
    }

    /// The same with a repair that changes no bracket and no line's number.
    pub fn repaired(&self, repair: &Repair) -> Self {
        let code = Code::new(repair.applied_to(&self.code.text), self.code.profile);
        Self {
            bare: code.bare(),
            pairing: Pairing::of(&code),
            unpaired: None,
            code,
            ..self.clone()
        }
    }

    /// Why it is a fragment even if it builds.
    pub fn alteration(&self) -> Option<&'static str> {
        self.gaps.iter().find(|gap| gap.is_altered).map(|gap| gap.why)
    }

    /// Why the book has less than the code, or words in its place.
    pub fn gap_reason(&self) -> Option<&'static str> {
        self.gaps.iter().find(|gap| gap.is_altered || gap.why != EXCERPT).map(|gap| gap.why)
    }

    /// Whether something in it is not as in the program, so that a parser may stumble anywhere.
    pub fn has_stand_ins(&self) -> bool {
        self.gaps.iter().any(|gap| {
            gap.why != EXCERPT
                && (gap.is_altered || !self.code.on_line(gap.line).is_empty() || gap.why == WORDS)
        })
    }

    pub fn has_only_words(&self) -> bool {
        self.code.tokens.is_empty() && self.gaps.iter().any(|gap| gap.why == WORDS)
    }

    /// Whether more of its lines have words in them than are plain code.
    pub fn is_mostly_words(&self) -> bool {
        let mut wordy =
            Vec::from_iter(self.gaps.iter().filter(|gap| gap.why == WORDS).map(|gap| gap.line));
        wordy.dedup();
        wordy.len() > self.code.code_lines().filter(|line| !self.has_gap_on(*line)).count()
    }

    pub fn has_gap_on(&self, line: usize) -> bool {
        self.gaps.binary_search_by_key(&line, |gap| gap.line).is_ok()
    }

    /// How many characters the block has before this line's first.
    pub fn shift(&self, line: usize) -> usize {
        self.shifts.get(line.wrapping_sub(1)).copied().unwrap_or(0)
    }

    pub fn last_line(&self) -> usize {
        self.code.tokens.last().map_or(1, |token| self.code.line_at(token.end - 1))
    }
}
