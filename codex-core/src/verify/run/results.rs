//! Results that comments state, as in `mean(depths); // → 7`.
//!
//! The program is run again with a marker printed before and after each such statement, so that each
//! claim is held against what its own statement gives.

use std::ops::Range;

use super::output::{VARYING, word_likeness};
use crate::code::{Code, Kind, Token};
use crate::error::excerpt;
use crate::finding::{Edit, Fix};
use crate::pattern::Pattern;
use crate::verify::complete::Draft;
use crate::verify::diagnostic::{Diagnostic, Fault};
use crate::verify::recipes::{self, Printing};

const END: &str = "@codex-end@";

const ARROW: Pattern = Pattern(
    r"(?i)\A(?://+|#+)\s*(?:→|⇒|=+>|-+>|(?:prints|logs|outputs|displays)\b:?|(?:output|result):)\s*(\S.*?)\s*\z",
);
const EQUATION: Pattern = Pattern(r"\A(?://+|#+)\s*\w+ = (\S.*?)\s*\z");
const BARE: Pattern = Pattern(r"\A(?://+|#+)\s*(\S.*?)\s*\z");
/// A value, which a remark may follow.
const VALUE: Pattern = Pattern(
    r#"\A(-?\d+(?:\.\d+)?|(?i:true|false)|'[^']*'|"[^"]*"|\[[^\[\]{}]*\])(?:\.?\z|[,;] [a-z]+ | +\(| +[-–—]+ )"#,
);
const PRINTS: Pattern = Pattern(r"(?i)\A[\w.:]*(print\w*|console\.log|writeline|puts|cout|echo)\b");

/// A statement on one line, and what a comment says that it gives.
struct Claim {
    /// The statement's line as it is, and with markers.
    line: String,
    marked: String,
    /// How many later lines are equal to it.
    twins: usize,
    /// The result, with its place in the block.
    stated: Edit,
    /// An arrow or a word such as "prints" says that the comment is a result.
    is_explicit: bool,
    /// The comment is nothing but the value, as a callout is too.
    is_bare: bool,
}

pub(super) struct Claims(Vec<Claim>);

/// The tokens of a line that holds just one whole statement.
fn statement_on(draft: &Draft, line: usize) -> Option<Range<usize>> {
    let (code, tokens) = (&draft.code, draft.code.on_line(line));
    let within = |index: usize| draft.pairing.within.get(index).copied().flatten();
    let (before, last) = (code.before(tokens.start), code.before(tokens.end));
    let is_ended = |index: usize| {
        matches!(code.at(index), ";" | ")" | "]" | "}") || !code.is(index, Kind::Sign)
    };
    let starts = matches!(before, "" | ";" | "{" | "}")
        || (code.profile.is_indented && before == ":")
        || (!code.profile.ends_statements
            && is_ended(tokens.start - 1)
            && !matches!(before, "else" | "do"));
    let is_whole = !tokens.is_empty()
        && is_ended(tokens.end - 1)
        && within(tokens.start) == within(tokens.end)
        && within(tokens.start)
            .is_none_or(|opening| code.at(opening) == "{" && !code.profile.is_indented)
        && !matches!(code.at(tokens.start), "." | "}" | ")" | "]")
        && !matches!(code.at(tokens.end), "." | "else")
        && !code.is_continued(line + 1);
    (starts && is_whole).then(|| tokens.start..tokens.end - usize::from(last == ";"))
}

/// The name that a statement gives a value.
fn assigned(code: &Code, tokens: &Range<usize>) -> Option<usize> {
    let name = tokens.start + usize::from(matches!(code.at(tokens.start), "const" | "let" | "var"));
    (code.is_name(name) && code.at(name + 1) == "=" && code.at(name + 2) != "=").then_some(name)
}

