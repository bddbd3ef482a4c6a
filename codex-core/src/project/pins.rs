//! The comment `codex: source=PATH#REGION`, which names a block's source.

use std::sync::Arc;

use super::fit::Readings;
use super::matching::Text;
use super::sources::Project;
use super::standing::{Match, Scope, Standing};
use crate::code::{NoRegion, region_lines};
use crate::{Error, ErrorKind, Result, error::excerpt};

/// The file that a pin names, and its text with every line outside the region left blank.
pub(super) fn resolve<'p>(pin: &str, project: &'p Project) -> Result<(&'p str, Arc<Text>)> {
    let pin = pin.replace('\\', "/");
    let pin = pin.trim_start_matches("./");
    // `#` can also be part of a path, as in `C#/Main.cs`.
    let split = pin
        .rsplit_once('#')
        .filter(|(_, region)| !region.contains('/') && file(pin, project).is_none());
    let (path, region) =
        split.map_or((pin, None), |(path, region)| (path.trim(), Some(region.trim())));
    let missing = |what: String, hint: &str| Error::new(ErrorKind::NotFound, what, hint);
    let (name, content) = file(path, project).ok_or_else(|| {
        if project.has_passed_over(path) {
            return missing(format!("its pinned source {path} cannot be read as text"), "mend the file, or pin another");
        }
        let hint = "give its path from the project's folder; a pin reaches no hidden, binary or ignored file, and none outside";
        missing(format!("its pinned source {path} is not in the project"), hint)
    })?;
    let content = &project.contents[content];
    let Some(region) = region else { return Ok((name, content.tokens())) };
    let inside = region_lines(&content.text, region).map_err(|why| match why {
        NoRegion::Unclosed => missing(
            format!("the region \"{}\" of {name} has no end", excerpt(region)),
            "close it in the file",
        ),
        NoRegion::Missing(others) => {
            let hint = match &others[..others.len().min(10)] {
                [] => format!(
                    "mark it there, as with ANCHOR: {0} and ANCHOR_END: {0}",
                    excerpt(region)
                ),
                others => format!("name one of {}", others.join(", ")),
            };
            missing(format!("{name} has no region \"{}\"", excerpt(region)), &hint)
        }
    })?;
    let lines = content
        .text
        .lines()
        .zip(inside)
        .flat_map(|(line, is_inside)| [if is_inside { line } else { "" }, "\n"]);

    Ok((name, Text::literal(lines.collect::<String>(), content.profile).into()))
}

/// A word processor capitalizes the start of a comment, and Windows does not mind.
fn file<'p>(path: &str, project: &'p Project) -> Option<(&'p str, usize)> {
    let found = project.files.get_key_value(path).or_else(|| {
        let mut alike = project.files.iter().filter(|(name, _)| name.eq_ignore_ascii_case(path));
        alike.next().filter(|_| alike.next().is_none())
    });
    found.map(|(name, content)| (name.as_str(), *content))
}

/// A pinned block stands for all of its source, so a line that it lacks is a difference.
pub(super) fn compare(readings: &Readings, file: &str, source: &Arc<Text>) -> Standing {
    if source.keys.is_empty() {
        let why = Error::new(
            ErrorKind::NotFound,
            format_args!("its pinned source in {file} is empty"),
            "pin it to code, or remove the comment",
        );
        return Standing { is_error: true, ..Standing::lost(why) };
    }
    let fit = readings.fit_code(file, source, 0..source.keys.len(), true);
    let drift: Vec<_> = fit.alignment.changes().cloned().collect();
    let status = if drift.is_empty() { Match::Same } else { Match::Differs };
    Standing { status, drift, fit: Some(fit), scope: Scope::Everything, ..Standing::absent() }
}
