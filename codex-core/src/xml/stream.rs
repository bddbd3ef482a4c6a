//! Feeds a part to a handler, one chunk at a time.
//!
//! Each chunk gets a `quick_xml` reader of its own, which borrows its events from the chunk. What
//! has to outlast a chunk (open elements, prefixes) is kept here.

use std::{cell::Cell, fmt::Display, io::Read, ops::Range};

use quick_xml::errors::{Error as XmlError, IllFormedError};
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape::resolve_xml_entity};

use super::namespace::{Bindings, declared_prefix, split_name};
use super::{Tag, encoding, is_space};
use crate::package::{Archive, PartReader};
use crate::{Error, ErrorKind, Limits, Result, error::excerpt, limits::in_words};

const CHUNK_BYTES: usize = 64 << 10;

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

    /// A comment, a processing instruction or a declaration.
    fn other(&mut self, _range: Range<usize>) {}
}

/// One XML part being read.
pub(crate) struct Stream {
    reader: PartReader,
    buffer: Vec<u8>,
    /// How much of `buffer` is read and not yet parsed.
    filled: usize,
    parser: Parser,
}

struct Parser {
    part: String,
    limits: Limits,
    /// The bytes and the lines before the current chunk.
    offset: usize,
    lines: usize,
    bindings: Bindings,
    /// The names of the open elements, end to end, and where each starts.
    open_names: String,
    open_starts: Vec<usize>,
    /// The depth of the element being passed over.
    skipping: Option<usize>,
    seen_root: bool,
    finished: bool,
}

/// Why a chunk could not be parsed.
enum Fault {
    Malformed(String),
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

fn malformed<T>(why: impl Display) -> std::result::Result<T, Fault> {
    Err(Fault::Malformed(why.to_string()))
}

impl Stream {
    pub fn new(reader: PartReader, part: &str, limits: Limits) -> Result<Self> {
        let parser = Parser {
            part: part.to_owned(),
            limits,
            offset: 0,
            lines: 0,
            bindings: Bindings::new(),
            open_names: String::new(),
            open_starts: Vec::new(),
            skipping: None,
            seen_root: false,
            finished: false,
        };
        Ok(Self { reader: encoding::decoding(reader)?, buffer: Vec::new(), filled: 0, parser })
    }

    /// Opens a member of a package, if there is one of that name.
    pub fn of_member(archive: &Archive, name: &str) -> Result<Option<Self>> {
        let open = |index| Self::new(archive.reader(index)?, name, archive.limits());
        archive.find(name).map(open).transpose()
    }

    pub fn limits(&self) -> Limits {
        self.parser.limits
    }

    pub fn run(mut self, handler: &mut impl Handler) -> Result<()> {
        while self.advance(handler)? {}
        Ok(())
    }

    /// Parses one more chunk, and says whether there is more.
    pub fn advance(&mut self, handler: &mut impl Handler) -> Result<bool> {
        let at_end = self.fill()?;
        let bytes = &self.buffer[..self.filled];
        let chunk = match str::from_utf8(bytes) {
            Ok(chunk) => chunk,
            Err(error) if error.error_len().is_none() && !at_end => {
                bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
            }
            Err(error) => {
                let place = self.parser.place(&bytes[..error.valid_up_to()]);
                return Err(encoding::invalid(encoding_rs::UTF_8).within(place));
            }
        };
        let used = self.parser.parse(chunk, at_end, handler)?;
        self.parser.offset += used;
        self.parser.lines += memchr::memchr_iter(b'\n', &bytes[..used]).count();
        self.buffer.copy_within(used..self.filled, 0);
        self.filled -= used;
        Ok(!self.parser.finished)
    }

