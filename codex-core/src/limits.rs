//! Bounds on what one document may cost.

use crate::{Error, Result};

/// The sizes past which a document is refused with [`ErrorKind::Limit`](crate::ErrorKind::Limit).
///
/// ```
/// use codex_core::Limits;
///
/// let strict = Limits::default().with_part_bytes(10 << 20).with_nesting(100);
/// assert_eq!(strict.part_bytes(), 10 << 20);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    part_bytes: u64,
    nesting: usize,
    spaces: usize,
    text_bytes: usize,
    paragraphs: usize,
    blocks: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            part_bytes: 1 << 30,
            nesting: 1_000,
            spaces: 10_000,
            text_bytes: 256 << 20,
            paragraphs: 10_000_000,
            blocks: 1_000_000,
        }
    }
}

impl Limits {
    /// The most bytes in one inflated part, or in a flat file. The default is 1 GiB.
    pub fn part_bytes(&self) -> u64 {
        self.part_bytes
    }

    /// The most levels of nested XML elements. The default is 1,000.
    pub fn nesting(&self) -> usize {
        self.nesting
    }

    /// The most spaces in one `text:s` element. The default is 10,000.
    pub fn spaces(&self) -> usize {
        self.spaces
    }

    /// The most bytes of text taken from one document. The default is 256 MiB.
    pub fn text_bytes(&self) -> usize {
        self.text_bytes
    }

    /// The most paragraphs in one document. The default is 10,000,000.
    pub fn paragraphs(&self) -> usize {
        self.paragraphs
    }

    /// Changes [`paragraphs`](Self::paragraphs).
    #[must_use]
    pub fn with_paragraphs(self, paragraphs: usize) -> Self {
        Self { paragraphs, ..self }
    }

    /// The most blocks in one document. The default is 1,000,000.
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// Changes [`blocks`](Self::blocks).
    #[must_use]
    pub fn with_blocks(self, blocks: usize) -> Self {
        Self { blocks, ..self }
    }

    /// Changes [`part_bytes`](Self::part_bytes).
    #[must_use]
    pub fn with_part_bytes(self, part_bytes: u64) -> Self {
        Self { part_bytes, ..self }
    }

    /// Changes [`nesting`](Self::nesting).
    #[must_use]
    pub fn with_nesting(self, nesting: usize) -> Self {
        Self { nesting, ..self }
    }

    /// Changes [`spaces`](Self::spaces).
    #[must_use]
    pub fn with_spaces(self, spaces: usize) -> Self {
        Self { spaces, ..self }
    }

    /// Changes [`text_bytes`](Self::text_bytes).
    #[must_use]
    pub fn with_text_bytes(self, text_bytes: usize) -> Self {
        Self { text_bytes, ..self }
    }

    /// Adds `bytes` of text to `total`, unless that would be past the limit.
    pub(crate) fn charge_text(&self, total: &mut usize, bytes: usize) -> Result<()> {
        *total = total.saturating_add(bytes);
        if *total > self.text_bytes {
            let most = in_words(self.text_bytes as u64);
            return Err(Error::limit(format_args!("the text is past the limit of {most}")));
        }
        Ok(())
    }

    /// The bound on what a reader holds besides text: one tag, or paragraphs that wait their turn.
    pub(crate) fn working_bytes(&self) -> usize {
        self.text_bytes.max(1 << 20)
    }
}

/// A size as a person would say it.
pub(crate) fn in_words(bytes: u64) -> String {
    [(30, "GiB"), (20, "MiB"), (10, "KiB")]
        .into_iter()
        .find(|(shift, _)| bytes > 0 && bytes.is_multiple_of(1 << shift))
        .map_or_else(
            || format!("{bytes} bytes"),
            |(shift, unit)| format!("{} {unit}", bytes >> shift),
        )
}
