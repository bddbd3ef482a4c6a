//! Checks that a document's listings count up one by one.

use foldhash::{HashMap, HashSet};

use super::{Warning, WarningKind};
use crate::paragraph::caption::Number;

#[derive(Default)]
pub(super) struct Numbering {
    /// The last count for each tag and chapter.
    last: HashMap<(String, String), u64>,
    seen: HashSet<(String, String)>,
    /// Of the last caption that had one. A caption that lacks its tag word counts on with that.
    tag: String,
}

impl Numbering {
    pub fn check(&mut self, number: &Number, chapter: Option<&str>) -> Option<Warning> {
        let (count, chapter_parts) = number.parts.split_last()?;
        let count: u64 = count.parse().ok()?;
        if !number.tag.is_empty() {
            self.tag.clone_from(&number.tag);
        }
        let last = self.last.insert((self.tag.clone(), chapter_parts.join("-")), count);
        let is_new = self.seen.insert((number.tag.clone(), number.text()));
        let sibling = |count: u64| [chapter_parts, &[count.to_string()]].concat().join("-");
        let renumber = "correct the caption, or turn these checks off with -W";
        let (message, hint) = match (chapter.zip(number.chapter()), last) {
            (Some((expected, own)), _) if expected != own => (
                format!("the document is chapter {expected}, not {own}"),
                "correct the caption or the chapter number, or turn these checks off with -W",
            ),
            _ if !is_new => ("the number is used twice".to_owned(), renumber),
            (_, Some(last)) if count < last => {
                (format!("the number steps back from {}", sibling(last)), renumber)
            }
            (_, Some(last)) if count > last + 1 => (
                format!("there is a gap after {}", sibling(last)),
                "correct the caption, or check that the missing listing is in a code style",
            ),
            _ => return None,
        };
        Some(Warning::new(WarningKind::Numbering, message, hint))
    }
}
