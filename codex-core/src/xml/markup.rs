//! New XML, described before it goes into a tree.

use crate::{Error, Result, error::excerpt};

/// An element or a run of text. Names carry their usual prefix, whatever the part calls it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Markup {
    Element { name: String, attributes: Vec<(String, String)>, children: Vec<Markup> },
    Text(String),
}

pub(crate) fn element(name: &str) -> Markup {
    Markup::Element { name: name.to_owned(), attributes: Vec::new(), children: Vec::new() }
}

impl Markup {
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        if let Self::Element { attributes, .. } = &mut self {
            attributes.push((name.to_owned(), value.to_string()));
        }
        self
    }

    pub fn with_some(self, name: &str, value: Option<impl ToString>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    pub fn children(mut self, more: impl IntoIterator<Item = Markup>) -> Self {
        if let Self::Element { children, .. } = &mut self {
            children.extend(more);
        }
        self
    }

    pub fn child(self, child: Markup) -> Self {
        self.children([child])
    }

    pub fn text(self, text: &str) -> Self {
        self.child(Self::Text(text.to_owned()))
    }

    /// Fails if any text or attribute in it has a character that XML cannot hold.
    pub fn check(&self) -> Result<()> {
        match self {
            Self::Text(text) => check_text(text),
            Self::Element { attributes, children, .. } => {
                attributes.iter().try_for_each(|(_, value)| check_text(value))?;
                children.iter().try_for_each(Self::check)
            }
        }
    }
}

/// Fails if `text` has a character outside the `Char` production of XML 1.0.
pub(crate) fn check_text(text: &str) -> Result<()> {
    let forbidden = |c: &char| matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
    text.chars().find(forbidden).map_or(Ok(()), |character| {
        let (code, text) = (u32::from(character), excerpt(text));
        let message = format!("XML cannot hold the character U+{code:04X} in {text:?}");
        Err(Error::invalid(message, "remove it, or write it as an escape sequence"))
    })
}

/// Escapes text or an attribute's value so that it reads back the same.
pub(crate) fn escape(text: &str, in_attribute: bool) -> String {
    // With no branch in it, this loop takes many bytes at a time.
    let may_need_it = |byte: u8| (byte < b' ') | matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\'');
    if !text.bytes().fold(false, |found, byte| found | may_need_it(byte)) {
        return text.to_owned();
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\r' => escaped.push_str("&#13;"),
            '"' if in_attribute => escaped.push_str("&quot;"),
            '\'' if in_attribute => escaped.push_str("&apos;"),
            '\n' if in_attribute => escaped.push_str("&#10;"),
            '\t' if in_attribute => escaped.push_str("&#9;"),
            _ => escaped.push(character),
        }
    }
    escaped
}
