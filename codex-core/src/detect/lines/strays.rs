//! Prose that an author has left in the code style.

use super::line::Line;
use crate::Role;
use crate::detect::text::{phrases, shapes, text_odds};
use crate::paragraph::is_monospace_in;

fn is_monospace(line: &Line) -> bool {
    is_monospace_in(line.paragraph, line.range.clone(), |_| false)
}

fn is_whole_paragraph(line: &Line) -> bool {
    line.range.len() == line.paragraph.text().len()
}

/// A heading by its outline level, or a sentence or a heading that was given the body's font by hand.
fn is_prose(line: &Line) -> bool {
    let text = line.text.trim();
    let is_sentence = || {
        text.chars().count() > 40
            && text_odds(text) < -5.0
            && text.ends_with(['.', ':', '?', '!', '。', '：'])
    };
    let has_own_font = || {
        line.paragraph
            .spans()
            .iter()
            .all(|span| span.font().is_some_and(|font| !font.is_fixed_pitch()))
    };
    let is_unlike_code = || !shapes::is_comment(text) && !line.text.starts_with([' ', '\t']);
    is_whole_paragraph(line)
        && match line.paragraph.outline_level() {
            Some(_) => is_unlike_code() && text_odds(text) < 0.0,
            None => {
                has_own_font() && is_unlike_code() && (is_sentence() || phrases::is_heading(text))
            }
        }
}

/// Whether a comment or a long string is open after this line, if it was or was not before it.
fn is_open_after(text: &str, is_open: bool) -> bool {
    let by_comment =
        text.rfind("/*").max(text.rfind("<!--")).cmp(&text.rfind("*/").max(text.rfind("-->")));
    match by_comment.is_eq() {
        true => is_open != (text.matches("\"\"\"").count() % 2 == 1),
        false => by_comment.is_gt(),
    }
}

/// Takes such prose out of the code, so that it parts the listings before and after it. It counts only
/// among lines in a fixed-pitch font, since elsewhere its font says nothing.
pub(super) fn part(lines: &mut [Line]) {
    for run in lines
        .chunk_by_mut(|one, next| one.role == next.role)
        .filter(|run| run[0].role == Role::Code)
    {
        let mut is_open = false;
        for at in 0..run.len() {
            let is_code = |line: Option<&Line>| line.is_some_and(is_monospace);
            let is_beside_code = || {
                is_code(run[..at].iter().rev().take(8).find(|line| line.is_code && !line.is_blank))
                    || is_code(run[at + 1..].iter().take(8).find(|line| !line.is_blank))
            };
            if !is_open && !run[at].is_blank && is_prose(&run[at]) && is_beside_code() {
                run[at].is_code = false;
            } else {
                is_open = is_open_after(run[at].text, is_open);
            }
        }
    }
}