impl Claim {
    fn new(draft: &Draft, comment: Token, printing: &Printing, number: usize) -> Option<Self> {
        let (code, text) = (&draft.code, draft.code.text_of(comment));
        let is_below = code.on_line(comment.line).is_empty();
        let line = comment.line - usize::from(is_below);
        let tokens = statement_on(draft, line)?;
        let bytes =
            code.tokens[tokens.start].start..code.tokens.get(tokens.end.checked_sub(1)?)?.end;
        let (statement, name) =
            (code.text.get(bytes.clone())?, assigned(code, &tokens).map(|name| code.at(name)));
        let is_of_name = |name| {
            !is_below && text.trim_start_matches(['/', '#', ' ']).starts_with(&format!("{name} = "))
        };
        let (arrow, equation) =
            (ARROW.range(text), EQUATION.range(text).filter(|_| name.is_some_and(is_of_name)));
        let bare = BARE
            .range(text)
            .filter(|value| !is_below && name.is_none() && VALUE.matches(&text[value.clone()]));
        let (is_explicit, is_bare) = (arrow.is_some(), arrow.is_none() && equation.is_none());
        let value = arrow.or(equation).or(bare)?;
        let [start, end] =
            [&format!("@codex-{number}@"), END].map(|marker| printing.text.replace("{}", marker));
        let show = |expression: &str| Some(printing.value?.replace("{}", expression));
        let is_expression = !code.profile.is_keyword(code.at(tokens.start))
            || matches!(code.at(tokens.start), "typeof" | "new" | "not");
        let marked = match name {
            Some(name) => format!("{statement}; {start}; {}; {end};", show(name)?),
            None if PRINTS.matches(statement) => format!("{start}; {statement}; {end};"),
            None => format!(
                "{start}; {}; {end};",
                show(statement).filter(
                    |_| is_expression && !statement.contains("= ") || statement.contains("== ")
                )?
            ),
        };
        let mut stated =
            Edit::of_bytes(&code.text, comment.start + value.start..comment.start + value.end, "");
        stated.column += draft.shift(stated.line);
        let later = &code.text[code.line_start(line + 1)..];
        Some(Self {
            line: code.line(line).to_owned(),
            marked: format!("{}{marked}", &code.text[code.line_start(line)..bytes.start]),
            twins: later.matches(code.line(line)).count(),
            stated,
            is_explicit,
            is_bare,
        })
    }

    /// Whether the comment fits a line of what its statement gave, however it quotes, spaces and rounds that.
    fn fits(&self, given: &str) -> bool {
        let plain =
            |text: &str| text.replace([' ', '\t', '\n', '"', '\'', '`', '“', '”', '‘', '’'], "");
        let (stated, value) =
            (&self.stated.old, VALUE.capture(&self.stated.old).unwrap_or_default());
        let decimals = value.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        let fits = |given: &str| {
            let numbers = value.parse::<f64>().ok().zip(given.trim().parse::<f64>().ok());
            let is_rounded = numbers.is_some_and(|(own, given)| {
                own == given || (decimals > 0 && (own - given).abs() < 10_f64.powi(-decimals))
            });
            let is_cut = stated
                .split_once("...")
                .or(stated.split_once('…'))
                .is_some_and(|(start, _)| plain(given).starts_with(&plain(start)));
            let is_value = if value.starts_with(char::is_alphabetic) {
                value.eq_ignore_ascii_case(given)
            } else {
                plain(value) == plain(given)
            };
            is_rounded
                || is_cut
                || (is_value && !value.is_empty())
                || plain(stated).trim_end_matches('.') == plain(given).trim_end_matches('.')
        };
        fits(given) || given.lines().any(fits)
    }

