//! Says what a configuration has missed.

use foldhash::HashSet;

use super::{Extractor, Found, Warning, WarningKind};
use crate::Role;
use crate::detect::{is_caption_name, is_set_as_code};
use crate::{Paragraph, Style, Survey, error::excerpt};

pub(super) fn no_code(survey: &Survey, extractor: &Extractor) -> Warning {
    let nonblank = survey.styles().iter().filter(|used| !used.sample().is_empty());
    if extractor.roles(nonblank.map(|used| used.style())).contains(&Role::Code)
        && extractor.cleaner.trims()
    {
        let message = "no code was found, because nothing is left of the paragraphs in code styles";
        return Warning::new(WarningKind::NoCode, message, "narrow --strip, <strip> or <omit>");
    }
    if extractor.config.detect() {
        return Warning::new(
            WarningKind::NoCode,
            "no code was found by its style, its look or its text",
            "see the styles with --styles, and name one with --code-style",
        );
    }
    let names: Vec<_> = survey
        .likely_code_styles()
        .take(8)
        .map(|used| format!("\"{}\"", excerpt(used.style().name())))
        .collect();
    let (message, hint) = match &names[..] {
        [] if survey.has_monospace() => (
            "no code was found, but some paragraphs are in a fixed-pitch font".to_owned(),
            "take them with --monospace, or try -f auto".to_owned(),
        ),
        [] => (
            "no code was found, and no style looks like code".to_owned(),
            "try -f auto; or see the styles with --styles, and name one with --code-style"
                .to_owned(),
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

/// A note for each of the `captions` that none of the `blocks` has.
pub(super) fn idle_captions(captions: &[String], blocks: &[Found]) -> Vec<Warning> {
    let taken: HashSet<_> =
        blocks.iter().filter_map(|found| Some(&found.caption.as_ref()?.text)).collect();
    let note = |caption: &String| {
        let message = format!("the caption \"{}\" has no code", excerpt(caption));
        Warning::new(
            WarningKind::CaptionWithoutCode,
            message,
            "if it should have, put the code next to it, as text in a code style",
        )
    };
    captions.iter().filter(|caption| !taken.contains(caption)).map(note).collect()
}

/// The styles that look like code or captions, and that the configuration leaves out.
#[derive(Default)]
pub(super) struct Omitted {
    /// Holds on to each style, so that no other can take its identity.
    seen: foldhash::HashMap<usize, Style>,
    code: Vec<String>,
    captions: Vec<String>,
    /// The style of the last paragraph, if that was prose.
    previous: Option<Style>,
    is_after_code: bool,
}

impl Omitted {
    const MOST: usize = 8;

    pub fn add(&mut self, paragraph: &Paragraph, role: Role, is_heading: bool) {
        if paragraph.is_blank() {
            return;
        }
        let style = Some(paragraph.style()).filter(|_| role == Role::Prose && !is_heading);
        let previous = std::mem::replace(&mut self.previous, style.cloned());
        let beside_code =
            match (role, std::mem::replace(&mut self.is_after_code, role == Role::Code)) {
                (Role::Code, _) => previous.as_ref(),
                (_, is_after_code) => style.filter(|_| is_after_code),
            };
        if let Some(style) = beside_code.filter(|style| is_caption_name(style.name())) {
            note_once(&mut self.captions, style);
        }
        if let Some(style) = style.filter(|style| !self.seen.contains_key(&style.identity())) {
            self.seen.insert(style.identity(), style.clone());
            if is_set_as_code(style) {
                note_once(&mut self.code, style);
            }
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = Warning> {
        let kinds =
            [(&self.code, "code", "--code-style"), (&self.captions, "captions", "--caption-style")];
        kinds.into_iter().filter(|(names, ..)| !names.is_empty()).map(|(names, what, option)| {
            let message = format!(
                "the default configuration leaves out what looks like {what} in {}",
                names.join(", ")
            );
            Warning::new(
                WarningKind::StyleLeftOut,
                message,
                format_args!("try -f auto, or name the styles with {option}"),
            )
        })
    }
}

fn note_once(names: &mut Vec<String>, style: &Style) {
    let name = format!("\"{}\"", excerpt(style.name()));
    if names.len() < Omitted::MOST && !names.contains(&name) {
        names.push(name);
    }
}
