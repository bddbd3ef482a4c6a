//! What an extraction yields.

use std::sync::Arc;

use serde::ser::{Serialize, SerializeMap, Serializer};

/// What listings and snippets have in common.
#[derive(Debug, Clone, PartialEq, Eq)]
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

    /// The listing, if it is one.
    pub fn as_listing(&self) -> Option<&Listing> {
        match self {
            Self::Listing(listing) => Some(listing),
            Self::Snippet(_) => None,
        }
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
        map.serialize_entry("heading", &self.heading())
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
