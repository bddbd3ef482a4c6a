//! The limits that every pull must keep.
//!
//! A match is only a likeness, and the book may show an earlier step on purpose. So the gate trusts
//! nothing that the matcher has found: it looks at a block's old text and its new one.

use foldhash::HashSet;

use super::lines::{Line, contain, lines_of, successors};
use crate::code::{Code, Kind, Pairing, is_common_word};
use crate::error::excerpt;
use crate::finding::Rule;
use crate::project::matching::Text;
use crate::project::sources::foreign_words;

/// One limit, with a check that says how a pull would break it.
#[derive(Debug)]
pub(in crate::project) struct Limit {
    pub rule: Rule,
    /// It holds even if the user has asked for the project's side.
    pub is_absolute: bool,
    check: fn(&Change) -> Option<String>,
}

/// The absolute ones come first, so that no advice leads to a second refusal.
const LIMITS: [Limit; 10] = [
    Limit { rule: Rule::GUESSED_ENCODING, is_absolute: true, check: guessed_encoding },
    Limit { rule: Rule::UNPAIRS_BRACKETS, is_absolute: true, check: unpairs_brackets },
    Limit { rule: Rule::UNPAIRS_QUOTES, is_absolute: true, check: unpairs_quotes },
    Limit { rule: Rule::HALF_WRITTEN_SOURCE, is_absolute: false, check: half_written_source },
    Limit { rule: Rule::DELETES_LINE, is_absolute: false, check: |change| deletes(change, false) },
    Limit { rule: Rule::DELETES_LINE, is_absolute: false, check: deletes_words },
    Limit {
        rule: Rule::DELETES_COMMENT,
        is_absolute: false,
        check: |change| deletes(change, true),
    },
    Limit { rule: Rule::BEYOND_THE_ENDS, is_absolute: false, check: beyond_the_ends },
    Limit { rule: Rule::TEXT_OF_ANOTHER_FILE, is_absolute: false, check: text_of_another_file },
    Limit { rule: Rule::CHANGES_MOST_LINES, is_absolute: false, check: changes_most_lines },
];

/// What is known of a block's source, apart from how the two line up.
pub(super) struct Knowledge<'k> {
    /// A number, a label, a pin or a stored link names it.
    pub is_named: bool,
    /// Its lines when the link was stored.
    pub linked: Option<&'k str>,
    /// It is a region, whose marks show that the author wants just these lines.
    pub is_region: bool,
    /// The block is only a few words that wait for it.
    pub fills_placeholder: bool,
    /// It ends within the linked lines.
    pub is_cut_short: bool,
    pub guessed_words: &'k HashSet<String>,
    /// Gives a file other than the source that has these significant tokens of a text as whole lines.
    pub other_file_with: &'k OtherFile<'k>,
}

type OtherFile<'k> = dyn Fn(&Text, std::ops::Range<usize>) -> Option<String> + 'k;

struct Change<'c> {
    old: &'c Text,
    new: &'c Text,
    old_lines: Vec<Line>,
    new_lines: Vec<Line>,
    /// For each old line.
    successors: Vec<Option<usize>>,
    known: &'c Knowledge<'c>,
}

/// The first limit that forbids turning `old` into `new`, and what the pull would have done.
pub(super) fn objection(
    old: &Text,
    new: &Text,
    known: &Knowledge,
) -> Option<(&'static Limit, String)> {
    let (old, new) = (&*old.with_comments_apart(), &*new.with_comments_apart());
    let (old_lines, new_lines) = (lines_of(old), lines_of(new));
    let successors = successors(&old_lines, &new_lines);
    let change = Change { old, new, old_lines, new_lines, successors, known };
    LIMITS.iter().find_map(|limit| Some((limit, (limit.check)(&change)?)))
}

