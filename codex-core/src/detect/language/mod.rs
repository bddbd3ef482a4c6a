//! Tells each block's language from its text, what is said of it, and its neighbours.

mod structure;

use super::text::features::{FIRST_KNOWN, LANGUAGES};
use super::text::model;
use crate::Language;
use crate::code::{Profile, files_in, is_error_output, is_transcript, words};

type Odds = [f32; LANGUAGES.len()];

/// How much it counts, in log odds, that all other blocks of a document are in a language.
const NEIGHBOURS: f32 = 4.0;

/// What is known of a block.
pub(crate) struct Clues<'b> {
    pub code: &'b str,
    /// By a line above it.
    pub declared: Option<Language>,
    /// Its label, or the name or the extension that it asks for.
    pub file: Option<&'b str>,
    pub caption: Option<&'b str>,
}

enum Guess {
    Sure(Option<Language>),
    Open(Odds),
}

fn index_of(language: Language) -> Option<usize> {
    LANGUAGES.iter().position(|name| *name == language.name())
}

/// The likeliest language, and its lead over the next.
fn leader(odds: &Odds) -> (usize, f32) {
    let best =
        (0..odds.len()).max_by(|&one, &other| odds[one].total_cmp(&odds[other])).unwrap_or(0);
    let second = (0..odds.len())
        .filter(|&index| index != best)
        .map(|index| odds[index])
        .fold(f32::MIN, f32::max);
    (best, odds[best] - second)
}

/// Whether a block that is said to be in `language` is rather what a program prints.
pub(crate) fn is_output(code: &str, language: Language) -> bool {
    let odds = model::language_odds(code);
    let own = index_of(language).map_or(f32::MAX, |index| odds[index]);
    let has_statement = code.lines().any(|line| {
        line.contains(';')
            || line.trim_end().ends_with('{')
            || line.starts_with("#include")
            || has_call(line)
            || (line.trim_end().ends_with(':')
                && words(line)
                    .next()
                    .is_some_and(|word| Profile::of_language(language).is_keyword(word)))
    });
    // Where a statement needs no end, these are code as well as output.
    let only_assigns = !Profile::of_language(language).ends_statements
        && code
            .lines()
            .all(|line| line.trim().is_empty() || line.split_whitespace().nth(1) == Some("="));
    !has_statement && !only_assigns && odds[0] > own
}

/// What a block's own text says of its language, whatever its neighbours are in.
pub(crate) struct Likelihood(Odds);

impl Likelihood {
    /// `None` if its first line or its structure leave no doubt.
    pub fn of(code: &str) -> Option<Self> {
        (by_first_line(code).is_none() && structure::by_structure(code).is_none())
            .then(|| Self(model::language_odds(code)))
    }

    pub fn likeliest(&self) -> Option<Language> {
        Language::named(LANGUAGES[leader(&self.0).0])
    }

    /// In log odds, by how much `language` leads all others but its `relatives`.
    pub fn lead(&self, language: Language, relatives: &[Language]) -> f32 {
        let own = index_of(language).unwrap_or(0);
        let others = (0..LANGUAGES.len()).filter(|&index| {
            index != own && !relatives.iter().any(|relative| index_of(*relative) == Some(index))
        });
        self.0[own] - others.map(|index| self.0[index]).fold(f32::MIN, f32::max)
    }
}

fn has_call(line: &str) -> bool {
    line.as_bytes().windows(2).any(|pair| pair[0].is_ascii_alphanumeric() && pair[1] == b'(')
        || line.trim_start().starts_with("if (")
}

fn is_json(code: &str) -> bool {
    let code = code.trim();
    code.starts_with(['{', '['])
        && code.contains("\":")
        && serde_json::from_str::<serde::de::IgnoredAny>(code).is_ok()
}

fn by_first_line(code: &str) -> Option<Language> {
    let first = code.trim_start().lines().next()?;
    match first.strip_prefix("#!") {
        Some(command) => command
            .split(['/', ' '])
            .map(|word| {
                word.trim_end_matches(|version: char| version.is_ascii_digit() || version == '.')
            })
            .find_map(Language::named),
        None if first.starts_with(">>> ") => Some(Language::PYTHON),
        None => first.strip_prefix("<?").and_then(|rest| Language::named(rest.get(..3)?)),
    }
}

