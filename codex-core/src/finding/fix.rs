//! The repair that a finding knows of.

use serde::Serialize;

/// The edits that mend a finding's cause.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Fix {
    /// Nothing else can have been meant.
    #[serde(rename = "sure")]
    pub is_sure: bool,
    pub edits: Vec<Edit>,
}

/// Puts one text in the place of another, within a line of a block.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Edit {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    pub old: String,
    pub new: String,
}

impl Edit {
    /// The bytes of its line that it replaces, if the line has the old text there.
    pub fn range_in(&self, line: &str) -> Option<std::ops::Range<usize>> {
        let mut starts = line.char_indices().map(|(start, _)| start).chain([line.len()]);
        let start = starts.nth(self.column.checked_sub(1)?)?;
        line[start..].starts_with(&self.old).then(|| start..start + self.old.len())
    }
}
