//! XML, which books mostly print in excerpts: with several roots, or without the first or last tags.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::verify::diagnostic::{Diagnostic, Fault};

/// The elements of HTML that need no end tag.
const VOID: [&str; 12] =
    ["area", "base", "br", "col", "hr", "img", "input", "li", "link", "meta", "option", "p"];

struct Open {
    name: String,
    offset: usize,
    /// It has no attributes and stands within a line, as `<your-name>` does.
    is_placeholder: bool,
}

fn attribute_error(tag: &BytesStart, source: &str) -> Option<Diagnostic> {
    let error = tag.attributes().find_map(Result::err);
    // A tag that lacks its `>` runs on into the next.
    let is_unended = crate::pattern::Pattern(r#"\A<([^<"']|"[^"]*"|'[^']*')*<"#).matches(source);
    let message = match error {
        _ if is_unended => "this tag lacks its `>`".to_owned(),
        Some(error) => error
            .to_string()
            .split_once(": ")
            .map_or_else(|| error.to_string(), |(_, what)| what.to_owned()),
        None => return None,
    };
    // `<first name>` and `<bean ...>` are no slips.
    let is_words =
        !is_unended && (!source.contains('=') || source.contains("..") || source.contains('…'));
    Some(Diagnostic::new(if is_words { Fault::Syntax } else { Fault::Malformed }, message))
}

fn mismatch(open: &[Open], name: &str, text: &str, offset: usize) -> Option<Diagnostic> {
    let inner = open.last()?;
    let is_known = open.iter().any(|outer| outer.name == name);
    let is_excused = is_known
        && (inner.is_placeholder && inner.name != name
            || VOID.contains(&inner.name.to_lowercase().as_str()));
    let fault = if is_excused { Fault::Syntax } else { Fault::Malformed };
    Some(match is_known {
        true => Diagnostic::new(fault, format!("<{}> is not closed before </{name}>", inner.name))
            .at_offset(text, inner.offset),
        false => Diagnostic::new(fault, format!("</{name}> closes <{}>", inner.name))
            .at_offset(text, offset),
    })
}

pub(super) fn check(text: &str) -> Vec<Diagnostic> {
    let (mut reader, mut open, mut is_excerpt) =
        (Reader::from_str(text), Vec::<Open>::new(), !text.contains('<'));
    let config = reader.config_mut();
    (config.check_end_names, config.allow_unmatched_ends, config.allow_dangling_amp) =
        (false, true, true);
    loop {
        let offset = reader.buffer_position() as usize;
        let event = reader.read_event();
        let source = text.get(offset..reader.buffer_position() as usize).unwrap_or_default();
        let name = source
            .trim_start_matches(['<', '/'])
            .split(['>', '/', ' ', '\t', '\n'])
            .next()
            .unwrap_or_default();
        let error = match event {
            Ok(Event::Eof) => break,
            Ok(Event::Start(_))
                if !name.starts_with(|first: char| first.is_alphabetic() || first == '_') =>
            {
                Some(Diagnostic::new(Fault::Syntax, "this `<` starts no tag"))
            }
            Ok(Event::Start(tag)) => {
                let before = text[..offset].trim_end_matches([' ', '\t']);
                let is_within_line = !before.is_empty() && !before.ends_with('\n');
                open.push(Open {
                    name: name.to_owned(),
                    offset,
                    is_placeholder: is_within_line && !source.contains('='),
                });
                attribute_error(&tag, source)
            }
            Ok(Event::Empty(tag)) => attribute_error(&tag, source),
            Ok(Event::End(_)) if source[1..].contains('<') => {
                Some(Diagnostic::new(Fault::Malformed, "this tag lacks its `>`"))
            }
            Ok(Event::End(_)) if open.last().is_some_and(|inner| inner.name != name) => {
                return Vec::from_iter(mismatch(&open, name, text, offset));
            }
            Ok(Event::End(_)) => {
                is_excerpt |= open.pop().is_none();
                None
            }
            Ok(_) => None,
            Err(error) => Some(Diagnostic::new(Fault::Syntax, error.to_string())),
        };
        if let Some(error) = error {
            return vec![error.at_offset(text, offset)];
        }
    }
    Vec::from_iter(
        (is_excerpt || !open.is_empty())
            .then(|| Diagnostic::new(Fault::Surroundings, "it is part of something larger")),
    )
}