fn guess(clues: &Clues) -> Guess {
    if is_transcript(clues.code) || is_error_output(clues.code) {
        return Guess::Sure(None);
    }
    let is_header = |file: &str| file.ends_with(".h");
    let by_file = clues
        .file
        .filter(|file| !is_header(file) && files_in(&format!("a{file}")).next().is_some())
        .map(Language::of_file);
    let stated = clues.declared.or_else(|| by_first_line(clues.code)).map(Some).or(by_file);
    if let Some(language) = stated.or_else(|| is_json(clues.code).then_some(Some(Language::JSON))) {
        return Guess::Sure(language);
    }
    if let Some(name) = structure::by_structure(clues.code) {
        return Guess::Sure(Language::named(name));
    }
    let mut odds = model::language_odds(clues.code);
    let caption = clues.caption.unwrap_or_default();
    let named = caption
        .split([' ', ',', '(', ')'])
        .filter(|word| word.len() > 2 || word.starts_with('C'))
        .filter_map(Language::named);
    for index in
        files_in(caption).filter_map(Language::of_file).chain(named).take(1).filter_map(index_of)
    {
        odds[index] += 2.0;
    }
    Guess::Open(odds)
}

/// The language of each of a document's blocks, or `None` for a transcript and what cannot be told.
pub(crate) fn languages<'b>(blocks: impl Iterator<Item = Clues<'b>>) -> Vec<Option<Language>> {
    let (codes, guesses): (Vec<_>, Vec<_>) =
        blocks.map(|clues| (clues.code, guess(&clues))).unzip();
    let vote_of = |guess: &Guess| match guess {
        Guess::Sure(language) => language.and_then(index_of).map(|index| (index, 1.0)),
        Guess::Open(odds) => Some(leader(odds))
            .filter(|(index, _)| *index >= FIRST_KNOWN)
            .map(|(index, lead)| (index, (lead / 3.0).min(1.0))),
    };
    let mut votes: Odds = [0.0; LANGUAGES.len()];
    guesses.iter().filter_map(vote_of).for_each(|(index, weight)| votes[index] += weight);
    let settle = |(guess, code): (&Guess, &str)| {
        let mut odds = match guess {
            Guess::Sure(language) => return *language,
            Guess::Open(odds) => *odds,
        };
        let mut others = votes;
        vote_of(guess).into_iter().for_each(|(index, weight)| others[index] -= weight);
        let all = others.iter().sum::<f32>() + 1.0;
        // Many blocks say more than a few.
        let weight = NEIGHBOURS * (1.0 + 0.75 * all / (all + 8.0));
        odds.iter_mut()
            .zip(others)
            .for_each(|(odds, votes)| *odds += weight * (votes.max(0.0) / all).sqrt());
        // Output can stand among code of any language.
        odds[0] += (weight - 0.65 * NEIGHBOURS) * (1.0 - 1.0 / all);
        let votes_for = |name| {
            LANGUAGES.iter().position(|known| *known == name).map_or(0.0, |index| others[index])
        };
        let name = LANGUAGES[leader(&odds).0];
        match name {
            "html" | "xml" if !code.contains(['<', '>']) && !code.contains("=\"") => None,
            // A class diagram has stereotypes such as `<<interface>>`.
            "html" | "xml" if code.trim_start().starts_with("<<") => None,
            "json" if !code.contains(['{', '}', '[', ']', ':']) => None,
            "html" if structure::is_xml(code) => Some(Language::XML),
            _ if lacks_statements(code, name) => None,
            // Nearly all C is C++ too.
            "c" if votes_for("cpp") > 2.0 * votes_for("c") + 1.0 => Some(Language::CPP),
            // And all JavaScript is TypeScript, so few blocks show that a document is in that.
            "javascript" if votes_for("typescript") > 0.5 * votes_for("javascript") + 0.5 => {
                Some(Language::TYPESCRIPT)
            }
            name => Language::named(name),
        }
    };
    guesses.iter().zip(codes).map(settle).collect()
}

/// Several lines with no keyword, call or semicolon are in some other language than a programming one.
fn lacks_statements(code: &str, name: &str) -> bool {
    const PROGRAMMING: [&str; 11] = [
        "c",
        "cpp",
        "csharp",
        "go",
        "java",
        "javascript",
        "kotlin",
        "perl",
        "php",
        "rust",
        "typescript",
    ];
    let has_keyword = || {
        let syntax = Profile::of(Language::named(name));
        words(code).any(|word| syntax.is_keyword(word) && !["true", "false"].contains(&word))
    };
    PROGRAMMING.contains(&name)
        && code.lines().count() > 3
        && !code.contains(['(', ';', ',', '<'])
        && !has_keyword()
}

#[test]
fn the_model_knows_every_language() {
    let names: Vec<_> = Language::all().map(Language::name).collect();
    assert_eq!(LANGUAGES[FIRST_KNOWN..], names);
}
