//! Unified diffs.

use std::time::{Duration, Instant};

use anstyle::Style;
use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, ChangeTag, capture_diff_slices_deadline, group_diff_ops};

use crate::console::{BOLD, CYAN, Console, GREEN, RED};

/// How many unchanged lines stand around each change.
const CONTEXT: usize = 3;

/// Each side is a name and a text.
pub fn print(console: &mut Console, (old_name, old): (&str, &str), (new_name, new): (&str, &str)) {
    console.print(BOLD, &format!("--- {old_name}"));
    console.print(BOLD, &format!("+++ {new_name}"));
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    // Past the deadline the diff is longer than it need be, but still right.
    let deadline = Instant::now().checked_add(Duration::from_secs(2));
    // The crate's `TextDiff` would do all this, but takes several times as long to compile.
    for hunk in group_diff_ops(
        capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline),
        CONTEXT,
    ) {
        console.print(CYAN, &UnifiedHunkHeader::new(&hunk).to_string());
        for change in hunk.iter().flat_map(|operation| operation.iter_changes(&old, &new)) {
            let style = match change.tag() {
                ChangeTag::Delete => RED,
                ChangeTag::Insert => GREEN,
                ChangeTag::Equal => Style::new(),
            };
            let ended = change.value().strip_suffix('\n');
            console.print(style, &format!("{}{}", change.tag(), ended.unwrap_or(change.value())));
            if ended.is_none() {
                console.print(Style::new(), "\\ No newline at end of file");
            }
        }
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
