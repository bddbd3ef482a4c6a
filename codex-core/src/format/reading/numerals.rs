//! The numbers that a word processor works out: list labels and sequence fields.

use foldhash::HashMap;

/// ODF has ten levels of lists and headings, and Word nine.
const LEVELS: usize = 10;

/// A way to write a count.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Numerals {
    #[default]
    Decimal,
    TwoDigits,
    UpperLetter,
    LowerLetter,
    UpperRoman,
    LowerRoman,
    None,
}

impl Numerals {
    pub fn write(self, count: u32) -> String {
        match self {
            Self::None => String::new(),
            Self::TwoDigits => format!("{count:02}"),
            Self::UpperLetter if (1..=780).contains(&count) => {
                let letter = char::from(b'A' + ((count - 1) % 26) as u8);
                std::iter::repeat_n(letter, count.div_ceil(26) as usize).collect()
            }
            Self::UpperRoman if (1..4000).contains(&count) => roman(count),
            Self::LowerLetter => Self::UpperLetter.write(count).to_lowercase(),
            Self::LowerRoman => Self::UpperRoman.write(count).to_lowercase(),
            _ => count.to_string(),
        }
    }
}

fn roman(count: u32) -> String {
    const SHAPES: [&[usize]; 10] = [
        &[],
        &[0],
        &[0, 0],
        &[0, 0, 0],
        &[0, 1],
        &[1],
        &[1, 0],
        &[1, 0, 0],
        &[1, 0, 0, 0],
        &[0, 2],
    ];
    let digit = |place: u32| {
        let shape = SHAPES[(count / 10_u32.pow(place) % 10) as usize];
        shape.iter().map(move |step| char::from(b"IVXLCDM"[place as usize * 2 + step]))
    };
    (0..4).rev().flat_map(digit).collect()
}

/// Replaces `%1`, `%2`... (or `%1%`, `%2%`... if `closed`) by what `level` gives for 0, 1...
pub(crate) fn fill_pattern(pattern: &str, closed: bool, level: impl Fn(usize) -> String) -> String {
    let mut label = String::new();
    // A label is repeated on every item, so a huge pattern would multiply.
    let mut rest =
        &pattern[..pattern.char_indices().nth(200).map_or(pattern.len(), |(end, _)| end)];
    while let Some((before, after)) = rest.split_once('%') {
        label.push_str(before);
        let (digits, tail) = match closed {
            true => after.split_once('%').unwrap_or_default(),
            false => after.split_at_checked(1).unwrap_or_default(),
        };
        rest = match digits.parse::<usize>() {
            Ok(number @ 1..=LEVELS) => {
                label.push_str(&level(number - 1));
                tail
            }
            _ => {
                label.push('%');
                after
            }
        };
    }
    label + rest
}

/// The current count at each level of one list. Levels count from 0.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Counters([Option<u32>; LEVELS]);

impl Counters {
    pub fn get(&self, level: usize) -> Option<u32> {
        *self.0.get(level)?
    }

    /// Counts an item. Higher levels that have not begun do so, and the deeper ones that
    /// `restarts` accepts begin again.
    pub fn count(
        &mut self,
        level: usize,
        forced: Option<u32>,
        start: impl Fn(usize) -> u32,
        restarts: impl Fn(usize) -> bool,
    ) {
        for (index, counter) in self.0.iter_mut().enumerate() {
            if index < level {
                counter.get_or_insert_with(|| start(index));
            } else if index == level {
                *counter = forced
                    .or(counter.map(|count| count.saturating_add(1)))
                    .or_else(|| Some(start(index)));
            } else if counter.is_some() && restarts(index) {
                *counter = None;
            }
        }
    }
}

/// The counters of sequence fields, by name.
#[derive(Default)]
pub(crate) struct Sequences {
    /// The last value, and how many headings had been seen by then.
    last: HashMap<String, (u32, u64)>,
    headings: u64,
    /// For each outline level, the ordinal of the latest heading at that level or above.
    latest_heading: [u64; LEVELS],
}

impl Sequences {
    pub fn heading(&mut self, level: u8) {
        self.headings += 1;
        self.latest_heading
            .iter_mut()
            .skip(usize::from(level).saturating_sub(1))
            .for_each(|latest| *latest = self.headings);
    }

    /// The last value of `name`, or 0 if a heading of `restart_level` (from 1) has come since.
    pub fn current(&self, name: &str, restart_level: usize) -> u32 {
        let restart = restart_level.checked_sub(1).and_then(|level| self.latest_heading.get(level));
        self.last
            .get(name)
            .filter(|(_, seen)| restart.is_none_or(|restart| seen >= restart))
            .map_or(0, |last| last.0)
    }

    /// Notes a field's value: the number that ends its stored result, or else `computed`.
    pub fn set(&mut self, name: &str, stored: &str, computed: u32) {
        let digits = stored.trim().rsplit(|character: char| !character.is_ascii_digit()).next();
        let value = digits.and_then(|digits| digits.parse().ok()).unwrap_or(computed);
        self.last.insert(name.to_owned(), (value, self.headings));
    }
}
