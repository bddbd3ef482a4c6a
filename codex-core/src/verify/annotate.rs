//! Puts failures into a copy of a manuscript, as word-processor comments.

use super::{Report, Tested};
use crate::book::Manuscript;
use crate::extract::Found;
use crate::format::{reading::Reading, rewriting::Remark};
use crate::sync::WriteOptions;
use crate::{Document, Error, ErrorKind, Extractor, Result, inert};

impl Report<'_> {
    /// The bytes of `document`, from which `manuscript` was read, with a comment on the line of each
    /// of its failures. `None` if it has none. `options` give the comments' author and time.
    ///
    /// # Errors
    /// If the document has changed since it was tested, or would not read back with the same code.
    pub fn annotate(
        &self,
        manuscript: &Manuscript,
        document: &Document,
        options: &WriteOptions,
    ) -> Result<Option<Vec<u8>>> {
        let failures: Vec<_> = self
            .failures()
            .filter(|tested| std::ptr::eq(tested.block.manuscript(), manuscript))
            .collect();
        let Some(extractor) = manuscript.extractor().filter(|_| !failures.is_empty()) else {
            return Ok(None);
        };
        let read = |document: &Document| {
            Ok::<_, Error>(
                extractor.find(document.read(Reading::traced()), true, document.limits)?.blocks,
            )
        };
        let blocks = read(document)?;
        let remarks: Option<Vec<_>> =
            failures.iter().map(|tested| remark(tested, &blocks, extractor)).collect();
        let remarks = remarks.ok_or_else(|| Error::new(ErrorKind::Refused, "a failure is in text that the manuscript includes, or that has changed since the test", "save the manuscript, and test it again"))?;
        let bytes =
            document.storage.with_remarks(&remarks, &options.signature()?, document.limits)?;
        let after = read(&document.reopened(bytes.clone())?)?;
        if !after.iter().map(|block| &block.code).eq(blocks.iter().map(|block| &block.code)) {
            return Err(Error::new(
                ErrorKind::Refused,
                "a comment would change the code",
                "go by the printed failures",
            ));
        }
        Ok(Some(bytes))
    }
}

fn remark(tested: &Tested, blocks: &[Found], extractor: &Extractor) -> Option<Remark> {
    let block = tested.block.block();
    let found = blocks.get(block.body().index).filter(|found| found.code == block.code())?;
    let mut lines = found.paragraphs.iter().flat_map(|paragraph| {
        extractor.cleaner.lines(paragraph).into_iter().map(move |line| (paragraph, line.raw))
    });
    let (paragraph, line) = lines
        .nth(tested.line().unwrap_or(1).saturating_sub(1))
        .filter(|(paragraph, _)| !paragraph.layout.is_included)?;
    let trace = paragraph.trace();
    let end = trace.pieces.iter().find(|piece| piece.text.contains(&line.end));
    // It never starts with "codex:", which would steer the block.
    let text = format!(
        "Test failed: {} {}",
        tested.message().unwrap_or_default(),
        Some(tested.detail())
            .filter(|detail| !detail.is_empty())
            .map(|detail| format!("({detail})"))
            .unwrap_or_default()
    );
    Some(Remark {
        part: trace.part.clone(),
        paragraph: *trace.elements.last()?,
        is_all: line == (0..paragraph.text().len()),
        before: end.map(|piece| piece.offset),
        text: storable(&text),
        line: storable(&paragraph.text()[line]),
    })
}

fn storable(text: &str) -> String {
    inert(text.trim()).replace(['\u{FFFE}', '\u{FFFF}', '\t'], " ")
}
