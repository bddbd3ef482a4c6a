//! What stands around code: captions, the names of files and languages, and output.

use super::line::Line;
use crate::code::file_named_by;
use crate::detect::text::{model::likelihood, shapes::names_output};
use crate::paragraph::Detected;
use crate::{CaptionPosition, Language, Role};

/// What a web page's button leaves above code that is pasted from it.
const BUTTONS: [&str; 9] = [
    "copy",
    "copy code",
    "copyedit",
    "copiar",
    "copiar código",
    "kopieren",
    "копировать",
    "复制",
    "复制代码",
];

/// What a line is, if it heads code.
fn heading_of(line: &Line, first: &Line) -> Option<Detected> {
    let text = line.text.trim();
    if text.len() > 220
        || line.is_caption
        || !matches!(line.role, Role::Prose | Role::Code)
        || (line.is_barred && line.role == Role::Prose)
    {
        return None;
    }
    // In the code's own style, `python` is more likely a command.
    let is_apart = line.look != first.look
        || line.role != first.role
        || line.paragraph.style().identity() != first.paragraph.style().identity();
    let is_button = |line: &Line| BUTTONS.contains(&line.text.trim().to_lowercase().as_str());
    // Elixir's extension is far more often short for "example".
    let name =
        Some(text.trim_end_matches(':').trim()).filter(|name| !name.eq_ignore_ascii_case("ex"));
    let language =
        name.and_then(Language::named).filter(|_| is_apart || is_button(first) || !line.is_code);
    match () {
        () if language.is_some() || (is_button(line) && line.role == Role::Prose) => {
            Some(Detected::Language(language.map(Language::name)))
        }
        () if line.role == Role::Prose && (is_apart || !line.look.is_monospace) => {
            file_named_by(text).map(|_| Detected::Label)
        }
        () => None,
    }
}

/// Marks the lines that name the file or the language of the code below them.
pub(super) fn find_labels(lines: &mut [Line]) {
    let mut below = None::<usize>;
    for index in (0..lines.len()).rev() {
        if lines[index].is_blank {
            continue;
        }
        let above = lines[..index].iter().rfind(|line| !line.is_blank);
        let is_within_code =
            lines[index].role == Role::Code && above.is_some_and(|above| above.is_code);
        let detected = below
            .filter(|_| !is_within_code)
            .and_then(|below| heading_of(&lines[index], &lines[below]));
        if detected.is_some() {
            (lines[index].is_code, lines[index].detected) = (false, detected.map(Box::new));
            lines[index + 1..]
                .iter_mut()
                .take_while(|line| line.is_blank && line.role == Role::Prose)
                .for_each(|line| line.is_code = false);
        }
        let line = &lines[index];
        below = (line.is_code || line.detected.is_some())
            .then_some(index)
            .or(below.filter(|_| line.is_caption));
    }
}

/// Marks the captions that have no style of their own. They stand where most of them do.
pub(super) fn find_captions(lines: &mut [Line]) {
    let is_telling = |line: &&Line| !line.is_blank && line.detected.is_none();
    let mut captions = Vec::new();
    for index in (0..lines.len())
        .filter(|&index| lines[index].is_caption && lines[index].role == Role::Prose)
    {
        let is_above = lines[index + 1..].iter().find(is_telling).is_some_and(|line| line.is_code);
        let is_below = lines[..index].iter().rfind(is_telling).is_some_and(|line| line.is_code);
        captions.push((index, is_above, is_below));
    }
    let lead: isize = captions
        .iter()
        .map(|&(_, is_above, is_below)| isize::from(is_above) - isize::from(is_below))
        .sum();
    for (index, is_above, is_below) in captions {
        let position = if lead >= 0 { CaptionPosition::Above } else { CaptionPosition::Below };
        if (lead >= 0 && is_above) || (lead < 0 && is_below) {
            lines[index].detected = Some(Detected::Caption(position).into());
        }
    }
}

fn announces_output(line: &Line) -> bool {
    if line.is_code {
        return false;
    }
    let text = line.text.trim();
    let is_lead = text.len() <= 60 && (text.ends_with([':', '：']) || !text.contains(' '));
    is_lead && names_output(text)
}

/// Marks what is set apart after a line such as `Output:`, unless it reads as code.
pub(super) fn find_output(lines: &mut [Line]) {
    let (mut has_code, mut index) = (false, 0);
    while index < lines.len() {
        has_code |= lines[index].is_code;
        index += 1;
        if !has_code || !announces_output(&lines[index - 1]) {
            continue;
        }
        let lead = lines[index - 1].look;
        let Some(start) = (index..lines.len()).find(|&next| !lines[next].is_blank) else { return };
        let first = lines[start].clone();
        let is_set_apart = (first.look.is_monospace && !lead.is_monospace)
            || (first.look.is_shaded && !lead.is_shaded)
            || (first.look.is_boxed && !lead.is_boxed);
        let belongs = |line: &&Line| {
            line.shares_flow(&first)
                && (line.is_blank || (line.is_open() && line.look == first.look))
        };
        let length =
            if is_set_apart { lines[start..].iter().take_while(belongs).count() } else { 0 };
        let end = (start..start + length)
            .rfind(|&last| !lines[last].is_blank)
            .map_or(start, |last| last + 1);
        let output = &mut lines[start..end];
        let is_statement =
            |line: &&Line| likelihood(line.odds) > 0.9 && line.text.contains(['(', ';', '=', '{']);
        if output.iter().filter(is_statement).count() * 3 < output.len() {
            output.iter_mut().for_each(|line| {
                (line.is_code, line.detected) = (false, Some(Detected::Output.into()))
            });
        }
        index = index.max(end);
    }
}
