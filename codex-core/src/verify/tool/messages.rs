//! Reads what a compiler or a failing program has printed.

use serde_json::Value;

use crate::pattern::Pattern;
use crate::verify::diagnostic::Diagnostic;

/// How a compiler says what is wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::verify) enum Format {
    /// `file:3:7: error: …`, with columns in bytes.
    Gnu,
    /// The same without the word `error`.
    Plain,
    /// `file(3,7): error CS1002: …`
    Microsoft,
    /// `Parse error: … in file on line 3`
    Php,
    Rustc,
    Node,
    /// The file's name, and then an object, as our own checkers print it.
    Json,
}

impl Diagnostic {
    fn at(mut self, place: &str, line: Option<usize>, file: &str) -> Self {
        match is_file(place, file) {
            true => self.line = line,
            // Only the name, since the path is this computer's.
            false => {
                (self.column, self.elsewhere) =
                    (None, place.rsplit(['/', '\\']).next().map(str::to_owned))
            }
        }
        self
    }
}

fn is_file(place: &str, file: &str) -> bool {
    place.rsplit(['/', '\\']).next() == file.rsplit('/').next()
}

/// The errors in `file`, which holds `source`.
pub(in crate::verify) fn read(
    format: Format,
    printed: &str,
    file: &str,
    source: &str,
) -> Vec<Diagnostic> {
    let objects = || {
        printed
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(&line[line.find('{')?..]).ok())
    };
    let in_characters = |mut error: Diagnostic| {
        let line = error
            .line
            .and_then(|line| source.lines().nth(line.wrapping_sub(1)))
            .unwrap_or_default();
        error.column = error
            .column
            .map(|column| line.char_indices().take_while(|(at, _)| at + 1 < column).count() + 1);
        error
    };
    match format {
        Format::Rustc => objects().filter_map(|object| of_rustc(&object, file)).collect(),
        Format::Json => objects().map(|object| of_our_checker(&object)).collect(),
        Format::Gnu | Format::Plain => {
            of_lines(printed, file, format).into_iter().map(in_characters).collect()
        }
        Format::Microsoft => printed.lines().filter_map(|line| of_microsoft(line, file)).collect(),
        Format::Php => of_php(printed).into_iter().collect(),
        Format::Node => of_node(printed, file).into_iter().collect(),
    }
}

