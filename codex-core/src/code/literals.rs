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
    /// The same, where an apostrophe right after a value belongs to that.
    CharacterOrPrime,
    /// Between two of the first on one line, with code in it after each of the second.
    Interpolated(&'static str, &'static str),
    /// The same over any number of lines.
    InterpolatedLines(&'static str, &'static str),
    /// `"…"`, in which a backtick escapes.
    BacktickEscaped,
    /// `"""…"""` with no escapes, which can end with a quote of its own.
    RawTriple,
    /// `'text'`, where an apostrophe right after a value transposes it.
    Transposable,
    /// This and the one character after it, such as Lisp's `#\(`.
    Escape(&'static str),
    /// Elixir's `?a`. A name can end with the same sign.
    CodePoint,
    /// Perl's `$]` and `$"`.
    PunctuationVariable,
    /// `r#"…"#`
    RustRaw,
    /// `#"…"#`
    SwiftRaw,
    /// `R"x(…)x"`
    CppRaw,
    /// `` `a${b}` ``
    Template,
    /// `/…/`, where a value can start.
    Regex,
    /// `<<END`, up to the line that starts with that word.
    Heredoc,
    /// `s/a/b/`, `qw(…)` and their like.
    PerlQuote,
    /// Ruby's `%q(…)` and `%w[…]`.
    PercentQuote,
    /// The HTML before a block's first `<?`.
    Page,
    /// What psql does not take for SQL: a line that starts with a backslash, or the rows after `FROM stdin;`.
    Psql,
    /// `url(…)`
    Url,
}

/// How far to look for the end of what may be no literal at all.
const REACH: usize = 20_000;
const BACKSLASH: Option<u8> = Some(b'\\');

