//! Checks that the events of a part make a well-formed whole.

use quick_xml::{escape::resolve_xml_entity, events::BytesRef};

use super::{Batcher, Checked, Fault, Kind, malformed};
use crate::{Error, ErrorKind, error::excerpt, xml::is_space};

impl Batcher {
    pub(super) fn entities(&self) -> Fault {
        let message = format!("{} declares XML entities, and the limit is none", self.part);
        let hint = "word processors write none: remove the DOCTYPE and write their text out";
        Fault::Other(Error::new(ErrorKind::Limit, message, hint))
    }

    /// Checks that an element can start here, and returns the length of its name.
    #[inline]
    pub(super) fn enter(&mut self, name: &str) -> Checked<u32> {
        let (depth, most) = (self.open_starts.len(), self.limits.nesting());
        if depth >= most {
            let message = format!("{} nests past the limit of {most} levels", self.part);
            return Err(Fault::Other(Error::limit(message)));
        }
        if depth == 0 && std::mem::replace(&mut self.seen_root, true) {
            return malformed("there is a second root element");
        }
        name.len().try_into().or_else(malformed)
    }

    #[inline]
    pub(super) fn start(&mut self, name: &str) -> Checked {
        let length = self.enter(name)?;
        self.open_starts.push(self.open_names.len());
        self.open_names.push_str(name);
        Ok(Kind::Start(length))
    }

    #[inline]
    pub(super) fn end(&mut self, name: &str) -> Checked {
        let Some(start) = self.open_starts.pop() else {
            return malformed(format_args!("</{}> closes nothing", excerpt(name)));
        };
        if self.open_names.as_bytes()[start..] != *name.as_bytes() {
            let open = excerpt(&self.open_names[start..]);
            return malformed(format_args!("<{open}> is closed by </{}>", excerpt(name)));
        }
        self.open_names.truncate(start);
        Ok(Kind::End)
    }

    pub(super) fn text(&self, text: &str, kind: Kind) -> Checked {
        // DOS editors end a file with Ctrl-Z.
        let is_margin = |character| is_space(character) || character == '\u{1A}';
        match self.open_starts.is_empty() {
            false => Ok(kind),
            true if text.chars().all(is_margin) => Ok(Kind::Margin),
            true => malformed("there is text outside the root element"),
        }
    }

    pub(super) fn reference(&self, name: &BytesRef) -> Checked {
        let predefined = resolve_xml_entity(name).and_then(|text| text.chars().next());
        match predefined.or_else(|| name.resolve_char_ref().ok()?) {
            Some(character) => {
                self.text(character.encode_utf8(&mut [0; 4]), Kind::Reference(character))
            }
            None => malformed(format_args!("&{}; is not defined", excerpt(name))),
        }
    }

    pub(super) fn finish(&self) -> Checked<()> {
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
