//! Cuts code into tokens. Any text will do: what is malformed becomes a token too.

use std::ops::Range;

use super::{Profile, is_curly_quote, literals::heredoc_mark, typed};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    /// One character.
    Sign,
    String,
    OpenString,
    /// What would be a string, if its quotes were straight.
    Curly,
    Comment,
    OpenComment,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// The one on which it starts, from 1.
    pub line: usize,
}

/// A text with its tokens.
#[derive(Debug, Clone)]
pub(crate) struct Code {
    pub text: String,
    pub profile: &'static Profile,
    /// All but the comments.
    pub tokens: Vec<Token>,
    pub comments: Vec<Token>,
    line_starts: Vec<usize>,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn comment(text: &str, before: &str, profile: &Profile) -> Option<(Kind, usize)> {
    // Where text needs no quotes, the sign can be part of a word or a path.
    let is_apart = || {
        !profile.has_bare_text
            || text.starts_with('<')
            || before.chars().next_back().is_none_or(char::is_whitespace)
    };
    let Some((opening, closing)) =
        profile.block_comments.iter().find(|(opening, _)| text.starts_with(opening) && is_apart())
    else {
        let is_comment =
            profile.line_comments.iter().any(|opening| text.starts_with(opening)) && is_apart();
        return is_comment.then(|| (Kind::Comment, text.find('\n').unwrap_or(text.len())));
    };
    let (bytes, mut at, mut depth) = (text.as_bytes(), opening.len(), 1);
    while at < bytes.len() && depth > 0 {
        if bytes[at..].starts_with(closing.as_bytes()) {
            (at, depth) = (at + closing.len(), depth - 1);
        } else if profile.nests_comments && bytes[at..].starts_with(opening.as_bytes()) {
            (at, depth) = (at + opening.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    // PHP can end in its page.
    Some((if depth == 0 || *opening == "?>" { Kind::Comment } else { Kind::OpenComment }, at))
}

/// An apostrophe can part the digits of a number, and a curly one the letters of a word.
fn word_length(text: &str, inner: char) -> usize {
    let mut characters = text.char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        let is_inner =
            character == inner && characters.peek().is_some_and(|(_, next)| next.is_alphanumeric());
        if !is_word(character) && !is_inner {
            return at;
        }
    }
    text.len()
}

fn curly_length(text: &str, first: char) -> usize {
    let quote = typed(first).unwrap_or_default();
    let line = text.char_indices().skip(1).take(500).take_while(|(_, next)| *next != '\n');
    let mut closings =
        line.filter(|(_, next)| quote.starts_with(*next) || typed(*next) == Some(quote));
    closings.next().map_or(first.len_utf8(), |(at, last)| at + last.len_utf8())
}

fn next_token(text: &str, first: char, before: &str, profile: &Profile) -> (Kind, usize) {
    let literal = || {
        let (length, is_closed) =
            profile.literals.iter().find_map(|literal| literal.extent(text, before))?;
        Some((if is_closed { Kind::String } else { Kind::OpenString }, length))
    };
    comment(text, before, profile).or_else(literal).unwrap_or_else(|| match first {
        '0'..='9' => {
            (Kind::Number, word_length(text, if profile.ends_statements { '\'' } else { '_' }))
        }
        // A prefix such as Python's `f` is no word with an apostrophe.
        _ if is_word(first)
            && text[first.len_utf8()..].starts_with('’')
            && before.ends_with('(') =>
        {
            (Kind::Word, first.len_utf8())
        }
        _ if is_word(first) => (Kind::Word, word_length(text, '’')),
        _ if is_curly_quote(first) => (Kind::Curly, curly_length(text, first)),
        _ => (Kind::Sign, first.len_utf8()),
    })
}

impl Code {
    pub fn new(text: impl Into<String>, profile: &'static Profile) -> Self {
        let text = text.into();
        let (mut tokens, mut comments, mut start, mut line) = (Vec::new(), Vec::new(), 0, 1);
        // The lines of a heredoc, while the rest of the line that opens it is being read.
        let mut heredoc: Option<Range<usize>> = None;
        while let Some(first) = text[start..].chars().next() {
            if first.is_whitespace() {
                (start, line) = (start + first.len_utf8(), line + usize::from(first == '\n'));
                continue;
            }
            let body = heredoc.take_if(|body| body.start <= start).filter(|body| body.end > start);
            let (kind, mut length) = match body {
                Some(body) => (Kind::String, body.end - start),
                None => next_token(&text[start..], first, &text[..start], profile),
            };
            let token_text = &text[start..start + length];
            if let Some(mark) = heredoc_mark(token_text).filter(|_| kind == Kind::String) {
                heredoc = token_text.find('\n').map(|at| start + at..start + length);
                length = mark;
            }
            let token = Token { kind, start, end: start + length, line };
            if matches!(kind, Kind::Comment | Kind::OpenComment) {
                &mut comments
            } else {
                &mut tokens
            }
            .push(token);
            line += text[start..token.end].bytes().filter(|byte| *byte == b'\n').count();
            start = token.end;
        }
        let line_starts =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { text, profile, tokens, comments, line_starts }
    }

    pub fn text_of(&self, token: Token) -> &str {
        &self.text[token.start..token.end]
    }

    /// The text of a token, or nothing past either end.
    pub fn at(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| self.text_of(*token))
    }

    pub fn before(&self, index: usize) -> &str {
        self.at(index.wrapping_sub(1))
    }

    pub fn is(&self, index: usize, kind: Kind) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == kind)
    }