/// A literal's length, and whether it is closed. An open one ends with its line.
type Extent = Option<(usize, bool)>;

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn up_to(text: &str, start: usize, closing: &str, escape: Option<u8>, spans_lines: bool) -> Extent {
    let (bytes, mut at) = (text.as_bytes(), start);
    while at < bytes.len() && (spans_lines || bytes[at] != b'\n') {
        if bytes[at..].starts_with(closing.as_bytes()) {
            return Some((at + closing.len(), true));
        }
        at += if escape == Some(bytes[at]) { 2 } else { 1 };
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

/// The length of a string with code in it, whose own strings can have any quote. `None` if it is malformed.
fn interpolated(text: &str, mark: &str, spans_lines: bool) -> Option<usize> {
    const MOST_BYTES: usize = 2_000;
    let (bytes, mut at) = (text.as_bytes(), 1);
    let (opening, closing) = if mark.ends_with('(') { (b'(', b')') } else { (b'{', b'}') };
    // What closes each string and each bracket that is open.
    let mut open = vec![bytes[0]];
    while let Some(&awaited) = open.last() {
        let (byte, is_in_code) = (*bytes.get(at).filter(|_| at < MOST_BYTES)?, awaited == closing);
        match byte {
            _ if byte == awaited => drop(open.pop()),
            _ if !is_in_code && bytes[at..].starts_with(mark.as_bytes()) => {
                open.push(closing);
                at += mark.len() - 1;
            }
            b'\\' => at += 1,
            b'\n' if !is_in_code && !spans_lines => return None,
            b'"' | b'\'' if is_in_code => open.push(byte),
            _ if is_in_code && byte == opening => open.push(closing),
            _ => {}
        }
        at += 1;
    }
    Some(at)
}

/// A string in which two quotes stand for one.
fn with_doubled_quotes(
    text: &str,
    quote: char,
    part: impl Fn(&str, usize) -> Extent,
    start: usize,
) -> Extent {
    let mut extent = part(text, start)?;
    while extent.1 && text[extent.0..].starts_with(quote) {
        extent = part(text, extent.0 + 1)?;
    }
    Some(extent)
}

/// `text` has the hashes that open the string at `start`.
fn hashed(text: &str, start: usize) -> Extent {
    let hashes = text[start..].bytes().take(256).take_while(|byte| *byte == b'#').count();
    text[start + hashes..].starts_with('"').then_some(())?;
    up_to_or_all(text, start + hashes + 1, &format!("\"{}", "#".repeat(hashes)))
}

fn psql(text: &str, before: &str) -> Extent {
    let earlier = before.trim_end();
    if !earlier.is_empty() && !before[earlier.len()..].contains('\n') {
        return None;
    }
    let last = earlier.get(earlier.len().saturating_sub(6)..).unwrap_or_default();
    match last.eq_ignore_ascii_case("stdin;") {
        true => Some((text.get(..REACH).unwrap_or(text).find("\n\\.")? + 3, true)),
        false => text.starts_with('\\').then(|| (line_length(text), true)),
    }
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

/// The length of the mark that opens a heredoc, if other code follows it on its line.
pub(super) fn heredoc_mark(text: &str) -> Option<usize> {
    let (line, _) = text.split_once('\n').filter(|_| text.starts_with("<<"))?;
    let name = line.trim_start_matches(['<', '~', '-', ' ', '\'', '"']);
    let rest = name.trim_start_matches(|sign: char| sign.is_ascii_alphanumeric() || sign == '_');
    let rest = rest.strip_prefix(['\'', '"']).unwrap_or(rest);
    (!rest.trim().is_empty()).then_some(line.len() - rest.len())
}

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
    // A shift has a name after it too, but seldom one in capitals. PHP's three signs are no shift.
    let is_phps = text.strip_prefix("<<<").is_some_and(|rest| rest.starts_with(name));
    (name.len() > 1 && (is_phps || name.starts_with(char::is_uppercase))).then_some(())?;
    mentions.find(is_alone).map(|at| (at + name.len(), true))
}

fn perl_quote(text: &str, before: &str) -> Extent {
    let operator = ["qq", "qw", "qr", "tr", "q", "m", "s", "y"]
        .into_iter()
        .find(|word| text.starts_with(word))?;
    if before.ends_with(['$', '@', '%', '>', '&']) {
        return None;
    }
    delimited(text, operator.len(), if matches!(operator, "s" | "tr" | "y") { 2 } else { 1 })
}

fn percent_quote(text: &str, before: &str) -> Extent {
    let has_letter = text.strip_prefix('%')?.starts_with(['q', 'Q', 'w', 'W', 'i', 'I', 'r', 'x']);
    // After a value it is the remainder of a division.
    let before = if has_letter { before } else { before.trim_end() };
    (!before.ends_with(is_value_end)).then(|| delimited(text, 1 + usize::from(has_letter), 1))?
}

/// So many `parts`, between the sign at `start` and its partner.
fn delimited(text: &str, start: usize, mut parts: i32) -> Extent {
    let opening = *text.as_bytes().get(start).filter(|sign| b"/{([|!#".contains(sign))?;
    let closing = b"{([".iter().position(|sign| *sign == opening).map_or(opening, |at| b"})]"[at]);

    let (mut depth, mut is_escaped) = (1, false);
    for (at, byte) in text.bytes().enumerate().take(REACH).skip(start + 1) {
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
                up_to(text, quote.len(), quote, BACKSLASH, false)
            }
            Self::Lines(quote) if text.starts_with(quote) => {
                up_to(text, quote.len(), quote, BACKSLASH, true)
            }
            Self::RawLine(quote) if text.starts_with(quote) => {
                up_to(text, quote.len(), quote, None, false)
            }
            Self::Raw(opening, closing) if text.starts_with(opening) => {
                up_to_or_all(text, opening.len(), closing)
            }
            Self::Verbatim(opening) if text.starts_with(opening) => with_doubled_quotes(
                text,
                '"',
                |text, at| up_to_or_all(text, at, "\""),
                opening.len(),
            ),
            Self::Interpolated(quote, mark) | Self::InterpolatedLines(quote, mark)
                if text.starts_with(quote) =>
            {
                let spans_lines = matches!(self, Self::InterpolatedLines(..));
                let whole = interpolated(text, mark, spans_lines).map(|length| (length, true));
                whole.or_else(|| up_to(text, 1, quote, BACKSLASH, spans_lines))
            }
            Self::BacktickEscaped if text.starts_with('"') => {
                up_to(text, 1, "\"", Some(b'`'), true)
            }
            Self::RawTriple => {
                let (length, is_closed) = Self::Raw("\"\"\"", "\"\"\"").extent(text, before)?;
                Some((text.len() - text[length..].trim_start_matches('"').len(), is_closed))
            }
            Self::Character => character(text),
            Self::CharacterOrPrime if !before.ends_with(is_value_end) => character(text),
            Self::Transposable
                if text.starts_with('\'')
                    && !before.ends_with(|last| is_value_end(last) || last == '.') =>
            {
                with_doubled_quotes(text, '\'', |text, at| up_to(text, at, "'", None, false), 1)
            }
            Self::CodePoint if !before.ends_with(is_value_end) => {
                Self::Escape("?").extent(text, before)
            }
            Self::PunctuationVariable => {
                text.strip_prefix('$')?.starts_with([']', '"', '\'', '`']).then_some((2, true))
            }
            Self::Escape(mark) => {
                Some((mark.len() + text.strip_prefix(mark)?.chars().next()?.len_utf8(), true))
            }
            Self::RustRaw => {
                hashed(text, ["br", "r"].into_iter().find(|start| text.starts_with(start))?.len())
            }
            Self::SwiftRaw if text.starts_with('#') => hashed(text, 0),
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
            Self::PercentQuote => percent_quote(text, before),
            Self::Page if text.starts_with('<') && before.trim_start().is_empty() => {
                text.find("<?").filter(|at| *at > 0).map(|at| (at + 2, true))
            }
            Self::Psql => psql(text, before),
            Self::Url
                if text.starts_with("url(")
                    && text
                        .as_bytes()
                        .get(4)
                        .copied()
                        .is_some_and(|next| next.is_ascii() && !b"'\"".contains(&next)) =>
            {
                up_to(text, 4, ")", None, false)
            }
            _ => None,
        }
    }
}
