//! Feeds a part to a handler, one batch of events at a time.

mod ahead;
mod attributes;
mod batch;
mod fragment;
mod query;
mod tag;

use std::cell::{Cell, RefCell};
use std::{io::Cursor, ops::Range, sync::LazyLock};

use memchr::memmem::Finder;
use quick_xml::{XmlVersion, events::attributes::Attributes};

pub(crate) use fragment::{Deferred, Fragment};
pub(crate) use tag::Tag;

use super::encoding;
use crate::package::{Archive, PartReader, SharedReader};
use crate::xml::namespace::{Bindings, Prefixes, declared_prefix, split_name};
use crate::{Limits, Result, error::excerpt};
use ahead::Supply;
use attributes::AttributeCache;
use batch::{Batch, Batcher, Kind};
use tag::State;

/// What to do with an element's content.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Enter,
    /// Pass over it. Its end is not reported either.
    Skip,
    /// Read no further in this part.
    Stop,
}

/// Receives a part's events. Offsets count bytes of the decoded part.
pub(crate) trait Handler {
    fn start(&mut self, tag: &Tag) -> Result<Step>;

    /// `range` is empty for an element that is closed by its start tag.
    fn end(&mut self, _range: Range<usize>) -> Result<()> {
        Ok(())
    }

    /// One run of text can arrive in several pieces. Line ends are not normalized.
    fn text(&mut self, _text: &str, _offset: usize) -> Result<()> {
        Ok(())
    }

    /// Comes only from a stream that is [`deferring`](Stream::deferring).
    fn deferred(&mut self, _content: Fragment) -> Result<()> {
        Ok(())
    }

    /// A comment, a processing instruction or a declaration.
    fn other(&mut self, _range: Range<usize>) {}
}

/// One XML part being read.
pub(crate) struct Stream {
    supply: Supply,
    batch: Batch,
    size: u64,
    walker: Walker,
}

/// Follows the elements and their prefixes.
struct Walker {
    part: String,
    bindings: Bindings,
    attributes: RefCell<AttributeCache>,
    limits: Limits,
    depth: usize,
    /// The depth of the element being passed over.
    skipping: Option<usize>,
}

impl Stream {
    /// `size` is how many bytes `reader` is expected to give.
    pub fn new(reader: PartReader, size: u64, part: &str, limits: Limits) -> Result<Self> {
        Ok(Self::of_text(encoding::decoding(reader)?, size, part, limits))
    }

    /// The same for a part that has been decoded.
    pub(super) fn of_text(reader: PartReader, size: u64, part: &str, limits: Limits) -> Self {
        Self::decoded(reader, size, part, Bindings::new(), limits)
    }

    fn decoded(
        reader: PartReader,
        size: u64,
        part: &str,
        bindings: Bindings,
        limits: Limits,
    ) -> Self {
        let supply = Supply::Here(Box::new(Batcher::new(reader, size, part, limits)));
        let attributes = RefCell::new(AttributeCache::for_part_of(size));
        let walker = Walker {
            part: part.to_owned(),
            bindings,
            attributes,
            limits,
            depth: 0,
            skipping: None,
        };
        Self { supply, batch: Batch::default(), size, walker }
    }

    /// Opens a member of a package, if there is one of that name.
    pub fn of_member(archive: &Archive, name: &str) -> Result<Option<Self>> {
        let open =
            |index| Self::new(archive.reader(index)?, archive.size(index), name, archive.limits());
        archive.find(name).map(open).transpose()
    }

    /// Opens a flat file, which counts as one part.
    pub fn of_file(source: &SharedReader, limits: Limits) -> Result<Self> {
        Self::new(Box::new(source.as_part(limits)?), source.len(), "the file", limits)
    }

    /// Has a second thread share the work, if the part is large enough to pay for it.
    pub fn reading_ahead(self) -> Self {
        if self.size < 1 << 20 { self } else { Self { supply: self.supply.ahead(), ..self } }
    }

    /// Lets the handler get these as a [`Fragment`] instead of as events. Call it before reading.
    pub fn deferring(mut self, deferred: &'static [Deferred]) -> Self {
        if let Supply::Here(batcher) = &mut self.supply {
            batcher.defer(deferred);
        }
        self
    }

    /// Reads as if the root were the child of an element at `depth` with these prefixes.
    pub(super) fn within(
        xml: String,
        part: &str,
        prefixes: Prefixes,
        depth: usize,
        limits: Limits,
    ) -> Self {
        let size = xml.len() as u64;
        let mut stream =
            Self::decoded(Box::new(Cursor::new(xml)), size, part, Bindings::of(prefixes), limits);
        stream.walker.depth = depth;
        stream
    }

    pub fn limits(&self) -> Limits {
        self.walker.limits
    }

    pub fn run(mut self, handler: &mut impl Handler) -> Result<()> {
        while self.advance(handler)? {}
        Ok(())
    }

