//! What an extraction yields.

use std::sync::Arc;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{found::Details, printed_lines::PrintedLines};
use crate::code::{Includes, Naming, leading_number, number_prefixes};
use crate::{Language, finding::Rule, paragraph::is_blank};

/// What listings and snippets have in common.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Body {
    pub file_name: String,
    pub header: String,
    pub code: String,
    pub heading: Option<Arc<str>>,
    /// Its place among all of the document's blocks, skipped ones included.
    pub index: usize,
    /// A digest of the text that leads up to it, if that was read.
    pub context: Option<String>,
    /// The name of its first paragraph's style.
    pub style: String,
    /// Some of it is code by its look or its text, and not by its style.
    pub is_by_look: bool,
    pub page: Page,
    pub language: Option<Language>,
    pub details: Option<Box<Details>>,
    pub printed_lines: PrintedLines,
}

/// Blocks are equal whatever their pages: the same paragraphs, given without their document, have none.
#[derive(Debug, Clone, Default, Eq)]
pub(crate) struct Page(pub Option<u32>);

impl PartialEq for Page {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A run of adjacent paragraphs of code.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Block {
    /// It has a numbered caption.
    Listing(Listing),
    /// It has none.
    Snippet(Snippet),
}

/// A block with a numbered caption.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listing {
    pub(super) body: Body,
    pub(super) number: String,
    pub(super) caption: String,
}

/// A block without a numbered caption.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Snippet {
    pub(super) body: Body,
}

impl Listing {
    fn body(&self) -> &Body {
        &self.body
    }

    /// Its number with `-` between the parts, such as `3-2`, `A-1` or `7`.
    pub fn number(&self) -> &str {
        &self.number
    }

    /// Its whole caption, trimmed, with an automatic label in front.
    pub fn caption(&self) -> &str {
        &self.caption
    }
}

impl Snippet {
    fn body(&self) -> &Body {
        &self.body
    }
}

impl Block {
    pub(crate) fn body(&self) -> &Body {
        match self {
            Self::Listing(listing) => &listing.body,
            Self::Snippet(snippet) => &snippet.body,
        }
    }

    /// Output or prose, for an edit to it. `name` is what messages call it.
    pub(crate) fn of_text(name: String, text: String) -> Self {
        Self::Snippet(Snippet {
            body: Body { file_name: name, code: text, index: usize::MAX, ..Body::default() },
        })
    }

    /// The listing, if it is one.
    pub fn as_listing(&self) -> Option<&Listing> {
        match self {
            Self::Listing(listing) => Some(listing),
            Self::Snippet(_) => None,
        }
    }

    /// The page of one of its lines, which count from 1.
    pub(crate) fn page_of(&self, line: usize) -> Option<u32> {
        let turns = self.body().details.iter().flat_map(|details| &details.page_turns);
        turns
            .take_while(|(first, _)| *first <= line)
            .last()
            .map(|(_, page)| *page)
            .filter(|_| self.page().is_some())
            .or(self.page())
    }

    /// The number that the book prints beside one of its lines.
    pub(crate) fn printed_line(&self, line: usize) -> Option<u32> {
        if let Some(number) = self.body().printed_lines.number_of(line) {
            return Some(number);
        }
        let (number, _) = leading_number(self.line(line)?)?;
        number_prefixes(self.code()).map(|_| number)
    }

    /// The text of a line, which counts from 1.
    pub(crate) fn line(&self, line: usize) -> Option<&str> {
        self.code().lines().nth(line.checked_sub(1)?)
    }

    pub(crate) fn ignores(&self, rule: Rule) -> bool {
        self.body().details.as_ref().is_some_and(|details| details.ignored.contains(&rule))
    }

