//! Cuts a part into batches of events.
//!
//! Each batch gets a `quick_xml` reader of its own. What has to outlast one is kept here.

mod checks;
mod plain;

use std::{fmt::Display, io::Read};

use quick_xml::errors::{Error as XmlError, IllFormedError};
use quick_xml::{Reader, events::Event};

use super::{Deferred, fragment::content_length};
use crate::package::PartReader;
use crate::xml::encoding;
use crate::{Error, ErrorKind, Limits, Result, limits::in_words};

const BATCH_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// With the length of its name.
    Start(u32),
    Empty(u32),
    End,
    Text,
    CData,
    Reference(char),
    /// A comment, a processing instruction or a declaration.
    Other,
    /// The rest of an element, not tokenized.
    Deferred,
    /// White space outside the root element.
    Margin,
}

/// An event. It starts where the one before it ends.
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub end: usize,
}

/// Where a batch stands in its part.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub offset: usize,
    lines: usize,
}

#[derive(Default)]
pub(super) struct Batch {
    pub text: String,
    pub tokens: Vec<Token>,
    pub place: Place,
    /// What follows the tokens, if no further batch does.
    pub ending: Option<Result<()>>,
}

impl Place {
    fn after(self, bytes: &[u8]) -> Self {
        let lines = self.lines + memchr::memchr_iter(b'\n', bytes).count();
        Self { offset: self.offset + bytes.len(), lines }
    }

    fn describe(self, part: &str) -> String {
        format!("{part}, line {}, byte {}", self.lines + 1, self.offset)
    }
}

impl Batch {
    /// The error for a fault at `offset` in this batch.
    pub fn malformed(&self, part: &str, offset: usize, why: impl Display) -> Error {
        let place = self.place.after(&self.text.as_bytes()[..offset]).describe(part);
        let hint = "restore the document from a backup, or repair the XML at that place";
        Error::new(ErrorKind::MalformedXml, format_args!("malformed XML in {place}: {why}"), hint)
    }
}

pub(super) struct Batcher {
    reader: PartReader,
    part: String,
    limits: Limits,
    /// How much to read at a time: less for a small part, whose buffer need not be cleared.
    batch_bytes: usize,
    /// Bytes are checked here, and then copied into a batch as text.
    buffer: Vec<u8>,
    /// What was read after the last whole event.
    rest: Vec<u8>,
    place: Place,
    /// The names of the open elements, end to end, and where each starts.
    open_names: String,
    open_starts: Vec<usize>,
    seen_root: bool,
    deferred: &'static [Deferred],
    /// One bit for each depth in `deferred`, so that most tags are ruled out at once.
    deferred_depths: u64,
}

/// Why an event is refused.
enum Fault {
    Malformed(String),
    Other(Error),
}

type Checked<T = Kind> = std::result::Result<T, Fault>;

#[cold]
fn malformed<T>(why: impl Display) -> Checked<T> {
    Err(Fault::Malformed(why.to_string()))
}

impl Batcher {
    /// `reader` gives UTF-8.
    pub fn new(reader: PartReader, size: u64, part: &str, limits: Limits) -> Self {
        Self {
            reader,
            part: part.to_owned(),
            limits,
            batch_bytes: size.saturating_add(16).min(BATCH_BYTES as u64) as usize,
            buffer: Vec::new(),
            rest: Vec::new(),
            place: Place::default(),
            open_names: String::new(),
            open_starts: Vec::new(),
            seen_root: false,
            deferred: &[],
            deferred_depths: 0,
        }
    }

    pub fn defer(&mut self, deferred: &'static [Deferred]) {
        let bit = |&(Deferred::ContentOf(depth, _) | Deferred::SiblingsOf(depth, _)): &Deferred| {
            1 << depth
        };
        (self.deferred, self.deferred_depths) =
            (deferred, deferred.iter().map(bit).fold(0, |all, bit| all | bit));
    }

    /// Makes `batch` the next one, reusing its memory.
    pub fn refill(&mut self, batch: &mut Batch) {
        batch.tokens.clear();
        batch.place = self.place;
        let outcome =
            self.read(batch).and_then(|at_end| self.tokenize(batch, at_end).map(|()| at_end));
        batch.ending = outcome.map(|at_end| at_end.then_some(())).transpose();
        let (used, unused) =
            batch.text.as_bytes().split_at(batch.tokens.last().map_or(0, |last| last.end));
        self.place = self.place.after(used);
        self.rest.splice(..0, unused.iter().copied());
    }

