//! Where each kind of string, character and pattern ends.

/// One way in which a language writes text that is no code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Literal {
    /// Between two of these on one line, with backslash escapes.
    Line(&'static str),
    /// The same over any number of lines.
    Lines(&'static str),
    /// On one line, with no escapes.
    RawLine(&'static str),
    /// From the first to the second, with no escapes.
    Raw(&'static str, &'static str),
    /// It spans lines, and has two quotes for one.
    Verbatim(&'static str),
    /// `'x'`, in a language that has other uses for the apostrophe.
    Character,
    /// `'text'`, where an apostrophe right after a value transposes it.
    Transposable,
    /// This and the one character after it, such as Lisp's `#\(`.
    Escape(&'static str),
    /// `r#"…"#`
    RustRaw,
    /// `R"x(…)x"`
    CppRaw,
    /// `` `a${b}` ``
    Template,
    /// `/…/`, where a value can start.
    Regex,
    /// `<<END`, up to the line that has that word alone.
    Heredoc,
    /// `s/a/b/`, `qw(…)` and their like.
    PerlQuote,
    /// `url(…)`
    Url,
}

/// How far to look for the end of what may be no literal at all.
const REACH: usize = 20_000;

/// A literal's length, and whether it is closed. An open one ends with its line.
type Extent = Option<(usize, bool)>;

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn up_to(text: &str, start: usize, closing: &str, escapes: bool, spans_lines: bool) -> Extent {
    let (bytes, mut at) = (text.as_bytes(), start);
    while at < bytes.len() && (spans_lines || bytes[at] != b'\n') {
        if bytes[at..].starts_with(closing.as_bytes()) {
            return Some((at + closing.len(), true));
        }
        at += if escapes && bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some((line_length(text), false))
}

/// The same for an opening that can occur many times with no closing, and so takes all the rest.
fn up_to_or_all(text: &str, start: usize, closing: &str) -> Extent {
    Some(
        text[start..]
            .find(closing)
            .map_or((text.len(), false), |at| (start + at + closing.len(), true)),
    )
}

fn is_value_end(character: char) -> bool {
    character.is_alphanumeric() || "_)]}'\"".contains(character)
}

fn character(text: &str) -> Extent {
    let mut characters = text.strip_prefix('\'')?.char_indices().take(12);
    let is_escape = characters.next()?.1 == '\\';
    let (at, last) = match is_escape {
        true => characters.skip(1).find(|(_, next)| matches!(next, '\'' | '\n'))?,
        false => characters.next()?,
    };
    (last == '\'').then_some((at + 2, true))
}

fn template(text: &str) -> Extent {
    // For each open template, how many braces of a substitution are open.
    let (bytes, mut open, mut at) = (text.as_bytes(), vec![0], 1);
    while let (Some(&byte), Some(braces)) = (bytes.get(at), open.last_mut()) {
        match byte {
            b'\\' => at += 1,
            b'`' if *braces == 0 => drop(open.pop()),
            b'`' => open.push(0),
            b'{' if *braces > 0 || bytes[at - 1] == b'$' => *braces += 1,
            b'}' if *braces > 0 => *braces -= 1,
            _ => {}
        }
        at += 1;
    }
    Some(if open.is_empty() { (at, true) } else { (text.len(), false) })
}

fn regex(text: &str, before: &str) -> Extent {
    let before = before.trim_end();
    let is_keyword = ["return", "case", "when", "if", "unless", "split", "grep", "and", "or"]
        .iter()
        .any(|word| before.strip_suffix(word).is_some_and(|rest| !rest.ends_with(is_value_end)));
    if (before.ends_with(is_value_end) && !is_keyword) || before.ends_with('<') {
        return None;
    }
    let (mut is_in_class, mut is_escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate().take(500).skip(1) {
        match byte {
            b'\n' => return None,
            _ if is_escaped => {}
            b'[' | b']' => is_in_class = byte == b'[',
            b'/' if !is_in_class => return Some((at + 1, true)),
            _ => {}
        }
        is_escaped = !is_escaped && byte == b'\\';
    }
    None
}

/// The rest of the opening's line counts as part of it.
fn heredoc(text: &str) -> Extent {
    let name = text.strip_prefix("<<")?.trim_start_matches(['<', '~', '-', ' ', '\'', '"']);
    let name = &name[..name
        .bytes()
        .take(40)
        .take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
        .count()];
    let near = text.get(..REACH).unwrap_or(text);
    let mut mentions = near.match_indices(name).skip(1).map(|(at, _)| at);
    let is_alone = |at: &usize| near[..*at].trim_end_matches([' ', '\t']).ends_with('\n');
    (name.len() > 1 && name.starts_with(char::is_uppercase)).then_some(())?;
    mentions.find(is_alone).map(|at| (at + name.len(), true))
}

fn perl_quote(text: &str, before: &str) -> Extent {
    let operator = ["qq", "qw", "qr", "tr", "q", "m", "s", "y"]
        .into_iter()
        .find(|word| text.starts_with(word))?;
    let opening = *text.as_bytes().get(operator.len()).filter(|sign| b"/{([|!#".contains(sign))?;
    if before.ends_with(['$', '@', '%', '>', '&']) {
        return None;
    }
    let closing = b"{([".iter().position(|sign| *sign == opening).map_or(opening, |at| b"})]"[at]);
    let mut parts = if matches!(operator, "s" | "tr" | "y") { 2 } else { 1 };
    let (mut depth, mut is_escaped) = (1, false);
    for (at, byte) in text.bytes().enumerate().take(REACH).skip(operator.len() + 1) {
        if !is_escaped && byte == closing {
            depth -= i32::from(opening != closing);
            parts -= i32::from(opening == closing || depth == 0);
        } else if !is_escaped && byte == opening {
            depth += 1;
        }
        if parts == 0 {
            return Some((at + 1, true));
        }
        is_escaped = !is_escaped && byte == b'\\';
    }
    None
}

impl Literal {
    /// The one that `text` starts with, if it does. `before` is all that precedes it.
    pub fn extent(self, text: &str, before: &str) -> Extent {
        match self {
            Self::Line(quote) if text.starts_with(quote) => {
                up_to(text, quote.len(), quote, true, false)
            }
            Self::Lines(quote) if text.starts_with(quote) => {
                up_to(text, quote.len(), quote, true, true)
            }
            Self::RawLine(quote) if text.starts_with(quote) => {
                up_to(text, quote.len(), quote, false, false)
            }
            Self::Raw(opening, closing) if text.starts_with(opening) => {
                up_to_or_all(text, opening.len(), closing)
            }
            Self::Verbatim(opening) if text.starts_with(opening) => {
                let mut extent = up_to_or_all(text, opening.len(), "\"")?;
                while extent.1 && text[extent.0..].starts_with('"') {
                    extent = up_to_or_all(text, extent.0 + 1, "\"")?;
                }
                Some(extent)
            }
            Self::Character => character(text),
            Self::Transposable
                if !before.ends_with(|last| is_value_end(last) && last != '\'' || last == '.') =>
            {
                Self::RawLine("'").extent(text, before)
            }
            Self::Escape(mark) => {
                Some((mark.len() + text.strip_prefix(mark)?.chars().next()?.len_utf8(), true))
            }
            Self::RustRaw => {
                let hashes = text.strip_prefix("br").or(text.strip_prefix('r'))?;
                let body = hashes.trim_start_matches('#').strip_prefix('"')?;
                let closing = format!("\"{}", &hashes[..hashes.len() - body.len() - 1]);
                up_to_or_all(text, text.len() - body.len(), &closing)
            }
            Self::CppRaw => {
                let rest = ["R\"", "LR\"", "uR\"", "UR\"", "u8R\""]
                    .iter()
                    .find_map(|start| text.strip_prefix(start))?;
                let length = rest.bytes().take(17).position(|byte| byte == b'(')?;
                up_to_or_all(
                    text,
                    text.len() - rest.len() + length,
                    &format!("){}\"", &rest[..length]),
                )
            }
            Self::Template if text.starts_with('`') => template(text),
            Self::Regex if text.starts_with('/') => regex(text, before),
            Self::Heredoc => heredoc(text),
            Self::PerlQuote => perl_quote(text, before),
            Self::Url
                if text.starts_with("url(")
                    && text
                        .as_bytes()
                        .get(4)
                        .copied()
                        .is_some_and(|next| next.is_ascii() && !b"'\"".contains(&next)) =>
            {
                up_to(text, 4, ")", false, false)
            }
            _ => None,
        }
    }
}
