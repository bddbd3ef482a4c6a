//! Builds paragraphs from a reader's pieces and hands them out in reading order.

use std::collections::VecDeque;

use super::{Format, StyleId, Styles};
use crate::paragraph::{Piece, is_blank};
use crate::{Error, Flow, Limits, Paragraph, Result, Span, Style, limits::in_words};

/// Decides by its style whether a paragraph's text is built.
pub(crate) type Wanted = Box<dyn FnMut(&Style) -> bool + Send>;

/// How much a reader is asked for.
pub(crate) struct Reading {
    /// `None` wants all. Headings are always built.
    pub wanted: Option<Wanted>,
    pub spans: bool,
    pub trace: bool,
}

impl Reading {
    pub fn everything() -> Self {
        Self { wanted: None, spans: true, trace: false }
    }

    pub fn traced() -> Self {
        Self { trace: true, ..Self::everything() }
    }
}

/// The node that a piece of text comes from.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Origin {
    pub offset: usize,
    pub computed: bool,
}

impl Origin {
    pub fn typed(offset: usize) -> Self {
        Self { offset, computed: false }
    }

    pub fn computed(offset: usize) -> Self {
        Self { offset, computed: true }
    }
}

struct Draft {
    paragraph: Paragraph,
    wanted: bool,
    has_text: bool,
    /// It has gone on into another element with text that may be unread, so its style is final.
    is_settled: bool,
    last_format: Option<Format>,
    /// Its place in the queue, reserved once a frame or note has to wait behind it.
    slot: Option<usize>,
}

/// The body, or a frame or note within it.
#[derive(Default)]
struct Level {
    flow: Flow,
    draft: Option<Draft>,
}

enum Slot {
    Reserved,
    Dropped,
    Ready(Paragraph),
}

pub(crate) struct Assembler {
    pub styles: Styles,
    /// The member being read, for traces.
    pub part: String,
    reading: Reading,
    level: Level,
    outer: Vec<Level>,
    queue: VecDeque<Slot>,
    handed_out: usize,
    flows: u32,
    text_bytes: usize,
    /// Each text is built in this, and then copied at its final size.
    scratch: String,
    limits: Limits,
}

impl Assembler {
    pub fn new(styles: Styles, reading: Reading, limits: Limits) -> Self {
        Self {
            styles,
            part: String::new(),
            reading,
            level: Level::default(),
            outer: Vec::new(),
            queue: VecDeque::new(),
            handed_out: 0,
            flows: 0,
            text_bytes: 0,
            scratch: String::new(),
            limits,
        }
    }

    /// The next paragraph, if it is complete.
    pub fn pop(&mut self) -> Option<Paragraph> {
        while !matches!(self.queue.front()?, Slot::Reserved) {
            self.handed_out += 1;
            if let Slot::Ready(paragraph) = self.queue.pop_front()? {
                return Some(paragraph);
            }
        }
        None
    }

    /// Starts a paragraph element. If the one before was not ended, its paragraph goes on, and
    /// takes this element's style if `restyle` is set or it has no text yet.
    pub fn begin(
        &mut self,
        style: StyleId,
        outline_level: Option<u8>,
        restyle: bool,
        offset: usize,
    ) {
        let style = self.styles.named(style).cloned().unwrap_or_else(|| Style::new(""));
        let outline_level = outline_level.filter(|&level| level > 0);
        let wanted = outline_level.is_some()
            || self.reading.wanted.as_mut().is_none_or(|wanted| wanted(&style));
        let draft = match &mut self.level.draft {
            Some(draft) => {
                draft.is_settled |= draft.has_text && !restyle;
                if !draft.is_settled {
                    if !restyle && draft.paragraph.style.identity() != style.identity() {
                        // Whether it was worked out depended on the old style.
                        draft.paragraph.extras().label = None;
                    }
                    (draft.paragraph.style, draft.paragraph.outline_level) = (style, outline_level);
                    draft.wanted = wanted;
                }
                draft
            }
            vacant => {
                let mut paragraph = Paragraph::new(style, std::mem::take(&mut self.scratch));
                (paragraph.flow, paragraph.outline_level) = (self.level.flow, outline_level);
                vacant.insert(Draft {
                    paragraph,
                    wanted,
                    has_text: false,
                    is_settled: false,
                    last_format: None,
                    slot: None,
                })
            }
        };
        if self.reading.trace {
            let trace = &mut draft.paragraph.extras().trace;
            trace.part.clone_from(&self.part);
            trace.elements.push(offset);
        }
    }

    /// Builds the open paragraph's text whatever its style, since that may yet change.
    pub fn want(&mut self) {
        if let Some(draft) = &mut self.level.draft {
            draft.wanted = true;
        }
    }

    pub fn is_wanted(&self) -> bool {
        self.level.draft.as_ref().is_some_and(|draft| draft.wanted)
    }

    /// Whether its comments and hidden fields are needed. Until it has text, its style can change.
    pub fn may_be_wanted(&self) -> bool {
        self.level.draft.as_ref().is_some_and(|draft| draft.wanted || !draft.has_text)
    }

    /// Whether the formatting of the open paragraph's text can make any difference.
    pub fn needs_format(&self) -> bool {
        let hides_text = self.styles.hides_text || self.styles.defaults.hidden == Some(true);
        hides_text || (self.reading.spans && self.is_wanted())
    }

    pub fn has_text(&self) -> bool {
        self.level.draft.as_ref().is_some_and(|draft| draft.has_text)
    }

