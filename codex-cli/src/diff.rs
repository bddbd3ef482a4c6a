//! Unified diffs.

use std::time::Duration;

use anstyle::Style;
use similar::TextDiff;

use crate::console::{BOLD, CYAN, Console, GREEN, RED};

/// Each side is a name and a text.
pub fn print(console: &mut Console, (old_name, old): (&str, &str), (new_name, new): (&str, &str)) {
    console.print(BOLD, &format!("--- {old_name}"));
    console.print(BOLD, &format!("+++ {new_name}"));
    // Past the timeout the diff is longer than it need be, but still right.
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(old, new);
    for line in diff.unified_diff().to_string().split_terminator('\n') {
        let style = match line.as_bytes().first() {
            Some(b'-') => RED,
            Some(b'+') => GREEN,
            Some(b'@') => CYAN,
            _ => Style::new(),
        };
        console.print(style, line);
    }
}

/// What it takes to turn the file at `name`, which may be missing, into `contents`.
pub fn print_for_file(console: &mut Console, name: &str, file: Option<&[u8]>, contents: &str) {
    let old = String::from_utf8_lossy(file.unwrap_or_default()).replace("\r\n", "\n");
    print(
        console,
        (if file.is_some() { name } else { "/dev/null" }, old.trim_start_matches('\u{FEFF}')),
        (name, contents),
    );
}