    /// Tops the buffer up, and says whether the part has ended.
    fn fill(&mut self) -> Result<bool> {
        let most = self.parser.limits.working_bytes();
        if self.filled >= most {
            let (part, most) = (&self.parser.part, in_words(most as u64));
            return Err(Error::limit(format_args!(
                "one tag in {part} is past the limit of {most}"
            )));
        }
        // Doubling keeps the time linear when one tag spans many chunks.
        let wanted = (self.filled * 2).clamp(CHUNK_BYTES, most);
        if self.buffer.len() < wanted {
            self.buffer.resize(wanted, 0);
        }
        while self.filled < wanted {
            match self.reader.read(&mut self.buffer[self.filled..wanted]) {
                Ok(0) => return Ok(true),
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::from_io(error)),
            }
        }
        Ok(false)
    }
}

impl Parser {
    /// Parses the whole events in `chunk`, and returns how many bytes they take.
    fn parse(&mut self, chunk: &str, at_end: bool, handler: &mut impl Handler) -> Result<usize> {
        // A new reader would take U+FEFF for a byte-order mark and drop it.
        let rest = chunk.trim_start_matches('\u{FEFF}');
        let lead = chunk.len() - rest.len();
        if lead > 0 && self.skipping.is_none() {
            handler.text(&chunk[..lead], self.offset)?;
        }
        let mut reader = Reader::from_str(rest);
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        let may_declare = memchr::memmem::find(chunk.as_bytes(), b"xmlns").is_some();
        let mut used = lead;
        while !self.finished {
            let event = reader.read_event();
            let end = lead + reader.buffer_position() as usize;
            let range = self.offset + used..self.offset + end;
            let outcome = match event {
                Ok(Event::Start(tag)) => self.start(&tag, range, may_declare, handler),
                Ok(Event::End(tag)) => self.end(tag.name().0, range, handler),
                Ok(Event::Text(text)) => self.text(&text, range.start, handler),
                Ok(Event::Empty(tag)) => self.empty(&tag, range, may_declare, handler),
                Ok(Event::GeneralRef(name)) => self.reference(&name, range.start, handler),
                Ok(Event::CData(text)) => self.text(&text, range.start, handler),
                Ok(Event::DocType(text)) if text.contains("<!ENTITY") => {
                    Err(self.entities().into())
                }
                Ok(Event::DocType(_) | Event::Comment(_) | Event::PI(_) | Event::Decl(_)) => {
                    handler.other(range);
                    Ok(())
                }
                Ok(Event::Eof) if at_end => self.finish(),
                Ok(Event::Eof) => break,
                Err(XmlError::Syntax(_)) if !at_end => break,
                Err(XmlError::IllFormed(IllFormedError::UnclosedReference))
                    if !at_end && end >= chunk.len() =>
                {
                    break;
                }
                Err(error) => malformed(error),
            };
            match outcome {
                Ok(()) => used = end,
                Err(Fault::Other(error)) => return Err(error),
                Err(Fault::Malformed(why)) => {
                    let place = self.place(&chunk.as_bytes()[..used]);
                    let hint =
                        "restore the document from a backup, or repair the XML at that place";
                    let message = format!("malformed XML in {place}: {why}");
                    return Err(Error::new(ErrorKind::MalformedXml, message, hint));
                }
            }
        }
        Ok(used)
    }

    fn place(&self, before: &[u8]) -> String {
        let line = self.lines + memchr::memchr_iter(b'\n', before).count() + 1;
        format!("{}, line {line}, byte {}", self.part, self.offset + before.len())
    }

    fn entities(&self) -> Error {
        let message = format!("{} declares XML entities, and the limit is none", self.part);
        let hint = "word processors write none: remove the DOCTYPE and write their text out";
        Error::new(ErrorKind::Limit, message, hint)
    }

    fn start(
        &mut self,
        tag: &BytesStart,
        range: Range<usize>,
        may_declare: bool,
        handler: &mut impl Handler,
    ) -> Outcome {
        self.open_starts.push(self.open_names.len());
        self.open_names.push_str(tag.name().0);
        let depth = self.open_starts.len();
        if self.report(tag, depth, range, may_declare, handler)? == Step::Skip {
            self.skipping.get_or_insert(depth);
        }
        Ok(())
    }

