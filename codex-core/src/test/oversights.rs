//! Finds the typos that would pass for names from elsewhere, or hide behind one.

use super::diagnostics::Diagnostic;
use super::patterns::{Pattern, words};
use super::subject::Subject;
use super::{complete::Code, recipe::Recipe};

/// The name that an error says is missing.
pub(super) fn missing_name(error: &Diagnostic) -> Option<&str> {
    Pattern(r"['`](\w+)!?['`]|: (\w+) is not defined").capture(&error.message)
}

/// Whether two names differ by one slip of the finger, and not as names often do on purpose.
fn is_slip(name: &str, meant: &str) -> bool {
    let stem = |word: &str| {
        word.replace(|sign: char| sign == '_' || sign.is_ascii_digit(), "").to_lowercase()
    };
    let (one, other) = (stem(name), stem(meant));
    let is_longer = |long: &str, short: &str| {
        long.len() == short.len() + 1 && (long[..].starts_with(short) || long.ends_with(short))
    };
    one != other
        && !is_longer(&one, &other)
        && !is_longer(&other, &one)
        && strsim::osa_distance(name, meant) == 1
}

/// The word that a missing name is a slip for. A name from elsewhere is, after all, elsewhere.
pub(super) fn meant_by<'t>(
    error: &'t Diagnostic,
    code: &'t Code,
    recipe: &Recipe,
    subject: &Subject,
) -> Option<&'t str> {
    let name =
        missing_name(error).filter(|name| name.len() >= 3 && subject.shelf.is_used_once(name))?;
    let is_swap = |meant: &str| meant.len() == name.len() && strsim::levenshtein(name, meant) == 2;
    let keywords = words(recipe.keywords).filter(|keyword| keyword.len() > 4 || is_swap(keyword));
    let own = words(&code.bare).filter(|word| word.len() > 5 || (word.len() > 3 && is_swap(word)));
    keywords.chain(own).find(|meant| is_slip(name, meant))
}

/// A syntax error of the kinds that a C compiler passes over once it has met an unknown name.
pub(super) fn hidden_error(code: &Code) -> Option<Diagnostic> {
    let doubled = Pattern(r"= +=|,\s*,|\(\s*,|,\s*\)|<<<|<< +<<|[-+/=<,.]\s*;")
        .line_in(&code.bare.replace("++", "0 ").replace("--", "0 "));
    let (line, message) = unpaired(&code.bare)
        .or(doubled.map(|line| (line, "an operand is missing".to_owned())))
        .or_else(|| {
            Some((unended(&code.bare)?, "expected ';' at the end of the statement".to_owned()))
        })?;
    Some(Diagnostic { line: Some(line), message, ..Diagnostic::default() })
}

fn unpaired(bare: &str) -> Option<(usize, String)> {
    let mut open = Vec::new();
    for (number, line) in
        (1..).zip(bare.lines()).filter(|(_, line)| !line.trim_start().starts_with('#'))
    {
        for sign in line.chars() {
            if let Some(kind) = "([{".find(sign) {
                open.push((number, sign, kind));
            } else if let Some(kind) = ")]}".find(sign) {
                match open.pop() {
                    None => return Some((number, format!("this '{sign}' closes nothing"))),
                    Some((number, opener, other)) if other != kind => {
                        return Some((number, format!("this '{opener}' is not closed")));
                    }
                    Some(_) => {}
                }
            }
        }
    }
    open.pop().map(|(number, opener, _)| (number, format!("this '{opener}' is not closed")))
}

/// A call, an assignment, a declaration or a `return` that the next line does not go on with.
fn unended(bare: &str) -> Option<usize> {
    const STATEMENT: Pattern = Pattern(
        r"\A\s*(return\b.*[\w)\]]|[a-z_][\w:.>\[\]-]*\s*(\(.*\)|(<<|>>).*[\w)])|[\w:<>,*&. \[\]-]+[^=!<>]= .*[\w)\]])\s*\z",
    );
    const DECLARATION: Pattern = Pattern(r"\A\s*([\w:<>,*&]+[ *&]+)+[\w:=]+(\(.*\))?\s*\z");
    const HEAD: Pattern = Pattern(r"\A\s*(if|for|while|switch|catch|else|template|enum)\b");
    let lines: Vec<_> =
        (1..).zip(bare.lines()).filter(|(_, line)| !line.trim().is_empty()).collect();
    let is_balanced = |line: &str| line.matches('(').count() == line.matches(')').count();
    let is_unended = |index: usize| {
        let (before, line) =
            (index.checked_sub(1).map_or(";", |before| lines[before].1.trim_end()), lines[index].1);
        let next = lines.get(index + 1).map(|(_, next)| next.trim_start());
        let is_in_list = before.ends_with('{') && next.is_some_and(|next| next.starts_with("};"));
        let is_followed = next.map_or(bare.contains(';'), |next| {
            next.starts_with(|first: char| first.is_alphabetic() || first == '}')
        });
        let is_start = before.ends_with([';', '{', '}'])
            || (HEAD.matches(before) && is_balanced(before) && !before.contains("template"));
        // A return type or a function's head can have a line of its own, but then no whole statement follows.
        let is_declaration = DECLARATION.matches(line)
            && next.is_some_and(|next| {
                next.trim_end().ends_with(';')
                    && !Pattern(r"\A(const|noexcept|override|throw)\s*[;(]").matches(next)
            });
        is_start
            && is_followed
            && !is_in_list
            && is_balanced(line)
            && (STATEMENT.matches(line) || is_declaration)
            && !HEAD.matches(line)
    };
    (0..lines.len()).find(|&index| is_unended(index)).map(|index| lines[index].0)
}
