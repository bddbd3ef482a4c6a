//! SQL. No parser knows every dialect, so an error is a slip only if mending one token cures it.

use std::ops::Range;

use sqlparser::dialect::{
    Dialect, GenericDialect, MsSqlDialect, MySqlDialect, OracleDialect, PostgreSqlDialect,
    SQLiteDialect,
};
use sqlparser::parser::Parser;

use crate::Language;
use crate::code::{Code, Kind, Pairing, Profile, is_swap};
use crate::verify::diagnostic::{Diagnostic, Fault};

const MOST_REPAIRS: usize = 20;
const CLAUSES: [&str; 7] = ["FROM", "WHERE", "GROUP", "ORDER", "HAVING", "VALUES", "SET"];

/// The parser's message, if no dialect has the statement.
fn error_in(statement: &str) -> Option<String> {
    let dialects: [&dyn Dialect; 6] = [
        &GenericDialect {},
        &PostgreSqlDialect {},
        &MySqlDialect {},
        &MsSqlDialect {},
        &SQLiteDialect {},
        &OracleDialect {},
    ];
    let errors: Option<Vec<_>> =
        dialects.into_iter().map(|dialect| Parser::parse_sql(dialect, statement).err()).collect();
    let message = errors?[0].to_string();
    Some(
        message
            .trim_start_matches("sql parser error: ")
            .split(" at Line: ")
            .next()
            .unwrap_or_default()
            .to_owned(),
    )
}

/// A token, what should stand in its place, and what to tell the author.
type Repair = (usize, String, String);

fn misspelt_keyword(code: &Code, index: usize) -> Option<Repair> {
    let word = code.at(index).to_uppercase();
    let is_near = |keyword: &&str| {
        is_swap(&word, keyword) || (keyword.len() > 4 && strsim::levenshtein(&word, keyword) == 1)
    };
    let keyword = code
        .profile
        .keywords
        .split(' ')
        .find(is_near)
        .filter(|_| code.is(index, Kind::Word) && !code.profile.is_keyword(&word))?;
    Some((
        index,
        keyword.to_owned(),
        format!("`{}` is no keyword; is it `{keyword}`?", code.at(index)),
    ))
}

fn comma_too_many(code: &Code, index: usize) -> Option<Repair> {
    let next = code.at(index + 1).to_uppercase();
    (code.at(index) == "," && (next == ")" || next == "," || CLAUSES.contains(&next.as_str())))
        .then(|| (index, String::new(), "nothing follows this comma".to_owned()))
}

/// Between the columns of a table, where each of the others has a line and a comma.
fn comma_missing(code: &Code, pairing: &Pairing, index: usize) -> Option<Repair> {
    let list = pairing.within.get(index + 1).copied()??;
    let is_between = code.starts_line(index + 1)
        && code.is(index + 1, Kind::Word)
        && !matches!(code.at(index), "," | "(");
    let is_aligned = || {
        code.indentation(code.tokens[index].line) == code.indentation(code.tokens[index + 1].line)
    };
    (is_between && pairing.within[list].is_none() && is_aligned()).then(|| {
        (index, format!("{},", code.at(index)), "a comma is missing after this".to_owned())
    })
}

/// The name of a column that has a space in it, as `home port varchar(40)` has.
fn split_name(code: &Code, index: usize) -> Option<Repair> {
    const TYPES: [&str; 12] = [
        "INT", "INTEGER", "NUMBER", "NUMERIC", "DECIMAL", "FLOAT", "CHAR", "VARCHAR", "VARCHAR2",
        "TEXT", "DATE", "BOOLEAN",
    ];
    let is_type = |index: usize| TYPES.contains(&code.at(index).to_uppercase().as_str());
    let is_split = matches!(code.before(index), "(" | ",")
        && code.is_name(index)
        && code.is_name(index + 1)
        && !is_type(index + 1);
    (is_split && is_type(index + 2))
        .then(|| (index, String::new(), "a space splits this name".to_owned()))
}

fn check_statement(code: &Code, pairing: &Pairing, tokens: Range<usize>) -> Option<Diagnostic> {
    let (start, end) = (code.tokens[tokens.start].start, code.tokens[tokens.end - 1].end);
    let text = &code.text[start..end];
    let error = error_in(text);
    // Of the common dialects only BigQuery allows a last comma, and it alone quotes a whole path.
    let is_big_query =
        tokens.clone().any(|index| code.at(index).starts_with('`') && code.at(index).contains('.'));
    let repair = |index| {
        comma_too_many(code, index).filter(|_| !is_big_query).or_else(|| {
            error.as_ref().and(
                misspelt_keyword(code, index)
                    .or_else(|| comma_missing(code, pairing, index))
                    .or_else(|| split_name(code, index)),
            )
        })
    };
    let cures = |(index, new, _): &Repair| {
        let token = code.tokens[*index];
        error_in(&format!("{}{new}{}", &code.text[start..token.start], &code.text[token.end..end]))
            .is_none()
    };
    match tokens.clone().filter_map(repair).take(MOST_REPAIRS).find(cures) {
        Some((index, _, message)) => {
            Some(Diagnostic::new(Fault::Malformed, message).at_token(code, index))
        }
        None => Some(
            Diagnostic::new(
                Fault::Syntax,
                format!("no dialect that codex knows reads it: {}", error?),
            )
            .at_token(code, tokens.start),
        ),
    }
}

pub(super) fn check(text: &str) -> Vec<Diagnostic> {
    let code = Code::new(text, Profile::of_language(Language::SQL));
    let (pairing, mut errors, mut start) = (Pairing::of(&code), Vec::new(), 0);
    for index in 0..=code.tokens.len() {
        // The clients of SQL Server and Oracle end a statement with a line of their own.
        let is_separator = ["go", "/"].contains(&code.at(index).to_lowercase().as_str())
            && code.starts_line(index)
            && code.starts_line(index + 1);
        if matches!(code.at(index), ";" | "") || is_separator {
            errors.extend(
                (start < index).then(|| check_statement(&code, &pairing, start..index)).flatten(),
            );
            start = index + 1;
        }
    }
    errors
}