    /// Whether it is a word, and no keyword.
    pub fn is_name(&self, index: usize) -> bool {
        self.is(index, Kind::Word) && !self.profile.is_keyword(self.at(index))
    }

    /// Whether nothing parts a token from the one before it.
    pub fn touches(&self, index: usize) -> bool {
        let (before, token) = (self.tokens.get(index.wrapping_sub(1)), self.tokens.get(index));
        before.zip(token).is_some_and(|(before, token)| before.end == token.start)
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0
            || self
                .tokens
                .get(index)
                .is_none_or(|token| token.line > self.line_at(self.tokens[index - 1].end - 1))
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len() - usize::from(self.text.ends_with('\n'))
    }

    /// The line that has this byte.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    pub fn line_start(&self, line: usize) -> usize {
        self.line_starts.get(line.wrapping_sub(1)).copied().unwrap_or(self.text.len())
    }

    pub fn line(&self, line: usize) -> &str {
        self.text[self.line_start(line)..].lines().next().unwrap_or_default()
    }

    /// The token at a column of a line, or else the next. Both count from 1.
    pub fn token_at(&self, line: usize, column: usize) -> usize {
        let before: usize =
            self.line(line).chars().take(column.saturating_sub(1)).map(char::len_utf8).sum();
        self.tokens.partition_point(|token| token.end <= self.line_start(line) + before)
    }

    /// The tokens that start on a line.
    pub fn on_line(&self, line: usize) -> Range<usize> {
        self.tokens.partition_point(|token| token.line < line)
            ..self.tokens.partition_point(|token| token.line <= line)
    }

    /// The lines on which a token starts.
    pub fn code_lines(&self) -> impl Iterator<Item = usize> + Clone {
        self.tokens.chunk_by(|one, next| one.line == next.line).map(|tokens| tokens[0].line)
    }

    /// Whether a line starts within a string or a comment.
    pub fn is_continued(&self, line: usize) -> bool {
        let start = self.line_start(line);
        [&self.tokens, &self.comments].into_iter().any(|tokens| {
            tokens[..tokens.partition_point(|token| token.start < start)]
                .last()
                .is_some_and(|token| token.end > start)
        })
    }

    /// In columns, with a tab stop at every fourth.
    pub fn indentation(&self, line: usize) -> usize {
        let spaces = self.text[self.line_start(line)..]
            .chars()
            .take_while(|space| space.is_whitespace() && *space != '\n');
        spaces.fold(0, |width, space| if space == '\t' { width / 4 * 4 + 4 } else { width + 1 })
    }

    /// The text with its comments blanked out, and a `0` for each string. Every byte keeps its place.
    pub fn bare(&self) -> String {
        let mut bytes = self.text.clone().into_bytes();
        let strings = self
            .tokens
            .iter()
            .filter(|token| matches!(token.kind, Kind::String | Kind::OpenString | Kind::Curly));
        for (token, first) in self
            .comments
            .iter()
            .map(|token| (token, b' '))
            .chain(strings.map(|token| (token, b'0')))
        {
            bytes[token.start..token.end]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
            bytes[token.start] = first;
        }
        String::from_utf8(bytes).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_in_strings_and_comments_are_no_tokens() {
        for (language, text) in [
            ("rust", r##"f::<'a>(r#"")"#, ')', '\'' /* /* ) */ ) */)"##),
            ("cpp", r#"f(R"x()")x", 1'000, ')') // )"#),
            ("csharp", r#"f(@"\", ")")"#),
            ("csharp", "f(@\"a \"\"b\"\"\n)\")"),
            ("javascript", "f(`${`)`})`, /[/)]/, a / b / c)"),
            ("python", "f('''\n)''') # )"),
            ("matlab", "f(a', ')') % )"),
            ("perl", "f($#a, s/\\)/)/, q{)})"),
            ("php", "f(<<<END\n)\nEND) ?> )"),
            ("lisp", "(f #\\) 'a) ; )"),
            ("basic", "f(\"\\\") ' )"),
            ("sql", "f('it''s )') -- )"),
            ("css", "f(url(//a.org/b))"),
            ("elixir", "any?(?))"),
            ("powershell", "f(\"a`\")\")"),
            ("kotlin", "f(\"${\n g(\")\")\n}\", \"\"\"a\"\"\"\")"),
            ("swift", r##"f("\(g("("))", #"\"#)"##),
            ("dart", r#"f('${a ? "it's" : ')'}', r'\')"#),
            ("julia", r#"f(x')'*"$(g(")"))""#),
            ("r", r#"f(r"(")")"#),
            ("lua", "f([==[ ]] ) ]==])"),
            ("perl", "f(<<END);\n(\nEND\n$] + $\""),
            ("matlab", "f(a'', 'it''s )')"),
            ("ruby", "f(%q[)], %w{(}, \"#{g(\")\")}\")"),
            ("php", "<p>(it's</p><?php f(<<<html\n)\nhtml)"),
            ("shell", r#"(echo "$(f ")")")"#),
            ("sql", "\\echo it's\nCOPY a (b) FROM stdin;\nO'Neil )\n\\."),
        ] {
            let code = Code::new(text, Profile::of(language.parse().ok()));
            assert_eq!(code.bare().matches(['(', ')']).collect::<String>(), "()", "{language}");
            assert!(code.tokens.iter().all(|token| token.kind != Kind::OpenString), "{language}");
        }
    }
}