/// Letters that were read in the wrong encoding look like text, and nothing shows the damage later.
fn guessed_encoding(change: &Change) -> Option<String> {
    let is_garbled = |word: &str| {
        let latin = word.split(|letter| !matches!(letter, '\u{80}'..='\u{FF}'));
        word.contains(char::REPLACEMENT_CHARACTER)
            || latin.into_iter().any(|run| run.chars().count() > 3)
    };
    let old: HashSet<_> = foreign_words(&change.old.text).collect();
    let mut new = foreign_words(&change.new.text).filter(|word| !old.contains(word));
    let word = new.find(|word| change.known.guessed_words.contains(*word) || is_garbled(word))?;
    Some(format!("write \"{}\", whose encoding is a guess", excerpt(word)))
}

/// A bracket that loses its partner shows that the two texts do not end at the same place.
fn unpairs_brackets(change: &Change) -> Option<String> {
    let [old, new] = [change.old, change.new].map(|text| {
        let code = Code::new(&text.text, text.profile);
        let count =
            |sign| (0..code.tokens.len()).filter(|&at| code.at(at) == sign).count() as isize;
        let Pairing { stray, unopened, unclosed, .. } = Pairing::of(&code);
        let open = ["(", "[", "{"].map(|sign| count(sign) - count(Pairing::partner(sign)));
        (open, unopened.len() + unclosed.len() + usize::from(stray.is_some()))
    });
    let is_as_good = new.1 <= old.1 && (new.0 == old.0 || new.0 == [0; 3]);
    (!is_as_good && !change.known.is_region)
        .then(|| "leave its brackets less well paired".to_owned())
}

/// The same for strings and comments.
fn unpairs_quotes(change: &Change) -> Option<String> {
    let [old, new] = [change.old, change.new].map(|text| {
        let code = Code::new(&text.text, text.profile);
        let is_apostrophe = |text: &str| code.profile.has_bare_text && text.starts_with('\'');
        let open = code.tokens.iter().chain(&code.comments).filter(|token| {
            matches!(token.kind, Kind::OpenString | Kind::OpenComment)
                && !is_apostrophe(code.text_of(**token))
        });
        open.count()
    });
    (new > old && !change.known.is_region).then(|| "leave a string or a comment open".to_owned())
}

/// A file that is being saved, or whose disk was full, has not had its last lines taken out.
fn half_written_source(change: &Change) -> Option<String> {
    change
        .known
        .is_cut_short
        .then(|| "cut it short, where its source may be only half written".to_owned())
}

/// What only the book has may be the author's explanation, or the point of a step.
fn deletes(change: &Change, is_comment: bool) -> Option<String> {
    let linked = change.known.linked.map(|lines| Text::printed(lines, change.old.profile));
    let linked = linked.map(|text| lines_of(&text.with_comments_apart())).unwrap_or_default();
    let gone = change.old_lines.iter().zip(&change.successors).filter(|(_, next)| next.is_none());
    let is_own = |line: &&Line| {
        // Brackets have a limit of their own.
        let says_something = line.text.contains(|sign| !"()[]{};,".contains(sign));
        line.is_comment == is_comment && says_something && !contain(&linked, line)
    };
    let line =
        gone.map(|(line, _)| line).find(is_own).filter(|_| !change.known.fills_placeholder)?;
    let what = if is_comment { "the comment on line" } else { "line" };
    Some(format!("delete {what} {}, which only the book has", line.number))
}

/// An argument or a clause that only the book has may be the point of a step, as a whole line may.
fn deletes_words(change: &Change) -> Option<String> {
    const PHRASE: usize = 2;
    let known: HashSet<_> = change.new_lines.iter().flat_map(|line| &line.words).collect();
    let loses_phrase = |(line, next): &(&Line, &Option<usize>)| {
        let gains =
            |to: usize| change.new_lines[to].words.iter().any(|word| !line.words.contains(word));
        let lost = line.words.iter().filter(|word| !known.contains(word)).count();
        !line.is_comment && lost >= PHRASE && next.is_some_and(|to| !gains(to))
    };
    let mut lines = change.old_lines.iter().zip(&change.successors);
    let (line, _) = lines.find(loses_phrase).filter(|_| !change.known.is_named)?;
    Some(format!("delete words of line {}, which only the book has", line.number))
}

