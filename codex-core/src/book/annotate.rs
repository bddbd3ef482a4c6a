//! Puts findings into a copy of a manuscript, as word-processor comments.

use super::Manuscript;
use crate::extract::{Found, Scanned};
use crate::finding::Finding;
use crate::format::{reading::Reading, rewriting::Remark};
use crate::sync::WriteOptions;
use crate::{Document, Error, ErrorKind, Extractor, Paragraph, Result, inert};

impl Manuscript {
    /// The bytes of `document`, from which it was read, with a comment on the line of each finding. One
    /// that has no line of the manuscript's own goes on the first paragraph. `None` if there is none.
    pub(crate) fn annotated(
        &self,
        findings: &[Finding],
        document: &Document,
        options: &WriteOptions,
    ) -> Result<Option<Vec<u8>>> {
        let Some(extractor) = self.extractor().filter(|_| !findings.is_empty()) else {
            return Ok(None);
        };
        let mut extractor = extractor.clone();
        extractor.reads_prose |= findings.iter().any(|finding| finding.place.passage.is_some());
        let read = |document: &Document| {
            extractor.find(document.read(Reading::traced()), true, document.limits)
        };
        let refusal = |message, hint| Error::new(ErrorKind::Refused, message, hint);
        let Scanned { blocks, prose_paragraphs, .. } = read(document)?;
        if !self.blocks().iter().all(|block| {
            blocks.get(block.body().index).is_some_and(|found| found.code == block.code())
        }) {
            return Err(refusal("the manuscript has changed since it was read", "run it again"));
        }
        let first = document
            .read(Reading::traced())
            .map_while(Result::ok)
            .find(|paragraph| !paragraph.layout.is_included);
        let remark = |finding: &Finding| {
            let in_prose = || {
                let paragraph = prose_paragraphs.get(finding.place.passage?)?;
                remark(paragraph, 0..paragraph.text().len(), &finding.comment())
                    .filter(|_| !paragraph.layout.is_included)
            };
            on_its_line(finding, &blocks, &extractor).or_else(in_prose).or_else(|| {
                let text = format!(
                    "{} ({})",
                    finding.comment(),
                    finding.place.to_string().replacen(self.name(), &self.short_name(), 1)
                );
                remark(first.as_ref()?, 0..first.as_ref()?.text().len(), &text)
            })
        };
        let remarks: Vec<_> = findings.iter().filter_map(remark).collect();
        let bytes =
            document.storage.with_remarks(&remarks, &options.signature()?, document.limits)?;
        let after = read(&document.reopened(bytes.clone())?)?.blocks;
        if !after.iter().map(|block| &block.code).eq(blocks.iter().map(|block| &block.code)) {
            return Err(refusal("a comment would change the code", "go by the printed findings"));
        }
        Ok(Some(bytes))
    }
}

fn on_its_line(finding: &Finding, blocks: &[Found], extractor: &Extractor) -> Option<Remark> {
    let mut lines = blocks.get(finding.place.block?)?.paragraphs.iter().flat_map(|paragraph| {
        extractor.cleaner.lines(paragraph).into_iter().map(move |line| (paragraph, line.raw))
    });
    let (paragraph, line) = lines.nth(finding.line().unwrap_or(1).saturating_sub(1))?;
    remark(paragraph, line, &finding.comment()).filter(|_| !paragraph.layout.is_included)
}

fn remark(paragraph: &Paragraph, line: std::ops::Range<usize>, text: &str) -> Option<Remark> {
    let trace = paragraph.trace();
    let end = trace.pieces.iter().find(|piece| piece.text.contains(&line.end));
    Some(Remark {
        part: trace.part.clone(),
        paragraph: *trace.elements.last()?,
        is_all: line == (0..paragraph.text().len()),
        before: end.map(|piece| piece.offset),
        text: storable(text),
        line: storable(&paragraph.text()[line]),
    })
}

fn storable(text: &str) -> String {
    inert(text.trim()).replace(['\u{FFFE}', '\u{FFFF}', '\t'], " ")
}
