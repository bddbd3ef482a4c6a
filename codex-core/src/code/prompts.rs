//! Prompts, and what tools print between them.

/// Whether it starts with the prompt of a terminal.
pub(crate) fn is_transcript(code: &str) -> bool {
    let first = code.trim_start().lines().next().unwrap_or_default();
    let word = first.strip_prefix("PS ").unwrap_or(first).split(' ').next().unwrap_or_default();
    let is_windows = word.get(1..3) == Some(":\\") && first.contains('>');
    let is_unix = word.contains('@')
        && (word.contains(":~") || word.contains(":/") || word.starts_with('['))
        && first.contains(['$', '#']);
    let has_command = first.strip_prefix(word).is_some_and(|rest| {
        rest.trim_start().starts_with(|start: char| start.is_ascii_lowercase() || start == '.')
            || (word == "$" && rest.trim_start().starts_with(char::is_alphabetic))
    });
    is_windows
        || is_unix
        || (["$", "%", ">", "mysql>", "sqlite>", "(gdb)"].contains(&word) && has_command)
}

/// Whether it starts with a compiler's or a program's complaint, a test run or a tree of files.
pub(crate) fn is_error_output(code: &str) -> bool {
    const STARTS: [&str; 13] = [
        "= help:",
        "= note:",
        "[src/",
        "error[",
        "error:",
        "warning:",
        "Traceback (",
        "Exception in thread",
        "thread '",
        "Compiling ",
        "Finished `",
        "Running `",
        "--> ",
    ];

    code.lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !super::is_wordless_elision(line))
        .is_some_and(|first| {
            let is_test_run =
                first.starts_with("running ") && first.trim_end_matches('s').ends_with(" test");
            let is_from_gcc = [": In function ", ": error: ", ": warning: "].iter().any(|mark| {
                first.split_once(mark).is_some_and(|(place, _)| {
                    place.contains('.') && !place.contains([' ', '"', '('])
                })
            });
            is_test_run
                || is_from_gcc
                || first.starts_with("├── ")
                || STARTS.iter().any(|start| first.starts_with(start))
        })
}
