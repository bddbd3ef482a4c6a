//! Says what a configuration has missed.

use super::{Warning, WarningKind};
use crate::{Survey, error::excerpt};

pub(super) fn no_code(survey: &Survey) -> Warning {
    let names: Vec<_> = survey
        .likely_code_styles()
        .take(8)
        .map(|used| format!("\"{}\"", excerpt(used.style().name())))
        .collect();
    let (message, hint) = match &names[..] {
        [] if survey.has_monospace() => (
            "no code was found, but some paragraphs are in a fixed-pitch font".to_owned(),
            "take them with --monospace".to_owned(),
        ),
        [] => (
            "no code was found, and no style looks like code".to_owned(),
            "see the styles with --styles, and name one with --code-style".to_owned(),
        ),
        [name] => (
            format!("no code was found, but the style {name} looks like code"),
            format!("take it with --code-style {name}, or try -f auto"),
        ),
        _ => (
            format!("no code was found, but the styles {} look like code", names.join(", ")),
            "take each with --code-style, or try -f auto".to_owned(),
        ),
    };
    Warning::new(WarningKind::NoCode, message, hint)
}
