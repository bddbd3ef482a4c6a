//! Follows fields, which can nest and can span paragraphs (ECMA-376 part 1, 17.16).

use crate::format::reading::{Numerals, Sequences};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    /// Its instruction is being read; nothing shows.
    #[default]
    Instruction,
    /// Its result is a generated index, which holds no blocks.
    Index,
    /// Its result is ordinary text, as in a hyperlink.
    Typed,
    Computed,
}

#[derive(Default)]
struct Field {
    phase: Phase,
    instruction: String,
    /// The start of its stored result.
    result: String,
}

#[derive(Default)]
pub(super) struct Fields {
    open: Vec<Field>,
    /// How many open fields are in each phase.
    in_phase: [usize; 4],
    sequences: Sequences,
    /// The latest heading's label at each outline level.
    heading_labels: [String; 9],
}

/// More than any instruction or result that is looked at.
const KEPT_BYTES: usize = 256;

impl Fields {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn begin(&mut self) {
        self.open.push(Field::default());
        self.in_phase[Phase::Instruction as usize] += 1;
    }

    pub fn instruct(&mut self, text: &str) {
        if let Some(field) =
            self.open.last_mut().filter(|field| field.instruction.len() < KEPT_BYTES)
        {
            field.instruction.push_str(text);
        }
    }

    /// Starts the innermost field's result.
    pub fn separate(&mut self) {
        let Some(field) = self.open.last_mut() else { return };
        self.in_phase[field.phase as usize] -= 1;
        field.phase =
            match field.instruction.split_whitespace().next().map(str::to_uppercase).as_deref() {
                Some("TOC" | "INDEX" | "TOA") => Phase::Index,
                Some("HYPERLINK" | "FORMTEXT") => Phase::Typed,
                _ => Phase::Computed,
            };
        self.in_phase[field.phase as usize] += 1;
    }

    pub fn is_in_instruction(&self) -> bool {
        self.in_phase[Phase::Instruction as usize] > 0
    }

    pub fn is_in_index(&self) -> bool {
        self.in_phase[Phase::Index as usize] > 0
    }

    pub fn is_computed(&self) -> bool {
        self.in_phase[Phase::Computed as usize] > 0
    }

    pub fn note_result(&mut self, text: &str) {
        if let Some(field) = self.open.last_mut().filter(|field| field.result.len() < KEPT_BYTES) {
            field.result.push_str(text);
        }
    }

    pub fn heading(&mut self, level: u8, label: String) {
        self.sequences.heading(level);
        if let Some(latest) = self.heading_labels.get_mut(usize::from(level) - 1) {
            *latest = label;
        }
    }

    /// Ends the innermost field. Returns the text of a caption's number that stored none.
    pub fn end(&mut self) -> Option<String> {
        let field = self.open.pop()?;
        self.in_phase[field.phase as usize] -= 1;
        let words: Vec<_> =
            field.instruction.split_whitespace().map(|word| word.trim_matches('"')).collect();
        let computed = match words.first()?.to_uppercase().as_str() {
            "SEQ" => self.sequence(&words, &field.result),
            "STYLEREF" if words.contains(&"\\s") => {
                let level = words.iter().find_map(|word| word.parse::<usize>().ok())?;
                let label = self.heading_labels.get(level.checked_sub(1)?)?;
                Some(label.split_whitespace().last()?.trim_end_matches(['.', ':']).to_owned())
            }
            _ => None,
        };
        computed.filter(|_| field.result.is_empty())
    }

    fn sequence(&mut self, words: &[&str], stored: &str) -> Option<String> {
        let name = words.get(1)?.to_lowercase();
        let argument = |switch| words.windows(2).find(|pair| pair[0] == switch).map(|pair| pair[1]);
        let last = self
            .sequences
            .current(&name, argument("\\s").and_then(|level| level.parse().ok()).unwrap_or(0));
        let next = if words.contains(&"\\c") { last } else { last.saturating_add(1) };
        let value = argument("\\r").and_then(|value| value.parse().ok()).unwrap_or(next);
        self.sequences.set(&name, stored, value);
        let numerals = match argument("\\*") {
            Some("ALPHABETIC") => Numerals::UpperLetter,
            Some("alphabetic") => Numerals::LowerLetter,
            Some("ROMAN" | "Roman") => Numerals::UpperRoman,
            Some("roman") => Numerals::LowerRoman,
            _ => Numerals::Decimal,
        };
        (!words.contains(&"\\h")).then(|| numerals.write(value))
    }
}
