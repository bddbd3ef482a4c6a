//! Finds the fields that never end, which a reader cannot tell from those that span paragraphs.

use std::sync::Arc;

use crate::Result;
use crate::package::Archive;
use crate::xml::{Ns, Step, Stream};

pub(super) struct UnendedFields {
    archive: Arc<Archive>,
    /// The part that was looked through, and where its unended fields start.
    known: Option<(String, Vec<usize>)>,
    /// A field that is known to end.
    ending: Option<usize>,
}

impl UnendedFields {
    pub fn new(archive: &Arc<Archive>) -> Self {
        Self { archive: Arc::clone(archive), known: None, ending: None }
    }

    /// Whether the field that starts at `offset` in `part` is one.
    pub fn has(&mut self, part: &str, offset: usize) -> Result<bool> {
        if let Some((_, starts)) = self.known.as_ref().filter(|(known, _)| known == part) {
            return Ok(starts.binary_search(&offset).is_ok());
        }
        let Some(stream) =
            Stream::of_member(&self.archive, part)?.filter(|_| self.ending != Some(offset))
        else {
            return Ok(false);
        };
        // The first one asked about is mostly a table of contents, which ends soon.
        let (mut open, mut has_ended, may_stop) = (Vec::new(), false, self.ending.is_none());
        stream.each_tag(|tag| {
            match (tag.name, tag.attribute(Ns::Word, "fldCharType").as_deref()) {
                ("del" | "moveFrom" | "pPr" | "rPr", _) => return Step::Skip,
                ("fldChar", Some("begin")) => open.push(tag.range.start),
                ("fldChar", Some("end")) => has_ended |= open.pop() == Some(offset),
                _ => {}
            }
            if has_ended && may_stop { Step::Stop } else { Step::Enter }
        })?;
        if has_ended && may_stop {
            self.ending = Some(offset);
            return Ok(false);
        }
        self.known = Some((part.to_owned(), open));
        self.has(part, offset)
    }
}