    fn empty(
        &mut self,
        tag: &BytesStart,
        range: Range<usize>,
        may_declare: bool,
        handler: &mut impl Handler,
    ) -> Outcome {
        let (depth, end) = (self.open_starts.len() + 1, range.end);
        if self.report(tag, depth, range, may_declare, handler)? == Step::Enter {
            handler.end(end..end)?;
        }
        self.bindings.leave(depth);
        Ok(())
    }

    fn report(
        &mut self,
        tag: &BytesStart,
        depth: usize,
        range: Range<usize>,
        may_declare: bool,
        handler: &mut impl Handler,
    ) -> std::result::Result<Step, Fault> {
        if depth > self.limits.nesting() {
            let (part, most) = (&self.part, self.limits.nesting());
            return Err(
                Error::limit(format_args!("{part} nests past the limit of {most} levels")).into()
            );
        }
        if self.skipping.is_some() {
            return Ok(Step::Skip);
        }
        if depth == 1 && std::mem::replace(&mut self.seen_root, true) {
            return malformed("there is a second root element");
        }
        let attributes = tag.attributes_raw();
        if may_declare && attributes.contains("xmlns") {
            self.declare(tag, depth)?;
        }
        let (prefix, name) = split_name(tag.name().0);
        let Some(ns) = self.bindings.resolve(prefix) else {
            return malformed(format_args!("the prefix \"{}\" is not declared", excerpt(prefix)));
        };
        let tag = Tag {
            ns,
            name,
            depth,
            range,
            attributes,
            bindings: &self.bindings,
            malformed: Cell::new(false),
        };
        let step = handler.start(&tag)?;
        if tag.malformed.get() {
            return malformed(format_args!("<{}> has a broken attribute", excerpt(name)));
        }
        self.finished |= step == Step::Stop;
        Ok(step)
    }

    fn declare(&mut self, tag: &BytesStart, depth: usize) -> Outcome {
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.or_else(malformed)?;
            if let Some(prefix) = declared_prefix(attribute.key.0) {
                let uri = attribute.normalized_value(XmlVersion::Implicit1_0).or_else(malformed)?;
                self.bindings.declare(depth, prefix, &uri);
            }
        }
        Ok(())
    }

    fn end(&mut self, name: &str, range: Range<usize>, handler: &mut impl Handler) -> Outcome {
        let depth = self.open_starts.len();
        let Some(start) = self.open_starts.pop() else {
            return malformed(format_args!("</{}> closes nothing", excerpt(name)));
        };
        if self.open_names[start..] != *name {
            let open = excerpt(&self.open_names[start..]);
            return malformed(format_args!("<{open}> is closed by </{}>", excerpt(name)));
        }
        self.open_names.truncate(start);
        self.bindings.leave(depth);
        match self.skipping {
            None => handler.end(range)?,
            Some(skipped) if skipped == depth => self.skipping = None,
            Some(_) => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str, offset: usize, handler: &mut impl Handler) -> Outcome {
        if self.open_starts.is_empty() {
            // DOS editors end a file with Ctrl-Z.
            if !text.chars().all(|character| is_space(character) || character == '\u{1A}') {
                return malformed("there is text outside the root element");
            }
        } else if self.skipping.is_none() {
            handler.text(text, offset)?;
        }
        Ok(())
    }

    fn reference(&mut self, name: &BytesRef, offset: usize, handler: &mut impl Handler) -> Outcome {
        match (resolve_xml_entity(name), name.resolve_char_ref()) {
            (Some(text), _) => self.text(text, offset, handler),
            (_, Ok(Some(character))) => {
                self.text(character.encode_utf8(&mut [0; 4]), offset, handler)
            }
            _ => malformed(format_args!("&{}; is not defined", excerpt(name))),
        }
    }

    fn finish(&mut self) -> Outcome {
        self.finished = true;
        match self.open_starts.last() {
            Some(&start) => malformed(format_args!(
                "it is truncated inside <{}>",
                excerpt(&self.open_names[start..])
            )),
            None if !self.seen_root => malformed("it is empty"),
            None => Ok(()),
        }
    }
}

type Outcome = std::result::Result<(), Fault>;
