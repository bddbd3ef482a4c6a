//! Builds paragraphs from a reader's pieces and hands them out in reading order.

use std::collections::VecDeque;

use super::{Format, Look, Places, StyleId, Styles};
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
    has_ink: bool,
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
    pub places: Places,
    /// What the page shows and no paragraph has, each with its remedy.
    pub omissions: Vec<(String, &'static str)>,
    /// The paragraphs that end are outside the part of the document that is asked for.
    pub is_muted: bool,
    paragraphs: usize,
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
            places: Places::default(),
            omissions: Vec::new(),
            is_muted: false,
            paragraphs: 0,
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
                    has_ink: false,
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

    /// Notes how the paragraph that has just begun is set, unless it continues one that has text.
    pub fn lay_out(&mut self, look: &Look, is_listed: bool) {
        let is_in_body = self.outer.is_empty();
        if is_in_body && look.breaks_before == Some(true) {
            self.places.new_page();
        }
        let Some(draft) = self.level.draft.as_mut().filter(|draft| !draft.has_text) else { return };
        let layout = &mut draft.paragraph.layout;
        layout.page = self.places.page();
        layout.indent =
            look.left_indent.unwrap_or(0).saturating_add(look.first_indent.unwrap_or(0));
        (layout.is_shaded, layout.has_border) =
            (look.shaded == Some(true), look.border == Some(true));
        (layout.is_listed, layout.cell) = (is_listed, self.places.cell().filter(|_| is_in_body));
    }

    /// The pages, unless the reader is in a frame or a note, whose breaks are not the body's.
    pub fn pages(&mut self) -> Option<&mut Places> {
        self.outer.is_empty().then_some(&mut self.places)
    }

    pub fn embedded_object(&mut self) {
        if let Some(draft) = &mut self.level.draft {
            draft.paragraph.layout.has_object = true;
        }
    }

    /// Notes that the open paragraph shows something that cannot be read.
    pub fn unread(&mut self, what: String) {
        if let Some(draft) = self
            .level
            .draft
            .as_mut()
            .filter(|draft| draft.wanted && draft.paragraph.unread().is_empty())
        {
            draft.paragraph.extras().unread.push(what);
        }
    }

    pub fn omit(&mut self, what: String, hint: &'static str) {
        if !self.omissions.iter().any(|(known, _)| *known == what) {
            self.omissions.push((what, hint));
        }
    }

    /// The open paragraph's text, as far as it has been built.
    pub fn text(&self) -> &str {
        self.level.draft.as_ref().map_or("", |draft| draft.paragraph.text())
    }

    /// Takes the label from a paragraph that the page does not show.
    pub fn drop_label(&mut self) {
        if let Some(draft) =
            self.level.draft.as_mut().filter(|draft| draft.paragraph.label().is_some())
        {
            draft.paragraph.extras().label = None;
        }
    }

    /// Queues the paragraphs of a document that this one includes, as if they stood here.
    pub fn include(&mut self, paragraphs: impl Iterator<Item = Result<Paragraph>>) -> Result<()> {
        self.end(self.has_text())?;
        let (mut flows, mut last) = (foldhash::HashMap::default(), Flow::default());
        flows.insert(last, self.level.flow);
        for paragraph in paragraphs {
            let mut paragraph = paragraph?;
            self.charge(paragraph.text.len() + 1)?;
            let own = paragraph.flow;
            last = if own.depth() == 0 { own } else { last };
            paragraph.flow = *flows.entry(own).or_insert_with(|| own.beside(self.next_flow()));
            (paragraph.layout.page, paragraph.layout.is_included) = (self.places.page(), true);
            self.queue_up(None, Slot::Ready(paragraph))?;
        }
        self.level.flow = flows[&last];
        Ok(())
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
        hides_text || self.is_wanted()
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
        if !text.is_empty() && !std::mem::replace(&mut draft.has_text, true) {
            draft.paragraph.layout.page = self.places.page();
        }
        self.places.text();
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
        let font = format.font.map(|id| self.styles.font(id));
        let shows_as_typed = !format.caps && !font.is_some_and(crate::Font::is_symbolic);
        if text.is_empty() || (!self.reading.spans && shows_as_typed) {
            return Ok(());
        }
        if self.reading.spans && !text.trim_ascii().is_empty() {
            let layout = &mut paragraph.layout;
            if std::mem::replace(&mut draft.has_ink, true) {
                layout.has_colours |= layout.colour != format.colour;
            } else {
                (layout.colour, layout.is_shaded) =
                    (format.colour, layout.is_shaded || format.shaded);
            }
        }
        let format = Format { colour: 0, shaded: false, ..format };
        let unchanged = draft.last_format.replace(format) == Some(format);
        match paragraph.spans.last_mut() {
            Some(span) if unchanged && span.range.end == range.start => span.range.end = range.end,
            _ => {
                let style = format.style.and_then(|id| self.styles.named(id)).cloned();
                // Most paragraphs have one span, and a document's may all be held at once.
                if paragraph.spans.is_empty() {
                    paragraph.spans.reserve_exact(1);
                }
                paragraph.spans.push(Span {
                    range,
                    style,
                    font: font.cloned(),
                    is_capitalized: format.caps,
                });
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
        let slot =
            if shown && !self.is_muted { Slot::Ready(draft.paragraph) } else { Slot::Dropped };
        self.queue_up(draft.slot, slot)
    }

    fn queue_up(&mut self, reserved: Option<usize>, slot: Slot) -> Result<()> {
        self.paragraphs += 1;
        if self.paragraphs > self.limits.paragraphs() {
            let most = self.limits.paragraphs();
            return Err(Error::limit(format_args!(
                "the document is past the limit of {most} paragraphs"
            )));
        }
        match reserved {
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