fn number(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn of_rustc(object: &Value, file: &str) -> Option<Diagnostic> {
    let message = text(&object["message"]);
    if object["level"] != "error" || message.starts_with("aborting due to") {
        return None;
    }
    let spans = items(&object["spans"]);
    let labels = spans
        .iter()
        .filter(|span| span["is_primary"] == true)
        .chain(spans.iter().filter(|span| span["is_primary"] != true));
    let labels: Vec<_> =
        labels.map(|span| text(&span["label"])).filter(|label| !label.is_empty()).collect();
    // The slip is where the bracket opens, and not where rustc gives up on it.
    let unclosed = spans
        .iter()
        .rfind(|span| span["label"] == "unclosed delimiter")
        .filter(|_| message.starts_with("mismatched"));
    let suggestions = items(&object["children"]).iter().flat_map(|child| items(&child["spans"]));
    let mut diagnostic = Diagnostic {
        code: text(&object["code"]["code"]).to_owned(),
        message: if unclosed.is_some() { "unclosed delimiter" } else { message }.to_owned(),
        detail: if unclosed.is_some() { String::new() } else { labels.join("; ") },
        in_scope: suggestions.map(|span| text(&span["suggested_replacement"]).to_owned()).collect(),
        ..Diagnostic::default()
    };
    let Some(mut span) = unclosed.or(spans.iter().find(|span| span["is_primary"] == true)) else {
        return Some(diagnostic);
    };
    // An error within a macro of the standard library belongs where the macro is used.
    while !is_file(text(&span["file_name"]), file) && span["expansion"]["span"].is_object() {
        span = &span["expansion"]["span"];
    }
    diagnostic.column = number(&span["column_start"]);
    Some(diagnostic.at(text(&span["file_name"]), number(&span["line_start"]), file))
}

fn of_our_checker(object: &Value) -> Diagnostic {
    Diagnostic {
        line: number(&object["line"]),
        column: number(&object["column"]),
        message: text(&object["message"]).to_owned(),
        detail: text(&object["detail"]).to_owned(),
        in_scope: items(&object["in_scope"]).iter().map(|name| text(name).to_owned()).collect(),
        ..Diagnostic::default()
    }
}

fn of_microsoft(line: &str, file: &str) -> Option<Diagnostic> {
    let parts = Pattern(r"\A(.+?)\((\d+),(\d+)\+?\): error (\w+): (.*)").regex()?.captures(line)?;
    let error = Diagnostic {
        column: parts[3].parse().ok(),
        code: parts[4].to_owned(),
        message: parts[5].replace('`', "'"),
        ..Diagnostic::default()
    };
    Some(error.at(&parts[1], parts[2].parse().ok(), file))
}

fn of_php(printed: &str) -> Option<Diagnostic> {
    let parts = Pattern(r"(?:Parse|Fatal) error:\s+((?s:.*?)) in \S+ on line (\d+)")
        .regex()?
        .captures(printed)?;
    Some(Diagnostic {
        line: parts[2].parse().ok(),
        message: parts[1].replace('\n', " "),
        ..Diagnostic::default()
    })
}

fn of_lines(printed: &str, file: &str, format: Format) -> Vec<Diagnostic> {
    const PLACE: Pattern = Pattern(
        r"\A(?:In file included from |\s+from |\S*ruby\S*: )?((?:\w:)?[^:]+):(?: line)? ?(\d+)(?::(\d+))?[:,]\s*(.*)",
    );
    let (mut found, mut context) = (Vec::<Diagnostic>::new(), None);
    let Some(place) = PLACE.regex() else { return found };
    for line in printed.lines() {
        let Some(parts) = place.captures(line) else {
            add_detail(found.last_mut(), line);
            continue;
        };
        let (number, rest) = (parts[2].parse().ok(), &parts[4]);
        let is_error = format == Format::Plain
            && !rest.starts_with(['`', '\''])
            && !rest.starts_with("warning")
            && !line.starts_with('\t');
        let message = rest
            .strip_prefix("error: ")
            .or(rest.strip_prefix("fatal error: "))
            .or(is_error.then_some(rest));
        match message {
            Some(message) => {
                let column = parts.get(3).and_then(|column| column.as_str().parse().ok());
                let error = Diagnostic {
                    column,
                    message: message.replace(['‘', '’'], "'"),
                    ..Diagnostic::default()
                };
                let mut error = error.at(&parts[1], number, file);
                error.line = error.line.or(context);
                found.push(error);
            }
            // "Required from here" comes before its error, and Clang's note after it.
            None if is_file(&parts[1], file) => {
                context = number;
                found.last_mut().into_iter().for_each(|last| last.line = last.line.or(number));
            }
            None => {}
        }
    }
    found
}

/// javac and Ruby's parser Prism say more on the lines that follow.
fn add_detail(error: Option<&mut Diagnostic>, line: &str) {
    let Some(error) = error else { return };
    if let Some(name) = Pattern(r"\A\s*symbol:\s+\w+ (\w+)").capture(line) {
        error.message += &format!(" '{name}'");
    } else if let Some(cause) = Pattern(r"\A\s+\| +\^~* (\w.*)")
        .capture(line)
        .filter(|_| error.message.ends_with("found (SyntaxError)"))
    {
        error.message = format!("syntax error: {cause}");
    } else if line.trim_start().starts_with("location:") {
        error.detail = line.trim().to_owned();
    } else if line.trim() == "^" && error.column.is_none() && error.elsewhere.is_none() {
        error.column = Some(line.len());
    }
}

fn of_node(printed: &str, file: &str) -> Option<Diagnostic> {
    let message = Pattern(r"^(\w*Error\b.*)").capture(printed)?.to_owned();
    let column = printed.lines().nth(2).and_then(|line| line.find('^')).map(|index| index + 1);
    Some(Diagnostic {
        line: lines_named(printed, file).next(),
        column,
        message,
        ..Diagnostic::default()
    })
}

/// The numbers after each mention of `file`, as in a trace of the stack.
fn lines_named<'p>(printed: &'p str, file: &'p str) -> impl Iterator<Item = usize> + 'p {
    let name = file.rsplit('/').next().unwrap_or(file);
    printed.split(name).skip(1).filter_map(|rest| {
        Pattern(r#"\A(?::|", line |: line |:line | on line )(\d+)"#).capture(rest)?.parse().ok()
    })
}

/// What a program said as it failed.
pub(in crate::verify) fn of_crash(stderr: &str, file: &str) -> Diagnostic {
    let is_python = stderr.contains("Traceback (most recent call last)");
    let line =
        if is_python { lines_named(stderr, file).last() } else { lines_named(stderr, file).next() };
    let said = Pattern(
        r"panicked at .*\n(.*)|^Exception in thread \S+ (.*)|what\(\):\s*(.*)|^(\w*Error\b.*)|^Unhandled [eE]xception[.:]\s*(.*)|^panic: (.*)|Uncaught (.*?) in |^\S+\.rb:\d+:in [`'][^']*': (.*)",
    )
    .capture(stderr);
    let last = stderr.lines().rev().find(|line| !line.trim().is_empty());
    let message = if is_python { last } else { said.or(last) };
    Diagnostic {
        line,
        message: message.unwrap_or_default().trim().to_owned(),
        ..Diagnostic::default()
    }
}