    /// Reads the batch's text, and says whether the part has ended.
    fn read(&mut self, batch: &mut Batch) -> Result<bool> {
        let (most, mut filled) = (self.limits.working_bytes(), self.rest.len());
        if filled >= most {
            let (part, most) = (&self.part, in_words(most as u64));
            return Err(Error::limit(format_args!(
                "one tag in {part} is past the limit of {most}"
            )));
        }
        batch.text.clear();
        let bytes = &mut self.buffer;
        // Doubling keeps the time linear when one tag spans many batches.
        bytes.resize((filled * 2).clamp(self.batch_bytes, most), 0);
        bytes[..filled].copy_from_slice(&self.rest);
        self.rest.clear();
        while filled < bytes.len() {
            match self.reader.read(&mut bytes[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::from_io(error)),
            }
        }
        let at_end = filled < bytes.len();
        bytes.truncate(filled);
        // The last character may be cut off, so it waits for the next batch.
        let last = bytes.iter().rev().take(4).position(|&byte| byte >= 0xC0);
        if let Some(last) = last.filter(|_| !at_end) {
            self.rest = bytes.split_off(filled - last - 1);
        }
        let Ok(text) = simdutf8::basic::from_utf8(bytes) else {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let place = self.place.after(valid.as_bytes()).describe(&self.part);
            return Err(encoding::invalid(encoding_rs::UTF_8).within(place));
        };
        batch.text.push_str(text);
        Ok(at_end)
    }

    /// Lists the whole events in the batch's text.
    fn tokenize(&mut self, batch: &mut Batch, at_end: bool) -> Result<()> {
        let text = batch.text.as_str();
        // A new reader would take U+FEFF for a byte-order mark and drop it.
        let rest = text.trim_start_matches('\u{FEFF}');
        let lead = text.len() - rest.len();
        batch.tokens.extend((lead > 0).then_some(Token { kind: Kind::Text, end: lead }));
        batch.tokens.reserve(text.len().min(BATCH_BYTES) / 16);
        let mut reader = Reader::from_str(rest);
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        // After text, the reader already counts on markup to follow, so nothing can be taken from under it.
        let mut is_after_tag = false;
        let fault = loop {
            let (depth, start) = (self.open_starts.len() + 1, text.len() - reader.get_ref().len());
            let plain = if is_after_tag { self.plain_event(&text[start..]) } else { None };
            let is_plain = plain.is_some();
            let kind = match plain {
                Some((kind, length)) => {
                    *reader.get_mut() = &text.as_bytes()[start + length..];
                    kind
                }
                None => match reader.read_event() {
                    Ok(Event::Start(tag)) => self.start(tag.name().0),
                    Ok(Event::End(tag)) => self.end(tag.name().0),
                    Ok(Event::Text(text)) => self.text(&text, Kind::Text),
                    Ok(Event::Empty(tag)) => self.enter(tag.name().0).map(Kind::Empty),
                    Ok(Event::GeneralRef(name)) => self.reference(&name),
                    Ok(Event::CData(text)) => self.text(&text, Kind::CData),
                    Ok(Event::DocType(text)) if text.contains("<!ENTITY") => Err(self.entities()),
                    Ok(Event::DocType(_) | Event::Comment(_) | Event::PI(_) | Event::Decl(_)) => {
                        Ok(Kind::Other)
                    }
                    Ok(Event::Eof) if at_end => break self.finish().err(),
                    Ok(Event::Eof) => break None,
                    Err(XmlError::Syntax(_)) if !at_end => break None,
                    Err(XmlError::IllFormed(IllFormedError::UnclosedReference))
                        if !at_end && reader.get_ref().is_empty() =>
                    {
                        break None;
                    }
                    Err(error) => malformed(error),
                },
            };
            let kind = match kind {
                Ok(kind) => kind,
                Err(fault) => break Some(fault),
            };
            let end = text.len() - reader.get_ref().len();
            batch.tokens.push(Token { kind, end });
            if matches!(kind, Kind::Start(_) | Kind::Empty(_))
                && self.deferred_depths >> depth.min(63) & 1 == 1
                && let Some(length) = self.deferrable(kind, depth, &text[start..], reader.get_ref())
            {
                *reader.get_mut() = &text.as_bytes()[end + length..];
                batch.tokens.push(Token { kind: Kind::Deferred, end: end + length });
            }
            is_after_tag = is_plain || matches!(kind, Kind::Start(_) | Kind::Empty(_) | Kind::End);
        };
        let used = batch.tokens.last().map_or(0, |last| last.end);
        match fault {
            None => Ok(()),
            Some(Fault::Other(error)) => Err(error),
            Some(Fault::Malformed(why)) => Err(batch.malformed(&self.part, used, why)),
        }
    }

    /// How much of `rest` is to be deferred after a tag at `depth`, which `tag` starts with.
    fn deferrable(&self, kind: Kind, depth: usize, tag: &str, rest: &[u8]) -> Option<usize> {
        let is_meant = |deferred: &Deferred| match (*deferred, kind) {
            (Deferred::ContentOf(wanted, local), Kind::Start(name))
            | (Deferred::SiblingsOf(wanted, local), Kind::Empty(name)) => {
                wanted == depth
                    && tag[1..=name as usize]
                        .strip_suffix(local)
                        .is_some_and(|prefix| prefix.is_empty() || prefix.ends_with(':'))
            }
            _ => false,
        };
        let open = self.open_starts.last().filter(|_| self.deferred.iter().any(is_meant))?;
        content_length(rest, &self.open_names[*open..])
    }
}