/// The author has chosen where an excerpt starts and ends.
fn beyond_the_ends(change: &Change) -> Option<String> {
    let reached = || change.successors.iter().flatten().map(|&to| change.new_lines[to].number);
    let lost_before = change.successors.iter().take_while(|next| next.is_none()).count();
    let lost_after = change.successors.iter().rev().take_while(|next| next.is_none()).count();
    let (first, last) = (reached().min()?, reached().max()?);
    let before = change.new_lines.iter().filter(|line| line.number < first).count();
    let after = change.new_lines.iter().filter(|line| line.number > last).count();
    let end = if before > lost_before { "start" } else { "end" };
    ((before > lost_before || after > lost_after) && !change.known.is_named)
        .then(|| format!("bring in a line from beyond its {end}"))
}

/// Text that another file has word for word is likelier to be from there than to be out of date.
fn text_of_another_file(change: &Change) -> Option<String> {
    const TELLING: usize = 16;
    const CONTEXT: usize = 3;
    if change.known.is_named {
        return None;
    }
    let code =
        |lines: &[Line]| Vec::from_iter((0..lines.len()).filter(|&at| !lines[at].is_comment));
    let (old, code) = (&change.old_lines, code(&change.old_lines));
    let new: String =
        change.new_lines.iter().filter(|line| !line.is_comment).map(|line| &*line.text).collect();
    let has_other_words = |at: usize| {
        change.successors[at].is_none_or(|to| change.new_lines[to].words != old[at].words)
    };
    // Other signs in one line say little, but with the lines around it they do.
    let alone = code.chunks(1).filter(|line| has_other_words(line[0]));
    alone.chain(code.windows(CONTEXT.min(code.len()).max(1))).find_map(|lines| {
        let text: String = lines.iter().map(|&at| &*old[at].text).collect();
        let has_name =
            lines.iter().flat_map(|&at| &old[at].words).any(|word| !is_common_word(word));
        let (first, last) = (&old[lines[0]], &old[lines[lines.len() - 1]]);
        (has_name && text.len() >= TELLING * lines.len().min(2) && !new.contains(&text))
            .then_some(())?;
        let file = (change.known.other_file_with)(
            change.old,
            first.significant.start..last.significant.end,
        )?;
        Some(format!("change what {file} has word for word, at line {}", first.number))
    })
}

/// With other words in most of its lines, the block is more likely another use of the same pattern.
/// A name that is replaced in many lines counts once.
fn changes_most_lines(change: &Change) -> Option<String> {
    let lines = change.old_lines.iter().zip(&change.successors);
    let lines: Vec<_> =
        lines.filter(|(line, _)| !line.is_comment && !line.words.is_empty()).collect();
    let replaced = lines.iter().map(|(line, next)| {
        let new = next.map_or(&[][..], |to| &change.new_lines[to].words);
        Vec::from_iter(line.words.iter().filter(|word| !new.contains(word)))
    });
    let count = replaced.filter(|words| !words.is_empty()).collect::<HashSet<_>>().len();
    (count > 1 && count * 2 > lines.len() && !change.known.is_named)
        .then(|| "change most of its lines".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Profile;

    /// The matcher seldom proposes this, so the gate is asked by itself.
    #[test]
    fn no_line_comes_from_beyond_the_ends_unless_the_source_is_named() {
        let text = |text: &str| Text::literal(text, Profile::of_file("a.rs", ""));
        let old = "let level = gauge.read();\nlog.record(level);\n";
        for (new, is_named, limit) in [
            (format!("open();\n{old}"), false, Some("beyond-the-ends")),
            (format!("{old}// The end\n"), false, Some("beyond-the-ends")),
            (format!("{old}close();\n"), true, None),
            (old.replace("log", "wait();\nlog"), false, None),
        ] {
            let known = Knowledge {
                is_named,
                linked: None,
                is_region: false,
                fills_placeholder: false,
                is_cut_short: false,
                guessed_words: &HashSet::default(),
                other_file_with: &|_, _| None,
            };
            assert_eq!(
                objection(&text(old), &text(&new), &known).map(|found| found.0.rule.name()),
                limit,
                "{new}"
            );
        }
    }
}
