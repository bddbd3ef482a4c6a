//! YAML and TOML.

use saphyr_parser::{Event, Parser};

use crate::verify::diagnostic::{Diagnostic, Fault};

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

pub(super) fn check_yaml(text: &str) -> Vec<Diagnostic> {
    // The specification wants a closing bracket deeper than its key, but the usual readers do not.
    let deepened = |line: &str| {
        if line.trim_start().starts_with([']', '}']) {
            format!("  {line}")
        } else {
            line.to_owned()
        }
    };
    let (lenient, mut has_mapping) =
        (String::from_iter(text.split_inclusive('\n').map(deepened)), false);
    for event in Parser::new_from_str(&lenient) {
        let error = match event {
            Ok((event, _)) => {
                has_mapping |= matches!(event, Event::MappingStart(..) | Event::SequenceStart(..));
                continue;
            }
            Err(error) => error,
        };
        let mut nonblank = text
            .lines()
            .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
        let first = nonblank.next().map_or(0, indentation);
        let fault = match error.info() {
            info if info.contains("anchor") => Fault::Surroundings,
            // A template is filled in before it is read as YAML.
            _ if text
                .lines()
                .nth(error.marker().line().saturating_sub(1))
                .is_some_and(|line| line.contains("{{")) =>
            {
                Fault::Syntax
            }
            // An excerpt can start deeper than it goes on.
            _ if nonblank.any(|line| indentation(line) < first) => Fault::Surroundings,
            _ if !has_mapping => Fault::Syntax,
            _ => Fault::Malformed,
        };
        // A list that is never closed shows only further on.
        let unclosed = text
            .lines()
            .take(error.marker().line())
            .position(|line| line.matches(['[', '{']).count() > line.matches([']', '}']).count());
        let (line, column) = match unclosed
            .filter(|_| text.matches(['[', '{']).count() > text.matches([']', '}']).count())
        {
            Some(index) => (index + 1, None),
            None => (error.marker().line(), Some(error.marker().col() + 1)),
        };
        return vec![Diagnostic {
            line: Some(line),
            column,
            ..Diagnostic::new(fault, error.info())
        }];
    }
    // Any text is one long value, so that would prove nothing.
    Vec::from_iter(
        (!has_mapping).then(|| Diagnostic::new(Fault::Syntax, "it has no key and no list")),
    )
}

pub(super) fn check_toml(text: &str) -> Vec<Diagnostic> {
    let Err(error) = toml::de::DeTable::parse(text) else { return Vec::new() };
    let fault =
        if error.message().contains("duplicate") { Fault::Redefinition } else { Fault::Malformed };
    vec![
        Diagnostic::new(fault, error.message())
            .at_offset(text, error.span().map_or(0, |span| span.start)),
    ]
}