    pub fn is_mid_line(&self) -> bool {
        self.level.draft.as_ref().is_some_and(|draft| {
            !matches!(draft.paragraph.text.as_bytes().last(), None | Some(b'\n'))
        })
    }

    pub fn push(&mut self, text: &str, format: Format, origin: Origin) -> Result<()> {
        let Some(draft) = &mut self.level.draft else { return Ok(()) };
        draft.has_text |= !text.is_empty();
        let paragraph = &mut draft.paragraph;
        if !draft.wanted {
            paragraph.has_unread_text = paragraph.has_unread_text || !is_blank(text);
            return Ok(());
        }
        self.limits.charge_text(&mut self.text_bytes, text.len())?;
        let range = paragraph.text.len()..paragraph.text.len() + text.len();
        paragraph.text.push_str(text);
        if self.reading.trace {
            let piece =
                Piece { text: range.clone(), offset: origin.offset, computed: origin.computed };
            paragraph.extras().trace.pieces.push(piece);
        }
        if self.reading.spans && !text.is_empty() {
            let unchanged = draft.last_format.replace(format) == Some(format);
            match paragraph.spans.last_mut() {
                Some(span) if unchanged => span.range.end = range.end,
                _ => paragraph.spans.push(Span {
                    range,
                    style: format.style.and_then(|id| self.styles.named(id)).cloned(),
                    font: format.font.map(|id| self.styles.font(id).clone()),
                }),
            }
        }
        Ok(())
    }

    /// Counts text that is kept outside a paragraph's own against the limit.
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        self.limits.charge_text(&mut self.text_bytes, bytes)
    }

    /// Fails if `bytes` more would be past the limit.
    pub fn check_room(&self, bytes: usize) -> Result<()> {
        self.limits.charge_text(&mut { self.text_bytes }, bytes)
    }

    pub fn check_nesting(&self, depth: usize, what: &str) -> Result<()> {
        match self.limits.nesting() {
            most if depth > most => {
                Err(Error::limit(format_args!("{what} nest past the limit of {most} levels")))
            }
            _ => Ok(()),
        }
    }

    /// Gives the open paragraph its automatic label, which is computed only if it is wanted.
    pub fn label(&mut self, label: impl FnOnce() -> String) {
        if let Some(draft) = self.level.draft.as_mut().filter(|draft| draft.wanted) {
            let label = label();
            self.text_bytes += label.len();
            draft.paragraph.extras().label = Some(label).filter(|label| !is_blank(label));
        }
    }

    pub fn hidden_field(&mut self, value: String, offset: usize) -> Result<()> {
        self.charge(value.len())?;
        if let Some(draft) = &mut self.level.draft {
            let extras = draft.paragraph.extras();
            extras.hidden_fields.push(value);
            extras.trace.hidden_fields.push(offset);
        }
        Ok(())
    }

    pub fn comment(&mut self, text: String, offset: usize) {
        if let Some(draft) = &mut self.level.draft {
            let extras = draft.paragraph.extras();
            extras.comments.push(text);
            extras.trace.comments.push(offset);
        }
    }

    /// Ends the open paragraph, and drops it unless it is `shown`.
    pub fn end(&mut self, shown: bool) -> Result<()> {
        let Some(mut draft) = self.level.draft.take() else { return Ok(()) };
        if draft.paragraph.text.capacity() <= 64 << 10 {
            let text = draft.paragraph.text.clone();
            self.scratch = std::mem::replace(&mut draft.paragraph.text, text);
            self.scratch.clear();
        }
        self.charge(usize::from(draft.wanted))?;
        let slot = if shown { Slot::Ready(draft.paragraph) } else { Slot::Dropped };
        match draft.slot {
            Some(index) => self.queue[index - self.handed_out] = slot,
            None => self.queue.push_back(slot),
        }
        if self.queue.len() > self.limits.working_bytes() / size_of::<Slot>() {
            let most = in_words(self.limits.working_bytes() as u64);
            return Err(Error::limit(format_args!(
                "the paragraphs of one frame are past the limit of {most}"
            )));
        }
        Ok(())
    }

    /// Marks the edge of a table or cell. A paragraph that waits for the next to join it ends here.
    pub fn edge(&mut self) -> Result<()> {
        self.end(self.has_text())?;
        self.level.flow = self.level.flow.beside(self.next_flow());
        Ok(())
    }

    fn next_flow(&mut self) -> u32 {
        self.flows = self.flows.wrapping_add(1);
        self.flows
    }

    /// Starts a frame or a note, whose paragraphs come after the open one.
    pub fn enter(&mut self, is_note: bool) {
        self.reserve_slot();
        let (id, flow) = (self.next_flow(), self.level.flow);
        let inner =
            Level { flow: if is_note { flow.note(id) } else { flow.frame(id) }, draft: None };
        self.outer.push(std::mem::replace(&mut self.level, inner));
    }

    pub fn leave(&mut self) -> Result<()> {
        self.end(self.has_text())?;
        self.level = self.outer.pop().unwrap_or_default();
        Ok(())
    }

    /// Queues the paragraphs of a note that was read from another part.
    pub fn attach(&mut self, note: Vec<Paragraph>) {
        self.reserve_slot();
        self.queue.extend(note.into_iter().map(Slot::Ready));
    }

    fn reserve_slot(&mut self) {
        if let Some(draft) = self.level.draft.as_mut().filter(|draft| draft.slot.is_none()) {
            draft.slot = Some(self.handed_out + self.queue.len());
            self.queue.push_back(Slot::Reserved);
        }
    }
}
