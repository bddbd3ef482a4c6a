//! What the two models see of a text. The `train` example includes this file, so it uses no other.

/// How many weights the model of lines has, and how many each language has.
pub const LINE_WEIGHTS: usize = 1 << 16;
pub const LANGUAGE_WEIGHTS: usize = 1 << 14;
/// A stored weight is this many times the real one.
pub const SCALE: f32 = 12.0;

/// What the model of languages tells apart. The first is program output and plain text, and the
/// second any language that codex does not know.
#[rustfmt::skip]
pub const LANGUAGES: [&str; 43] = [
    "", "other", "ada", "basic", "c", "clojure", "cpp", "csharp", "css", "dart", "dockerfile", "elixir", "erlang", "fortran",
    "go", "haskell", "html", "ini", "java", "javascript", "json", "julia", "kotlin", "lisp", "lua", "matlab", "objective-c",
    "pascal", "perl", "php", "powershell", "python", "r", "ruby", "rust", "scala", "shell", "sql", "swift", "toml",
    "typescript", "xml", "yaml",
];
/// The index of the first that codex knows.
pub const FIRST_KNOWN: usize = 2;

/// A word or a sign.
#[derive(Clone, Copy, Default)]
struct Token {
    /// A hash of its letters. Words in other scripts than the Latin one are all alike.
    text: u32,
    /// The same for a sign. For a word: its script, its capitals and whether it has digits.
    shape: u32,
}

fn mix(hash: u32, next: u32) -> u32 {
    (hash.rotate_left(5) ^ next).wrapping_mul(0x9E37_79B1)
}

fn is_ideograph(character: char) -> bool {
    matches!(character, '\u{3040}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
}

/// A sign as it was before a word processor corrected it.
fn as_typed(sign: char) -> char {
    match sign {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '–' | '—' => '-',
        other => other,
    }
}

fn tokens(line: &str) -> impl Iterator<Item = Token> {
    let mut characters = line.chars().peekable();
    std::iter::from_fn(move || {
        let mut is_spaced = false;
        let first = characters.find(|character| {
            is_spaced |= character.is_whitespace();
            !character.is_whitespace()
        })?;
        let is_word = |character: char| {
            character.is_ascii_alphanumeric()
                || character == '_'
                || (!character.is_ascii() && character.is_alphabetic())
        };
        if !is_word(first) {
            let text = mix(1, as_typed(first).into());
            return Some(Token { text, shape: mix(text, is_spaced.into()) });
        }
        let (mut text, mut traits, mut length, mut next) =
            (2, u32::from(is_spaced), 0, Some(first));
        while let Some(character) = next {
            traits |= match character {
                'a'..='z' => 2,
                'A'..='Z' if length == 0 => 4,
                'A'..='Z' => 8,
                '0'..='9' => 16,
                '_' => 32,
                ..='\u{24F}' => 64,
                _ if is_ideograph(character) => 128,
                _ => 256,
            };
            (text, length) = (mix(text, character.to_ascii_lowercase().into()), length + 1);
            next = characters
                .next_if(|&next| is_word(next) && is_ideograph(next) == is_ideograph(first));
        }
        let is_named = traits & (128 | 256) == 0 && traits & !1 != 16;
        Some(Token {
            text: if is_named { text } else { mix(3, traits & !1) },
            shape: mix(4, traits),
        })
    })
}

fn index(hash: u32, weights: usize) -> usize {
    (hash.wrapping_mul(0x85EB_CA6B) >> (32 - weights.ilog2())) as usize
}

/// Calls `take` with the index of each feature of one line, and returns what each counts for.
pub fn of_line(line: &str, mut take: impl FnMut(usize)) -> f32 {
    /// The start and the end of a line tell enough, and most lines are prose.
    const FIRST_TOKENS: usize = 14;
    let line = line.trim();
    let mut count = 0;
    let mut add = |parts: &[u32]| {
        count += 1;
        take(index(parts.iter().copied().fold(0, mix), LINE_WEIGHTS));
    };
    let (mut before, mut previous, mut seen) = (Token::default(), Token::default(), 0);
    for token in tokens(line).take(FIRST_TOKENS) {
        add(&[1, token.text]);
        add(&[2, previous.shape, token.text]);
        add(&[3, before.shape, previous.shape, token.shape]);
        match seen {
            0 => add(&[4, token.text, token.shape]),
            1 => add(&[5, previous.text, previous.shape, token.shape]),
            _ => {}
        }
        (before, previous, seen) = (previous, token, seen + 1);
    }
    let tail = line.char_indices().rev().nth(11).map_or(0, |(start, _)| start);
    let (second_last, last) = tokens(&line[tail..])
        .fold(Default::default(), |(_, last): (Token, Token), token| (last, token));
    add(&[6, last.shape]);
    add(&[7, second_last.shape, last.shape]);
    add(&[8, seen as u32, line.len().max(1).ilog2()]);
    add(&[9, seen.min(4) as u32, last.shape]);
    2.0 / (count as f32).sqrt()
}

/// The indexes of the features of a block's first lines, each once, and what each counts for.
pub fn of_block(code: &str) -> (Vec<usize>, f32) {
    let mut found = vec![0];
    for line in code.lines().filter(|line| !line.trim().is_empty()).take(40) {
        let mut previous = Token::default();
        for token in tokens(line.trim()).take(30).chain([Token::default()]) {
            let hashes = [
                mix(1, token.text),
                mix(mix(2, previous.text), token.text),
                mix(mix(3, previous.shape), token.text),
            ];
            found.extend(hashes.map(|hash| index(hash, LANGUAGE_WEIGHTS)));
            previous = token;
        }
    }
    found.sort_unstable();
    found.dedup();
    let weight = 2.0 / (found.len() as f32).sqrt();
    (found, weight)
}
