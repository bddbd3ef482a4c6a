//! A shortcut for the plain tags and text that nearly all of a part is made of.
//!
//! It gives what quick-xml would, and leaves all else to that: references, comments, single quotes,
//! faults, and what the end of a batch has cut off.

use memchr::{memchr_iter, memchr2};

use super::{Batcher, Checked, Kind};

/// The length of the name in the start tag at the beginning of `bytes`, and that of the whole tag.
#[inline]
fn start_tag(bytes: &[u8]) -> Option<(usize, usize)> {
    let ends_name = |byte: &u8| *byte <= b' ' || matches!(byte, b'>' | b'/' | b'"' | b'\'');
    let name = bytes[1..].iter().position(ends_name)?;
    let rest = &bytes[1 + name..];
    let last = match rest {
        [b'>', ..] => 0,
        [b'/', b'>', ..] => 1,
        // After an odd number of quotes, the `>` is part of a value.
        [b' ', ..] => memchr2(b'>', b'\'', rest).filter(|&at| {
            rest[at] == b'>' && memchr_iter(b'"', &rest[..at]).count().is_multiple_of(2)
        })?,
        _ => return None,
    };
    Some((name, 1 + name + last + 1))
}

impl Batcher {
    /// The event that `text` starts with, and its length.
    #[inline]
    pub(super) fn plain_event(&mut self, text: &str) -> Option<(Checked, usize)> {
        match text.as_bytes() {
            [b'<', b'/', rest @ ..] => {
                let &start = self.open_starts.last()?;
                let name = &self.open_names.as_bytes()[start..];
                let length = name.len() + "</>".len();
                rest.strip_prefix(name)?.strip_prefix(b">")?;
                self.open_starts.pop();
                self.open_names.truncate(start);
                Some((Ok(Kind::End), length))
            }
            bytes @ [b'<', first, ..] if first.is_ascii_alphabetic() => {
                let (name, length) = start_tag(bytes)?;
                let (name, is_empty) = (&text[1..=name], bytes[length - 2] == b'/');
                Some((
                    if is_empty { self.enter(name).map(Kind::Empty) } else { self.start(name) },
                    length,
                ))
            }
            [b'<' | b'&', ..] => None,
            bytes => {
                let length = memchr2(b'<', b'&', bytes)?;
                Some((self.text(&text[..length], Kind::Text), length))
            }
        }
    }
}

#[test]
fn a_start_tag_ends_where_quick_xml_ends_it() {
    use quick_xml::{Reader, events::Event};

    const SIGNS: [char; 8] = ['a', ' ', '\n', '"', '\'', '/', '>', '<'];
    let mut taken = 0;
    // Every text of six of these signs.
    for number in 0..8_usize.pow(6) {
        let signs = (0..6).map(|place| SIGNS[number >> (3 * place) & 7]);
        let text = String::from_iter("<a".chars().chain(signs));
        let Some(ours) = start_tag(text.as_bytes()) else { continue };
        let mut reader = Reader::from_str(&text);
        let Ok(Event::Start(tag) | Event::Empty(tag)) = reader.read_event() else {
            panic!("{text}")
        };
        assert_eq!(ours, (tag.name().0.len(), text.len() - reader.get_ref().len()), "{text}");
        taken += 1;
    }
    assert!(taken > 10_000, "{taken}");
}