    /// Whether the comment is a result of the same kind, and no description of one.
    fn is_comparable(&self, given: &str) -> bool {
        let kind = |text: &str| match text.chars().next() {
            Some('-' | '0'..='9') => '0',
            Some('[') => '[',
            _ if ["true", "false"].contains(&&*text.to_lowercase()) => 't',
            _ => '"',
        };
        match VALUE.capture(&self.stated.old) {
            _ if given.is_empty()
                || given.contains('\n')
                || ["None", "undefined", "nil"].contains(&given) =>
            {
                false
            }
            Some(value) => kind(value) == kind(given),
            None => {
                self.is_explicit
                    && word_likeness(&self.stated.old, given) >= 0.6
                    && !self.stated.old.starts_with(given)
                    && !given.contains('{')
            }
        }
    }
}

impl Claims {
    /// `None` if the block states no result that can be compared.
    pub fn of(draft: &Draft) -> Option<Self> {
        let printing = recipes::of(draft.language)
            .quirks
            .printing
            .as_ref()
            .filter(|_| !VARYING.matches(&draft.bare))?;
        let mut claims = Vec::<Claim>::new();
        for comment in &draft.code.comments {
            let claim = Claim::new(draft, *comment, printing, claims.len());
            claims.extend(claim.filter(|new| {
                claims.last().is_none_or(|last| (&last.line, last.twins) != (&new.line, new.twins))
            }));
        }
        (!claims.is_empty()).then_some(Self(claims))
    }

    /// `source` ends with the block's code, but for what closes it.
    pub fn marked(&self, source: &str) -> String {
        let mut text = source.to_owned();
        for claim in &self.0 {
            if let Some((start, _)) = text.rmatch_indices(&claim.line).nth(claim.twins) {
                text.replace_range(start..start + claim.line.len(), &claim.marked);
            }
        }
        text
    }

    /// What a claim's statement gave, if it was reached just once.
    fn given(stdout: &str, number: usize) -> Option<&str> {
        let marker = format!("@codex-{number}@\n");
        let (_, rest) = stdout.split_once(&marker).filter(|(_, rest)| !rest.contains(&marker))?;
        let given = rest.split_once(END)?.0.trim();
        // A function that prints its result returns nothing.
        Some(
            ["\nNone", "\nundefined", "\nnil"]
                .iter()
                .find_map(|nothing| given.strip_suffix(nothing))
                .unwrap_or(given),
        )
    }

    pub fn count_reached(&self, stdout: &str) -> usize {
        (0..self.0.len()).filter(|number| Self::given(stdout, *number).is_some()).count()
    }

    /// The first claim that two runs contradict alike, and whether it is sure to be a claim.
    pub fn mismatch(&self, first: &str, second: &str) -> Option<(Diagnostic, bool)> {
        let steady = |(number, claim)| {
            Some((
                claim,
                Self::given(first, number)
                    .filter(|given| Self::given(second, number) == Some(given))?,
            ))
        };
        let reached: Vec<(&Claim, &str)> = self.0.iter().enumerate().filter_map(steady).collect();
        let has_habit = reached.iter().any(|(claim, given)| claim.is_bare && claim.fits(given));
        let (claim, given) = reached.iter().find(|(claim, given)| {
            // Comments below several statements give the output of all.
            let is_of_another = !claim.line.contains(&claim.stated.old)
                && first.lines().any(|line| claim.fits(line));
            !claim.fits(given)
                && claim.is_comparable(given)
                && !is_of_another
                && (!claim.is_bare || has_habit)
        })?;
        let stated = &claim.stated;
        let old = VALUE.capture(&stated.old).unwrap_or(&stated.old);
        let new = match old.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                format!("{quote}{}{quote}", given.trim_matches(['"', '\'']))
            }
            _ => (*given).to_owned(),
        };
        let message =
            format!("the code gives {} where the comment has {}", excerpt(&new), excerpt(old));
        let fix = Some(Fix::likely(vec![Edit { old: old.to_owned(), new, ..stated.clone() }]));
        let reason = Diagnostic {
            line: Some(stated.line),
            column: Some(stated.column),
            fix,
            ..Diagnostic::new(Fault::Other, message)
        };
        Some((reason, claim.is_explicit))
    }
}