    /// Reports one more batch, and says whether there is more.
    pub fn advance(&mut self, handler: &mut impl Handler) -> Result<bool> {
        self.supply.refill(&mut self.batch);
        if self.walker.walk(&self.batch, handler)? == Step::Stop {
            return Ok(false);
        }
        self.batch.ending.take().map_or(Ok(true), |ending| ending.map(|()| false))
    }
}

impl Walker {
    fn walk(&mut self, batch: &Batch, handler: &mut impl Handler) -> Result<Step> {
        static XMLNS: LazyLock<Finder> = LazyLock::new(|| Finder::new("xmlns"));
        let (text, offset) = (batch.text.as_str(), batch.place.offset);
        let mut declarations = XMLNS.find_iter(text.as_bytes()).peekable();
        let mut next = 0;
        for token in &batch.tokens {
            let (start, end) = (std::mem::replace(&mut next, token.end), token.end);
            if self.skipping.is_some() {
                self.pass_over(token.kind);
                continue;
            }
            match token.kind {
                Kind::Start(name) | Kind::Empty(name) => {
                    let is_empty = matches!(token.kind, Kind::Empty(_));
                    let (name, attributes) =
                        text[start + 1..end - 1 - usize::from(is_empty)].split_at(name as usize);
                    self.depth += 1;
                    if declarations.peek().is_some_and(|&found| found < end) {
                        while declarations.next_if(|&found| found < end).is_some() {}
                        self.declare(attributes)
                            .map_err(|why| batch.malformed(&self.part, start, why))?;
                    }
                    match self.report(batch, name, attributes, start..end, handler)? {
                        Step::Stop => return Ok(Step::Stop),
                        Step::Enter if is_empty => {
                            self.leave();
                            handler.end(offset + end..offset + end)?;
                        }
                        Step::Skip if is_empty => self.leave(),
                        Step::Skip => self.skipping = Some(self.depth),
                        Step::Enter => {}
                    }
                }
                Kind::End => {
                    self.leave();
                    handler.end(offset + start..offset + end)?;
                }
                Kind::Text => handler.text(&text[start..end], offset + start)?,
                Kind::CData => handler
                    .text(&text[start + "<![CDATA[".len()..end - "]]>".len()], offset + start)?,
                Kind::Reference(character) => {
                    handler.text(character.encode_utf8(&mut [0; 4]), offset + start)?
                }
                Kind::Other => handler.other(offset + start..offset + end),
                Kind::Deferred => {
                    let prefixes = Prefixes::clone(&self.bindings.current);
                    handler.deferred(Fragment::new(
                        &text[start..end],
                        prefixes,
                        self.depth,
                        self.limits,
                    ))?;
                }
                Kind::Margin => {}
            }
        }
        Ok(Step::Enter)
    }

    #[inline]
    fn pass_over(&mut self, kind: Kind) {
        match kind {
            Kind::Start(_) => self.depth += 1,
            Kind::End if self.skipping == Some(self.depth) => {
                self.skipping = None;
                self.leave();
            }
            Kind::End => self.depth -= 1,
            _ => {}
        }
    }

    #[inline]
    fn leave(&mut self) {
        if self.bindings.declares(self.depth) {
            self.bindings.leave(self.depth);
            self.attributes.get_mut().clear();
        }
        self.depth -= 1;
    }

    #[inline]
    fn report(
        &self,
        batch: &Batch,
        name: &str,
        attributes: &str,
        range: Range<usize>,
        handler: &mut impl Handler,
    ) -> Result<Step> {
        let Some((ns, name)) = self.bindings.resolve_name(name) else {
            let why = format!("the prefix \"{}\" is not declared", excerpt(split_name(name).0));
            return Err(batch.malformed(&self.part, range.start, why));
        };
        let tag = Tag {
            ns,
            name,
            depth: self.depth,
            range: batch.place.offset + range.start..batch.place.offset + range.end,
            attributes,
            bindings: &self.bindings,
            cache: &self.attributes,
            state: Cell::new(State::Unparsed),
        };
        let step = handler.start(&tag)?;
        if tag.state.get() == State::Malformed {
            let why = format!("<{}> has a broken attribute", excerpt(name));
            return Err(batch.malformed(&self.part, range.start, why));
        }
        Ok(step)
    }

    fn declare(&mut self, attributes: &str) -> std::result::Result<(), quick_xml::Error> {
        for attribute in Attributes::new(attributes, 0).with_checks(false) {
            let attribute = attribute?;
            if let Some(prefix) = declared_prefix(attribute.key.0) {
                let uri = attribute.normalized_value(XmlVersion::Implicit1_0)?;
                self.bindings.declare(self.depth, prefix, &uri);
                self.attributes.get_mut().clear();
            }
        }
        Ok(())
    }
}