    /// `code` as this block can hold it. A blank line has no look, so it cannot start or end a
    /// block that is found by its look.
    pub(crate) fn fitted<'c>(&self, mut code: &'c str) -> &'c str {
        if !self.body().is_by_look || is_blank(code) {
            return code;
        }
        let mut own = self.code().lines();
        if !own.clone().next().is_some_and(is_blank) {
            let blanks = code.split_inclusive('\n').take_while(|line| is_blank(line));
            code = &code[blanks.map(str::len).sum::<usize>()..];
        }
        if !own.next_back().is_some_and(is_blank) {
            let blanks = code.split_inclusive('\n').rev().take_while(|line| is_blank(line));
            code = &code[..code.len() - blanks.map(str::len).sum::<usize>()];
        }
        code
    }

    pub(crate) fn must_fail(&self) -> bool {
        self.body().details.as_ref().is_some_and(|details| details.must_fail)
    }

    pub(crate) fn pin(&self) -> Option<&str> {
        self.body().details.as_ref()?.pin.as_deref()
    }

    pub(crate) fn has_own_name(&self) -> bool {
        self.body().details.as_ref().is_some_and(|details| details.own_name.is_some())
    }

    /// The name that the book gives its file, if it gives one.
    pub(crate) fn printed_name(&self, includes: &Includes) -> Option<String> {
        let naming = Naming {
            own: self.body().details.as_ref().and_then(|details| details.own_name.as_deref()),
            label: self.label(),
            caption: self.as_listing().map(Listing::caption),
            code: self.code(),
            language: self.language(),
        };
        naming.name(includes)
    }

    pub(crate) fn has_margin_indents(&self) -> bool {
        self.body().details.as_ref().is_some_and(|details| details.has_margin_indents)
    }

    /// `listing` or `snippet`.
    pub fn kind_name(&self) -> &'static str {
        if self.as_listing().is_some() { "listing" } else { "snippet" }
    }
}

macro_rules! shared_accessors {
    ($($owner:ty),*) => {$(
        impl $owner {
            /// The name of its file, relative to the output directory.
            pub fn file_name(&self) -> &str {
                &self.body().file_name
            }

            /// Its lines, each ending in LF, with no header.
            pub fn code(&self) -> &str {
                &self.body().code
            }

            /// The comments that open its file. It can be empty.
            pub fn header(&self) -> &str {
                &self.body().header
            }

            /// What its file holds: the header, then the code. A first line such as `#!/bin/sh` stays first.
            pub fn contents(&self) -> String {
                super::with_header(self.header(), self.code())
            }

            /// The text of the nearest heading before it.
            pub fn heading(&self) -> Option<&str> {
                self.body().heading.as_deref()
            }

            /// The name that is printed above it as that of its file.
            pub fn label(&self) -> Option<&str> {
                self.body().details.as_ref()?.label.as_deref()
            }

            /// What the manuscript says that it prints, each line ending in LF.
            pub fn output(&self) -> Option<&str> {
                self.body().details.as_ref()?.output.as_deref()
            }

            /// The page on which it starts, from 1, if the word processor stored any page break.
            pub fn page(&self) -> Option<u32> {
                self.body().page.0 }

            /// Its language, by its extension or the configuration.
            pub fn language(&self) -> Option<Language> {
                self.body().language
            }
        }
    )*};
}

shared_accessors!(Block, Listing, Snippet);

impl Block {
    /// Adds the fields that `--json` prints for every block.
    pub(crate) fn serialize_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        let listing = self.as_listing();
        map.serialize_entry("kind", self.kind_name())?;
        map.serialize_entry("number", &listing.map(Listing::number))?;
        map.serialize_entry("caption", &listing.map(Listing::caption))?;
        map.serialize_entry("file", self.file_name())?;
        map.serialize_entry("code", self.code())?;
        map.serialize_entry("heading", &self.heading())?;
        map.serialize_entry("label", &self.label())?;
        map.serialize_entry("output", &self.output())?;
        map.serialize_entry("page", &self.page())?;
        map.serialize_entry("language", &self.language())
    }
}

/// Its fields are those of `--json`, but for `document`.
impl Serialize for Block {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.serialize_fields(&mut map)?;
        map.end()
    }
}
