//! Reads what a compiler or a failing program has printed.

use serde_json::Value;

use super::patterns::Pattern;
use super::recipe::Dialect;

/// One error.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Diagnostic {
    /// From 1, if it can be placed in the file that was tested.
    pub line: Option<usize>,
    /// In characters, from 1.
    pub column: Option<usize>,
    /// The other file that it is in.
    pub elsewhere: Option<String>,
    /// Such as `E0425`.
    pub code: String,
    pub message: String,
    pub detail: String,
}

impl Diagnostic {
    /// What the patterns of a recipe are held against.
    pub fn text(&self) -> String {
        format!("{} {} {}", self.code, self.message, self.detail).trim().to_owned()
    }

    fn at(mut self, place: &str, line: Option<usize>, file: &str) -> Self {
        match is_file(place, file) {
            true => self.line = line,
            false => {
                (self.column, self.elsewhere) =
                    (None, Some(place.trim_start_matches("./").to_owned()))
            }
        }
        self
    }
}

fn is_file(place: &str, file: &str) -> bool {
    place.rsplit(['/', '\\']).next() == file.rsplit('/').next()
}

pub(super) fn read(dialect: Dialect, printed: &str, file: &str) -> Vec<Diagnostic> {
    let objects = printed
        .lines()
        .filter(|line| line.starts_with(['{', '[']))
        .filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut found: Vec<_> = match dialect {
        Dialect::Rustc => objects.filter_map(|object| of_rustc(&object, file)).collect(),
        Dialect::Gnu => objects.flat_map(|list| of_gcc(&list, file)).collect(),
        Dialect::Node => of_node(printed, file).into_iter().collect(),
    };
    if found.is_empty() && dialect == Dialect::Gnu {
        found = of_lines(printed, file);
    }
    found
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
    let mut diagnostic = Diagnostic {
        code: text(&object["code"]["code"]).to_owned(),
        message: if unclosed.is_some() { "unclosed delimiter" } else { message }.to_owned(),
        detail: if unclosed.is_some() { String::new() } else { labels.join("; ") },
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

/// GCC can list an error among the children of the one before it.
fn of_gcc(list: &Value, file: &str) -> Vec<Diagnostic> {
    let all = items(list)
        .iter()
        .flat_map(|object| std::iter::once(object).chain(items(&object["children"])));
    all.filter(|object| text(&object["kind"]).contains("error"))
        .map(|object| {
            let caret = &object["locations"][0]["caret"];
            let diagnostic = Diagnostic {
                column: number(&caret["byte-column"]),
                message: text(&object["message"]).replace(['‘', '’'], "'"),
                ..Diagnostic::default()
            };
            diagnostic.at(text(&caret["file"]), number(&caret["line"]), file)
        })
        .collect()
}

fn of_lines(printed: &str, file: &str) -> Vec<Diagnostic> {
    const PLACE: Pattern = Pattern(
        r"\A(?:In file included from |\s+from )?((?:\w:)?[^:]+):(?: line)? ?(\d+)(?::(\d+))?[:,]\s*(.*)",
    );
    let (mut found, mut context) = (Vec::<Diagnostic>::new(), None);
    let Some(place) = PLACE.regex() else { return found };
    for line in printed.lines() {
        let Some(parts) = place.captures(line) else {
            add_javac_detail(found.last_mut(), line);
            continue;
        };
        let (number, rest) = (parts[2].parse().ok(), &parts[4]);
        let is_shells = parts[1].ends_with(".sh")
            && !rest.starts_with(['`', '\''])
            && !rest.starts_with("warning");
        let message = rest
            .strip_prefix("error: ")
            .or(rest.strip_prefix("fatal error: "))
            .or(is_shells.then_some(rest));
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

fn add_javac_detail(error: Option<&mut Diagnostic>, line: &str) {
    let Some(error) = error else { return };
    if let Some(name) = Pattern(r"\A\s*symbol:\s+\w+ (\w+)").capture(line) {
        error.message += &format!(" '{name}'");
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
    printed
        .split(name)
        .skip(1)
        .filter_map(|rest| Pattern(r#"\A(?::|", line |: line )(\d+)"#).capture(rest)?.parse().ok())
}

/// What a program said as it failed.
pub(super) fn of_crash(stderr: &str, file: &str) -> Diagnostic {
    let is_python = stderr.contains("Traceback (most recent call last)");
    let line =
        if is_python { lines_named(stderr, file).last() } else { lines_named(stderr, file).next() };
    let said = Pattern(
        r"panicked at .*\n(.*)|^Exception in thread \S+ (.*)|what\(\):\s*(.*)|^(\w*Error\b.*)",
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
