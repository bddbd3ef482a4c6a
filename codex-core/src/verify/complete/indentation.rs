//! Gives an excerpt of Python the indentation that it would have in its program.

use super::Piece;
use super::clean::{EXCERPT, Gap, WORDS};
use crate::code::{Code, Pairing};

/// The lines that start a statement.
fn statements(code: &Code) -> Vec<usize> {
    let pairing = Pairing::of(code);
    let starts = (0..code.tokens.len()).filter(|&index| {
        code.starts_line(index) && pairing.within[index].is_none() && code.before(index) != "\\"
    });
    starts.map(|index| code.tokens[index].line).collect()
}

fn margin(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

pub(super) fn remove_margin(piece: &mut Piece, code: &Code) {
    let Some(least) = statements(code).into_iter().map(|line| margin(code.line(line)).len()).min()
    else {
        return;
    };
    for index in (0..piece.lines.len()).filter(|_| least > 0) {
        piece.shift(index, margin(&piece.lines[index]).len().min(least));
    }
}

/// What a clause such as `else:` follows.
fn head_of(clause: &str) -> Option<&'static str> {
    match clause {
        "elif" | "else" => Some("if 1:"),
        "except" | "finally" => Some("try:"),
        _ => None,
    }
}

/// The lines that open the branches in which the block starts. A first line that is off by less
/// than a level is no branch, but stray.
fn opening(code: &Code, statements: &[usize]) -> String {
    let first_word = |line: usize| code.at(code.on_line(line).start);
    let Some(&first) = statements.first() else { return String::new() };
    let mut heads = Vec::from_iter(
        head_of(first_word(first)).map(|head| format!("{}{head} pass\n", margin(code.line(first)))),
    );
    let mut level = code.indentation(first);
    for pair in statements.windows(2) {
        let (indentation, head) = (code.indentation(pair[1]), head_of(first_word(pair[1])));
        if indentation >= level {
            continue;
        }
        if !(level - indentation).is_multiple_of(4)
            && head.is_none()
            && !matches!(first_word(pair[0]), "return" | "break" | "continue")
        {
            return String::new();
        }
        heads.push(format!("{}{}\n", margin(code.line(pair[1])), head.unwrap_or("if 1:")));
        level = indentation;
    }
    heads.into_iter().rev().collect()
}

/// Fills the bodies and the heads that the book leaves out, and gives what goes before the block.
pub(super) fn complete(piece: &mut Piece, code: &Code, gaps: &mut Vec<Gap>) -> String {
    let statements = statements(code);
    let known: Vec<_> = gaps.iter().map(|gap| gap.line).collect();
    for (at, &line) in statements.iter().enumerate() {
        let next = statements.get(at + 1).copied();
        let last = code.on_line(next.unwrap_or(usize::MAX)).start - 1;
        let between = code.line_at(code.tokens[last].end - 1) + 1..next.unwrap_or(usize::MAX);
        let gap = known.iter().copied().find(|gap| between.contains(gap));
        let has_comment = code.comments.iter().any(|comment| between.contains(&comment.line));
        let is_deeper = next.is_some_and(|next| code.indentation(next) > code.indentation(line));
        match (code.at(last) == ":", is_deeper, gap) {
            (true, false, _) if next.is_none() || gap.is_some() || has_comment => {
                let colon = code.tokens[last];
                piece.lines[colon.line - 1]
                    .insert_str(colon.end - code.line_start(colon.line), " pass");
                gaps.push(Gap::altered(
                    line,
                    if next.is_none() && !has_comment { EXCERPT } else { WORDS },
                ));
            }
            (false, true, Some(gap)) => {
                piece.lines[gap - 1] = format!("{}if 1:", margin(code.line(line)))
            }
            _ => {}
        }
    }
    let opening = opening(code, &statements);
    gaps.extend((!opening.is_empty()).then_some(Gap::altered(0, EXCERPT)));
    opening
}
