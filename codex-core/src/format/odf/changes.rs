//! Follows tracked deletions whose text is still in the body.

use foldhash::HashSet;

use crate::xml::{Ns, Step, Tag};

#[derive(Default)]
pub(super) struct Deletions {
    /// The ids of the region being declared.
    region: [Option<String>; 2],
    declared: HashSet<String>,
    open: HashSet<String>,
}

impl Deletions {
    /// Reads an element within `text:tracked-changes`.
    pub fn declare(&mut self, tag: &Tag) -> Step {
        if tag.is(Ns::Text, "changed-region") {
            self.region = [tag.string(Ns::Text, "id"), tag.string(Ns::Xml, "id")];
            return Step::Enter;
        }
        if tag.is(Ns::Text, "deletion") {
            self.declared.extend(self.region.iter_mut().filter_map(Option::take));
        }
        Step::Skip
    }

    /// Reads a `text:change-start` or a `text:change-end`.
    pub fn mark(&mut self, tag: &Tag) {
        let Some(id) =
            tag.attribute(Ns::Text, "change-id").filter(|id| self.declared.contains(&**id))
        else {
            return;
        };
        if tag.name == "change-start" {
            self.open.insert(id.into_owned());
        } else {
            self.open.remove(&*id);
        }
    }

    /// Whether the reader is in deleted text.
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }
}
