//! Decides which caption belongs to which block. Blocks are known by their index.

use crate::CaptionPosition;

struct Waiting<C> {
    caption: C,
    depth: u32,
    /// Only the frames that it anchors have come since.
    is_fresh: bool,
    position: CaptionPosition,
}

/// The state of the body, or of the notes.
pub(super) struct Pairing<C> {
    waiting: Option<Waiting<C>>,
    /// The block that a caption below would belong to.
    last_block: Option<usize>,
}

impl<C> Pairing<C> {
    pub fn new() -> Self {
        Self { waiting: None, last_block: None }
    }

    /// Call it for every paragraph, first.
    pub fn paragraph(&mut self, depth: u32) {
        if let Some(waiting) = &mut self.waiting {
            waiting.is_fresh &= depth > waiting.depth;
        }
    }

    /// Notes something that is no block, and hands over the caption that it takes.
    pub fn object(&mut self) -> Option<C> {
        self.last_block = None;
        self.waiting
            .take()
            .filter(|waiting| waiting.position == CaptionPosition::Above || waiting.is_fresh)
            .map(|waiting| waiting.caption)
    }

    pub fn prose(&mut self) {
        // A margin note that is anchored in a caption does not part it from its block.
        self.waiting.take_if(|waiting| !waiting.is_fresh);
        self.last_block = None;
    }

    /// Notes a line of a block that is not blank, and hands over the caption that waited for one.
    pub fn code(&mut self, block: usize) -> Option<C> {
        self.last_block = Some(block);
        // Writer sets a captioned frame within its caption's paragraph, so that comes first.
        let waiting = self
            .waiting
            .take()
            .filter(|waiting| waiting.position == CaptionPosition::Above || waiting.is_fresh);
        waiting.map(|waiting| waiting.caption)
    }

    /// Notes a caption, and hands it back with its block if that came before. `ended` is the
    /// block that it ends in its own flow.
    pub fn caption(
        &mut self,
        caption: C,
        position: CaptionPosition,
        depth: u32,
        ended: Option<usize>,
    ) -> Option<(usize, C)> {
        self.waiting = None;
        match ended.or(self.last_block.take()).filter(|_| position == CaptionPosition::Below) {
            Some(block) => {
                self.last_block = None;
                Some((block, caption))
            }
            None => {
                (self.waiting, self.last_block) =
                    (Some(Waiting { caption, depth, is_fresh: true, position }), None);
                None
            }
        }
    }
}
