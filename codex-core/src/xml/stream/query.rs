//! Short ways to read a small part without writing a handler for it.

use std::ops::Range;

use super::{Handler, Step, Stream, Tag};
use crate::{Limits, Result};

impl Stream {
    /// Calls `visit` with each start tag.
    pub fn each_tag(self, visit: impl FnMut(&Tag) -> Step) -> Result<()> {
        struct Visitor<F>(F);
        impl<F: FnMut(&Tag) -> Step> Handler for Visitor<F> {
            fn start(&mut self, tag: &Tag) -> Result<Step> {
                Ok(self.0(tag))
            }
        }
        self.run(&mut Visitor(visit))
    }

    /// The text of each element that `key_of` names, up to the tag that `stop_at` accepts.
    /// A `p` element within it starts a line.
    pub fn texts(
        self,
        key_of: impl FnMut(&Tag) -> Option<String>,
        stop_at: impl FnMut(&Tag) -> bool,
    ) -> Result<Vec<(String, String)>> {
        let limits = self.limits();
        let mut collector =
            Collector { key_of, stop_at, found: Vec::new(), inside: 0, bytes: 0, limits };
        self.run(&mut collector)?;
        Ok(collector.found)
    }
}

struct Collector<K, S> {
    key_of: K,
    stop_at: S,
    found: Vec<(String, String)>,
    /// How many levels deep the reader is in a named element.
    inside: usize,
    bytes: usize,
    limits: Limits,
}

impl<K: FnMut(&Tag) -> Option<String>, S: FnMut(&Tag) -> bool> Handler for Collector<K, S> {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        if self.inside > 0 {
            // Word keeps deleted text and field codes in elements of their own.
            if matches!(tag.name, "del" | "instrText") {
                return Ok(Step::Skip);
            }
            self.inside += 1;
            if matches!(tag.name, "p" | "br")
                && self.found.last().is_some_and(|last| !last.1.is_empty())
            {
                self.text("\n", 0)?;
            }
        } else if (self.stop_at)(tag) {
            return Ok(Step::Stop);
        } else if let Some(key) = (self.key_of)(tag) {
            self.found.push((key, String::new()));
            self.inside = 1;
        }
        Ok(Step::Enter)
    }

    fn end(&mut self, _: Range<usize>) -> Result<()> {
        self.inside = self.inside.saturating_sub(1);
        Ok(())
    }

    fn text(&mut self, text: &str, _: usize) -> Result<()> {
        if let Some((_, found)) = self.found.last_mut().filter(|_| self.inside > 0) {
            self.limits.charge_text(&mut self.bytes, text.len())?;
            found.push_str(text);
        }
        Ok(())
    }
}
