//! Keeps the line numbers that are typed into a block.

use crate::code::leading_number;
use crate::{Error, ErrorKind, Result};

/// `new` with the numbers that `code` has in front of the lines of `bare`, counted on if the lines
/// are more or fewer.
pub(super) fn renumbered(code: &str, bare: &str, new: String) -> Result<String> {
    if code == bare {
        return Ok(new);
    }
    let prefixes: Vec<_> = code
        .lines()
        .zip(bare.lines())
        .map(|(line, bare)| &line[..line.len() - bare.len()])
        .collect();
    let joined = |(prefix, line): (&str, &str)| format!("{}\n", [prefix, line].concat().trim_end());
    if prefixes.len() == new.lines().count() {
        return Ok(prefixes.into_iter().zip(new.lines()).map(joined).collect());
    }
    let numbers: Option<Vec<_>> = prefixes
        .iter()
        .map(|prefix| leading_number(prefix).map(|(number, _)| u64::from(number)))
        .collect();
    let counts_on = |numbers: &Vec<u64>| numbers.windows(2).all(|pair| pair[1] == pair[0] + 1);
    let Some(numbers) = numbers.filter(counts_on) else {
        let message =
            "it would gain or lose a line, and its typed line numbers do not count evenly";
        return Err(Error::new(ErrorKind::Refused, message, "correct it by hand"));
    };
    let model = prefixes.iter().max_by_key(|prefix| prefix.len()).copied().unwrap_or_default();
    let after = model.trim_start().trim_start_matches(|digit: char| digit.is_ascii_digit());
    let width = model.len() - after.len();
    let prefix = |number: u64| match prefixes[0].starts_with('0') {
        true => format!("{number:0width$}{after}"),
        false => format!("{number:width$}{after}"),
    };
    Ok((numbers[0]..)
        .zip(new.lines())
        .map(|(number, line)| joined((&prefix(number), line)))
        .collect())
}
