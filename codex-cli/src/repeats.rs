//! Keeps a terminal from being told the same thing over and over.

/// The notes or the warnings of a run, by their kind.
#[derive(Default)]
pub struct Repeats(Vec<Kind>);

struct Kind {
    key: String,
    shown: Vec<String>,
    held_back: usize,
}

impl Repeats {
    /// Whether to show a message: one that is new, and among the first `most` of its kind.
    pub fn admits(&mut self, key: &str, message: &str, most: usize) -> bool {
        let index = self.0.iter().position(|kind| kind.key == key).unwrap_or_else(|| {
            self.0.push(Kind { key: key.to_owned(), shown: Vec::new(), held_back: 0 });
            self.0.len() - 1
        });
        let kind = &mut self.0[index];
        let is_shown = kind.shown.len() < most && !kind.shown.iter().any(|shown| shown == message);
        if is_shown {
            kind.shown.push(message.to_owned())
        } else {
            kind.held_back += 1
        }
        is_shown
    }

    pub fn held_back(&self) -> usize {
        self.0.iter().map(|kind| kind.held_back).sum()
    }
}
