//! One error, whoever has found it.

use crate::code::Code;
use crate::finding::Fix;

/// What kind of error it is. Each recipe sorts its compiler's messages into these.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fault {
    /// The text does not follow the grammar, as an excerpt does not either.
    Syntax,
    Indentation,
    /// No surroundings could mend it.
    Malformed,
    MissingName,
    MissingMember,
    /// The standard library has no such name.
    StandardName,
    /// It has, but the block lacks the import.
    Unimported,
    /// A package, a header or a module is not here.
    Package,
    /// It would be right within a function, a class or a loop, or with the rest of its program.
    Surroundings,
    Redefinition,
    /// A call has too few arguments or too many.
    Arguments,
    /// Another version of the language may have it.
    Version,
    /// It is only an error in a whole program, and says nothing of a part.
    Unused,
    #[default]
    Other,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Diagnostic {
    pub fault: Fault,
    /// From 1, if it can be placed in the file that was tested.
    pub line: Option<usize>,
    /// In characters, from 1.
    pub column: Option<usize>,
    /// The other file that it is in.
    pub elsewhere: Option<String>,
    /// It is in what codex has added to complete the block.
    pub is_added: bool,
    /// Such as `E0425`.
    pub code: String,
    pub message: String,
    pub detail: String,
    /// The name that it is about, and those that could have stood there, if the tool knows them.
    pub name: String,
    pub in_scope: Vec<String>,
    pub fix: Option<Fix>,
}

impl Diagnostic {
    pub fn new(fault: Fault, message: impl Into<String>) -> Self {
        Self { fault, message: message.into(), ..Self::default() }
    }

    /// Placed at a byte of `text`.
    pub fn at_offset(self, text: &str, offset: usize) -> Self {
        let end =
            (0..=offset.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let line = text[..end].rsplit('\n').next().unwrap_or_default();
        Self {
            line: Some(text[..end].matches('\n').count() + 1),
            column: Some(line.chars().count() + 1),
            ..self
        }
    }

    pub fn at_token(self, code: &Code, index: usize) -> Self {
        self.at_offset(&code.text, code.tokens[index].start)
    }

    pub fn with_detail(self, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..self }
    }

    /// What the patterns of a recipe are held against.
    pub fn text(&self) -> String {
        format!("{} {} {}", self.code, self.message, self.detail).trim().to_owned()
    }

    pub fn is_syntax(&self) -> bool {
        matches!(self.fault, Fault::Syntax | Fault::Indentation | Fault::Malformed)
    }

    pub fn lacks_name(&self) -> bool {
        matches!(self.fault, Fault::MissingName | Fault::MissingMember | Fault::StandardName)
    }
}
