//! Follows fields, which can nest and can span paragraphs (ECMA-376 part 1, 17.16).

use super::instruction::{self, Shown};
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
    /// Where it starts in its part.
    offset: usize,
    /// What a drop-down list or a check box offers, and which of that is chosen.
    choices: Vec<String>,
    chosen: usize,
}

#[derive(Default)]
pub(super) struct Fields {
    open: Vec<Field>,
    /// How many open fields are in each phase.
    in_phase: [usize; 4],
    sequences: Sequences,
    /// The latest heading's label at each outline level.
    heading_labels: [String; 9],
    /// The label and the text of the latest heading in each style, by its name in lower case.
    headings: foldhash::HashMap<String, (String, String)>,
    automatic_numbers: u32,
}

/// More than any instruction or result that is looked at.
const KEPT_BYTES: usize = 1024;

impl Fields {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Where the innermost field starts, if it keeps text from being read as typed.
    pub fn innermost(&self) -> Option<usize> {
        self.open
            .last()
            .filter(|_| self.open.len() > self.in_phase[Phase::Typed as usize])
            .map(|field| field.offset)
    }

    /// Takes in an element of a form field's data (17.16.17).
    pub fn form_data(&mut self, name: &str, value: Option<String>) {
        let Some(field) = self.open.last_mut() else { return };
        match name {
            "checkBox" => field.choices = vec!["☐".to_owned(), "☒".to_owned()],
            "listEntry" if field.choices.len() < 100 => field.choices.extend(value),
            "default" | "result" | "checked" => {
                field.chosen =
                    value.map_or(1, |value| value.parse().unwrap_or(usize::from(value == "true")))
            }
            _ => {}
        }
    }

    pub fn heading_text(&mut self, style: &str, level: u8, text: &str) {
        let label = self.heading_labels.get(usize::from(level) - 1).cloned().unwrap_or_default();
        self.headings
            .insert(style.to_lowercase(), (label, text.chars().take(KEPT_BYTES).collect()));
    }

    pub fn begin(&mut self, offset: usize) {
        self.open.push(Field { offset, ..Field::default() });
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

    /// Ends the innermost field. Returns what it shows, if it has stored no result.
    pub fn end(&mut self) -> Option<Shown> {
        let field = self.open.pop()?;
        self.in_phase[field.phase as usize] -= 1;
        let words = instruction::words(&field.instruction);
        let name = words.first()?.to_uppercase();
        // These count, whether or not they have a result.
        let counted = match name.as_str() {
            "SEQ" => Some(self.sequence(&words, &field.result).unwrap_or_default()),
            "AUTONUM" | "AUTONUMLGL" | "AUTONUMOUT" => Some(self.automatic_number(&words)),
            _ => None,
        };
        if !field.result.is_empty() {
            return None;
        }
        let text = counted.or_else(|| match name.as_str() {
            "STYLEREF" => self.style_reference(&words),
            "FORMDROPDOWN" | "FORMCHECKBOX" => field.choices.get(field.chosen).cloned(),
            _ => None,
        });
        let shown =
            text.map_or_else(|| instruction::shown(&name, &words, &field.instruction), Shown::Text);
        // A result that was stored as empty is what the page shows.
        Some(shown).filter(|shown| {
            field.phase == Phase::Instruction || !matches!(shown, Shown::Unknown(_))
        })
    }

    fn automatic_number(&mut self, words: &[&str]) -> String {
        self.automatic_numbers += 1;
        let separator =
            words.iter().position(|word| word.starts_with("\\s")).map(|at| match &words[at][2..] {
                "" => words.get(at + 1).copied().unwrap_or_default(),
                joined => joined,
            });
        numerals_in(words).write(self.automatic_numbers)
            + if words.contains(&"\\e") { "" } else { separator.unwrap_or(".") }
    }

    fn style_reference(&self, words: &[&str]) -> Option<String> {
        let style = words.get(1)?.to_lowercase();
        let level = style.parse::<usize>().ok();
        let heading = self.headings.get(&level.map_or(style, |level| format!("heading {level}")));
        if !words.iter().any(|word| matches!(*word, "\\s" | "\\n" | "\\r" | "\\w")) {
            return heading.map(|(_, text)| text.clone());
        }
        let label = level
            .and_then(|level| self.heading_labels.get(level.checked_sub(1)?))
            .or(heading.map(|(label, _)| label))?;
        let label = if words.contains(&"\\s") || words.contains(&"\\t") {
            label.split_whitespace().last()?
        } else {
            label.trim()
        };
        Some(label.trim_end_matches(['.', ':']).to_owned())
    }

    fn sequence(&mut self, words: &[&str], stored: &str) -> Option<String> {
        let name = words.get(1)?.to_lowercase();
        let argument = |switch| instruction::argument(words, switch);
        let last = self
            .sequences
            .current(&name, argument("\\s").and_then(|level| level.parse().ok()).unwrap_or(0));
        let next = if words.contains(&"\\c") { last } else { last.saturating_add(1) };
        let value = argument("\\r").and_then(|value| value.parse().ok()).unwrap_or(next);
        self.sequences.set(&name, stored, value);
        (!words.contains(&"\\h")).then(|| numerals_in(words).write(value))
    }
}

fn numerals_in(words: &[&str]) -> Numerals {
    match instruction::argument(words, "\\*") {
        Some("ALPHABETIC") => Numerals::UpperLetter,
        Some("alphabetic") => Numerals::LowerLetter,
        Some("ROMAN" | "Roman") => Numerals::UpperRoman,
        Some("roman") => Numerals::LowerRoman,
        _ => Numerals::Decimal,
    }
}
