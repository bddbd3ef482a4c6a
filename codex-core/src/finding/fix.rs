//! The repair that a finding knows of.

use std::ops::Range;

use serde::Serialize;

/// The edits that mend a finding's cause.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Fix {
    /// Nothing else can have been meant.
    #[serde(rename = "sure")]
    pub is_sure: bool,
    /// The edits are to the block's output, and not to its code.
    #[serde(rename = "output")]
    pub is_in_output: bool,
    pub edits: Vec<Edit>,
}

impl Fix {
    /// `None` if the text is not the one that it was made for.
    pub fn applied_to(&self, text: &str) -> Option<String> {
        let ranges = self.edits.iter().map(|edit| Some((edit.range_in(text)?, edit.new.as_str())));
        let mut edits = ranges.collect::<Option<Vec<_>>>()?;
        edits.sort_by_key(|(range, _)| range.start);
        let (mut fixed, mut copied) = (String::new(), 0);
        for (range, new) in edits {
            fixed.extend([text.get(copied..range.start)?, new]);
            copied = range.end;
        }
        Some(fixed + &text[copied..])
    }

    /// One that its author should look at.
    pub fn likely(edits: Vec<Edit>) -> Self {
        Self { is_sure: false, is_in_output: false, edits }
    }
}

/// Puts one text in the place of another, which may have several lines.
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
    /// The edit that replaces some bytes of `text`.
    pub fn of_bytes(text: &str, bytes: Range<usize>, new: &str) -> Self {
        let before = &text[..bytes.start];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        let line = before.matches('\n').count() + 1;
        Self { line, column, old: text[bytes].to_owned(), new: new.to_owned() }
    }

    /// The bytes of `text` that it replaces, if the old text is at its place.
    pub fn range_in(&self, text: &str) -> Option<Range<usize>> {
        let lines = text.split_inclusive('\n').take(self.line.checked_sub(1)?);
        let offset: usize = lines.map(str::len).sum();
        let line = text[offset..].split('\n').next()?;
        let mut starts = line.char_indices().map(|(start, _)| start).chain([line.len()]);
        let start = offset + starts.nth(self.column.checked_sub(1)?)?;
        text[start..].starts_with(&self.old).then(|| start..start + self.old.len())
    }
}
